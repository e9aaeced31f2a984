//! The factory presets and the user's own, and which of them are favourites.
//!
//! A preset's name is inside its file; the file's own name is only derived from it.

use crate::{Error, Format, Loaded, factory, file, file_stem, midi, open_file, preset_json, text};
use alberti_model::{Info, ParamId, Preset};
use serde::Deserialize;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

const FAVOURITES: &str = "favourites.list";

/// A folder of the user's presets. It is made when the first is saved.
#[derive(Clone, Debug)]
pub struct Library {
    folder: PathBuf,
}

/// One preset in a listing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// What it is called.
    pub name: String,
    /// The group that it is listed under.
    pub category: String,
    /// A line on what it is for.
    pub description: String,
    /// Its file; `None` for a factory preset.
    pub path: Option<PathBuf>,
    /// Whether the user has marked it.
    pub favourite: bool,
}

/// What a library holds.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Listing {
    /// The factory presets and then the user's, each by category and name.
    pub entries: Vec<Entry>,
    /// The files that could not be read.
    pub problems: Vec<Error>,
}

impl Entry {
    fn new(info: &Info, path: Option<PathBuf>) -> Self {
        let (name, category, description) =
            (info.name.clone(), info.category.clone(), info.description.clone());
        Self { name, category, description, path, favourite: false }
    }

    /// Reads the preset.
    pub fn load(&self) -> Result<Loaded, Error> {
        let mut loaded = match &self.path {
            Some(path) => open_file(path, midi::Import::default())?,
            None => {
                let preset =
                    factory::find(&self.name).ok_or_else(|| Error::new("there is no such factory preset"))?;
                Loaded { preset: preset.clone(), remarks: Vec::new() }
            }
        };
        loaded.preset.document.info_mut().name.clone_from(&self.name);
        Ok(loaded)
    }

    /// Whether every word of `search` is in its name, category or description.
    pub fn matches(&self, search: &str) -> bool {
        let text = format!("{} {} {}", self.name, self.category, self.description).to_lowercase();
        search.to_lowercase().split_whitespace().all(|word| text.contains(word))
    }

    /// Whether `name` is its name, whatever the letter case.
    pub fn is_called(&self, name: &str) -> bool {
        self.name.trim().to_lowercase() == name.trim().to_lowercase()
    }

    fn key(&self) -> String {
        format!("{}/{}", if self.path.is_some() { "user" } else { "factory" }, self.name.escape_debug())
    }
}

impl Library {
    /// The library in the platform's usual folder for a user's data.
    pub fn for_user() -> Result<Self, Error> {
        Ok(Self::at(file::data_folder()?.join("presets")))
    }

    /// The library in any folder.
    pub fn at(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into() }
    }

    /// Where its files are.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Lists every preset.
    pub fn list(&self) -> Listing {
        let mut listing = self.own();
        let factory = factory::presets().iter().map(|preset| Entry::new(&preset.document.info, None));
        listing.entries.extend(factory);
        listing.entries.sort_by_cached_key(|entry| {
            (
                entry.path.is_some(),
                entry.category.to_lowercase(),
                entry.name.to_lowercase(),
                entry.path.clone(),
            )
        });
        match self.favourites() {
            Ok(keys) => {
                listing.entries.iter_mut().for_each(|entry| entry.favourite = keys.contains(&entry.key()))
            }
            Err(error) => listing.problems.push(error),
        }
        listing
    }

    /// The user's presets, also those in folders a few levels down.
    fn own(&self) -> Listing {
        let mut listing = Listing::default();
        let mut folders = vec![(self.folder.clone(), 0)];
        while let Some((folder, depth)) = folders.pop() {
            let mut paths: Vec<_> = match fs::read_dir(&folder) {
                Ok(items) => items.flatten().map(|item| item.path()).collect(),
                Err(error) if error.kind() == std::io::ErrorKind::NotFound => continue,
                Err(error) => {
                    listing.problems.push(Error::io("list it", &folder, &error));
                    continue;
                }
            };
            paths.retain(|path| !path.file_name().unwrap_or_default().as_encoded_bytes().starts_with(b"."));
            paths.sort();
            for path in paths {
                if path.is_dir() && depth < 3 {
                    folders.push((path, depth + 1));
                } else if path.is_file() && Format::of(&path) == Some(Format::Preset) {
                    match skim(&path) {
                        Ok(entry) => listing.entries.push(entry),
                        Err(error) => listing.problems.push(error),
                    }
                }
            }
        }
        listing
    }

    /// The file of the user's preset with this name.
    pub(crate) fn find(&self, name: &str) -> Option<PathBuf> {
        self.own().entries.into_iter().find(|entry| entry.is_called(name))?.path
    }

    /// Saves a preset under its name, in place of any of the user's that has that name.
    pub fn save(&self, preset: &Preset) -> Result<Entry, Error> {
        let name = &preset.document.info.name;
        self.write(preset, self.find(name).unwrap_or_else(|| self.free_path(name)))
    }

    fn write(&self, preset: &Preset, path: PathBuf) -> Result<Entry, Error> {
        if preset.document.info.name.trim().is_empty() {
            return Err(Error::new("a preset needs a name"));
        }
        let mut saved = preset.clone();
        for id in ParamId::all().filter(|id| id.is_performance_switch()) {
            saved.params.set(id, id.spec().default);
        }
        self.make_folder()?;
        file::save_atomically(&path, preset_json::to_string(&saved).as_bytes())?;
        Ok(Entry::new(&preset.document.info, Some(path)))
    }

    fn make_folder(&self) -> Result<(), Error> {
        fs::create_dir_all(&self.folder).map_err(|error| Error::io("make this folder", &self.folder, &error))
    }

    fn free_path(&self, name: &str) -> PathBuf {
        let stem = file_stem(name);
        let mut path = self.folder.join(format!("{stem}.json"));
        for number in 2.. {
            if path.symlink_metadata().is_err() {
                break;
            }
            path.set_file_name(format!("{stem}-{number}.json"));
        }
        path
    }

    /// Gives one of the user's presets a name that no other of theirs has.
    pub fn rename(&self, entry: &Entry, name: &str) -> Result<Entry, Error> {
        let old = own_path(entry)?;
        if self.find(name).is_some_and(|holder| holder != old) {
            return Err(Error::new(format!("you already have a preset called \"{name}\"")));
        }
        let mut preset = entry.load()?.preset;
        preset.document.info_mut().name = name.into();
        // In place first, so that at no moment is there no file, or two.
        let mut renamed = self.write(&preset, old.into())?;
        if old.parent() == Some(&self.folder) && file_stem(name) != file_stem(&entry.name) {
            let new = self.free_path(name);
            renamed.path = Some(if fs::rename(old, &new).is_ok() { new } else { old.into() });
        }
        renamed.favourite = self.set_favourite(entry, false)?;
        self.set_favourite(&renamed, renamed.favourite)?;
        Ok(renamed)
    }

    /// Deletes one of the user's presets.
    pub fn delete(&self, entry: &Entry) -> Result<(), Error> {
        let path = own_path(entry)?;
        fs::remove_file(path).map_err(|error| Error::io("delete it", path, &error))?;
        self.set_favourite(entry, false).map(drop)
    }

    /// Marks or unmarks a preset, and returns whether it was marked before.
    pub fn set_favourite(&self, entry: &Entry, favourite: bool) -> Result<bool, Error> {
        let mut keys = self.favourites()?;
        let was = if favourite { !keys.insert(entry.key()) } else { keys.remove(&entry.key()) };
        if was != favourite {
            self.make_folder()?;
            let lines: String = keys.into_iter().map(|key| key + "\n").collect();
            file::save_atomically(&self.folder.join(FAVOURITES), lines.as_bytes())?;
        }
        Ok(was)
    }

    fn favourites(&self) -> Result<BTreeSet<String>, Error> {
        let path = self.folder.join(FAVOURITES);
        let bytes = if path.exists() { file::read(&path)? } else { Vec::new() };
        let text = text::decode(&bytes, &mut Vec::new()).map_err(|error| error.in_file(&path))?;
        Ok(text.lines().map(String::from).collect())
    }
}

fn own_path(entry: &Entry) -> Result<&Path, Error> {
    entry.path.as_deref().ok_or_else(|| Error::new("a factory preset cannot be changed; save a copy of it"))
}

/// Reads what describes a preset, without building its patterns.
fn skim(path: &Path) -> Result<Entry, Error> {
    #[derive(Deserialize)]
    struct Head {
        version: u32,
        #[serde(default)]
        info: Info,
    }
    let bytes = file::read(path)?;
    let head = serde_json::from_slice::<Head>(&bytes)
        .ok()
        .filter(|head| (1..=preset_json::VERSION).contains(&head.version));
    let mut entry = match head {
        Some(head) => Entry::new(&head.info, Some(path.into())),
        // The full reader knows other encodings, and words the error if there is one.
        None => {
            let loaded = Format::Preset.read(&bytes, midi::Import::default());
            Entry::new(&loaded.map_err(|error| error.in_file(path))?.preset.document.info, Some(path.into()))
        }
    };
    if entry.name.trim().is_empty() {
        entry.name = path.file_stem().unwrap_or_default().to_string_lossy().into();
    }
    Ok(entry)
}
