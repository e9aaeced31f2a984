//! Chord sets from other programs: Ripchord's `.rpc` and the MPC's `.progression`.
//!
//! Neither has a published specification, so the readers pass over what they do not know.

mod gather;
mod mpc;
mod ripchord;

use crate::{Error, text};
use alberti_model::{ChordMemory, Key, OneFinger, Order, Preset, Scale, Sound, TrackId};
use std::path::Path;

/// The most bytes in a chord set. One with a chord on every key has about a fiftieth of this.
pub const SIZE_LIMIT: usize = 1 << 20;
/// The most levels of nesting. Real files have five at most.
const DEPTH_LIMIT: usize = 32;
/// How many bytes [`sniff`] looks at.
const SNIFFED: usize = 4096;

/// A chord for each of some keys.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ChordSet {
    /// Its name, which is empty if the file has none.
    pub name: String,
    /// Its chords. There is at least one.
    pub memory: ChordMemory,
    /// Its key, if the file states one.
    pub key: Option<Key>,
    /// Its scale, if the file states one that Alberti has.
    pub scale: Option<Scale>,
    /// What did not carry over or had to be guessed, a sentence each.
    pub remarks: Vec<String>,
}

/// A kind of chord set file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ChordSetFormat {
    /// Ripchord's XML.
    Ripchord,
    /// The MPC's JSON.
    Mpc,
}

impl ChordSetFormat {
    /// Every kind.
    pub const ALL: &[Self] = &[Self::Ripchord, Self::Mpc];

    /// Its file extension.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Ripchord => "rpc",
            Self::Mpc => "progression",
        }
    }

    /// The kind that a file's extension stands for, in any letter case.
    pub fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::ALL.iter().copied().find(|format| extension.eq_ignore_ascii_case(format.extension()))
    }

    /// Reads the bytes of a file of this kind. An error names the line and the fault.
    pub fn read(self, bytes: &[u8]) -> Result<ChordSet, Error> {
        if bytes.len() > SIZE_LIMIT {
            return Err(Error::new("too large: the limit is 1 MiB for a chord set"));
        }
        let mut remarks = Vec::new();
        let text = text::decode(bytes, &mut remarks)?;
        // Some programs end their text with a zero byte.
        let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\0');
        if text.trim().is_empty() {
            return Err(Error::new("the file is empty"));
        }
        let mut set = match self {
            Self::Ripchord => ripchord::read(text)?,
            Self::Mpc => mpc::read(text)?,
        };
        set.remarks.splice(..0, remarks);
        Ok(set)
    }
}

/// The kind of chord set that a file is, to judge by its first bytes. `None` for any other file,
/// Alberti's own presets included.
pub fn sniff(bytes: &[u8]) -> Option<ChordSetFormat> {
    // The signs looked for are ASCII, and dropping all else makes UTF-8 and UTF-16 look the same.
    let signs = bytes.iter().take(SNIFFED).filter(|byte| byte.is_ascii_graphic());
    let start: String = signs.map(|&byte| char::from(byte)).collect();
    if start.starts_with('<') && start.to_ascii_lowercase().contains("<ripchord") {
        Some(ChordSetFormat::Ripchord)
    } else {
        (start.starts_with('{') && mpc::has_progression_field(&start)).then_some(ChordSetFormat::Mpc)
    }
}

/// An error at a byte of the text, which is told as its line.
fn error_at(text: &str, offset: usize, cause: impl std::fmt::Display) -> Error {
    let line = text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1;
    Error::at(format!("line {line}"), cause)
}

fn too_deep(text: &str, offset: usize) -> Error {
    error_at(text, offset, format!("nested too deeply: the limit is {DEPTH_LIMIT} levels"))
}

/// A preset whose track 1 plays the set's chords from single keys, as they are.
impl From<ChordSet> for crate::Loaded {
    fn from(set: ChordSet) -> Self {
        let mut preset = Preset::default();
        preset.params.track_mut(TrackId::FIRST).order = Order::Off;
        let global = &mut preset.params.global;
        (global.key, global.scale) = (set.key.unwrap_or_default(), set.scale.unwrap_or_default());
        let setup = &mut preset.document.track_mut(TrackId::FIRST).setup;
        (setup.one_finger, setup.memory, setup.sound) = (OneFinger::Memory, set.memory, Sound::Keys);
        preset.document.info_mut().name = set.name;
        Self { preset, remarks: set.remarks }
    }
}
