//! A run of chords as people type or paste it.

use super::ChordSymbol;
use std::fmt;

const DASHES: [char; 6] = ['-', '−', '–', '—', '‐', '‑'];

/// One or more chords, parted by spaces, bars, commas, dashes, tabs or lines.
///
/// Each chord is one entry, however the bars fall. `%` is the chord before it again. Repeat signs
/// and the slashes that mark beats are passed over.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Chart(Vec<ChordSymbol>);

impl Chart {
    /// The most chords in a chart.
    pub const LIMIT: usize = 4096;

    /// Its chords in order. There is at least one.
    pub fn symbols(&self) -> &[ChordSymbol] {
        &self.0
    }

    fn push_word(&mut self, word: &str) -> Result<(), String> {
        if word.chars().all(|sign| DASHES.contains(&sign) || matches!(sign, '/' | '.' | '>')) {
            return Ok(());
        }
        // Only a word that is no chord is cut at its dashes, because `C-7` is one.
        match self.read(word) {
            Ok(symbol) => self.push(symbol),
            Err(_) => dashed_parts(word).try_for_each(|part| self.push(self.read(part)?)),
        }
    }

    fn read(&self, word: &str) -> Result<ChordSymbol, String> {
        if matches!(word, "%" | "𝄎") {
            return self
                .0
                .last()
                .copied()
                .ok_or_else(|| format!("`{word}` has no chord before it to repeat"));
        }
        let inside = |open, close| word.strip_prefix(open)?.strip_suffix(close);
        inside('[', ']').or_else(|| inside('(', ')')).unwrap_or(word).parse()
    }

    fn push(&mut self, symbol: ChordSymbol) -> Result<(), String> {
        if self.0.len() == Self::LIMIT {
            return Err("too many chords: the limit is 4,096 in a chart".into());
        }
        self.0.push(symbol);
        Ok(())
    }
}

/// Cuts a line at its separators. A comma or space within brackets belongs to the chord.
fn words(line: &str) -> impl Iterator<Item = &str> {
    let mut in_brackets = false;
    line.split(move |sign: char| {
        in_brackets = matches!(sign, '(' | '[') || in_brackets && !matches!(sign, ')' | ']' | '|');
        let is_space = sign.is_whitespace() || matches!(sign, '\u{FEFF}' | '\u{200B}');
        !in_brackets && (is_space || "|,;:‖│｜，、→𝄆𝄇".contains(sign))
    })
}

/// Cuts `Am-F-G-7` at each dash that comes before the start of a chord.
fn dashed_parts(word: &str) -> impl Iterator<Item = &str> {
    let starts_chord = |text: &str| {
        let is_flat_degree = text.starts_with('b') && text[1..].starts_with(|c: char| c.is_ascii_digit());
        !is_flat_degree
            && !text.starts_with("add")
            && text.starts_with(|c| "ABCDEFGabcdefgIViv#♯♭N%".contains(c))
    };
    let cuts = word.match_indices(DASHES).map(|(at, dash)| (at, at + dash.len()));
    let cuts = cuts.filter(move |&(_, next)| starts_chord(&word[next..])).chain([(word.len(), word.len())]);
    let mut start = 0;
    cuts.map(move |(end, next)| &word[std::mem::replace(&mut start, next)..end])
        .filter(|part| !part.is_empty())
}

impl std::str::FromStr for Chart {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut chart = Self(Vec::new());
        let has_lines = text.trim_end().contains('\n');
        for (index, line) in text.lines().enumerate() {
            words(line).try_for_each(|word| chart.push_word(word)).map_err(|cause| {
                let line = if has_lines { format!("line {}, ", index + 1) } else { String::new() };
                format!("{line}chord {}: {cause}", chart.0.len() + 1)
            })?;
        }
        if chart.0.is_empty() {
            return Err("there are no chords: expected a chart such as Am F C G".into());
        }
        Ok(chart)
    }
}

impl fmt::Display for Chart {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.0.iter().map(ChordSymbol::to_string).collect::<Vec<_>>().join(" "))
    }
}
