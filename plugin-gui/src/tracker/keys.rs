//! The computer keyboard.

use super::command::Command;
use crate::shortcuts::Edit;

use alberti_model::{Pitch, Value};
use egui::{Event, Key, Ui};

/// Two rows of piano keys, each from C, by where they are on a US keyboard.
const PIANO: [&[Key]; 2] = {
    use Key::*;
    [
        &[Z, S, X, D, C, V, G, B, H, N, J, M],
        &[Q, Num2, W, Num3, E, R, Num5, T, Num6, Y, Num7, U, I, Num9, O, Num0, P],
    ]
};
const PAGE_ROWS: isize = 16;

/// What was typed in this frame.
pub(super) fn commands(ui: &Ui, octave: i32) -> Vec<Command> {
    let mut commands = Vec::new();
    ui.input(|input| {
        for event in &input.events {
            let command = match *event {
                // The window reports capitals and punctuation only as text, and a paste too.
                Event::Text(ref text) if !input.modifiers.command => {
                    let is_key = |key: &Key| {
                        input.events.iter().any(
                            |event| matches!(event, Event::Key { key: own, pressed: true, .. } if own == key),
                        )
                    };
                    let key = Key::from_name(text).filter(|key| !is_key(key));
                    key.and_then(|key| note(key, octave, input.modifiers.shift).or_else(|| plain(key, false)))
                }
                Event::Key { key, physical_key, pressed: true, modifiers, .. }
                    if !modifiers.alt && !modifiers.command =>
                {
                    note(physical_key.unwrap_or(key), octave, modifiers.shift)
                        .or_else(|| plain(key, modifiers.shift))
                }
                _ => None,
            };
            let command = Edit::of_event(event).map(Command::from).or(command);
            let is_echo =
                matches!(command, Some(Command::Cut | Command::Paste)) && commands.last() == command.as_ref();
            commands.extend(command.filter(|_| !is_echo));
        }
    });
    commands
}

fn note(key: Key, octave: i32, in_chord: bool) -> Option<Command> {
    let semitones = PIANO
        .iter()
        .zip([0, 12])
        .find_map(|(keys, base)| Some(base + keys.iter().position(|&own| own == key)?))?;
    Some(Command::Play { pitch: Pitch::new(12 * (octave + 1) + semitones as i32)?, velocity: None, in_chord })
}

fn plain(key: Key, select: bool) -> Option<Command> {
    let travel = |rows, voices| Command::Move { rows, voices, select };
    Some(match key {
        Key::ArrowUp => travel(-1, 0),
        Key::ArrowDown => travel(1, 0),
        Key::ArrowLeft => travel(0, -1),
        Key::ArrowRight => travel(0, 1),
        Key::PageUp => travel(-PAGE_ROWS, 0),
        Key::PageDown => travel(PAGE_ROWS, 0),
        Key::Home => travel(isize::MIN, 0),
        Key::End => travel(isize::MAX, 0),
        Key::Escape => travel(0, 0),
        Key::Tab => Command::NextTrack { back: select },
        Key::Equals | Key::Enter => Command::Sustain,
        Key::Period => Command::Silence,
        Key::Insert => Command::InsertRow,
        Key::Backspace => Command::DeleteRows,
        Key::OpenBracket => Command::Stretch { longer: false },
        Key::CloseBracket => Command::Stretch { longer: true },
        _ => return None,
    })
}
