//! Values that stay on one line of an indented file.

use serde::{Deserialize, Serialize, Serializer, ser};
use serde_json::ser::Formatter;
use serde_json::value::RawValue;
use std::io::{self, Write};

/// Written on one line; read as `T` is.
#[derive(Default, PartialEq, Deserialize)]
#[serde(transparent)]
pub(super) struct OneLine<T>(pub T);

impl<T: Serialize> Serialize for OneLine<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut line = serde_json::Serializer::with_formatter(Vec::new(), Spaced);
        self.0.serialize(&mut line).map_err(ser::Error::custom)?;
        let line = String::from_utf8(line.into_inner()).map_err(ser::Error::custom)?;
        RawValue::from_string(line).map_err(ser::Error::custom)?.serialize(serializer)
    }
}

/// Writes a list with one item on each line.
pub(super) fn lines<T: Serialize, S: Serializer>(items: &[T], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(items.iter().map(OneLine))
}

struct Spaced;

impl Formatter for Spaced {
    fn begin_array_value<W: ?Sized + Write>(&mut self, writer: &mut W, first: bool) -> io::Result<()> {
        writer.write_all(if first { b"" } else { b", " })
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, writer: &mut W, first: bool) -> io::Result<()> {
        self.begin_array_value(writer, first)
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        writer.write_all(b": ")
    }
}
