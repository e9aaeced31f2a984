//! Where a track's patterns begin. All times here are written ones.

use super::track::TrackView;
use crate::score::Path;
use crate::time::{HAIR, Tick, grid_from, nearest_tick};
use alberti_model::Retrigger;
use arrayvec::ArrayVec;

/// A stretch of a phrase along one path.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Leg {
    pub(crate) from: Tick,
    pub(crate) until: Tick,
    pub(crate) path: Path,
    /// What is added to the path's whole ticks, for a phrase that runs off the song's grid.
    pub(crate) shift: Tick,
    /// Where the order last began again.
    pub(crate) order_from: Tick,
}

/// One playing of a step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    pub(crate) leg: Leg,
    pub(crate) number: i64,
}

/// A run of steps, from the song's start or from a chord. Each new pattern and each retrigger adds a
/// leg to it, and so does each bar line under Retrigger Bar.
#[derive(Clone, Debug)]
pub(crate) struct Phrase {
    /// The last leg before, the one that plays, and one that waits for its line. Never empty.
    pub(super) legs: ArrayVec<Leg, 3>,
    /// No step that starts earlier plays.
    pub(crate) first: Tick,
    /// Where grid lines and swing count from, unless Retrigger Bar says otherwise.
    grid: Tick,
    /// Retrigger Bar acts on the bar lines after this.
    bars_after: Tick,
    /// Its steps lie where the song's position puts them, also at another rate.
    pub(crate) is_in_song: bool,
}

impl Leg {
    #[inline]
    pub(crate) fn start(&self, track: &TrackView, slot: i64) -> Tick {
        self.path.start(track.index, slot) as f64 + self.shift
    }

    /// The slot that `tick` lies in.
    pub(crate) fn slot_at(&self, track: &TrackView, tick: Tick) -> i64 {
        self.path.slot_at(track.index, tick - self.shift)
    }

    /// The first slot that starts at or after `tick`.
    pub(crate) fn slot_from(&self, track: &TrackView, tick: Tick) -> i64 {
        self.path.slot_from(track.index, tick - self.shift)
    }

    /// A leg from `line` on, in which pattern and order begin again.
    fn restarted(self, line: Tick) -> Self {
        let origin = nearest_tick(line - self.shift);
        let path = Path { origin, ..self.path };
        Self { from: line, path, shift: line - origin as f64, order_from: line, ..self }
    }
}

impl Slot {
    #[inline]
    pub(crate) fn start(&self, track: &TrackView) -> Tick {
        self.leg.start(track, self.number)
    }
}

impl Phrase {
    /// The phrase that has run since the song's start, of which the steps from `first` on play.
    pub(crate) fn in_song(path: Path, first: Tick) -> Self {
        let (from, until) = (Tick::NEG_INFINITY, Tick::INFINITY);
        let legs = [Leg { from, until, path, shift: 0.0, order_from: from }].into_iter().collect();
        Self { legs, first, grid: 0.0, bars_after: from, is_in_song: true }
    }

    /// A phrase that begins with `slot` at `tick`, on the grid or off it.
    pub(crate) fn at_once(track: &TrackView, path: Path, slot: i64, tick: Tick) -> Self {
        let mut phrase = Self::in_song(path.moved(track.index, slot, 0), tick);
        phrase.legs[0].shift = tick;
        Self { grid: tick, bars_after: tick, is_in_song: false, ..phrase }
    }

    /// A phrase that begins with its first step, on the song's first grid line from `tick` on.
    pub(crate) fn on_grid(track: &TrackView, path: Path, tick: Tick) -> Self {
        let origin = grid_from(tick, track.rate().ticks());
        let phrase = Self::in_song(Path { origin, ..path }, origin as f64);
        Self { bars_after: origin as f64, is_in_song: false, ..phrase }
    }

    /// Under Retrigger Bar: the bar line that has last restarted the phrase by `tick`, and the next.
    #[inline]
    pub(super) fn bar_at(&self, track: &TrackView, tick: Tick) -> (Option<Tick>, Tick) {
        if track.params.retrigger != Retrigger::Bar {
            return (None, Tick::INFINITY);
        }
        let bars = &track.time.bars;
        let line = bars.line_before(tick.max(self.bars_after), 1);
        ((line > self.bars_after + HAIR).then_some(line), line + bars.length)
    }

    /// Where grid lines and swing count from at `tick`, and up to where.
    #[inline]
    pub(super) fn grid_at(&self, track: &TrackView, tick: Tick) -> (Tick, Tick) {
        let (bar, next) = self.bar_at(track, tick);
        (bar.unwrap_or(self.grid), next)
    }

    /// The first grid line at or after `tick`.
    pub(crate) fn line_from(&self, track: &TrackView, tick: Tick) -> Tick {
        let (grid, until) = self.grid_at(track, tick);
        (grid + grid_from(tick - grid, track.rate().ticks()) as f64).min(until)
    }

    pub(crate) fn leg_at(&self, track: &TrackView, tick: Tick) -> Leg {
        let at = self.legs.iter().rposition(|leg| leg.from <= tick + HAIR).unwrap_or(0);
        let mut leg = self.legs[at];
        leg.until = self.legs.get(at + 1).map_or(Tick::INFINITY, |next| next.from);
        let (mut line, mut next) = self.bar_at(track, tick);
        if self.first < 0.0 && next == Tick::INFINITY && track.params.sync && track.setup().needs_keys() {
            // However long the count-in was, the song begins with step one.
            if tick + HAIR >= 0.0 { line = Some(0.0) } else { next = 0.0 }
        }
        leg.until = leg.until.min(next);
        line.filter(|&line| line >= leg.from - HAIR).map_or(leg, |line| leg.restarted(line))
    }

    /// Whether nothing but Retrigger Bar divides it into legs.
    pub(crate) fn has_one_path(&self) -> bool {
        self.legs.len() == 1
    }

    /// The leg that ends where `leg` begins, if any of that plays.
    pub(crate) fn leg_before(&self, track: &TrackView, leg: &Leg) -> Option<Leg> {
        (leg.from > self.first + HAIR).then(|| self.leg_at(track, leg.from - 4.0 * HAIR))
    }

    /// The slot that `tick` lies in, whether or not it plays.
    pub(crate) fn slot_at(&self, track: &TrackView, tick: Tick) -> Slot {
        let leg = self.leg_at(track, tick);
        Slot { leg, number: leg.slot_at(track, tick) }
    }

    /// The first slot that plays and starts at or after `tick`.
    pub(crate) fn slot_from(&self, track: &TrackView, tick: Tick) -> Slot {
        let mut tick = tick.max(self.first);
        loop {
            let leg = self.leg_at(track, tick);
            let slot = Slot { leg, number: leg.slot_from(track, tick) };
            if slot.start(track) < leg.until - HAIR || leg.until <= tick {
                return slot;
            }
            tick = leg.until;
        }
    }

    #[inline]
    pub(crate) fn slot_after(&self, track: &TrackView, slot: &Slot) -> Slot {
        let next = Slot { number: slot.number + 1, ..*slot };
        if next.start(track) < slot.leg.until - HAIR { next } else { self.slot_from(track, slot.leg.until) }
    }

    /// Adds a leg in place of any that begin with it or later.
    pub(super) fn add(&mut self, leg: Leg) {
        self.legs.retain(|other| other.from < leg.from - HAIR);
        if self.legs.is_full() {
            self.legs.remove(0);
            self.first = self.first.max(std::mem::replace(&mut self.legs[0].from, Tick::NEG_INFINITY));
        }
        self.legs.push(leg);
    }

    /// Starts pattern and order again on the first grid line from `now` on.
    pub(crate) fn retrigger(&mut self, track: &TrackView, now: Tick) {
        let line = self.line_from(track, now.max(self.first));
        self.add(self.leg_at(track, line).restarted(line));
        self.is_in_song = false;
    }

    /// Has each step play so many times, from the first slot at or after `now`.
    pub(crate) fn repeat_steps(&mut self, track: &TrackView, now: Tick, times: u8) {
        let slot = self.slot_from(track, now);
        let (leg, old, new) = (slot.leg, i64::from(slot.leg.path.times), i64::from(times));
        if old != new {
            let number = slot.number.div_euclid(old) * new + slot.number.rem_euclid(old).min(new);
            let start = leg.path.start(track.index, slot.number);
            let path = Path { times, ..leg.path }.moved(track.index, number, start);
            self.add(Leg { from: slot.start(track), path, ..leg });
            self.is_in_song = false;
        }
    }

    /// Takes up Rate. Unless it is locked to the song, it keeps its next step and
    /// joins the new rate's grid with that.
    pub(crate) fn follow_params(&mut self, track: &TrackView, now: Tick) {
        let rate = track.rate();
        if self.legs[0].path.rate == rate {
            return;
        }
        if self.is_in_song {
            return self.legs.iter_mut().for_each(|leg| leg.path.rate = rate);
        }
        let Slot { leg, number } = self.slot_from(track, now);
        let line = self.line_from(track, now);
        let path = Path { rate, ..leg.path }.moved(track.index, number, nearest_tick(line - leg.shift));
        self.keep_bar(track, now);
        self.legs.clear();
        self.legs.push(Leg { from: Tick::NEG_INFINITY, path, ..leg });
        self.first = line;
    }

    /// Whether it goes at the rate that the parameters say, and plays each step so many times.
    pub(crate) fn has_pace(&self, track: &TrackView, times: u8) -> bool {
        self.legs.last().is_some_and(|leg| (leg.path.rate, leg.path.times) == (track.rate(), times))
    }

    /// Lets the bar that is under way run on as it began. Call it before the bar lines move, or
    /// Retrigger changes, as that must not move the steps.
    pub(crate) fn keep_bar(&mut self, track: &TrackView, now: Tick) {
        let before = now - 2.0 * HAIR;
        if let (Some(line), _) = self.bar_at(track, before) {
            let leg = self.leg_at(track, before);
            let queued = self.legs.last().copied().filter(|last| last.from > before + HAIR);
            self.add(leg);
            queued.into_iter().for_each(|leg| self.add(leg));
            (self.grid, self.is_in_song) = (line, false);
        }
        self.bars_after = self.bars_after.max(before);
    }

    /// Moves all its times, as the track's clock has been set anew.
    pub(crate) fn shift(&mut self, by: Tick) {
        let legs = self.legs.iter_mut().flat_map(|leg| [&mut leg.from, &mut leg.shift, &mut leg.order_from]);
        legs.chain([&mut self.first, &mut self.grid, &mut self.bars_after]).for_each(|tick| *tick += by);
    }
}
