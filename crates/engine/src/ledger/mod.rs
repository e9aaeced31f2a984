//! The sounding notes and their pending note-offs. Every note goes through here, which is why none
//! can hang: a note-on is only ever sent for an entry, and an entry only leaves as a note-off.

mod holds;
mod revision;

pub(crate) use holds::Lift;
pub(crate) use revision::{Revision, Sent};

use crate::time::{NEVER, Sample, Timeline};
use crate::{Event, Sink};
use alberti_model::{Channel, Data, Message, OutputSet, Pitch, TrackId, Velocity};

/// The most notes that sound at once: every pitch on every channel.
const CAPACITY: usize = 2048;
/// The most other messages on one sample.
const CONTROL_CAPACITY: usize = 4096;

/// What ends a note.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Until {
    /// This tick of its track's time, whatever the tempo does meanwhile.
    Tick(f64),
    /// The release of the last key that holds its pitch.
    Release,
    /// Its due sample, which is settled.
    Due,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Sounding {
    pub(crate) start: Sample,
    pub(crate) due: Sample,
    pub(crate) until: Until,
    pub(crate) channel: Channel,
    pub(crate) pitch: Pitch,
    pub(crate) velocity: Velocity,
    /// The velocity of its note-off.
    pub(crate) release: Data,
    pub(crate) outputs: OutputSet,
    /// `None` if it passes through.
    pub(crate) track: Option<TrackId>,
    /// The key that it came from.
    pub(crate) key: Option<(Channel, Pitch)>,
}

impl Sounding {
    #[inline]
    fn slot(&self) -> usize {
        (usize::from(self.channel.get()) << 7 | usize::from(self.pitch.get())) % CAPACITY
    }

    /// Whether a synth would take the two for one note.
    #[inline]
    fn collides_with(&self, other: &Self) -> bool {
        self.slot() == other.slot() && self.outputs.bits() & other.outputs.bits() != 0
    }

    #[inline]
    fn event(&self, offset: u32, message: Message) -> Event {
        Event { offset, message, track: self.track, outputs: self.outputs }
    }
}

/// Gathers one sample's messages, and sends them as note-offs, then controllers, then note-ons, then
/// expressions.
#[derive(Debug)]
pub(crate) struct Ledger {
    notes: Vec<Sounding>,
    /// The notes from here on start on this sample.
    started: usize,
    /// A channel and pitch can only be sounding if its stamp is this round's. That spares most searches.
    stamps: Box<[u16; CAPACITY]>,
    /// Moves on whenever notes leave.
    round: u16,
    /// A note for each key that sounds for as long as it is held. Several may share one pitch.
    holds: Vec<Sounding>,
    controls: Vec<Event>,
    expressions: Vec<Event>,
    /// No note-off is due before this.
    pub(crate) due: Sample,
    /// Two tracks that start the same note on one sample each get their own.
    pub(crate) keeps_twins: bool,
}

impl Default for Ledger {
    fn default() -> Self {
        Self {
            notes: Vec::with_capacity(CAPACITY),
            started: 0,
            stamps: Box::new([0; CAPACITY]),
            round: 1,
            holds: Vec::with_capacity(CAPACITY),
            controls: Vec::with_capacity(CONTROL_CAPACITY),
            expressions: Vec::with_capacity(CONTROL_CAPACITY / 4),
            due: NEVER,
            keeps_twins: false,
        }
    }
}

impl Ledger {
    /// Starts a note that is due after `now`, if there is room to remember it.
    #[inline]
    pub(crate) fn start(&mut self, now: Sample, note: Sounding) {
        let may_sound = std::mem::replace(&mut self.stamps[note.slot()], self.round) == self.round;
        if self.notes.len() < self.notes.capacity() && !(may_sound && self.merge(now, note)) {
            self.notes.push(note);
            self.due = self.due.min(note.due);
        }
    }

    /// Starts several notes that are otherwise like `like`. It is quicker if none of them sounds yet.
    #[inline]
    pub(crate) fn start_chord(
        &mut self,
        now: Sample,
        like: &Sounding,
        notes: impl ExactSizeIterator<Item = (Channel, Pitch, Velocity, (Channel, Pitch))> + Clone,
    ) {
        let (first, round, stamps) = (self.notes.len(), self.round, &mut *self.stamps);
        if notes.len() <= self.notes.capacity() - first {
            // Copied whole and then amended, which takes fewer instructions than field by field.
            self.notes.extend((0..notes.len()).map(|_| *like));
            let all_new = self.notes[first..].iter_mut().zip(notes.clone()).all(|(note, own)| {
                (note.channel, note.pitch, note.velocity, note.key) = (own.0, own.1, own.2, Some(own.3));
                std::mem::replace(&mut stamps[note.slot()], round) != round
            });
            if all_new {
                self.due = self.due.min(like.due);
                return;
            }
            self.notes.truncate(first);
        }
        notes.for_each(|(channel, pitch, velocity, key)| {
            self.start(now, Sounding { channel, pitch, velocity, key: Some(key), ..*like })
        });
    }

    /// Ends the same pitch if it is sounding. If it too starts on this sample, the longer of the two
    /// stands for both, and the answer is `true`.
    #[inline(never)]
    fn merge(&mut self, now: Sample, note: Sounding) -> bool {
        let mut merged = false;
        for (index, other) in self.notes.iter_mut().enumerate() {
            if !other.collides_with(&note) {
                continue;
            }
            if index < self.started {
                (other.due, other.until, self.due) = (now, Until::Due, now);
            } else if (!self.keeps_twins || other.track == note.track)
                && !std::mem::replace(&mut merged, true)
            {
                let outputs = OutputSet::from_bits(other.outputs.bits() | note.outputs.bits());
                *other = Sounding { outputs, ..if note.due > other.due { note } else { *other } };
            }
        }
        merged
    }

    /// Ends the notes that match. One that has only just started gets a sample.
    pub(crate) fn end(&mut self, now: Sample, matches: impl Fn(&Sounding) -> bool) {
        for index in 0..self.notes.len() {
            if matches(&self.notes[index]) {
                self.cut(index, now, now);
            }
        }
        self.let_go(now, Lift::AT_ONCE, matches);
    }

    /// Ends a note by `due`, but not on the sample that it starts on.
    fn cut(&mut self, index: usize, now: Sample, due: Sample) {
        let note = &mut self.notes[index];
        note.due = note.due.min(due).max(now + Sample::from(index >= self.started));
        note.until = Until::Due;
        self.due = self.due.min(note.due);
    }

    /// Lets the notes that match end on the sample planned for them, whatever the song does.
    pub(crate) fn detach(&mut self, matches: impl Fn(&Sounding) -> bool) {
        let timed = self.notes.iter_mut().filter(|note| matches!(note.until, Until::Tick(_)));
        timed.filter(|note| matches(note)).for_each(|note| note.until = Until::Due);
    }

    /// Moves a track's note-offs to where a changed timeline puts them.
    pub(crate) fn retime(&mut self, now: Sample, track: TrackId, line: &Timeline) {
        for note in self.notes.iter_mut().filter(|note| note.track == Some(track)) {
            if let Until::Tick(tick) = note.until {
                note.due = line.due(tick).max(now);
                self.due = self.due.min(note.due);
            }
        }
    }

    /// Queues a message that is not a note.
    pub(crate) fn control(&mut self, message: Message, track: Option<TrackId>, outputs: OutputSet) {
        if self.controls.len() < self.controls.capacity() {
            self.controls.push(Event { offset: 0, message, track, outputs });
        }
    }

    /// Queues a message about a sounding note, to follow this sample's note-ons.
    pub(crate) fn express(&mut self, message: Message, track: Option<TrackId>, outputs: OutputSet) {
        if self.expressions.len() < self.expressions.capacity() {
            self.expressions.push(Event { offset: 0, message, track, outputs });
        }
    }

    /// Sends everything that belongs to this sample.
    #[inline]
    pub(crate) fn flush(&mut self, now: Sample, offset: u32, sink: &mut impl Sink) {
        if self.due <= now {
            self.send_note_offs(now, offset, sink);
        }
        if !self.controls.is_empty() {
            self.controls.drain(..).for_each(|event| sink.push(Event { offset, ..event }));
        }
        if let Some(new @ [_, ..]) = self.notes.get(self.started..) {
            sink.push_all(
                new.iter()
                    .map(|note| note.event(offset, Message::NoteOn(note.channel, note.pitch, note.velocity))),
            );
            self.started = self.notes.len();
        }
        if !self.expressions.is_empty() {
            self.expressions.drain(..).for_each(|event| sink.push(Event { offset, ..event }));
        }
    }

    #[inline]
    fn send_note_offs(&mut self, now: Sample, offset: u32, sink: &mut impl Sink) {
        let off =
            |note: &Sounding| note.event(offset, Message::NoteOff(note.channel, note.pitch, note.release));
        // The oldest notes mostly end first, and often they are all that there is.
        let oldest = self.notes.iter().position(|note| note.due > now).unwrap_or(self.notes.len());
        sink.push_all(self.notes[..oldest].iter().map(off));
        (self.round, self.due) = (self.round.wrapping_add(1), NEVER);
        let mut kept = 0;
        for index in oldest..self.notes.len() {
            let note = self.notes[index];
            if note.due > now {
                (self.stamps[note.slot()], self.due) = (self.round, self.due.min(note.due));
                self.notes[kept] = note;
                kept += 1;
            } else {
                sink.push(off(&note));
            }
        }
        self.started -= self.notes.len() - kept;
        self.notes.truncate(kept);
    }
}
