//! Paints the grid of a Keys, Intervals or Notes track.

use super::rows::row_name;
use super::selection::Selection;
use super::view::Columns;
use crate::session::Session;
use crate::theme;
use crate::widgets::clipped_text;
use alberti_model::{LaneKind, Note, Order, Pitch, Scale, Source, Tone, Value};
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
    paint_notes(&painter, columns, session, selection);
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
    let (setup, global) = (&session.shown().setup, session.preset().params.global);
    let scale = session.preset().scale();
    let (names, width) = (ui.painter_at(columns.names), columns.within_pattern(columns.cells).x_range());
    let pointed =
        ui.ctx().pointer_hover_pos().filter(|_| ui.rect_contains_pointer(columns.cells.union(columns.names)));
    for &row in columns.rows() {
        let scaled = setup.source == Source::Notes && scale != Scale::Chromatic;
        let root = (row - if scaled { global.key.raw() } else { 0 })
            .rem_euclid(Tone::octave_rows(setup.source))
            == 0
            && !setup.is_drums();
        let light = match setup.source {
            _ if setup.is_drums() => row % 2 == 0,
            Source::Keys => row % 2 == 0,
            _ if scaled => scale.contains(global.key, row),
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
        let under_pointer = pointed.is_some_and(|pointer| span.contains(pointer.y));
        let whole = span.min >= columns.names.top() - 2.0 && span.max <= columns.names.bottom() + 2.0;
        // Where names would touch, only some rows have one, and none beside the pointer's.
        let crowds =
            pointed.is_some_and(|pointer| span.expand(12.0 - columns.row_height / 2.0).contains(pointer.y));
        let has_room =
            columns.row_height >= 14.0 || !crowds && if columns.row_height >= 12.0 { light } else { root };
        if whole && (under_pointer || has_room) {
            let label = Rect::from_x_y_ranges(columns.names.left()..=columns.names.right() - 6.0, span);
            let ink = if root || under_pointer { theme::TEXT } else { theme::DIM };
            clipped_text(&names, label, Align2::RIGHT_CENTER, &row_name(setup, row), theme::small(), ink);
        }
    }
}

fn paint_notes(painter: &Painter, columns: &Columns, session: &Session, selection: &Selection) {
    let (pattern, setup, colour) = (session.pattern(), &session.shown().setup, session.colour());
    let (mut above, mut below) = (0, 0);
    for (step, note) in pattern.notes().take_while(|&(step, _)| step < columns.steps.end) {
        if step + note.length.whole_steps() < columns.steps.start {
            continue;
        }
        let row = note.tone.row(setup.source);
        above += usize::from(Some(&row) > columns.rows().last());
        below += usize::from(Some(&row) < columns.rows().first());
        if !columns.rows().contains(&row) {
            continue;
        }
        let rect = note_rect(columns, setup.source, step, note).shrink2(vec2(1.0, 0.5));
        let rect = rect.intersect(columns.cells.expand(8.0));
        let strength = (0.55 + 0.45 * f32::from(note.velocity.get()) / 110.0).min(1.0);
        painter.rect_filled(
            rect,
            if rect.width() > 8.0 { 3.0 } else { 0.0 },
            theme::tint(theme::GROUND, colour, strength),
        );
        if rect.width() > 20.0 && columns.row_height >= 10.0 {
            painter.vline(
                rect.right() - 4.0,
                rect.shrink(3.0).y_range(),
                (1.5, theme::GROUND.gamma_multiply(0.35)),
            );
        }
        if selection.notes.contains(&(step, note.voice)) {
            painter.rect_stroke(rect, 3.0, (1.5, theme::TEXT), StrokeKind::Outside);
        }
        let own_order = <Option<Order>>::clamped(pattern.lane_value(LaneKind::Order, step))
            .filter(|_| pattern.lane(LaneKind::Order).length().is_none());
        if own_order.unwrap_or(session.params().order) != Order::Off
            && pattern.steps()[step].notes().len() > 1
        {
            // Slashes say that the chord is arpeggiated.
            let slashes = (0..(rect.width() / 7.0) as usize).map(|nth| rect.left() + 2.0 + 7.0 * nth as f32);
            slashes.for_each(|x| {
                _ = painter.line_segment(
                    [egui::pos2(x, rect.bottom() - 2.0), egui::pos2(x + 3.5, rect.top() + 2.0)],
                    (1.0, theme::GROUND),
                )
            });
        } else if rect.width() > 30.0 && columns.row_height >= 13.0 && !setup.is_drums() {
            painter.text(
                rect.left_center() + vec2(4.0, 0.0),
                Align2::LEFT_CENTER,
                row_name(setup, row),
                theme::small(),
                theme::GROUND,
            );
        }
    }
    let area = columns.within_pattern(columns.cells).shrink(3.0);
    for (count, side, corner) in [(above, "above", Align2::RIGHT_TOP), (below, "below", Align2::RIGHT_BOTTOM)]
    {
        if count > 0 {
            let text = painter.layout_no_wrap(format!("{count} more {side}"), theme::small(), theme::TEXT);
            let badge = corner.align_size_within_rect(text.size() + vec2(12.0, 3.0), area);
            painter.rect(badge, 8.0, theme::RAISED, (1.0, colour), StrokeKind::Inside);
            painter.galley(badge.min + vec2(6.0, 1.5), text, theme::TEXT);
        }
    }
}
