//! Where a newly chosen pattern takes over. All times here are written ones.

use super::phrase::{Leg, Phrase, Slot};
use super::timing::Timing;
use super::track::TrackView;
use crate::score::Path;
use crate::time::{HAIR, Tick, nearest_tick};
use alberti_model::{Selection, Switch};

/// A pattern chosen this long after its line counts as on time.
const LATE_PATTERN_MS: u8 = 40;

impl Phrase {
    /// The pattern or chain that plays just before `now`.
    pub(crate) fn selection_at(&self, now: Tick) -> Selection {
        self.legs.iter().rfind(|leg| leg.from < now - HAIR).unwrap_or(&self.legs[0]).path.selection
    }

    /// Forgets a change of pattern that still waits for its line.
    pub(crate) fn cancel_switch(&mut self, now: Tick) {
        let playing = self.selection_at(now);
        self.legs.retain(|leg| leg.from < now - HAIR || leg.path.selection == playing);
    }

    /// The pattern or chain that its last leg has.
    pub(crate) fn last_selection(&self) -> Selection {
        self.selection_at(Tick::INFINITY)
    }

    /// Has `selection` take over at `line`: with its first step, or `in_place`.
    pub(crate) fn switch(&mut self, track: &TrackView, selection: Selection, line: Tick, in_place: bool) {
        let leg = self.leg_at(track, line);
        let origin = if in_place { leg.path.origin } else { nearest_tick(line - leg.shift) };
        self.add(Leg { from: line, path: Path { selection, origin, ..leg.path }, ..leg });
        self.is_in_song &= in_place;
    }

    /// The line for a change of pattern that is asked for `now`. One that has only just passed will do.
    pub(crate) fn switch_line(&self, track: &TrackView, now: Tick) -> Tick {
        let next = self.slot_from(track, now);
        if next.start(track) <= self.first + HAIR {
            return next.start(track);
        }
        let last = self.slot_at(track, next.start(track) - 4.0 * HAIR);
        let (passed, coming) = match track.setup().switch {
            Switch::End => (pass_of(track, &last).0, pass_from(track, &next)),
            Switch::Bar => {
                let bar = track.time.bars.line_before(now - 2.0 * HAIR, 1);
                (self.line_from(track, bar), self.line_from(track, bar + track.time.bars.length))
            }
            _ => (last.start(track), next.start(track)),
        };
        let timing = Timing::new(track, self);
        let distance = |line| (timing.swung(line) - timing.swung(now)).abs();
        let is_near = distance(passed) <= track.time.ticks(LATE_PATTERN_MS).min(distance(coming));
        if passed >= now || is_near { passed } else { coming }
    }
}

/// The start and the end of the pass through a pattern that holds `slot`.
fn pass_of(track: &TrackView, slot: &Slot) -> (Tick, Tick) {
    let Slot { leg, number } = slot;
    let (place, times) = (leg.path.place(track.index, *number), i64::from(leg.path.times));
    let first = number - place.in_pass as i64 * times - i64::from(place.repeat);
    let slots = track.index.pass(place.pattern).slots * times;
    (leg.start(track, first), leg.start(track, first + slots).min(leg.until))
}

/// The first start of a pass from `slot` on.
fn pass_from(track: &TrackView, slot: &Slot) -> Tick {
    let (start, end) = pass_of(track, slot);
    if start >= slot.start(track) - HAIR { start } else { end }
}
