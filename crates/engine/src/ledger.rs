//! The sounding notes and their pending note-offs. Every note goes through here, which is why none
//! can hang: a note-on is only ever sent for an entry, and an entry only leaves as a note-off.

use crate::timeline::{NEVER, Sample, Timeline};
use crate::{Event, Sink};
use alberti_model::{Channel, Message, OutputSet, Pitch, TrackId, Value, Velocity};

/// The most notes that sound at once: every pitch on every channel.
const CAPACITY: usize = 2048;
/// The most other messages on one sample.
const CONTROL_CAPACITY: usize = 4096;

/// What ends a note.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Until {
    /// This tick of its track's time, whatever the tempo does meanwhile.
    Tick(f64),
    /// The release of its key.
    Release,
    /// Its due sample, which is settled.
    Due,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Sounding {
    pub(crate) due: Sample,
    pub(crate) until: Until,
    pub(crate) channel: Channel,
    pub(crate) pitch: Pitch,
    pub(crate) velocity: Velocity,
    pub(crate) outputs: OutputSet,
    /// `None` if it passes through.
    pub(crate) track: Option<TrackId>,
    /// The key that it belongs to, if its end depends on one.
    pub(crate) key: Option<(Channel, Pitch)>,
}

impl Sounding {
    #[inline]
    fn slot(&self) -> usize {
        (self.channel.index() << 7 | self.pitch.index()) % CAPACITY
    }

    #[inline]
    fn event(&self, offset: u32, message: Message) -> Event {
        Event { offset, message, track: self.track, outputs: self.outputs }
    }
}

/// Gathers one sample's messages, and sends them as note-offs, then controllers, then note-ons.
#[derive(Debug)]
pub(crate) struct Ledger {
    notes: Vec<Sounding>,
    /// The notes from here on start on this sample.
    started: usize,
    /// How many entries each channel and pitch has, to spare most searches.
    entries: Box<[u16; CAPACITY]>,
    controls: Vec<Event>,
    /// No note-off is due before this.
    pub(crate) due: Sample,
}

impl Default for Ledger {
    fn default() -> Self {
        Self {
            notes: Vec::with_capacity(CAPACITY),
            started: 0,
            entries: Box::new([0; CAPACITY]),
            controls: Vec::with_capacity(CONTROL_CAPACITY),
            due: NEVER,
        }
    }
}

impl Ledger {
    /// Starts a note that is due after `now`, if there is room to remember it.
    #[inline]
    pub(crate) fn start(&mut self, now: Sample, note: Sounding) {
        if self.notes.len() == self.notes.capacity() || self.entries[note.slot()] > 0 && self.merge(now, note)
        {
            return;
        }
        self.notes.push(note);
        self.entries[note.slot()] += 1;
        self.due = self.due.min(note.due);
    }

    /// Ends the same pitch if it is sounding. If it too starts on this sample, the longer of the two
    /// stands for both, and the answer is `true`.
    fn merge(&mut self, now: Sample, note: Sounding) -> bool {
        let mut merged = false;
        for (index, other) in self.notes.iter_mut().enumerate() {
            if other.slot() != note.slot() || other.outputs.bits() & note.outputs.bits() == 0 {
                continue;
            }
            if index < self.started {
                (other.due, other.until, self.due) = (now, Until::Due, now);
            } else if !std::mem::replace(&mut merged, true) {
                let outputs = OutputSet::from_bits(other.outputs.bits() | note.outputs.bits());
                *other = Sounding { outputs, ..if note.due > other.due { note } else { *other } };
            }
        }
        merged
    }

    /// Ends the notes that match. One that has only just started gets a sample.
    pub(crate) fn end(&mut self, now: Sample, matches: impl Fn(&Sounding) -> bool) {
        for (index, note) in self.notes.iter_mut().enumerate() {
            if matches(note) {
                (note.due, note.until) = (now + Sample::from(index >= self.started), Until::Due);
                self.due = self.due.min(note.due);
            }
        }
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

    /// Sends everything that belongs to this sample.
    #[inline]
    pub(crate) fn flush(&mut self, now: Sample, offset: u32, sink: &mut impl Sink) {
        if self.due <= now {
            let (before, mut due) = (self.notes.len(), NEVER);
            self.notes.retain(|note| {
                if note.due > now {
                    due = due.min(note.due);
                    return true;
                }
                self.entries[note.slot()] -= 1;
                sink.push(note.event(offset, Message::off(note.channel, note.pitch)));
                false
            });
            self.started -= before - self.notes.len();
            self.due = due;
        }
        for event in self.controls.drain(..) {
            sink.push(Event { offset, ..event });
        }
        for note in self.notes.iter().skip(self.started) {
            sink.push(note.event(offset, Message::NoteOn(note.channel, note.pitch, note.velocity)));
        }
        self.started = self.notes.len();
    }
}
