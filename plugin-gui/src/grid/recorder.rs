//! Step recording and live recording, from MIDI input and the piano alike.

use super::chords::Chords;
use super::chords::played::Gatherer;
use super::selection::Selection;
use crate::session::Session;
use alberti_engine::Playhead;
use alberti_engine::link::Command;
use alberti_model::{
    Chord, ChordSymbol, Message, Note, NoteLength, Offset, Pattern, Pitch, STEP_UNITS, Source,
    TICKS_PER_BEAT, Tone, TrackId, Trig, Value, Velocity,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Each note or chord goes on the chosen step, which then moves on.
    Step,
    /// Notes are added where the playhead is.
    Live,
}

#[derive(Default)]
pub struct Recorder {
    mode: Option<Mode>,
    armed: Option<TrackId>,
    /// Live notes go to the nearest step, rather than keeping their timing.
    pub quantise: bool,
    last_tone: Option<Tone>,
    /// The keys that are down, and where each began if the track was running.
    down: Vec<(Pitch, Velocity, Option<Playhead>)>,
    /// On a Chords track, the chord under the hand and where it began.
    chord: (Gatherer, Option<Playhead>),
}

/// Adds a note, in place of one on the same row. An Arp track takes only its rhythm.
fn write(pattern: &mut Pattern, source: Source, step: usize, note: Note) -> bool {
    if source == Source::Arp {
        let (length, steps) = (pattern.steps().len(), pattern.steps_mut());
        (1..note.length.whole_steps().min(length))
            .for_each(|ahead| steps[(step + ahead) % length].trig = Trig::Tie);
        steps[step].trig = Trig::On;
        return true;
    }
    let note = Note { tone: note.tone.for_source(source), ..note };
    pattern.steps_mut()[step].remove_row(source, note.tone.row(source));
    pattern.add_note(step, note).is_some()
}

impl Recorder {
    pub fn mode(&self) -> Option<Mode> {
        self.mode
    }

    /// The key that was last played, once.
    pub fn take_last_tone(&mut self) -> Option<Tone> {
        self.last_tone.take()
    }

    pub fn set_mode(&mut self, session: &mut Session, mode: Option<Mode>) {
        if std::mem::replace(&mut self.mode, mode) != mode {
            (self.down, self.chord) = Default::default();
            if mode == Some(Mode::Live) && session.status.beat.is_none() {
                session.send(Command::Play(true));
            }
        }
        let armed = mode.map(|_| session.track);
        if std::mem::replace(&mut self.armed, armed) != armed {
            self.down.clear();
            session.send(Command::Arm(armed));
        }
    }

    /// Takes in the keys played since the last frame; `true` if that moved the chosen step.
    pub fn listen(&mut self, session: &mut Session, selection: &mut Selection, chords: &Chords) -> bool {
        self.set_mode(session, self.mode);
        let Some(mode) = self.mode else { return false };
        let before = selection.step;
        for (message, playhead) in session.received().collect::<Vec<_>>() {
            match message {
                _ if session.shown().setup.source == Source::Chords => {
                    let was_added = self.take_chord(session, message, playhead, chords);
                    let last = session.pattern().chords().next_back().filter(|_| was_added);
                    selection.step = last.map_or(selection.step, |(step, _)| step);
                }
                Message::NoteOn(_, pitch, velocity) => {
                    if mode == Mode::Step {
                        self.enter(session, selection, Note { velocity, ..Note::new(Tone::Fixed(pitch)) });
                    }
                    self.last_tone = Some(Tone::Fixed(pitch));
                    self.down.retain(|key| key.0 != pitch);
                    self.down.push((pitch, velocity, playhead));
                }
                Message::NoteOff(_, pitch, _) => {
                    let Some(index) = self.down.iter().position(|key| key.0 == pitch) else { continue };
                    match (mode, self.down.remove(index)) {
                        (Mode::Live, (_, velocity, Some(start))) => {
                            self.overdub(session, pitch, velocity, start, playhead)
                        }
                        (Mode::Step, _) if self.down.is_empty() => Self::advance(session, selection),
                        _ => {}
                    }
                }
                _ => {}
            }
        }
        selection.step != before
    }

    /// Writes a chord down once its keys are up; `true` if it was added after the last.
    fn take_chord(
        &mut self,
        session: &mut Session,
        message: Message,
        playhead: Option<Playhead>,
        chords: &Chords,
    ) -> bool {
        if self.chord.0.is_empty() {
            self.chord.1 = playhead;
        }
        let (key, scale) = (session.preset().params.global.key, session.preset().scale());
        let played = self.chord.0.take(message).and_then(|keys| Chord::nearest_in(keys, key, scale));
        let Some(symbol) = played.map(|chord| ChordSymbol::spelt_in(chord, key, scale)) else { return false };
        match (self.mode, self.chord.1) {
            (Some(Mode::Live), Some(start)) => {
                let beat = session.steps_in(TICKS_PER_BEAT);
                let step = ((start.step as f64 + start.fraction) / beat as f64).round() as usize * beat;
                session.edit_track("Record", |track| {
                    let steps = track.pattern_mut(start.pattern).steps_mut();
                    steps[if step < steps.len() { step } else { 0 }].chord = Some(symbol);
                });
            }
            (Some(Mode::Step), _) => chords.append(session, symbol),
            _ => {}
        }
        self.mode == Some(Mode::Step)
    }

    /// The first key of a chord replaces what the step held.
    fn enter(&self, session: &mut Session, selection: &mut Selection, note: Note) {
        selection.keep_valid(session.pattern());
        let (source, step, mut fitted) = (session.shown().setup.source, selection.step, true);
        session.edit_pattern("Record", |pattern| {
            if self.down.is_empty() {
                pattern.steps_mut()[step].clear();
            }
            fitted = write(pattern, source, step, note);
        });
        if !fitted {
            session.say(super::STEP_IS_FULL);
        }
    }

    /// Empties the chosen step and moves on.
    pub fn rest(session: &mut Session, selection: &mut Selection) {
        let (source, step) = (session.shown().setup.source, selection.step);
        session.edit_pattern("Record", |pattern| match source {
            Source::Arp => pattern.steps_mut()[step].trig = Trig::Off,
            _ => pattern.steps_mut()[step].clear(),
        });
        Self::advance(session, selection);
    }

    fn advance(session: &Session, selection: &mut Selection) {
        selection.step = (selection.step + 1) % session.pattern().steps().len();
        selection.notes.clear();
    }

    fn overdub(
        &self,
        session: &mut Session,
        pitch: Pitch,
        velocity: Velocity,
        start: Playhead,
        end: Option<Playhead>,
    ) {
        let (source, length) =
            (session.shown().setup.source, session.shown().pattern(start.pattern).steps().len());
        let held = end.map_or(1.0, |end| {
            match (end.lane_count - start.lane_count) as f64 + end.fraction - start.fraction {
                steps if steps >= 0.0 => steps,
                _ => (end.step as f64 + end.fraction - start.step as f64 - start.fraction)
                    .rem_euclid(length as f64),
            }
        });
        let (step, offset, steps) = if self.quantise || source == Source::Arp {
            (start.step + start.fraction.round() as usize, 0.0, held.round().max(1.0))
        } else {
            // The gate will shorten the last step again, so allow for it.
            let gate = f64::from(session.params().gate.get()) / 100.0;
            (start.step, start.fraction, held.trunc() + (held.fract() / gate).min(1.0))
        };
        let offset = Offset::clamped((offset * f64::from(STEP_UNITS)).round() as i32);
        let note =
            Note { velocity, offset, length: NoteLength::from_steps(steps), ..Note::new(Tone::Fixed(pitch)) };
        // A row with a length of its own is elsewhere than the pattern.
        let own_length =
            session.shown().pattern(start.pattern).row_length(pitch).filter(|_| source == Source::Notes);
        let counted =
            start.lane_count + (step - start.step) as i64 - i64::from(session.params().rotate.get());
        let step = own_length.map_or(step % length, |own| counted.rem_euclid(own.raw().into()) as usize);
        let mut fitted = true;
        session.edit_track("Record", |track| {
            fitted = write(track.pattern_mut(start.pattern), source, step, note)
        });
        if !fitted {
            session.say(super::STEP_IS_FULL);
        }
    }
}
