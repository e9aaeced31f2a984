//! How a pattern is played through: its panel, and what that leaves out in the grid.

use super::controls::control;
use super::timing::keeps_anything;
use super::view::Columns;
use crate::session::Session;
use crate::theme::{self, GAP};
use crate::widgets::form::{self, VALUE};
use crate::widgets::{Button, LOCK_LABEL, Look, describe, panel_menu, row};
use alberti_model::{Direction, Pattern, Rate, TrackParam as T, Value};
use egui::{Align2, Rect, Role, Sense, Shape, Stroke, Ui, pos2, vec2};

pub fn button(ui: &mut Ui, session: &mut Session) {
    let (pattern, params) = (session.pattern(), session.params());
    let can_lock = session.shown().setup.needs_keys();
    let is_on = pattern.rate.is_some()
        || keeps_anything(pattern)
        || (can_lock && params.lock)
        || params.rotate.get() != 0
        || params.loop_steps.of(pattern.length()) < pattern.steps().len();
    let help = if can_lock {
        "Direction, loop length, rotation, the pattern's own rate, rests, and Lock to song."
    } else {
        "Direction, loop length, rotation, the pattern's own rate, and rests."
    };
    let button = Button::new("Playback", help);
    let button = button.text(if pattern.rest { "Rest" } else { pattern.direction.name() }).marked(is_on);
    panel_menu(&button.colour(session.colour()).opens_menu().width(88.0).show(ui), form::WIDTH, |ui| {
        panel(ui, session)
    });
}

fn panel(ui: &mut Ui, session: &mut Session) {
    let before = (session.pattern().direction, session.pattern().rate, session.pattern().rest);
    let (mut direction, mut rate, mut rest) = before;
    form::section(ui, "This pattern");
    form::value(ui, &mut direction, "Direction", "The way through the pattern.", |field| {
        field.choice_help(|raw| Direction::clamped(raw).help())
    });
    let rates = Rate::table().into_iter().map(Some).chain([None]).map(Value::raw).collect();
    form::value(
        ui,
        &mut rate,
        "Pattern rate",
        "The length of its steps, in place of the track's Rate.",
        |field| field.none_is("Track").table(rates, 3),
    );
    form::plain(ui, &mut rest, "Rest", "The pattern takes its time and plays nothing, as a gap in a chain.");
    if (direction, rate, rest) != before {
        session.edit_pattern("Playback", |pattern| {
            (pattern.direction, pattern.rate, pattern.rest) = (direction, rate, rest)
        });
    }
    if keeps_anything(session.pattern()) {
        form::line(ui, "Kept past the end", |ui| {
            let help = "What lies past the end comes back if the pattern grows. This forgets it.";
            if Button::new("Crop", help).width(VALUE).clicked(ui) {
                session.edit_pattern("Crop", Pattern::crop);
            }
        });
    }
    ui.add_space(GAP / 2.0);
    form::section(ui, "The track, in any pattern");
    for which in [T::Loop, T::Rotate] {
        form::line(ui, which.name(), |ui| control(ui, session, which, Look::Number(VALUE)));
    }
    if session.shown().setup.needs_keys() {
        form::line(ui, LOCK_LABEL, |ui| control(ui, session, T::Lock, Look::OnOff(VALUE)));
    }
}

/// Veils the steps that do not play, and marks the one that a rotated pattern starts on.
pub fn show_over_grid(ui: &mut Ui, columns: &Columns, session: &mut Session) {
    let (pattern, params) = (session.pattern(), session.params());
    let area = columns.within_pattern(columns.ruler.union(columns.cells));
    let (painter, playing) = (ui.painter_at(area), params.loop_steps.of(pattern.length()));
    let veil = theme::PANEL.gamma_multiply(0.72);
    let mark = |rect: Rect, id: &str, label: &str| {
        describe(
            ui.interact(rect.intersect(area), ui.scope_id().with(id), Sense::hover()),
            Role::Image,
            label,
            "",
        );
    };
    if playing < pattern.steps().len() {
        let end = columns.x(playing as f32);
        painter.rect_filled(area.with_min_x(end), 0.0, veil);
        painter.hline(area.left()..=end, area.top() + 1.0, (2.0, session.colour()));
        painter.vline(end, area.y_range(), (1.5, session.colour()));
        mark(columns.ruler.with_max_x(end), "loop", &format!("Loop of {playing} steps"));
    }
    let first = (-params.rotate.raw()).rem_euclid(playing as i32) as usize;
    if first != 0 {
        let tip = pos2(columns.x(first as f32), area.top());
        painter.add(Shape::convex_polygon(
            vec![tip, tip + vec2(8.0, 5.0), tip + vec2(0.0, 10.0)],
            theme::TEXT,
            Stroke::NONE,
        ));
        painter.extend(Shape::dashed_line(&[tip, pos2(tip.x, area.bottom())], (1.0, theme::TEXT), 3.0, 3.0));
        mark(Rect::from_min_size(tip, vec2(8.0, 10.0)), "start", &format!("Starts on step {}", first + 1));
    }
    if pattern.rest {
        let cells = columns.within_pattern(columns.cells.union(columns.strip));
        painter.rect_filled(cells, 0.0, veil);
        let cover = ui.interact(cells, ui.scope_id().with("rest"), Sense::CLICK | Sense::DRAG);
        describe(cover, Role::Image, "This pattern is a rest", "It takes its time and plays nothing.");
        painter.text(
            cells.center() - vec2(0.0, 2.0 * GAP),
            Align2::CENTER_CENTER,
            "Rest",
            theme::title(),
            theme::TEXT,
        );
        let place =
            Rect::from_center_size(cells.center() + vec2(0.0, 1.5 * GAP), vec2(100.0, theme::CONTROL));
        let button =
            Button::new("Make it play", "Turns the rest into an ordinary pattern.").width(place.width());
        if row(ui, place, "rest button", |ui| button.clicked(ui)) {
            session.edit_pattern("Playback", |pattern| pattern.rest = false);
        }
    }
}
