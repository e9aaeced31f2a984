//! The grid of an Arp track, or of chords in a rhythm: the notes that its steps will play, over a row of ties.

use super::chords::{played, stand_in, voices};
use super::pointer::{press, stroke};
use super::selection::Selection;
use super::shape::arpeggio;
use super::view::Columns;
use crate::session::Session;
use crate::theme;
use crate::widgets::{clipped_text, describe, take_bottom};
use alberti_model::{LaneKind, Pitch, Ratchet, Source, Trig, Value};
use egui::{Align2, Pos2, Rect, Role, Sense, StrokeKind, Ui, vec2};

const PAD: f32 = 20.0;

#[derive(Default)]
pub struct ArpSteps {
    /// What the drag under way sets, and where it was last.
    drag: Option<(Trig, Pos2)>,
}

impl ArpSteps {
    pub fn show(&mut self, ui: &Ui, columns: &Columns, session: &mut Session, selection: &mut Selection) {
        let mut notes = columns.within_pattern(columns.cells);
        let ties = take_bottom(&mut notes, PAD, 0.0);
        let plays = describe(
            ui.interact(notes, ui.scope_id().with("steps"), Sense::drag()),
            Role::Grid,
            "Steps",
            "Click or drag to turn steps on and off.",
        );
        let holds = describe(
            ui.interact(ties, ui.scope_id().with("ties"), Sense::drag()),
            Role::Grid,
            "Ties",
            "A tied step holds the note before it.",
        );
        for (response, sets, clears) in [(plays, Trig::On, Trig::Off), (holds, Trig::Tie, Trig::On)] {
            if let Some(point) = press(ui, &response) {
                selection.choose_step(session.pattern(), columns.step_at(point.x));
                self.drag = Some((
                    if session.pattern().steps()[selection.step].trig == sets { clears } else { sets },
                    point,
                ));
            }
            if let (Some((trig, last)), Some(point)) = (&mut self.drag, response.interact_pointer_pos()) {
                for step in
                    stroke(std::mem::replace(last, point), point).map(|point| columns.step_at(point.x))
                {
                    if session.pattern().steps().get(step).is_some_and(|step| step.trig != *trig) {
                        session.edit_pattern("Draw", |pattern| pattern.steps_mut()[step].trig = *trig);
                    }
                }
            }
        }
        if !ui.input(|input| input.pointer.primary_down()) {
            self.drag = None;
        }

        let painter = ui.painter_at(columns.cells);
        let pads = take_bottom(&mut notes, PAD, 2.0);
        painter.rect_filled(notes, 0.0, theme::GROUND);
        if session.shown().setup.source == Source::Chords {
            voices::paint(ui, columns, notes, session);
        } else {
            paint_notes(ui, columns, notes, session);
        }
        for (rect, trig) in [(pads, Trig::On), (ties, Trig::Tie)] {
            let name =
                Rect::from_x_y_ranges(columns.names.left()..=columns.names.right() - 6.0, rect.y_range());
            clipped_text(ui.painter(), name, Align2::RIGHT_CENTER, trig.name(), theme::small(), theme::DIM);
            for step in columns.steps.clone() {
                let pad = Rect::from_x_y_ranges(columns.span(step), rect.y_range())
                    .shrink(if columns.step_width > 9.0 { 2.0 } else { 1.0 });
                if session.pattern().steps()[step].trig == trig {
                    painter.rect_filled(pad, 3.0, session.colour());
                } else {
                    painter.rect(
                        pad,
                        3.0,
                        theme::GROUND,
                        (1.0, if columns.starts_beat(step) { theme::FAINT } else { theme::HOVER }),
                        StrokeKind::Inside,
                    );
                }
            }
        }
        columns.paint_playhead(&painter, notes.y_range(), session);
    }
}

/// Draws the first pass over the held keys, or over a chord that stands in while none is held.
fn paint_notes(ui: &Ui, columns: &Columns, area: Rect, session: &Session) {
    let (pattern, params, held) = (session.pattern(), session.params(), played::track_keys(session));
    let keys: Vec<_> = if held == 0 { stand_in(session) } else { played::keys_of(held).collect() };
    let plays = |step: &usize| pattern.steps()[*step].trig == Trig::On;
    let cycle = arpeggio(ui, "steps", session, &keys);
    // While it plays, the order has moved on by as many notes as the passes so far had.
    let playing = params.loop_steps.of(pattern.length());
    let per_pass = (0..playing).filter(plays).count();
    let passes = session
        .playhead_of(session.track)
        .map_or(0, |playhead| playhead.lane_count.max(0) as usize / playing);
    let before = (passes * per_pass + (0..columns.steps.start).filter(plays).count()) % cycle.len();
    let mut rows = cycle.concat();
    rows.sort_unstable();
    rows.dedup();

    let (painter, height) = (ui.painter_at(area), area.height() / rows.len().max(1) as f32);
    let middle = |row: usize| area.bottom() - (row as f32 + 0.5) * height;
    for (row, &number) in rows.iter().enumerate() {
        if row % 2 == 0 {
            let band = Rect::from_x_y_ranges(
                area.x_range(),
                middle(row) - height / 2.0..=middle(row) + height / 2.0,
            );
            painter.rect_filled(band, 0.0, theme::tint(theme::GROUND, theme::RAISED, 0.35));
        }
        if row % (12.0 / height).ceil() as usize == 0 {
            let name = Pitch::clamped(number + params.transpose.raw());
            ui.painter().text(
                egui::pos2(columns.names.right() - 6.0, middle(row)),
                Align2::RIGHT_CENTER,
                name,
                theme::small(),
                theme::DIM,
            );
        }
    }
    columns.paint_lines(&painter, area.y_range());
    let colour = theme::tint(theme::GROUND, session.colour(), if held == 0 { 0.6 } else { 1.0 });
    for (step, pick) in columns.steps.clone().filter(plays).zip(cycle.iter().cycle().skip(before)) {
        let ties =
            pattern.steps()[step + 1..].iter().take_while(|step| step.trig == Trig::Tie).count() as f32;
        let own = |kind: LaneKind| {
            Some(pattern.lane_value(kind, step % pattern.lane_len(kind)))
                .filter(|&raw| raw != kind.spec().default)
        };
        let gate = own(LaneKind::Gate).unwrap_or(params.gate.raw()) as f32 / 100.0;
        let gate = if own(LaneKind::Slide).is_some() { 1.2 } else { gate };
        let hits = own(LaneKind::Ratchet).map_or(1, |raw| Ratchet::clamped(raw).hits());
        for (row, hit) in pick
            .iter()
            .filter_map(|number| rows.binary_search(number).ok())
            .flat_map(|row| (0..hits).map(move |hit| (row, hit)))
        {
            let start = step as f32 + hit as f32 / hits as f32;
            let length = if hit + 1 == hits && ties > 0.0 {
                step as f32 + ties + gate - start
            } else {
                gate / hits as f32
            };
            let (left, thickness) = (columns.x(start) + 1.0, (height - 3.0).clamp(2.0, 16.0));
            let size = vec2((length * columns.step_width - 2.0).max(2.0), thickness);
            painter.rect_filled(
                Rect::from_min_size(egui::pos2(left, middle(row) - thickness / 2.0), size),
                3.0,
                colour,
            );
        }
    }
}
