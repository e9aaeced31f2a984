//! A keyboard preset as a JSON file.

use super::preset::within;
use super::{KeyboardNote, KeyboardPreset, KeyboardRate, Kind, Mode};
use serde::de::{Error, IgnoredAny};
use serde::{Deserialize, Deserializer, Serialize};

/// A keyboard preset with the name that the keyboard has no room for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NamedPreset {
    /// Any text; may be empty.
    pub name: String,
    /// What the keyboard holds.
    pub preset: KeyboardPreset,
}

/// Numbers are read wide, so that one out of range gets a message with its name and range.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a keyboard preset in { }")]
struct File<N> {
    #[serde(default, skip_serializing_if = "String::is_empty")]
    name: String,
    /// Some files say where they came from. Where a preset goes is always the user's choice.
    #[serde(default, skip_serializing, rename = "slot")]
    _slot: IgnoredAny,
    #[serde(rename = "type", deserialize_with = "kind")]
    kind: Kind,
    #[serde(deserialize_with = "whole")]
    length: i64,
    #[serde(deserialize_with = "whole")]
    gate: i64,
    #[serde(deserialize_with = "whole")]
    timing_mode: i64,
    #[serde(deserialize_with = "whole")]
    note_value: i64,
    #[serde(default, skip_serializing_if = "alberti_model::is_default")]
    #[serde(deserialize_with = "whole")]
    mode: i64,
    notes: Vec<N>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a note in { }")]
struct WideNote {
    #[serde(deserialize_with = "whole")]
    step: i64,
    #[serde(deserialize_with = "whole")]
    velocity: i64,
    #[serde(deserialize_with = "whole")]
    semitone: i64,
    #[serde(deserialize_with = "whole")]
    octave: i64,
    #[serde(default)]
    tie: bool,
}

/// Also takes `4.0` and `"4"`, as scripts and spreadsheets write them.
fn whole<'de, D: Deserializer<'de>>(source: D) -> Result<i64, D::Error> {
    let value = serde_json::Value::deserialize(source)?;
    let number =
        value.as_f64().or_else(|| value.as_str()?.trim().parse().ok()).filter(|number| number.fract() == 0.0);
    number
        .map(|number| number as i64)
        .ok_or_else(|| Error::custom(format!("expected a whole number, not {value}")))
}

fn kind<'de, D: Deserializer<'de>>(source: D) -> Result<Kind, D::Error> {
    let value = serde_json::Value::deserialize(source)?;
    let is_it =
        |kind: &Kind| value.as_str().is_some_and(|text| text.trim().eq_ignore_ascii_case(&kind.to_string()));
    Kind::ALL
        .into_iter()
        .find(is_it)
        .ok_or_else(|| Error::custom(format!("`type` is {value}: expected \"arp\" or \"seq\"")))
}

impl WideNote {
    fn narrow(&self) -> Result<KeyboardNote, String> {
        Ok(KeyboardNote {
            step: within("step", self.step, 0..=126)? as u8,
            velocity: within("velocity", self.velocity, 0..=127)? as u8,
            semitone: within("semitone", self.semitone, -15..=15)? as i8,
            octave: within("octave", self.octave, -8..=7)? as i8,
            tie: self.tie,
        })
    }
}

impl NamedPreset {
    /// Whether `text` is meant as a keyboard preset rather than one of Alberti's, valid or not.
    pub fn is_meant(text: &str) -> bool {
        let has = |key: &str| {
            text.split(&format!("\"{key}\"")).skip(1).any(|rest| rest.trim_start().starts_with(':'))
        };
        !has("version") && ["type", "notes", "timing_mode", "note_value"].into_iter().any(has)
    }

    /// Reads a file's contents; the error names the place and the cause.
    pub fn from_json(bytes: &[u8]) -> Result<Self, String> {
        let file: File<WideNote> = serde_json::from_slice(without_mark(bytes)).map_err(|e| e.to_string())?;
        let narrow = |(index, note): (usize, &WideNote)| {
            note.narrow().map_err(|cause| format!("notes[{index}]: {cause}"))
        };
        let preset = KeyboardPreset::new(
            file.kind,
            within("length", file.length, 1..=KeyboardPreset::STEP_LIMIT as i64)? as u8,
            within("gate", file.gate, 0..=100)? as u8,
            KeyboardRate::new(
                within("timing_mode", file.timing_mode, 0..=2)? as u8,
                within("note_value", file.note_value, 0..=2)? as u8,
            )?,
            Mode::from_number(within("mode", file.mode, 0..=4)? as u8).unwrap_or_default(),
            file.notes.iter().enumerate().map(narrow).collect::<Result<_, _>>()?,
        )?;
        Ok(Self { name: file.name, preset })
    }

    /// The contents of its file.
    pub fn to_json(&self) -> String {
        let preset = &self.preset;
        let file = File {
            name: self.name.clone(),
            _slot: IgnoredAny,
            kind: preset.kind,
            length: preset.length.into(),
            gate: preset.gate.into(),
            timing_mode: preset.rate.timing_mode.into(),
            note_value: preset.rate.note_value.into(),
            mode: preset.mode as i64,
            notes: preset.notes.clone(),
        };
        serde_json::to_string_pretty(&file).expect("numbers and text always serialise") + "\n"
    }
}

/// Windows editors begin a file with a byte order mark.
fn without_mark(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes)
}
