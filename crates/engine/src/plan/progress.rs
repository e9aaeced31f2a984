//! How far a track has got. This is history: the song's position alone could not tell it.

use super::order::Turn;
use crate::input::HeldNoteBuffer;
use crate::steps::Phrase;
use crate::time::{Sample, Tick};
use alberti_model::Pitch;
use arrayvec::ArrayVec;

/// One copy of the pattern as it runs. A track has one, or under Follow Independent one for each key.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub(crate) phrase: Phrase,
    /// Every hit that is written up to here has been played or passed over.
    pub(crate) done: Tick,
    /// Where it has just joined in, until it has found the notes that are under way there.
    pub(crate) joins: Option<Tick>,
    /// The key whose copy it is.
    pub(crate) key: Option<Pitch>,
    /// The sample of the key that it counts from.
    pub(crate) anchor: Sample,
}

#[derive(Debug, Default)]
pub(crate) struct Progress {
    /// None while the track is not stepping.
    pub(crate) parts: ArrayVec<Part, { HeldNoteBuffer::CAPACITY }>,
    /// Where the order stands, if it goes on from chord to chord.
    pub(crate) turn: Turn,
    /// Under Retrigger Off, the slot with which the next chord goes on while the song is stopped.
    pub(crate) resume: i64,
}

impl Progress {
    /// Becomes like `other`. Unlike `clone_from`, it copies only the parts that there are.
    pub(crate) fn copy(&mut self, other: &Self) {
        self.parts.clone_from(&other.parts);
        (self.turn, self.resume) = (other.turn.clone(), other.resume);
    }

    /// Moves all its times, as the track's clock has been set anew.
    pub(crate) fn shift(&mut self, by: Tick) {
        for part in &mut self.parts {
            part.phrase.shift(by);
            part.done += by;
        }
        self.turn.shift(by);
    }
}
