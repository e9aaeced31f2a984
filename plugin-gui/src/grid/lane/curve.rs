//! How a controller lane moves between its steps: the panel that chooses it, and its line.

use super::bars::levels;
use crate::grid::view::Columns;
use crate::session::Session;
use crate::theme::{self, GAP};
use crate::widgets::{Button, form, panel_menu};
use alberti_model::{CurveShape, LaneKind, Value};
use egui::{Painter, Rect, Ui, pos2, remap_clamp};

pub const BUTTON_WIDTH: f32 = 94.0;

pub fn button(ui: &mut Ui, session: &mut Session, kind: LaneKind) {
    let mut curve = session.pattern().lane(kind).curve();
    let text = if curve.shape == CurveShape::Steps { "Curve" } else { curve.shape.name() };
    let button =
        Button::new("Curve", "Glides between the drawn values, or adds an LFO.").text(text).opens_menu();
    let button = button.marked(curve.shape != CurveShape::Steps).colour(session.colour());
    panel_menu(&button.width(BUTTON_WIDTH).height(20.0).show(ui), form::WIDTH, |ui| {
        ui.horizontal_wrapped(|ui| {
            for shape in CurveShape::all() {
                let choice =
                    Button::new(shape.name(), shape.help()).on(shape == curve.shape).colour(session.colour());
                if choice.width(form::WIDTH / 2.0 - GAP / 4.0).clicked(ui) {
                    curve.shape = shape;
                }
            }
        });
        ui.add_enabled_ui(curve.shape.is_wave(), |ui| {
            let period = format!("{} steps", curve.period);
            form::value(ui, &mut curve.period, "Period", "The steps in one cycle of the wave.", |field| {
                field.text(&period)
            });
            form::plain(ui, &mut curve.depth, "Depth", "How much of the controller's range the wave covers.");
        });
    });
    if curve != session.pattern().lane(kind).curve() {
        session.edit_pattern("Curve", |pattern| pattern.set_curve(kind, curve));
    }
}

/// Draws the values that the lane sends over its first pass, unless it only jumps from step to step.
pub fn paint(painter: &Painter, area: Rect, columns: &Columns, session: &Session, kind: LaneKind) {
    let (pattern, lane) = (session.pattern(), session.pattern().lane(kind));
    let (curve, length) = (lane.curve(), pattern.lane_len(kind) as f32);
    let (low, high) = (levels(kind).0 as f32, levels(kind).1 as f32);
    let drawn = lane.values().iter().enumerate().filter(|(_, raw)| i32::from(**raw) != kind.spec().default);
    let mut drawn: Vec<_> = drawn.map(|(step, &raw)| (step as f32, f32::from(raw))).collect();
    if curve.shape == CurveShape::Steps || drawn.is_empty() && !curve.shape.is_wave() {
        return;
    }
    // The lane loops, so its last value leads into its first.
    if let (Some(&first), Some(&last)) = (drawn.first(), drawn.last()) {
        drawn.insert(0, (last.0 - length, last.1));
        drawn.push((first.0 + length, first.1));
    }
    let base = |position: f32| {
        let within = position.rem_euclid(length);
        let next = drawn.partition_point(|point| point.0 <= within);
        match (next.checked_sub(1).map(|before| drawn[before]), drawn.get(next)) {
            (Some(from), Some(to)) if curve.shape == CurveShape::Smooth => {
                remap_clamp(within, from.0..=to.0, from.1..=to.1)
            }
            (Some(from), _) => from.1,
            (None, _) => (low + high) / 2.0,
        }
    };
    let swing = (high - low) * f32::from(curve.depth.get()) / 200.0;
    let end = columns.x(length.max(pattern.steps().len() as f32)).min(area.right());
    let line = |height: &dyn Fn(f64) -> f32| {
        let point = |x: f32| {
            let position = columns.position(x).max(0.0);
            let level =
                base(position) + swing * height(f64::from(position / curve.period.steps() as f32).fract());
            pos2(x, remap_clamp(level, low..=high, area.bottom() - 2.0..=area.top() + 2.0))
        };
        (area.left() as i32..end as i32).step_by(2).map(|x| point(x as f32)).collect::<Vec<_>>()
    };
    if curve.shape == CurveShape::Random {
        // Its values change with the song position, so only their bounds can be drawn.
        for side in [-1.0, 1.0] {
            painter.extend(egui::Shape::dashed_line(&line(&|_| side), (1.5, theme::TEXT), 4.0, 4.0));
        }
    } else {
        painter.line(line(&|phase| curve.shape.height(phase) as f32), (1.5, theme::TEXT));
    }
}
