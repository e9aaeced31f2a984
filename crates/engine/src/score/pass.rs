//! The timing of one pass through a pattern.

use alberti_model::{Direction, LoopSteps, Pattern, Rate, Rotation, StepCount, Ticks, TrackParams, Value};
use std::ops::Range;

/// A run of steps, measured so that its length follows for any rate.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Span {
    pub(crate) slots: i64,
    /// How many of them last one Rate.
    at_rate: i64,
    /// The length of the others.
    fixed: Ticks,
}

impl Span {
    const fn plain(slots: i64) -> Self {
        Self { slots, at_rate: slots, fixed: 0 }
    }

    #[inline]
    pub(crate) fn ticks(self, rate: Rate) -> Ticks {
        self.at_rate * rate.ticks() + self.fixed
    }

    #[inline]
    pub(crate) fn plus(self, other: Self, times: i64) -> Self {
        Self {
            slots: self.slots + other.slots * times,
            at_rate: self.at_rate + other.at_rate * times,
            fixed: self.fixed + other.fixed * times,
        }
    }
}

/// Which steps of a pattern play, by the Loop and Rotate parameters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Window {
    steps: LoopSteps,
    pub(crate) rotation: Rotation,
}

impl Window {
    #[inline]
    pub(crate) fn of(params: &TrackParams) -> Self {
        Self { steps: params.loop_steps, rotation: params.rotate }
    }

    #[inline]
    pub(crate) fn is_whole(self) -> bool {
        self == Self::default()
    }

    /// How many steps play of a pattern that has `length`.
    #[inline]
    pub(crate) fn steps(self, length: usize) -> usize {
        if self.is_whole() { length } else { self.steps.of(StepCount::of(length)) }
    }

    /// The step that plays in place of step `index`, of so many `steps`.
    #[inline]
    pub(crate) fn rotated(self, index: usize, steps: usize) -> usize {
        match self.rotation.raw() {
            0 => index,
            by => (index as i32 - by).rem_euclid(steps as i32) as usize,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Pass {
    steps: usize,
    direction: Direction,
    /// What lies before each step, and before the end; empty if every step lasts one Rate.
    before_step: Vec<Span>,
    /// The longest and the shortest step with a length of its own, and whether any other lasts one Rate.
    pub(super) longest_value: Ticks,
    shortest_value: Ticks,
    has_rate: bool,
}

impl Pass {
    pub(super) fn new(pattern: &Pattern) -> Self {
        let values = || pattern.steps().iter().map(|step| step.value.or(pattern.rate));
        let mut before_step = Vec::new();
        if values().any(|value| value.is_some()) {
            let own = |value: Rate| Span { slots: 1, at_rate: 0, fixed: value.ticks() };
            let sums = values().scan(Span::default(), |sum, value| {
                *sum = sum.plus(value.map_or(Span::plain(1), own), 1);
                Some(*sum)
            });
            before_step = std::iter::once(Span::default()).chain(sums).collect();
        }
        Self {
            steps: pattern.steps().len(),
            direction: pattern.direction,
            before_step,
            longest_value: values().flatten().map(Rate::ticks).max().unwrap_or(0),
            shortest_value: values().flatten().map(Rate::ticks).min().unwrap_or(Ticks::MAX),
            has_rate: values().any(|value| value.is_none()),
        }
    }

    /// Its longest step, on a track with `rate`.
    pub(crate) fn longest_step(&self, rate: Rate) -> Ticks {
        self.longest_value.max(if self.has_rate { rate.ticks() } else { 0 })
    }

    /// Its shortest step, on a track with `rate`.
    pub(crate) fn shortest_step(&self, rate: Rate) -> Ticks {
        self.shortest_value.min(if self.has_rate { rate.ticks() } else { Ticks::MAX })
    }

    pub(super) fn is_even(&self) -> bool {
        self.before_step.is_empty()
    }

    /// The whole of it.
    pub(super) fn span(&self, window: Window) -> Span {
        let steps = window.steps(self.steps);
        self.before(
            if self.direction == Direction::PingPong { (2 * steps - 2).max(1) } else { steps },
            window,
        )
    }

    /// The step that slot `place` of the pass takes its length from.
    #[inline]
    pub(crate) fn step_at(&self, place: usize, window: Window) -> usize {
        let steps = window.steps(self.steps);
        let index = match self.direction {
            Direction::Backward => (steps - 1).saturating_sub(place),
            Direction::PingPong if place >= steps => (2 * steps - 2).saturating_sub(place),
            _ => place.min(steps - 1),
        };
        window.rotated(index, steps)
    }

    /// What lies before slot `place` of the pass.
    #[inline]
    pub(crate) fn before(&self, place: usize, window: Window) -> Span {
        match self.direction {
            _ if self.is_even() => Span::plain(place as i64),
            Direction::Forward if window.is_whole() => self.before_step[place.min(self.steps)],
            _ => self.before_by_sums(place, window, |step| self.before_step[step]),
        }
    }

    /// The slot that lies so many `ticks` into a pass, whose whole is `span`.
    #[inline]
    pub(super) fn place_at(&self, ticks: Ticks, rate: Rate, span: Span, window: Window) -> i64 {
        if self.is_even() {
            return ticks / rate.ticks();
        }
        // Most steps are about as long as the rest, so the first guesses go by proportion.
        let (mut low, mut high, mut guesses) = ((0, 0), (span.slots, span.ticks(rate)), 0);
        while high.0 - low.0 > 1 {
            guesses += 1;
            let share = if guesses > 4 {
                (high.0 - low.0) / 2
            } else {
                (high.0 - low.0) * (ticks - low.1) / (high.1 - low.1)
            };
            let place = low.0 + share.max(1);
            let start = self.before(place as usize, window).ticks(rate);
            *if start <= ticks { &mut low } else { &mut high } = (place, start);
        }
        low.0
    }

    /// How many of the `marks` lie on the slots before `place`.
    pub(super) fn marked_before(&self, marks: &[u16], place: usize, window: Window) -> i64 {
        let before_step = |step| Span::plain(marks.partition_point(|&mark| usize::from(mark) < step) as i64);
        self.before_by_sums(place, window, before_step).slots
    }

    /// The first place in `places` by which, its own included, the pass has met `count` marks.
    pub(super) fn place_of_mark(
        &self,
        marks: &[u16],
        count: i64,
        places: Range<usize>,
        window: Window,
    ) -> usize {
        let (mut low, mut high) = (places.start, places.end.saturating_sub(1));
        while low < high {
            let middle = low + (high - low) / 2;
            if self.marked_before(marks, middle + 1, window) >= count {
                high = middle
            } else {
                low = middle + 1
            }
        }
        low
    }

    /// Like [`Self::before`], given what lies before each step when the pattern is read forward.
    #[inline(never)]
    fn before_by_sums(&self, place: usize, window: Window, sums: impl Fn(usize) -> Span) -> Span {
        let steps = window.steps(self.steps);
        let first = window.rotated(0, steps);
        // The first so many steps, going forward from the one that the rotation puts first.
        let forward = |count: usize| {
            let end = first + count.min(steps);
            match first {
                0 => sums(end),
                _ => sums(end.min(steps)).plus(sums(first), -1).plus(sums(end.saturating_sub(steps)), 1),
            }
        };
        match self.direction {
            Direction::Backward => forward(steps).plus(forward(steps.saturating_sub(place)), -1),
            Direction::PingPong if place > steps => forward(steps)
                .plus(forward(steps - 1), 1)
                .plus(forward((2 * steps - 1).saturating_sub(place)), -1),
            _ => forward(place),
        }
    }
}
