//! Everything that can be done on the page.

use super::cells::{self, Block, Clip};
use super::{Page, Place, is_rhythm, voices};
use crate::session::Session;
use crate::shortcuts::Edit;

use alberti_model::{Note, Pitch, Rate, Step, StepCount, Tone, Trig, Value, Velocity, Voice};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Command {
    /// Enters a note. One of a chord moves on to the next voice, and any other to the next row.
    Play {
        pitch: Pitch,
        velocity: Option<Velocity>,
        in_chord: bool,
    },
    EndChord,
    Sustain,
    Silence,
    /// Like `Silence`, but the cursor stays.
    Clear,
    SetTone(Tone),
    SetVelocity(Velocity),
    SetDuration(Option<Rate>),
    /// Doubles the duration of the selected rows, or halves it.
    Stretch {
        longer: bool,
    },
    InsertRow,
    DeleteRows,
    Copy,
    Cut,
    Paste,
    /// Repeats the selection straight after itself.
    Duplicate,
    SelectAll,
    Transpose {
        rows: i32,
        octaves: i32,
    },
    Move {
        rows: isize,
        voices: isize,
        select: bool,
    },
    NextTrack {
        back: bool,
    },
}

impl From<Edit> for Command {
    fn from(edit: Edit) -> Self {
        match edit {
            Edit::SelectAll => Self::SelectAll,
            Edit::Cut => Self::Cut,
            Edit::Copy => Self::Copy,
            Edit::Paste => Self::Paste,
            Edit::Duplicate => Self::Duplicate,
            Edit::Delete => Self::Clear,
            Edit::Transpose(rows) => Self::Transpose { rows, octaves: 0 },
            Edit::Octave(octaves) => Self::Transpose { rows: 0, octaves },
        }
    }
}

impl Page {
    pub(super) fn perform(&mut self, command: Command, session: &mut Session) {
        let (block, source) = (self.block(), session.shown().setup.source);
        let (row, voice) = (self.cursor.row, Voice::from_index(self.cursor.voice));
        let has_no_notes = is_rhythm(source);
        (self.view.reveal, self.view.follows) = (true, false);
        match command {
            Command::Play { pitch, velocity, in_chord } => self.play(session, pitch, velocity, in_chord),
            Command::EndChord if self.chord_voice.is_some() => self.step_on(session),
            Command::EndChord => {}
            Command::Sustain => {
                let mut sustained = true;
                session.edit_pattern("Sustain", |pattern| match has_no_notes {
                    true => pattern.steps_mut()[block.rows].iter_mut().for_each(|step| step.trig = Trig::Tie),
                    false => {
                        let places = block.places();
                        sustained =
                            places.filter(|&(row, voice)| cells::sustain(pattern, row, voice)).count() > 0;
                    }
                });
                if sustained {
                    self.step_on(session)
                } else {
                    session.say("There is no note above to sustain.")
                }
            }
            Command::Silence => {
                self.perform(Command::Clear, session);
                self.step_on(session);
            }
            Command::Clear => session.edit_pattern("Silence", |pattern| match has_no_notes {
                true => pattern.steps_mut()[block.rows].iter_mut().for_each(|step| step.trig = Trig::Off),
                false => cells::silence(pattern, &block),
            }),
            Command::SetTone(tone) => {
                let velocity =
                    session.pattern().steps()[row].note(voice).map_or(self.velocity, |note| note.velocity);
                session.edit_pattern("Note", |pattern| {
                    cells::enter(pattern, row, Note { voice, velocity, ..Note::new(tone) })
                });
                session.audition(tone, velocity);
            }
            Command::SetVelocity(velocity) => {
                self.velocity = velocity;
                session.edit_pattern("Velocity", |pattern| {
                    cells::change(pattern, &block, |note| Note { velocity, ..note })
                });
            }
            Command::SetDuration(value) => session.edit_pattern("Duration", |pattern| {
                pattern.steps_mut()[block.rows].iter_mut().for_each(|step| step.value = value);
            }),
            Command::Stretch { longer } => {
                let rate = session.step_rate();
                session.edit_pattern("Duration", |pattern| {
                    for step in &mut pattern.steps_mut()[block.rows] {
                        let ticks = if longer { step.ticks(rate) * 2 } else { step.ticks(rate) / 2 };
                        step.value = Rate::from_ticks(ticks)
                            .map_or(step.value, |new| Some(new).filter(|&new| new != rate));
                    }
                });
            }
            Command::InsertRow if session.pattern().steps().len() == StepCount::LIMIT => {
                session.complain("A pattern holds at most 4,096 rows.");
            }
            Command::InsertRow => {
                session.edit_pattern("Insert Row", |pattern| _ = pattern.insert_step(*block.rows.start()))
            }
            Command::DeleteRows => {
                (self.cursor.row, self.anchor) = (*block.rows.start(), None);
                session.edit_pattern("Delete Rows", |pattern| {
                    block.rows.rev().for_each(|row| _ = pattern.delete_step(row))
                });
            }
            Command::Copy => self.clip = Some(copy(session, &block)),
            Command::Duplicate => {
                let (clip, height) = (copy(session, &block), block.rows.clone().count());
                paste(session, "Duplicate", &clip, block.rows.end() + 1, *block.voices.start());
                std::iter::once(&mut self.cursor)
                    .chain(&mut self.anchor)
                    .for_each(|place| place.row += height);
            }
            Command::Cut => {
                [Command::Copy, Command::Clear].into_iter().for_each(|part| self.perform(part, session))
            }
            Command::Paste => match &self.clip {
                Some(clip) => paste(session, "Paste", clip, *block.rows.start(), *block.voices.start()),
                None => session.say("Nothing has been copied yet."),
            },
            Command::SelectAll => {
                self.anchor = Some(Place { row: usize::MAX, voice: usize::MAX });
                self.cursor = Place::default();
            }
            Command::Transpose { rows, octaves } => {
                let (by, mut fits) = (rows + octaves * Tone::octave_rows(source), true);
                session.edit_pattern("Transpose", |pattern| {
                    fits = has_no_notes || cells::transpose(pattern, &block, source, by)
                });
                if !fits {
                    session.say("That would move a note out of range.");
                }
            }
            Command::Move { rows, voices, select } => self.travel(session, rows, voices, select),
            Command::NextTrack { back } => {
                let count = self.timeline.tracks.len();
                self.enter_track(session, (self.column() + if back { count - 1 } else { 1 }) % count, 0);
            }
        }
    }

    /// A velocity comes only from MIDI, whose note has been heard already.
    fn play(&mut self, session: &mut Session, pitch: Pitch, played: Option<Velocity>, in_chord: bool) {
        let source = session.shown().setup.source;
        let mut voice = self.cursor.voice;
        if in_chord && self.chord_voice.replace(self.chord_voice.unwrap_or(voice)).is_some() {
            voice += 1;
            if voice == voices(source) {
                return if !is_rhythm(source) {
                    session.say("A row holds eight notes.")
                };
            }
        }
        (self.cursor.voice, self.anchor) = (voice, None);
        let (tone, velocity) = (Tone::Fixed(pitch).for_source(source), played.unwrap_or(self.velocity));
        let (row, note) =
            (self.cursor.row, Note { voice: Voice::from_index(voice), velocity, ..Note::new(tone) });
        session.edit_pattern("Enter Note", |pattern| match source {
            _ if is_rhythm(source) => pattern.steps_mut()[row].trig = Trig::On,
            _ => cells::enter(pattern, row, note),
        });
        if played.is_none() {
            session.audition(tone, velocity);
        }
        if !in_chord {
            self.step_on(session);
        }
    }

    /// Moves on after an entry, round to the top from the last row.
    fn step_on(&mut self, session: &Session) {
        self.cursor.voice = self.chord_voice.take().unwrap_or(self.cursor.voice);
        if self.anchor.is_none() {
            self.cursor.row = (self.cursor.row + self.advance) % session.pattern().steps().len();
        }
    }

    fn travel(&mut self, session: &mut Session, rows: isize, sideways: isize, select: bool) {
        self.anchor = select.then(|| self.anchor.unwrap_or(self.cursor));
        self.chord_voice = None;
        self.cursor.row = self.cursor.row.saturating_add_signed(rows);
        let voice = self.cursor.voice.checked_add_signed(sideways);
        let column =
            self.column().checked_add_signed(sideways).filter(|&column| column < self.timeline.tracks.len());
        match (voice.filter(|&voice| voice < voices(session.shown().setup.source)), column) {
            (Some(voice), _) => self.cursor.voice = voice,
            (None, Some(column)) if !select => {
                self.enter_track(session, column, if sideways < 0 { usize::MAX } else { 0 })
            }
            _ => {}
        }
    }

    /// Moves to another track, at the same moment in time.
    fn enter_track(&mut self, session: &mut Session, column: usize, voice: usize) {
        let line = self.timeline.line(self.column(), self.cursor.row);
        self.cursor = Place { row: self.timeline.row(column, line), voice };
        session.track = self.timeline.tracks[column].track;
    }
}

fn copy(session: &Session, block: &Block) -> Clip {
    let voices =
        if is_rhythm(session.shown().setup.source) { 0..=Step::VOICES - 1 } else { block.voices.clone() };
    Clip::copy(session.pattern(), &Block { rows: block.rows.clone(), voices })
}

fn paste(session: &mut Session, label: &'static str, clip: &Clip, row: usize, voice: usize) {
    let mut lost = 0;
    session.edit_pattern(label, |pattern| lost = clip.paste(pattern, row, voice));
    if lost > 0 {
        session.complain(format!("{lost} of the copied notes fell outside the 8 voices or 4,096 rows."));
    }
}
