//! What the Edit menu and its keys do to the chosen notes.

use super::selection::Selection;
use crate::session::Session;
use crate::widgets::item;
use alberti_model::Tone;
use egui::{Event, Key, Modifiers, Ui};

#[derive(Clone, Copy)]
enum Action {
    SelectAll,
    Cut,
    Copy,
    Paste,
    Duplicate,
    Delete,
    Octave(i32),
}

const ACTIONS: [(Action, &str, &str, Modifiers, Key); 8] = [
    (Action::SelectAll, "Select all", "Ctrl+A", Modifiers::COMMAND, Key::A),
    (Action::Cut, "Cut", "Ctrl+X", Modifiers::COMMAND, Key::X),
    (Action::Copy, "Copy", "Ctrl+C", Modifiers::COMMAND, Key::C),
    (Action::Paste, "Paste at step", "Ctrl+V", Modifiers::COMMAND, Key::V),
    (Action::Duplicate, "Duplicate", "Ctrl+D", Modifiers::COMMAND, Key::D),
    (Action::Delete, "Delete", "Del", Modifiers::NONE, Key::Delete),
    (Action::Octave(1), "Octave up", "Shift+Up", Modifiers::SHIFT, Key::ArrowUp),
    (Action::Octave(-1), "Octave down", "Shift+Down", Modifiers::SHIFT, Key::ArrowDown),
];

impl Action {
    fn is_possible(self, selection: &Selection) -> bool {
        match self {
            Self::SelectAll => true,
            Self::Paste => selection.can_paste(),
            _ => !selection.notes.is_empty(),
        }
    }

    fn run(self, session: &mut Session, selection: &mut Selection) {
        match self {
            Self::SelectAll => selection.choose_all(session.pattern()),
            Self::Cut => {
                [Self::Copy, Self::Delete].into_iter().for_each(|action| action.run(session, selection))
            }
            Self::Copy => selection.copy(session.pattern()),
            Self::Paste => selection.paste(session),
            Self::Duplicate => selection.duplicate(session),
            Self::Delete => selection.delete(session),
            Self::Octave(octaves) => {
                selection.shift(session, 0, octaves * Tone::octave_rows(session.shown().setup.source))
            }
        }
    }
}

pub fn keys(ui: &Ui, session: &mut Session, selection: &mut Selection) {
    let typed = ui.input(|input| input.events.iter().any(|event| matches!(event, Event::Key { .. })));
    if !typed || ui.ctx().text_edit_focused() || ui.memory(|memory| memory.top_modal_layer().is_some()) {
        return;
    }
    let pressed = |modifiers, key| ui.input_mut(|input| input.consume_key(modifiers, key));
    for (action, _, _, modifiers, key) in ACTIONS {
        if action.is_possible(selection) && pressed(modifiers, key) {
            action.run(session, selection);
        }
    }
    for (key, steps, rows) in
        [(Key::ArrowLeft, -1, 0), (Key::ArrowRight, 1, 0), (Key::ArrowUp, 0, 1), (Key::ArrowDown, 0, -1)]
    {
        if pressed(Modifiers::NONE, key) {
            selection.shift(session, steps, rows);
        }
    }
}

pub fn items(ui: &mut Ui, session: &mut Session, selection: &mut Selection) {
    for (action, label, shortcut, ..) in ACTIONS {
        if item(ui, label, shortcut, action.is_possible(selection)) {
            action.run(session, selection);
        }
    }
}
