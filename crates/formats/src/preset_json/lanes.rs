//! Lanes: a list of values, or `{"length": 5, "values": [...]}` for one with its own length. Such
//! an object can also hold a curve: `shape`, `period` and `depth`.

use super::keyed::read_fields;
use super::one_line::OneLine;
use super::params::Spelt;
use alberti_model::{Curve, CurveShape, LaneKind, Pattern, Percent, StepCount, Value, is_default};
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
    curve: Curve,
}

fn id(kind: LaneKind) -> String {
    kind.name().to_lowercase().replace(' ', "_")
}

impl Lanes {
    pub fn of(pattern: &Pattern) -> Self {
        let entry = |kind: LaneKind| {
            let lane = pattern.lane(kind);
            let mut values: Vec<i32> = lane.values().iter().map(|&raw| raw.into()).collect();
            for &(place, raw) in lane.kept() {
                values.resize(place, kind.spec().default);
                values.push(raw.into());
            }
            LaneEntry { length: lane.length(), values, curve: lane.curve() }
        };
        Self(LaneKind::all().map(|kind| (kind, entry(kind))).filter(|(_, lane)| !is_default(lane)).collect())
    }

    /// Values past a lane's end are kept, and do not play.
    pub fn apply(self, pattern: &mut Pattern) -> Result<(), String> {
        for (kind, LaneEntry { length, values, curve }) in self.0 {
            if !is_default(&curve) && !LaneKind::CONTROLS.contains(&kind) {
                return Err(format!(
                    "the `{}` lane sends no controller, so it cannot have a curve",
                    id(kind)
                ));
            }
            pattern.set_curve(kind, curve);
            pattern.set_lane_length(kind, Some(StepCount::of(values.len())));
            // From the end, so that the lane is allocated once.
            for (index, raw) in values.into_iter().enumerate().rev() {
                pattern.set_lane_value(kind, index, raw);
            }
            pattern.set_lane_length(kind, length);
        }
        Ok(())
    }
}

/// What is wrong with a pattern in a version 1 file, where nothing may lie past an end.
pub(super) fn overhang(pattern: &Pattern) -> Option<String> {
    if let Some((place, _)) = pattern.kept().first() {
        return Some(format!(
            "there is a step {}, but the pattern's `length` is {}",
            place + 1,
            pattern.length()
        ));
    }
    let (kind, (place, _)) =
        LaneKind::all().find_map(|kind| Some((kind, pattern.lane(kind).kept().last()?)))?;
    Some(format!(
        "the `{}` lane has {} values, but its `length` is {}",
        id(kind),
        place + 1,
        pattern.lane_len(kind)
    ))
}

impl Serialize for Lanes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        #[serde(untagged)]
        enum Form {
            Following(Vec<Spelt>),
            Object {
                #[serde(skip_serializing_if = "is_default")]
                length: Option<StepCount>,
                #[serde(skip_serializing_if = "is_default")]
                shape: CurveShape,
                #[serde(skip_serializing_if = "is_default")]
                period: StepCount,
                #[serde(skip_serializing_if = "is_default")]
                depth: Percent,
                values: Vec<Spelt>,
            },
        }
        serializer.collect_map(self.0.iter().map(|(&kind, lane)| {
            let values = lane.values.iter().map(|&raw| Spelt(kind.spec(), raw)).collect();
            let (length, Curve { shape, period, depth, .. }) = (lane.length, lane.curve);
            let form = match length.is_none() && is_default(&lane.curve) {
                true => Form::Following(values),
                false => Form::Object { length, shape, period, depth, values },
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
        Ok(LaneEntry { values, ..LaneEntry::default() })
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<LaneEntry, A::Error> {
        let mut lane = LaneEntry::default();
        let fields = ["length", "values", "shape", "period", "depth"].map(|name| (name, name.into()));
        read_fields(map, &fields, |name, map| {
            match name {
                "length" => lane.length = map.next_value()?,
                "shape" => lane.curve.shape = map.next_value()?,
                "period" => lane.curve.period = map.next_value()?,
                "depth" => lane.curve.depth = map.next_value()?,
                _ => lane.values = map.next_value_seed(LaneReader { inner: true, ..self })?.values,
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
