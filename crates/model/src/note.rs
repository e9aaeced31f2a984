//! One note in a pattern.

use crate::value::{read_parts, spell_parts, spell_signed};
use crate::{Pitch, Source, Value, Velocity};

/// The parts of a step in which note lengths and offsets are counted.
pub const STEP_UNITS: i32 = 960;

ranged! {
    /// A note's column in the tracker. No two notes of a step share one.
    Voice(u8): 1, 8, default 1,
}

ranged! {
    /// Semitones from a held key.
    Interval(i8): -127, 127, default 0, spell: spell_signed,
}

ranged! {
    /// Which held key, counted from the lowest.
    KeyIndex(u8): 1, 8, default 1,
}

ranged! {
    /// Octaves added to a held key.
    KeyOctave(i8): -4, 4, default 0, spell: spell_signed,
}

ranged! {
    /// A length in steps, in [`STEP_UNITS`].
    NoteLength(i32): 1, 4096 * STEP_UNITS, default STEP_UNITS,
    spell: spell_parts::<STEP_UNITS>, read: read_parts::<STEP_UNITS>,
}

impl NoteLength {
    /// The length in steps.
    #[inline]
    pub fn steps(self) -> f64 {
        f64::from(self.0) / f64::from(STEP_UNITS)
    }

    /// The nearest length to a number of steps.
    pub fn from_steps(steps: f64) -> Self {
        Self::clamped((steps * f64::from(STEP_UNITS)).round() as i32)
    }

    /// How many steps it touches when it starts on a line.
    #[inline]
    pub fn whole_steps(self) -> usize {
        ((self.0 + STEP_UNITS - 1) / STEP_UNITS) as usize
    }
}

ranged! {
    /// How far into its step a note starts, in [`STEP_UNITS`].
    Offset(u16): 0, STEP_UNITS - 1, default 0,
    spell: spell_parts::<STEP_UNITS>, read: read_parts::<STEP_UNITS>,
}

impl Offset {
    /// The offset as a fraction of a step.
    #[inline]
    pub fn steps(self) -> f64 {
        f64::from(self.0) / f64::from(STEP_UNITS)
    }
}

/// What a note plays. Each kind belongs to one [`Source`], and is read over a C major chord on
/// middle C by the others, so that changing a track's source loses nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    /// Always this pitch. Written `C4`.
    Fixed(Pitch),
    /// So far from a held key. Written `+7`.
    Interval(Interval),
    /// One of the held keys, moved by octaves. Written `K2` or `K2+1`.
    Key(KeyIndex, KeyOctave),
}

const TRIAD: [i32; 3] = [0, 4, 7];
const KEY_ROWS: i32 = KeyIndex::SPEC.max;

impl Tone {
    /// Semitones above the held key, or above middle C.
    #[inline]
    pub fn semitones(self) -> i32 {
        match self {
            Self::Fixed(pitch) => pitch.raw() - Pitch::MIDDLE_C.raw(),
            Self::Interval(interval) => interval.raw(),
            Self::Key(key, octave) => TRIAD[key.index() % 3] + 12 * (octave.raw() + key.index() as i32 / 3),
        }
    }

    /// The same tone as `source` reads it.
    #[inline]
    pub fn for_source(self, source: Source) -> Self {
        match (source, self) {
            (Source::Keys, Self::Key(..))
            | (Source::Notes | Source::Arp | Source::Chords, Self::Fixed(_))
            | (Source::Intervals, Self::Interval(_)) => self,
            _ => self.converted(source),
        }
    }

    #[cold]
    fn converted(self, source: Source) -> Self {
        match source {
            Source::Keys => {
                let degree = TRIAD.iter().rposition(|&d| d <= self.semitones().rem_euclid(12));
                let octave = KeyOctave::clamped(self.semitones().div_euclid(12));
                Self::Key(KeyIndex::from_index(degree.unwrap_or(0)), octave)
            }
            Source::Intervals => Self::Interval(Interval::clamped(self.semitones())),
            _ => Self::Fixed(Pitch::clamped(Pitch::MIDDLE_C.raw() + self.semitones())),
        }
    }

    /// Its row in the grid of a track with `source`. Higher rows are higher notes.
    pub fn row(self, source: Source) -> i32 {
        match self.for_source(source) {
            Self::Fixed(pitch) => pitch.raw(),
            Self::Interval(interval) => interval.raw(),
            Self::Key(key, octave) => octave.raw() * KEY_ROWS + key.index() as i32,
        }
    }

    /// The rows of a track with `source`.
    pub fn rows(source: Source) -> std::ops::RangeInclusive<i32> {
        match source {
            Source::Keys => KeyOctave::SPEC.min * KEY_ROWS..=(KeyOctave::SPEC.max + 1) * KEY_ROWS - 1,
            Source::Intervals => Interval::SPEC.min..=Interval::SPEC.max,
            Source::Notes | Source::Arp | Source::Chords => Pitch::SPEC.min..=Pitch::SPEC.max,
        }
    }

    /// How many rows make an octave.
    pub fn octave_rows(source: Source) -> i32 {
        if source == Source::Keys { KEY_ROWS } else { 12 }
    }

    /// The tone on a row, or on the nearest that exists.
    pub fn from_row(source: Source, row: i32) -> Self {
        let row = row.clamp(*Self::rows(source).start(), *Self::rows(source).end());
        match source {
            Source::Keys => Self::Key(
                KeyIndex::from_index(row.rem_euclid(KEY_ROWS) as usize),
                KeyOctave::clamped(row.div_euclid(KEY_ROWS)),
            ),
            Source::Intervals => Self::Interval(Interval::clamped(row)),
            Source::Notes | Source::Arp | Source::Chords => Self::Fixed(Pitch::clamped(row)),
        }
    }
}

impl std::fmt::Display for Tone {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match *self {
            Self::Fixed(pitch) => write!(f, "{pitch}"),
            Self::Interval(interval) => write!(f, "{:+}", interval.0),
            Self::Key(key, KeyOctave(0)) => write!(f, "K{key}"),
            Self::Key(key, octave) => write!(f, "K{key}{octave}"),
        }
    }
}

impl std::str::FromStr for Tone {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if let Some(rest) = text.strip_prefix(['K', 'k']) {
            let (key, octave) = rest.find(['+', '-']).map_or((rest, "0"), |at| rest.split_at(at));
            Ok(Self::Key(key.parse()?, octave.parse()?))
        } else if text.starts_with(['+', '-']) {
            text.parse().map(Self::Interval)
        } else {
            let others = ", an interval such as +7, or a held key such as K2";
            text.parse().map(Self::Fixed).map_err(|error| error + others)
        }
    }
}

/// One note of a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Note {
    /// Its column in the tracker.
    pub voice: Voice,
    /// What it plays.
    pub tone: Tone,
    /// How hard, before the Accent lane.
    pub velocity: Velocity,
    /// How many steps it lasts. The gate applies to the last of them.
    pub length: NoteLength,
    /// How far into the step it starts.
    pub offset: Offset,
}

impl Note {
    /// A note of one step, on the line, at the usual velocity.
    pub fn new(tone: Tone) -> Self {
        Self {
            voice: Voice::default(),
            tone,
            velocity: Velocity::default(),
            length: NoteLength::default(),
            offset: Offset::default(),
        }
    }
}
