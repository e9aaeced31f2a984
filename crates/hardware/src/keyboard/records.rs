//! The local record of what was sent to each slot, and backups of what was overwritten.
//!
//! Each is a keyboard preset file of its own, so any of them can be sent again, and two programs
//! never rewrite each other's entries.

use super::{Error, Generation, NamedPreset, Slot};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

type Save = Box<dyn Fn(&Path, &[u8]) -> Result<(), String> + Send>;

/// Where a [`Keyboard`](super::Keyboard) keeps its records and backups.
pub struct Records(Store);

enum Store {
    Memory(BTreeMap<Slot, NamedPreset>),
    Folder(PathBuf, Save),
}

impl Records {
    /// Records that end with the connection, and no backups: for a simulated keyboard.
    pub fn in_memory() -> Self {
        Self(Store::Memory(BTreeMap::new()))
    }

    /// Records under `keyboard` in the user's data folder, written by `save`, which must replace a file atomically.
    pub fn in_folder<E: ToString>(
        folder: PathBuf,
        save: impl Fn(&Path, &[u8]) -> Result<(), E> + Send + 'static,
    ) -> Self {
        Self(Store::Folder(
            folder.join("keyboard"),
            Box::new(move |path, bytes| save(path, bytes).map_err(|e| e.to_string())),
        ))
    }

    pub(super) fn of_keyboard(mut self, generation: Generation, id: &str) -> Self {
        if let Store::Folder(folder, _) = &mut self.0 {
            // The device chooses its id, so none of it may act as a path.
            let plain = |c: char| if c.is_ascii_alphanumeric() { c } else { '-' };
            folder.push(format!("{generation}-{}", id.chars().take(80).map(plain).collect::<String>()));
        }
        self
    }

    /// A record that cannot be read counts as none; [`Self::set_sent`] moves it aside.
    pub(super) fn sent(&self, slot: Slot) -> Option<NamedPreset> {
        match &self.0 {
            Store::Memory(sent) => sent.get(&slot).cloned(),
            Store::Folder(folder, _) => NamedPreset::from_json(&fs::read(sent_path(folder, slot)).ok()?).ok(),
        }
    }

    pub(super) fn set_sent(&mut self, slot: Slot, named: Option<&NamedPreset>) -> Result<(), Error> {
        let readable = self.sent(slot).is_some();
        let (path, save) = match &mut self.0 {
            Store::Folder(folder, save) => (sent_path(folder, slot), save),
            Store::Memory(sent) => {
                sent.remove(&slot);
                sent.extend(named.map(|named| (slot, named.clone())));
                return Ok(());
            }
        };
        let failed = |cause: String| Error::Records {
            path: path.clone(),
            cause: format!("{slot} was written, but its record was not: {cause}"),
        };
        if !readable && path.exists() {
            fs::rename(&path, path.with_extension("damaged")).map_err(|error| failed(error.to_string()))?;
        }
        match named {
            Some(named) => write(save, &path, named).map_err(failed),
            None => match fs::remove_file(&path) {
                Err(error) if error.kind() != io::ErrorKind::NotFound => Err(failed(error.to_string())),
                _ => Ok(()),
            },
        }
    }

    /// Keeps `old` in a numbered file, unless one of the slot's backups already has it.
    pub(super) fn back_up(&self, slot: Slot, old: &NamedPreset) -> Result<Option<PathBuf>, Error> {
        let Store::Folder(folder, save) = &self.0 else { return Ok(None) };
        let json = old.to_json();
        let mut number = 1;
        loop {
            let path = folder.join("backups").join(format!("{}-{}-{number}.json", slot.kind, slot.id));
            if !path.exists() {
                return match write(save, &path, old) {
                    Ok(()) => Ok(Some(path)),
                    Err(cause) => {
                        let cause = format!("{slot} could not be backed up, so it was left alone: {cause}");
                        Err(Error::Records { path, cause })
                    }
                };
            }
            if fs::read(&path).is_ok_and(|bytes| bytes == json.as_bytes()) {
                return Ok(Some(path));
            }
            number += 1;
        }
    }
}

fn sent_path(folder: &Path, slot: Slot) -> PathBuf {
    folder.join(format!("{}-{}.json", slot.kind, slot.id))
}

fn write(save: &Save, path: &Path, named: &NamedPreset) -> Result<(), String> {
    path.parent().map_or(Ok(()), fs::create_dir_all).map_err(|error| error.to_string())?;
    save(path, named.to_json().as_bytes())
}
