//! The form of a song.

use crate::{Bounded, Info, Value};
use serde::{Deserialize, Serialize};

ranged! {
    /// A bar of the song, counted from 1, or a number of bars.
    Bar(u16): 1, 9999, default 1,
}

record! {
    /// A named part of the song. It lasts until the next.
    #[non_exhaustive]
    Section {
        /// Its first bar.
        bar: Bar,
        /// Its name.
        name: String,
    }
}

/// The sections of a song.
pub type Sections = Bounded<Section, 128>;

/// Some bars, with both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "[Bar; 2]", into = "[Bar; 2]")]
pub struct BarRange([Bar; 2]);

impl BarRange {
    /// The bars between two, given in either order.
    pub fn between(a: Bar, b: Bar) -> Self {
        Self([a.min(b), a.max(b)])
    }

    /// The first bar.
    pub fn first(self) -> Bar {
        self.0[0]
    }

    /// The last bar.
    pub fn last(self) -> Bar {
        self.0[1]
    }
}

impl From<[Bar; 2]> for BarRange {
    fn from([a, b]: [Bar; 2]) -> Self {
        Self::between(a, b)
    }
}

impl From<BarRange> for [Bar; 2] {
    fn from(range: BarRange) -> Self {
        range.0
    }
}

impl Info {
    /// Where a bar begins, in quarter notes.
    pub fn bar_start(&self, bar: Bar) -> f64 {
        bar.index() as f64 * self.metre.bar_beats()
    }
}
