//! Lanes: everything but the notes that varies from step to step.

use crate::value::spell_signed;
use crate::{
    Condition, Data, Gate, Order, Percent, Ratchet, Spec, Speed, StepCount, Transpose, Value, Velocity, Wide,
};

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

ranged! {
    /// The pitch wheel, as a share of its travel either way.
    Bend(i8): -100, 100, default 0, unit: "%", spell: spell_signed,
}

impl Bend {
    /// The MIDI value for a share from -100 to 100, which need not be whole.
    pub fn wide(percent: f64) -> Wide {
        Wide::clamped(Wide::SPEC.default + (percent * 81.92).round() as i32)
    }
}

choice! {
    /// How a controller moves from step to step.
    CurveShape, default Steps {
        Steps = "Steps": "It jumps to each step's value.",
        Smooth = "Smooth": "It glides from each value to the next.",
        Sine = "Sine": "A sine wave around the drawn values.",
        Triangle = "Triangle": "A triangle wave around the drawn values.",
        RampUp = "Ramp Up": "A rising ramp around the drawn values.",
        RampDown = "Ramp Down": "A falling ramp around the drawn values.",
        Square = "Square": "A square wave around the drawn values.",
        Random = "Random": "A new random value each period. The Seed decides.",
    }
}

impl CurveShape {
    /// Whether it is a wave, with a period and a depth.
    pub fn is_wave(self) -> bool {
        self > Self::Smooth
    }

    /// Its height from -1 to 1 at a `phase` from 0 to 1. Random has none of its own.
    pub fn height(self, phase: f64) -> f64 {
        let triangle = 1.0 - (4.0 * (phase + 0.25).fract() - 2.0).abs();
        match self {
            // A polynomial, as the library's sine differs in its last bits from system to system.
            Self::Sine => {
                triangle * (1.570_627 - triangle * triangle * (0.643_229 - 0.072_602 * triangle * triangle))
            }
            Self::Triangle => triangle,
            Self::RampUp => 2.0 * phase - 1.0,
            Self::RampDown => 1.0 - 2.0 * phase,
            Self::Square if phase < 0.5 => 1.0,
            Self::Square => -1.0,
            _ => 0.0,
        }
    }
}

/// How one of the [`LaneKind::CONTROLS`] moves between its steps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Curve {
    /// Its shape.
    pub shape: CurveShape,
    /// The steps in one cycle of a wave.
    pub period: StepCount,
    /// How much of the controller's range a wave covers.
    pub depth: Percent,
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
        Slide = "Slide": "Overlaps the next note a little, so that a mono synth glides. To the same pitch it is a tie.",
        Velocity = "Velocity": "The step's velocity, in place of that of its keys or notes.",
        Bend = "Bend": "Sends the pitch wheel. It returns to the centre when the track stops.",
        Pressure = "Pressure": "Sends channel pressure.",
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
            Self::CcA | Self::CcB | Self::Pressure => &<Option<Data>>::SPEC,
            Self::Slide => &bool::SPEC,
            Self::Velocity => &const { optional_spec!(Velocity, "Track") },
            Self::Bend => &<Option<Bend>>::SPEC,
        }
    }

    /// The lanes that send a controller, and so can have a [`Curve`].
    pub const CONTROLS: [Self; 4] = [Self::CcA, Self::CcB, Self::Bend, Self::Pressure];
}

/// The values of one [`LaneKind`] in one pattern.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lane {
    pub(crate) length: Option<StepCount>,
    /// Raw values, without the defaults at the end, so that equal lanes compare equal.
    pub(crate) values: Vec<i16>,
    pub(crate) curve: Curve,
    /// The values past its end, by their places, which come back if it grows again.
    pub(crate) kept: Vec<(usize, i16)>,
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

    /// How it moves between its steps.
    #[inline]
    pub fn curve(&self) -> Curve {
        self.curve
    }

    /// The raw values past its end, with their places.
    pub fn kept(&self) -> &[(usize, i16)] {
        &self.kept
    }

    /// Moves values between those that play and those that are kept, after a change of length.
    pub(crate) fn trim(&mut self, kind: LaneKind, pattern_len: usize) {
        let (length, default) =
            (self.length.map_or(pattern_len, StepCount::steps), kind.spec().default as i16);
        for (place, value) in self.kept.extract_if(.., |kept| kept.0 < length) {
            self.values.resize(self.values.len().max(place + 1), default);
            self.values[place] = value;
        }
        let cut = (length..).zip(self.values.drain(length.min(self.values.len())..));
        self.kept.splice(..0, cut.filter(|&(_, value)| value != default));
        while self.values.last() == Some(&(kind.spec().default as i16)) {
            self.values.pop();
        }
    }
}
