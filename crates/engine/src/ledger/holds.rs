//! What the lifting of a key does to notes.

use super::{Ledger, Role, Sounding, Until};
use crate::time::{Clock, NEVER, Sample};
use alberti_model::{Channel, Data, Pitch};

/// How a note ends when its key lifts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lift {
    /// The note lasts at least so many samples.
    pub(crate) shortest: Sample,
    pub(crate) velocity: Option<Data>,
}

impl Lift {
    pub(crate) const AT_ONCE: Self = Self { shortest: 0, velocity: None };

    /// Leaves a note long enough not to click.
    pub(crate) fn gentle(clock: &Clock) -> Self {
        Self { shortest: clock.samples(10), velocity: None }
    }
}

impl Sounding {
    fn has_the_key_of(&self, other: &Self) -> bool {
        let key = |note: &Self| {
            (note.track, note.role == Role::Key, note.chord_note, note.key.filter(|_| note.track.is_none()))
        };
        key(self) == key(other)
    }
}

impl Ledger {
    /// Starts a note that sounds until [`Self::let_go`].
    pub(crate) fn hold(&mut self, now: Sample, note: Sounding) {
        self.let_go(now, Lift::AT_ONCE, |old| old.has_the_key_of(&note));
        if self.holds.len() < self.holds.capacity() {
            self.holds.push(note);
            self.start_any(now, note);
        }
    }

    /// The note that the same key of the same track holds already.
    pub(crate) fn held_by_key_of(&self, note: &Sounding) -> Option<&Sounding> {
        self.holds.iter().find(|hold| hold.has_the_key_of(note))
    }

    /// Lets go of the held notes that match. A pitch ends once no key holds it.
    pub(crate) fn let_go(&mut self, now: Sample, lift: Lift, matches: impl Fn(&Sounding) -> bool) {
        while let Some(at) = self.holds.iter().rposition(&matches) {
            let gone = self.holds.remove(at);
            self.lift(now, lift, |note| note.until == Until::Release && note.collides_with(&gone));
        }
    }

    /// Ends the notes that match, because keys were lifted. One whose pitch another key still holds
    /// sounds on, until that key lifts.
    pub(crate) fn lift(&mut self, now: Sample, lift: Lift, matches: impl Fn(&Sounding) -> bool) {
        for index in 0..self.notes.len() {
            let note = &mut self.notes[index];
            if !matches(note) || note.until == Until::Due {
                continue;
            }
            if self.holds.iter().any(|hold| hold.collides_with(note)) {
                (note.due, note.until) = (NEVER, Until::Release);
            } else {
                note.release = lift.velocity.unwrap_or(note.release);
                let due = note.start + lift.shortest;
                self.cut(index, now, due);
            }
        }
    }

    pub(crate) fn is_sounding(&self, now: Sample, channel: Channel, pitch: Pitch) -> bool {
        self.notes.iter().any(|note| note.due > now && (note.sent_channel(), note.pitch) == (channel, pitch))
    }
}
