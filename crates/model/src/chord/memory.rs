//! A chord stored for each key, for playing with one finger.

use crate::Pitch;
use serde::de::{self, MapAccess, SeqAccess};
use serde::{Deserialize, Deserializer, Serialize};
use std::collections::BTreeMap;
use std::fmt;

/// The notes that each key plays, and their name. An empty one holds nothing on the heap.
///
/// In a file it is `{"C3": {"name": "C", "notes": ["C4", "E4", "G4"]}}`. A bare list of notes, and
/// note numbers, are read too.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(transparent)]
pub struct ChordMemory(BTreeMap<Pitch, Stored>);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    #[serde(default, skip_serializing_if = "String::is_empty")]
    name: String,
    notes: Vec<Pitch>,
}

impl ChordMemory {
    /// The most notes on one key.
    pub const NOTE_LIMIT: usize = 12;
    /// The most characters in a chord's name.
    pub const NAME_LIMIT: usize = 64;

    /// The notes on a key, lowest first. Real-time safe.
    pub fn get(&self, key: Pitch) -> Option<&[Pitch]> {
        self.0.get(&key).map(|stored| stored.notes.as_slice())
    }

    /// The name of the chord on a key, which may be empty.
    pub fn name(&self, key: Pitch) -> Option<&str> {
        self.0.get(&key).map(|stored| stored.name.as_str())
    }

    /// Stores a chord on a key, or clears the key if there are no notes. Returns how many of the
    /// highest notes were left out for [`Self::NOTE_LIMIT`]. The name is cut to [`Self::NAME_LIMIT`].
    pub fn set(&mut self, key: Pitch, name: &str, notes: impl IntoIterator<Item = Pitch>) -> usize {
        let mut notes: Vec<_> = notes.into_iter().collect();
        notes.sort_unstable();
        notes.dedup();
        let left_out = notes.len().saturating_sub(Self::NOTE_LIMIT);
        notes.truncate(Self::NOTE_LIMIT);
        if notes.is_empty() {
            self.remove(key);
        } else {
            let name = name.chars().filter(|c| !c.is_control()).take(Self::NAME_LIMIT).collect();
            self.0.insert(key, Stored { name, notes });
        }
        left_out
    }

    /// Clears a key, and says whether it had a chord.
    pub fn remove(&mut self, key: Pitch) -> bool {
        self.0.remove(&key).is_some()
    }

    /// Each key that has a chord, lowest first, with the chord's name and notes.
    pub fn iter(&self) -> impl Iterator<Item = (Pitch, &str, &[Pitch])> {
        self.0.iter().map(|(&key, stored)| (key, stored.name.as_str(), stored.notes.as_slice()))
    }

    /// How many keys have a chord.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether no key has a chord.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<'de> Deserialize<'de> for ChordMemory {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        source.deserialize_map(MemoryReader)
    }
}

struct MemoryReader;

impl<'de> de::Visitor<'de> for MemoryReader {
    type Value = ChordMemory;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(r#"an object keyed by note, such as { "C3": ["C4", "E4", "G4"] }"#)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<ChordMemory, A::Error> {
        let mut memory = ChordMemory::default();
        let mut seen = Vec::new();
        while let Some(key) = map.next_key::<Pitch>()? {
            if seen.contains(&key) {
                return Err(de::Error::custom(format!("duplicate field `{key}`")));
            }
            seen.push(key);
            let Stored { name, notes } = map.next_value_seed(ChordReader)?;
            let too_many = |things, limit| {
                de::Error::custom(format!("the chord on {key} has too many {things}: the limit is {limit}"))
            };
            if name.chars().count() > ChordMemory::NAME_LIMIT {
                return Err(too_many("characters in its name", ChordMemory::NAME_LIMIT));
            }
            if memory.set(key, &name, notes) > 0 {
                return Err(too_many("notes", ChordMemory::NOTE_LIMIT));
            }
        }
        Ok(memory)
    }
}

/// Reads one key's chord in either of its forms.
struct ChordReader;

impl<'de> de::DeserializeSeed<'de> for ChordReader {
    type Value = Stored;

    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<Stored, D::Error> {
        source.deserialize_any(self)
    }
}

impl<'de> de::Visitor<'de> for ChordReader {
    type Value = Stored;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list of notes, or an object with `name` and `notes`")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Stored, A::Error> {
        let notes = Vec::deserialize(de::value::SeqAccessDeserializer::new(list))?;
        Ok(Stored { name: String::new(), notes })
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Stored, A::Error> {
        Stored::deserialize(de::value::MapAccessDeserializer::new(map))
    }
}
