//! What the standalone remembers from one run to the next, in the user's data folder.

use crate::store::{Setup, Store};
use alberti_formats::{file, preset_json};
use alberti_model::Preset;
use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use std::path::PathBuf;

/// The preset as it was left.
const PRESET: &str = "standalone.json";
/// The one before, once another preset has been named on the command line.
const PREVIOUS: &str = "standalone.previous.json";
/// The window's size, the MIDI inputs and the audio device.
const SETUP: &str = "standalone-setup.json";

/// What is particular to this computer.
#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Computer {
    #[serde(flatten)]
    pub(super) setup: Setup,
    /// MIDI inputs that the user has switched off.
    pub(super) ignored_inputs: Vec<String>,
    pub(super) audio_device: Option<String>,
}

pub(super) struct Memory {
    folder: PathBuf,
    /// What the files hold, if this run wrote them.
    kept: Option<(Preset, Computer)>,
}

impl Memory {
    pub(super) fn open() -> Result<Self> {
        Ok(Self { folder: file::data_folder()?, kept: None })
    }

    /// A file that cannot be read is moved away, so that the next save does not destroy it.
    pub(super) fn preset(&self) -> Option<Preset> {
        let path = Some(self.folder.join(PRESET)).filter(|path| path.exists())?;
        let restored = super::open(&path.to_string_lossy());
        if let Err(error) = &restored {
            let aside = (1..)
                .map(|n| path.with_extension(format!("unread-{n}.json")))
                .find(|aside| !aside.exists())?;
            let kept = if std::fs::rename(&path, &aside).is_ok() { &aside } else { &path };
            eprintln!(
                "Starting afresh, as the last state could not be read: {error:#}\nIt is kept in {}",
                kept.display()
            );
        }
        restored.ok()
    }

    pub(super) fn computer(&self) -> Computer {
        let bytes = file::read(&self.folder.join(SETUP)).unwrap_or_default();
        serde_json::from_slice(&bytes).unwrap_or_default()
    }

    /// Keeps a copy of the last preset, which may be saved nowhere else. If it is not, the editor
    /// offers it back.
    pub(super) fn set_aside(&self, last: &Preset) -> Result<()> {
        let previous = self.folder.join(PREVIOUS);
        file::save_atomically(&previous, &file::read(&self.folder.join(PRESET))?)?;
        eprintln!("What you had open before is kept in {}", previous.display());
        let kept = crate::window::unsaved_folder().map(|folder| alberti_gui::keep_unsaved(&folder, last));
        kept.unwrap_or(Ok(())).map_err(anyhow::Error::msg)
    }

    /// Saves the store, if it has changed.
    pub(super) fn keep(&mut self, store: &Store) -> Result<()> {
        let audio_device = crate::audio::report().output.chosen.clone();
        let computer =
            Computer { setup: store.setup(), ignored_inputs: store.ports.ignored_inputs(), audio_device };
        let now = (store.preset(), computer);
        if self.kept.as_ref() != Some(&now) {
            std::fs::create_dir_all(&self.folder).with_context(|| self.folder.display().to_string())?;
            file::save_atomically(&self.folder.join(PRESET), preset_json::to_string(&now.0).as_bytes())?;
            file::save_atomically(&self.folder.join(SETUP), &serde_json::to_vec_pretty(&now.1)?)?;
            self.kept = Some(now);
        }
        Ok(())
    }
}
