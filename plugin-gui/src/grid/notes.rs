//! Paints the notes of the grid, with their ratchets, rules and slides.

use super::note_grid::note_rect;
use super::rows::row_name;
use super::selection::Selection;
use super::view::Columns;
use super::{drum_rows, shape};
use crate::session::Session;
use crate::theme;
use crate::widgets::text_width;
use alberti_model::{LaneKind, Note, NoteRules, Order, Pattern, Ratchet, Value, is_default};
use egui::{Align2, Color32, Painter, Rect, Shape, Stroke, StrokeKind, pos2, vec2};

/// A lane's value for a step, on the first pass.
fn lane_at(pattern: &Pattern, kind: LaneKind, step: usize) -> i32 {
    pattern.lane_value(kind, step % pattern.lane_len(kind))
}

pub fn paint(painter: &Painter, columns: &Columns, session: &Session, selection: &Selection) {
    let (pattern, source) = (session.pattern(), session.shown().setup.source);
    let (mut above, mut below) = (0, 0);
    for (step, note) in pattern.notes().take_while(|&(step, _)| step < columns.steps.end) {
        let row = note.tone.row(source);
        let length = drum_rows::own_length(session, row);
        let is_past = step + note.length.whole_steps() < columns.steps.start && length.is_none();
        if is_past {
            continue;
        }
        above += usize::from(Some(&row) > columns.rows().last());
        below += usize::from(Some(&row) < columns.rows().first());
        if !columns.rows().contains(&row) {
            continue;
        }
        let colour = if drum_rows::is_muted(session, row) { theme::FAINT } else { session.colour() };
        let place = |step| {
            note_rect(columns, source, step, note)
                .shrink2(vec2(1.0, 0.5))
                .intersect(columns.cells.expand(8.0))
        };
        if length.is_some_and(|length| step >= length) {
            // It is kept, and silent until its row is long enough again.
            painter.hline(place(step).x_range(), place(step).center().y, (2.0, theme::FAINT));
            continue;
        }
        let repeats =
            length.into_iter().flat_map(|length| (step + length..columns.steps.end).step_by(length));
        for repeat in repeats.filter(|&repeat| repeat + 1 >= columns.steps.start) {
            let fill = theme::tint(theme::GROUND, colour, 0.2);
            painter.rect(
                place(repeat),
                3.0,
                fill,
                (1.0, theme::tint(theme::GROUND, colour, 0.5)),
                StrokeKind::Inside,
            );
        }
        if lane_at(pattern, LaneKind::Slide, step) != 0 {
            paint_slide(painter, columns, session, (step, note), colour);
        }
        paint_note(painter, place(step), columns.step_width, session, (step, note), colour);
        if selection.notes.contains(&(step, note.voice)) {
            painter.rect_stroke(place(step), 3.0, (1.5, theme::TEXT), StrokeKind::Outside);
        }
    }
    paint_counts(painter, columns, (above, below), session.colour());
}

fn paint_note(
    painter: &Painter,
    rect: Rect,
    step_width: f32,
    session: &Session,
    (index, note): (usize, &Note),
    colour: Color32,
) {
    let (pattern, setup) = (session.pattern(), &session.shown().setup);
    let (step, strength) =
        (&pattern.steps()[index], (0.55 + 0.45 * f32::from(note.velocity.get()) / 110.0).min(1.0));
    painter.rect_filled(
        rect,
        if rect.width() > 8.0 { 3.0 } else { 0.0 },
        theme::tint(theme::GROUND, colour, strength),
    );

    let own_order = <Option<Order>>::clamped(lane_at(pattern, LaneKind::Order, index));
    if own_order.map_or(shape::has_order(session.params()), |order| order != Order::Off)
        && step.notes().len() > 1
    {
        // Slashes say that the chord is arpeggiated.
        for x in (0..(rect.width() / 7.0) as usize).map(|nth| rect.left() + 2.0 + 7.0 * nth as f32) {
            painter.line_segment(
                [pos2(x, rect.bottom() - 2.0), pos2(x + 3.5, rect.top() + 2.0)],
                (1.0, theme::GROUND),
            );
        }
        return;
    }
    let rules = step.rules(note.voice);
    let hits = rules.ratchet.unwrap_or(Ratchet::clamped(lane_at(pattern, LaneKind::Ratchet, index))).hits();
    let name = (!setup.is_drums() && hits == 1).then(|| row_name(setup, note.tone.row(setup.source)));
    let fits = |text: &String| {
        rect.height() >= 11.0 && text_width(painter, text, theme::small()) + 5.0 < rect.width()
    };
    let (doubt, mut cuts) = (doubt(rules), rect.y_range());
    if let Some(text) = doubt.clone().or(name.filter(|_| rect.width() > 30.0)).filter(fits) {
        painter.text(
            rect.left_center() + vec2(3.0, 0.0),
            Align2::LEFT_CENTER,
            text,
            theme::small(),
            theme::GROUND,
        );
        cuts.min = cuts.max - 3.0;
    }
    if doubt.is_some() {
        let (corner, size) = (rect.right_top(), rect.width().min(rect.height()).min(7.0));
        let points = vec![corner, corner + vec2(0.0, size), corner - vec2(size, 0.0)];
        painter.add(Shape::convex_polygon(points, theme::GROUND, Stroke::NONE));
    } else if hits == 1 && rect.width() > 20.0 && rect.height() >= 9.0 {
        painter.vline(
            rect.right() - 4.0,
            rect.y_range().shrink(3.0),
            (1.5, theme::GROUND.gamma_multiply(0.35)),
        );
    }
    for hit in 1..hits {
        painter.vline(
            rect.left() + rect.width().min(step_width) * hit as f32 / hits as f32,
            cuts,
            (1.5, theme::GROUND),
        );
    }
}

/// A note's own condition or chance, in few letters.
fn doubt(rules: NoteRules) -> Option<String> {
    let condition = (!is_default(&rules.condition)).then(|| rules.condition.to_string().replace("Not ", "!"));
    condition.or((!is_default(&rules.chance)).then(|| format!("{}%", rules.chance.get())))
}

/// A line from a note's end into the nearest note of the next step that has any.
fn paint_slide(
    painter: &Painter,
    columns: &Columns,
    session: &Session,
    (index, note): (usize, &Note),
    colour: Color32,
) {
    let source = session.shown().setup.source;
    let from = note_rect(columns, source, index, note);
    let next = session.pattern().steps().iter().enumerate().skip(index + 1).find_map(|(step, next)| {
        let distance = |other: &&Note| other.tone.row(source).abs_diff(note.tone.row(source));
        Some(note_rect(columns, source, step, next.notes().iter().min_by_key(distance)?))
    });
    let to = next.unwrap_or(from.translate(vec2(from.width(), 0.0)));
    let reach = (columns.step_width * 0.4).min(14.0);
    let ends = [from.right_center() - vec2(reach, 0.0), to.left_center() + vec2(reach, 0.0)];
    painter.line_segment(ends, (3.0, theme::tint(theme::GROUND, colour, 0.8)));
}

/// Says how many notes are out of view.
fn paint_counts(painter: &Painter, columns: &Columns, (above, below): (usize, usize), colour: Color32) {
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
