//! Host parameters, by their ids.

use super::keyed::read_fields;
use alberti_model::{GlobalParam, Spec, TrackParam, Value};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::collections::BTreeMap;
use std::fmt;

/// What global and track parameters have in common.
pub(super) trait Param: Value + Ord {
    fn describe(self) -> (&'static str, &'static Spec);
}

impl Param for GlobalParam {
    fn describe(self) -> (&'static str, &'static Spec) {
        (self.id(), self.spec())
    }
}

impl Param for TrackParam {
    fn describe(self) -> (&'static str, &'static Spec) {
        (self.id(), self.spec())
    }
}

/// A raw value, written as its spec spells it.
pub(super) struct Spelt(pub &'static Spec, pub i32);

impl Serialize for Spelt {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.write(self.1, serializer)
    }
}

/// The raw values of the parameters that are not as in a new instance.
#[derive(Default, PartialEq)]
pub(super) struct Changed<P>(pub BTreeMap<P, i32>);

impl<P: Param> Changed<P> {
    pub fn between(now: impl Fn(P) -> i32, initial: impl Fn(P) -> i32) -> Self {
        Self(
            P::all().filter(|&param| now(param) != initial(param)).map(|param| (param, now(param))).collect(),
        )
    }
}

impl<P: Param> Serialize for Changed<P> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(param, &raw)| {
            let (id, spec) = param.describe();
            (id, Spelt(spec, raw))
        }))
    }
}

impl<'de, P: Param> Deserialize<'de> for Changed<P> {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        source.deserialize_map(Self(BTreeMap::new()))
    }
}

impl<'de, P: Param> de::Visitor<'de> for Changed<P> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object of parameters in { }")
    }

    fn visit_map<A: de::MapAccess<'de>>(self, map: A) -> Result<Self, A::Error> {
        let fields: Vec<_> = P::all().map(|param| (param, param.describe().0.to_owned())).collect();
        read_fields(map, &fields, |param, map| map.next_value_seed(*param.describe().1)).map(Self)
    }
}
