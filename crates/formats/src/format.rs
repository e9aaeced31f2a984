//! The kinds of file, told apart by name and by content.

use crate::{Error, Loaded, hub, midi, preset_json, remarks, text, tracker};
use alberti_model::{Performance, Preset};
use std::path::Path;

/// A kind of file that Alberti reads and writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Alberti's own, which holds everything.
    Preset,
    /// A Standard MIDI File.
    Midi,
    /// The text of the seqt tracker.
    Tracker,
    /// The memory image of a MIDI hub.
    Hub,
}

/// A preset in some format.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exported {
    /// The contents of the file.
    pub bytes: Vec<u8>,
    /// What did not carry over, a sentence each.
    pub remarks: Vec<String>,
}

impl Format {
    /// Every format.
    pub const ALL: [Self; 4] = [Self::Preset, Self::Midi, Self::Tracker, Self::Hub];

    /// Its file extensions; the first is the usual one.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Preset => &["json"],
            Self::Midi => &["mid", "midi", "kar", "rmi", "smf"],
            Self::Tracker => &["txt"],
            Self::Hub => &["bin"],
        }
    }

    /// The format that a file's extension stands for, in any letter case.
    pub fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        let claims =
            |format: &Self| format.extensions().iter().any(|own| extension.eq_ignore_ascii_case(own));
        Self::ALL.into_iter().find(claims)
    }

    /// The format of a file. MIDI and presets show in their content, whatever the file is called.
    pub(crate) fn detect(path: &Path, bytes: &[u8]) -> Result<Self, Error> {
        let named = Self::of(path);
        let opens_object = || bytes.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'{');
        match named {
            Some(Self::Hub) if bytes.len() == hub::SIZE => Ok(Self::Hub),
            _ if midi::header_offset(bytes).is_some() && bytes.contains(&0) => Ok(Self::Midi),
            // Notepad turns `song.json` into `song.json.txt`.
            None | Some(Self::Tracker) if opens_object() && bytes.contains(&b'"') => Ok(Self::Preset),
            _ => named.ok_or_else(|| {
                Error::new("unknown kind of file: expected a .json preset, .mid, tracker .txt or hub .bin, or a .rpc or .progression chord set")
            }),
        }
    }

    /// Reads the bytes of a file in this format. `options` matter only to MIDI.
    pub fn read(self, bytes: &[u8], options: midi::Import) -> Result<Loaded, Error> {
        let mut remarks = Vec::new();
        let mut loaded = match self {
            Self::Preset => {
                Loaded { preset: text::read(bytes, &mut remarks, preset_json::from_str)?, remarks: vec![] }
            }
            Self::Tracker => text::read(bytes, &mut remarks, tracker::read)?,
            Self::Midi => midi::import(bytes, options)?,
            Self::Hub => hub::read(bytes)?,
        };
        loaded.remarks.splice(..0, remarks);
        Ok(loaded)
    }

    /// Writes a preset in this format. A MIDI file holds what `play` gives.
    pub fn write(self, preset: &Preset, play: impl FnOnce() -> Performance) -> Result<Exported, Error> {
        match self {
            Self::Preset => Ok(Exported { bytes: preset_json::to_string(preset).into(), remarks: vec![] }),
            Self::Tracker => tracker::write(preset),
            Self::Hub => Ok(hub::write(preset)),
            Self::Midi => {
                let performance = play();
                if performance.notes().is_empty() {
                    return Err(Error::new("there is nothing to write: no track plays a note"));
                }
                let metadata = (!preset.document.info.metadata.is_empty(), "metadata");
                let lost = remarks::list(
                    "A MIDI file has no place for",
                    remarks::rig(preset).into_iter().chain([metadata]),
                );
                Ok(Exported {
                    bytes: midi::write(&performance, &preset.document),
                    remarks: lost.into_iter().collect(),
                })
            }
        }
    }
}
