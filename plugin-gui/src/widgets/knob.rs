//! A [`Field`] as a knob, with its name above and its value below.

use super::{Field, clipped_text, describe, take_bottom, take_top};
use crate::theme;
use egui::{Align2, Pos2, Role, Sense, Stroke, Ui, Vec2, vec2};
use std::f32::consts::PI;

const HEIGHT: f32 = 66.0;

/// The direction of the pointer at `share` of the travel.
fn direction(share: f32) -> Vec2 {
    Vec2::angled(PI * (0.75 + 1.5 * share))
}

fn arc(centre: Pos2, radius: f32, from: f32, to: f32) -> Vec<Pos2> {
    (0..=32).map(|step| centre + radius * direction(from + (to - from) * step as f32 / 32.0)).collect()
}

impl Field<'_> {
    /// Yields the new raw value when it changes.
    pub fn knob(mut self, ui: &mut Ui, width: f32) -> Option<i32> {
        let (mut dial, response) = ui.allocate_exact_size(vec2(width, HEIGHT), Sense::click_and_drag());
        let (name, value) = (take_top(&mut dial, 13.0, 2.0), take_bottom(&mut dial, 15.0, 0.0));
        let share = |raw: i32| (raw - self.spec.min) as f32 / (self.spec.max - self.spec.min) as f32;
        let (now, rest) = (share(self.raw), share(self.spec.clamp(0)));
        let (centre, radius) = (dial.center() + vec2(0.0, 1.5), 16.0);
        let painter = ui.painter();
        painter.line(arc(centre, radius, 0.0, 1.0), Stroke::new(3.0, theme::LINE));
        if now != rest {
            painter.line(arc(centre, radius, rest, now), Stroke::new(3.0, self.colour));
        }
        let active = response.hovered() || response.dragged();
        painter.circle_filled(
            centre,
            radius - 4.5,
            theme::tint(theme::HOVER, theme::FAINT, if active { 0.5 } else { 0.0 }),
        );
        painter.line_segment(
            [centre + 4.0 * direction(now), centre + (radius - 5.5) * direction(now)],
            Stroke::new(2.0, theme::TEXT),
        );
        clipped_text(painter, name, Align2::CENTER_CENTER, self.label, theme::small(), theme::DIM);

        let list = self.spec.named.then(|| {
            let list = ui.interact(value, response.id.with("list"), Sense::click());
            if list.hovered() {
                ui.painter().rect_filled(value, theme::RADIUS, theme::HOVER);
            }
            describe(list, Role::Button, &format!("Choose {}", self.label), "Pick from a list.")
        });
        clipped_text(ui.painter(), value, Align2::CENTER_CENTER, &self.shown(), theme::strong(), self.ink());
        let chosen = list.and_then(|list| self.choices(&list));
        self.turn(ui, &response).or(self.changed(chosen))
    }
}
