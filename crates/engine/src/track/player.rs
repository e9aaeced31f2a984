//! A moving place on a [`Path`]: it knows which slot comes next, and when.

use super::Context;
use super::step::StepView;
use crate::path::{Path, Place};
use crate::timeline::{HAIR, Sample, grid_before, grid_from};
use alberti_model::{LaneKind, Nudge, Pitch, Retrigger, Selection, Switch, Ticks, Value};

/// A chord this late for a step, and no more than a quarter of a step, still gets that step.
const GRACE_SECONDS: f64 = 0.030;

/// A slot with all that fixes its time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cue {
    pub(super) path: Path,
    pub(super) slot: i64,
    /// In ticks, before swing.
    pub(super) nudge: f64,
    /// In ticks, after swing: how far off the grid a key's own copy of the pattern runs.
    pub(super) shift: f64,
    /// The key whose copy this is.
    pub(super) key: Option<Pitch>,
}

impl Cue {
    /// When something `steps` into the slot is heard.
    #[inline]
    pub(super) fn tick(&self, cx: &Context, steps: f64) -> f64 {
        cx.groove().swung(self.path.tick(cx.index, self.slot, steps) + self.nudge) + self.shift
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Player {
    /// The next slot unless something restarts the pattern first. Its nudge is not set.
    pub(super) at: Cue,
    /// The start of the slot before; `None` if this is the first one played.
    last: Option<Ticks>,
    /// The first slot that was played, if the player started on a key rather than with the song.
    pub(super) first: Option<i64>,
    /// How many times the next slot has played already, for Follow Repeat.
    pub(super) repeats: usize,
    retrigger: Option<Ticks>,
    switch: Option<(Ticks, Selection)>,
    pub(super) next: Next,
}

/// What the player will play next. It can be worked out again at any time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Next {
    pub(super) cue: Cue,
    pub(super) place: Place,
    pub(super) due: Sample,
    /// The order starts again here.
    pub(super) retriggers: bool,
}

impl Player {
    fn new(cx: &Context, key: Option<Pitch>) -> Self {
        let path = Path { selection: cx.params.pattern, origin: 0, rate: cx.rate() };
        let at = Cue { path, slot: 0, nudge: 0.0, shift: 0.0, key };
        let next = Next { cue: at, place: Place::default(), due: 0, retriggers: false };
        Self { at, last: None, first: None, repeats: 0, retrigger: None, switch: None, next }
    }

    /// A player that plays `slot` at this very sample, on or off the grid.
    pub(super) fn at_once(cx: &Context, key: Option<Pitch>, slot: i64) -> Self {
        let mut player = Self::on_line(cx, key, slot, 0);
        player.at.shift = cx.line.tick_at(cx.now);
        player.planned(cx)
    }

    /// A player that starts its pattern on the grid line that a chord played now belongs to.
    pub(super) fn on_grid(cx: &Context, key: Option<Pitch>) -> Self {
        let line = grid_from(cx.groove().straight(earliest_for_new_chord(cx)), cx.rate().ticks());
        Self::on_line(cx, key, 0, line).planned(cx)
    }

    fn on_line(cx: &Context, key: Option<Pitch>, slot: i64, line: Ticks) -> Self {
        let mut player = Self::new(cx, key);
        player.at.path = player.at.path.moved(cx.index, slot, line);
        (player.at.slot, player.first) = (slot, Some(slot));
        player
    }

    /// A player where playing from the top of the song would have left it, `rewind` slots before
    /// the first that is heard at or after `tick`.
    pub(super) fn in_song(cx: &Context, key: Option<Pitch>, tick: f64, mut rewind: i64) -> Self {
        let mut player = Self::new(cx, key);
        let (at, tick) = (&mut player.at, cx.groove().straight(tick));
        let by_bar = cx.params.retrigger == Retrigger::Bar;
        let origin_before = |tick: f64| {
            let grid = cx.rate().ticks();
            grid_from(cx.bars().line_before(grid_before(tick, grid) as f64, 1), grid)
        };
        // Nothing reaches into the song from before its start.
        let in_song = tick > -1.0;
        at.path.origin = if by_bar && !(in_song && tick < 0.0) { origin_before(tick) } else { 0 };
        at.slot = at.path.slot_from(cx.index, tick);
        while by_bar && rewind > at.slot && !(in_song && at.path.origin <= 0) {
            rewind -= at.slot;
            let end = at.path.origin as f64;
            at.path.origin = origin_before(end - 1.0);
            at.slot = at.path.slot_from(cx.index, end);
        }
        at.slot = if by_bar || in_song { (at.slot - rewind).max(0) } else { at.slot - rewind };
        if at.slot != 0 || at.path.origin != 0 {
            let before = at.path.start(cx.index, at.slot - 1);
            player.last = Some(if at.slot == 0 {
                before.max(origin_before((at.path.origin - 1) as f64))
            } else {
                before
            });
        }
        if at.slot == 0 && by_bar {
            player.retrigger = Some(player.at.path.origin);
        }
        player.planned(cx)
    }

    /// The slot before the first has played, on the last time round the loop.
    pub(super) fn after_loop(mut self, cx: &Context) -> Self {
        self.last = self.last.or(Some(self.at.path.start(cx.index, self.at.slot - 1)));
        self.planned(cx)
    }

    fn planned(mut self, cx: &Context) -> Self {
        self.plan(cx);
        self
    }

    /// Works out [`Self::next`].
    #[inline]
    pub(super) fn plan(&mut self, cx: &Context) {
        let mut cue = self.at;
        let mut place = cue.path.place(cx.index, cue.slot);
        let retrigger = self.next_retrigger(cx).filter(|&line| line <= place.start);
        let switch = self.switch.filter(|&(line, _)| line <= retrigger.unwrap_or(place.start));
        if let Some(line) = switch.map(|(line, _)| line).or(retrigger) {
            let selection = switch.map_or(cue.path.selection, |(_, selection)| selection);
            (cue.path, cue.slot) = (Path { selection, origin: line, ..cue.path }, 0);
            place = cue.path.place(cx.index, 0);
        }
        cue.nudge = nudge(cx, &cue, place, self.last);
        let due = cx.line.due(cx.groove().swung(place.start as f64 + cue.nudge) + cue.shift);
        self.next = Next { cue, place, due, retriggers: retrigger == Some(place.start) };
    }

    #[inline]
    fn next_retrigger(&self, cx: &Context) -> Option<Ticks> {
        let Some(last) = self.last else { return self.retrigger };
        if cx.params.retrigger == Retrigger::Bar {
            let grid = cx.rate().ticks();
            let bar =
                cx.bars().line_after(grid_before(last as f64, grid) as f64 + self.at.shift) - self.at.shift;
            return self.retrigger.or(Some(grid_from(bar, grid).max(last + 1)));
        }
        // However long the count-in was, the song begins with step one.
        self.retrigger.or((last < 0 && cx.track.setup.needs_keys()).then_some(0))
    }

    /// Moves past [`Self::next`], which plays `times` times in all.
    #[inline]
    pub(super) fn advance(&mut self, cx: &Context, times: usize) {
        let Next { cue, place, .. } = self.next;
        if (cue.slot, cue.path.origin) != (self.at.slot, self.at.path.origin) {
            (self.repeats, self.first) = (0, self.first.map(|_| 0));
        }
        self.retrigger.take_if(|line| *line <= place.start);
        self.switch.take_if(|(line, _)| *line <= place.start);
        (self.at, self.last) = (cue, Some(place.start));
        self.repeats += 1;
        if self.repeats < times {
            self.at.path = cue.path.moved(cx.index, cue.slot, cue.path.start(cx.index, cue.slot + 1));
        } else {
            (self.at.slot, self.repeats) = (cue.slot + 1, 0);
        }
        self.plan(cx);
    }

    /// The earliest place, before swing, for a slot that has not played and is not overdue.
    fn horizon(&self, cx: &Context) -> f64 {
        let now = cx.groove().straight(cx.line.first_tick_of(cx.now) - self.at.shift);
        self.last.map_or(now, |last| now.max(last as f64 + 0.5))
    }

    /// Starts pattern and order again on the next grid line.
    pub(super) fn retrigger(&mut self, cx: &Context) {
        self.retrigger = Some(grid_from(self.horizon(cx), cx.rate().ticks()));
        self.plan(cx);
    }

    /// Lines up the pattern that the parameter now asks for.
    pub(super) fn queue_switch(&mut self, cx: &Context) {
        self.switch = None;
        self.plan(cx);
        let (path, place) = (self.next.cue.path, self.next.place);
        let line = match cx.track.setup.switch {
            _ if cx.params.pattern == path.selection => return,
            _ if self.last.is_none() => place.start,
            Switch::End if place.in_pass == 0 => place.start,
            Switch::End => {
                let left = cx.index.passes[place.pattern.index()].span.slots - place.in_pass as i64;
                path.start(cx.index, place.slot + left)
            }
            Switch::Bar => {
                let bar = cx.bars().line_after(self.horizon(cx) + self.at.shift - 2.0 * HAIR);
                grid_from(bar - self.at.shift, cx.rate().ticks())
            }
            _ => place.start,
        };
        self.switch = Some((line, cx.params.pattern));
        self.plan(cx);
    }

    /// Finds its place again after the rate or the patterns changed.
    pub(super) fn adapt(&mut self, cx: &Context) {
        let (horizon, rate) = (self.horizon(cx), cx.rate());
        let new_rate = std::mem::replace(&mut self.at.path.rate, rate) != rate;
        let line = grid_from(horizon, rate.ticks());
        self.retrigger = self.retrigger.map(|_| line);
        if new_rate && (self.first.is_some() || self.at.path.origin != 0) {
            // It is not locked to the song, so it keeps its step and joins the new grid.
            self.at.path = self.at.path.moved(cx.index, self.at.slot, line);
            self.first = Some(self.at.slot);
        } else if self.last.is_some() {
            self.at.slot = self.at.path.slot_from(cx.index, horizon);
        }
        self.queue_switch(cx);
    }
}

/// The earliest step time that a chord played now is in time for.
pub(super) fn earliest_for_new_chord(cx: &Context) -> f64 {
    let grace = GRACE_SECONDS * cx.sample_rate / cx.line.samples_per_tick;
    cx.line.first_tick_of(cx.now) - grace.min(cx.rate().ticks() as f64 / 4.0)
}

/// A slot's nudge in ticks. It never reaches back past the slot before, nor past the start.
#[inline]
pub(super) fn nudge(cx: &Context, cue: &Cue, place: Place, last: Option<Ticks>) -> f64 {
    let percent = StepView::new(cx, cue.path, place).lane::<Nudge>(LaneKind::Nudge).get();
    if percent == 0 {
        return 0.0;
    }
    let length = cue.path.start(cx.index, cue.slot + 1) - place.start;
    let room = last.map_or(0, |last| last - place.start).min(0);
    (f64::from(percent) / 100.0 * length as f64).max(room as f64)
}
