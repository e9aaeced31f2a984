//! Paints the grid of a Keys, Intervals or Notes track.

use super::rows::{self, row_name};
use super::selection::Selection;
use super::view::Columns;
use super::{drum_rows, notes};
use crate::session::Session;
use crate::theme;
use crate::widgets::clipped_text;
use alberti_model::{Note, Pitch, Scale, Source, Tone, Value};
use egui::{Align2, Painter, Rect, StrokeKind, Ui, vec2};

pub fn note_rect(columns: &Columns, source: Source, step: usize, note: &Note) -> Rect {
    let start = step as f32 + note.offset.steps() as f32;
    let (left, right) = (columns.x(start), columns.x(start + note.length.steps() as f32));
    Rect::from_x_y_ranges(left..=right.max(left + 4.0), columns.row_span(note.tone.row(source)))
}

pub fn paint(ui: &Ui, columns: &Columns, session: &Session, selection: &Selection, marquee: Option<Rect>) {
    let (painter, area) = (ui.painter_at(columns.cells), columns.within_pattern(columns.cells));
    painter.rect_filled(area, 0.0, theme::GROUND);
    paint_rows(ui, &painter, columns, session);
    columns.paint_lines(&painter, area.y_range());
    if columns.steps.contains(&selection.step) {
        painter.rect_filled(
            Rect::from_x_y_ranges(columns.span(selection.step), area.y_range()),
            0.0,
            session.colour().gamma_multiply(0.05),
        );
    }
    notes::paint(&painter, columns, session, selection);
    columns.paint_playhead(&painter, area.y_range(), session);
    if let Some(marquee) = marquee {
        painter.rect(
            marquee,
            2.0,
            egui::Color32::from_white_alpha(10),
            (1.0, theme::TEXT),
            StrokeKind::Inside,
        );
    }
}

/// Rows that the scale allows are light; with no scale, the white keys are.
fn paint_rows(ui: &Ui, painter: &Painter, columns: &Columns, session: &Session) {
    let (setup, key) = (&session.shown().setup, rows::root(session));
    let scale = session.preset().scale();
    let (names, width) = (ui.painter_at(columns.names), columns.within_pattern(columns.cells).x_range());
    let pointed =
        ui.ctx().pointer_hover_pos().filter(|_| ui.rect_contains_pointer(columns.cells.union(columns.names)));
    for &row in columns.rows() {
        let scaled = rows::can_fold(setup.source)
            && (setup.source == Source::Notes || setup.fold)
            && scale != Scale::Chromatic;
        let root = (row - if scaled { key.raw() } else { 0 }).rem_euclid(Tone::octave_rows(setup.source))
            == 0
            && !setup.is_drums();
        let light = match setup.source {
            _ if setup.is_drums() => rows::place(&columns.all_rows, row).is_multiple_of(2),
            Source::Keys => row % 2 == 0,
            _ if scaled => scale.contains(key, row),
            _ => !Pitch::clamped(row.rem_euclid(12)).is_black(),
        };
        let span = columns.row_span(row);
        if light {
            let fill = theme::tint(
                theme::tint(theme::GROUND, theme::RAISED, 0.5),
                session.colour(),
                if root { 0.08 } else { 0.0 },
            );
            painter.rect_filled(Rect::from_x_y_ranges(width, span.min + 0.5..=span.max - 0.5), 0.0, fill);
        }
        if let Some(length) = drum_rows::own_length(session, row) {
            let end = columns.x(length as f32);
            painter.rect_filled(
                Rect::from_x_y_ranges(end..=width.max, span),
                0.0,
                theme::PANEL.gamma_multiply(0.6),
            );
            painter.vline(end, span, (2.0, session.colour()));
        }
        let under_pointer = pointed.is_some_and(|pointer| span.contains(pointer.y));
        let whole = span.min >= columns.names.top() - 2.0 && span.max <= columns.names.bottom() + 2.0;
        // Where names would touch, only some rows have one, and none beside the pointer's.
        let crowds =
            pointed.is_some_and(|pointer| span.expand(12.0 - columns.row_height / 2.0).contains(pointer.y));
        let has_room =
            columns.row_height >= 14.0 || !crowds && if columns.row_height >= 12.0 { light } else { root };
        if whole && (under_pointer || has_room) {
            let label = Rect::from_x_y_ranges(columns.names.x_range(), span);
            let (label, align) = match setup.is_drums() {
                true => (
                    label.shrink2(vec2(drum_rows::BUTTON, 0.0)).translate(vec2(3.0, 0.0)),
                    Align2::LEFT_CENTER,
                ),
                false => (label.translate(vec2(-6.0, 0.0)), Align2::RIGHT_CENTER),
            };
            let ink = if root || under_pointer { theme::TEXT } else { theme::DIM };
            clipped_text(&names, label, align, &row_name(setup, row), theme::small(), ink);
        }
    }
}
