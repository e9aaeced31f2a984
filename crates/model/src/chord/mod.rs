//! Chords: how they are written, named, voiced and followed.
//!
//! A [`ChordSymbol`] is what someone wrote, and a [`Chord`] is what that means in a key. Whatever
//! is said to be "real-time safe" here neither allocates nor panics, so the audio thread may call it.

mod chart;
mod diatonic;
mod fit;
mod kind;
mod memory;
mod naming;
mod numeral;
mod pitch_set;
mod progression;
mod spelling;
mod suffix;
mod suggest;
mod symbol;
mod voicing;

pub use chart::Chart;
pub use diatonic::ScaleChord;
pub use kind::ChordType;
pub use memory::ChordMemory;
pub use progression::Progression;
pub use suggest::{guess_key, next_chords};
pub use symbol::ChordSymbol;
pub use voicing::Voicing;

use crate::{Key, Scale, ScaleSet, Value};
use arrayvec::ArrayVec;
use pitch_set::{PitchSet, key_of};
use std::fmt;

/// A chord as it sounds, with no spelling and no octave. All but its text is real-time safe.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Chord {
    root: Key,
    kind: ChordType,
    bass: Key,
}

impl Chord {
    /// A chord with its root in the bass.
    pub fn new(root: Key, kind: ChordType) -> Self {
        Self { root, kind, bass: root }
    }

    /// The same chord over another bass, which need not be one of its tones.
    #[must_use]
    pub fn over(self, bass: Key) -> Self {
        Self { bass, ..self }
    }

    /// The note that it is named after.
    pub fn root(self) -> Key {
        self.root
    }

    /// The note after the slash, or else the root.
    pub fn bass(self) -> Key {
        self.bass
    }

    /// Its type.
    pub fn kind(self) -> ChordType {
        self.kind
    }

    /// Root, third, fifth, seventh and extensions, as far as it has them. A bass from outside the
    /// chord is left out: C/D gives C E G.
    pub fn pitch_classes(self) -> ArrayVec<Key, { ChordType::MAX_TONES }> {
        self.kind.intervals().into_iter().map(|above| key_of(self.root.raw() + i32::from(above))).collect()
    }

    /// [`Self::pitch_classes`], and then the bass if it is not among them: C/D gives C E G D.
    pub fn pitch_classes_with_bass(self) -> ArrayVec<Key, { ChordType::MAX_TONES + 1 }> {
        let own = self.pitch_classes();
        let foreign = (!own.contains(&self.bass)).then_some(self.bass);
        own.into_iter().chain(foreign).collect()
    }

    /// Whether a note number is one of its tones or its bass, in any octave.
    #[inline]
    pub fn contains(self, number: i32) -> bool {
        self.sounding().has(number)
    }

    /// The same chord, so many semitones higher.
    #[must_use]
    pub fn transposed(self, semitones: i32) -> Self {
        let moved = |key: Key| key_of(key.raw() + semitones % 12);
        Self { root: moved(self.root), bass: moved(self.bass), ..self }
    }

    /// Its name, with the sharps or flats of a key. Chromatic takes the commonest spelling.
    pub fn name_in(self, key: Key, scale: impl Into<ScaleSet>) -> String {
        let scale = scale.into();
        ChordSymbol::spelt_in(self, key, scale).to_string()
    }

    fn sounding(self) -> PitchSet {
        self.kind.set().transposed(self.root.raw()).with(self.bass.raw())
    }
}

impl fmt::Display for Chord {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        ChordSymbol::from(*self).fmt(f)
    }
}

impl std::str::FromStr for Chord {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let symbol: ChordSymbol = text.parse()?;
        let named = symbol.resolve(Key::default(), Scale::Chromatic).filter(|_| !symbol.is_numeral());
        named.ok_or_else(|| {
            format!("`{symbol}` is not valid here: expected a chord by name, such as C or Am7")
        })
    }
}

impl TryFrom<String> for Chord {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Chord> for String {
    fn from(chord: Chord) -> Self {
        chord.to_string()
    }
}
