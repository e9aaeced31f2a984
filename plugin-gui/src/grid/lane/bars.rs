//! A lane's values as bars, and the value that a height stands for.

use crate::grid::view::Columns;
use crate::session::Session;
use crate::theme;
use crate::widgets::clipped_text;
use alberti_model::{LaneKind, Ratchet, Value};
use egui::{Align2, Color32, Painter, Rect, lerp, vec2};

/// The levels from the bottom of the lane to its top. Transposition beyond two octaves is typed.
pub fn levels(kind: LaneKind) -> (i32, i32) {
    match kind {
        LaneKind::Ratchet => (1, Ratchet::MOST_HITS as i32),
        LaneKind::Transpose => (-24, 24),
        LaneKind::Bend => (kind.spec().min + 1, kind.spec().max),
        _ => (kind.spec().min, kind.spec().max),
    }
}

fn level_of(kind: LaneKind, raw: i32) -> i32 {
    if kind == LaneKind::Ratchet { Ratchet::clamped(raw).hits() as i32 } else { raw }
}

/// The value at a height from 0 to 1. It catches on the default, which is hard to hit otherwise.
pub fn value_at(kind: LaneKind, height: f32, old: i32) -> i32 {
    let (low, high) = levels(kind);
    let level = lerp(low as f32..=high as f32, height.clamp(0.0, 1.0)).round() as i32;
    match kind {
        LaneKind::Ratchet => Ratchet::of(level, Ratchet::clamped(old).ramp()).raw(),
        LaneKind::Bend if level.abs() <= (high - low) / 30 => 0,
        LaneKind::Bend => level,
        _ if (level - kind.spec().default).abs() <= (high - low) / 40 && !kind.spec().named => {
            kind.spec().default
        }
        _ => level,
    }
}

pub fn paint(painter: &Painter, area: Rect, columns: &Columns, session: &Session, kind: LaneKind) {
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
        if kind == LaneKind::Slide {
            paint_slide(painter, cell, raw != 0, index < length, session.colour());
            continue;
        }
        // A controller that is not drawn sends nothing, which for the wheel leaves it at the centre.
        let level = if kind == LaneKind::Bend && raw == spec.default { 0 } else { level_of(kind, raw) };
        let (top, base) = (y(level), if low < -1 { y(0) } else { area.bottom() });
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

/// A pad with a line that glides from one pitch to the next, or that jumps.
fn paint_slide(painter: &Painter, cell: Rect, slides: bool, is_own: bool, colour: Color32) {
    let pad = Rect::from_center_size(cell.center(), vec2(cell.width(), cell.height().min(44.0) - 6.0));
    let (fill, ink) = if slides { (colour, theme::GROUND) } else { (theme::PANEL, theme::FAINT) };
    painter.rect_filled(pad, 3.0, if is_own { fill } else { theme::tint(theme::PANEL, fill, 0.3) });
    if pad.width() > 9.0 {
        let (low, high, lean) = (0.68, 0.32, if slides { 0.2 } else { 0.0 });
        let corners = [(0.15, low), (0.5 - lean, low), (0.5 + lean, high), (0.85, high)];
        painter.line(
            corners.map(|(x, y)| pad.lerp_inside([x, y])).into(),
            (if slides { 2.0 } else { 1.0 }, ink),
        );
    }
}
