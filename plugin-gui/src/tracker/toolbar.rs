//! The controls above the rows. Whatever a key does can be done here by mouse.

use super::command::Command;
use super::{Page, info, is_rhythm};
use crate::session::Session;
use crate::shortcuts::Edit;
use crate::theme::GAP;
use crate::widgets::{Button, Field, Icon, menu, panel_menu, range, row, row_from_right};
use alberti_model::{Interval, Pitch, Rate, Source, StepCount, Tone, Value, Voice};
use egui::{Rect, Ui};

impl Page {
    pub(super) fn toolbar(&mut self, ui: &mut Ui, rect: Rect, session: &mut Session) -> Option<Command> {
        row_from_right(ui, rect, "entry", |ui| self.entry_settings(ui, session));
        row(ui, rect, "edit", |ui| {
            let cell = self.cell_controls(ui, session);
            ui.add_space(GAP / 2.0);
            let rows = self.row_controls(ui, session);
            ui.add_space(GAP / 2.0);
            let button = Button::new("Block", "Copy, paste and transpose. Drag over cells to select them.")
                .text("Edit")
                .opens_menu()
                .show(ui);
            menu(&button, Edit::MENU_WIDTH, |ui| self.block_menu(ui)).flatten().or(cell).or(rows)
        })
    }

    fn cell_controls(&self, ui: &mut Ui, session: &Session) -> Option<Command> {
        let source = session.shown().setup.source;
        let note = session.pattern().steps()[self.cursor.row].note(Voice::from_index(self.cursor.voice));
        let mut command = None;
        if is_rhythm(source) {
            let play = Button::new(
                "Play here",
                "The arpeggio plays its next note in this row, or the chord is struck again.",
            )
            .width(100.0)
            .clicked(ui);
            command =
                play.then_some(Command::Play { pitch: Pitch::MIDDLE_C, velocity: None, in_chord: false });
        } else {
            let tone = note.map_or(Tone::Fixed(Pitch::MIDDLE_C), |note| note.tone).for_source(source);
            let spec = match source {
                Source::Intervals => Interval::SPEC,
                Source::Keys => range(*Tone::rows(source).start(), *Tone::rows(source).end(), 0),
                _ => Pitch::SPEC,
            };
            let text = note.map_or("Note".into(), |_| tone.to_string());
            let field = Field::new(
                "Note",
                "The note under the cursor. Drag, or type on the rows.",
                spec,
                tone.row(source),
            );
            let row = field.text(&text).dim(note.is_none()).number(ui, 44.0);
            command = command.or(row.map(|row| Command::SetTone(Tone::from_row(source, row))));
            let velocity = note.map_or(self.velocity, |note| note.velocity);
            let text = format!("Vel {velocity}");
            let field = Field::of(
                "Note velocity",
                "The velocity of the selected notes, and of those typed next.",
                velocity,
            );
            command = command
                .or(field.text(&text).number(ui, 52.0).map(|raw| Command::SetVelocity(Value::clamped(raw))));
        }
        let sustain = Button::new("Sustain", "Holds the note above through this row (= or Enter).")
            .text("==")
            .width(28.0)
            .clicked(ui);
        let silence =
            Button::new("Silence", "Makes this cell silent (full stop).").text("..").width(28.0).clicked(ui);
        command.or(sustain.then_some(Command::Sustain)).or(silence.then_some(Command::Silence))
    }

    fn row_controls(&self, ui: &mut Ui, session: &mut Session) -> Option<Command> {
        let (value, rate) = (session.pattern().steps()[self.cursor.row].value, session.step_rate());
        let field =
            Field::of("Row duration", "How long the selected rows last ([ and ]).", value.unwrap_or(rate));
        let chosen = field
            .table(Rate::table().into_iter().map(Rate::raw).collect(), 3)
            .dim(value.is_none())
            .menu(ui, 62.0);
        let insert =
            Button::icon(Icon::Plus, "Insert row", "Inserts a row above the cursor (Insert).").clicked(ui);
        let delete =
            Button::icon(Icon::Minus, "Delete rows", "Deletes the selected rows (Backspace).").clicked(ui);
        let length = session.pattern().length();
        let text = format!("{length} rows");
        if let Some(raw) =
            Field::of("Rows", "The length of the pattern.", length).text(&text).number(ui, 66.0)
        {
            session.set_pattern_length(StepCount::clamped(raw));
        }
        let duration =
            chosen.map(|raw| Command::SetDuration(Some(Rate::clamped(raw)).filter(|&value| value != rate)));
        duration.or(insert.then_some(Command::InsertRow)).or(delete.then_some(Command::DeleteRows))
    }

    pub(super) fn block_menu(&self, ui: &mut Ui) -> Option<Command> {
        Edit::menu(ui, |edit| edit != Edit::Paste || self.clip.is_some()).map(Command::from)
    }

    fn entry_settings(&mut self, ui: &mut Ui, session: &mut Session) {
        let button = Button::new("Info", "The song's name, track names and metadata.").show(ui);
        panel_menu(&button, 340.0, |ui| info::show(ui, session));
        self.view.follows ^=
            Button::new("Scroll", "Scrolls with the playhead.").on(self.view.follows).clicked(ui);
        let midi = Button::new(
            "MIDI entry",
            "Enters notes from MIDI or the piano below. Keys held together share a row.",
        );
        self.takes_midi ^= midi.text("MIDI").with_icon(Icon::Record).on(self.takes_midi).clicked(ui);
        let text = format!("Move {}", self.advance);
        let field = Field::new(
            "Advance",
            "Rows that the cursor moves after an entry.",
            range(0, 16, 1),
            self.advance as i32,
        );
        self.advance = field.text(&text).number(ui, 54.0).map_or(self.advance, |raw| raw as usize);
        let text = format!("Oct {}", self.octave);
        let field = Field::new(
            "Entry octave",
            "Z to M play this octave, and Q to P the next.",
            range(-1, 9, 4),
            self.octave,
        );
        self.octave = field.text(&text).number(ui, 44.0).unwrap_or(self.octave);
    }
}
