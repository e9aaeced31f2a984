//! The Velocity lane of a track with drawn notes, which edits the notes' own velocities.

use crate::grid::rows::row_name;
use crate::grid::selection::Selection;
use crate::grid::view::Columns;
use crate::session::Session;
use crate::theme;
use crate::widgets::clipped_text;
use alberti_model::{LaneKind, Note, Source, Value, Velocity};
use egui::{Align2, Rect, Ui, lerp, pos2};

pub const HELP: &str = "The velocities of the notes; in a chord, of those that are selected; of drums, the row \
    last touched. Drag to draw; drag with the right button to reset.";

/// Whether this lane stands for the notes' velocities. One that holds values of its own shows those.
pub fn is_of_notes(session: &Session, kind: LaneKind) -> bool {
    let has_notes = !matches!(session.shown().setup.source, Source::Arp | Source::Chords);
    kind == LaneKind::Velocity && has_notes && !super::is_used(session, kind)
}

/// Whether drawing over its step changes a note.
fn is_in_hand(session: &Session, selection: &Selection, step: usize, note: &Note) -> bool {
    let setup = &session.shown().setup;
    if let Some(row) = selection.row.filter(|_| setup.is_drums()) {
        return note.tone.row(setup.source) == row;
    }
    let is_chosen = |note: &Note| selection.notes.contains(&(step, note.voice));
    is_chosen(note) || !session.pattern().steps()[step].notes().iter().any(is_chosen)
}

/// Sets the notes of each step to a height from 0 to 1, or with none to the usual velocity.
pub fn draw(session: &mut Session, selection: &Selection, heights: Vec<(usize, Option<f32>)>) {
    let mut changed = Vec::new();
    for (index, height) in heights {
        let velocity =
            height.map_or(Velocity::default(), |height| Velocity::clamped((height * 127.0).round() as i32));
        let notes = session.pattern().steps().get(index).into_iter().flat_map(|step| step.notes());
        let notes = notes.filter(|note| is_in_hand(session, selection, index, note));
        changed.extend(notes.map(|&note| (index, Note { velocity, ..note })));
    }
    if !changed.is_empty() {
        session.edit_pattern("Velocity", |pattern| {
            changed.into_iter().for_each(|(index, note)| pattern.steps_mut()[index].put(note))
        });
    }
}

pub fn paint(
    ui: &Ui,
    (side, area): (Rect, Rect),
    columns: &Columns,
    session: &Session,
    selection: &Selection,
) {
    let (painter, setup) = (ui.painter_at(area), &session.shown().setup);
    painter.rect_filled(columns.within_pattern(area), 0.0, theme::GROUND);
    columns.paint_lines(&painter, area.y_range());
    let caption = |align, text: &str, ink| clipped_text(ui.painter(), side, align, text, theme::small(), ink);
    match selection.row.filter(|_| setup.is_drums()) {
        Some(row) => caption(Align2::RIGHT_CENTER, &row_name(setup, row), theme::TEXT),
        None => [(Align2::RIGHT_TOP, "127"), (Align2::RIGHT_BOTTOM, "1")]
            .into_iter()
            .for_each(|(align, text)| caption(align, text, theme::DIM)),
    }
    for (index, step) in
        session.pattern().steps().iter().enumerate().take(columns.steps.end).skip(columns.steps.start)
    {
        let mut notes: Vec<_> =
            step.notes().iter().map(|note| (is_in_hand(session, selection, index, note), note)).collect();
        notes.sort_by_key(|&(in_hand, note)| (in_hand, note.velocity));
        for (nth, &(in_hand, note)) in notes.iter().enumerate() {
            let top = lerp(area.bottom() - 2.0..=area.top() + 3.0, f32::from(note.velocity.get()) / 127.0);
            let head = pos2(columns.x(index as f32 + note.offset.steps() as f32) + 4.0, top);
            let colour = if in_hand { session.colour() } else { theme::IDLE };
            painter.vline(head.x, top..=area.bottom(), (2.0, colour));
            painter.circle_filled(head, 3.0, colour);
            if in_hand && nth + 1 == notes.len() && columns.step_width >= 27.0 {
                let at = pos2(head.x + 4.5, top.clamp(area.top() + 6.0, area.bottom() - 6.0));
                painter.text(at, Align2::LEFT_CENTER, note.velocity, theme::small(), theme::DIM);
            }
        }
    }
    columns.paint_playhead(&painter, area.y_range(), session);
}
