//! The notes that a Chords track plays, under its strip.

use super::{Spans, voiced};
use crate::grid::view::Columns;
use crate::session::Session;
use crate::theme;
use crate::widgets::clipped_text;
use alberti_model::{Pitch, Trig, Value};
use egui::{Align2, Rect, Ui, vec2};
use std::ops::Range;

/// The stretches of a chord's steps that sound as one.
fn strikes(session: &Session, steps: Range<usize>) -> Vec<Range<f32>> {
    if !session.shown().setup.chord_rhythm {
        return std::iter::once(steps.start as f32..steps.end as f32).collect();
    }
    let (all, gate) = (session.pattern().steps(), f32::from(session.params().gate.get().min(100)) / 100.0);
    let strike = |step: usize| {
        let ties = all[step + 1..].iter().take_while(|step| step.trig == Trig::Tie).count();
        step as f32..(step + ties) as f32 + gate
    };
    steps.filter(|&step| all[step].trig == Trig::On).map(strike).collect()
}

pub fn paint(ui: &Ui, columns: &Columns, area: Rect, session: &Session) {
    let spans = Spans::of(session);
    let in_view = spans
        .placed()
        .filter(|(start, span)| *start < columns.steps.end && start + span.steps > columns.steps.start);
    let chords: Vec<_> = in_view
        .map(|(start, span)| (start..start + span.steps, voiced(session, session.track, span.symbol)))
        .collect();
    let mut rows: Vec<_> = chords.iter().flat_map(|chord| chord.1.clone()).collect();
    rows.sort_unstable();
    rows.dedup();
    let painter = ui.painter_at(area);
    columns.paint_lines(&painter, area.y_range());
    let height = (area.height() / rows.len().max(1) as f32).min(30.0);
    let bottom = area.center().y + height * rows.len() as f32 / 2.0;
    let band = |row: usize| bottom - (row + 1) as f32 * height..=bottom - row as f32 * height;
    for (row, pitch) in rows.iter().enumerate().step_by((11.0 / height.max(0.1)).ceil() as usize) {
        let name = Pitch::clamped(pitch.raw() + session.params().transpose.raw()).to_string();
        let place = Rect::from_x_y_ranges(columns.names.left()..=columns.names.right() - 6.0, band(row));
        clipped_text(ui.painter(), place, Align2::RIGHT_CENTER, &name, theme::small(), theme::DIM);
    }
    let colour = theme::tint(theme::GROUND, session.colour(), 0.8);
    let strum = strum_steps(session);
    for (steps, pitches) in chords {
        for strike in strikes(session, steps) {
            let turns = session.params().strum_alternate && strike.start as usize % 2 == 1;
            for (nth, row) in pitches.iter().filter_map(|pitch| rows.binary_search(pitch).ok()).enumerate() {
                let turn = if (strum < 0.0) != turns { pitches.len() - 1 - nth } else { nth };
                let start = (strike.start + strum.abs() * turn as f32).min(strike.end);
                let note = Rect::from_x_y_ranges(columns.x(start)..=columns.x(strike.end), band(row));
                let size = vec2((note.width() - 2.0).max(1.0), (height - 2.0).clamp(1.5, 12.0));
                painter.rect_filled(Rect::from_center_size(note.center(), size), 3.0, colour);
            }
        }
    }
}

/// The steps between the notes of a strummed chord. Positive is upward.
fn strum_steps(session: &Session) -> f32 {
    let step_millis = session.step_rate().beats() * 60_000.0 / session.tempo().bpm();
    f32::from(session.params().strum.get()) / step_millis as f32
}
