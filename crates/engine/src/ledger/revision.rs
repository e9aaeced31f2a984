//! Putting a track's notes right, once it is known what it should have played.
//!
//! The track plays the last few milliseconds again into a second, silent ledger: the *rehearsal*.
//! What sounds there at the end is what should sound here.

use super::{Ledger, Lift, Member, Role, Sounding, Until};
use crate::Event;
use crate::harmony::Pitches;
use crate::time::{NEVER, Sample};
use alberti_model::{Message, TrackId};
use arrayvec::ArrayVec;

/// The most notes of one track in a rehearsal: every key in every octave, thrice over.
const NOTES: usize = 512;

/// What a track has sent while a chord was being gathered, so that none of it is sent twice.
#[derive(Debug, Default)]
pub(crate) struct Sent {
    /// Bit 60 is middle C.
    pitches: u128,
    /// The last value of each controller.
    controls: ArrayVec<Message, 8>,
}

fn is_same_control(a: Message, b: Message) -> bool {
    match (a, b) {
        (Message::Control(channel, number, _), Message::Control(other_channel, other, _)) => {
            (channel, number) == (other_channel, other)
        }
        _ => a.channel() == b.channel() && std::mem::discriminant(&a) == std::mem::discriminant(&b),
    }
}

/// A rehearsal, and what has come and gone in it.
#[derive(Debug)]
pub(crate) struct Revision {
    pub(crate) rehearsal: Ledger,
    /// The notes that started in it, in time order.
    struck: Vec<Sounding>,
    /// The last value of each controller.
    controls: ArrayVec<Event, 8>,
    /// The keys for other tracks that sounded when the last of them started.
    pub(crate) last_keys: Pitches,
}

impl Default for Revision {
    fn default() -> Self {
        let rehearsal = Ledger::with_room(NOTES, 0, 256);
        Self {
            rehearsal,
            struck: Vec::with_capacity(NOTES),
            controls: ArrayVec::new(),
            last_keys: Pitches::default(),
        }
    }
}

impl Revision {
    /// Starts a rehearsal at `from`, with those of the track's earlier notes that still sound.
    pub(crate) fn begin(&mut self, real: &Ledger, track: TrackId, from: Sample, now: Sample) {
        let rehearsal = &mut self.rehearsal;
        rehearsal.notes.clear();
        (rehearsal.started, rehearsal.due) = (0, NEVER);
        for note in real.notes.iter().filter(|note| note.is_open(track, now) && note.start < from) {
            rehearsal.start_any(from, *note);
        }
        rehearsal.started = rehearsal.notes.len();
        self.struck.clear();
        self.controls.clear();
        self.last_keys = Pitches::default();
    }

    /// Closes one sample of the rehearsal.
    pub(crate) fn advance(&mut self, sample: Sample) {
        let room = self.struck.capacity() - self.struck.len();
        self.struck.extend(self.rehearsal.notes[self.rehearsal.started..].iter().take(room));
        let is_key = |note: &&Sounding| note.role == Role::Key && note.due > sample;
        if self.rehearsal.notes[self.rehearsal.started..].iter().any(|note| is_key(&note)) {
            self.last_keys = self.rehearsal.notes.iter().filter(is_key).map(|note| note.pitch).collect();
        }
        for event in self.rehearsal.controls.drain(..) {
            self.controls.retain(|old| !is_same_control(old.message, event.message));
            let _ = self.controls.try_push(event);
        }
        self.rehearsal.flush(sample, 0, &mut |_| {});
    }

    /// Ends the track's notes that the rehearsal does not have, and leaves the others sounding.
    pub(crate) fn end_wrong_notes(&mut self, real: &mut Ledger, track: TrackId, now: Sample, lift: Lift) {
        for index in 0..real.notes.len() {
            let note = &mut real.notes[index];
            if !note.is_open(track, now) {
                continue;
            }
            let is_it = |right: &Sounding| right.collides_with(note) && right.start <= note.start;
            if let Some(at) = self.rehearsal.notes.iter().position(is_it) {
                let right = self.rehearsal.notes.remove(at);
                (note.due, note.until, note.key, note.role) = (right.due, right.until, right.key, right.role);
                real.due = real.due.min(right.due);
                self.struck.retain(|other| !other.collides_with(&right));
            } else if note.until != Until::Due || note.role == Role::Echo {
                let due = note.start + lift.shortest;
                real.cut(index, now, due);
            }
        }
    }

    /// Starts the notes that remain. One that would be over, or nearly, still sounds until `least`
    /// if it is from the last hit, or from any hit if `all`.
    pub(crate) fn start_missing_notes(
        &self,
        real: &mut Ledger,
        sent: &Sent,
        now: Sample,
        least: Sample,
        all: bool,
    ) {
        let latest = self.struck.iter().map(|note| note.start).max();
        let missed = self.struck.iter().filter(|note| {
            note.due <= now
                && note.role != Role::Key
                && sent.pitches >> note.pitch.get() & 1 == 0
                && (all || Some(note.start) == latest)
        });
        for note in missed.chain(&self.rehearsal.notes) {
            let least = least.min(now + note.due - note.start).max(now + 1);
            let (due, until) = if note.due < least { (least, Until::Due) } else { (note.due, note.until) };
            real.start_any(now, Sounding { due, until, ..note.begun(now) });
        }
        for event in self.controls.iter().filter(|event| !sent.controls.contains(&event.message)) {
            real.control(event.message, event.track, event.outputs);
        }
    }
}

impl Revision {
    /// Starts the notes of a rehearsal that begin on this sample, and those earlier ones that `matter`.
    pub(crate) fn start_notes_under_way(
        &self,
        real: &mut Ledger,
        now: Sample,
        matters: impl Fn(&Sounding) -> bool,
    ) {
        for note in self.rehearsal.notes.iter().filter(|note| note.start >= now || matters(note)) {
            real.start_any(now, note.begun(now));
        }
        self.controls.iter().for_each(|event| real.control(event.message, event.track, event.outputs));
    }
}

impl Sounding {
    /// The same note of a rehearsal, as it starts in earnest. A key keeps the time that it is from.
    fn begun(&self, now: Sample) -> Self {
        let member = if self.member == Member::No { Member::No } else { Member::Wanted };
        Self { start: if self.role == Role::Key { self.start } else { now }, member, ..*self }
    }

    /// Whether it is one of this track's, and its end is still the track's to decide.
    fn is_open(&self, track: TrackId, now: Sample) -> bool {
        self.track == Some(track) && self.due > now && self.until != Until::Release
    }
}

impl Sent {
    /// Adds what `track` has put into the ledger on this sample.
    pub(crate) fn record(&mut self, ledger: &Ledger, track: TrackId) {
        for note in ledger.notes[ledger.started..].iter().filter(|note| note.track == Some(track)) {
            self.pitches |= 1 << note.pitch.get();
        }
        for event in ledger.controls.iter().filter(|event| event.track == Some(track)) {
            self.controls.retain(|old| !is_same_control(*old, event.message));
            let _ = self.controls.try_push(event.message);
        }
    }
}
