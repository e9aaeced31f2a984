//! Alberti's files. Readers take any bytes and give either a valid value or an [`Error`] that
//! names the place and the cause. Whatever a format cannot hold is told in remarks.
#![forbid(unsafe_code)]

pub mod chord_set;
mod error;
pub mod factory;
pub mod file;
mod file_name;
mod format;
pub mod hearing;
pub mod hub;
pub mod library;
pub mod midi;
mod open;
pub mod preset_json;
mod remarks;
mod text;
pub mod tracker;

pub use error::Error;
pub use file_name::file_stem;
pub use format::{Exported, Format};
pub use open::{Loaded, open, open_chart, open_chords, open_file};
