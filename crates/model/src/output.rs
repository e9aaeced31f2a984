//! The four outputs.

use crate::{Channel, Value};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

ranged! {
    /// One of the outputs.
    OutputId(u8): 1, 4, default 1,
}

impl OutputId {
    /// How many outputs there are.
    pub const COUNT: usize = Self::SPEC.max as usize;
}

/// Declares a set of ids, held as bits and written as a list. The default holds them all.
macro_rules! id_set {
    ($(#[$doc:meta])* $name:ident($bits:ty) of $id:ty) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct $name($bits);

        impl $name {
            /// Holds every one.
            pub const ALL: Self = Self(((1_u32 << <$id>::SPEC.max) - 1) as $bits);
            /// Holds none.
            pub const NONE: Self = Self(0);

            /// The set with these bits; bit 0 is number 1.
            pub const fn from_bits(bits: $bits) -> Self {
                Self(bits & Self::ALL.0)
            }

            /// Its bits; bit 0 is number 1.
            #[inline]
            pub const fn bits(self) -> $bits {
                self.0
            }

            /// Whether it holds `id`.
            #[inline]
            pub fn contains(self, id: $id) -> bool {
                self.0 >> id.index() & 1 == 1
            }

            /// The same set with `id` in or out.
            #[must_use]
            #[inline]
            pub fn with(self, id: $id, member: bool) -> Self {
                Self(self.0 & !(1 << id.index()) | <$bits>::from(member) << id.index())
            }

            /// Its members, lowest first.
            pub fn iter(self) -> impl Iterator<Item = $id> {
                <$id>::all().filter(move |&id| self.contains(id))
            }
        }

        impl Default for $name {
            fn default() -> Self {
                Self::ALL
            }
        }

        impl FromIterator<$id> for $name {
            fn from_iter<I: IntoIterator<Item = $id>>(ids: I) -> Self {
                ids.into_iter().fold(Self::NONE, |set, id| set.with(id, true))
            }
        }

        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_seq(self.iter())
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Ok(Vec::<$id>::deserialize(deserializer)?.into_iter().collect())
            }
        }
    };
}

id_set! {
    /// Some of the 16 MIDI channels.
    ChannelSet(u16) of Channel
}

id_set! {
    /// Some of the outputs.
    OutputSet(u8) of OutputId
}

/// Where an output goes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Destination {
    /// Nowhere.
    Off,
    /// The plugin's own MIDI output.
    Host,
    /// The MIDI port with this name.
    Port(String),
}

impl Destination {
    /// The port's name, if it is a port.
    pub fn port(&self) -> Option<&str> {
        match self {
            Self::Port(name) => Some(name),
            _ => None,
        }
    }
}

/// One output: a channel filter, then a remap, then a destination.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Output {
    /// Where it goes.
    pub destination: Destination,
    /// The channels that it lets through. A program's messages go by its Program Change's channel.
    pub channels: ChannelSet,
    /// The channel that everything leaves on, if not its own.
    pub remap: Option<Channel>,
    /// Passes incoming Program Changes on.
    pub pass_program: bool,
    /// Plays the messages of programs.
    pub play_sequence: bool,
    /// Sends MIDI clock, start, stop and song position, if it goes to a port.
    pub clock: bool,
}

impl Output {
    /// How an output is set in a new instance.
    pub fn initial(id: OutputId) -> Self {
        Self {
            destination: if id.index() == 0 { Destination::Host } else { Destination::Off },
            channels: ChannelSet::ALL,
            remap: None,
            pass_program: true,
            play_sequence: true,
            clock: false,
        }
    }
}
