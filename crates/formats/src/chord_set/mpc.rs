//! The MPC's `.progression`: `{"progression": {"chords": [{"name": "Em", "notes": [52, 59]}]}}`.

use super::gather::{Gatherer, Number};
use super::{ChordSet, DEPTH_LIMIT, too_deep};
use crate::error::printable;
use crate::{Error, remarks};
use alberti_model::{Pitch, Scale, Value};
use serde::{Deserialize, Deserializer, de};
use std::fmt;

/// The key of the first chord, which is the first pad of an MPC.
const FIRST_KEY: i64 = 36;

#[derive(Deserialize)]
#[serde(expecting = "an object with `progression`")]
struct File {
    progression: Progression,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", expecting = "an object with `chords`")]
struct Progression {
    #[serde(default)]
    name: Label,
    #[serde(default)]
    root_note: Label,
    #[serde(default)]
    scale: Label,
    chords: Vec<Chord>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with `notes`")]
struct Chord {
    #[serde(default)]
    name: Label,
    notes: Option<Vec<Number>>,
}

/// Text that the chords can do without, so a value of another type is no error.
#[derive(Default, Deserialize)]
#[serde(from = "serde_json::Value")]
struct Label(String);

impl From<serde_json::Value> for Label {
    fn from(value: serde_json::Value) -> Self {
        Self(match value {
            serde_json::Value::String(text) => text.trim().into(),
            serde_json::Value::Number(number) => number.to_string(),
            _ => String::new(),
        })
    }
}

pub(super) fn read(text: &str) -> Result<ChordSet, Error> {
    let json = tidied(text)?;
    let mut source = serde_json::Deserializer::from_slice(&json);
    let File { progression } =
        serde_path_to_error::deserialize(&mut source).map_err(|error| located(&error))?;

    let mut chords = Gatherer::default();
    let mut listed = progression.chords.iter();
    for (key, chord) in (FIRST_KEY..=Pitch::SPEC.max.into()).zip(&mut listed) {
        chords.add(Number(key), &chord.name.0, chord.notes.as_deref().unwrap_or_default());
    }
    let mut set = chords.finish(&progression.name.0)?;
    set.key = progression.root_note.0.parse().ok();
    set.scale = scale_called(&progression.scale.0);
    set.remarks.extend(remarks::counted("The keys end at 127, which leaves out", [(listed.len(), "chord")]));
    for (is_known, Label(stated), thing) in
        [(set.key.is_some(), progression.root_note, "key"), (set.scale.is_some(), progression.scale, "scale")]
    {
        if !is_known && !stated.is_empty() {
            set.remarks.push(format!("Alberti has no {thing} called \"{}\".", printable(&stated, 40)));
        }
    }
    if source.end().is_err() {
        set.remarks.push("What follows the closing } was left out.".into());
    }
    Ok(set)
}

fn scale_called(name: &str) -> Option<Scale> {
    match name.to_lowercase().as_str() {
        "ionian" => Some(Scale::Major),
        "aeolian" | "natural minor" => Some(Scale::Minor),
        // The MPC says "Pentatonic Minor".
        name => name.parse().or_else(|_| name.rsplit(' ').collect::<String>().parse()).ok(),
    }
}

/// Each byte that is not inside a string, with its offset and how many brackets are open after it.
/// A string shows as its opening quote.
fn outline(text: &str) -> impl Iterator<Item = (usize, u8, usize)> {
    let (mut in_string, mut is_escaped, mut depth) = (false, false, 0_usize);
    text.bytes().enumerate().filter_map(move |(at, byte)| {
        if in_string {
            in_string = is_escaped || byte != b'"';
            is_escaped = !is_escaped && byte == b'\\';
            return None;
        }
        match byte {
            b'"' => in_string = true,
            b'{' | b'[' => depth += 1,
            b'}' | b']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        Some((at, byte, depth))
    })
}

/// Whether the outermost object of some JSON without spaces has a field `progression`.
pub(super) fn has_progression_field(json: &str) -> bool {
    outline(json)
        .any(|(at, byte, depth)| (byte, depth) == (b'"', 1) && json[at..].starts_with("\"progression\":"))
}

/// Checks the depth, and blanks each comma before a closing bracket, which people who edit these
/// files leave and JSON forbids.
fn tidied(text: &str) -> Result<Vec<u8>, Error> {
    let mut json = text.as_bytes().to_vec();
    let mut comma = None;
    for (at, byte, depth) in outline(text).filter(|(_, byte, _)| !byte.is_ascii_whitespace()) {
        if depth > DEPTH_LIMIT {
            return Err(too_deep(text, at));
        }
        if let (Some(comma), b'}' | b']') = (comma, byte) {
            json[comma] = b' ';
        }
        comma = (byte == b',').then_some(at);
    }
    Ok(json)
}

fn located(error: &serde_path_to_error::Error<serde_json::Error>) -> Error {
    let (line, column) = (error.inner().line(), error.inner().column());
    let text = error.inner().to_string();
    let cause = match text.strip_suffix(&format!(" at line {line} column {column}")).unwrap_or(&text) {
        _ if error.inner().is_eof() => "the file ends too soon: a closing quote, ] or } is missing",
        "missing field `progression`" => "missing field `progression`: is this an MPC progression?",
        "expected value" => "expected a JSON value, such as a number or text in straight double quotes",
        cause => cause,
    };
    match error.path().to_string().trim_end_matches(['?', '.']) {
        "" => Error::at(format!("line {line}"), cause),
        field => Error::at(format!("line {line}, at {field}"), cause),
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        source.deserialize_any(NumberReader)
    }
}

/// Takes `60`, `60.0` and `"60"` alike.
struct NumberReader;

impl de::Visitor<'_> for NumberReader {
    type Value = Number;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a note number from 0 to 127")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Number, E> {
        Number::read(text).map_err(E::custom)
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Number, E> {
        Ok(Number(number))
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Number, E> {
        Ok(Number(number.try_into().unwrap_or(i64::MAX)))
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Number, E> {
        self.visit_str(&number.to_string())
    }
}
