//! Playing each track after the one that gives it its keys.

use super::ArpeggiatorCore;
use crate::input::Patience;
use crate::time::{NEVER, Sample};
use crate::track_set::TrackSet;
use alberti_model::{Source, TrackId, Value};

impl ArpeggiatorCore {
    /// Lets every track catch up and play, and says when the next one is due.
    pub(super) fn play_level_by_level(&mut self) -> Sample {
        if !self.changed.is_empty() {
            self.update_own_clock();
            if std::mem::take(&mut self.zone_is_due) {
                self.announce_zone();
            }
        }
        let (mut changed, mut due) = (std::mem::take(&mut self.changed), NEVER);
        for level in 0..self.score().levels.len() {
            let tracks = self.score().levels[level];
            for id in tracks.iter().filter(|_| level > 0) {
                if self.offer_keys(id) {
                    changed.set(id, true);
                }
            }
            if !changed.among(tracks).is_empty() {
                self.catch_up(changed.among(tracks));
            }
            due = due.min(self.play_tracks(self.active.among(tracks)));
        }
        due
    }

    /// Offers a track the keys of its leader; `true` if they are news to it.
    fn offer_keys(&mut self, id: TrackId) -> bool {
        let Some(leader) = self.score().leader(id) else { return false };
        let (now, shared) = (self.now, &mut self.shared);
        let setup = shared.settings.setup(leader);
        if setup.source == Source::Chords {
            let (voiced, until) = self.tracks[leader.index()].voiced(&shared.context(leader, now));
            return shared.harmony[id.index()].offer_chord(voiced, until, setup.velocity.unwrap_or_default());
        }
        let patience = Patience::of(id, &shared.settings, &shared.clock);
        // A latch must not keep a leader's notes once that has stopped.
        let goes_on = self.stepping.contains(leader) || shared.song_runs();
        let latch = if goes_on { shared.settings.params.track(id).latch } else { Default::default() };
        shared.harmony[id.index()].offer_notes(self.ledger.keys_of(now, leader), now, patience, latch)
    }

    /// Announces the MPE zone on the outputs of each track that uses it.
    fn announce_zone(&mut self) {
        let (settings, mut told) = (&self.shared.settings, 0);
        let on = TrackSet::matching(|id| settings.params.track(id).on && !settings.params.global.bypass);
        let others = on.iter().map(|id| settings.setup(id)).filter(|setup| !setup.mpe);
        self.ledger.expressions.zone.reserved = others.filter_map(|setup| setup.channel).collect();
        for (id, setup) in on.iter().map(|id| (id, settings.setup(id))).filter(|(_, setup)| setup.mpe) {
            if setup.outputs.bits() & !told != 0 {
                self.ledger.announce_zone(
                    id,
                    alberti_model::OutputSet::from_bits(setup.outputs.bits() & !told),
                    setup.bend_range,
                );
                told |= setup.outputs.bits();
            }
        }
    }
}
