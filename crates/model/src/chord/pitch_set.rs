//! Sets of pitch classes.

use crate::{Key, Value};

/// The pitch class of any note number.
pub(super) fn key_of(number: i32) -> Key {
    Key::clamped(number.rem_euclid(12))
}

/// One bit for each of the twelve semitones, counted from C or from a chord's root.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct PitchSet(u16);

impl PitchSet {
    pub const EMPTY: Self = Self(0);
    /// How many different sets there are.
    pub const COUNT: usize = 1 << 12;

    pub const fn of(numbers: &[u8]) -> Self {
        match numbers {
            [] => Self::EMPTY,
            [first, rest @ ..] => Self::of(rest).with(*first as i32),
        }
    }

    pub const fn has(self, number: i32) -> bool {
        self.0 >> number.rem_euclid(12) & 1 == 1
    }

    pub const fn with(self, number: i32) -> Self {
        Self(self.0 | 1 << number.rem_euclid(12))
    }

    pub const fn without(self, number: i32) -> Self {
        self.minus(Self::EMPTY.with(number))
    }

    pub const fn plus(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub const fn minus(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub const fn transposed(self, semitones: i32) -> Self {
        let up = semitones.rem_euclid(12);
        Self((self.0 << up | self.0 >> (12 - up)) & 0xFFF)
    }

    pub const fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// A number below [`Self::COUNT`] that no other set has.
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// Its members, lowest first.
    pub fn iter(self) -> impl Iterator<Item = i32> {
        (0..12).filter(move |&number| self.has(number))
    }
}
