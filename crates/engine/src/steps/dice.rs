//! Randomness without state: each roll is a hash of what it is about, so it is the same on every
//! playback and from any starting point.

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Dice(u64);

/// Keeps apart the rolls that are made at one position.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Step,
    Chance,
    Order,
    Interval,
    NoteChance,
    Timing,
    Velocity,
    Density,
    Wave,
    Echo,
}

impl Dice {
    /// Dice that depend on these and on `value`.
    #[inline]
    pub(crate) fn and(self, value: i64) -> Self {
        let mixed = (self.0.rotate_left(29) ^ value as u64).wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (mixed ^ mixed >> 31).wrapping_mul(0xD6E8_FEB8_6659_FD93);
        Self((mixed ^ mixed >> 32).wrapping_mul(0xD6E8_FEB8_6659_FD93))
    }

    /// A number from 0 up to, but not including, `count`.
    #[inline]
    pub(crate) fn roll(self, purpose: Purpose, count: usize) -> usize {
        (((self.and(purpose as i64).0 >> 32) * count as u64) >> 32) as usize
    }
}
