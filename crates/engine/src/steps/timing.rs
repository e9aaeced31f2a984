//! The one map from written time to heard time. It keeps order, so no note can overtake another.
//!
//! Humanise and the groove move the start of each step, and stretch the time between to fit. Swing
//! then stretches each pair of steps.

use super::dice::Purpose;
use super::phrase::{Phrase, Slot};
use super::step::StepView;
use super::swing::Pair;
use super::track::{Downbeats, TrackView};
use crate::time::{BEAT, HAIR, Sample, Tick};
use alberti_model::{GrooveKind, LaneKind, Nudge, Rate, Ticks};

/// At 100 %, Humanise moves a step by up to this either way.
const HUMANISE_MS: u8 = 20;
/// Two steps that move towards each other take no more than this share of the time between them.
const CLOSEST: f64 = 0.95;
/// A chord this late for a step, and no more than a quarter of a step, still gets that step.
const LATE_CHORD_MS: u8 = 30;

#[derive(Clone, Copy)]
pub(crate) struct Timing<'a> {
    track: &'a TrackView<'a>,
    phrase: &'a Phrase,
}

/// The written time from the start of one step to that of the next.
#[derive(Clone, Copy)]
struct Gap {
    slot: Slot,
    from: Tick,
    to: Tick,
    /// The step's start on its path, which its random choices follow from, and its whole length.
    position: Ticks,
    length: Ticks,
}

impl Gap {
    fn new(slot: Slot, start: Ticks, end: Ticks) -> Self {
        let [from, to] = [start, end].map(|tick| tick as f64 + slot.leg.shift);
        Self {
            slot,
            from: from.max(slot.leg.from),
            to: to.min(slot.leg.until),
            position: start,
            length: end - start,
        }
    }
}

impl<'a> Timing<'a> {
    #[inline]
    pub(crate) fn new(track: &'a TrackView<'a>, phrase: &'a Phrase) -> Self {
        Self { track, phrase }
    }

    /// When something written at `tick` is heard.
    #[inline]
    pub(crate) fn heard(&self, tick: Tick) -> Tick {
        self.swung(if self.track.is_loose() { self.loosened(tick) } else { tick })
    }

    /// Where something heard at `tick` is written.
    pub(crate) fn written(&self, tick: Tick) -> Tick {
        let tick = self.straight(tick);
        if !self.track.is_loose() {
            return tick;
        }
        let mut gap = self.gap_at(tick);
        let mut heard = self.loosened_ends(&gap);
        if !(heard.0..=heard.1).contains(&tick) {
            gap = if tick < heard.0 { self.gap_before(&gap) } else { self.gap_after(&gap) };
            heard = self.loosened_ends(&gap);
        }
        gap.from + (tick - heard.0) / (heard.1 - heard.0).max(HAIR) * (gap.to - gap.from)
    }

    /// The written time up to which everything is due before `sample`.
    pub(crate) fn before(&self, sample: Sample) -> Tick {
        self.written(self.track.time.line.first_tick_of(sample)) - 2.0 * HAIR
    }

    /// Where `tick` lies with swing alone. For a step's start, that is its *line*.
    #[inline]
    pub(crate) fn swung(&self, tick: Tick) -> Tick {
        if self.track.params.swing.get() == 0 { tick } else { self.pair(tick).swung(tick) }
    }

    /// The reverse of [`Self::swung`].
    pub(crate) fn straight(&self, tick: Tick) -> Tick {
        if self.track.params.swing.get() == 0 { tick } else { self.pair(tick).straight(tick) }
    }

    /// The written start of the earliest step that a chord on `sample` is in time for.
    pub(crate) fn earliest_for_chord(&self, sample: Sample) -> Tick {
        let (time, step) = (self.track.time, self.track.rate().ticks() as f64);
        self.straight(time.line.first_tick_of(sample) - time.ticks(LATE_CHORD_MS).min(step / 4.0))
    }

    /// The written ticks by which a step's Nudge lane moves it. That never reaches back past the step before.
    #[inline]
    pub(crate) fn nudge(&self, step: &StepView) -> Tick {
        match step.lane::<Nudge>(LaneKind::Nudge).get() {
            0 => 0.0,
            percent => self.nudge_by(step, percent),
        }
    }

    #[inline(never)]
    fn nudge_by(&self, step: &StepView, percent: i8) -> Tick {
        let (start, ticks) = (step.start(), f64::from(percent) / 100.0 * step.length());
        match percent < 0 {
            true if self.is_downbeat(start) => 0.0,
            true => ticks.max(-self.room_before(start)),
            false => ticks,
        }
    }

    /// How long the step before the one at `start` lasts.
    pub(crate) fn room_before(&self, start: Tick) -> Tick {
        start - self.gap_at(start - 4.0 * HAIR).from
    }

    fn pair(&self, tick: Tick) -> Pair {
        let (step, amount) =
            (self.track.rate().ticks() as f64, f64::from(self.track.params.swing.get()) / 100.0);
        Pair::around(tick, step, amount, self.phrase.grid_at(self.track, tick))
    }

    #[inline(never)]
    fn loosened(&self, tick: Tick) -> Tick {
        let gap = self.gap_at(tick);
        if tick <= gap.from + HAIR {
            let after = || self.wanted_lateness(&self.gap_after(&gap));
            return tick + self.lateness(&gap, self.wanted_lateness(&gap), after);
        }
        let (from, to) = self.loosened_ends(&gap);
        from + (to - from) * (tick - gap.from) / (gap.to - gap.from)
    }

    /// Where the start of a gap and that of the next lie once they have moved.
    fn loosened_ends(&self, gap: &Gap) -> (Tick, Tick) {
        let next = self.gap_after(gap);
        let (first, second) = (self.wanted_lateness(gap), self.wanted_lateness(&next));
        let last = match second {
            ..0.0 => yielded(second, gap, first),
            _ => self.lateness(&next, second, || self.wanted_lateness(&self.gap_after(&next))),
        };
        (gap.from + self.lateness(gap, first, || second), gap.to + last)
    }

    fn gap_at(&self, tick: Tick) -> Gap {
        let slot = self.phrase.slot_at(self.track, tick);
        let start = |number| slot.leg.path.start(self.track.index, number);
        Gap::new(slot, start(slot.number), start(slot.number + 1))
    }

    fn gap_after(&self, gap: &Gap) -> Gap {
        let (slot, start) = (Slot { number: gap.slot.number + 1, ..gap.slot }, gap.position + gap.length);
        match gap.to < slot.leg.until - 4.0 * HAIR {
            true => Gap::new(slot, start, slot.leg.path.start(self.track.index, slot.number + 1)),
            false => self.gap_at(gap.to),
        }
    }

    fn gap_before(&self, gap: &Gap) -> Gap {
        let slot = Slot { number: gap.slot.number - 1, ..gap.slot };
        match gap.from > slot.leg.from + 4.0 * HAIR {
            true => Gap::new(slot, slot.leg.path.start(self.track.index, slot.number), gap.position),
            false => self.gap_at(gap.from - 4.0 * HAIR),
        }
    }

    /// How late the step that begins `gap` is, if it wants to be so by `own`, and the next by `after`.
    #[inline]
    fn lateness(&self, gap: &Gap, own: Tick, after: impl FnOnce() -> Tick) -> Tick {
        match own {
            0.0 => 0.0,
            0.0.. => yielded(own, gap, -after()),
            _ => {
                let before = self.gap_before(gap);
                yielded(own, &before, self.wanted_lateness(&before))
            }
        }
    }

    fn wanted_lateness(&self, gap: &Gap) -> Tick {
        let track = self.track;
        let groove = (track.params.groove.kind() != GrooveKind::Off).then(|| track.groove(gap.position));
        let grooved = groove.map_or(0.0, |(step, amount)| {
            f64::from(step.timing.get()) / 100.0 * amount * Rate::SIXTEENTH.ticks() as f64
        });
        let most = track.time.ticks(HUMANISE_MS).min(0.45 * gap.length as f64);
        let late = grooved.max(-0.5 * gap.length as f64).min(0.5 * gap.length as f64)
            + track.wobble(gap.position, 0, Purpose::Timing) * most;
        if late < 0.0 && (self.is_on_a_played_beat(gap.from) || self.is_downbeat(gap.from)) {
            0.0
        } else {
            late
        }
    }

    fn is_on_a_played_beat(&self, start: Tick) -> bool {
        let time = self.track.time;
        let beats = || (start - time.bars.line_before(start, 1) + HAIR) / time.own_length(BEAT);
        *self.track.downbeats == Downbeats::Beats && beats().fract() < HAIR
    }

    /// Whether the step at `start` is the first of its phrase, or of a chord that is known ahead.
    fn is_downbeat(&self, start: Tick) -> bool {
        let due = |tick| self.track.time.line.due(self.swung(tick));
        let before = || due(self.gap_at(start - 4.0 * HAIR).from);
        (start - self.phrase.first).abs() < HAIR
            || matches!(self.track.downbeats, Downbeats::At(chords) if chords.iter().any(|&at| due(start) >= at && before() < at))
    }
}

/// What is left of a step's `own` move into a gap, as its neighbour moves in by `other` from the far end.
fn yielded(own: Tick, gap: &Gap, other: Tick) -> Tick {
    own * (CLOSEST * (gap.to - gap.from) / (own.abs() + other.max(0.0))).min(1.0)
}
