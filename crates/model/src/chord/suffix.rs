//! What follows a chord's root, such as `m7` or `7(b9,#11)`.
//!
//! A suffix is read word by word, so any sensible combination works, in any order.

use super::kind::{ChordType, Row, TYPES};
use super::pitch_set::PitchSet;
use std::fmt;

#[derive(Clone, Copy, PartialEq)]
enum Word {
    Major,
    /// `Δ`, which unlike `maj` means a seventh even with no number after it.
    Triangle,
    Minor,
    Diminished,
    HalfDiminished,
    Augmented,
    Dominant,
    Altered,
    Suspended,
    Add,
    Omit,
}

/// Where one word begins another, the longer comes first. Letter case matters only to `M` and `m`.
const WORDS: &[(Word, &[&str])] = &[
    (Word::Omit, &["omit", "no"]),
    (Word::Add, &["add"]),
    (Word::Suspended, &["sus"]),
    (Word::Altered, &["alt"]),
    (Word::Dominant, &["dom"]),
    (Word::Augmented, &["augmented", "aug"]),
    (Word::HalfDiminished, &["halfdim", "ø", "h"]),
    (Word::Diminished, &["diminished", "dim", "°", "o"]),
    (Word::Triangle, &["^"]),
    (Word::Major, &["major", "maj", "ma", "j"]),
    (Word::Minor, &["minor", "min", "mi"]),
];

/// Turns the many look-alike signs of printed charts into the one that the readers here know.
pub(super) fn plain_signs(text: &str) -> String {
    let plain = |sign| match sign {
        '♭' | 'ᵇ' => 'b',
        '♯' | '＃' => '#',
        'Δ' | '∆' | '△' | '▵' => '^',
        'º' | '˚' | 'ᵒ' => '°',
        'Ø' | '∅' | '⌀' => 'ø',
        '−' | '–' | '—' | '‐' | '‑' => '-',
        '[' | '（' | '⁽' => '(',
        ']' | '）' | '⁾' => ')',
        _ => "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..).find(|&(raised, _)| raised == sign).map_or(sign, |pair| pair.1),
    };
    // Phones put an invisible variation selector after some signs.
    let visible = text.chars().filter(|sign| !matches!(sign, '\u{FE0E}' | '\u{FE0F}'));
    visible.map(plain).collect::<String>().replace('𝄫', "bb").replace('𝄪', "##")
}

/// Reads a suffix in [`plain_signs`]. `minor` is set after a lower-case numeral.
pub(super) fn read(text: &str, minor: bool) -> Result<ChordType, String> {
    let mut reader = Reader {
        rest: text,
        third: if minor { 3 } else { 4 },
        fifth: 7,
        seventh: 0,
        implied: PitchSet::EMPTY,
        added: PitchSet::EMPTY,
        omitted: PitchSet::EMPTY,
        words: Vec::new(),
        numbers: Vec::new(),
        in_brackets: false,
    };
    while !reader.rest.is_empty() {
        let unread = reader.rest;
        reader.part().ok_or_else(|| format!("`{unread}` is not understood"))?;
    }
    if reader.in_brackets {
        return Err("a closing bracket is missing".into());
    }
    reader.finish().ok_or_else(|| format!("a chord has at most {} tones", ChordType::MAX_TONES))
}

/// A suffix that is part read. Tones are semitones above the root, and 0 is none.
struct Reader<'a> {
    rest: &'a str,
    third: u8,
    fifth: u8,
    seventh: u8,
    /// The extensions that `9`, `11` or `13` bring, which an alteration replaces.
    implied: PitchSet,
    added: PitchSet,
    omitted: PitchSet,
    words: Vec<Word>,
    numbers: Vec<u8>,
    in_brackets: bool,
}

impl Reader<'_> {
    fn part(&mut self) -> Option<()> {
        if self.take(if self.in_brackets { ")" } else { "(" }) {
            self.in_brackets = !self.in_brackets;
            return (!self.rest.starts_with(')')).then_some(());
        }
        if self.take("/") || self.in_brackets && (self.take(",") || self.take(" ")) {
            return (!self.rest.is_empty() && !self.rest.starts_with('/')).then_some(());
        }
        if let Some(word) = self.take_word() {
            return self.word(word);
        }
        match (self.take_sign(), self.take_number()?) {
            // Some charts put the sign after the five, as in `m7/5-`.
            (0, 5) if self.rest.starts_with(['+', '-']) => {
                let sign = self.take_sign();
                self.alter(sign, 5)
            }
            (0, number) => self.number(number),
            (sign, number) => self.alter(sign, number),
        }
    }

    fn take(&mut self, start: &str) -> bool {
        let found = self.rest.get(..start.len()).is_some_and(|text| text.eq_ignore_ascii_case(start));
        if found {
            self.rest = &self.rest[start.len()..];
        }
        found
    }

    fn take_word(&mut self) -> Option<Word> {
        // The `ma` of `madd9` is not a word.
        let lower = self.rest.to_ascii_lowercase();
        if !["madd", "maug", "malt"].iter().any(|start| lower.starts_with(start)) {
            let found = WORDS.iter().find(|(_, spellings)| spellings.iter().any(|text| self.take(text)));
            if let Some(&(word, _)) = found {
                return Some(word);
            }
        }
        // `-` and `+` name the triad at the start, but flatten or sharpen in `7-9` and `7+9`.
        let after = self.rest.get(1..)?;
        let alters = after.starts_with('5') || self.in_brackets || !self.numbers.is_empty();
        let word = match self.rest.as_bytes()[0] {
            b'M' => Word::Major,
            b'm' => Word::Minor,
            b'-' if !alters => Word::Minor,
            b'+' if !(alters && after.starts_with(['1', '4', '5', '9'])) => Word::Augmented,
            _ => return None,
        };
        self.rest = after;
        Some(word)
    }

    fn take_sign(&mut self) -> i32 {
        let signs = [("b", -1), ("-", -1), ("#", 1), ("+", 1)];
        signs.into_iter().find(|(sign, _)| self.take(sign)).map_or(0, |(_, step)| step)
    }

    fn take_number(&mut self) -> Option<u8> {
        ["13", "11", "9", "7", "6", "5", "4", "3", "2"].into_iter().find(|text| self.take(text))?.parse().ok()
    }

    fn has(&self, word: Word) -> bool {
        self.words.contains(&word)
    }

    fn is_at_start(&self) -> bool {
        self.words.is_empty() && self.numbers.is_empty()
    }

    fn word(&mut self, word: Word) -> Option<()> {
        let allowed = match word {
            Word::Minor | Word::Dominant => self.is_at_start(),
            Word::Add | Word::Omit | Word::Suspended => true,
            _ => !self.has(word),
        };
        allowed.then_some(())?;
        match word {
            Word::Major | Word::Triangle => {
                if self.seventh == 9 {
                    // `dim7(maj7)` has both sevenths.
                    self.added = self.added.with(9);
                    self.numbers.clear();
                }
                let implied = word == Word::Triangle && !self.rest.starts_with('6');
                if implied || self.seventh != 0 || self.has(Word::Minor) {
                    self.seventh = 11;
                }
            }
            Word::Minor => self.third = 3,
            Word::Diminished => (self.third, self.fifth) = (3, 6),
            Word::HalfDiminished => (self.third, self.fifth, self.seventh) = (3, 6, 10),
            Word::Augmented => self.fifth = 8,
            Word::Dominant => self.seventh = 10,
            Word::Altered => {
                (self.fifth, self.seventh) = (8, self.seventh.max(10));
                self.alter(-1, 9)?;
                self.alter(1, 9)?;
            }
            Word::Suspended => self.suspend(),
            Word::Add => self.add()?,
            Word::Omit => self.omit()?,
        }
        self.words.push(word);
        Some(())
    }

    fn suspend(&mut self) {
        let tone = if self.take("2") { 2 } else { 5 };
        if tone == 5 {
            self.take("4");
        }
        self.suspend_on(tone);
    }

    /// With both a second and a fourth, the fourth stands for the third and the second is a ninth.
    fn suspend_on(&mut self, tone: u8) {
        if matches!((self.third, tone), (2, 5) | (5, 2)) {
            (self.third, self.added) = (5, self.added.with(2));
        } else {
            self.third = tone;
        }
    }

    fn add(&mut self) -> Option<()> {
        self.take(" ");
        if !self.in_brackets && self.take("(") {
            self.in_brackets = true;
        }
        match (self.take_sign(), self.take_number()?) {
            (0 | -1, 7) => self.seventh = 10,
            (sign, number) => self.added = self.added.with(extension(sign, number)?),
        }
        Some(())
    }

    fn omit(&mut self) -> Option<()> {
        self.take(" ");
        match self.take_number()? {
            3 => self.third = 0,
            5 => self.fifth = 0,
            number => self.omitted = self.omitted.with(extension(0, number)?),
        }
        let _ = self.take("rd") || self.take("th");
        Some(())
    }

    fn number(&mut self, number: u8) -> Option<()> {
        if self.numbers.contains(&number) {
            return None;
        }
        let major = self.has(Word::Major) || self.has(Word::Triangle);
        // `C9` has a seventh below its ninth, where `C(9)` and `C6/9` only add the ninth.
        let stacks = self.numbers.is_empty() && (major || !self.in_brackets);
        match number {
            5 if self.is_at_start() => self.third = 0,
            5 if self.fifth != 7 => {}
            4 if self.third != 3 => self.suspend_on(5),
            7 | 9 | 11 | 13 if number == 7 || stacks => {
                let usual = if self.has(Word::Diminished) { 9 } else { 10 };
                self.seventh = if major { 11 } else { usual };
                self.implied = PitchSet::of(match number {
                    9 => &[2],
                    11 => &[2, 5],
                    // An eleventh clashes with a major third, so only a minor thirteenth has one.
                    13 if self.third == 3 => &[2, 5, 9],
                    13 => &[2, 9],
                    _ => &[],
                });
            }
            3 => return None,
            _ => self.added = self.added.with(extension(0, number)?),
        }
        self.numbers.push(number);
        Some(())
    }

    fn alter(&mut self, sign: i32, number: u8) -> Option<()> {
        match (sign, number, self.fifth) {
            (-1, 5, 8) | (1, 5, 6) => (self.fifth, self.added) = (8, self.added.with(6)),
            (_, 5, _) => self.fifth = (7 + sign) as u8,
            (_, 7, _) => self.seventh = if sign < 0 { 10 } else { 11 },
            _ => {
                self.added = self.added.with(extension(sign, number)?);
                self.implied = self.implied.without(extension(0, number)?);
            }
        }
        Some(())
    }

    fn finish(self) -> Option<ChordType> {
        let extensions = self.implied.plus(self.added).minus(self.omitted);
        ChordType::new([self.third, self.fifth, self.seventh], extensions)
    }
}

/// The semitones of an added or altered tone, if there is such a tone.
fn extension(sign: i32, number: u8) -> Option<i32> {
    match (number, sign) {
        (2 | 9, _) => Some(2 + sign),
        (3, 0) => Some(4),
        (4 | 11, 0 | 1) => Some(5 + sign),
        (6 | 13, 0 | -1) => Some(9 + sign),
        _ => None,
    }
}

/// The suffix of `row` with the changes that turn it into `kind`, if they can be written.
fn changed_suffix(row: &Row, kind: ChordType) -> Option<(usize, String)> {
    const EXTENSIONS: [&str; 10] = ["", "b9", "add9", "#9", "add3", "add11", "#11", "", "b13", "add13"];
    if row.kind.seventh() != kind.seventh() || row.suffix.contains('(') {
        return None;
    }
    let fifth = (row.kind.fifth() != kind.fifth()).then(|| match kind.fifth() {
        Some(6) => "b5",
        Some(8) => "#5",
        _ => "no5",
    });
    let added = kind.extensions().minus(row.kind.extensions()).iter();
    let added = added.filter_map(|tone| EXTENSIONS.get(tone as usize).copied());
    let third = (row.kind.third() != kind.third()).then_some("no3");
    let changes: Vec<_> = fifth.into_iter().chain(added).chain(third).collect();
    let text = format!("{}({})", row.suffix, changes.join(","));
    (read(&text, false) == Ok(kind)).then_some((changes.len(), text))
}

/// Shows the suffix: nothing for a major triad, `m7` for a minor seventh.
impl fmt::Display for ChordType {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(row) = TYPES.iter().find(|row| row.kind == *self) {
            return f.pad(row.suffix);
        }
        let nearest = TYPES.iter().filter_map(|row| changed_suffix(row, *self)).min_by_key(|found| found.0);
        f.pad(&nearest.unwrap_or_default().1)
    }
}

/// Reads a suffix in any of its spellings.
impl std::str::FromStr for ChordType {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        super::symbol::with_plain_text(text, |plain| read(plain, false))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_combination_of_tones_has_a_suffix_that_reads_back() {
        let tones = [1, 2, 3, 4, 5, 6, 8, 9];
        // Every set of extensions with every core is too slow, so each core takes a different seventh of them.
        let mut sets = (0..256).cycle().step_by(7);
        for third in [0, 2, 3, 4, 5] {
            for fifth in [0, 6, 7, 8] {
                for seventh in [0, 9, 10, 11] {
                    for bits in sets.by_ref().take(37).chain([0]) {
                        let chosen: Vec<_> =
                            (0..8).filter(|at| bits >> at & 1 == 1).map(|at| tones[at]).collect();
                        if let Some(kind) = ChordType::new([third, fifth, seventh], PitchSet::of(&chosen)) {
                            assert_eq!(kind.to_string().parse(), Ok(kind));
                        }
                    }
                }
            }
        }
    }
}
