//! Ripchord's `.rpc`: `<ripchord><preset><input note="48"><chord name="C" notes="60;64;67"/>`.
//!
//! Early versions wrote `KeyboardMapping` for `preset`, with a name, and `mapping` for `input`.

use super::gather::{Gatherer, Number};
use super::{ChordSet, DEPTH_LIMIT, error_at, too_deep};
use crate::Error;
use crate::error::printable;
use quick_xml::events::{BytesStart, Event};

pub(super) fn read(text: &str) -> Result<ChordSet, Error> {
    let mut source = quick_xml::Reader::from_str(text);
    source.config_mut().expand_empty_elements = true;
    source.config_mut().allow_dangling_amp = true;
    let mut reader = Reader::default();
    loop {
        let start = source.buffer_position() as usize;
        let failed = |cause: String| error_at(text, start, cause);
        let event = source.read_event().map_err(|error| {
            error_at(text, source.error_position() as usize, format!("this is not sound XML: {error}"))
        })?;
        match event {
            Event::Start(_) if reader.open.len() == DEPTH_LIMIT => return Err(too_deep(text, start)),
            Event::Start(element) => reader.start(&element).map_err(failed)?,
            Event::End(_) => {
                reader.end();
                if reader.open.is_empty() {
                    break;
                }
            }
            // A few nested entities can stand for gigabytes of text.
            Event::DocType(declared) if declared.contains(&b'[') => {
                return Err(failed(
                    "the file declares XML entities: the limit is none in a chord set".into(),
                ));
            }
            Event::Eof => {
                return Err(match reader.open.last() {
                    Some(name) => failed(format!("the file ends too soon: `</{name}>` is missing")),
                    None => Error::new("this is not a Ripchord preset: it has no `<ripchord>`"),
                });
            }
            _ => {}
        }
    }
    // Saving over a longer file can leave the end of the old one behind.
    let rest = text.get(source.buffer_position() as usize..).unwrap_or_default().trim();
    if !(rest.is_empty() || rest.starts_with("<!--") && rest.ends_with("-->")) {
        reader.chords.remark("What follows `</ripchord>` was left out.".into());
    }
    reader.chords.finish(&reader.name)
}

#[derive(Default)]
struct Reader {
    /// The names of the elements that have not ended yet, outermost first.
    open: Vec<String>,
    /// The key of the `input` that is open, and whether a chord has come for it.
    input: Option<(Number, bool)>,
    name: String,
    chords: Gatherer,
}

impl Reader {
    fn start(&mut self, element: &BytesStart) -> Result<(), String> {
        let tag = printable(&String::from_utf8_lossy(element.local_name().as_ref()), 40).to_lowercase();
        if self.open.is_empty() && tag != "ripchord" {
            return Err(format!("this is not a Ripchord preset: expected `<ripchord>`, not `<{tag}>`"));
        }
        match tag.as_str() {
            "preset" | "keyboardmapping" => self.name = attribute(element, "name")?.unwrap_or_default(),
            "input" | "mapping" => {
                let note = attribute(element, "note")?.ok_or(format!("`<{tag}>` has no `note`"))?;
                self.input = Some((Number::read(&note)?, false));
            }
            "chord" => self.chord(element)?,
            _ => {}
        }
        self.open.push(tag);
        Ok(())
    }

    fn chord(&mut self, element: &BytesStart) -> Result<(), String> {
        let (key, has_chord) = self.input.as_mut().ok_or("this `<chord>` is not inside an `<input>`")?;
        let notes = attribute(element, "notes")?.unwrap_or_default();
        let notes = notes.split(|c: char| c == ';' || c == ',' || c.is_whitespace());
        let notes: Result<Vec<_>, _> = notes.filter(|note| !note.is_empty()).map(Number::read).collect();
        self.chords.add(*key, &attribute(element, "name")?.unwrap_or_default(), &notes?);
        *has_chord = true;
        Ok(())
    }

    fn end(&mut self) {
        if matches!(self.open.pop().as_deref(), Some("input" | "mapping"))
            && let Some((key, false)) = self.input.take()
        {
            self.chords.add(key, "", &[]);
        }
    }
}

fn attribute(element: &BytesStart, name: &str) -> Result<Option<String>, String> {
    let mut found = None;
    // A repeated attribute does no harm, and looking for one is slow when there are thousands.
    for attribute in element.attributes().with_checks(false) {
        let attribute = attribute.map_err(|_| "an attribute is malformed: expected name=\"value\"")?;
        if attribute.key.as_ref().eq_ignore_ascii_case(name.as_bytes()) {
            found = Some(attribute.value);
        }
    }
    Ok(found.map(|value| {
        let raw = String::from_utf8_lossy(&value);
        // Scripts write names such as `R&B` without escaping them.
        quick_xml::escape::unescape(&raw).map_or_else(|_| raw.to_string(), String::from)
    }))
}
