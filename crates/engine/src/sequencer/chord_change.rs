//! When a track takes up a chord that was played early.

use super::ArpeggiatorCore;
use crate::input::{CHORD_SPREAD_MS, KeyChange};
use crate::time::{BEAT, Bars, HAIR, Motion, NEVER, Sample};
use alberti_model::{ChordChange, TrackId, Value};

impl ArpeggiatorCore {
    /// Whether a track may take up its keys on this sample.
    pub(super) fn may_change_chord(&self, id: TrackId, change: Option<KeyChange>) -> bool {
        let pending = self.shared.harmony[id.index()].pending_since();
        let Some(played) = pending.or(change.map(|change| change.since)) else { return true };
        let changes = &self.tracks[id.index()].changes;
        let (due, is_the_one) = self.next_chance(id, played);
        changes.motion >= Motion::Stopped || changes.replaced || due <= self.now && is_the_one
    }

    /// When to ask again, if a track has keys that it has not taken up.
    pub(super) fn chord_change_alarm(&self, id: TrackId) -> Sample {
        let pending = self.shared.harmony[id.index()].pending_since();
        pending.map_or(NEVER, |played| self.next_chance(id, played).0.max(self.now + 1))
    }

    /// The next sample on which a chord that was `played` could take effect, and whether it does.
    fn next_chance(&self, id: TrackId, played: Sample) -> (Sample, bool) {
        let (cx, clock, track) =
            (self.shared.context(id, self.now), &self.shared.clock, &self.tracks[id.index()]);
        let has_time = self.shared.song_runs() || cx.params.sync && track.is_stepping();
        // A chord that is a little late for a line belongs to that line.
        let earliest = played - clock.samples(CHORD_SPREAD_MS);
        let lines = match cx.track.setup.chord_change {
            ChordChange::Cycle => return track.cycle_start(&cx, earliest).unwrap_or((self.now, true)),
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
}
