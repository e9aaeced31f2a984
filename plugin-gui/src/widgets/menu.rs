//! Menus.

use super::{clipped_text, describe};
use crate::theme::{self, GAP};
use egui::{Align2, Popup, PopupCloseBehavior, Response, Role, Sense, SetOpenCommand, Ui, vec2};

fn show<R>(popup: Popup, width: f32, add: impl FnOnce(&mut Ui) -> R) -> Option<R> {
    let popup = popup.close_behavior(PopupCloseBehavior::CloseOnClickOutside).gap(4.0);
    let shown = popup.show(|ui| {
        ui.set_width(width);
        ui.spacing_mut().item_spacing = vec2(GAP / 2.0, 2.0);
        add(ui)
    });
    shown.map(|shown| shown.inner)
}

/// A menu that a click on `button` opens. It closes on a click outside or on an [`item`].
pub fn menu<R>(button: &Response, width: f32, add: impl FnOnce(&mut Ui) -> R) -> Option<R> {
    show(Popup::menu(button), width, add)
}

/// Like [`menu`], for a right click.
pub fn context_menu<R>(widget: &Response, width: f32, add: impl FnOnce(&mut Ui) -> R) -> Option<R> {
    // With the default id it would close the menu that a left click on the same widget opens.
    show(Popup::context_menu(widget).id(widget.id.with("context menu")), width, add)
}

/// Like [`context_menu`], under a widget. If `on_click`, a single left click opens it too.
pub(super) fn typing_menu(widget: &Response, on_click: bool, width: f32, add: impl FnOnce(&mut Ui)) {
    let opens = widget.secondary_clicked() || on_click && widget.clicked() && !widget.double_clicked();
    let command = (opens || widget.clicked() || widget.drag_started()).then_some(SetOpenCommand::Bool(opens));
    show(Popup::menu(widget).id(widget.id.with("typing")).open_memory(command), width, add);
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
