//! A note as a short string, such as `C#4 vel=90 len=1.5 at=0.25`.

use alberti_model::{Note, Value, Voice, is_default};
use std::fmt::Write;

/// Spells a note. Its voice is left out if it is `next`, the one after the note before.
pub(super) fn spell(note: &Note, next: Voice) -> String {
    let mut text = note.tone.to_string();
    let mut add = |needed: bool, name: &str, value: &dyn std::fmt::Display| {
        if needed {
            let _ = write!(text, " {name}={value}");
        }
    };
    add(!is_default(&note.velocity), "vel", &note.velocity);
    add(!is_default(&note.length), "len", &note.length);
    add(!is_default(&note.offset), "at", &note.offset);
    add(note.voice != next, "voice", &note.voice);
    text
}

/// The voice that the note after `note` has unless it names one.
pub(super) fn voice_after(note: &Note) -> Voice {
    Voice::clamped(note.voice.raw() + 1)
}

pub(super) fn read(text: &str, next: Voice) -> Result<Note, String> {
    // Split so that spaces around `=` do not matter.
    let mut words = text.split(|c: char| c.is_whitespace() || c == '=').filter(|word| !word.is_empty());
    let tone = words.next().ok_or("expected a note such as `C4` or `C4 vel=90 len=2`")?;
    let mut note = Note { voice: next, ..Note::new(tone.parse()?) };
    let mut seen = [false; 4];
    while let Some(name) = words.next() {
        let place = ["vel", "len", "at", "voice"].iter().position(|known| known.eq_ignore_ascii_case(name));
        let place = place.ok_or_else(|| {
            format!("unknown field `{name:.40}` in a note, expected one of `vel`, `len`, `at`, `voice`")
        })?;
        if std::mem::replace(&mut seen[place], true) {
            return Err(format!("duplicate field `{name}` in a note"));
        }
        let value = words.next().ok_or_else(|| format!("`{name}` needs a value, as in `{name}=1`"))?;
        let named = |error| format!("`{name}`: {error}");
        match place {
            0 => note.velocity = value.parse().map_err(named)?,
            1 => note.length = value.parse().map_err(named)?,
            2 => note.offset = value.parse().map_err(named)?,
            _ => note.voice = value.parse().map_err(named)?,
        }
    }
    Ok(note)
}
