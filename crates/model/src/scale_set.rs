//! Any scale as its notes, be it one from the list or one that a user defined.

use crate::{Key, Scale, Value};
use serde::{Deserialize, Serialize};

/// The semitones above a root that belong to a scale. The root always does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(from = "Vec<Semitone>", into = "Vec<Semitone>")]
pub struct ScaleSet(u16);

ranged! {
    /// A note of a scale, in semitones above its root.
    Semitone(u8): 0, 11, default 0,
}

ranged! {
    /// One of a preset's own scales.
    UserScaleId(u8): 1, 8, default 1,
}

record! {
    /// A scale that a user defined.
    #[non_exhaustive]
    UserScale {
        /// Its name.
        name: String,
        /// Its notes.
        notes: ScaleSet,
    }
}

impl Default for ScaleSet {
    fn default() -> Self {
        Scale::Major.set()
    }
}

impl From<Scale> for ScaleSet {
    #[inline]
    fn from(scale: Scale) -> Self {
        scale.set()
    }
}

impl PartialEq<Scale> for ScaleSet {
    #[inline]
    fn eq(&self, scale: &Scale) -> bool {
        *self == scale.set()
    }
}

impl From<Vec<Semitone>> for ScaleSet {
    fn from(notes: Vec<Semitone>) -> Self {
        Self::from_bits(notes.iter().fold(0, |bits, note| bits | 1 << note.0))
    }
}

impl From<ScaleSet> for Vec<Semitone> {
    fn from(scale: ScaleSet) -> Self {
        scale.degrees().map(Semitone::clamped).collect()
    }
}

impl ScaleSet {
    /// The scale with these bits; bit 0 is the root.
    #[inline]
    pub const fn from_bits(bits: u16) -> Self {
        Self(bits & 0xFFF | 1)
    }

    /// Its bits; bit 0 is the root.
    #[inline]
    pub const fn bits(self) -> u16 {
        self.0
    }

    /// Whether a note number belongs to this scale on `key`.
    #[inline]
    pub fn contains(self, key: Key, number: i32) -> bool {
        self.0 >> (number - i32::from(key.get())).rem_euclid(12) & 1 == 1
    }

    /// The nearest note number in the scale; of two equally near, the lower.
    #[inline]
    pub fn snap(self, key: Key, number: i32) -> i32 {
        if self == Scale::Chromatic {
            return number;
        }
        let mut candidates = (0..=6).flat_map(|distance| [number - distance, number + distance]);
        candidates.find(|&near| self.contains(key, near)).unwrap_or(number)
    }

    /// Moves a note number by scale degrees, which in Chromatic are semitones. A note outside the
    /// scale keeps its distance from the degree below it.
    pub fn step(self, key: Key, number: i32, degrees: i32) -> i32 {
        let above = (number % 12 - i32::from(key.get())).rem_euclid(12);
        let count = self.0.count_ones() as i32;
        let from = self.degrees().take_while(|&degree| degree <= above).count() as i32 - 1;
        let to = from.saturating_add(degrees);
        let semitones = |degree: i32| self.degrees().nth(degree as usize).unwrap_or(0);
        let octaves = to.div_euclid(count).saturating_mul(12);
        number.saturating_add(octaves).saturating_add(semitones(to.rem_euclid(count)) - semitones(from))
    }

    /// Its semitones above the root, lowest first.
    pub(crate) fn degrees(self) -> impl Iterator<Item = i32> {
        let mask = self.0;
        (0..12).filter(move |degree| mask >> degree & 1 == 1)
    }
}
