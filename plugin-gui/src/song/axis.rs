//! Where the song's time lies on the screen.

use super::clips::Stretch;
use alberti_model::Ticks;
use egui::{Rangef, Rect};

#[derive(Clone, Copy)]
pub struct Axis {
    /// The screen's part of it.
    pub x: Rangef,
    /// The bars before the left edge.
    pub first_bar: f32,
    pub bar_width: f32,
    /// The length of a bar.
    pub bar: Ticks,
}

impl Axis {
    pub fn x_of(&self, tick: Ticks) -> f32 {
        self.x.min + (tick as f64 / self.bar as f64 - f64::from(self.first_bar)) as f32 * self.bar_width
    }

    pub fn tick_at(&self, x: f32) -> Ticks {
        let bars = self.first_bar + (self.x.clamp(x) - self.x.min) / self.bar_width;
        (f64::from(bars) * self.bar as f64) as Ticks
    }

    /// The bar that `x` lies in.
    pub fn bar_at(&self, x: f32) -> Stretch {
        let start = self.tick_at(x) / self.bar * self.bar;
        start..start + self.bar
    }

    /// The bars from one place to another, with both included.
    pub fn bars_between(&self, a: f32, b: f32) -> Stretch {
        self.bar_at(a.min(b)).start..self.bar_at(a.max(b)).end
    }

    /// The bar line nearest to a time.
    pub fn snap(&self, tick: Ticks) -> Ticks {
        (tick + self.bar / 2).div_euclid(self.bar) * self.bar
    }

    pub fn visible(&self) -> Stretch {
        self.tick_at(self.x.min)..self.tick_at(self.x.max)
    }

    pub fn rect(&self, stretch: &Stretch, y: Rangef) -> Rect {
        Rect::from_x_y_ranges(self.x_of(stretch.start)..=self.x_of(stretch.end), y)
    }

    /// The visible bars, counted from 0, thinned out to lie at least `spacing` apart.
    pub fn bars(&self, spacing: f32) -> impl Iterator<Item = Ticks> + use<> {
        let every = ((spacing / self.bar_width).ceil().max(1.0) as usize).next_power_of_two();
        let visible = self.visible();
        (visible.start / self.bar / every as Ticks * every as Ticks..=visible.end / self.bar).step_by(every)
    }

    /// Such as "bars 9–16".
    pub fn name(&self, stretch: &Stretch) -> String {
        match (stretch.start / self.bar + 1, (stretch.end - 1) / self.bar + 1) {
            (first, last) if first >= last => format!("bar {first}"),
            (first, last) => format!("bars {first}–{last}"),
        }
    }
}
