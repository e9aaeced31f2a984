//! Lanes: everything but the notes that varies from step to step.

use crate::value::spell_signed;
use crate::{Condition, Data, Gate, Order, Ratchet, Spec, Speed, StepCount, Transpose, Value};

ranged! {
    /// A scale on velocity.
    Accent(u8): 1, 200, default 100, unit: "%",
}

ranged! {
    /// How likely a step is to play.
    Chance(u8): 0, 100, default 100, unit: "%",
}

ranged! {
    /// How early or late a step plays, as a share of its length.
    Nudge(i8): -50, 50, default 0, unit: "%", spell: spell_signed,
}

choice! {
    /// What a lane controls.
    LaneKind, default Accent {
        Accent = "Accent": "Scales the velocity of the step.",
        Gate = "Gate": "The step's own gate, in place of the track's.",
        Transpose = "Transpose": "Moves the step by semitones.",
        Ratchet = "Ratchet": "Repeats the step up to eight times within its length.",
        Chance = "Chance": "How likely the step is to play. The Seed decides, the same on every playback.",
        Condition = "Condition": "Plays the step only on some passes, during a fill, or after another step.",
        Nudge = "Nudge": "Plays the step early or late.",
        Order = "Order": "The step's own arpeggio order, in place of the track's.",
        Speed = "Speed": "The step's own arpeggio speed, in place of the track's.",
        CcA = "CC A": "Sends a controller ahead of the step's notes.",
        CcB = "CC B": "Sends a second controller ahead of the step's notes.",
    }
}

impl LaneKind {
    /// How many kinds there are.
    pub const COUNT: usize = Self::ALL.len();

    /// The values that such a lane holds.
    #[inline]
    pub const fn spec(self) -> &'static Spec {
        match self {
            Self::Accent => &Accent::SPEC,
            Self::Gate => &const { optional_spec!(Gate, "Track") },
            Self::Transpose => &Transpose::SPEC,
            Self::Ratchet => &Ratchet::SPEC,
            Self::Chance => &Chance::SPEC,
            Self::Condition => &Condition::SPEC,
            Self::Nudge => &Nudge::SPEC,
            Self::Order => &const { optional_spec!(Order, "Track") },
            Self::Speed => &const { optional_spec!(Speed, "Track") },
            Self::CcA | Self::CcB => &<Option<Data>>::SPEC,
        }
    }
}

/// The values of one [`LaneKind`] in one pattern.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lane {
    pub(crate) length: Option<StepCount>,
    /// Raw values, without the defaults at the end, so that equal lanes compare equal.
    pub(crate) values: Vec<i16>,
}

impl Lane {
    /// Its own length, if it does not follow the pattern's.
    #[inline]
    pub fn length(&self) -> Option<StepCount> {
        self.length
    }

    /// The raw values, up to the last that is not the default.
    #[inline]
    pub fn values(&self) -> &[i16] {
        &self.values
    }

    pub(crate) fn trim(&mut self, kind: LaneKind, pattern_len: usize) {
        self.values.truncate(self.length.map_or(pattern_len, StepCount::steps));
        while self.values.last() == Some(&(kind.spec().default as i16)) {
            self.values.pop();
        }
    }
}
