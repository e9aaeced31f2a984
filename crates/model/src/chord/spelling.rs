//! Note names with their sharps and flats.

use super::pitch_set::key_of;
use super::{Chord, ChordType};
use crate::{Key, Scale, ScaleSet, Value};
use std::fmt;

/// A note name, as its place on the line of fifths: F is -1, C is 0, G is 1, and a sharp adds 7.
/// The notes of a key are neighbours on that line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Spelling(i8);

const LETTERS: &str = "FCGDAEB";

impl Spelling {
    /// Splits `Bbm7` into its note and the rest.
    pub fn read(text: &str) -> Option<(Self, &str)> {
        let natural = LETTERS.find(text.chars().next()?.to_ascii_uppercase())? as i8 - 1;
        let signs = [("##", 2), ("bb", -2), ("#", 1), ("b", -1), ("♮", 0), ("", 0)];
        let mut signs = signs.into_iter();
        signs.find_map(|(sign, sharps)| Some((Self(natural + 7 * sharps), text[1..].strip_prefix(sign)?)))
    }

    pub fn key(self) -> Key {
        key_of(7 * i32::from(self.0))
    }

    /// The root and bass of a chord as a musician would write them in a key.
    pub fn of_chord(chord: Chord, key: Key, scale: ScaleSet) -> (Self, Self) {
        let root = Self::of_note(chord.root, chord.kind, key, scale);
        let above = (chord.bass.raw() - chord.root.raw()).rem_euclid(12);
        let bass = if above == 0 {
            root
        } else if chord.kind.set().has(above) {
            // A chord tone is spelt from the root, so the third of E is G# in any key.
            let sharp_fifth = chord.kind.fifth() == Some(8);
            let exact = Self::from_place(chord.bass, root.0 - if sharp_fifth { 3 } else { 6 });
            if scale == Scale::Chromatic { exact.simplified() } else { exact.without_double_sign() }
        } else if scale == Scale::Chromatic {
            Self::from_place(chord.bass, root.0 - 5).simplified()
        } else {
            Self::of_note(chord.bass, ChordType::MAJOR, key, scale)
        };
        (root, bass)
    }

    fn of_note(note: Key, kind: ChordType, key: Key, scale: ScaleSet) -> Self {
        if scale == Scale::Chromatic {
            return Self::commonest(note, kind);
        }
        let degrees = scale.seven_degrees();
        let tonic = Self::commonest(key, if degrees[2] == 3 { ChordType::MINOR } else { ChordType::MAJOR });
        let above = (note.raw() - key.raw()).rem_euclid(12);
        match degrees.iter().position(|&degree| degree == above) {
            Some(degree) => {
                // Each degree has a letter of its own, which settles its sharps or flats.
                let in_major = tonic.0 + [0, 2, 4, -1, 1, 3, 5][degree];
                Self(in_major + 7 * (above - Scale::Major.set().seven_degrees()[degree]) as i8)
                    .without_double_sign()
            }
            // A diminished chord leads upward, so its root is a raised note. Others are lowered.
            None => Self::from_place(note, tonic.0 - if kind.is_diminished() { 1 } else { 5 }).simplified(),
        }
    }

    /// Db, Eb, F#, Ab and Bb, but C#m and G#m, and sharps for diminished chords.
    fn commonest(note: Key, kind: ChordType) -> Self {
        let flattest = if kind.is_minor() { -3 } else { -5 };
        Self::from_place(note, if kind.is_diminished() { -1 } else { flattest })
    }

    /// The name of a note among the twelve places from `flattest` on.
    fn from_place(note: Key, flattest: i8) -> Self {
        Self(flattest + (7 * note.raw() - i32::from(flattest)).rem_euclid(12) as i8)
    }

    /// The same note without a double sign, and a white key without any.
    fn simplified(self) -> Self {
        match self.0 {
            ..-6 => Self::from_place(self.key(), -6),
            11.. => Self::from_place(self.key(), -1),
            _ => self,
        }
    }

    fn without_double_sign(self) -> Self {
        if self.sharps().abs() > 1 { self.simplified() } else { self }
    }

    fn sharps(self) -> i8 {
        (self.0 + 1).div_euclid(7)
    }
}

impl fmt::Display for Spelling {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let letter = (self.0 + 1).rem_euclid(7) as usize;
        write!(f, "{}{}", &LETTERS[letter..=letter], signs(self.sharps()))
    }
}

/// So many sharps, or flats if it is negative.
pub(super) fn signs(sharps: i8) -> String {
    if sharps < 0 { "b" } else { "#" }.repeat(sharps.unsigned_abs().into())
}
