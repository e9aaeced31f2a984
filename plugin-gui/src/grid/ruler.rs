//! The step numbers, which choose the step to inspect and mark what a step overrides.

use super::selection::Selection;
use super::view::Columns;
use crate::session::Session;
use crate::theme;
use crate::widgets::describe;
use alberti_model::{LaneKind, Source, Value};
use egui::{Align2, Rect, Role, Sense, Shape, Stroke, Ui, pos2, vec2};

pub fn show(ui: &Ui, columns: &Columns, session: &Session, selection: &mut Selection) {
    let help = "Click a step to inspect it. A corner marks a step with values of its own, and a grey line one with recorded controls.";
    let response = describe(
        ui.interact(columns.ruler, ui.scope_id().with("ruler"), Sense::drag()),
        Role::Group,
        "Step numbers",
        help,
    );
    let (pattern, setup) = (session.pattern(), &session.shown().setup);
    let is_held = setup.source == Source::Chords && !setup.chord_rhythm;
    if let Some(pointer) = response.interact_pointer_pos() {
        selection.choose_step(pattern, columns.step_at(pointer.x));
    }
    let painter = ui.painter_at(columns.ruler);
    let every = (22.0 / columns.step_width).ceil().max(1.0) as usize;
    let every =
        every.next_power_of_two() * if columns.steps.end > 99 && columns.step_width < 30.0 { 2 } else { 1 };
    let bar_steps = session.steps_in(session.ticks_in_bar()) as f32;
    for step in columns.steps.clone() {
        let cell = Rect::from_x_y_ranges(columns.span(step), columns.ruler.y_range()).shrink2(vec2(0.5, 2.0));
        let (chosen, own_value) = (step == selection.step && !is_held, pattern.steps()[step].value);
        if chosen {
            painter.rect_filled(cell, 3.0, theme::HOVER);
            painter.hline(cell.x_range(), cell.bottom(), (2.0, session.colour()));
        }
        if session.shown().setup.source == Source::Chords {
            if let Some(bar) = columns.bar_begun(step) {
                let text = if columns.step_width * bar_steps > 48.0 {
                    format!("Bar {bar}")
                } else {
                    bar.to_string()
                };
                painter.text(
                    cell.left_center() + vec2(2.0, 0.0),
                    Align2::LEFT_CENTER,
                    text,
                    theme::small(),
                    theme::DIM,
                );
            }
        } else if step % every == 0 {
            let text = own_value
                .filter(|_| columns.step_width >= 30.0)
                .map_or_else(|| (step + 1).to_string(), |value| value.to_string());
            let ink = if chosen || columns.starts_beat(step) { theme::TEXT } else { theme::DIM };
            let (at, align) = if every == 1 {
                (cell.center(), Align2::CENTER_CENTER)
            } else {
                (cell.left_center() + vec2(2.0, 0.0), Align2::LEFT_CENTER)
            };
            painter.text(at, align, text, theme::small(), ink);
        }
        if !pattern.steps()[step].controls().is_empty() {
            painter.hline(cell.x_range(), columns.ruler.bottom() - 0.75, (1.5, theme::DIM));
        }
        let overrides = |kind: LaneKind| {
            pattern.lane(kind).length().is_none() && pattern.lane_value(kind, step) != kind.spec().default
        };
        if own_value.is_some() || LaneKind::all().any(overrides) {
            let (corner, size) = (pos2(cell.right(), cell.top() - 1.0), cell.width().min(6.0));
            let points = vec![corner, corner + vec2(0.0, size), corner - vec2(size, 0.0)];
            painter.add(Shape::convex_polygon(points, session.colour(), Stroke::NONE));
        }
    }
}
