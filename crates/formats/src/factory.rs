//! The presets that are built in.

use crate::preset_json;
use alberti_model::Preset;
use std::sync::LazyLock;

const FILES: &[&str] = include!(concat!(env!("OUT_DIR"), "/factory.rs"));

/// Every factory preset, by category and then by name.
pub fn presets() -> &'static [Preset] {
    // A test reads every file, so none is dropped here.
    static PRESETS: LazyLock<Vec<Preset>> =
        LazyLock::new(|| FILES.iter().filter_map(|text| preset_json::from_str(text).ok()).collect());
    &PRESETS
}

/// The factory preset with this name, in any letter case.
pub fn find(name: &str) -> Option<&'static Preset> {
    presets().iter().find(|preset| preset.document.info.name.eq_ignore_ascii_case(name.trim()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_file_loads_and_is_as_alberti_would_save_it() {
        for text in FILES {
            let preset = preset_json::from_str(text).unwrap_or_else(|error| panic!("{error}\n{text:.200}"));
            // Past the line with the version: release 1's files stay as they were.
            let is_tidy = preset_json::to_string(&preset).lines().skip(2).eq(text.lines().skip(2));
            assert!(is_tidy, "run `alberti convert` on the file of {}", preset.document.info.name);
        }
    }
}
