//! Note expressions: what a CLAP or VST3 host can change about one sounding note.

choice! {
    /// What a note expression changes.
    Expression, default Volume {
        Volume = "Volume": "A gain, where 1 leaves the note as it is.",
        Pan = "Pan": "From -1, left, to 1, right.",
        Tuning = "Tuning": "Semitones.",
        Vibrato = "Vibrato": "From 0 to 1.",
        Intensity = "Expression": "From 0 to 1.",
        Brightness = "Brightness": "From 0 to 1.",
    }
}

impl Expression {
    /// How many kinds there are.
    pub const COUNT: usize = Self::ALL.len();
}

/// The value of an [`Expression`], exactly as the host gave it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Amount(u32);

impl Amount {
    /// The amount for a number.
    pub fn new(value: f32) -> Self {
        Self(value.to_bits())
    }

    /// The number.
    pub fn get(self) -> f32 {
        f32::from_bits(self.0)
    }
}
