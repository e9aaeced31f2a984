//! Opening a preset by its name or from a file.

use crate::{Error, factory, file, preset_json, text};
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

/// Opens the file at this path if there is one, and else the preset with this name.
pub fn open(name_or_path: &str) -> Result<Loaded, Error> {
    let path = Path::new(name_or_path);
    let mut remarks = Vec::new();
    if let Some(preset) = factory::find(name_or_path).filter(|_| !path.is_file()) {
        return Ok(Loaded { preset: preset.clone(), remarks });
    }
    let bytes = file::read(path)?;
    let preset = text::decode(&bytes, &mut remarks).and_then(|text| preset_json::from_str(&text));
    Ok(Loaded { preset: preset.map_err(|error| error.in_file(path))?, remarks })
}
