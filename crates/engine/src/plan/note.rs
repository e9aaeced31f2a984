//! A note as a track means it, in musical time.

use crate::input::Key;
use crate::time::{Sample, Tick};
use alberti_model::{Channel, Pitch, Velocity};

/// What becomes of a note that playback joins in the middle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Length {
    /// It is passed over.
    Short,
    /// It lasts more than a step or a beat, so the rest of it is worth hearing.
    Long,
    /// It lasts for as long as its key or its chord.
    Held,
}

/// How far a note has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    /// Its time is still to come.
    Waiting,
    /// Its time has just come, and the ledger is yet to hear of it.
    Due,
    Begun,
    /// It is a key that sounds already, and is only there to keep its place in a strum.
    Placeholder,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Note {
    pub(crate) on: Tick,
    pub(crate) off: Tick,
    /// The line of its step. A note can be nudged ahead of that.
    pub(crate) line: Tick,
    /// The sample from which it was decided: that of its hit, or of its chord if that came later.
    pub(crate) since: Sample,
    pub(crate) pitch: Pitch,
    pub(crate) velocity: Velocity,
    pub(crate) channel: Channel,
    /// The key that it came from.
    pub(crate) key: Option<Key>,
    /// The note of the chord that it belongs to, if it must end with that: as a key that passes
    /// through, or in that key's own copy of the pattern.
    pub(crate) owner: Option<Pitch>,
    pub(crate) length: Length,
    pub(crate) status: Status,
    pub(crate) is_echo: bool,
    /// Its hit lies before the place where the track joined in, so it was never played.
    pub(crate) is_missed: bool,
    /// It lasts until the track's next note.
    pub(crate) slides: bool,
}

/// What the notes that are struck together share.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Strike {
    pub(crate) tick: Tick,
    /// It is one of those that Strum Alternate turns round.
    pub(crate) is_odd: bool,
    /// The track struck an odd number of steps before it.
    pub(crate) follows_odd: bool,
}

/// Takes what a track plays.
pub(crate) trait Listener {
    /// Takes a copy of `note` for the caller to finish, if there is room.
    fn add(&mut self, note: &Note) -> Option<&mut Note>;

    /// The notes since the last call are struck together.
    fn strike(&mut self, strike: Strike);
}

impl Note {
    /// Whether it is a key that passes through.
    #[inline]
    pub(crate) fn is_key(&self) -> bool {
        self.length == Length::Held && self.owner.is_some()
    }

    /// Moves it in time.
    pub(crate) fn shift(&mut self, by: Tick) {
        (self.on, self.off, self.line) = (self.on + by, self.off + by, self.line + by);
    }
}
