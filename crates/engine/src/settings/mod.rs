//! The parameters and the score in force, which every stage reads and none changes.

mod reach;

pub(crate) use reach::Reach;

use crate::score::{FREE_STEP, Layout, Path, Score};
use crate::time::{Clock, Sample};
use crate::track_set::TrackSet;
use alberti_model::{GrooveKind, Params, Preset, ScaleSet, TrackId, TrackParams, TrackSetup, Value};
use std::sync::Arc;

#[derive(Debug)]
pub(crate) struct Settings {
    pub(crate) params: Params,
    pub(crate) score: Arc<Score>,
    layouts: Box<[Layout; TrackId::COUNT]>,
    /// The tracks that no other's solo silences.
    pub(crate) soloed: TrackSet,
    /// The track being recorded. Keys sound on its channel, and no track takes them.
    pub(crate) monitor: Option<TrackId>,
    pub(crate) scale: ScaleSet,
    /// For each track, those that are on and take their keys from it.
    pub(crate) followers: [TrackSet; TrackId::COUNT],
    pub(crate) reach: [Reach; TrackId::COUNT],
}

/// The samples in a tick of a track whose Sync is off.
pub(crate) fn free_speed(params: &TrackParams, sample_rate: f64) -> f64 {
    sample_rate / (params.free_rate.hertz() * FREE_STEP.ticks() as f64)
}

/// Whether Humanise or a groove acts on a track.
#[inline]
pub(crate) fn is_loose(params: &TrackParams) -> bool {
    params.humanise.get() > 0 || params.groove.kind() != GrooveKind::Off
}

impl Settings {
    pub(crate) fn new(preset: &Preset) -> Self {
        let score = Arc::new(Score::new(preset.document.clone()));
        let layout = |id| score.layout(id, preset.params.track(id));
        let mut settings = Self {
            params: preset.params,
            layouts: Box::new(std::array::from_fn(|index| layout(TrackId::from_index(index)))),
            score,
            soloed: TrackSet::ALL,
            monitor: None,
            scale: preset.scale(),
            followers: Default::default(),
            reach: Default::default(),
        };
        settings.update_roles();
        settings
    }

    /// Works out [`Self::soloed`] and [`Self::followers`] afresh.
    pub(crate) fn update_roles(&mut self) {
        let on = TrackSet::matching(|id| self.params.track(id).on);
        let soloed = on.among(TrackSet::matching(|id| self.setup(id).solo));
        self.soloed = if soloed.is_empty() { TrackSet::ALL } else { soloed };
        self.followers = Default::default();
        for id in on.iter() {
            if let Some(leader) = self.score.leader(id) {
                self.followers[leader.index()].set(id, true);
            }
        }
    }

    /// Works out a track's layout afresh. Call it while the score that the old one came from is alive.
    pub(crate) fn update_layout(&mut self, id: TrackId) {
        self.layouts[id.index()] = self.score.layout(id, self.params.track(id));
    }

    #[inline]
    pub(crate) fn layout(&self, id: TrackId) -> &Layout {
        &self.layouts[id.index()]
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

    /// Whether a track is on and not bypassed.
    pub(crate) fn is_enabled(&self, id: TrackId) -> bool {
        self.params.track(id).on && !self.params.global.bypass
    }

    /// These tracks, and all whose keys pass through one of them.
    pub(crate) fn with_followers(&self, mut tracks: TrackSet) -> TrackSet {
        for id in self.score.order {
            if tracks.contains(id) {
                tracks |= self.followers[id.index()];
            }
        }
        tracks
    }

    /// The tracks that are on and for which `hears` holds. While one is recorded, there are none.
    pub(crate) fn listeners(&self, hears: impl Fn(&TrackSetup) -> bool) -> TrackSet {
        TrackSet::matching(|id| self.monitor.is_none() && self.params.track(id).on && hears(self.setup(id)))
    }

    /// The samples in a tick of a track's own time.
    pub(crate) fn samples_per_tick(&self, id: TrackId, clock: &Clock) -> f64 {
        let params = self.params.track(id);
        if params.sync { clock.line.samples_per_tick } else { free_speed(params, clock.sample_rate) }
    }

    /// How long a track's step lasts at its Rate.
    pub(crate) fn step_length(&self, id: TrackId, clock: &Clock) -> Sample {
        let rate = Path::new(self.params.track(id)).rate;
        (rate.ticks() as f64 * self.samples_per_tick(id, clock)).round() as Sample
    }
}
