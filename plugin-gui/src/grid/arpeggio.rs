//! The Arpeggio panel: what shapes the order, and an order drawn by hand.

use super::controls::control;
use super::pointer::{press, stroke};
use crate::session::Session;
use crate::theme::{self, GAP};
use crate::widgets::{Field, Look, caption, describe, form, range};
use alberti_model::{FigureKind, KeyIndex, TrackParam as T, TrackParams, Value};
use egui::{Align2, Rect, Role, Sense, Ui, vec2};

const KNOB: f32 = 70.0;
pub const WIDTH: f32 = 3.0 * KNOB + 120.0 + 2.0 * GAP;
const KEYS: usize = KeyIndex::SPEC.max as usize;
const ROW: f32 = 14.0;
const LONGEST: i32 = 32;
const USUAL_LENGTH: usize = 8;

/// Whether anything in the panel changes the notes.
pub fn is_on(params: &TrackParams) -> bool {
    let is_moved = |which: T| params.get(which) != which.spec().default;
    [T::Inversion, T::Offset, T::Repeats].into_iter().any(is_moved)
        || is_moved(T::OctaveMode) && is_moved(T::Octaves)
}

pub fn show(ui: &mut Ui, session: &mut Session) {
    ui.horizontal_top(|ui| {
        [T::Inversion, T::Offset, T::Repeats]
            .into_iter()
            .for_each(|which| control(ui, session, which, Look::Knob(KNOB)));
        ui.vertical(|ui| {
            caption(ui, "Octave mode");
            control(ui, session, T::OctaveMode, Look::Menu(120.0));
        });
    });
    ui.separator();
    let stored = &session.shown().setup.drawn_order;
    let mut order = stored.to_vec();
    let counted = |place: usize| KeyIndex::from_index(place % 4);
    if order.is_empty() {
        order.extend((0..USUAL_LENGTH).map(counted));
    }
    let is_in_force = session.params().figure.kind() == FigureKind::Drawn;
    let mut is_touched = false;
    ui.horizontal(|ui| {
        form::section(ui, "Draw an order");
        ui.add_space(ui.available_width() - 80.0);
        let text = format!("{} notes", order.len());
        let spec = range(1, LONGEST, USUAL_LENGTH as i32);
        let field = Field::new("Order length", "The notes in the drawn order.", spec, order.len() as i32);
        if let Some(length) = field.text(&text).number(ui, 80.0) {
            order.extend((order.len()..length as usize).map(counted));
            order.truncate(length as usize);
            is_touched = true;
        }
    });
    is_touched |= draw(ui, &mut order, if is_in_force { session.colour() } else { theme::FAINT });
    if is_touched {
        let track = session.track;
        session.edit("Draw Order", |preset| {
            preset.document.track_mut(track).setup.drawn_order = order.into_iter().collect();
            preset.params.track_mut(track).figure = FigureKind::Drawn.into();
        });
    }
}

/// Says whether the pointer is drawing.
fn draw(ui: &mut Ui, order: &mut [KeyIndex], colour: egui::Color32) -> bool {
    let (whole, _) = ui.allocate_exact_size(vec2(ui.available_width(), ROW * KEYS as f32), Sense::hover());
    let area = whole.with_min_x(whole.left() + 3.0 * GAP);
    let help = "Each column plays one held key; K1 is the lowest. Drawing here makes this the track's order.";
    let response = describe(
        ui.interact(area, ui.scope_id().with("drawn order"), Sense::drag()),
        Role::Grid,
        "Drawn order",
        help,
    );
    let width = area.width() / order.len() as f32;
    let pointer = response.interact_pointer_pos();
    if let Some(to) = pointer {
        for point in stroke(press(ui, &response).unwrap_or(to - response.drag_delta()), to) {
            let place = (((point.x - area.left()) / width) as usize).min(order.len() - 1);
            order[place] = KeyIndex::from_index(((area.bottom() - point.y) / ROW) as usize);
        }
    }
    let painter = ui.painter();
    for key in KeyIndex::all() {
        let bottom = area.bottom() - key.index() as f32 * ROW;
        painter.text(
            egui::pos2(area.left() - 6.0, bottom - ROW / 2.0),
            Align2::RIGHT_CENTER,
            format!("K{key}"),
            theme::small(),
            theme::DIM,
        );
        for (place, &drawn) in order.iter().enumerate() {
            let cell = Rect::from_min_size(
                egui::pos2(area.left() + place as f32 * width, bottom - ROW),
                vec2(width, ROW),
            );
            painter.rect_filled(cell.shrink(1.0), 2.0, if drawn == key { colour } else { theme::GROUND });
        }
    }
    pointer.is_some()
}
