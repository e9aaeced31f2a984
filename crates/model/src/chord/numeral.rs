//! Chords written as Roman numerals.

use super::pitch_set::key_of;
use super::spelling::signs;
use super::{Chord, ChordType, suffix};
use crate::{Key, Scale, ScaleSet, Value};
use std::fmt;

const NUMERALS: [&str; 7] = ["I", "II", "III", "IV", "V", "VI", "VII"];

/// A degree of the scale, from 0, with a flat (-1) or a sharp (1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Degree {
    index: u8,
    sign: i8,
}

impl Degree {
    /// Splits `bvii7` into its degree, whether that is in lower case, and the rest.
    fn read_roman(text: &str) -> Option<(Self, bool, &str)> {
        let (sign, text) = split_sign(text);
        let lower = text.starts_with(['i', 'v']);
        let rest = text.trim_start_matches(if lower { ['i', 'v'] } else { ['I', 'V'] });
        let numeral = &text[..text.len() - rest.len()];
        let index = NUMERALS.iter().position(|known| known.eq_ignore_ascii_case(numeral))? as u8;
        Some((Self { index, sign }, lower, rest))
    }

    fn read_digit(text: &str) -> Option<Self> {
        let (sign, digit) = split_sign(text);
        let &[digit @ b'1'..=b'7'] = digit.as_bytes() else { return None };
        Some(Self { index: digit - b'1', sign })
    }

    /// A sign is never applied twice: in a minor key the seventh is flat already, and bVII is that note.
    fn semitones(self, scale: ScaleSet) -> i32 {
        let [own, major] =
            [scale, Scale::Major.set()].map(|scale| scale.seven_degrees()[usize::from(self.index)]);
        match self.sign {
            0 => own,
            1.. => own.min(major) + 1,
            _ => major - 1,
        }
    }

    fn roman(self, lower: bool) -> String {
        let numeral = NUMERALS[usize::from(self.index)];
        signs(self.sign) + &if lower { numeral.to_lowercase() } else { numeral.into() }
    }
}

fn split_sign(text: &str) -> (i8, &str) {
    match (text.strip_prefix('b'), text.strip_prefix('#')) {
        (Some(rest), _) => (-1, rest),
        (_, Some(rest)) => (1, rest),
        _ => (0, text),
    }
}

/// What follows a numeral's slash.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Slash {
    /// `V/ii`: the numeral counts from this degree, as if that were the key.
    Of { degree: Degree, lower: bool },
    /// `IV/5`: this degree of the key is in the bass.
    Bass(Degree),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Numeral {
    degree: Degree,
    kind: ChordType,
    slash: Option<Slash>,
}

impl Numeral {
    /// A chord on one of the seven degrees, from 0.
    pub fn on(index: u8, kind: ChordType) -> Self {
        Self { degree: Degree { index, sign: 0 }, kind, slash: None }
    }

    /// `None` if the text does not begin with a numeral.
    pub fn read(text: &str) -> Option<Result<Self, String>> {
        let (degree, lower, rest) = Degree::read_roman(text)?;
        let slashed = rest.rsplit_once('/').and_then(|(written, after)| match Degree::read_roman(after) {
            Some((degree, lower, "")) => Some((written, Some(Slash::Of { degree, lower }))),
            _ => Some((written, Some(Slash::Bass(Degree::read_digit(after)?)))),
        });
        let (written, slash) = slashed.unwrap_or((rest, None));
        Some(suffix::read(written, lower).and_then(|kind| {
            let sixth = kind.seventh() == Some(9) && kind.fifth() == Some(7);
            let figure = matches!(slash, Some(Slash::Bass(Degree { index: 1..=4, sign: 0 })));
            if matches!(written, "64" | "65" | "43" | "42") || figure && (sixth || written == "4") {
                return Err("figured bass is not read: put the bass degree after a slash, as in I/5".into());
            }
            Ok(Self { degree, kind, slash })
        }))
    }

    pub fn resolve(self, key: Key, scale: ScaleSet) -> Chord {
        let note = |semitones| key_of(key.raw() + semitones);
        // In a minor key, vii° is the chord on the leading note, not on the flat seventh.
        let leads = self.degree == Degree { index: 6, sign: 0 }
            && self.kind.is_diminished()
            && scale.seven_degrees()[4] == 7;
        let root = match self.slash {
            Some(Slash::Of { degree, .. }) => {
                degree.semitones(scale) + self.degree.semitones(Scale::Major.set())
            }
            _ if leads => 11,
            _ => self.degree.semitones(scale),
        };
        let chord = Chord::new(note(root), self.kind);
        match self.slash {
            Some(Slash::Bass(degree)) => chord.over(note(degree.semitones(scale))),
            _ => chord,
        }
    }
}

impl fmt::Display for Numeral {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let lower = self.kind.is_minor();
        let full = self.kind.to_string();
        let short = [("m7b5", "ø7"), ("dim", "°"), ("aug", "+")];
        let suffix = match short.iter().find(|(long, _)| full.starts_with(long)) {
            Some((long, sign)) => full.replacen(long, sign, 1),
            // The lower case already says minor.
            None if lower => full.replacen('m', "", 1),
            None => full,
        };
        write!(f, "{}{suffix}", self.degree.roman(lower))?;
        match self.slash {
            Some(Slash::Of { degree, lower }) => write!(f, "/{}", degree.roman(lower)),
            Some(Slash::Bass(degree)) => write!(f, "/{}{}", signs(degree.sign), degree.index + 1),
            None => Ok(()),
        }
    }
}
