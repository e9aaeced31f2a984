//! Pads for the key's chords, and for those that could come next.

use crate::session::Session;
use crate::theme::{self, GAP};
use crate::widgets::{Button, clipped_text, column, describe, take_left, take_top};
use alberti_model::{ChordSymbol, Key, Scale, ScaleSet, Value, next_chords};
use egui::{Align2, Color32, CursorIcon, PointerButton, Pos2, Rect, Role, Sense, Ui, vec2};

/// What was done with a pad.
pub enum Taken {
    Added,
    Heard,
    Dropped(Pos2),
}

const HELP: &str = "Click to add it, or drag it onto a chord to replace that. Right-click only to hear it.";
/// One for each degree.
const PADS: usize = 7;

pub fn show(
    ui: &mut Ui,
    mut rect: Rect,
    session: &Session,
    (key, scale): (Key, ScaleSet),
) -> Option<(ChordSymbol, Taken)> {
    let height = (rect.height() * 0.58).round();
    let mut own = take_top(&mut rect, height, 3.0);
    let mut next = rect;
    let (side, next_side) = (take_left(&mut own, 44.0, 6.0), take_left(&mut next, 44.0, 6.0));

    let id = ui.scope_id().with("sevenths");
    let mut sevenths = ui.data(|data| data.get_temp(id).unwrap_or(false));
    column(ui, side, "palette", |ui| {
        let mode =
            Scale::all().find(|&listed| scale == listed).map_or(String::new(), |scale| scale.to_string());
        let help = format!("Offers the seventh chords of {key} {mode}, in place of its triads.");
        let button = Button::new("Seventh chords", &help).text("7ths").on(sevenths).colour(session.colour());
        sevenths ^= button.width(side.width()).height(side.height()).clicked(ui);
    });
    ui.data_mut(|data| data.insert_temp(id, sevenths));

    let place = |row: Rect, index: usize| {
        let width = row.width() / PADS as f32;
        Rect::from_min_size(row.min + vec2(index as f32 * width, 0.0), vec2(width - 3.0, row.height()))
    };
    let mut taken = None;
    for (index, chord) in scale.chords(key, sevenths).into_iter().enumerate() {
        let (label, numeral) = (format!("Add chord {}", chord.name), chord.numeral.to_string());
        taken = pad(ui, place(own, index), &label, chord.name, &numeral, session.colour()).or(taken);
    }
    let so_far: Vec<_> = session.pattern().chords().map(|(_, symbol)| symbol).collect();
    let title = if so_far.is_empty() { "Start" } else { "Next" };
    clipped_text(ui.painter(), next_side, Align2::CENTER_CENTER, title, theme::small(), theme::DIM);
    let named: Vec<_> = so_far
        .iter()
        .map(|symbol| symbol.named_in(session.preset().params.global.key, session.preset().scale()))
        .collect();
    for (index, symbol) in next_chords(&named, key, scale).into_iter().take(PADS).enumerate() {
        taken = pad(ui, place(next, index), &format!("Suggested chord {symbol}"), symbol, "", theme::TEXT)
            .or(taken);
    }
    taken
}

fn pad(
    ui: &Ui,
    rect: Rect,
    label: &str,
    symbol: ChordSymbol,
    numeral: &str,
    ink: Color32,
) -> Option<(ChordSymbol, Taken)> {
    let response = describe(
        ui.interact(rect, ui.scope_id().with(label), Sense::click_and_drag()),
        Role::Button,
        label,
        HELP,
    );
    let (painter, name) = (ui.painter(), symbol.to_string());
    painter.rect_filled(rect, theme::RADIUS, if response.hovered() { theme::HOVER } else { theme::RAISED });
    let line = |down: f32| rect.shrink2(vec2(2.0, 0.0)).translate(vec2(0.0, down));
    let (down, font) = if numeral.is_empty() { (0.0, theme::body()) } else { (-6.0, theme::strong()) };
    clipped_text(painter, line(down), Align2::CENTER_CENTER, &name, font, ink);
    clipped_text(painter, line(7.0), Align2::CENTER_CENTER, numeral, theme::small(), theme::DIM);

    let pointer = response.interact_pointer_pos();
    if let Some(point) = pointer.filter(|_| response.dragged_by(PointerButton::Primary)) {
        ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
        let above = ui.ctx().layer_painter(egui::LayerId::new(egui::Order::Tooltip, response.id));
        let carried = Rect::from_center_size(point, vec2(rect.width(), 3.0 * GAP));
        above.rect_filled(carried, theme::RADIUS, ink);
        clipped_text(&above, carried, Align2::CENTER_CENTER, &name, theme::strong(), theme::GROUND);
    }
    let taken = match pointer {
        _ if response.clicked() => Taken::Added,
        _ if response.secondary_clicked() => Taken::Heard,
        // A slow or shaky click is no drag.
        Some(point) if response.drag_stopped_by(PointerButton::Primary) && rect.contains(point) => {
            Taken::Added
        }
        Some(point) if response.drag_stopped_by(PointerButton::Primary) => Taken::Dropped(point),
        _ => return None,
    };
    Some((symbol, taken))
}
