//! Menus.

use super::{clipped_text, describe};
use crate::theme::{self, GAP};
use egui::{Align2, Popup, PopupCloseBehavior, Rect, Response, Role, Sense, SetOpenCommand, Ui, vec2};

/// Covers the window behind a menu, all but `spared`, so that the click that dismisses the menu
/// reaches nothing else. A drag dismisses it too.
fn cover_window(ui: &Ui, spared: Option<Rect>) {
    let window = ui.ctx().content_rect();
    let parts = spared.map_or(vec![window], |spared| {
        vec![
            window.with_max_y(spared.top()),
            window.with_min_y(spared.bottom()),
            window.with_max_x(spared.left()),
            window.with_min_x(spared.right()),
        ]
    });
    for (index, part) in parts.into_iter().enumerate() {
        let cover = ui.interact(part, ui.scope_id().with(("cover", index)), Sense::CLICK | Sense::DRAG);
        let end = cover.interact_pointer_pos().filter(|_| cover.drag_stopped());
        if end.is_some_and(|point| ui.ctx().layer_id_at(point) != Some(ui.layer_id())) {
            ui.close();
        }
    }
}

fn show<R>(popup: Popup, spared: Option<Rect>, width: f32, add: impl FnOnce(&mut Ui) -> R) -> Option<R> {
    let popup = popup.close_behavior(PopupCloseBehavior::CloseOnClickOutside).gap(4.0);
    let shown = popup.show(|ui| {
        cover_window(ui, spared);
        ui.set_width(width);
        ui.spacing_mut().item_spacing = vec2(GAP / 2.0, 2.0);
        add(ui)
    });
    shown.map(|shown| shown.inner)
}

/// A menu that a click on `button` opens. It closes on a click outside or on an [`item`].
pub fn menu<R>(button: &Response, width: f32, add: impl FnOnce(&mut Ui) -> R) -> Option<R> {
    show(Popup::menu(button), None, width, add)
}

/// Like [`menu`], for a right click.
pub fn context_menu<R>(widget: &Response, width: f32, add: impl FnOnce(&mut Ui) -> R) -> Option<R> {
    // With the default id it would close the menu that a left click on the same widget opens.
    show(Popup::context_menu(widget).id(widget.id.with("context menu")), None, width, add)
}

/// Like [`context_menu`], under a widget. If `on_click`, a single left click opens it too.
pub(super) fn typing_menu(widget: &Response, on_click: bool, width: f32, add: impl FnOnce(&mut Ui)) {
    let opens = widget.secondary_clicked() || on_click && widget.clicked() && !widget.double_clicked();
    let command = (opens || widget.clicked() || widget.drag_started()).then_some(SetOpenCommand::Bool(opens));
    // The widget must still get the second half of a double click.
    show(
        Popup::menu(widget).id(widget.id.with("typing")).open_memory(command),
        Some(widget.rect),
        width,
        add,
    );
}

/// Like [`menu`], for contents that open menus of their own. egui keeps only one menu open, so this
/// one remembers for itself.
pub fn panel_menu(button: &Response, width: f32, add: impl FnOnce(&mut Ui)) {
    let (ctx, id) = (&button.ctx, button.id.with("panel"));
    let mut open = ctx.data(|data| data.get_temp(id).unwrap_or(false)) != button.clicked();
    let inner_menu = Popup::is_any_open(ctx);
    let behaviour =
        if inner_menu { PopupCloseBehavior::IgnoreClicks } else { PopupCloseBehavior::CloseOnClickOutside };
    Popup::from_response(button)
        .id(id.with("popup"))
        .open_bool(&mut open)
        .close_behavior(behaviour)
        .gap(4.0)
        .show(|ui| {
            cover_window(ui, None);
            ui.set_width(width);
            add(ui);
        });
    ctx.data_mut(|data| data.insert_temp(id, open));
}

/// One line of a menu, with its shortcut if it has one. Says whether it was chosen.
pub fn item(ui: &mut Ui, label: &str, shortcut: &str, enabled: bool) -> bool {
    let sense = if enabled { Sense::click() } else { Sense::hover() };
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 22.0), sense);
    if enabled && response.hovered() {
        ui.painter().rect_filled(rect, theme::RADIUS, theme::HOVER);
    }
    let inner = rect.shrink2(vec2(GAP, 0.0));
    clipped_text(
        ui.painter(),
        inner,
        Align2::LEFT_CENTER,
        label,
        theme::body(),
        if enabled { theme::TEXT } else { theme::FAINT },
    );
    clipped_text(ui.painter(), inner, Align2::RIGHT_CENTER, shortcut, theme::small(), theme::DIM);
    let chosen = describe(response, Role::MenuItem, label, "").clicked();
    if chosen {
        ui.close();
    }
    chosen
}
