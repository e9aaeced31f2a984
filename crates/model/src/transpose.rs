//! The transpose sequence: a chord progression that tracks can follow.

use crate::value::spell_signed;
use crate::{Bounded, Rate, Ticks};

ranged! {
    /// The semitones that one entry of the transpose sequence adds.
    ChordShift(i8): -24, 24, default 0, spell: spell_signed, unit: "st",
}

ranged! {
    /// A length in sixteenth notes.
    Sixteenths(u16): 1, 256, default 16,
}

record! {
    /// One entry of the transpose sequence.
    #[derive(Copy)]
    TransposeEntry {
        /// What it adds.
        semitones: ChordShift,
        /// How long it lasts.
        sixteenths: Sixteenths,
    }
}

impl TransposeEntry {
    fn ticks(&self) -> Ticks {
        Ticks::from(self.sixteenths.0) * Rate::SIXTEENTH.ticks()
    }
}

/// The entries, which loop from the start of the song.
pub type TransposeSequence = Bounded<TransposeEntry, 16>;

impl TransposeSequence {
    /// The index of the entry in force at a song position; `None` if there are none.
    pub fn index_at(&self, position: Ticks) -> Option<usize> {
        let mut left = position.checked_rem_euclid(self.iter().map(TransposeEntry::ticks).sum())?;
        self.iter().position(|entry| {
            left -= entry.ticks();
            left < 0
        })
    }

    /// The semitones to add at a song position.
    pub fn semitones_at(&self, position: Ticks) -> i32 {
        self.index_at(position).map_or(0, |index| self[index].semitones.0.into())
    }
}
