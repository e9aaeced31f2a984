//! The text format of the seqt tracker: metadata, then named tracks of rows.

mod read;
mod write;

pub use read::read;
pub use write::write;

use alberti_model::{TICKS_PER_BEAT, Ticks};

/// A cell holds its MIDI note number less this.
const LOWEST_NOTE: i32 = 12;
/// The duration digit of a sixty-fourth, the shortest row.
const SHORTEST: u8 = 6;

/// How long a row with this duration digit lasts.
const fn row_ticks(digit: u8) -> Ticks {
    (4 * TICKS_PER_BEAT) >> digit
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Cell {
    #[default]
    Silence,
    Sustain,
    /// A number from 0 to 99.
    Start(u8),
}
