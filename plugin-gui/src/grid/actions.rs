//! What the Edit menu and its keys do to the chosen notes.

use super::selection::Selection;
use crate::session::Session;
use crate::shortcuts::Edit;

use alberti_model::Tone;
use egui::{Key, Modifiers, Ui};

fn is_possible(edit: Edit, selection: &Selection) -> bool {
    match edit {
        Edit::SelectAll => true,
        Edit::Paste => selection.can_paste(),
        _ => !selection.notes.is_empty(),
    }
}

/// `rows` are those of the grid, which may be folded.
fn run(edit: Edit, session: &mut Session, selection: &mut Selection, rows: &[i32]) {
    match edit {
        Edit::SelectAll => selection.choose_all(session.pattern()),
        Edit::Cut => {
            [Edit::Copy, Edit::Delete].into_iter().for_each(|edit| run(edit, session, selection, rows))
        }
        Edit::Copy => selection.copy(session.pattern()),
        Edit::Paste => selection.paste(session),
        Edit::Duplicate => selection.duplicate(session),
        Edit::Delete => selection.delete(session),
        Edit::Transpose(by) => selection.shift(session, 0, by, rows),
        Edit::Octave(octaves) => {
            let source = session.shown().setup.source;
            let every_row: Vec<_> = Tone::rows(source).collect();
            selection.shift(session, 0, octaves * Tone::octave_rows(source), &every_row);
        }
    }
}

/// The edits whose keys were pressed in this frame, unless something else has the keyboard.
pub fn typed(ui: &Ui) -> Option<Vec<Edit>> {
    let is_covered = ui
        .ctx()
        .layer_id_at(ui.max_rect().center())
        .is_some_and(|layer| layer != ui.layer_id() && layer.order != egui::Order::Tooltip);
    if is_covered || ui.ctx().text_edit_focused() || egui::Popup::is_any_open(ui.ctx()) {
        return None;
    }
    let mut edits: Vec<_> = ui.input(|input| input.events.iter().filter_map(Edit::of_event).collect());
    edits.dedup();
    Some(edits)
}

pub fn keys(ui: &Ui, session: &mut Session, selection: &mut Selection, rows: &[i32]) {
    let Some(edits) = typed(ui) else { return };
    for edit in edits {
        if is_possible(edit, selection) {
            run(edit, session, selection, rows);
        }
    }
    if !ui.input(|input| input.modifiers.is_none()) {
        return;
    }
    for (key, steps, by) in
        [(Key::ArrowLeft, -1, 0), (Key::ArrowRight, 1, 0), (Key::ArrowUp, 0, 1), (Key::ArrowDown, 0, -1)]
    {
        if ui.input_mut(|input| input.consume_key(Modifiers::NONE, key)) {
            selection.shift(session, steps, by, rows);
        }
    }
}

pub fn items(ui: &mut Ui, session: &mut Session, selection: &mut Selection, rows: &[i32]) {
    if let Some(edit) = Edit::menu(ui, |edit| is_possible(edit, selection)) {
        run(edit, session, selection, rows);
    }
}
