//! The Edit menu and its keys, which are the same on every page that has notes.

use super::item;
use egui::{Event, Key, Modifiers, Ui};

/// Something that is done to the selection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    SelectAll,
    Cut,
    Copy,
    Paste,
    Duplicate,
    Delete,
    /// Up or down by so many rows of the grid.
    Transpose(i32),
    Octave(i32),
}

const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = CTRL.plus(Modifiers::SHIFT);
const EDITS: [(Edit, &str, &str, Modifiers, Key); 10] = [
    (Edit::SelectAll, "Select all", "Ctrl+A", CTRL, Key::A),
    (Edit::Cut, "Cut", "Ctrl+X", CTRL, Key::X),
    (Edit::Copy, "Copy", "Ctrl+C", CTRL, Key::C),
    (Edit::Paste, "Paste", "Ctrl+V", CTRL, Key::V),
    (Edit::Duplicate, "Duplicate", "Ctrl+D", CTRL, Key::D),
    (Edit::Delete, "Delete", "Del", Modifiers::NONE, Key::Delete),
    (Edit::Transpose(1), "Transpose up", "Ctrl+Up", CTRL, Key::ArrowUp),
    (Edit::Transpose(-1), "Transpose down", "Ctrl+Down", CTRL, Key::ArrowDown),
    (Edit::Octave(1), "Octave up", "Ctrl+Shift+Up", CTRL_SHIFT, Key::ArrowUp),
    (Edit::Octave(-1), "Octave down", "Ctrl+Shift+Down", CTRL_SHIFT, Key::ArrowDown),
];

impl Edit {
    /// The width of the menu.
    pub const MENU_WIDTH: f32 = 220.0;

    /// The edit that an event asks for. Some windows report Ctrl+X both as a key and as a cut, so
    /// the same edit twice in a frame counts once.
    pub fn of_event(event: &Event) -> Option<Self> {
        match *event {
            Event::Cut => Some(Self::Cut),
            Event::Copy => Some(Self::Copy),
            Event::Paste(_) => Some(Self::Paste),
            Event::Key { key, pressed: true, modifiers, .. } => {
                EDITS.iter().find(|edit| edit.4 == key && modifiers.matches_exact(edit.3)).map(|edit| edit.0)
            }
            _ => None,
        }
    }

    /// Lists the edits in a menu, and yields the one that is chosen.
    pub fn menu(ui: &mut Ui, is_possible: impl Fn(Self) -> bool) -> Option<Self> {
        let mut chosen = None;
        for (edit, label, keys, ..) in EDITS {
            if item(ui, label, keys, is_possible(edit)) {
                chosen = Some(edit);
            }
        }
        chosen
    }
}
