//! Standard MIDI Files.

mod chords;
mod controls;
mod fit;
mod import;
mod parse;
mod write;

pub use chords::import_chords;
pub use import::{Import, import, import_performance};
pub(crate) use parse::header_offset;
pub use write::write;

use crate::Error;
use alberti_model::{Performance, TimedMessage};

/// The channel messages of all of a file's tracks in time order, with its first metre and the tempo
/// that it spends most time in.
pub fn read_performance(bytes: &[u8]) -> Result<Performance, Error> {
    let file = parse::parse(bytes)?;
    let mut events: Vec<_> = file.tracks.iter().flat_map(|track| &track.events).collect();
    events.sort_by_key(|event| event.tick);
    let timed = |event: &parse::Event| TimedMessage {
        beat: file.beats(event.tick),
        track: None,
        message: event.message,
    };
    Ok(Performance {
        messages: events.into_iter().map(timed).collect(),
        start: 0.0,
        end: file.beats(file.tracks.iter().map(|track| track.end).max().unwrap_or(0)),
        tempo: file.tempo(),
        metre: file.metre(),
    })
}
