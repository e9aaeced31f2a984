//! Pitches, their names and their ranges.

use crate::Value;
use crate::value::{read_whole, spell_signed};
use serde::{Deserialize, Serialize};

const NAMES: [&str; 12] = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];

ranged! {
    /// A MIDI note number. Middle C is C4 = 60.
    Pitch(u8): 0, 127, default 60,
    spell: |raw| format!("{}{}", NAMES[raw as usize % 12], raw / 12 - 1),
    read: |text| read_whole(text).or_else(|| {
        let (semitone, octave) = read_letter(text)?;
        Some(semitone + 12 * (i32::from(octave.parse::<i8>().ok()?) + 1))
    }),
}

ranged! {
    /// The root of a scale, in semitones above C.
    Key(u8): 0, 11, default 0,
    named: true,
    spell: |raw| NAMES[raw as usize % 12].into(),
    read: |text| read_letter(text).filter(|(_, rest)| rest.is_empty()).map(|(key, _)| key.rem_euclid(12)),
}

ranged! {
    /// A transposition in semitones.
    Transpose(i8): -48, 48, default 0, spell: spell_signed, unit: "st",
}

/// Splits `db4` into its semitones above C and the rest.
fn read_letter(text: &str) -> Option<(i32, &str)> {
    let letter = text.get(..1)?;
    let natural = NAMES.iter().position(|name| name.eq_ignore_ascii_case(letter))? as i32;
    let rest = &text[1..];
    Some(match (rest.strip_prefix(['#', '♯']), rest.strip_prefix(['b', '♭'])) {
        (Some(rest), _) => (natural + 1, rest),
        (_, Some(rest)) => (natural - 1, rest),
        _ => (natural, rest),
    })
}

impl Pitch {
    /// C4, from which a held key transposes and to which intervals are recorded.
    pub const MIDDLE_C: Self = Self(60);
    /// The chord that stands in wherever keys are needed and none is held.
    pub const C_MAJOR: [Self; 3] = [Self(60), Self(64), Self(67)];

    /// Whether this is a black key on a piano.
    pub fn is_black(self) -> bool {
        NAMES[self.index() % 12].len() > 1
    }
}

choice! {
    /// What happens to a note that lands outside MIDI's 0-127.
    OutOfRange, default Clamp {
        Clamp = "Clamp": "Play the lowest or highest MIDI note instead.",
        Fold = "Fold": "Move the note by octaves until it fits.",
        Skip = "Skip": "Leave the note out.",
    }
}

impl OutOfRange {
    /// The pitch to play for a note number that may be out of range.
    #[inline]
    pub fn fit(self, number: i32) -> Option<Pitch> {
        if (0..=127).contains(&number) {
            return Some(Pitch(number as u8));
        }
        match self {
            Self::Clamp => Some(Pitch::clamped(number)),
            Self::Fold if number < 0 => Pitch::new(number.rem_euclid(12)),
            Self::Fold => Pitch::new(127 - (127 - number).rem_euclid(12)),
            Self::Skip => None,
        }
    }
}

/// A stretch of keys, with both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "[Pitch; 2]", into = "[Pitch; 2]")]
pub struct KeyRange([Pitch; 2]);

impl KeyRange {
    /// The keys between two ends, given in either order.
    pub fn between(a: Pitch, b: Pitch) -> Self {
        Self([a.min(b), a.max(b)])
    }

    /// The lowest key.
    pub fn low(self) -> Pitch {
        self.0[0]
    }

    /// The highest key.
    pub fn high(self) -> Pitch {
        self.0[1]
    }

    /// Whether `pitch` lies within.
    pub fn contains(self, pitch: Pitch) -> bool {
        (self.low()..=self.high()).contains(&pitch)
    }
}

impl Default for KeyRange {
    fn default() -> Self {
        Self([Pitch(0), Pitch(127)])
    }
}

impl From<[Pitch; 2]> for KeyRange {
    fn from([a, b]: [Pitch; 2]) -> Self {
        Self::between(a, b)
    }
}

impl From<KeyRange> for [Pitch; 2] {
    fn from(range: KeyRange) -> Self {
        range.0
    }
}
