//! Where an arpeggio stands in its order.
//!
//! Under a player's hands the order goes on from note to note, whatever the keys do: that is a
//! [`Turn`]. Where a track must be the same from any start, the order is [`Counted`] from its steps.

use super::Context;
use super::continuity::PastChord;
use super::row::Row;
use super::selector::{Chord, NoteSelector, Pick, Style};
use crate::harmony::{ChordSpan, Origin};
use crate::steps::{Dice, Phrase, StepView, Timing, TrackView};
use crate::time::{HAIR, Tick};
use alberti_model::{LaneKind, Order, OutOfRange, Pitch, Ticks, Transpose, Value};

/// A counted order finds its place from a table after so many steps, which keeps a seek cheap. One
/// that wanders starts afresh there. A leader's notes can change so often that it must be sooner.
const FIXED_PLACES: i64 = 128;
const FIXED_PLACES_UNDER_A_LEADER: i64 = 32;

/// How far an order has got among its keys.
#[derive(Clone, Copy, Debug, Default)]
struct Place {
    selector: NoteSelector,
    /// The key that Follow Rotate takes next.
    rotation: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Turn {
    place: Place,
    /// The last step that played, and the place before it, in case a late chord plays it again.
    last_step: Option<(Tick, Place)>,
    /// Where the order last began again.
    from: Option<Tick>,
    /// What the Arp step under way plays, for its ratchet to repeat.
    pick: Option<Pick>,
    /// The keys that `place` counts among. There are none before the first note of a chord.
    keys: PastChord,
    /// The chord is still those keys.
    has_keys: bool,
}

/// The selector as it stands before a slot, in the phrase that began its order at `from`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Counted {
    from: (Ticks, Tick),
    slot: i64,
    selector: NoteSelector,
}

impl Turn {
    /// Goes back to the first note, for a new chord. Nearest Pitch goes on from its last.
    pub(crate) fn restart_for_chord(&mut self) {
        let last_pitch = self.place.selector.last_pitch;
        *self = Self::default();
        self.place.selector.last_pitch = last_pitch;
    }

    /// After a new chord the order keeps its place by number, and otherwise by pitch.
    pub(crate) fn note_key_change(&mut self, is_new: bool) {
        self.has_keys = false;
        if is_new {
            self.keys = PastChord::default();
        }
    }

    /// Takes back the last step, if that is written at or after `start`.
    pub(crate) fn undo_step(&mut self, start: Tick) {
        if let Some((_, before)) = self.last_step.take_if(|step| step.0 >= start - HAIR) {
            self.place = before;
        }
    }

    /// Whether the step written at `last` began the arpeggio's cycle, and whether the next one will.
    pub(crate) fn cycle_starts(&self, track: &TrackView, chord: &ChordSpan, last: Tick) -> (bool, bool) {
        let cycle = Style::of(track, None).cycle(chord.keys.len());
        let is_at_top = |Place { selector, .. }| {
            selector.repeated == 0 && !(1..cycle).contains(&usize::from(selector.position))
        };
        let before = self.last_step.filter(|step| step.0 >= last - HAIR).map_or(self.place, |step| step.1);
        (is_at_top(before), is_at_top(self.place))
    }

    pub(crate) fn shift(&mut self, by: Tick) {
        self.last_step.iter_mut().map(|step| &mut step.0).chain(&mut self.from).for_each(|tick| *tick += by);
    }

    /// Gets ready for a hit of `row`, and says where the order stands then.
    #[inline]
    fn begin_hit(&mut self, cx: &Context, row: &Row) {
        if row.leg.order_from > self.from.unwrap_or(Tick::NEG_INFINITY) + HAIR {
            *self = Self { from: Some(row.leg.order_from), ..Self::default() };
        }
        if self.last_step.is_none_or(|step| step.0 < row.start()) {
            self.last_step = Some((row.start(), self.place));
        }
        if !self.has_keys {
            self.follow_keys(cx, &Style::of(cx.track, row.order));
        }
    }

    #[cold]
    fn follow_keys(&mut self, cx: &Context, style: &Style) {
        let keys = &cx.chord.keys;
        self.place.selector.go_on(&self.keys, keys, style);
        if let Some(last) = self.place.rotation.checked_sub(1).filter(|&last| last < self.keys.len()) {
            let pitch = self.keys.pitch(last);
            self.place.rotation = keys.by_pitch().partition_point(|key| key.pitch.raw() <= pitch);
        }
        (self.keys, self.has_keys) = (PastChord::of(keys), true);
    }

    /// What the current hit of an Arp row plays. One that `is_missed` does not move the order on.
    #[inline]
    pub(super) fn pick(&mut self, cx: &Context, row: &Row, is_missed: bool) -> Option<Pick> {
        if row.hit > 0 && self.pick.is_some() {
            return self.repeated_pick(cx);
        }
        self.begin_hit(cx, row);
        let mut selector = self.place.selector;
        self.pick =
            next_pick(cx, &mut selector, row.order, row.position, row.transpose, row.heard.max(row.start()));
        if !is_missed {
            self.place.selector = selector;
        }
        self.pick.clone()
    }

    /// A ratchet stays on its pitch while that is held, also if other keys come or go.
    fn repeated_pick(&self, cx: &Context) -> Option<Pick> {
        let (pick, held) = (self.pick.clone()?, cx.chord.keys.by_pitch());
        let notes = match held.iter().position(|key| key.pitch.raw() == self.keys.pitch(pick.notes.start)) {
            _ if pick.notes.len() > 1 => 0..held.len(),
            Some(index) => index..index + 1,
            None => pick.notes,
        };
        Some(Pick { notes, ..pick })
    }

    /// The index of the key that Follow Rotate gives the next note.
    pub(super) fn rotate(&mut self, cx: &Context, row: &Row, is_missed: bool) -> usize {
        self.begin_hit(cx, row);
        let index = self.place.rotation % cx.chord.keys.len().max(1);
        self.place.rotation = index + usize::from(!is_missed);
        index
    }
}

/// The slot from which the order of `row` counts.
fn first_slot(cx: &Context, phrase: &Phrase, row: &Row) -> i64 {
    let first = row.leg.slot_from(cx.track, phrase.first);
    if row.slot < 0 { first } else { first.max(0) }
}

impl Counted {
    /// What an Arp row plays, as though the chord had been held since its phrase began. `known` is
    /// where the last call got to, which spares going through the same steps again.
    pub(super) fn pick(known: &mut Option<Self>, cx: &Context, phrase: &Phrase, row: &Row) -> Option<Pick> {
        let (track, leg, style) = (cx.track, &row.leg, Style::of(cx.track, None));
        let (first, from) = (first_slot(cx, phrase, row), (leg.path.origin, leg.from));
        let spacing =
            if cx.chord.origin == Origin::Leader { FIXED_PLACES_UNDER_A_LEADER } else { FIXED_PLACES };
        let fixed = row.slot - (row.slot - first).rem_euclid(spacing);
        let is_certain = !(style.wanders() || track.index.has_doubts || track.index.has_orders)
            && track.setup().out_of_range != OutOfRange::Skip;
        let mut counted = known
            .filter(|known| known.from == from && (fixed + 1..=row.slot).contains(&known.slot))
            .unwrap_or_else(|| {
                let slot = if is_certain { row.slot } else { fixed };
                let struck = |slot| leg.path.count_marked(track.index, slot, |pattern| &pattern.struck);
                let notes = if slot == first { first } else { first + struck(slot) - struck(first) };
                Self { from, slot, selector: NoteSelector::after_notes(notes, &cx.chord.keys, &style) }
            });
        let timing = Timing::new(track, phrase);
        let mut pick = |order, position, transpose| {
            next_pick(
                cx,
                &mut counted.selector,
                order,
                position,
                transpose,
                timing.swung(position as f64 + leg.shift),
            )
        };
        for step in
            (counted.slot..row.slot).map(|slot| StepView::new(track, leg, slot)).filter(StepView::plays)
        {
            pick(step.lane(LaneKind::Order), step.place.start, step.lane(LaneKind::Transpose));
        }
        let pick = pick(row.order, row.position, row.transpose);
        *known = Some(Self { slot: row.slot + 1, ..counted });
        pick
    }

    /// How many notes the steps of its phrase hold before `row`, for Follow Rotate.
    pub(super) fn notes_before(cx: &Context, phrase: &Phrase, row: &Row) -> i64 {
        let notes = |slot| row.leg.path.count_marked(cx.track.index, slot, |pattern| &pattern.notes);
        notes(row.slot) - notes(first_slot(cx, phrase, row))
    }
}

/// The dice for the choices of one hit. `key` is the one whose copy of the pattern it is in.
#[inline]
pub(super) fn dice(cx: &Context, position: Ticks, hit: u32, key: Option<Pitch>, voice: u8) -> Dice {
    cx.track
        .dice(position)
        .and(i64::from(hit) << 16 | i64::from(key.map_or(0, Pitch::raw)) << 8 | i64::from(voice))
}

/// Moves `selector` on by the Arp step at `position`, which is heard at `tick`.
#[inline]
fn next_pick(
    cx: &Context,
    selector: &mut NoteSelector,
    order: Option<Order>,
    position: Ticks,
    transpose: Transpose,
    tick: Tick,
) -> Option<Pick> {
    let (track, keys, style) = (cx.track, &cx.chord.keys, Style::of(cx.track, order));
    let dice = dice(cx, position, 0, None, 0);
    let mut pick = selector.next(keys, &style, dice)?;
    if track.setup().out_of_range == OutOfRange::Skip {
        // It moves on to a note that can sound, so that a skipped one leaves no hole in the arpeggio.
        let by = track.transposition(tick) + transpose.raw();
        let fits = |index, octave| {
            cx.chord.exact.fit(track, track.transposed(keys.pitch(index) + 12 * octave, by)).is_some()
        };
        for attempt in 1..style.cycle(keys.len()) * (usize::from(style.repeats) + 1) {
            if pick.octaves.clone().any(|octave| pick.notes.clone().any(|index| fits(index, octave))) {
                break;
            }
            pick = selector.next(keys, &style, dice.and(attempt as i64))?;
        }
    }
    Some(pick)
}
