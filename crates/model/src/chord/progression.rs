//! The progressions that come with Alberti.

use super::{Chart, ChordSymbol};
use crate::{Key, Scale};
use std::sync::LazyLock;

const TABLE: &str = include_str!("progressions.txt");

/// A ready-made run of chords that can be played in any key.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progression {
    /// Its name, which no other has.
    pub name: &'static str,
    /// How it feels, in a word.
    pub mood: &'static str,
    /// Where it is at home.
    pub genre: &'static str,
    /// [`Scale::Major`] or [`Scale::Minor`]: the scale that its numerals count in.
    pub scale: Scale,
    /// Its chords.
    pub numerals: Vec<ChordSymbol>,
}

impl Progression {
    /// Every progression, grouped by genre.
    pub fn all() -> &'static [Self] {
        static ALL: LazyLock<Vec<Progression>> = LazyLock::new(|| rows().filter_map(read).collect());
        &ALL
    }

    /// Its chords by name, spelt for the major or minor key on `key`.
    pub fn in_key(&self, key: Key) -> Vec<ChordSymbol> {
        self.numerals.iter().map(|numeral| numeral.named_in(key, self.scale)).collect()
    }
}

fn rows() -> impl Iterator<Item = &'static str> {
    TABLE.lines().filter(|line| !line.is_empty() && !line.starts_with('#'))
}

fn read(row: &'static str) -> Option<Progression> {
    let cells: Vec<_> = row.split('|').map(str::trim).collect();
    let &[genre, mood, scale, name, chart] = cells.as_slice() else { return None };
    let numerals = chart.parse::<Chart>().ok()?.symbols().into();
    Some(Progression { name, mood, genre, scale: scale.parse().ok()?, numerals })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_of_the_table_is_read() {
        assert_eq!(rows().find(|row| read(row).is_none()), None);
    }
}
