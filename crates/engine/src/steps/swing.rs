//! Swing, as a stretching of time over each pair of steps.

use crate::time::{Tick, floor};

/// The pair of steps around some moment. Swing moves neither its start nor its end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pair {
    start: Tick,
    first: Tick,
    /// A bar line can cut it short, or leave nothing of it.
    second: Tick,
    /// How far the line between the two moves.
    delay: Tick,
}

impl Pair {
    /// The pair that holds `tick`, of those that count from `origin` and end by `until`.
    #[inline]
    pub(super) fn around(tick: Tick, step: Tick, amount: f64, (origin, until): (Tick, Tick)) -> Self {
        let start = origin + floor((tick - origin) / (2.0 * step)) as f64 * 2.0 * step;
        let second = (until - start - step).max(0.0).min(step);
        Self { start, first: step, second, delay: amount * second }
    }

    /// When something written at `tick` is heard.
    #[inline]
    pub(super) fn swung(self, tick: Tick) -> Tick {
        tick + self.moved(tick, self.first, self.second)
    }

    /// Where something heard at `tick` is written.
    pub(super) fn straight(self, tick: Tick) -> Tick {
        tick - self.moved(tick, self.first + self.delay, self.second - self.delay)
    }

    /// How far `tick` moves, if the two steps have these lengths.
    #[inline]
    fn moved(self, tick: Tick, first: Tick, second: Tick) -> Tick {
        match tick - self.start {
            _ if self.delay == 0.0 => 0.0,
            within if within <= first => self.delay * within / first,
            within => self.delay * (first + second - within) / second,
        }
    }
}
