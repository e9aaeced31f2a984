//! The parameters and the score in force, which every stage reads and none changes.

use crate::Score;
use crate::time::{Clock, Sample};
use crate::track_set::TrackSet;
use alberti_model::{GrooveKind, Params, Preset, ScaleSet, Source, TrackId, TrackSetup, Value, is_default};
use std::sync::Arc;

#[derive(Debug)]
pub(crate) struct Settings {
    pub(crate) params: Params,
    pub(crate) score: Arc<Score>,
    /// The tracks that are neither muted nor silenced by a solo.
    pub(crate) audible: TrackSet,
    /// The track being recorded. Keys sound on its channel, and no track takes them.
    pub(crate) monitor: Option<TrackId>,
    pub(crate) scale: ScaleSet,
    pub(crate) extras: [Extras; TrackId::COUNT],
    /// Some track takes its keys from another.
    pub(crate) has_followers: bool,
}

/// Which of the slower ways a track's steps and notes must take. What is off costs nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Extras {
    /// Its steps need more than their notes and the lanes that every step has.
    pub(crate) detailed: bool,
    /// Humanise or a groove moves its steps.
    pub(crate) loose: bool,
    /// Its notes pass through the feel stage.
    pub(crate) staged: bool,
    /// Its notes are the keys of another track.
    pub(crate) leads: bool,
}

impl Settings {
    pub(crate) fn new(preset: &Preset) -> Self {
        let score = Arc::new(Score::new(preset.document.clone()));
        let (scale, extras) = (preset.scale(), Default::default());
        let mut settings = Self {
            params: preset.params,
            score,
            audible: TrackSet::NONE,
            monitor: None,
            scale,
            extras,
            has_followers: false,
        };
        settings.update_audible();
        TrackId::all().for_each(|id| settings.update_extras(id));
        settings
    }

    pub(crate) fn update_extras(&mut self, id: TrackId) {
        let (params, setup, index) = (self.params.track(id), self.setup(id), self.score.index(id));
        let leads = setup.source != Source::Chords
            && TrackId::all().any(|other| self.score.leader(other) == Some(id));
        let loose = !is_default(&params.humanise) || params.groove.kind() != GrooveKind::Off;
        let is_plain = is_default(&(params.strum, params.echoes)) && !setup.mpe && !index.has_slides;
        let has_details = index.has_details || index.has_slides || setup.source == Source::Chords;
        let detailed = loose || has_details || !is_default(&params.density);
        self.extras[id.index()] = Extras { detailed, loose, staged: leads || !is_plain, leads };
        self.has_followers = self.score.levels.len() > 1;
    }

    /// Works out [`Self::scale`] afresh; `true` if it changed.
    pub(crate) fn update_scale(&mut self) -> bool {
        let scale = self.score.document().info.scale(&self.params.global);
        std::mem::replace(&mut self.scale, scale) != scale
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
