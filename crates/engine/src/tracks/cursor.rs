//! A moving place on a [`Path`]: it knows which slot comes next, and when.

use super::Context;
use super::path::{Path, Place};
use super::step::StepView;
use crate::feel::timing;
use crate::score::Window;
use crate::time::{HAIR, Sample, floor, grid_from};
use alberti_model::{LaneKind, Nudge, Pitch, Retrigger, Selection, Source, Ticks};

/// A chord this late for a step, and no more than a quarter of a step, still gets that step.
const LATE_CHORD_MS: u8 = 30;

/// One step as it is played, with all that fixes its time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    pub(super) path: Path,
    pub(super) number: i64,
    /// In ticks, before swing.
    pub(super) nudge: f64,
    /// In ticks, after swing: how far off the song's grid this copy of the pattern runs.
    pub(super) shift: f64,
    /// Where grid lines and swing count from: the song's start, or under Retrigger Bar the bar's.
    pub(super) grid: Ticks,
    /// The key whose copy of the pattern this is, under Follow Independent.
    pub(super) key: Option<Pitch>,
}

impl Slot {
    /// When something `steps` into the slot is heard.
    #[inline]
    pub(super) fn tick(&self, cx: &Context, steps: f64) -> f64 {
        self.heard(cx, self.path.tick(cx.index, self.number, steps) + self.nudge)
    }

    /// When something written at `tick` is heard.
    #[inline]
    pub(super) fn heard(&self, cx: &Context, tick: f64) -> f64 {
        cx.swing(self.grid).swung(tick) + self.shift
    }

    /// Where something heard at `tick` is written.
    pub(super) fn written(&self, cx: &Context, tick: f64) -> f64 {
        cx.swing(self.grid).straight(tick - self.shift)
    }

    /// The first grid line at or after a written `tick`.
    pub(super) fn line_from(&self, cx: &Context, tick: f64) -> Ticks {
        self.grid + grid_from(tick - self.grid as f64, cx.rate().ticks())
    }

    /// The first slot of the bar that begins at `line`, under Retrigger Bar.
    fn on_bar_line(self, line: f64) -> Self {
        let origin = nearest_tick(line);
        Self {
            path: Path { origin, ..self.path },
            number: 0,
            shift: line - origin as f64,
            grid: origin,
            ..self
        }
    }

    /// The slot with which `selection` takes over at `line`.
    pub(super) fn switched(self, cx: &Context, selection: Selection, line: Ticks) -> Self {
        let origin = if cx.track.setup.join_in_place { self.path.origin } else { line };
        let path = Path { selection, origin, ..self.path };
        Self { path, number: path.slot_from(cx.index, line as f64), ..self }
    }

    /// Its nudge in ticks. That never reaches back past the slot before, which starts at `last`.
    #[inline(always)]
    pub(super) fn nudge_at(&self, cx: &Context, place: Place, last: Option<Ticks>) -> f64 {
        let is_straight = cx.track.pattern(place.pattern).lane(LaneKind::Nudge).values().is_empty();
        if is_straight && !cx.extras.loose { 0.0 } else { self.own_nudge(cx, place, last) }
    }

    #[inline(never)]
    fn own_nudge(&self, cx: &Context, place: Place, last: Option<Ticks>) -> f64 {
        let percent = StepView::new(cx, self.path, place).lane::<Nudge>(LaneKind::Nudge).get();
        let length = self.path.start(cx.index, self.number + 1) - place.start;
        let room = last.map_or(0, |last| last - place.start).min(0);
        let loose = if cx.extras.loose { timing::lateness(cx, place.start, length) } else { 0.0 };
        (f64::from(percent) / 100.0 * length as f64 + loose).max(room as f64)
    }
}

/// With Sync off, a bar line can fall between two ticks.
pub(super) fn nearest_tick(tick: f64) -> Ticks {
    floor(tick + 0.5 + HAIR)
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Cursor {
    /// The next slot unless something restarts the pattern first. Its nudge is not set.
    pub(super) at: Slot,
    /// The start of the slot before; `None` if this is the first one played.
    pub(super) last: Option<Ticks>,
    /// The first slot that was played, if the cursor started on a key rather than with the song.
    pub(super) first: Option<i64>,
    /// How many times the next slot has played already, for Follow Repeat.
    pub(super) repeats: usize,
    /// Retrigger Bar has dealt with the bar lines up to this heard tick.
    bars_done: f64,
    retrigger: Option<Ticks>,
    /// Where another pattern takes over.
    pub(super) switch: Option<(Ticks, Selection)>,
    pub(super) next: Next,
}

/// What the cursor will play next. It can be worked out again at any time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Next {
    pub(super) slot: Slot,
    pub(super) place: Place,
    pub(super) due: Sample,
    /// The order starts again here.
    pub(super) retriggers: bool,
}

impl Next {
    /// When it would be heard if it were not nudged.
    #[inline]
    pub(super) fn line(&self, cx: &Context) -> f64 {
        self.slot.heard(cx, self.place.start as f64)
    }
}

impl Cursor {
    fn new(cx: &Context, key: Option<Pitch>) -> Self {
        let path = Path::new(cx.params);
        let at = Slot { path, number: 0, nudge: 0.0, shift: 0.0, grid: 0, key };
        let next = Next { slot: at, place: Place::default(), due: 0, retriggers: false };
        Self {
            at,
            last: None,
            first: None,
            repeats: 0,
            bars_done: f64::MAX,
            retrigger: None,
            switch: None,
            next,
        }
    }

    /// A cursor that plays slot `number` at this very sample, on or off the grid.
    pub(super) fn at_once(cx: &Context, key: Option<Pitch>, number: i64) -> Self {
        let mut cursor = Self::new(cx, key);
        cursor.at.shift = cx.line.tick_at(cx.now);
        cursor.starting(cx, number, 0)
    }

    /// A cursor that starts its pattern on the grid line that a chord played now belongs to.
    pub(super) fn on_grid(cx: &Context, key: Option<Pitch>) -> Self {
        let cursor = Self::new(cx, key);
        cursor.starting(cx, 0, cursor.at.line_from(cx, cursor.at.written(cx, earliest_for_new_chord(cx))))
    }

    fn starting(mut self, cx: &Context, number: i64, line: Ticks) -> Self {
        self.at.path = self.at.path.moved(cx.index, number, line);
        (self.at.number, self.first) = (number, Some(number));
        self.bars_done = self.at.heard(cx, line as f64);
        self.planned(cx)
    }

    /// A cursor where playing from the top of the song would have left it, `rewind` slots before
    /// the first that is heard at or after `tick`.
    pub(super) fn in_song(cx: &Context, key: Option<Pitch>, tick: f64, mut rewind: i64) -> Self {
        let mut cursor = Self::new(cx, key);
        let first_from = |mut at: Slot, tick: f64| {
            at.number = at.path.slot_from(cx.index, at.written(cx, tick));
            at
        };
        // Nothing reaches into the song from before its start.
        let in_song = tick > -1.0;
        if cx.params.retrigger != Retrigger::Bar {
            let at = first_from(cursor.at, tick);
            let number = if in_song { (at.number - rewind).max(0) } else { at.number - rewind };
            cursor.at.number = number;
            cursor.last = (number != 0).then(|| at.path.start(cx.index, number - 1));
            cursor.bars_done = tick;
            return cursor.planned(cx);
        }
        let bars = cx.bars();
        let mut line = bars.line_before(if in_song { tick.max(0.0) } else { tick }, 1);
        let mut at = first_from(cursor.at.on_bar_line(line), tick);
        while rewind > at.number && !(in_song && line <= HAIR) {
            rewind -= at.number;
            at = first_from(at.on_bar_line(line - bars.length), line);
            line -= bars.length;
        }
        at.number = (at.number - rewind).max(0);
        let before = at.path.start(cx.index, at.number - 1).max(nearest_tick(line - bars.length));
        cursor.last = (at.number != 0 || at.path.origin != 0).then_some(before);
        cursor.retrigger = (at.number == 0).then_some(at.path.origin);
        (cursor.at, cursor.bars_done) = (at, line);
        cursor.planned(cx)
    }

    /// Lets the first slot be nudged early, as it is on every pass of a loop but the first.
    pub(super) fn after_loop(mut self, cx: &Context) -> Self {
        self.last = self.last.or(Some(self.at.path.start(cx.index, self.at.number - 1)));
        self.planned(cx)
    }

    /// Goes back to the slot that played last, if a chord played now is in time for it.
    pub(super) fn go_back_for_late_chord(&mut self, cx: &Context) -> bool {
        let in_time = |last: &Ticks| self.at.heard(cx, *last as f64) >= earliest_for_new_chord(cx);
        let Some(last) = self.last.filter(in_time) else { return false };
        let number = self.at.number - i64::from(self.repeats == 0);
        self.at.path = self.at.path.moved(cx.index, number, last);
        (self.at.number, self.repeats) = (number, self.repeats.saturating_sub(1));
        self.last = Some(self.at.path.start(cx.index, number - 1));
        self.plan(cx);
        true
    }

    fn planned(mut self, cx: &Context) -> Self {
        self.plan(cx);
        self
    }

    /// Works out [`Self::next`].
    #[inline]
    pub(super) fn plan(&mut self, cx: &Context) {
        let mut slot = self.at;
        let mut place = slot.path.place(cx.index, slot.number);
        let mut retrigger = self.retrigger.filter(|&line| line <= place.start);
        if cx.params.retrigger == Retrigger::Bar {
            let bar = cx.bars().line_after(self.bars_done);
            if self.last.is_some() && bar <= slot.heard(cx, place.start as f64) + HAIR {
                slot = slot.on_bar_line(bar);
                retrigger = Some(slot.path.origin);
            }
        } else if self.last.is_some_and(|last| last < 0) && place.start >= 0 && cx.track.setup.needs_keys() {
            // However long the count-in was, the song begins with step one.
            retrigger = retrigger.or(Some(0));
        }
        if retrigger.is_some() || self.switch.is_some() {
            slot = self.restarted(cx, slot, retrigger, place.start);
            place = slot.path.place(cx.index, slot.number);
        }
        slot.nudge = slot.nudge_at(cx, place, self.last);
        let mut nudge = slot.nudge;
        if nudge != 0.0
            && cx.track.setup.source == Source::Chords
            && StepView::new(cx, slot.path, place).begins_chord()
        {
            // Other tracks get a chord on its line, however late it is played, and it is never early.
            (slot.nudge, nudge) = (nudge.max(0.0), 0.0);
        }
        let due = cx.line.due(slot.heard(cx, place.start as f64 + nudge));
        self.next = Next { slot, place, due, retriggers: retrigger == Some(place.start) };
    }

    /// What becomes of a slot that would start at `start`, if a switch or a retrigger comes first.
    #[inline(never)]
    fn restarted(&self, cx: &Context, slot: Slot, retrigger: Option<Ticks>, start: Ticks) -> Slot {
        let from_top =
            |selection, origin| Slot { path: Path { selection, origin, ..slot.path }, number: 0, ..slot };
        match (self.switch.filter(|&(line, _)| line <= retrigger.unwrap_or(start)), retrigger) {
            (Some((_, selection)), Some(line)) => from_top(selection, line),
            (Some((line, selection)), None) => slot.switched(cx, selection, line),
            (None, Some(line)) => from_top(slot.path.selection, line),
            (None, None) => slot,
        }
    }

    /// Plans again after the tempo, the metre or the swing changed.
    pub(super) fn retime(&mut self, cx: &Context) {
        // Bar lines may have moved, and one that now lies behind us was never crossed.
        let behind = cx.line.first_tick_of(cx.now).min(self.next.line(cx)) - 2.0 * HAIR;
        self.bars_done = self.bars_done.max(behind);
        self.plan(cx);
    }

    /// Moves past [`Self::next`], which plays `times` times in all.
    #[inline(always)]
    pub(super) fn advance(&mut self, cx: &Context, times: usize) {
        let Next { slot, place, .. } = self.next;
        if (slot.number, slot.path.origin) != (self.at.number, self.at.path.origin) {
            (self.repeats, self.first) = (0, self.first.map(|_| 0));
        }
        self.retrigger.take_if(|line| *line <= place.start);
        self.switch.take_if(|(line, _)| *line <= place.start);
        (self.at, self.last, self.bars_done) = (slot, Some(place.start), self.next.line(cx));
        self.repeats += 1;
        if self.repeats < times {
            self.at.path = slot.path.moved(cx.index, slot.number, slot.path.start(cx.index, slot.number + 1));
        } else {
            (self.at.number, self.repeats) = (slot.number + 1, 0);
        }
        self.plan(cx);
    }

    /// The earliest place, before swing, for a slot that has not played and is not overdue.
    pub(super) fn horizon(&self, cx: &Context) -> f64 {
        let now = self.at.written(cx, cx.line.first_tick_of(cx.now));
        self.last.map_or(now, |last| now.max(last as f64 + 0.5))
    }

    /// Starts pattern and order again on the next grid line.
    pub(super) fn retrigger(&mut self, cx: &Context) {
        self.retrigger = Some(self.at.line_from(cx, self.horizon(cx)));
        self.plan(cx);
    }

    /// Finds its place again after the rate or the patterns changed.
    pub(super) fn adapt(&mut self, cx: &Context) {
        let (horizon, rate) = (self.horizon(cx), cx.rate());
        let new_rate = std::mem::replace(&mut self.at.path.rate, rate) != rate;
        let line = self.at.line_from(cx, horizon);
        self.at.path.window = Window::of(cx.params);
        self.retrigger = self.retrigger.map(|_| line);
        if new_rate && (self.first.is_some() || self.at.path.origin != self.at.grid) {
            // It is not locked to the song, so it keeps its step and joins the new grid.
            self.at.path = self.at.path.moved(cx.index, self.at.number, line);
            self.first = Some(self.at.number);
        } else if self.last.is_some() {
            self.at.number = self.at.path.slot_from(cx.index, horizon);
        }
    }
}

/// The earliest step time that a chord played now is in time for.
pub(super) fn earliest_for_new_chord(cx: &Context) -> f64 {
    cx.line.first_tick_of(cx.now) - cx.ticks(LATE_CHORD_MS).min(cx.rate().ticks() as f64 / 4.0)
}
