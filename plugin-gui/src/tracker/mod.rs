//! The Tracker page: the patterns of all tracks as rows, side by side and aligned in time.
//!
//! Keys, buttons and MIDI all become a [`command::Command`], which is the only thing that edits.

mod cells;
mod command;
mod info;
mod keys;
mod sheet;
mod timeline;
mod toolbar;

use crate::session::Session;
use crate::theme::{CONTROL, GAP};
use crate::widgets::{panel, take_top};
use alberti_model::{Message, Pitch, Source, Step, TrackId, Value, Velocity};
use cells::{Block, Clip};
use command::Command;
use egui::Ui;
use timeline::{Shown, Timeline};

/// A cell of the track that is shown.
#[derive(Clone, Copy, Default, PartialEq)]
struct Place {
    row: usize,
    voice: usize,
}

pub struct Page {
    timeline: Timeline,
    view: sheet::View,
    /// The track that the cursor was in on the last frame.
    track: TrackId,
    cursor: Place,
    /// The other corner of the selection.
    anchor: Option<Place>,
    clip: Option<Clip>,
    /// The octave of the computer keyboard's lower row.
    octave: i32,
    /// How many rows the cursor moves after an entry.
    advance: usize,
    velocity: Velocity,
    had_keyboard: bool,
    takes_midi: bool,
    /// The MIDI keys that are down. Together they make one row.
    chord: Vec<Pitch>,
    /// The voice in which the chord being entered began.
    chord_voice: Option<usize>,
}

impl Default for Page {
    fn default() -> Self {
        Self {
            timeline: Timeline::default(),
            view: sheet::View::default(),
            track: TrackId::default(),
            cursor: Place::default(),
            anchor: None,
            clip: None,
            octave: 4,
            advance: 1,
            velocity: Velocity::default(),
            had_keyboard: false,
            takes_midi: false,
            chord: Vec::new(),
            chord_voice: None,
        }
    }
}

/// Whether a track's steps have no notes, only on, tie or off.
fn is_rhythm(source: Source) -> bool {
    matches!(source, Source::Arp | Source::Chords)
}

/// The columns of a track.
fn voices(source: Source) -> usize {
    if is_rhythm(source) { 1 } else { Step::VOICES }
}

impl Page {
    /// Fills `ui.max_rect()`.
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let mut rect = ui.max_rect();
        self.follow_edits(session);
        let bar = panel(ui, take_top(&mut rect, CONTROL + 2.0 * GAP, GAP * 0.75));
        let mut commands: Vec<_> = self.toolbar(ui, bar, session).into_iter().collect();
        self.follow_edits(session);
        let response = sheet::interact(ui, rect);
        // The Enter that closes a field hands the keyboard over in the same frame.
        if std::mem::replace(&mut self.had_keyboard, response.has_focus()) && response.has_focus() {
            commands.extend(keys::commands(ui, self.octave));
            // A typed chord lasts while Shift is down.
            if self.chord_voice.is_some() && self.chord.is_empty() && !ui.input(|input| input.modifiers.shift)
            {
                commands.insert(0, Command::EndChord);
            }
        }
        commands.extend(self.midi(session));
        for command in commands {
            self.perform(command, session);
            self.follow_edits(session);
        }
        self.sheet(ui, rect, &response, session);
    }

    /// Catches up with whatever has changed the preset, and keeps the cursor on a cell that exists.
    fn follow_edits(&mut self, session: &Session) {
        let preset = session.preset();
        let shown = |track| {
            let pattern = preset.document.track(track).patterns[session.pattern_id_of(track).index()].clone();
            Shown { track, rate: pattern.rate.unwrap_or(preset.params.track(track).rate), pattern }
        };
        self.timeline.update(
            TrackId::all()
                .filter(|&id| id == session.track || preset.params.track(id).on)
                .map(shown)
                .collect(),
        );
        if std::mem::replace(&mut self.track, session.track) != session.track {
            (self.anchor, self.view.reveal) = (None, true);
        }
        for place in std::iter::once(&mut self.cursor).chain(&mut self.anchor) {
            place.row = place.row.min(session.pattern().steps().len() - 1);
            place.voice = place.voice.min(voices(session.shown().setup.source) - 1);
        }
    }

    /// The place of the cursor's track among those on the screen.
    fn column(&self) -> usize {
        self.timeline.tracks.iter().position(|shown| shown.track == self.track).unwrap_or(0)
    }

    /// The selection, or the cell under the cursor.
    fn block(&self) -> Block {
        let (a, b) = (self.cursor, self.anchor.unwrap_or(self.cursor));
        Block {
            rows: a.row.min(b.row)..=a.row.max(b.row),
            voices: a.voice.min(b.voice)..=a.voice.max(b.voice),
        }
    }

    fn midi(&mut self, session: &Session) -> Vec<Command> {
        let mut commands = Vec::new();
        for (message, _) in session.received().filter(|_| self.takes_midi) {
            match message {
                Message::NoteOn(_, pitch, velocity) => {
                    // A key that is struck again was let go while this page was not looking.
                    if self.chord.contains(&pitch) {
                        self.chord.clear();
                        commands.push(Command::EndChord);
                    }
                    self.chord.push(pitch);
                    commands.push(Command::Play { pitch, velocity: Some(velocity), in_chord: true });
                }
                Message::NoteOff(_, pitch, _) if self.chord.contains(&pitch) => {
                    self.chord.retain(|&held| held != pitch);
                    commands.extend(self.chord.is_empty().then_some(Command::EndChord));
                }
                _ => {}
            }
        }
        commands
    }
}
