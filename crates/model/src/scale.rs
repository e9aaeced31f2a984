//! Scales, and snapping to them.

use crate::{Key, ScaleSet};

/// The help line of each scale is also its definition: the semitones above the root.
macro_rules! scales {
    ($($variant:ident = $name:literal: $degrees:literal,)+) => {
        choice! {
            /// A set of pitch classes above a root. Each is documented by its semitones.
            Scale, default Chromatic { $($variant = $name: $degrees,)+ }
        }

        impl Scale {
            pub(crate) const fn mask(self) -> u16 {
                match self { $(Self::$variant => const { mask_of($degrees) },)+ }
            }
        }
    };
}

scales! {
    Chromatic = "Chromatic": "0 1 2 3 4 5 6 7 8 9 10 11",
    Major = "Major": "0 2 4 5 7 9 11",
    Minor = "Minor": "0 2 3 5 7 8 10",
    Dorian = "Dorian": "0 2 3 5 7 9 10",
    Phrygian = "Phrygian": "0 1 3 5 7 8 10",
    Lydian = "Lydian": "0 2 4 6 7 9 11",
    Mixolydian = "Mixolydian": "0 2 4 5 7 9 10",
    Locrian = "Locrian": "0 1 3 5 6 8 10",
    HarmonicMinor = "Harmonic Minor": "0 2 3 5 7 8 11",
    MelodicMinor = "Melodic Minor": "0 2 3 5 7 9 11",
    HarmonicMajor = "Harmonic Major": "0 2 4 5 7 8 11",
    MajorPentatonic = "Major Pentatonic": "0 2 4 7 9",
    MinorPentatonic = "Minor Pentatonic": "0 3 5 7 10",
    Blues = "Blues": "0 3 5 6 7 10",
    MajorBlues = "Major Blues": "0 2 3 4 7 9",
    WholeTone = "Whole Tone": "0 2 4 6 8 10",
    WholeHalf = "Whole-Half": "0 2 3 5 6 8 9 11",
    HalfWhole = "Half-Whole": "0 1 3 4 6 7 9 10",
    Augmented = "Augmented": "0 3 4 7 8 11",
    Altered = "Altered": "0 1 3 4 6 8 10",
    LydianDominant = "Lydian Dominant": "0 2 4 6 7 9 10",
    PhrygianDominant = "Phrygian Dominant": "0 1 4 5 7 8 10",
    Bebop = "Bebop": "0 2 4 5 7 9 10 11",
    HungarianMinor = "Hungarian Minor": "0 2 3 6 7 8 11",
    DoubleHarmonic = "Double Harmonic": "0 1 4 5 7 8 11",
    NeapolitanMinor = "Neapolitan Minor": "0 1 3 5 7 8 11",
    UkrainianDorian = "Ukrainian Dorian": "0 2 3 6 7 9 10",
    Hirajoshi = "Hirajoshi": "0 2 3 7 8",
    InSen = "In Sen": "0 1 5 7 10",
    Iwato = "Iwato": "0 1 5 6 10",
    Pelog = "Pelog": "0 1 3 7 8",
    Suspended = "Suspended": "0 2 5 7 10",
}

const fn mask_of(degrees: &str) -> u16 {
    let digits = degrees.as_bytes();
    let (mut mask, mut degree, mut at) = (0, 0, 0);
    while at < digits.len() {
        if digits[at] == b' ' {
            mask |= 1 << degree;
            degree = 0;
        } else {
            degree = degree * 10 + (digits[at] - b'0');
        }
        at += 1;
    }
    mask | 1 << degree
}

impl Scale {
    /// Whether a note number belongs to this scale on `key`.
    #[inline]
    pub fn contains(self, key: Key, number: i32) -> bool {
        self.set().contains(key, number)
    }

    /// The nearest note number in the scale; of two equally near, the lower.
    #[inline]
    pub fn snap(self, key: Key, number: i32) -> i32 {
        self.set().snap(key, number)
    }

    /// Its notes.
    #[inline]
    pub const fn set(self) -> ScaleSet {
        ScaleSet::from_bits(self.mask())
    }
}
