//! The parameters and the score in force, which every stage reads and none changes.

use crate::Score;
use crate::time::{Clock, Sample};
use crate::track_set::TrackSet;
use alberti_model::{Params, Preset, TrackId, TrackSetup};
use std::sync::Arc;

#[derive(Debug)]
pub(crate) struct Settings {
    pub(crate) params: Params,
    pub(crate) score: Arc<Score>,
    /// The tracks that are neither muted nor silenced by a solo.
    pub(crate) audible: TrackSet,
    /// The track being recorded. Keys sound on its channel, and no track takes them.
    pub(crate) monitor: Option<TrackId>,
}

impl Settings {
    pub(crate) fn new(preset: &Preset) -> Self {
        let score = Arc::new(Score::new(preset.document.clone()));
        Self { params: preset.params, score, audible: TrackSet::NONE, monitor: None }
    }

    #[inline]
    pub(crate) fn setup(&self, id: TrackId) -> &TrackSetup {
        &self.score.document().track(id).setup
    }

    /// The tracks that are on and for which `hears` holds. While one is recorded, there are none.
    pub(crate) fn listeners(&self, hears: impl Fn(&TrackSetup) -> bool) -> TrackSet {
        TrackSet::matching(|id| self.monitor.is_none() && self.params.track(id).on && hears(self.setup(id)))
    }

    /// How long a track's step lasts at its Rate.
    pub(crate) fn step_length(&self, id: TrackId, clock: &Clock) -> Sample {
        let params = self.params.track(id);
        let samples = match params.sync {
            true => params.rate.ticks() as f64 * clock.line.samples_per_tick,
            false => clock.sample_rate / params.free_rate.hertz(),
        };
        samples.round() as Sample
    }

    /// Works out [`Self::audible`] afresh, and returns the tracks for which it changed.
    pub(crate) fn update_audible(&mut self) -> TrackSet {
        let soloed = TrackSet::matching(|id| self.params.track(id).on && self.setup(id).solo);
        let audible = TrackSet::matching(|id| {
            !self.params.track(id).mute && (soloed.is_empty() || soloed.contains(id))
        });
        std::mem::replace(&mut self.audible, audible).differences(audible)
    }
}
