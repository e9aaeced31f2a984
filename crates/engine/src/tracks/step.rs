//! What one slot holds, and whether it plays.

use super::Context;
use super::dice::Purpose;
use super::path::{Path, Place};
use crate::score::step_at;
use alberti_model::{
    Chance, Condition, Direction, LaneKind, Pattern, Source, Step, StepCount, Test, Trig, Value,
};

/// How many slots back the Previous condition looks for a step that was in doubt.
const MEMORY: i64 = 128;

pub(super) struct StepView<'a> {
    cx: &'a Context<'a>,
    pub(super) path: Path,
    pub(super) place: Place,
    pattern: &'a Pattern,
    /// The index of the step in its pattern.
    pub(super) index: usize,
}

impl<'a> StepView<'a> {
    #[inline]
    pub(super) fn new(cx: &'a Context<'a>, path: Path, place: Place) -> Self {
        let pattern = cx.track.pattern(place.pattern);
        let index = match pattern.direction {
            Direction::Random => cx.dice(place.start).roll(Purpose::Step, pattern.steps().len()),
            _ => step_at(pattern, place.in_pass),
        };
        Self { cx, path, place, pattern, index }
    }

    fn neighbour(&self, distance: i64) -> Self {
        Self::new(self.cx, self.path, self.path.place(self.cx.index, self.place.slot + distance))
    }

    #[inline]
    pub(super) fn step(&self) -> &'a Step {
        &self.pattern.steps()[self.index]
    }

    /// The value of a lane here. `T` is the type of that lane's values.
    #[inline(always)]
    pub(super) fn lane<T: Value>(&self, kind: LaneKind) -> T {
        let lane = self.pattern.lane(kind);
        if lane.values().is_empty() {
            return T::clamped(T::SPEC.default);
        }
        let index = lane.length().map_or(self.index, |length| self.own_index(length));
        T::clamped(self.pattern.lane_value(kind, index))
    }

    fn own_index(&self, length: StepCount) -> usize {
        self.lane_count().rem_euclid(length.raw().into()) as usize
    }

    /// The slots that lanes of their own length have counted.
    pub(super) fn lane_count(&self) -> i64 {
        let Some(bars) = self.cx.track.setup.realign else { return self.place.count };
        let line = self.cx.bars().line_before(self.place.start as f64, bars.get());
        self.place.count.min(self.place.slot - self.path.slot_from(self.cx.index, line))
    }

    /// The steps that an Arp note starting here lasts, with the ties that follow it.
    #[inline]
    pub(super) fn tied_steps(&self) -> f64 {
        let reach = if self.cx.index.has_ties { StepCount::LIMIT as i64 } else { 1 };
        1.0 + (1..reach).take_while(|&ahead| self.neighbour(ahead).step().trig == Trig::Tie).count() as f64
    }

    #[inline]
    fn has_notes(&self) -> bool {
        match self.cx.track.setup.source {
            Source::Arp => self.step().trig == Trig::On,
            _ => !self.step().notes().is_empty(),
        }
    }

    #[inline]
    fn rule(&self) -> Option<(Test, bool)> {
        self.lane::<Condition>(LaneKind::Condition).rule()
    }

    #[inline]
    fn chance(&self) -> usize {
        self.lane::<Chance>(LaneKind::Chance).get().into()
    }

    #[inline]
    pub(super) fn plays(&self) -> bool {
        let chance = self.chance();
        self.has_notes()
            && (chance == 100 || self.cx.dice(self.place.start).roll(Purpose::Chance, 100) < chance)
            && self.rule().is_none_or(|(test, wanted)| self.holds(test) == wanted)
    }

    fn holds(&self, test: Test) -> bool {
        match test {
            Test::First => self.place.pass == 0,
            Test::Fill => self.cx.global.fill,
            Test::Pass(pass, every) => self.place.pass.rem_euclid(every.into()) + 1 == pass.into(),
            Test::Previous => {
                let reach = if self.place.slot < 0 { MEMORY } else { MEMORY.min(self.place.slot) };
                let mut earlier = (1..=reach).map(|back| self.neighbour(-back));
                earlier.find(Self::is_in_doubt).is_none_or(|step| step.plays())
            }
        }
    }

    /// Steps that themselves ask about the previous one do not count, so that several can answer
    /// the same roll.
    fn is_in_doubt(&self) -> bool {
        self.has_notes() && self.rule().map_or(self.chance() < 100, |(test, _)| test != Test::Previous)
    }
}
