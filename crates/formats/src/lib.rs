//! Alberti's files. Readers take any bytes and give either a valid value or an [`Error`] that
//! names the place and the cause. Whatever a format cannot hold is told in remarks.
#![forbid(unsafe_code)]
#![expect(dead_code, reason = "MIDI import will read the rest of a parsed file")]

mod error;
pub mod factory;
pub mod file;
pub mod midi;
mod open;
pub mod preset_json;
mod text;

pub use error::Error;
pub use open::{Loaded, open};
