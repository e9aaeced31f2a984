//! One chord as someone wrote it.

use super::numeral::Numeral;
use super::spelling::Spelling;
use super::{Chord, ChordType, suffix};
use crate::{Key, Scale, ScaleSet};
use std::fmt;

/// The most characters in a symbol. The longest that Alberti writes has fewer.
const LENGTH_LIMIT: usize = 64;

/// A lead-sheet chord such as `Bbm7/F`, a numeral such as `bVII`, or `N.C.` for no chord.
///
/// It keeps the sharp or flat that its root was written with. Its suffix is shown in one spelling.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct ChordSymbol(Written);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Written {
    NoChord,
    Named { root: Spelling, kind: ChordType, bass: Spelling },
    Numeral(Numeral),
}

impl ChordSymbol {
    /// `N.C.`, which is silence.
    pub const NO_CHORD: Self = Self(Written::NoChord);

    /// The lead-sheet symbol of a chord, with the sharps or flats of a key.
    pub fn spelt_in(chord: Chord, key: Key, scale: impl Into<ScaleSet>) -> Self {
        let scale = scale.into();
        let (root, bass) = Spelling::of_chord(chord, key, scale);
        Self(Written::Named { root, kind: chord.kind, bass })
    }

    pub(super) fn of_numeral(numeral: Numeral) -> Self {
        Self(Written::Numeral(numeral))
    }

    /// Whether it is a numeral, and so follows Key and Scale.
    pub fn is_numeral(self) -> bool {
        matches!(self.0, Written::Numeral(_))
    }

    /// The chord that it stands for, or `None` for `N.C.` Real-time safe.
    ///
    /// A numeral takes its root from the scale. Chromatic counts as major, and any other scale
    /// that does not have seven notes as major or minor, whichever is nearer.
    pub fn resolve(self, key: Key, scale: impl Into<ScaleSet>) -> Option<Chord> {
        let scale = scale.into();
        match self.0 {
            Written::NoChord => None,
            Written::Named { root, kind, bass } => Some(Chord::new(root.key(), kind).over(bass.key())),
            Written::Numeral(numeral) => Some(numeral.resolve(key, scale)),
        }
    }

    /// A numeral as the lead-sheet chord that it is in a key. Any other symbol stays as it is.
    #[must_use]
    pub fn named_in(self, key: Key, scale: impl Into<ScaleSet>) -> Self {
        let scale = scale.into();
        match self.0 {
            Written::Numeral(numeral) => Self::spelt_in(numeral.resolve(key, scale), key, scale),
            _ => self,
        }
    }

    /// A lead-sheet chord so many semitones higher. A numeral stays, as it moves with Key.
    #[must_use]
    pub fn transposed(self, semitones: i32) -> Self {
        match self.resolve(Key::default(), Scale::Chromatic) {
            Some(chord) if !self.is_numeral() && semitones % 12 != 0 => chord.transposed(semitones).into(),
            _ => self,
        }
    }
}

/// Hands `text` to a reader in plain signs, and names it in the reader's error.
pub(super) fn with_plain_text<T>(text: &str, read: impl Fn(&str) -> Result<T, String>) -> Result<T, String> {
    let text = text.trim();
    let (shown, result) = match text.char_indices().nth(LENGTH_LIMIT) {
        Some((end, _)) => (&text[..end], Err(format!("it is longer than {LENGTH_LIMIT} characters"))),
        None => (text, read(&suffix::plain_signs(text))),
    };
    // A pasted control character must not reach a terminal.
    result.map_err(|cause| format!("`{shown}` is not a chord: {cause}").replace(char::is_control, "\u{FFFD}"))
}

fn read(text: &str) -> Result<Written, String> {
    if ["N.C.", "N.C", "NC", "N/C"].iter().any(|spelling| spelling.eq_ignore_ascii_case(text)) {
        return Ok(Written::NoChord);
    }
    if let Some(numeral) = Numeral::read(text) {
        return numeral.map(Written::Numeral);
    }
    let (root, rest) =
        Spelling::read(text).ok_or("expected a note from A to G, a numeral from I to VII, or N.C.")?;
    // A slash is also part of suffixes such as `6/9`.
    let slashed = rest.rsplit_once('/').and_then(|(written, after)| match Spelling::read(after)? {
        (bass, "") => Some((written, bass)),
        _ => None,
    });
    let (written, bass) = slashed.unwrap_or((rest, root));
    // `C/3` may be meant as a bass degree, which only a numeral has.
    if written.starts_with('/') {
        return Err("expected a bass note from A to G after the slash".into());
    }
    Ok(Written::Named { root, kind: suffix::read(written, false)?, bass })
}

impl std::str::FromStr for ChordSymbol {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        with_plain_text(text, read).map(Self)
    }
}

impl fmt::Display for ChordSymbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&match self.0 {
            Written::NoChord => "N.C.".into(),
            Written::Named { root, kind, bass } if bass == root => format!("{root}{kind}"),
            Written::Named { root, kind, bass } => format!("{root}{kind}/{bass}"),
            Written::Numeral(numeral) => numeral.to_string(),
        })
    }
}

impl From<Chord> for ChordSymbol {
    fn from(chord: Chord) -> Self {
        Self::spelt_in(chord, Key::default(), Scale::Chromatic)
    }
}

impl TryFrom<String> for ChordSymbol {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<ChordSymbol> for String {
    fn from(symbol: ChordSymbol) -> Self {
        symbol.to_string()
    }
}
