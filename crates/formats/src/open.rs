//! Opening a preset by its name or from a file.

use crate::library::Library;
use crate::{Error, Format, factory, file, midi};
use alberti_model::Preset;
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
    if path.is_dir() || Format::of(path).is_some() {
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

/// Opens a file in any format. Music from a format that has no name takes the file's.
pub fn open_file(path: &Path, options: midi::Import) -> Result<Loaded, Error> {
    let bytes = file::read(path)?;
    let format = Format::detect(path, &bytes).map_err(|error| error.in_file(path))?;
    let mut loaded = format.read(&bytes, options).map_err(|error| error.in_file(path))?;
    if format != Format::Preset && loaded.preset.document.info.name.is_empty() {
        loaded.preset.document.info_mut().name =
            path.file_stem().unwrap_or_default().to_string_lossy().into();
    }
    Ok(loaded)
}
