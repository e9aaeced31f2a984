//! Lanes: a list of values, or `{"length": 5, "values": [...]}` for one with its own length.

use super::keyed::read_fields;
use super::one_line::OneLine;
use super::params::Spelt;
use alberti_model::{LaneKind, Pattern, StepCount, Value, is_default};
use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::collections::{BTreeMap, HashMap};
use std::fmt;

/// The lanes that are in use.
#[derive(Default, PartialEq)]
pub(super) struct Lanes(BTreeMap<LaneKind, LaneEntry>);

#[derive(Default, PartialEq)]
struct LaneEntry {
    length: Option<StepCount>,
    values: Vec<i32>,
}

fn id(kind: LaneKind) -> String {
    kind.name().to_lowercase().replace(' ', "_")
}

impl Lanes {
    pub fn of(pattern: &Pattern) -> Self {
        let entry = |kind| {
            let lane = pattern.lane(kind);
            LaneEntry { length: lane.length(), values: lane.values().iter().map(|&raw| raw.into()).collect() }
        };
        Self(LaneKind::all().map(|kind| (kind, entry(kind))).filter(|(_, lane)| !is_default(lane)).collect())
    }

    pub fn apply(self, pattern: &mut Pattern) -> Result<(), String> {
        for (kind, LaneEntry { length, values }) in self.0 {
            pattern.set_lane_length(kind, length);
            let (count, room) = (values.len(), pattern.lane_len(kind));
            if count > room {
                let id = id(kind);
                return Err(format!("the `{id}` lane has {count} values, but its `length` is {room}"));
            }
            // From the end, so that the lane is allocated once.
            for (index, raw) in values.into_iter().enumerate().rev() {
                pattern.set_lane_value(kind, index, raw);
            }
        }
        Ok(())
    }
}

impl Serialize for Lanes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        #[serde(untagged)]
        enum Form {
            Following(Vec<Spelt>),
            Own { length: StepCount, values: Vec<Spelt> },
        }
        serializer.collect_map(self.0.iter().map(|(&kind, lane)| {
            let values = lane.values.iter().map(|&raw| Spelt(kind.spec(), raw)).collect();
            let form = match lane.length {
                Some(length) => Form::Own { length, values },
                None => Form::Following(values),
            };
            (id(kind), OneLine(form))
        }))
    }
}

impl<'de> Deserialize<'de> for Lanes {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        source.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Lanes {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object of lanes in { }")
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self, A::Error> {
        let fields: Vec<_> = LaneKind::all().map(|kind| (kind, id(kind))).collect();
        read_fields(map, &fields, |kind, map| map.next_value_seed(LaneReader { kind, inner: false }))
            .map(Self)
    }
}

struct LaneReader {
    kind: LaneKind,
    /// Whether this is the `values` of a lane's object, which can only be a list.
    inner: bool,
}

impl<'de> DeserializeSeed<'de> for LaneReader {
    type Value = LaneEntry;

    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<LaneEntry, D::Error> {
        if self.inner { source.deserialize_seq(self) } else { source.deserialize_any(self) }
    }
}

impl<'de> Visitor<'de> for LaneReader {
    type Value = LaneEntry;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list of values in [ ]")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<LaneEntry, A::Error> {
        let (mut values, mut known) = (Vec::new(), HashMap::new());
        while let Some(raw) = list.next_element_seed(ValueReader { kind: self.kind, known: &mut known })? {
            if values.len() == StepCount::LIMIT {
                return Err(de::Error::custom("too many values: the limit is 4,096"));
            }
            values.push(raw);
        }
        Ok(LaneEntry { length: None, values })
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<LaneEntry, A::Error> {
        let mut lane = LaneEntry::default();
        read_fields(map, &[(true, "length".into()), (false, "values".into())], |is_length, map| {
            if is_length {
                lane.length = map.next_value()?;
            } else {
                lane.values = map.next_value_seed(LaneReader { inner: true, ..self })?.values;
            }
            Ok(())
        })?;
        Ok(lane)
    }
}

/// Looking a name up is slow and a lane repeats a few, so each spelling is read once.
struct ValueReader<'a, 'de> {
    kind: LaneKind,
    known: &'a mut HashMap<&'de str, i32>,
}

impl<'de> DeserializeSeed<'de> for ValueReader<'_, 'de> {
    type Value = i32;

    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<i32, D::Error> {
        let json = <&serde_json::value::RawValue>::deserialize(source)?.get();
        if let Some(&raw) = self.known.get(json) {
            return Ok(raw);
        }
        let text = serde_json::from_str::<String>(json).unwrap_or_else(|_| json.into());
        let raw = self.kind.spec().check(&text).map_err(de::Error::custom)?;
        self.known.insert(json, raw);
        Ok(raw)
    }
}
