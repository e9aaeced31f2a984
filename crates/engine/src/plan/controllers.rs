//! The controllers that a track sends, from its lanes and from a MIDI file. They follow from the
//! phrase alone.

use super::curve::Sweep;
use crate::steps::{Phrase, Slot, StepView, Timing, TrackView};
use crate::time::{HAIR, Tick};
use alberti_model::Message;
use arrayvec::ArrayVec;

/// The stretch of written time that one step's controllers take. Unlike those of its notes, these
/// never overlap. It is a cache.
#[derive(Clone, Debug)]
pub(crate) struct Stretch {
    pub(super) slot: Slot,
    from: Tick,
    /// Its end, and where that would be if no bar line or other pattern came first.
    pub(super) until: Tick,
    end: Tick,
    sweeps: ArrayVec<Sweep, 4>,
}

/// What is sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Control {
    /// A value that was drawn or played, which goes out even if it repeats the last.
    Written(Message),
    /// A point on a curve.
    Curve(Message),
    /// Another pattern begins, so every value must be looked up.
    NewPattern,
}

/// Where the controllers of a slot begin: with its notes, but within its own half of the time around it.
fn start_of(track: &TrackView, phrase: &Phrase, slot: &Slot) -> Tick {
    let (step, timing) = (StepView::new(track, &slot.leg, slot.number), Timing::new(track, phrase));
    match timing.nudge(&step) {
        0.0 => step.start(),
        nudge @ 0.0.. => step.start() + nudge.min(0.5 * (slot.leg.until - step.start())),
        nudge => step.start() + nudge.max(-0.499 * timing.room_before(step.start())),
    }
}

impl Stretch {
    fn of(track: &TrackView, phrase: &Phrase, slot: Slot) -> Self {
        let step = StepView::new(track, &slot.leg, slot.number);
        let sweeps = track.index.control_lanes.iter().filter_map(|&kind| Sweep::of(&step, kind)).collect();
        Self { sweeps, ..Self::times_of(track, phrase, slot) }
    }

    /// Like [`Self::of`], without the lanes.
    pub(super) fn times_of(track: &TrackView, phrase: &Phrase, slot: Slot) -> Self {
        let (step, next) = (StepView::new(track, &slot.leg, slot.number), phrase.slot_after(track, &slot));
        let (from, until) = (start_of(track, phrase, &slot), start_of(track, phrase, &next));
        let end = until + (step.start() + step.length() - next.start(track));
        Self { slot, from, until, end, sweeps: ArrayVec::new() }
    }

    /// The one that holds the written `tick`, or else the first.
    pub(super) fn at(track: &TrackView, phrase: &Phrase, tick: Tick) -> Self {
        let mut slot = phrase.slot_at(track, tick);
        if start_of(track, phrase, &slot) > tick {
            slot = phrase.slot_at(track, slot.start(track) - 4.0 * HAIR);
        }
        let next = phrase.slot_after(track, &slot);
        let slot = match slot.start(track) < phrase.first.max(slot.leg.from) - HAIR {
            true => phrase.slot_from(track, slot.start(track).max(slot.leg.from)),
            false if start_of(track, phrase, &next) <= tick => next,
            false => slot,
        };
        Self::of(track, phrase, slot)
    }

    pub(super) fn written(&self, fraction: f64) -> Tick {
        self.from + fraction * (self.end - self.from)
    }

    /// How many of `count` evenly spaced values are written before `tick`.
    pub(super) fn values_before(&self, count: u32, tick: Tick) -> u32 {
        let estimate = ((tick - self.from) / (self.end - self.from) * f64::from(count)) as u32;
        let is_later = |&nth: &u32| self.written(f64::from(nth) / f64::from(count)) >= tick;
        (estimate.saturating_sub(1)..count).find(is_later).unwrap_or(count)
    }

    /// Hands `take` its messages in a `range` of written time, the lanes' first, and says where the
    /// next is written.
    fn each(&self, track: &TrackView, range: (Tick, Tick), mut take: impl FnMut(Control)) -> Tick {
        let step = StepView::new(track, &self.slot.leg, self.slot.number);
        let (mut next, until) = (self.until, range.1.min(self.until - HAIR));
        let is_first = |pattern| {
            step.start() <= self.slot.leg.from + HAIR
                || step.place.count == 0 && step.neighbour(-1).place.pattern != pattern
        };
        let begins = (range.0..range.1).contains(&self.from) && is_first(step.place.pattern);
        if begins {
            take(Control::NewPattern);
        }
        for sweep in &self.sweeps {
            let hits = sweep.hits(step.length() as i64);
            let (first, last) = (self.values_before(hits, range.0), self.values_before(hits, until));
            for hit in first..last {
                let message = sweep.message(track, f64::from(hit) / f64::from(hits));
                take(if sweep.is_stepped() || begins && hit == 0 {
                    Control::Written(message)
                } else {
                    Control::Curve(message)
                });
            }
            if last < hits {
                next = next.min(self.written(f64::from(last) / f64::from(hits)));
            }
        }
        for control in step.step().controls().iter().filter(|_| !step.pattern.rest) {
            match self.written(control.offset().steps()) {
                written if written >= until => next = next.min(written),
                written if written >= range.0 => take(Control::Written(control.message())),
                _ => {}
            }
        }
        if self.from >= range.1 { self.from } else { next }
    }
}

/// Hands `take` what is written from `from` up to `until`, and says where the next is written.
pub(crate) fn between(
    track: &TrackView,
    phrase: &Phrase,
    (from, until): (Tick, Tick),
    known: &mut Option<Stretch>,
    mut take: impl FnMut(Control),
) -> Tick {
    let stretch = known.get_or_insert_with(|| Stretch::at(track, phrase, from));
    loop {
        let next = stretch.each(track, (from, until), &mut take);
        if stretch.until >= until {
            return next;
        }
        *stretch = Stretch::of(track, phrase, phrase.slot_after(track, &stretch.slot));
    }
}
