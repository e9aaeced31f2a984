//! One lane, drawn by dragging, with tabs for the others and a handle for its length.

mod bars;
mod curve;
mod tabs;
mod velocity;

use super::pointer::{press, stroke};
use super::selection::Selection;
use super::view::Columns;
use crate::session::Session;
use crate::theme;
use crate::widgets::{Button, Field, clipped_text, column, describe, row, take_right, take_top};
use alberti_model::{
    Condition, LaneKind, Order, Ramp, Ratchet, Source, StepCount, TrackSetup, Value, is_default,
};
use egui::{Align2, CursorIcon, PointerButton, Pos2, Rect, Role, Sense, Ui, vec2};
pub use velocity::is_of_notes;

#[derive(Default)]
pub struct LaneEditor {
    /// `None` on a Chords track while the key's chords are shown in its place.
    kind: Option<LaneKind>,
    /// The tab that was last clicked, which other tracks and patterns then open on.
    chosen: Option<LaneKind>,
    /// Where the drag under way was last.
    last: Option<Pos2>,
    /// Whether that drag turns slides on or off.
    slides: bool,
}

/// Whether a lane does anything on a track.
pub fn applies(kind: LaneKind, setup: &TrackSetup) -> bool {
    use LaneKind as L;
    match setup.source {
        _ if setup.is_drums() => {
            !matches!(kind, L::Transpose | L::Order | L::Speed | L::Slide | L::Bend | L::Pressure)
        }
        Source::Arp => kind != L::Speed,
        Source::Chords if setup.chord_rhythm => !matches!(kind, L::Order | L::Speed),
        Source::Chords => kind == L::Velocity || L::CONTROLS.contains(&kind),
        _ => true,
    }
}

/// Whether anything is drawn or set in a lane of the pattern that is shown.
pub fn is_used(session: &Session, kind: LaneKind) -> bool {
    !is_default(session.pattern().lane(kind))
}

/// What a lane's choices look like in a menu.
pub fn dress(field: Field<'_>, kind: LaneKind) -> Field<'_> {
    match kind {
        LaneKind::Ratchet => field.table(ratchets().chain([0]).collect(), 3),
        LaneKind::Condition => field.table(Condition::all().map(Condition::raw).collect(), 7),
        LaneKind::Order => field.choice_help(|raw| Order::new(raw).map_or("The track's order.", Order::help)),
        _ => field,
    }
}

/// The raw ratchets of two hits or more, in rows of flat, rising and falling.
pub fn ratchets() -> impl Iterator<Item = i32> {
    (2..=Ratchet::MOST_HITS as i32)
        .flat_map(|hits| Ramp::all().map(move |ramp| Ratchet::of(hits, ramp).raw()))
}

impl LaneEditor {
    pub fn kind(&self) -> Option<LaneKind> {
        self.kind
    }

    /// Another pattern is shown.
    pub fn start_afresh(&mut self, session: &Session) {
        let used = LaneKind::all().find(|&kind| is_used(session, kind));
        self.kind = self.chosen.or(used).filter(|_| session.shown().setup.source != Source::Chords);
    }

    /// Shows the tabs and the lane. Yields the room that is left for the key's chords, if their tab is open.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        columns: &Columns,
        session: &mut Session,
        selection: &mut Selection,
    ) -> Option<Rect> {
        self.kind = self.kind.filter(|&kind| tabs::is_listed(session, kind));
        if session.shown().setup.source != Source::Chords {
            self.kind.get_or_insert(LaneKind::Velocity);
        }
        let mut head = take_top(&mut rect, 20.0, 3.0);
        if let Some(kind) = self.kind.filter(|kind| LaneKind::CONTROLS.contains(kind)) {
            let place = take_right(&mut head, curve::BUTTON_WIDTH, 2.0);
            row(ui, place, "curve", |ui| curve::button(ui, session, kind));
        }
        if let Some(tab) = row(ui, head, "lane tabs", |ui| tabs::show(ui, session, self.kind)) {
            (self.kind, self.chosen) = (tab, tab);
        }
        let Some(kind) = self.kind else { return Some(rect) };
        let side = Rect::from_x_y_ranges(columns.names.left()..=columns.names.right() - 6.0, rect.y_range());
        let area = Rect::from_x_y_ranges(columns.cells.x_range(), rect.y_range());
        let of_notes = velocity::is_of_notes(session, kind);
        let length =
            if of_notes { session.pattern().steps().len() } else { session.pattern().lane_len(kind) };
        let used = area.with_max_x(columns.x(length as f32).clamp(area.left(), area.right()));
        let points = self.drag(ui, used, columns, session, kind);
        let resets = ui.input(|input| {
            input.pointer.button_down(PointerButton::Secondary)
                || input.pointer.button_released(PointerButton::Secondary)
        });
        let heights = points.iter().map(|point| {
            (
                columns.step_at(point.x),
                (!resets).then(|| (area.bottom() - 2.0 - point.y) / (area.height() - 4.0)),
            )
        });
        if of_notes {
            velocity::draw(session, selection, heights.collect());
            velocity::paint(ui, (side, area), columns, session, selection);
            return None;
        }
        if let Some(point) = points.last() {
            session.edit_pattern(kind.name(), |pattern| {
                for (index, height) in heights {
                    let raw = match height {
                        None => kind.spec().default,
                        Some(_) if kind == LaneKind::Slide => self.slides.raw(),
                        Some(height) => bars::value_at(kind, height, pattern.lane_value(kind, index)),
                    };
                    pattern.set_lane_value(kind, index, raw);
                }
            });
            selection.choose_step(session.pattern(), columns.step_at(point.x));
        }
        column(ui, side, "lane length", |ui| side_controls(ui, side.width(), session, kind));
        bars::paint(&ui.painter_at(area), area, columns, session, kind);
        curve::paint(&ui.painter_at(area), area, columns, session, kind);
        length_handle(ui, area, columns, session, kind);
        None
    }

    /// The points that the pointer has drawn through since the last frame.
    fn drag(
        &mut self,
        ui: &Ui,
        area: Rect,
        columns: &Columns,
        session: &Session,
        kind: LaneKind,
    ) -> Vec<Pos2> {
        let help = match kind {
            LaneKind::Slide => format!("{} Click or drag to turn it on and off.", kind.help()),
            _ if velocity::is_of_notes(session, kind) => velocity::HELP.into(),
            _ => format!("{} Drag to draw; drag with the right button to reset.", kind.help()),
        };
        let response =
            describe(ui.interact(area, ui.scope_id().with("lane"), Sense::drag()), Role::Grid, "Lane", &help);
        let pressed = press(ui, &response);
        if let Some(point) = pressed {
            self.slides = session.pattern().lane_value(LaneKind::Slide, columns.step_at(point.x)) == 0;
        }
        let (from, to) = (pressed.or(self.last), response.interact_pointer_pos());
        self.last = to.filter(|_| !response.drag_stopped());
        to.map(|to| stroke(from.unwrap_or(to), to).collect()).unwrap_or_default()
    }
}

fn side_controls(ui: &mut Ui, width: f32, session: &mut Session, kind: LaneKind) {
    let lane = session.pattern().lane(kind);
    let (length, used) = (lane.length(), !is_default(lane));
    let help = "The lane's own length, for polymeter. Auto follows the pattern.";
    ui.spacing_mut().item_spacing.y = 2.0;
    if ui.available_height() >= 55.0 {
        let (caption, _) = ui.allocate_exact_size(vec2(width, 11.0), Sense::hover());
        clipped_text(ui.painter(), caption, Align2::CENTER_CENTER, "Length", theme::small(), theme::DIM);
    }
    if let Some(raw) = Field::of("Lane length", help, length)
        .none_is("Auto")
        .dim(length.is_none())
        .height(20.0)
        .number(ui, width)
    {
        session.edit_pattern("Lane Length", |pattern| pattern.set_lane_length(kind, Value::clamped(raw)));
    }
    if Button::new("Clear lane", "Puts the lane back to its defaults.")
        .text("Clear")
        .enabled(used)
        .width(width)
        .height(20.0)
        .clicked(ui)
    {
        session.edit_pattern("Clear Lane", |pattern| pattern.clear_lane(kind));
    }
}

fn length_handle(ui: &Ui, area: Rect, columns: &Columns, session: &mut Session, kind: LaneKind) {
    let end = columns.x(session.pattern().lane_len(kind) as f32);
    if !area.x_range().expand(1.0).contains(end) {
        return;
    }
    let handle = Rect::from_x_y_ranges(end..=end + 9.0, area.y_range());
    let response = ui
        .interact(handle, ui.scope_id().with("lane end"), Sense::drag())
        .on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal);
    let response =
        describe(response, Role::Splitter, "Lane end", "Drag to give the lane a length of its own.");
    let own = session.pattern().lane(kind).length().is_some();
    let colour = if own || response.hovered() { session.colour() } else { theme::FAINT };
    ui.painter().rect_filled(Rect::from_center_size(handle.center(), vec2(4.0, 26.0)), 2.0, colour);
    if let Some(point) = response.interact_pointer_pos() {
        let length = StepCount::of(columns.position(point.x.min(area.right()) - 4.0).round() as usize);
        let own = Some(length).filter(|&length| length != session.pattern().length());
        session.edit_pattern("Lane Length", |pattern| pattern.set_lane_length(kind, own));
    }
}
