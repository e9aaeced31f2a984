//! The values of what happens to a note once it is chosen.

use crate::value::{read_whole, spell_signed};
use crate::{StepCount, Value};

ranged! {
    /// A share, from none to all.
    Percent(u8): 0, 100, default 100, unit: "%",
}

ranged! {
    /// How loosely a track plays. At 100 % a note is up to 20 ms early or late.
    Humanise(u8): 0, 100, default 0, unit: "%",
}

ranged! {
    /// Milliseconds between the notes of a chord. Positive is upward.
    Strum(i16): -200, 200, default 0, unit: "ms", spell: spell_signed,
}

ranged! {
    /// How many echoes follow a note.
    Echoes(u8): 0, 8, default 0,
}

ranged! {
    /// The semitones that each echo adds.
    EchoShift(i8): -24, 24, default 0, unit: "st", spell: spell_signed,
}

ranged! {
    /// An echo's share of the velocity before it.
    EchoLevel(u8): 1, 100, default 70, unit: "%",
}

ranged! {
    /// How many of a pattern's first steps play; 0 is all of them.
    LoopSteps(u16): 0, 256, default 0,
    spell: |raw| if raw == 0 { "All".into() } else { raw.to_string() },
    read: |text| if matches!(text, "all" | "off") { Some(0) } else { read_whole(text) },
}

impl LoopSteps {
    /// How many steps play of a pattern with this `length`.
    #[inline]
    pub fn of(self, length: StepCount) -> usize {
        if self.0 == 0 { length.steps() } else { length.steps().min(self.index()) }
    }
}

ranged! {
    /// By how many steps a pattern plays later, wrapping round.
    Rotation(i8): -64, 64, default 0, spell: spell_signed,
}

ranged! {
    /// The semitones that a full bend stands for on the member channels of an MPE zone.
    BendRange(u8): 1, 96, default 48, unit: "st",
}
