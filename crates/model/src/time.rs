//! Note values, tempo and metre.

use crate::Value;
use crate::value::{find_name, read_parts, spell_parts};
use serde::{Deserialize, Serialize};

/// Musical time in which every [`Rate`] is a whole number.
pub type Ticks = i64;

/// [`Ticks`] in a quarter note.
pub const TICKS_PER_BEAT: Ticks = 96;

const NOTE_VALUES: [&str; 9] = ["4/1", "2/1", "1/1", "1/2", "1/4", "1/8", "1/16", "1/32", "1/64"];
/// Dotted, plain and triplet: the suffix, and the length in sixths of the plain value.
const FEELS: [(&str, Ticks); 3] = [("D", 9), ("", 6), ("T", 4)];

/// Each rate's note value, feel and ticks, slowest first, so that turning a knob only ever speeds up.
const RATES: [(usize, usize, Ticks); 27] = {
    let mut rates = [(0, 0, 0); 27];
    let mut count = 0;
    while count < rates.len() {
        let (value, feel) = (count / 3, count % 3);
        let ticks = ((16 * TICKS_PER_BEAT) >> value) * FEELS[feel].1 / 6;
        let mut at = count;
        while at > 0 && rates[at - 1].2 < ticks {
            rates[at] = rates[at - 1];
            at -= 1;
        }
        rates[at] = (value, feel, ticks);
        count += 1;
    }
    rates
};

fn rate_name(raw: i32) -> String {
    let (value, feel, _) = RATES[raw as usize];
    format!("{}{}", NOTE_VALUES[value], FEELS[feel].0)
}

ranged! {
    /// A note value from 4/1 to 1/64: plain, dotted (`1/8D`) or triplet (`1/8T`).
    Rate(u8): 0, 26, default Rate::SIXTEENTH.0 as i32,
    named: true,
    spell: rate_name,
    read: |text| find_name((0..27).map(rate_name), &text.replace('.', "d")),
}

impl Rate {
    /// 1/8.
    pub const EIGHTH: Self = Self::from_ticks(TICKS_PER_BEAT / 2).unwrap();
    /// 1/8D.
    pub const DOTTED_EIGHTH: Self = Self::from_ticks(3 * TICKS_PER_BEAT / 4).unwrap();
    /// 1/16.
    pub const SIXTEENTH: Self = Self::from_ticks(TICKS_PER_BEAT / 4).unwrap();

    /// How long it lasts.
    #[inline]
    pub const fn ticks(self) -> Ticks {
        RATES[self.0 as usize].2
    }

    /// How long it lasts, in quarter notes.
    pub fn beats(self) -> f64 {
        self.ticks() as f64 / TICKS_PER_BEAT as f64
    }

    /// The rate that lasts exactly `ticks`, if there is one.
    pub const fn from_ticks(ticks: Ticks) -> Option<Self> {
        let mut index = 0;
        while index < RATES.len() {
            if RATES[index].2 == ticks {
                return Some(Self(index as u8));
            }
            index += 1;
        }
        None
    }

    /// The rates in rows of dotted, plain and triplet, slowest row first.
    pub fn table() -> Vec<Self> {
        let mut rates: Vec<_> = Self::all().collect();
        rates.sort_by_key(|rate| RATES[rate.index()]);
        rates
    }
}

ranged! {
    /// Steps a second, in hundredths, for a track that does not follow the tempo.
    FreeRate(u16): 50, 5000, default 400,
    unit: "Hz", spell: spell_parts::<100>, read: read_parts::<100>,
}

impl FreeRate {
    /// Steps a second.
    pub fn hertz(self) -> f64 {
        f64::from(self.0) / 100.0
    }
}

ranged! {
    /// How much of its step a note sounds for.
    Gate(u8): 1, 200, default 80, unit: "%",
}

ranged! {
    /// How much longer the first step of each pair is, and shorter the second.
    Swing(u8): 0, 75, default 0, unit: "%",
}

ranged! {
    /// Quarter notes a minute, in thousandths.
    Tempo(i32): 10_000, 999_000, default 120_000,
    unit: "BPM", spell: spell_parts::<1000>, read: read_parts::<1000>,
}

impl Tempo {
    /// Quarter notes a minute.
    pub fn bpm(self) -> f64 {
        f64::from(self.0) / 1000.0
    }

    /// The nearest tempo in range.
    pub fn from_bpm(bpm: f64) -> Self {
        Self::clamped((bpm * 1000.0).round() as i32)
    }
}

ranged! {
    /// The upper number of a time signature.
    Beats(u8): 1, 64, default 4,
}

ranged! {
    /// The lower number of a time signature, as its power of two.
    BeatUnit(u8): 0, 6, default 2,
    named: true,
    spell: |raw| (1 << raw).to_string(),
    read: |text| text.parse::<u8>().ok().filter(|n| n.is_power_of_two()).map(|n| n.ilog2() as i32),
}

/// A time signature.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Metre {
    /// Beats in a bar.
    pub beats: Beats,
    /// The note value of one.
    pub unit: BeatUnit,
}

impl Metre {
    /// The length of a bar in quarter notes.
    pub fn bar_beats(self) -> f64 {
        f64::from(self.beats.0) * 4.0 / f64::from(1_u8 << self.unit.0)
    }
}

impl std::fmt::Display for Metre {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}/{}", self.beats, self.unit)
    }
}

impl From<Metre> for String {
    fn from(metre: Metre) -> Self {
        metre.to_string()
    }
}

impl TryFrom<String> for Metre {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let (beats, unit) = text.split_once('/').ok_or("expected a time signature such as 3/4")?;
        Ok(Self { beats: beats.parse()?, unit: unit.parse()? })
    }
}
