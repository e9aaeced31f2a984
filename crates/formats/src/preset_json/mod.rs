//! Preset files, which are also the state that a host saves: JSON that a person can read and diff.
//!
//! Defaults are left out, the order is fixed, and a list of values stays on one line.

mod keyed;
mod lanes;
mod layout;
mod note_text;
mod one_line;
mod params;
mod steps;

use crate::{Error, file};
use alberti_model::{Document, PatternId, Preset, StepCount, TooManySteps, TrackId, Value};
use layout::PresetFile;
use serde::Deserialize;
use std::collections::BTreeMap;

/// The version that is written, and the newest that is read.
pub const VERSION: u32 = 3;

/// The text of a preset's file.
pub fn to_string(preset: &Preset) -> String {
    let text = serde_json::to_string_pretty(&PresetFile::from(preset));
    text.expect("every key is a string or a number, and every number is finite") + "\n"
}

/// Reads a preset. An error names the line and the field.
pub fn from_str(text: &str) -> Result<Preset, Error> {
    let text = text.trim_start_matches('\u{FEFF}');
    file::check_size(text.len() as u64)?;
    if text.trim().is_empty() {
        return Err(Error::new("the file is empty"));
    }
    check_outline(text)?;
    let mut source = serde_json::Deserializer::from_str(text);
    let file: PresetFile = serde_path_to_error::deserialize(&mut source)
        .map_err(|error| located(error.inner(), &error.path().to_string()))?;
    source.end().map_err(|error| located(&error, "."))?;
    let (version, preset) = (file.version, Preset::from(file));
    for (track, slot) in TrackId::all().flat_map(|track| PatternId::all().map(move |slot| (track, slot))) {
        if let Some(cause) = lanes::overhang(preset.pattern(track, slot)).filter(|_| version == 1) {
            return Err(Error::at(format!("at tracks.{track}.patterns.{slot}"), cause));
        }
    }
    preset.document.check_leaders().map_err(Error::new)?;
    preset.document.check_size().map_err(Error::new)?;
    Ok(preset)
}

/// Skims the file, so that a newer one is not blamed for its new fields and one with too many
/// steps is refused before they are read. Other mistakes are left to the full reader.
fn check_outline(text: &str) -> Result<(), Error> {
    #[derive(Deserialize)]
    struct Versioned {
        version: f64,
    }
    #[derive(Deserialize)]
    struct Outline {
        version: u32,
        #[serde(default)]
        tracks: BTreeMap<u8, TrackOutline>,
    }
    #[derive(Deserialize)]
    struct TrackOutline {
        #[serde(default)]
        patterns: BTreeMap<u8, PatternOutline>,
    }
    #[derive(Deserialize)]
    struct PatternOutline {
        #[serde(default)]
        length: StepCount,
    }

    let outline = serde_json::from_str::<Outline>(text).ok();
    let alone = || Some(serde_json::from_str::<Versioned>(text).ok()?.version);
    let version = outline.as_ref().map(|outline| f64::from(outline.version)).or_else(alone);
    if let Some(version) = version.filter(|&version| version > f64::from(VERSION)) {
        return Err(Error::new(format!(
            "this preset is from a newer Alberti (file version {version}; this one reads up to {VERSION}): \
             update Alberti to open it"
        )));
    }
    let tracks = outline.iter().flat_map(|outline| outline.tracks.values());
    let lengths = tracks.flat_map(|track| track.patterns.values()).map(|pattern| pattern.length);
    // A pattern of the usual length may be blank, and then it does not count.
    let steps: usize = lengths.filter(|&length| length != StepCount::default()).map(StepCount::steps).sum();
    if steps > Document::STEP_LIMIT { Err(Error::new(TooManySteps)) } else { Ok(()) }
}

fn located(error: &serde_json::Error, path: &str) -> Error {
    let (line, column) = (error.line(), error.column());
    let text = error.to_string();
    let cause = match text.strip_suffix(&format!(" at line {line} column {column}")).unwrap_or(&text) {
        _ if error.is_eof() => "the file ends too soon: a closing quote, ] or } is missing",
        "missing field `version`" => "missing field `version`: is this an Alberti preset?",
        "key must be a string" => "expected a field name in straight double quotes",
        "expected value" => {
            "expected a JSON value, such as a number or text in straight double quotes; JSON has no comments"
        }
        "trailing comma" => "a comma must not come before a closing ] or }",
        cause => cause,
    };
    match path.trim_end_matches(['?', '.']) {
        "" => Error::at(format!("line {line}"), cause),
        field => Error::at(format!("line {line}, at {field}"), cause),
    }
}
