//! Objects whose keys are values of the model. A key that comes twice is an error, where JSON
//! readers usually keep the last in silence.

use serde::de::{self, MapAccess};
use serde::{Deserialize, Deserializer, Serialize};
use std::collections::BTreeMap;
use std::fmt;

/// Things by their number, from 1.
#[derive(PartialEq, Serialize)]
#[serde(transparent)]
pub(super) struct Numbered<K, T>(pub BTreeMap<K, T>);

impl<K, T> Numbered<K, T> {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<K, T> Default for Numbered<K, T> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<K: Ord, T> FromIterator<(K, T)> for Numbered<K, T> {
    fn from_iter<I: IntoIterator<Item = (K, T)>>(items: I) -> Self {
        Self(items.into_iter().collect())
    }
}

impl<'de, K: Deserialize<'de> + Ord + fmt::Display, T: Deserialize<'de>> Deserialize<'de> for Numbered<K, T> {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        source.deserialize_map(Self::default())
    }
}

impl<'de, K: Deserialize<'de> + Ord + fmt::Display, T: Deserialize<'de>> de::Visitor<'de> for Numbered<K, T> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(r#"an object keyed by number, such as { "1": ... }"#)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(key) = map.next_key::<K>()? {
            if self.0.contains_key(&key) {
                return Err(de::Error::custom(format!("duplicate field `{key}`")));
            }
            self.0.insert(key, map.next_value()?);
        }
        Ok(self)
    }
}

/// Reads an object whose fields are `fields`, each with its own kind of value.
pub(super) fn read_fields<'de, A: MapAccess<'de>, K: Copy + Ord, T>(
    mut map: A,
    fields: &[(K, String)],
    mut read: impl FnMut(K, &mut A) -> Result<T, A::Error>,
) -> Result<BTreeMap<K, T>, A::Error> {
    let mut values = BTreeMap::new();
    while let Some(name) = map.next_key::<String>()? {
        let Some(&(key, _)) = fields.iter().find(|(_, id)| id.eq_ignore_ascii_case(name.trim())) else {
            let ids: Vec<_> = fields.iter().map(|(_, id)| format!("`{id}`")).collect();
            let ids = ids.join(", ");
            return Err(de::Error::custom(format!("unknown field `{name:.40}`, expected one of {ids}")));
        };
        if values.contains_key(&key) {
            return Err(de::Error::custom(format!("duplicate field `{name}`")));
        }
        values.insert(key, read(key, &mut map)?);
    }
    Ok(values)
}
