//! The keys that mean the same on every page.

use crate::widgets::item;
use egui::{Key, Modifiers, Popup, Ui};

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

/// What every page can do to its selection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    Cut,
    Copy,
    Paste,
    Duplicate,
    Delete,
}

impl Edit {
    pub const ALL: [Self; 5] = [Self::Cut, Self::Copy, Self::Paste, Self::Duplicate, Self::Delete];

    fn entry(self) -> (&'static str, &'static str, Modifiers, Key) {
        match self {
            Self::Cut => ("Cut", "Ctrl+X", Modifiers::COMMAND, Key::X),
            Self::Copy => ("Copy", "Ctrl+C", Modifiers::COMMAND, Key::C),
            Self::Paste => ("Paste", "Ctrl+V", Modifiers::COMMAND, Key::V),
            Self::Duplicate => ("Duplicate", "Ctrl+D", Modifiers::COMMAND, Key::D),
            Self::Delete => ("Delete", "Del", Modifiers::NONE, Key::Delete),
        }
    }

    pub fn name(self) -> &'static str {
        self.entry().0
    }

    /// The one whose shortcut was pressed, unless the page lies under something else.
    pub fn pressed(ui: &Ui) -> Option<Self> {
        let is_covered =
            ui.ctx().layer_id_at(ui.max_rect().center()).is_some_and(|top| top.order == egui::Order::Middle);
        Self::ALL.into_iter().find(|edit| !is_covered && pressed_with(ui, edit.entry().2, edit.entry().3))
    }

    /// Lines of a menu. Yields the one that was chosen.
    pub fn menu(ui: &mut Ui, edits: &[Self]) -> Option<Self> {
        edits.iter().copied().filter(|edit| item(ui, edit.name(), edit.entry().1, true)).last()
    }
}
