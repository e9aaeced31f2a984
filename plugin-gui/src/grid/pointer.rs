//! What the mouse does in the grid of a Keys, Intervals or Notes track.

use super::note_grid::note_rect;
use super::selection::{NoteKey, Selection, moved};
use super::view::Columns;
use super::{drum_rows, rows};
use crate::session::Session;
use crate::widgets::describe;
use alberti_model::{Note, NoteLength, Pattern, STEP_UNITS, Tone, Value, Velocity};
use egui::{CursorIcon, PointerButton, Pos2, Rect, Role, Sense, Ui};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

#[derive(Default)]
pub struct Pointer {
    /// The Select tool is chosen, rather than Draw.
    pub selects: bool,
    /// New notes are like the last one that was resized.
    length: NoteLength,
    drag: Option<Drag>,
    last: Pos2,
}

enum Drag {
    /// The note that this stroke has put on each step. Drums stay on the row where it began.
    Paint {
        painted: BTreeMap<usize, NoteKey>,
        row: Option<i32>,
    },
    Erase,
    /// `grabbed` follows the pointer, and the others change by as much.
    Resize {
        grabbed: (usize, Note),
        notes: Vec<(usize, Note)>,
        from: Pos2,
    },
    Move {
        base: Arc<Pattern>,
        notes: BTreeSet<NoteKey>,
        from: (usize, i32),
    },
    Marquee {
        from: Pos2,
    },
}

/// The step that is heard at `step` on a row. One with a length of its own repeats its first steps.
fn first_pass(session: &Session, step: usize, row: i32) -> usize {
    drum_rows::own_length(session, row).map_or(step, |length| step % length)
}

/// The note under a point, and whether the point is on the handle at its end.
fn hit(columns: &Columns, session: &Session, point: Pos2) -> Option<(usize, Note, bool)> {
    let source = session.shown().setup.source;
    let (pointed, row) = columns.cell_at(point);
    let point =
        point - egui::vec2((pointed - first_pass(session, pointed, row)) as f32 * columns.step_width, 0.0);
    let notes = session.pattern().notes().take_while(|&(step, _)| step < columns.steps.end);
    let (step, note) =
        notes.filter(|(step, note)| note_rect(columns, source, *step, note).contains(point)).last()?;
    let rect = note_rect(columns, source, step, note);
    Some((step, *note, point.x > rect.right() - (rect.width() * 0.3).min(12.0)))
}

/// Points from `from` to `to` close enough together to miss no cell, however fast the mouse moves.
pub fn stroke(from: Pos2, to: Pos2) -> impl Iterator<Item = Pos2> {
    let count = (from.distance(to) / 3.0).ceil().max(1.0);
    (1..=count as usize).map(move |nth| from.lerp(to, nth as f32 / count))
}

/// Where the primary button went down on `response` this frame.
pub fn press(ui: &Ui, response: &egui::Response) -> Option<Pos2> {
    let pressed = ui.input(|input| input.pointer.primary_pressed().then(|| input.pointer.press_origin()))?;
    let pointer = response.interact_pointer_pos()?;
    Some(pressed.unwrap_or(pointer))
}

impl Pointer {
    pub fn cancel(&mut self) {
        (self.drag, self.length) = (None, NoteLength::default());
    }

    pub fn marquee(&self) -> Option<Rect> {
        match self.drag {
            Some(Drag::Marquee { from }) => Some(Rect::from_two_pos(from, self.last)),
            _ => None,
        }
    }

    pub fn interact(&mut self, ui: &Ui, columns: &Columns, session: &mut Session, selection: &mut Selection) {
        let source = session.shown().setup.source;
        let names = describe(
            ui.interact(columns.names, ui.scope_id().with("names"), Sense::click()),
            Role::Group,
            "Row names",
            "Click to hear a row.",
        );
        if let Some(point) = press(ui, &names) {
            selection.row = Some(columns.cell_at(point).1);
            session.audition(Tone::from_row(source, columns.cell_at(point).1), Velocity::default());
        }
        let response = ui.interact(
            columns.within_pattern(columns.cells),
            ui.scope_id().with("cells"),
            Sense::click_and_drag(),
        );
        let response = describe(response, Role::Grid, "Pattern", "");
        describe_rows(ui, columns, session);
        let under = response.hover_pos().and_then(|point| hit(columns, session, point));
        if matches!(self.drag, Some(Drag::Resize { .. }))
            || self.drag.is_none() && under.is_some_and(|hit| hit.2)
        {
            ui.ctx().set_cursor_icon(CursorIcon::ResizeHorizontal);
        }
        if let Some(point) = response.hover_pos().filter(|_| response.clicked_by(PointerButton::Secondary)) {
            selection.choose_step(session.pattern(), under.map_or(columns.step_at(point.x), |hit| hit.0));
            selection.row = Some(columns.cell_at(point).1);
            selection.notes.retain(|key| under.is_none_or(|hit| hit.1.voice == key.1));
        }
        let shift = ui.input(|input| input.modifiers.shift);
        if let Some(point) = press(ui, &response) {
            self.drag = Some(self.begin(columns, session, selection, point, shift));
            self.last = point;
            self.follow(columns, session, selection, point, shift);
        }
        if let Some(point) = response.interact_pointer_pos().filter(|&point| point != self.last) {
            self.follow(columns, session, selection, point, shift);
            self.last = point;
        }
        if !ui.input(|input| input.pointer.primary_down()) {
            self.drag = None;
        }
    }

    fn begin(
        &self,
        columns: &Columns,
        session: &mut Session,
        selection: &mut Selection,
        point: Pos2,
        shift: bool,
    ) -> Drag {
        let (cell, selects) = (columns.cell_at(point), self.selects || shift);
        selection.row = Some(cell.1);
        let Some((step, note, on_handle)) = hit(columns, session, point) else {
            selection.step = cell.0;
            selection.notes.clear();
            let row = session.shown().setup.is_drums().then_some(cell.1);
            return if selects {
                Drag::Marquee { from: point }
            } else {
                Drag::Paint { painted: BTreeMap::new(), row }
            };
        };
        selection.step = step;
        if !selection.notes.contains(&(step, note.voice)) {
            if !(self.selects && shift) {
                selection.notes.clear();
            }
            selection.notes.insert((step, note.voice));
        }
        if on_handle {
            Drag::Resize {
                grabbed: (step, note),
                notes: selection.chosen(session.pattern()).collect(),
                from: point,
            }
        } else if selects {
            session.audition(note.tone, note.velocity);
            Drag::Move { base: session.pattern().clone(), notes: selection.notes.clone(), from: cell }
        } else {
            Drag::Erase
        }
    }

    fn follow(
        &mut self,
        columns: &Columns,
        session: &mut Session,
        selection: &mut Selection,
        point: Pos2,
        fine: bool,
    ) {
        let source = session.shown().setup.source;
        match &mut self.drag {
            None => {}
            Some(Drag::Paint { painted, row }) => {
                for (step, pointed) in stroke(self.last, point).map(|point| columns.cell_at(point)) {
                    let note = Note {
                        length: self.length,
                        ..Note::new(Tone::from_row(source, row.unwrap_or(pointed)))
                    };
                    let step = first_pass(session, step, note.tone.row(source));
                    paint(session, selection, painted, step, note);
                }
            }
            Some(Drag::Erase) => {
                for point in stroke(self.last, point) {
                    if let Some((step, note, _)) = hit(columns, session, point) {
                        session.edit_pattern("Erase", |pattern| {
                            _ = pattern.steps_mut()[step].remove(note.voice)
                        });
                    }
                }
            }
            Some(Drag::Resize { from, .. }) if *from == point && self.last == point => {}
            Some(Drag::Resize { grabbed: (step, grabbed), notes, .. }) => {
                let (start, end) = (*step as f32 + grabbed.offset.steps() as f32, columns.position(point.x));
                // Whole steps, or quarters within the first; Shift is free.
                let grain = if fine {
                    1.0 / 48.0
                } else if end - start < 0.75 {
                    0.25
                } else {
                    1.0
                };
                self.length =
                    NoteLength::from_steps(f64::from((((end / grain).round() * grain) - start).max(grain)));
                let by = self.length.raw() - grabbed.length.raw();
                session.edit_pattern("Note Length", |pattern| {
                    for &(step, note) in notes.iter() {
                        let length = NoteLength::clamped(
                            (note.length.raw() + by).max(self.length.raw().min(STEP_UNITS / 4)),
                        );
                        pattern
                            .steps_mut()
                            .get_mut(step)
                            .into_iter()
                            .for_each(|step| step.put(Note { length, ..note }));
                    }
                });
            }
            Some(Drag::Move { base, notes, from }) => {
                let (before, now) = (columns.cell_at(self.last), columns.cell_at(point));
                let place = |row| rows::place(&columns.all_rows, row) as i32;
                let by = (now.0 as i32 - from.0 as i32, place(now.1) - place(from.1));
                if let Some((pattern, notes)) =
                    (now != before).then(|| moved(base, source, notes, by, &columns.all_rows)).flatten()
                {
                    session.edit_pattern("Move Notes", |shown| *shown = pattern);
                    selection.step = notes.first().map_or(0, |key| key.0);
                    selection.notes = notes;
                    if now.1 != before.1 {
                        session.audition(Tone::from_row(source, now.1), Velocity::default());
                    }
                }
            }
            Some(Drag::Marquee { from }) => {
                let area = Rect::from_two_pos(*from, point);
                let inside = session.pattern().notes().filter(|(step, note)| {
                    note_rect(columns, source, *step, note).shrink(1.0).intersects(area)
                });
                selection.notes = inside.map(|(step, note)| (step, note.voice)).collect();
            }
        }
    }
}

/// One stroke leaves one note on a step, on the row where the pointer left it.
fn paint(
    session: &mut Session,
    selection: &mut Selection,
    painted: &mut BTreeMap<usize, NoteKey>,
    step: usize,
    note: Note,
) {
    let source = session.shown().setup.source;
    let Some(here) = session.pattern().steps().get(step) else { return };
    let reach = note.length.whole_steps();
    let covered = painted.keys().any(|&other| other != step && other.abs_diff(step) < reach);
    if covered || here.notes().iter().any(|other| other.tone.row(source) == note.tone.row(source)) {
        return;
    }
    let (old, mut voice) = (painted.remove(&step), None);
    session.edit_pattern("Draw", |pattern| {
        old.into_iter().for_each(|old| _ = pattern.steps_mut()[step].remove(old.1));
        voice = pattern.add_note(step, note);
    });
    let Some(voice) = voice else { return session.say(super::STEP_IS_FULL) };
    painted.insert(step, (step, voice));
    (selection.step, selection.notes) = (step, [(step, voice)].into());
    session.audition(note.tone, note.velocity);
}

/// Names the rows for screen readers, which cannot see what is painted.
fn describe_rows(ui: &Ui, columns: &Columns, session: &Session) {
    for &row in columns.rows() {
        let rect =
            Rect::from_x_y_ranges(columns.within_pattern(columns.cells).x_range(), columns.row_span(row))
                .intersect(columns.cells);
        let label = || format!("Row {}", rows::row_name(&session.shown().setup, row));
        ui.interact(rect, ui.scope_id().with(("row", row)), Sense::hover())
            .widget_info(|| egui::WidgetInfo::labeled(Role::Row, true, label()));
    }
}
