//! Ranged values. Each type states its range, default and spelling once, in a [`Spec`], and host
//! parameters, editor controls and files all work from that.

use serde::{Deserializer, Serializer, de};
use std::fmt;

/// The range and spelling of one kind of value, as whole "raw" numbers.
#[derive(Clone, Copy, Debug)]
pub struct Spec {
    /// The lowest raw value.
    pub min: i32,
    /// The highest raw value.
    pub max: i32,
    /// The raw value that a reset returns to.
    pub default: i32,
    /// Whether the values are a list of names rather than a quantity.
    pub named: bool,
    /// What follows the number when it is shown, such as `%`.
    pub unit: &'static str,
    pub(crate) spell: fn(i32) -> String,
    pub(crate) read: fn(&str) -> Option<i32>,
}

impl Spec {
    /// The nearest raw value in range.
    pub fn clamp(&self, raw: i32) -> i32 {
        raw.max(self.min).min(self.max)
    }

    /// The value as it is shown, with its unit.
    pub fn text(&self, raw: i32) -> String {
        let bare = (self.spell)(self.clamp(raw));
        if self.unit.is_empty() || !bare.ends_with(|c: char| c.is_ascii_digit()) {
            bare
        } else {
            format!("{bare} {}", self.unit)
        }
    }

    /// Reads shown text, with or without the unit, in any letter case. `None` if out of range.
    pub fn parse(&self, text: &str) -> Option<i32> {
        let text = text.trim().replace('−', "-").to_lowercase();
        let bare = text.strip_suffix(&self.unit.to_lowercase()).unwrap_or(&text);
        (self.read)(bare.trim_end()).filter(|raw| (self.min..=self.max).contains(raw))
    }

    /// What a valid value looks like, for error messages.
    pub fn expected(&self) -> String {
        if self.named {
            let names: Vec<_> = (self.min..=self.max).map(|raw| self.text(raw)).collect();
            format!("one of {}", names.join(", "))
        } else {
            let first_number =
                (self.min..self.max).find(|&raw| (self.spell)(raw).contains(|c: char| c.is_ascii_digit()));
            let low = first_number.unwrap_or(self.min);
            let range = format!("{} to {}", self.text(low), self.text(self.max));
            if low == self.min { range } else { format!("{}, or {range}", self.text(self.min)) }
        }
    }

    /// Like [`Self::parse`], with a message that says what was expected.
    pub fn check(&self, text: &str) -> Result<i32, String> {
        self.parse(text).ok_or_else(|| {
            let shown: String = text.trim().chars().take(40).collect();
            format!("`{shown}` is not valid here: expected {}", self.expected())
        })
    }

    /// Writes quantities as numbers, switches as booleans and the rest as names.
    pub fn write<S: Serializer>(&self, raw: i32, serializer: S) -> Result<S::Ok, S::Error> {
        let bare = (self.spell)(raw);
        match (bare.parse::<i64>(), bare.parse::<f64>()) {
            _ if self.is_switch() => serializer.serialize_bool(raw != 0),
            (Ok(whole), _) if !self.named => serializer.serialize_i64(whole),
            (_, Ok(number)) if !self.named => serializer.serialize_f64(number),
            _ => serializer.serialize_str(&bare),
        }
    }

    /// Whether this is a plain Off / On value.
    pub fn is_switch(&self) -> bool {
        (self.min, self.max) == (0, 1) && (self.spell)(1) == "On"
    }
}

impl<'de> de::DeserializeSeed<'de> for Spec {
    type Value = i32;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<i32, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl de::Visitor<'_> for Spec {
    type Value = i32;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.expected())
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<i32, E> {
        self.check(text).map_err(E::custom)
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<i32, E> {
        self.visit_str(&value.to_string())
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<i32, E> {
        self.visit_str(&value.to_string())
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<i32, E> {
        self.visit_str(&value.to_string())
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<i32, E> {
        self.visit_str(&value.to_string())
    }
}

/// A type whose every value is described by a [`Spec`].
pub trait Value: Copy + PartialEq {
    /// Its range and spelling.
    const SPEC: Spec;

    /// The raw number.
    fn raw(self) -> i32;

    /// The value nearest to `raw`.
    fn clamped(raw: i32) -> Self;

    /// The value for `raw`, if that is in range.
    fn new(raw: i32) -> Option<Self> {
        (Self::SPEC.min..=Self::SPEC.max).contains(&raw).then(|| Self::clamped(raw))
    }

    /// Every value, lowest first.
    fn all() -> impl DoubleEndedIterator<Item = Self> + Clone {
        (Self::SPEC.min..=Self::SPEC.max).map(Self::clamped)
    }

    /// The place of this value among [`Self::all`], from 0.
    #[inline]
    fn index(self) -> usize {
        (self.raw() - Self::SPEC.min) as usize
    }

    /// The value at a place among [`Self::all`], or the last.
    fn from_index(index: usize) -> Self {
        Self::clamped(Self::SPEC.min.saturating_add(index.min(i32::MAX as usize) as i32))
    }
}

impl Value for bool {
    const SPEC: Spec = Spec {
        min: 0,
        max: 1,
        default: 0,
        named: true,
        unit: "",
        spell: |raw| if raw == 0 { "Off" } else { "On" }.into(),
        read: |text| match text {
            "off" | "false" | "no" | "0" => Some(0),
            "on" | "true" | "yes" | "1" => Some(1),
            _ => None,
        },
    };

    fn raw(self) -> i32 {
        self.into()
    }

    fn clamped(raw: i32) -> Self {
        raw > 0
    }
}

/// The spec of `T` with one more value below its lowest, called `$none`, which is the default.
macro_rules! optional_spec {
    ($ty:ty, $none:literal) => {
        $crate::Spec {
            min: <$ty as $crate::Value>::SPEC.min - 1,
            default: <$ty as $crate::Value>::SPEC.min - 1,
            spell: |raw| match <$ty as $crate::Value>::new(raw) {
                Some(_) => (<$ty as $crate::Value>::SPEC.spell)(raw),
                None => $none.into(),
            },
            read: |text| {
                let inner = <$ty as $crate::Value>::SPEC;
                if text.eq_ignore_ascii_case($none) { Some(inner.min - 1) } else { inner.parse(text) }
            },
            ..<$ty as $crate::Value>::SPEC
        }
    };
}

impl<T: Value> Value for Option<T> {
    const SPEC: Spec = optional_spec!(T, "None");

    fn raw(self) -> i32 {
        self.map_or(T::SPEC.min - 1, T::raw)
    }

    fn clamped(raw: i32) -> Self {
        (raw >= T::SPEC.min).then(|| T::clamped(raw))
    }
}

/// Gives a [`Value`] its default, its text and its serde forms.
macro_rules! value_traits {
    ($name:ident) => {
        impl Default for $name {
            fn default() -> Self {
                <Self as $crate::Value>::clamped(<Self as $crate::Value>::SPEC.default)
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.pad(&<Self as $crate::Value>::SPEC.text($crate::Value::raw(*self)))
            }
        }

        impl std::str::FromStr for $name {
            type Err = String;

            fn from_str(text: &str) -> Result<Self, String> {
                <Self as $crate::Value>::SPEC.check(text).map($crate::Value::clamped)
            }
        }

        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                <Self as $crate::Value>::SPEC.write($crate::Value::raw(*self), serializer)
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
                source.deserialize_any(<Self as $crate::Value>::SPEC).map($crate::Value::clamped)
            }
        }
    };
}

/// The spec that [`ranged!`] starts from: a plain whole number.
pub(crate) const fn whole(min: i32, max: i32, default: i32) -> Spec {
    Spec { min, max, default, named: false, unit: "", spell: |raw| raw.to_string(), read: read_whole }
}

/// Declares a number that cannot leave its range. Trailing `field: value` pairs adjust its spec.
macro_rules! ranged {
    ($(#[$doc:meta])* $name:ident($repr:ty): $min:expr, $max:expr, default $default:expr $(, $field:ident: $setting:expr)* $(,)?) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name($repr);

        impl $name {
            /// The raw number.
            #[inline]
            pub const fn get(self) -> $repr {
                self.0
            }
        }

        impl $crate::Value for $name {
            const SPEC: $crate::Spec = $crate::Spec {
                $($field: $setting,)*
                ..$crate::value::whole($min, $max, $default)
            };

            #[inline]
            fn raw(self) -> i32 {
                self.0.into()
            }

            #[inline]
            fn clamped(raw: i32) -> Self {
                Self(raw.clamp($min, $max) as $repr)
            }
        }

        value_traits!($name);
    };
}

/// Declares a list of named choices, each with a line of help.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident, default $default:ident { $($variant:ident = $text:literal: $help:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = $help] $variant,)+
        }

        impl $name {
            const ALL: &[Self] = &[$(Self::$variant),+];

            /// The name that people see.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $text),+ }
            }

            /// One line on what it does.
            pub const fn help(self) -> &'static str {
                match self { $(Self::$variant => $help),+ }
            }
        }

        impl $crate::Value for $name {
            const SPEC: $crate::Spec = $crate::Spec {
                named: true,
                spell: |raw| <$name as $crate::Value>::clamped(raw).name().into(),
                read: |text| $crate::value::find_name($name::ALL.iter().map(|v| v.name()), text),
                ..$crate::value::whole(0, $name::ALL.len() as i32 - 1, $name::$default as i32)
            };

            #[inline]
            fn raw(self) -> i32 {
                self as i32
            }

            #[inline]
            fn clamped(raw: i32) -> Self {
                Self::ALL[raw.clamp(0, Self::ALL.len() as i32 - 1) as usize]
            }
        }

        value_traits!($name);
    };
}

/// Declares a host parameter that lists the choices of `$kind` and then spare places. A host stores
/// automation as a share of the list's length, so the length must never change.
macro_rules! list_with_spares {
    ($(#[$doc:meta])* $name:ident of $kind:ident, $places:expr) => {
        ranged! {
            $(#[$doc])*
            $name(u8): 0, $places - 1, default 0,
            named: true,
            spell: $name::spell,
            read: |text| match text {
                "off" | "none" => Some(0),
                _ => $crate::value::find_name((0..$places).map($name::spell), text),
            },
        }

        impl $name {
            fn spell(raw: i32) -> String {
                $kind::new(raw).map_or(format!("Spare {}", raw + 1), |kind| kind.name().into())
            }

            /// What it stands for. A spare place stands for the first choice.
            #[inline]
            pub fn kind(self) -> $kind {
                $kind::new(self.raw()).unwrap_or_default()
            }
        }

        impl From<$kind> for $name {
            fn from(kind: $kind) -> Self {
                Self::clamped(kind.raw())
            }
        }
    };
}

/// Declares a struct whose fields are left out of a file while they hold their default.
macro_rules! record {
    ($(#[$attr:meta])* $name:ident { $($(#[$doc:meta])* $field:ident: $ty:ty,)+ }) => {
        $(#[$attr])*
        #[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        #[serde(default, deny_unknown_fields, expecting = "an object in { }")]
        pub struct $name {
            $($(#[$doc])* #[serde(skip_serializing_if = "crate::is_default")] pub $field: $ty,)+
        }
    };
}

/// Whether `value` is its type's default.
pub fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// The place of `text` among `names`. Letter case, stray spaces and a missing `+` do not matter.
pub(crate) fn find_name(names: impl Iterator<Item = impl AsRef<str>> + Clone, text: &str) -> Option<i32> {
    let fold = |name: &str| {
        let name = name.to_lowercase().replace("+-", "±").replace("+/-", "±");
        name.trim_start_matches('+').replace(char::is_whitespace, "")
    };
    let wanted = fold(text);
    let place = names.clone().position(|name| fold(name.as_ref()) == wanted);
    // "up down" and "up_down" are near enough to "Up-Down", but "-1" must stay apart from "1".
    let joined = |name: &str| fold(name).replace(['-', '_'], "");
    let loose = || names.clone().position(|name| joined(name.as_ref()) == joined(text));
    let is_word = text.starts_with(char::is_alphabetic);
    place.or_else(|| is_word.then(loose).flatten()).map(|place| place as i32)
}

pub(crate) fn read_whole(text: &str) -> Option<i32> {
    let number: f64 = text.parse().ok()?;
    (number.fract() == 0.0 && number.abs() < 1e9).then_some(number as i32)
}

pub(crate) fn spell_signed(raw: i32) -> String {
    if raw > 0 { format!("+{raw}") } else { raw.to_string() }
}

/// Spells a count of `1 / PARTS` as a decimal with just enough digits to read back exactly.
pub(crate) fn spell_parts<const PARTS: i32>(raw: i32) -> String {
    let text = format!("{:.3}", f64::from(raw) / f64::from(PARTS));
    text.trim_end_matches('0').trim_end_matches('.').into()
}

pub(crate) fn read_parts<const PARTS: i32>(text: &str) -> Option<i32> {
    let number = text.replace(',', ".").parse::<f64>().ok()? * f64::from(PARTS);
    (number.abs() < 1e9).then_some(number.round() as i32)
}
