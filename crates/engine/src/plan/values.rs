//! The value that each controller has at a position, however long ago it was set.

use super::controllers::Stretch;
use super::curve::{REACH, Sweep};
use crate::score::{Controller, MOST_CONTROLLERS, PatternIndex};
use crate::steps::{Phrase, Slot, StepView, TrackView};
use crate::time::{HAIR, Tick};
use alberti_model::{CurveShape, Data, Direction, LaneKind, Message, Retrigger, StepCount, Value};
use arrayvec::ArrayVec;
use std::ops::Range;

/// How many steps are looked at for the last value of one controller. Only a pattern that is played
/// at random can need them all, as tables lead to the right step in any other.
const LOOKS: usize = 1024;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Setting {
    pub(crate) controller: Controller,
    /// On channel 1.
    pub(crate) message: Message,
    /// Where it is written, and its place among those of that moment.
    time: (Tick, u8),
}

/// Where a value comes from.
#[derive(Clone, Copy)]
enum Origin {
    Lane(LaneKind),
    File(Controller),
}

/// The value of each controller just before the written `tick`, in the order in which they were set.
/// If the phrase `wraps`, one that it has not set yet has the value that a pass before would have left.
pub(crate) fn values_before(
    track: &TrackView,
    phrase: &Phrase,
    tick: Tick,
    wraps: bool,
) -> ArrayVec<Setting, { MOST_CONTROLLERS + 4 }> {
    let (here, mut settings) = (Stretch::at(track, phrase, tick - HAIR), ArrayVec::<Setting, _>::new());
    // A phrase that has yet to begin has the values that it will begin with.
    let (here, tick) = (here.slot, tick.max(here.written(0.0) - HAIR));
    let lanes = track.index.control_lanes.iter().copied().map(Origin::Lane);
    for origin in lanes.chain(track.index.controllers.iter().copied().map(Origin::File)) {
        // A bend or a pedal is put to rest whenever a phrase ends.
        let must_rest = origin.controller(track).must_rest();
        let start = if must_rest { phrase.first } else { phrase.first.min(0.0) };
        let earliest = |Slot { leg, .. }: &Slot| match leg.slot_from(track, start) {
            _ if wraps && !must_rest && phrase.first > 0.0 => {
                -(leg.path.round(track.index).slots + StepCount::LIMIT as i64) * i64::from(leg.path.times)
            }
            first if phrase.first < 0.0 && leg.from < 0.0 => first,
            first => first.max(0),
        };
        let (mut slot, mut looks) = (here, 0..LOOKS);
        let mut new = origin.last_value(track, phrase, (earliest(&slot), slot), tick, &mut looks);
        // Under Retrigger Bar every whole bar has the same steps, unless they are chosen at random.
        for bar in 0..LOOKS {
            let has_bar_before = track.params.retrigger == Retrigger::Bar && slot.leg.from > start + HAIR;
            let may_differ = matches!(new, Lookup::NotYet { by_chance } if by_chance || bar == 0);
            if !may_differ || !has_bar_before || looks.is_empty() {
                break;
            }
            slot = phrase.slot_at(track, slot.leg.from - 4.0 * HAIR);
            new = origin.last_value(track, phrase, (earliest(&slot), slot), tick, &mut looks);
        }
        let Lookup::Found(new) = new else { continue };
        match settings.iter_mut().find(|old| old.controller == new.controller) {
            Some(old) if old.time <= new.time => *old = new,
            Some(_) => {}
            None => _ = settings.try_push(new),
        }
    }
    settings.sort_unstable_by(|a, b| a.time.0.total_cmp(&b.time.0).then(a.time.1.cmp(&b.time.1)));
    settings
}

enum Lookup {
    Found(Setting),
    /// It is a bend or a pedal, and a pattern without any has come since.
    AtRest,
    /// None has come, perhaps only `by_chance`, in a pattern that is played at random.
    NotYet {
        by_chance: bool,
    },
}

impl Origin {
    fn controller(self, track: &TrackView) -> Controller {
        match self {
            Self::File(controller) => controller,
            Self::Lane(LaneKind::Bend) => Controller::Bend,
            Self::Lane(LaneKind::Pressure) => Controller::Pressure,
            Self::Lane(LaneKind::CcA) => Controller::Number(Data::clamped(track.setup().cc_a.raw())),
            Self::Lane(_) => Controller::Number(Data::clamped(track.setup().cc_b.raw())),
        }
    }

    fn marks(self, pattern: &PatternIndex) -> &[u16] {
        match self {
            Self::Lane(kind) => pattern.lane(kind),
            Self::File(controller) => pattern.values_of(controller).map_or(&[], |values| &values.marks),
        }
    }

    fn is_in(self, step: &StepView) -> bool {
        let is_wave = matches!(self, Self::Lane(kind) if !step.pattern.rest && step.pattern.lane(kind).curve().shape.is_wave());
        is_wave || !self.marks(step.track.index.pattern(step.place.pattern)).is_empty()
    }

    /// Its last value before `tick`, in the slots of one leg from `earliest` up to `last`.
    fn last_value(
        self,
        track: &TrackView,
        phrase: &Phrase,
        (earliest, last): (i64, Slot),
        tick: Tick,
        looks: &mut Range<usize>,
    ) -> Lookup {
        let (controller, mut number) = (self.controller(track), last.number);
        let lanes = track.index.control_lanes.iter().copied().map(Self::Lane);
        let rivals =
            lanes.filter(|lane| lane.controller(track) == controller).chain([Self::File(controller)]);
        // One round of a chain tells all, unless chance or Realign makes the rounds differ.
        let (path, mut by_chance, mut rounds_differ) = (&last.leg.path, false, false);
        let round = path.round(track.index).slots * i64::from(path.times);
        for _ in looks.take_while(|_| earliest <= last.number) {
            let step = StepView::new(track, &last.leg, number);
            by_chance = by_chance || step.pattern.direction == Direction::Random && self.is_in(&step);
            rounds_differ =
                rounds_differ || by_chance || track.setup().realign.is_some() && self.is_in(&step);
            if !rounds_differ && step.place.chain_entry.is_some() && number < last.number - round - REACH {
                break;
            }
            if controller.must_rest() && !rivals.clone().any(|rival| rival.is_in(&step)) {
                return Lookup::AtRest;
            }
            if let Some((message, time)) = self.last_in_step(&step, phrase, tick) {
                return Lookup::Found(Setting { controller, message, time });
            }
            match self.slot_before(&step, earliest) {
                Some(before) if before >= earliest => number = before,
                _ => break,
            }
        }
        Lookup::NotYet { by_chance }
    }

    fn last_in_step(self, step: &StepView, phrase: &Phrase, tick: Tick) -> Option<(Message, (Tick, u8))> {
        let track = step.track;
        let times = || Stretch::times_of(track, phrase, Slot { leg: *step.leg, number: step.place.slot });
        match self {
            Self::Lane(kind) => {
                let (sweep, times) = (Sweep::of(step, kind)?, times());
                let count = sweep.hits(step.length() as i64);
                let last = times.values_before(count, tick.min(times.until - HAIR)).checked_sub(1)?;
                let fraction = f64::from(last) / f64::from(count);
                let rank = LaneKind::CONTROLS.iter().position(|&own| own == kind)?;
                Some((sweep.message(track, fraction), (times.written(fraction), rank as u8)))
            }
            Self::File(controller) => {
                let mut values = track
                    .index
                    .pattern(step.place.pattern)
                    .values_of(controller)?
                    .in_step(step.index)
                    .peekable();
                let times = values.peek().map(|_| times())?;
                let rank = |place| place + LaneKind::CONTROLS.len() as u8;
                let timed = values.map(|(place, control)| {
                    (control.message(), (times.written(control.offset().steps()), rank(place)))
                });
                timed.take_while(|(_, time)| time.0 < tick.min(times.until - HAIR)).last()
            }
        }
    }

    /// The last slot before `step` that may have a value, or else the last of the chain's entry before.
    fn slot_before(self, step: &StepView, earliest: i64) -> Option<i64> {
        let (track, path, place) = (step.track, &step.leg.path, step.place);
        let (marks, times) = (self.marks(track.index.pattern(place.pattern)), i64::from(path.times));
        // The last slot of the step that lies so many before this one.
        let back = |steps: i64| place.slot - i64::from(place.repeat) - (steps - 1) * times - 1;
        let entry_before = place.chain_entry.map(|_| back(place.count + 1));
        let lane = if let Self::Lane(kind) = self { Some(step.pattern.lane(kind)) } else { None };
        let marked = match lane.and_then(|lane| lane.length()) {
            _ if place.repeat > 0 || self.is_in(step) && marks.is_empty() => Some(place.slot - 1),
            None if step.pattern.direction == Direction::Random && !marks.is_empty() => Some(place.slot - 1),
            None => {
                path.last_marked(track.index, entry_before.unwrap_or(earliest)..=place.slot - 1, |pattern| {
                    self.marks(pattern)
                })
            }
            Some(length) => {
                let here = step.own_index(length) as i64;
                let mark =
                    marks[..marks.partition_point(|&mark| i64::from(mark) < here)].last().or(marks.last());
                let distance =
                    mark.map(|&mark| (here - 1 - i64::from(mark)).rem_euclid(length.raw().into()) + 1);
                let realigned = track.setup().realign.map_or(i64::MAX, |_| step.lane_count().max(0) + 1);
                distance.map(|distance| back(distance.min(realigned)))
            }
        };
        // A line or a wave goes on from a drawn value for a while.
        let tail =
            if lane.is_some_and(|lane| lane.curve().shape != CurveShape::Steps) { REACH - 1 } else { 0 };
        marked.map(|slot| (slot + tail).min(place.slot - 1)).max(entry_before)
    }
}
