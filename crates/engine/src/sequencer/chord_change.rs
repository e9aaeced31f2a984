//! When a track takes up a chord that was played early.

use super::ArpeggiatorCore;
use crate::input::{CHORD_SPREAD_MS, KeyChange};
use crate::steps::{Slot, StepView, Timing};
use crate::time::{BEAT, Bars, HAIR, Motion, NEVER, Sample};
use alberti_model::{ChordChange, Source, TrackId, Value};

impl ArpeggiatorCore {
    /// Whether a track may take up its keys on this sample.
    pub(super) fn may_change_chord(&self, id: TrackId, change: Option<KeyChange>) -> bool {
        let pending = self.players[id.index()].harmony.pending_since();
        let Some(played) = pending.or(change.map(|change| change.since)) else { return true };
        let (due, is_the_one) = self.next_chance(id, played);
        self.motion >= Motion::Stopped
            || self.players[id.index()].is_replaced
            || due <= self.now && is_the_one
    }

    /// When to ask again, if a track has keys that it has not taken up.
    pub(super) fn chord_change_alarm(&self, id: TrackId) -> Sample {
        let pending = self.players[id.index()].harmony.pending_since();
        pending.map_or(NEVER, |played| self.next_chance(id, played).0.max(self.now + 1))
    }

    /// The next sample on which a chord that was `played` could take effect, and whether it does.
    fn next_chance(&self, id: TrackId, played: Sample) -> (Sample, bool) {
        let (clock, player) = (&self.clock, &self.players[id.index()]);
        let has_time = self.song_runs() || self.params().track(id).sync && player.course.is_stepping();
        // A chord that is a little late for a line belongs to that line.
        let earliest = played - clock.samples(CHORD_SPREAD_MS);
        let lines = match self.settings.setup(id).chord_change {
            ChordChange::Cycle => return self.cycle_start(id, earliest).unwrap_or((self.now, true)),
            ChordChange::Bar if has_time => clock.bars,
            ChordChange::Beat if has_time => {
                let bar = clock.bars.line_before(clock.line.tick_at(played), 1);
                Bars { length: BEAT, phase: bar }
            }
            _ => return (self.now, true),
        };
        let earliest = clock.line.first_tick_of(earliest) - 2.0 * HAIR;
        (clock.line.due(lines.line_after(earliest).min(clock.bars.line_after(earliest))), true)
    }

    /// The last step, if that began a cycle of the arpeggio or the pattern and is no earlier than
    /// `from`. Otherwise the next step, and whether it begins one.
    fn cycle_start(&self, id: TrackId, from: Sample) -> Option<(Sample, bool)> {
        let player = &self.players[id.index()];
        let (track, progress) = (&player.view(id, &self.settings), &player.course.progress);
        let phrase = &progress.parts.first().filter(|_| !player.course.is_waiting)?.phrase;
        let timing = Timing::new(track, phrase);
        let due = |slot: &Slot| {
            let step = StepView::new(track, &slot.leg, slot.number);
            track.time.line.due(timing.heard(step.start() + timing.nudge(&step).min(0.0)))
        };
        let mut next = phrase.slot_from(track, timing.before(self.now));
        if due(&next) < self.now {
            next = phrase.slot_after(track, &next);
        }
        let last = phrase.slot_at(track, next.start(track) - 4.0 * HAIR);
        let is_first = |slot: &Slot| {
            let place = slot.leg.path.place(track.index, slot.number);
            (place.in_pass, place.repeat) == (0, 0)
        };
        let (last_began, next_begins) = match track.setup().source {
            // Steps with orders of their own leave the arpeggio no cycle but the pattern's.
            Source::Arp if !track.index.has_orders && player.carries_on => {
                progress.turn.cycle_starts(track, &player.harmony.chord, last.start(track))
            }
            _ => (is_first(&last), is_first(&next)),
        };
        Some(match last_began && last.start(track) >= phrase.first - HAIR && due(&last) >= from {
            true => (due(&last), true),
            false => (due(&next), next_begins || next.leg.order_from > last.leg.order_from),
        })
    }
}
