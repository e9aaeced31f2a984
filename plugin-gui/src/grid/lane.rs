//! One lane, drawn by dragging, with tabs for the others and a handle for its length.

use super::pointer::{press, stroke};
use super::selection::Selection;
use super::view::Columns;
use crate::session::Session;
use crate::theme;
use crate::widgets::{Button, Field, clipped_text, column, describe, row, take_top};
use alberti_model::{Condition, LaneKind, Order, Ramp, Ratchet, Source, StepCount, Value};
use egui::{Align2, CursorIcon, Painter, PointerButton, Pos2, Rect, Role, Sense, Ui, lerp, vec2};

#[derive(Default)]
pub struct LaneEditor {
    kind: LaneKind,
    /// Where the drag under way was last.
    last: Option<Pos2>,
}

/// Whether a lane does anything on a track with this source.
pub fn applies(kind: LaneKind, source: Source) -> bool {
    (kind, source) != (LaneKind::Speed, Source::Arp)
}

/// What a lane's choices look like in a menu.
pub fn dress(field: Field<'_>, kind: LaneKind) -> Field<'_> {
    match kind {
        LaneKind::Ratchet => {
            let with = |hits| Ramp::all().map(move |ramp| Ratchet::of(hits, ramp).raw());
            field.table((2..=Ratchet::MOST_HITS as i32).flat_map(with).chain([0]).collect(), 3)
        }
        LaneKind::Condition => field.table(Condition::all().map(Condition::raw).collect(), 7),
        LaneKind::Order => field.choice_help(|raw| Order::new(raw).map_or("The track's order.", Order::help)),
        _ => field,
    }
}

/// The levels from the bottom of the lane to its top. Transposition beyond two octaves is typed.
fn levels(kind: LaneKind) -> (i32, i32) {
    match kind {
        LaneKind::Ratchet => (1, Ratchet::MOST_HITS as i32),
        LaneKind::Transpose => (-24, 24),
        _ => (kind.spec().min, kind.spec().max),
    }
}

fn level_of(kind: LaneKind, raw: i32) -> i32 {
    if kind == LaneKind::Ratchet { Ratchet::clamped(raw).hits() as i32 } else { raw }
}

/// The value at a height from 0 to 1. It catches on the default, which is hard to hit otherwise.
fn value_at(kind: LaneKind, height: f32, old: i32) -> i32 {
    let (low, high) = levels(kind);
    let level = lerp(low as f32..=high as f32, height.clamp(0.0, 1.0)).round() as i32;
    match kind {
        LaneKind::Ratchet => Ratchet::of(level, Ratchet::clamped(old).ramp()).raw(),
        _ if (level - kind.spec().default).abs() <= (high - low) / 40 && !kind.spec().named => {
            kind.spec().default
        }
        _ => level,
    }
}

impl LaneEditor {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        columns: &Columns,
        session: &mut Session,
        selection: &mut Selection,
    ) {
        row(ui, take_top(&mut rect, 20.0, 3.0), "lane tabs", |ui| self.tabs(ui, session));
        let kind = self.kind;
        let side = Rect::from_x_y_ranges(columns.names.left()..=columns.names.right() - 6.0, rect.y_range());
        column(ui, side, "lane length", |ui| side_controls(ui, side.width(), session, kind));

        let area = Rect::from_x_y_ranges(columns.cells.x_range(), rect.y_range());
        let used = area
            .with_max_x(columns.x(session.pattern().lane_len(kind) as f32).clamp(area.left(), area.right()));
        let help = format!("{} Drag to draw; drag with the right button to reset.", kind.help());
        let response =
            describe(ui.interact(used, ui.scope_id().with("lane"), Sense::drag()), Role::Grid, "Lane", &help);
        let resets = ui.input(|input| {
            input.pointer.button_down(PointerButton::Secondary)
                || input.pointer.button_released(PointerButton::Secondary)
        });
        let from = press(ui, &response).or(self.last);
        self.last = response.interact_pointer_pos();
        if let Some(point) = self.last {
            session.edit_pattern(kind.name(), |pattern| {
                for point in stroke(from.unwrap_or(point), point) {
                    let (index, height) =
                        (columns.step_at(point.x), (area.bottom() - 2.0 - point.y) / (area.height() - 4.0));
                    let raw = if resets {
                        kind.spec().default
                    } else {
                        value_at(kind, height, pattern.lane_value(kind, index))
                    };
                    pattern.set_lane_value(kind, index, raw);
                }
            });
            selection.choose_step(session.pattern(), columns.step_at(point.x));
            self.last = self.last.filter(|_| !response.drag_stopped());
        }
        paint(&ui.painter_at(area), area, columns, session, kind);
        length_handle(ui, area, columns, session, kind);
    }

    fn tabs(&mut self, ui: &mut Ui, session: &Session) {
        let source = session.shown().setup.source;
        if !applies(self.kind, source) {
            self.kind = LaneKind::default();
        }
        ui.spacing_mut().item_spacing.x = 0.0;
        let kinds = || LaneKind::all().filter(|&kind| applies(kind, source));
        let text_width = |ui: &Ui, kind: LaneKind| {
            ui.painter().layout_no_wrap(kind.name().into(), theme::strong(), theme::TEXT).size().x
        };
        let padding = ((ui.available_width() - kinds().map(|kind| text_width(ui, kind)).sum::<f32>())
            / kinds().count() as f32)
            .min(18.0);
        for kind in kinds() {
            let label = format!("{kind} lane");
            let button = Button::new(&label, kind.help())
                .text(kind.name())
                .flat()
                .on(kind == self.kind)
                .colour(session.colour());
            let response = button.width((text_width(ui, kind) + padding).floor()).height(20.0).show(ui);
            if kind != self.kind && !alberti_model::is_default(session.pattern().lane(kind)) {
                ui.painter().hline(
                    response.rect.shrink(padding / 2.0).x_range(),
                    response.rect.bottom() - 1.5,
                    (2.0, session.colour()),
                );
            }
            if response.clicked() {
                self.kind = kind;
            }
        }
    }
}

fn side_controls(ui: &mut Ui, width: f32, session: &mut Session, kind: LaneKind) {
    let lane = session.pattern().lane(kind);
    let (length, used) = (lane.length(), !alberti_model::is_default(lane));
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
        session.resize_pattern("Lane Length", |pattern| pattern.set_lane_length(kind, Value::clamped(raw)));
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
        session.resize_pattern("Lane Length", |pattern| pattern.set_lane_length(kind, own));
    }
}

fn paint(painter: &Painter, area: Rect, columns: &Columns, session: &Session, kind: LaneKind) {
    let (pattern, spec, (low, high)) = (session.pattern(), kind.spec(), levels(kind));
    let length = pattern.lane_len(kind);
    let y = |level: i32| {
        lerp(
            area.bottom() - 2.0..=area.top() + 2.0,
            (level.clamp(low, high) - low) as f32 / (high - low) as f32,
        )
    };
    let shown = columns.step_at(area.left())
        ..(columns.step_at(area.right()) + 1).min(length.max(pattern.steps().len()));
    painter.rect_filled(area.with_max_x(columns.x(length as f32)), 0.0, theme::GROUND);
    columns.paint_lines(painter, area.y_range());
    for index in shown {
        // Past its end, a short lane is shown repeating.
        let raw = pattern.lane_value(kind, index % length);
        let cell = Rect::from_x_y_ranges(columns.span(index), area.y_range())
            .shrink2(vec2(if columns.step_width > 9.0 { 2.0 } else { 1.0 }, 0.0));
        let (top, base) = (y(level_of(kind, raw)), if low < -1 { y(0) } else { area.bottom() });
        let colour = if raw == spec.default { theme::FAINT } else { session.colour() };
        let colour = if index < length { colour } else { theme::tint(theme::PANEL, colour, 0.35) };
        painter.rect_filled(
            Rect::from_x_y_ranges(cell.x_range(), top.min(base)..=top.max(base)),
            0.0,
            colour.gamma_multiply(0.2),
        );
        painter.hline(cell.x_range(), top, (2.0, colour));
        if raw != spec.default && index < length && columns.step_width >= 20.0 {
            let text = spec.text(raw).replace(" rising", "↗").replace(" falling", "↘").replace("Not ", "!");
            let above = top - area.top() > 16.0;
            let label = Rect::from_x_y_ranges(
                columns.span(index),
                if above { top - 15.0..=top - 2.0 } else { top + 2.0..=top + 15.0 },
            );
            clipped_text(
                painter,
                label,
                Align2::CENTER_CENTER,
                text.trim_end_matches(spec.unit).trim(),
                theme::small(),
                theme::TEXT,
            );
        }
    }
    if let Some(playhead) = session.playhead_of(session.track) {
        let index = if pattern.lane(kind).length().is_some() {
            playhead.lane_count.rem_euclid(length as i64) as usize
        } else {
            playhead.step
        };
        painter.rect_filled(
            Rect::from_x_y_ranges(columns.span(index), area.y_range()),
            0.0,
            egui::Color32::from_white_alpha(22),
        );
    }
}
