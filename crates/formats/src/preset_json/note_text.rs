//! A note as a short string, such as `C#4 vel=90 len=1.5 at=0.25`, and a control such as `cc74=100 at=0.5`.

use alberti_model::{Channel, Control, Message, Note, NoteRules, Offset, Value, Voice, Wide, is_default};
use std::fmt::Write;

const NOTE_FIELDS: [&str; 7] = ["vel", "len", "at", "voice", "ratchet", "if", "chance"];

/// Spells a note. Its voice is left out if it is `next`, the one after the note before.
pub(super) fn spell(note: &Note, rules: NoteRules, next: Voice) -> String {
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
    add(rules.ratchet.is_some(), "ratchet", &rules.ratchet.unwrap_or_default());
    add(!is_default(&rules.condition), "if", &rules.condition);
    add(!is_default(&rules.chance), "chance", &rules.chance.get());
    text
}

/// The voice that the note after `note` has unless it names one.
pub(super) fn voice_after(note: &Note) -> Voice {
    Voice::clamped(note.voice.raw() + 1)
}

/// Split so that spaces around `=` do not matter.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || c == '=').filter(|word| !word.is_empty())
}

pub(super) fn read(text: &str, next: Voice) -> Result<(Note, NoteRules), String> {
    let mut words = words(text).peekable();
    let tone = words.next().ok_or("expected a note such as `C4` or `C4 vel=90 len=2`")?;
    let (mut note, mut rules) = (Note { voice: next, ..Note::new(tone.parse()?) }, NoteRules::default());
    let mut seen = [false; NOTE_FIELDS.len()];
    while let Some(name) = words.next() {
        let place = NOTE_FIELDS.iter().position(|known| known.eq_ignore_ascii_case(name));
        let place = place.ok_or_else(|| {
            format!("unknown field `{name:.40}` in a note, expected one of `{}`", NOTE_FIELDS.join("`, `"))
        })?;
        if std::mem::replace(&mut seen[place], true) {
            return Err(format!("duplicate field `{name}` in a note"));
        }
        let value = words.next().ok_or_else(|| format!("`{name}` needs a value, as in `{name}=1`"))?;
        // Some values are two words: `Not Fill`, `3 rising`, `50 %`.
        let is_second = |word: &&str| {
            value.eq_ignore_ascii_case("not")
                || ["rising", "falling", "%"].iter().any(|own| own.eq_ignore_ascii_case(word))
        };
        let joined = words.next_if(is_second).map(|second| format!("{value} {second}"));
        let (value, named) = (joined.as_deref().unwrap_or(value), |error| format!("`{name}`: {error}"));
        match place {
            0 => note.velocity = value.parse().map_err(named)?,
            1 => note.length = value.parse().map_err(named)?,
            2 => note.offset = value.parse().map_err(named)?,
            3 => note.voice = value.parse().map_err(named)?,
            4 => rules.ratchet = Some(value.parse().map_err(named)?),
            5 => rules.condition = value.parse().map_err(named)?,
            _ => rules.chance = value.parse().map_err(named)?,
        }
    }
    Ok((note, rules))
}

pub(super) fn spell_control(control: Control) -> String {
    let text = match control.message() {
        Message::Control(_, number, value) => format!("cc{number}={value}"),
        Message::Bend(_, value) => format!("bend={}", value.raw() - Wide::SPEC.default),
        Message::Pressure(_, value) => format!("pressure={value}"),
        other => other.to_string(),
    };
    if is_default(&control.offset()) { text } else { format!("{text} at={}", control.offset()) }
}

pub(super) fn read_control(text: &str) -> Result<Control, String> {
    let expected = || {
        format!(
            "`{text:.40}` is not valid here: expected a control such as `cc74=100 at=0.5`, `bend=-200` or `pressure=9`"
        )
    };
    let lower = text.to_lowercase();
    let (name, value, offset) = match words(&lower).take(5).collect::<Vec<_>>()[..] {
        [name, value] => (name, value, Offset::default()),
        [name, value, "at", offset] => (name, value, offset.parse()?),
        _ => return Err(expected()),
    };
    let channel = Channel::default();
    let message = match (name, name.strip_prefix("cc")) {
        (_, Some(number)) => Message::Control(channel, number.parse()?, value.parse()?),
        ("pressure", _) => Message::Pressure(channel, value.parse()?),
        ("bend", _) => {
            let wide =
                value.parse::<i16>().ok().and_then(|bend| Wide::new(i32::from(bend) + Wide::SPEC.default));
            Message::Bend(
                channel,
                wide.ok_or_else(|| format!("`{value:.40}` is not valid here: expected -8192 to 8191"))?,
            )
        }
        _ => return Err(expected()),
    };
    Control::new(offset, message).ok_or_else(expected)
}
