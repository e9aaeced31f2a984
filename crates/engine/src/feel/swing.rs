//! Swing, as a stretching of time over each pair of steps.

use crate::time::floor;
use alberti_model::{Swing, Ticks};

#[derive(Clone, Copy, Debug)]
pub(crate) struct SwingGrid {
    step: f64,
    amount: f64,
    /// Where the first pair begins.
    origin: f64,
}

impl SwingGrid {
    #[inline]
    pub(crate) fn new(step: Ticks, swing: Swing, origin: Ticks) -> Self {
        Self { step: step as f64, amount: f64::from(swing.get()) / 100.0, origin: origin as f64 }
    }

    /// When something written at `tick` is heard.
    #[inline]
    pub(crate) fn swung(self, tick: f64) -> f64 {
        if self.amount == 0.0 {
            return tick;
        }
        let within = self.within_pair(tick);
        tick + self.amount * within.min(2.0 * self.step - within)
    }

    /// Where something heard at `tick` is written.
    pub(crate) fn straight(self, tick: f64) -> f64 {
        let within = self.within_pair(tick);
        let first = within / (1.0 + self.amount);
        let second = (2.0 * self.step - within) / (1.0 - self.amount);
        tick - self.amount * first.min(second)
    }

    fn within_pair(self, tick: f64) -> f64 {
        let tick = tick - self.origin;
        tick - floor(tick / (2.0 * self.step)) as f64 * 2.0 * self.step
    }
}
