//! The pieces that the browser's views are made of.

use crate::theme::{self, CONTROL, GAP, RADIUS};
use crate::widgets::{Button, caption, clipped_text};
use egui::{Align2, Key, Rect, Response, Role, Sense, TextEdit, Ui, WidgetInfo, vec2};

pub(super) const ROW: f32 = 26.0;
pub(super) const SIDEBAR: f32 = 164.0;

/// One line of a list, with its ground painted. The chosen one also has a bar at its edge.
pub(super) fn list_row(ui: &mut Ui, label: &str, chosen: bool) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::click());
    if chosen || response.contains_pointer() {
        ui.painter().rect_filled(rect, RADIUS, if chosen { theme::HOVER } else { theme::RAISED });
    }
    if chosen {
        ui.painter().rect_filled(
            rect.shrink2(vec2(0.0, 6.0)).with_max_x(rect.left() + 2.5),
            1.0,
            theme::ACCENT,
        );
    }
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, chosen, label));
    response
}

/// A line of a sidebar, with a small note at its right.
pub(super) fn side_row(ui: &mut Ui, name: &str, note: &str, chosen: bool, help: &str) -> bool {
    let response = list_row(ui, name, chosen);
    let inner = response.rect.shrink2(vec2(1.25 * GAP, 0.0));
    let font = if chosen { theme::strong() } else { theme::body() };
    clipped_text(
        ui.painter(),
        inner.with_max_x(inner.right() - 20.0),
        Align2::LEFT_CENTER,
        name,
        font,
        theme::TEXT,
    );
    clipped_text(ui.painter(), inner, Align2::RIGHT_CENTER, note, theme::small(), theme::DIM);
    response.on_hover_text(help).clicked()
}

/// Paints the dark ground of a list, and returns the room inside it.
pub(super) fn well(ui: &Ui, rect: Rect) -> Rect {
    ui.painter().rect_filled(rect, RADIUS + 2.0, theme::GROUND);
    rect.shrink(GAP / 2.0)
}

/// What a list says when it has no lines.
pub(super) fn empty_note(ui: &mut Ui, text: &str) {
    ui.add_space(4.0 * GAP);
    ui.vertical_centered(|ui| ui.colored_label(theme::DIM, text));
}

/// A box whose text changes as it is typed.
pub(super) fn line_edit(ui: &mut Ui, label: &str, text: &mut String, width: f32) -> Response {
    let edit = TextEdit::singleline(text)
        .id_salt(label)
        .hint_text(label)
        .char_limit(1024)
        .align(Align2::LEFT_CENTER);
    ui.add_sized(vec2(width, CONTROL), edit).accessible_name(label)
}

/// Gives a box the keyboard, with its text selected so that typing replaces it.
pub fn focus(edit: &Response, text: &str) {
    use egui::text::{CCursor, CCursorRange};
    edit.request_focus();
    let mut state = TextEdit::load_state(&edit.ctx, edit.id).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()))));
    state.store(&edit.ctx, edit.id);
}

/// Whether Enter was pressed in a box.
pub(super) fn entered(edit: &Response) -> bool {
    edit.lost_focus() && edit.ctx.input(|input| input.key_pressed(Key::Enter))
}

/// A caption and a row of buttons, of which one is on. Each is a value, its label and its help.
pub(super) fn choose<T: Copy + PartialEq>(
    ui: &mut Ui,
    title: &str,
    value: &mut T,
    choices: &[(T, &str, &str)],
) {
    caption(ui, title);
    for &(choice, label, help) in choices {
        if Button::new(label, help).on(*value == choice).clicked(ui) {
            *value = choice;
        }
    }
    ui.add_space(GAP);
}
