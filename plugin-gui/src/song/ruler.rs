//! The bar numbers: a click locates, and a drag sets the loop range.

use super::actions::{looped, set_loop};
use super::axis::Axis;
use super::form;
use crate::session::Session;
use crate::theme;
use crate::widgets::{context_menu, describe, item};
use alberti_engine::link::Command;
use alberti_model::{TICKS_PER_BEAT, Ticks};
use egui::{Align2, PointerButton, Rect, Role, Sense, Shape, Stroke, Ui, pos2};

/// Where Alberti's own Play starts.
pub fn start_tick(session: &Session) -> Ticks {
    (session.status.start_beat * TICKS_PER_BEAT as f64).round() as Ticks
}

pub fn locate(session: &mut Session, tick: Ticks) {
    session.send(Command::Locate(tick));
    if session.status.host_playing {
        session.say("The host sets the position while it plays. Alberti's own Play will start here.");
    }
}

pub fn show(ui: &Ui, rect: Rect, axis: &Axis, session: &mut Session) {
    let help = "Click to play from a bar. Drag to set the loop range. Both apply to Alberti's own Play.";
    let response = describe(
        ui.interact(rect, ui.scope_id().with("ruler"), Sense::click_and_drag()),
        Role::Grid,
        "Ruler",
        help,
    );
    let (id, pointer) = (response.id, response.interact_pointer_pos().map(|pointer| pointer.x));
    if let Some(origin) = ui.input(|input| input.pointer.press_origin()).filter(|_| response.drag_started()) {
        // Taking hold of one end of the loop keeps the other.
        let anchor =
            looped(session.preset()).map(|range| axis.rect(&range, rect.y_range())).and_then(|range| {
                let ends = [(range.left(), range.right() - 0.5), (range.right(), range.left() + 0.5)];
                ends.into_iter().find(|end| (end.0 - origin.x).abs() < 5.0).map(|end| end.1)
            });
        ui.data_mut(|data| data.insert_temp(id, anchor.unwrap_or(origin.x)));
    }
    if let Some(x) = pointer {
        if response.dragged_by(PointerButton::Primary) {
            let anchor = ui.data(|data| data.get_temp(id)).unwrap_or(x);
            set_loop(session, Some(axis.bars_between(anchor, x)));
        } else if response.clicked() {
            locate(session, axis.bar_at(x).start);
        } else if response.secondary_clicked() {
            ui.data_mut(|data| data.insert_temp(id.with("menu"), axis.bar_at(x).start));
        }
    }
    context_menu(&response, 200.0, |ui| {
        let start: Ticks = ui.data(|data| data.get_temp(id.with("menu"))).unwrap_or(0);
        if item(ui, "Start a section here", &format!("bar {}", start / axis.bar + 1), true) {
            session.try_edit("Add Section", |preset| form::mark_section(preset, start, "Section".into()));
        }
        if item(ui, "Clear loop range", "", looped(session.preset()).is_some()) {
            set_loop(session, None);
        }
    });

    let painter = ui.painter_at(rect);
    if let Some(range) = looped(session.preset()) {
        let band = axis.rect(&range, rect.y_range());
        painter.rect_filled(band, 3.0, theme::tint(theme::PANEL, theme::ACCENT, 0.2));
        let corners = vec![band.left_bottom(), band.left_top(), band.right_top(), band.right_bottom()];
        painter.line(corners, Stroke::new(3.0, theme::ACCENT));
    }
    for bar in axis.bars(26.0) {
        let x = axis.x_of(bar * axis.bar);
        painter.vline(x, rect.center().y..=rect.bottom(), (1.0, theme::FAINT));
        painter.text(
            pos2(x + 4.0, rect.center().y),
            Align2::LEFT_CENTER,
            bar + 1,
            theme::small(),
            theme::DIM,
        );
    }
    let (x, y) = (axis.x_of(start_tick(session)), rect.bottom());
    let arrow = vec![pos2(x - 5.0, y - 7.0), pos2(x + 5.0, y - 7.0), pos2(x, y)];
    ui.painter_at(rect.expand2(egui::vec2(5.0, 0.0))).add(Shape::convex_polygon(
        arrow,
        theme::TEXT,
        Stroke::NONE,
    ));
}
