//! A step: a list of notes, or an object if it also has a trig, a note value or controls.

use super::note_text;
use alberti_model::{Rate, Step, Trig, Voice, is_default};
use serde::de::{self, MapAccess, SeqAccess, Visitor, value::MapAccessDeserializer};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::borrow::Cow;
use std::fmt;

#[derive(PartialEq)]
pub(super) struct StepEntry(pub Step);

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct LongForm {
    #[serde(skip_serializing_if = "is_default")]
    trig: Trig,
    #[serde(skip_serializing_if = "is_default")]
    value: Option<Rate>,
    #[serde(skip_serializing_if = "Notes::is_empty")]
    notes: Notes,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    controls: Vec<String>,
}

/// Only the notes of a step.
#[derive(Default)]
struct Notes(Step);

impl Notes {
    fn is_empty(&self) -> bool {
        self.0.notes().is_empty()
    }
}

impl Serialize for StepEntry {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (trig, value, notes) = (self.0.trig, self.0.value, Notes(self.0.clone()));
        let controls: Vec<_> = self.0.controls().iter().copied().map(note_text::spell_control).collect();
        if is_default(&trig) && value.is_none() && controls.is_empty() {
            notes.serialize(serializer)
        } else {
            LongForm { trig, value, notes, controls }.serialize(serializer)
        }
    }
}

impl Serialize for Notes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut next = Voice::default();
        serializer.collect_seq(self.0.notes().iter().map(|note| {
            note_text::spell(
                note,
                self.0.rules(note.voice),
                std::mem::replace(&mut next, note_text::voice_after(note)),
            )
        }))
    }
}

impl<'de> Deserialize<'de> for StepEntry {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        source.deserialize_any(StepReader).map(Self)
    }
}

impl<'de> Deserialize<'de> for Notes {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        source.deserialize_seq(StepReader).map(Self)
    }
}

struct StepReader;

impl<'de> Visitor<'de> for StepReader {
    type Value = Step;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(r#"a list of notes such as ["C4", "E4 vel=90"]"#)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Step, A::Error> {
        #[derive(Deserialize)]
        #[serde(transparent)]
        struct Text<'a>(#[serde(borrow)] Cow<'a, str>);

        let (mut step, mut next) = (Step::default(), Voice::default());
        while let Some(Text(text)) = list.next_element()? {
            let (note, rules) = note_text::read(&text, next).map_err(de::Error::custom)?;
            if step.notes().len() == Step::VOICES {
                return Err(de::Error::custom("too many notes: the limit is 8 in a step"));
            }
            if step.note(note.voice).is_some() {
                return Err(de::Error::custom(format!("two notes have voice {}", note.voice)));
            }
            next = note_text::voice_after(&note);
            step.put(note);
            step.set_rules(note.voice, rules);
        }
        Ok(step)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Step, A::Error> {
        let LongForm { trig, value, notes: Notes(mut step), controls } =
            LongForm::deserialize(MapAccessDeserializer::new(map))?;
        (step.trig, step.value) = (trig, value);
        for text in controls {
            if !step.add_control(note_text::read_control(&text).map_err(de::Error::custom)?) {
                return Err(de::Error::custom(format!(
                    "too many controls: the limit is {} in a step",
                    Step::CONTROLS
                )));
            }
        }
        Ok(step)
    }
}
