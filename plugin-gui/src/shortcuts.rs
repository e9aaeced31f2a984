//! The keys that mean the same on every page.

use crate::widgets::item;
use egui::{Event, Key, Modifiers, Popup, Ui};

/// Whether keys are going into a text box or a menu.
fn is_typing(ui: &Ui) -> bool {
    ui.ctx().text_edit_focused() || Popup::is_any_open(ui.ctx())
}

/// Takes a press of a key with these modifiers, unless something is being typed.
pub fn pressed_with(ui: &Ui, modifiers: Modifiers, key: Key) -> bool {
    !is_typing(ui) && ui.input_mut(|input| input.consume_key(modifiers, key))
}

/// Takes a press of a key alone, unless something is being typed.
pub fn pressed(ui: &Ui, key: Key) -> bool {
    pressed_with(ui, Modifiers::NONE, key)
}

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

    /// Those that need no notes: every page can do them to its selection.
    pub const BASIC: [Self; 5] = [Self::Cut, Self::Copy, Self::Paste, Self::Duplicate, Self::Delete];

    pub fn name(self) -> &'static str {
        EDITS.iter().find(|edit| edit.0 == self).map_or("", |edit| edit.1)
    }

    /// The basic edit whose shortcut was pressed, unless the page lies under something else.
    pub fn pressed(ui: &Ui) -> Option<Self> {
        let is_covered =
            ui.ctx().layer_id_at(ui.max_rect().center()).is_some_and(|top| top.order == egui::Order::Middle);
        let edit = ui.input(|input| input.events.iter().find_map(Self::of_event));
        edit.filter(|edit| Self::BASIC.contains(edit) && !is_covered && !is_typing(ui))
    }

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

    /// Lists some edits in a menu, and yields the one that is chosen.
    pub fn short_menu(ui: &mut Ui, edits: &[Self]) -> Option<Self> {
        let listed = EDITS.into_iter().filter(|edit| edits.contains(&edit.0));
        listed.filter(|edit| item(ui, edit.1, edit.2, true)).last().map(|edit| edit.0)
    }

    /// The same for all edits.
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
