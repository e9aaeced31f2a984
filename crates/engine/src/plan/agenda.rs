//! The hits that a track has coming. This is a cache: [`Agenda::fill`] makes it anew from the phrases
//! at any moment, with a bounded look back for the steps that are still under way.

use super::Context;
use super::order::Counted;
use super::progress::Part;
use super::row::Row;
use crate::input::HeldNoteBuffer;
use crate::score::{Place, SHORT_STEPS, SLIDE_STEPS};
use crate::steps::{Leg, Phrase, Slot, StepView, Timing, TrackView};
use crate::time::{HAIR, Tick};
use arrayvec::ArrayVec;

/// The most rows under way on one track.
const CAPACITY: usize = 480;

/// The next step of one copy of the pattern that has anything to strike.
#[derive(Clone, Copy, Debug)]
struct Coming {
    leg: Leg,
    place: Place,
    nudge: Tick,
    /// Nothing of it is written, or heard, before these.
    written: Tick,
    heard: Tick,
}

#[derive(Debug)]
pub(crate) struct Agenda {
    pub(super) is_filled: bool,
    /// By copy, and then in the order of their steps.
    pub(super) rows: Vec<Row>,
    /// For each copy.
    coming: ArrayVec<Option<Coming>, { HeldNoteBuffer::CAPACITY }>,
    pub(super) counted: Option<Counted>,
    /// How many steps have found no room.
    pub(crate) dropped: u64,
}

impl Default for Agenda {
    fn default() -> Self {
        Self {
            is_filled: false,
            rows: Vec::with_capacity(CAPACITY),
            coming: ArrayVec::new(),
            counted: None,
            dropped: 0,
        }
    }
}

impl Coming {
    /// The first step from `slot` on that strikes anything, or the start of the next leg.
    #[inline]
    fn from(track: &TrackView, phrase: &Phrase, mut slot: Slot) -> Option<Self> {
        let timing = Timing::new(track, phrase);
        let mut step = StepView::new(track, &slot.leg, slot.number);
        if !step.has_notes() {
            slot = Self::after_rest(track, phrase, slot)?;
            step = StepView::new(track, &slot.leg, slot.number);
        }
        let nudge = timing.nudge(&step);
        let written = step.start() + nudge.min(0.0);
        Some(Self { leg: slot.leg, place: step.place, nudge, written, heard: timing.heard(written) })
    }

    #[inline(never)]
    fn after_rest(track: &TrackView, phrase: &Phrase, Slot { leg, number }: Slot) -> Option<Slot> {
        let struck = leg.path.next_marked(track.index, number + 1..=i64::MAX, |pattern| &pattern.struck);
        let in_leg =
            struck.map(|number| Slot { leg, number }).filter(|slot| slot.start(track) < leg.until - HAIR);
        in_leg.or_else(|| leg.until.is_finite().then(|| phrase.slot_from(track, leg.until)))
    }
}

impl Agenda {
    /// Throws it away.
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.is_filled = false;
    }

    /// When the next hit is heard, or the next step that might have one.
    #[inline]
    pub(super) fn next(&self) -> Tick {
        let steps = self.coming.iter().flatten().map(|step| step.heard);
        let earlier = |a: Tick, b: Tick| if b < a { b } else { a };
        self.rows.iter().map(|row| row.heard).fold(steps.fold(Tick::INFINITY, earlier), earlier)
    }

    /// Lines up all that each part has not done. A part that joins in also gets the hits that it has
    /// missed, where they may still be heard.
    #[inline(never)]
    pub(super) fn fill(&mut self, cx: &Context, parts: &[Part]) {
        self.rows.clear();
        self.coming.clear();
        (self.is_filled, self.counted) = (true, None);
        for (copy, part) in (0..).zip(parts) {
            let (track, phrase, first) = (cx.track, &part.phrase, self.rows.len());
            if track.holds_chords() {
                self.add_held_chord(cx, phrase);
                self.coming.push(None);
            } else {
                let here = phrase.slot_at(track, part.done);
                self.add_past_steps(cx, part, copy, here);
                self.rows[first..].reverse();
                let next = phrase.slot_after(track, &here);
                let next = if next.start(track) < phrase.first - HAIR {
                    phrase.slot_from(track, phrase.first)
                } else {
                    next
                };
                let mut coming = Coming::from(track, phrase, next);
                while let Some(step) = coming.filter(|step| step.written <= part.done + HAIR) {
                    coming = self.add_coming(track, phrase, copy, &step);
                }
                self.coming.push(coming);
            }
            self.pass_over_done_hits(cx, part, first);
        }
    }

    /// Lines up the steps that may be heard before `until`.
    #[inline]
    pub(super) fn open_steps(&mut self, track: &TrackView, parts: &mut [Part], until: Tick) {
        for (copy, part) in parts.iter_mut().enumerate() {
            while let Some(step) = self.coming[copy].filter(|step| step.heard < until) {
                self.rows.retain(|row| !row.is_done());
                let (first, timing) = (self.rows.len(), Timing::new(track, &part.phrase));
                self.coming[copy] = self.add_coming(track, &part.phrase, copy as u8, &step);
                self.rows[first..].iter_mut().for_each(|row| row.go_to(track, &timing, 0));
                if copy + 1 < self.coming.len() {
                    let (added, place) = (
                        self.rows.len() - first,
                        self.rows[..first].partition_point(|row| usize::from(row.copy) <= copy),
                    );
                    self.rows[place..].rotate_right(added);
                }
                part.done = part.done.max(step.written);
            }
        }
    }

    /// Adds the rows of a coming step, and finds the one after it.
    #[inline]
    fn add_coming(
        &mut self,
        track: &TrackView,
        phrase: &Phrase,
        copy: u8,
        coming: &Coming,
    ) -> Option<Coming> {
        self.add(&StepView::at(track, &coming.leg, coming.place), coming.nudge, copy);
        Coming::from(
            track,
            phrase,
            phrase.slot_after(track, &Slot { leg: coming.leg, number: coming.place.slot }),
        )
    }

    #[inline]
    fn add(&mut self, step: &StepView, nudge: Tick, copy: u8) {
        if step.plays() && !Row::add_step(step, nudge, copy, &mut self.rows) {
            self.dropped += 1;
        }
    }

    fn add_held_chord(&mut self, cx: &Context, phrase: &Phrase) {
        if let Some(chart) = &cx.chord.chart {
            let Slot { leg, number } = phrase.slot_at(cx.track, chart.start);
            let step = StepView::new(cx.track, &leg, number);
            let steps = leg.slot_from(cx.track, chart.end) - number;
            self.rows.push(Row::held_chord(&step, Timing::new(cx.track, phrase).nudge(&step), steps));
        }
    }

    /// Adds the rows of the steps up to `here` that can reach the part's place, the latest first.
    fn add_past_steps(&mut self, cx: &Context, part: &Part, copy: u8, here: Slot) {
        let (track, phrase, index) = (cx.track, &part.phrase, cx.track.index);
        let mut from = part.done - track.longest_step() * index.latest_nudge as f64 / 100.0;
        // The steps for which a step can go on starting notes, or for a part that joins, sounding.
        let mut longest = if track.settings.arpeggiates(track.id) && index.voices > 1 {
            track.reach().longest_steps
        } else {
            1
        };
        let mut near = longest.min(SHORT_STEPS);
        if part.joins.is_some() {
            from = from.min(strum_start(cx, part) - (part.done - from)) - track.reach().overhang;
            longest = track.reach().longest_steps;
            near = if index.has_slides { SLIDE_STEPS } else { longest.min(SHORT_STEPS) };
        }
        let (mut leg, mut last) = (here.leg, here.number);
        loop {
            let (first, reached) =
                (leg.slot_from(track, leg.from.max(phrase.first)), leg.slot_at(track, from));
            let mut add = |slot: i64| {
                let (step, start) = (StepView::new(track, &leg, slot), self.rows.len());
                self.add(&step, Timing::new(track, phrase).nudge(&step), copy);
                self.rows[start..].reverse();
            };
            // Under Retrigger Bar the bars before have the same steps, so those reach even less far.
            let is_last = phrase.has_one_path() && reached - longest.max(near) > last;
            let (nearest, furthest) = (first.max(reached - near), first.max(reached - longest));
            (nearest..=last).rev().for_each(&mut add);
            last = last.min(nearest - 1);
            if index.has_ties && part.joins.is_some() && furthest <= last {
                // On a Chords track, a tie strikes if the chord changes on it.
                let chord = cx.chord.chart.as_ref().filter(|_| !track.setup().needs_keys());
                let chord = chord
                    .map(|chart| leg.slot_at(track, chart.start))
                    .filter(|slot| (furthest..=last).contains(slot));
                StepView::new(track, &leg, last)
                    .tied_from(furthest)
                    .max(chord)
                    .into_iter()
                    .for_each(&mut add);
            }
            while let Some(slot) = leg.path.last_marked(index, furthest..=last, |pattern| &pattern.long) {
                add(slot);
                last = slot - 1;
            }
            let can_reach = leg.from + (longest.max(near) + 1) as f64 * track.longest_step() > from;
            let Some(before) = phrase.leg_before(track, &leg).filter(|_| can_reach && !is_last) else {
                return;
            };
            (leg, last) = (before, before.slot_from(track, leg.from) - 1);
        }
    }

    /// Moves each row from `first` on to its next hit, and drops those that have none.
    fn pass_over_done_hits(&mut self, cx: &Context, part: &Part, first: usize) {
        let (track, timing) = (cx.track, Timing::new(cx.track, &part.phrase));
        let from = if part.joins.is_some() { strum_start(cx, part) } else { part.done };
        for row in &mut self.rows[first..] {
            row.go_to(track, &timing, row.hits_by(track, from).saturating_sub(part.joins.is_some().into()));
        }
        self.rows.retain(|row| !row.is_done());
    }
}

/// Where the earliest hit is written whose strum can reach the part's place.
fn strum_start(cx: &Context, part: &Part) -> Tick {
    let timing = Timing::new(cx.track, &part.phrase);
    match cx.track.longest_strum(cx.chord_size()) {
        0.0 => part.done,
        strum => timing.written(timing.heard(part.done) - strum).min(part.done),
    }
}
