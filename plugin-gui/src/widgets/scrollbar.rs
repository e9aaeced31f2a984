//! A scroll bar for views that draw only what is visible.

use super::describe;
use crate::theme;
use egui::{Rect, Role, Sense, Ui};

/// Moves `first`, the start of the `visible` part of `total`. The longer side of `rect` is its
/// direction. Nothing is drawn if everything is visible.
pub fn scrollbar(ui: &Ui, rect: Rect, label: &str, first: &mut f32, visible: f32, total: f32) {
    let spare = total - visible;
    if spare <= 0.01 {
        return;
    }
    let axis = usize::from(rect.height() > rect.width());
    let response = describe(
        ui.interact(rect, ui.scope_id().with(label), Sense::drag()),
        Role::ScrollBar,
        label,
        "Drag to scroll.",
    );
    let length = (rect.size()[axis] * visible / total).max(20.0);
    let travel = rect.size()[axis] - length;
    if let Some(pointer) = response.interact_pointer_pos() {
        let along = pointer[axis] - rect.min[axis];
        let on_thumb = (0.0..length).contains(&(along - *first / spare * travel));
        *first = match response.drag_started() && !on_thumb {
            true => (along - length / 2.0) / travel * spare,
            false => *first + response.drag_delta()[axis] / travel * spare,
        };
    }
    *first = first.clamp(0.0, spare);
    let mut thumb = rect.shrink(2.0);
    thumb.min[axis] = rect.min[axis] + *first / spare * travel;
    thumb.max[axis] = thumb.min[axis] + length;
    ui.painter().rect_filled(
        thumb,
        3.0,
        if response.hovered() || response.dragged() { theme::DIM } else { theme::FAINT },
    );
}
