//! The way through a track's patterns. A *slot* is one step as it is played: slot 0 is at the
//! origin and they count on for ever. Any slot's step and time follow from arithmetic alone, which
//! is what locks playback to the song position.

use super::layout::Layout;
use super::pass::Span;
use crate::time::{HAIR, floor};
use alberti_model::{PatternId, Rate, Selection, Ticks, TrackParams, Value};

/// What a step counts as while Sync is off, so that steps with a note value keep their proportion.
pub(crate) const FREE_STEP: Rate = Rate::SIXTEENTH;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Path {
    pub(crate) selection: Selection,
    pub(crate) origin: Ticks,
    pub(crate) rate: Rate,
    /// How many slots in a row play each step. Under Follow Repeat, that is one for each key.
    pub(crate) times: u8,
}

/// Where a slot falls.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place {
    pub(crate) slot: i64,
    /// Before swing and nudge.
    pub(crate) start: Ticks,
    pub(crate) pattern: PatternId,
    /// The entry of the chain, if that is what plays.
    pub(crate) chain_entry: Option<u8>,
    /// Its place in this pass through the pattern.
    pub(crate) in_pass: usize,
    /// How many passes through this pattern came before.
    pub(crate) pass: i64,
    /// Slots since this pattern took over, which is what lanes of their own length count.
    pub(crate) count: i64,
    /// How many slots just before it have played the same step.
    pub(crate) repeat: u8,
}

impl Path {
    /// The way that the parameters choose, from the song's start.
    pub(crate) fn new(params: &TrackParams) -> Self {
        let rate = if params.sync { params.rate } else { FREE_STEP };
        Self { selection: params.pattern, origin: 0, rate, times: 1 }
    }

    #[inline(never)]
    pub(crate) fn place(&self, index: &Layout, slot: i64) -> Place {
        if self.times == 1 {
            return self.place_of_step(index, slot);
        }
        let times = i64::from(self.times);
        let (step, repeat) = (slot.div_euclid(times), slot.rem_euclid(times));
        let place = self.place_of_step(index, step);
        let length = self.place_of_step(index, step + 1).start - place.start;
        let start = self.origin + times * (place.start - self.origin) + repeat * length;
        Place { slot, start, repeat: repeat as u8, ..place }
    }

    /// Like [`Self::place`], as though each step played once.
    #[inline(always)]
    pub(super) fn place_of_step(&self, index: &Layout, slot: i64) -> Place {
        let (mut start, mut count, mut passes_before) = (self.origin, slot, 0);
        let mut chain_entry = None;
        let mut pattern = self.selection.pattern().unwrap_or_default();
        if self.selection == Selection::CHAIN && !index.parts.is_empty() {
            let chain = index.chain;
            let (round, within) = (slot.div_euclid(chain.slots), slot.rem_euclid(chain.slots));
            let (entry, before) = index.entry_where(|before| before.slots <= within);
            let part = &index.parts[entry];
            chain_entry = Some(entry as u8);
            start += round * chain.ticks(self.rate) + before.ticks(self.rate);
            (pattern, count) = (part.pattern, within - before.slots);
            passes_before = round * part.passes_in_chain + part.passes_before;
        }
        let pass = &index.pattern(pattern).pass;
        let span = index.pass(pattern);
        let (repeat, in_pass) = (count.div_euclid(span.slots), count.rem_euclid(span.slots) as usize);
        start += repeat * span.ticks(self.rate) + pass.before(in_pass, index.window).ticks(self.rate);
        Place { slot, start, pattern, chain_entry, in_pass, pass: passes_before + repeat, count, repeat: 0 }
    }

    #[inline]
    pub(crate) fn start(&self, index: &Layout, slot: i64) -> Ticks {
        if index.even { self.origin + slot * self.rate.ticks() } else { self.uneven_start(index, slot) }
    }

    #[inline(never)]
    fn uneven_start(&self, index: &Layout, slot: i64) -> Ticks {
        if self.times == 1 { self.place_of_step(index, slot).start } else { self.place(index, slot).start }
    }

    /// The time that lies `steps` after the start of `slot`, before swing.
    #[inline]
    pub(crate) fn tick(&self, index: &Layout, slot: i64, steps: f64) -> f64 {
        if index.even {
            return self.start(index, slot) as f64 + steps * self.rate.ticks() as f64;
        }
        let whole = floor(steps);
        let (from, share) = (self.start(index, slot + whole), steps - whole as f64);
        let length = if share == 0.0 { 0 } else { self.start(index, slot + whole + 1) - from };
        from as f64 + share * length as f64
    }

    /// The patterns that it goes through, each once.
    pub(crate) fn patterns(&self, index: &Layout) -> impl Iterator<Item = PatternId> {
        let mut bits = match self.selection.pattern() {
            None if !index.parts.is_empty() => index.chained,
            pattern => 1 << pattern.unwrap_or_default().index(),
        };
        std::iter::from_fn(move || {
            let lowest = (bits != 0).then(|| PatternId::from_index(bits.trailing_zeros() as usize));
            bits &= bits.wrapping_sub(1);
            lowest
        })
    }

    /// What plays before it all begins again: the pattern, or the chain.
    pub(crate) fn round(&self, index: &Layout) -> Span {
        match self.selection.pattern() {
            None if !index.parts.is_empty() => index.chain,
            pattern => index.pass(pattern.unwrap_or_default()),
        }
    }

    /// The slot that `tick` lies in.
    pub(crate) fn slot_at(&self, index: &Layout, tick: f64) -> i64 {
        let since = floor(tick + HAIR) - self.origin;
        if index.even {
            return since.div_euclid(self.rate.ticks());
        }
        if self.times == 1 {
            return self.step_at(index, since);
        }
        let times = i64::from(self.times);
        let step = self.step_at(index, since.div_euclid(times));
        let [start, end] = [step, step + 1].map(|step| self.place_of_step(index, step).start - self.origin);
        step * times + (since - start * times) / (end - start)
    }

    /// The slot that lies so many ticks `since` the origin, as though each step played once.
    fn step_at(&self, index: &Layout, mut since: Ticks) -> i64 {
        let (mut slot, mut pattern, rate) = (0, self.selection.pattern().unwrap_or_default(), self.rate);
        if self.selection == Selection::CHAIN && !index.parts.is_empty() {
            let length = index.chain.ticks(rate);
            let (round, within) = (since.div_euclid(length), since.rem_euclid(length));
            let (entry, before) = index.entry_where(|before| before.ticks(rate) <= within);
            (slot, since) = (round * index.chain.slots + before.slots, within - before.ticks(rate));
            pattern = index.parts[entry].pattern;
        }
        let span = index.pass(pattern);
        let (repeat, within) = (since.div_euclid(span.ticks(rate)), since.rem_euclid(span.ticks(rate)));
        slot + repeat * span.slots + index.pattern(pattern).pass.place_at(within, rate, span, index.window)
    }

    /// The first slot that starts at or after `tick`.
    pub(crate) fn slot_from(&self, index: &Layout, tick: f64) -> i64 {
        self.slot_at(index, tick - 2.0 * HAIR) + 1
    }

    /// The same path, moved so that `slot` starts at `tick`.
    pub(crate) fn moved(self, index: &Layout, slot: i64, tick: Ticks) -> Self {
        Self { origin: self.origin + tick - self.start(index, slot), ..self }
    }
}
