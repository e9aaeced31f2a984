//! The way through a track's patterns. A *slot* is one step as it is played: slot 0 is at the
//! origin and they count on for ever. Any slot's step and time follow from arithmetic alone, which
//! is what locks playback to the song position.

use super::index::TrackIndex;
use super::pass::{Span, Window};
use crate::time::{HAIR, floor};
use alberti_model::{PatternId, Rate, Selection, Ticks, TrackParams, Value};

/// What a step counts as while Sync is off, so that steps with a note value keep their proportion.
pub(crate) const FREE_STEP: Rate = Rate::SIXTEENTH;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Path {
    pub(crate) selection: Selection,
    pub(crate) origin: Ticks,
    pub(crate) rate: Rate,
    pub(crate) window: Window,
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
        Self { selection: params.pattern, origin: 0, rate, window: Window::of(params), times: 1 }
    }

    #[inline]
    pub(crate) fn place(&self, index: &TrackIndex, slot: i64) -> Place {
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
    pub(super) fn place_of_step(&self, index: &TrackIndex, slot: i64) -> Place {
        let (mut start, mut count, mut passes_before) = (self.origin, slot, 0);
        let mut chain_entry = None;
        let mut pattern = self.selection.pattern().unwrap_or_default();
        if self.selection == Selection::CHAIN && !index.parts.is_empty() {
            let chain = index.chain(self.window);
            let (round, within) = (slot.div_euclid(chain.slots), slot.rem_euclid(chain.slots));
            let (entry, before) = index.part_at(within, self.window);
            let part = &index.parts[entry];
            chain_entry = Some(entry as u8);
            start += round * chain.ticks(self.rate) + before.ticks(self.rate);
            (pattern, count) = (part.pattern, within - before.slots);
            passes_before = round * part.passes_in_chain + part.passes_before;
        }
        let pass = &index.pattern(pattern).pass;
        let span = pass.span(self.window);
        let (repeat, in_pass) = (count.div_euclid(span.slots), count.rem_euclid(span.slots) as usize);
        start += repeat * span.ticks(self.rate) + pass.before(in_pass, self.window).ticks(self.rate);
        Place { slot, start, pattern, chain_entry, in_pass, pass: passes_before + repeat, count, repeat: 0 }
    }

    #[inline]
    pub(crate) fn start(&self, index: &TrackIndex, slot: i64) -> Ticks {
        if index.even { self.origin + slot * self.rate.ticks() } else { self.place(index, slot).start }
    }

    /// The time that lies `steps` after the start of `slot`, before swing.
    #[inline]
    pub(crate) fn tick(&self, index: &TrackIndex, slot: i64, steps: f64) -> f64 {
        if index.even {
            return self.start(index, slot) as f64 + steps * self.rate.ticks() as f64;
        }
        let whole = floor(steps);
        let (from, to) = (self.start(index, slot + whole), self.start(index, slot + whole + 1));
        from as f64 + (steps - whole as f64) * (to - from) as f64
    }

    /// The patterns that it goes through, each once.
    pub(crate) fn patterns(&self, index: &TrackIndex) -> impl Iterator<Item = PatternId> {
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
    pub(crate) fn round(&self, index: &TrackIndex) -> Span {
        match self.selection.pattern() {
            None if !index.parts.is_empty() => index.chain(self.window),
            pattern => index.pattern(pattern.unwrap_or_default()).pass.span(self.window),
        }
    }

    /// The slot that `tick` lies in.
    pub(crate) fn slot_at(&self, index: &TrackIndex, tick: f64) -> i64 {
        let since = floor(tick + HAIR) - self.origin;
        if index.even {
            return since.div_euclid(self.rate.ticks());
        }
        let round = Span::default().plus(self.round(index), self.times.into());
        let mut low = since.div_euclid(round.ticks(self.rate)) * round.slots;
        let mut high = low + round.slots;
        while high - low > 1 {
            let middle = low + (high - low) / 2;
            *if self.start(index, middle) <= self.origin + since { &mut low } else { &mut high } = middle;
        }
        low
    }

    /// The first slot that starts at or after `tick`.
    pub(crate) fn slot_from(&self, index: &TrackIndex, tick: f64) -> i64 {
        self.slot_at(index, tick - 2.0 * HAIR) + 1
    }

    /// The same path, moved so that `slot` starts at `tick`.
    pub(crate) fn moved(self, index: &TrackIndex, slot: i64, tick: Ticks) -> Self {
        Self { origin: self.origin + tick - self.start(index, slot), ..self }
    }
}
