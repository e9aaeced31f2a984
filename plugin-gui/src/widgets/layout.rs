//! Cutting the window into rectangles, and filling them.

use crate::theme::{self, GAP};
use egui::{Align, Layout, Rect, Ui, UiBuilder};
use std::fmt::Debug;
use std::hash::Hash;

/// Cuts `size` off the top of `rest`, and leaves `gap` after it.
pub fn take_top(rest: &mut Rect, size: f32, gap: f32) -> Rect {
    let taken = rest.with_max_y(rest.top() + size);
    rest.min.y += size + gap;
    taken
}

pub fn take_bottom(rest: &mut Rect, size: f32, gap: f32) -> Rect {
    let taken = rest.with_min_y(rest.bottom() - size);
    rest.max.y -= size + gap;
    taken
}

pub fn take_left(rest: &mut Rect, size: f32, gap: f32) -> Rect {
    let taken = rest.with_max_x(rest.left() + size);
    rest.min.x += size + gap;
    taken
}

pub fn take_right(rest: &mut Rect, size: f32, gap: f32) -> Rect {
    let taken = rest.with_min_x(rest.right() - size);
    rest.max.x -= size + gap;
    taken
}

fn fill<R>(
    ui: &mut Ui,
    rect: Rect,
    id: impl Hash + Debug,
    layout: Layout,
    add: impl FnOnce(&mut Ui) -> R,
) -> R {
    add(&mut ui.new_child(UiBuilder::new().id_salt(id).max_rect(rect).layout(layout)))
}

/// Lays widgets out in `rect` from left to right.
pub fn row<R>(ui: &mut Ui, rect: Rect, id: impl Hash + Debug, add: impl FnOnce(&mut Ui) -> R) -> R {
    fill(ui, rect, id, Layout::left_to_right(Align::Center), add)
}

/// Lays widgets out in `rect` from right to left.
pub fn row_from_right<R>(
    ui: &mut Ui,
    rect: Rect,
    id: impl Hash + Debug,
    add: impl FnOnce(&mut Ui) -> R,
) -> R {
    fill(ui, rect, id, Layout::right_to_left(Align::Center), add)
}

/// Lays widgets out in `rect` from top to bottom.
pub fn column<R>(ui: &mut Ui, rect: Rect, id: impl Hash + Debug, add: impl FnOnce(&mut Ui) -> R) -> R {
    fill(ui, rect, id, Layout::top_down(Align::Min), add)
}

/// Paints a panel, and returns the room inside it.
pub fn panel(ui: &Ui, rect: Rect) -> Rect {
    ui.painter().rect_filled(rect, theme::RADIUS + 2.0, theme::PANEL);
    rect.shrink(GAP)
}
