//! Opening a preset by its name or from a file.

use crate::chord_set::{self, ChordSetFormat};
use crate::library::Library;
use crate::{Error, Format, factory, file, midi, text};
use alberti_model::{Chart, Preset};
use std::path::Path;

/// A preset that was read from somewhere.
#[derive(Clone, Debug, PartialEq)]
pub struct Loaded {
    /// The preset.
    pub preset: Preset,
    /// What did not carry over or had to be guessed, a sentence each.
    pub remarks: Vec<String>,
}

/// Opens the file at this path if there is one, else the user's preset of this name, else the
/// factory's.
pub fn open(name_or_path: &str) -> Result<Loaded, Error> {
    let path = Path::new(name_or_path);
    if path.exists() && !path.is_dir() {
        return open_file(path, midi::Import::default());
    }
    if let Some(path) = Library::for_user().ok().and_then(|library| library.find(name_or_path)) {
        return open_file(&path, midi::Import::default());
    }
    if let Some(preset) = factory::find(name_or_path) {
        return Ok(Loaded { preset: preset.clone(), remarks: Vec::new() });
    }
    if path.is_dir() || Format::of(path).is_some() || ChordSetFormat::of(path).is_some() {
        return open_file(path, midi::Import::default());
    }
    let wanted = name_or_path.trim().to_lowercase();
    let mut names = factory::presets().iter().map(|preset| &preset.document.info.name);
    let hint = match names.find(|name| wanted.len() > 2 && name.to_lowercase().contains(&wanted)) {
        Some(near) => format!("did you mean \"{near}\"?"),
        None => "`alberti presets` lists the presets".into(),
    };
    Err(Error::new(format!("there is no file or preset called \"{name_or_path}\"; {hint}")))
}

/// Opens a file in any format, or a chord set. Music from a format that has no name takes the file's.
pub fn open_file(path: &Path, options: midi::Import) -> Result<Loaded, Error> {
    let bytes = file::read(path)?;
    if let Some(format) = chord_set::sniff(&bytes).or(ChordSetFormat::of(path)) {
        return Ok(named_after(path, format.read(&bytes).map_err(|error| error.in_file(path))?.into()));
    }
    let format = Format::detect(path, &bytes).map_err(|error| error.in_file(path))?;
    let loaded = format.read(&bytes, options).map_err(|error| error.in_file(path))?;
    Ok(if format == Format::Preset { loaded } else { named_after(path, loaded) })
}

/// Opens a MIDI file as a preset whose track 1 plays its chords.
pub fn open_chords(path: &Path) -> Result<Loaded, Error> {
    Ok(named_after(path, midi::import_chords(&file::read(path)?).map_err(|error| error.in_file(path))?))
}

/// Reads a text file that holds a chart.
pub fn open_chart(path: &Path) -> Result<Chart, Error> {
    let chart = text::read(&file::read(path)?, &mut Vec::new(), |text| text.parse().map_err(Error::new));
    chart.map_err(|error| error.in_file(path))
}

fn named_after(path: &Path, mut loaded: Loaded) -> Loaded {
    if loaded.preset.document.info.name.is_empty() {
        loaded.preset.document.info_mut().name =
            path.file_stem().unwrap_or_default().to_string_lossy().into();
    }
    loaded
}
