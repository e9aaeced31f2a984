//! The whole of what is saved.

use crate::{
    BarRange, Binding, Bounded, GlobalParams, Metre, Output, OutputId, ParamId, Params, Pattern, PatternId,
    Program, ProgramId, ScaleSet, Sections, Tempo, Track, TrackId, TrackParams, TransposeSequence, UserScale,
    Value,
};
use std::sync::Arc;

record! {
    /// What describes a preset.
    #[non_exhaustive]
    Info {
        /// Its name. Any text; it is never used as a path.
        name: String,
        /// The group that the browser lists it under.
        category: String,
        /// A line on what it is for.
        description: String,
        /// The tempo wherever no host sets one.
        tempo: Tempo,
        /// The time signature wherever no host sets one.
        metre: Metre,
        /// Keys and values that are kept but mean nothing to Alberti.
        metadata: Vec<(String, String)>,
        /// MIDI clock stops with the song. Otherwise it runs on, so that hardware keeps the tempo.
        clock_stops: bool,
        /// The preset's own scales, from which the User Scale parameter chooses.
        scales: Bounded<UserScale, 8>,
        /// The named parts of the song.
        sections: Sections,
        /// The bars that repeat while the song runs on Alberti's own clock.
        loop_bars: Option<BarRange>,
    }
}

impl Info {
    /// The scale in force: one of the preset's own if the parameters choose one, or else Scale.
    #[inline]
    pub fn scale(&self, params: &GlobalParams) -> ScaleSet {
        let own = params.user_scale.and_then(|id| self.scales.get(id.index()));
        own.map_or(params.scale.set(), |own| own.notes)
    }
}

/// Everything in a preset that is not a host parameter. Cloning shares the contents.
// `Eq`, here and on its parts, lets `Arc` skip whatever two documents share when they are compared.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Document {
    /// What describes it.
    pub info: Arc<Info>,
    /// The tracks.
    pub tracks: [Arc<Track>; TrackId::COUNT],
    /// The progression that tracks with chord follow add.
    pub transpose: TransposeSequence,
    /// The programs.
    pub programs: Arc<[Program; 128]>,
    /// The outputs.
    pub outputs: [Output; OutputId::COUNT],
    /// The controllers that move parameters.
    pub bindings: Bounded<Binding, 256>,
}

impl Default for Document {
    fn default() -> Self {
        let track = Arc::new(Track::default());
        Self {
            info: Arc::default(),
            tracks: std::array::from_fn(|_| track.clone()),
            transpose: TransposeSequence::default(),
            programs: Arc::new(std::array::from_fn(|_| Program::default())),
            outputs: std::array::from_fn(|index| Output::initial(OutputId::from_index(index))),
            bindings: Bounded::default(),
        }
    }
}

/// A preset would pass [`Document::STEP_LIMIT`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("too many steps: a preset holds at most 131,072 in all its patterns together")]
pub struct TooManySteps;

impl Document {
    /// The most steps in all patterns together. Blank patterns do not count.
    pub const STEP_LIMIT: usize = 131_072;

    /// One track.
    #[inline]
    pub fn track(&self, id: TrackId) -> &Track {
        &self.tracks[id.index()]
    }

    /// One track, to change.
    pub fn track_mut(&mut self, id: TrackId) -> &mut Track {
        Arc::make_mut(&mut self.tracks[id.index()])
    }

    /// One program.
    pub fn program(&self, id: ProgramId) -> &Program {
        &self.programs[id.index()]
    }

    /// One program, to change.
    pub fn program_mut(&mut self, id: ProgramId) -> &mut Program {
        &mut Arc::make_mut(&mut self.programs)[id.index()]
    }

    /// What describes it, to change.
    pub fn info_mut(&mut self) -> &mut Info {
        Arc::make_mut(&mut self.info)
    }

    /// Checks the one limit that no single value can.
    pub fn check_size(&self) -> Result<(), TooManySteps> {
        let patterns = self.tracks.iter().flat_map(|track| &track.patterns);
        let steps: usize = patterns.map(|pattern| pattern.weight()).sum();
        if steps <= Self::STEP_LIMIT { Ok(()) } else { Err(TooManySteps) }
    }
}

/// Everything that makes Alberti sound as it does.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Preset {
    /// The values that a host can automate.
    pub params: Params,
    /// The rest.
    pub document: Document,
}

impl Preset {
    /// One pattern.
    pub fn pattern(&self, track: TrackId, pattern: PatternId) -> &Pattern {
        self.document.track(track).pattern(pattern)
    }

    /// One pattern, to change.
    pub fn pattern_mut(&mut self, track: TrackId, pattern: PatternId) -> &mut Pattern {
        self.document.track_mut(track).pattern_mut(pattern)
    }

    /// The scale in force.
    pub fn scale(&self) -> ScaleSet {
        self.document.info.scale(&self.params.global)
    }

    /// The tracks that are on.
    pub fn active_tracks(&self) -> impl Iterator<Item = TrackId> + '_ {
        TrackId::all().filter(|&track| self.params.track(track).on)
    }

    /// The first track that is on, or else track 1.
    pub fn first_active_track(&self) -> TrackId {
        self.active_tracks().next().unwrap_or_default()
    }

    /// The pattern that a track plays; of a chain, the first.
    pub fn current_pattern(&self, track: TrackId) -> PatternId {
        let first_in_chain = || self.document.track(track).chain.first().map(|entry| entry.pattern);
        self.params.track(track).pattern.pattern().or_else(first_in_chain).unwrap_or_default()
    }

    /// Whether a track is on or has anything in it.
    pub fn is_used(&self, track: TrackId) -> bool {
        self.params.track(track).on || *self.document.track(track) != Track::default()
    }

    /// Replaces track `to` with track `from` of `other`, parameters included.
    pub fn copy_track(&mut self, to: TrackId, other: &Self, from: TrackId) {
        *self.params.track_mut(to) = *other.params.track(from);
        self.document.tracks[to.index()] = other.document.tracks[from.index()].clone();
        if self.document.depth(to).is_err() {
            self.document.track_mut(to).setup.keys_from = None;
        }
    }

    /// Swaps two tracks. Scenes, learned controllers and the tracks that take their keys follow them.
    pub fn swap_tracks(&mut self, a: TrackId, b: TrackId) {
        self.params.tracks.swap(a.index(), b.index());
        self.document.tracks.swap(a.index(), b.index());
        for entry in
            Arc::make_mut(&mut self.document.programs).iter_mut().flat_map(|program| program.scene.iter_mut())
        {
            entry.track = swapped(entry.track, a, b);
        }
        self.change_leaders(|leader| Some(swapped(leader, a, b)));
        for binding in self.document.bindings.iter_mut() {
            if let ParamId::Track(track, _) = &mut binding.param {
                *track = swapped(*track, a, b);
            }
        }
    }

    /// Swaps two of a track's patterns. What it plays, its chain and scenes follow them.
    pub fn swap_patterns(&mut self, id: TrackId, a: PatternId, b: PatternId) {
        let track = self.document.track_mut(id);
        track.patterns.swap(a.index(), b.index());
        track.chain.iter_mut().for_each(|entry| entry.pattern = swapped(entry.pattern, a, b));
        let scenes = Arc::make_mut(&mut self.document.programs)
            .iter_mut()
            .flat_map(|program| program.scene.iter_mut());
        let selections = scenes.filter(|entry| entry.track == id).map(|entry| &mut entry.pattern);
        for selection in selections.chain([&mut self.params.track_mut(id).pattern]) {
            *selection = swapped(*selection, a.into(), b.into());
        }
    }

    /// Empties a track and turns it off.
    pub fn remove_track(&mut self, track: TrackId) {
        let params = self.params.track_mut(track);
        *params = TrackParams::initial(track);
        params.on = false;
        self.document.tracks[track.index()] = Arc::default();
        self.change_leaders(|leader| (leader != track).then_some(leader));
    }

    fn change_leaders(&mut self, change: impl Fn(TrackId) -> Option<TrackId>) {
        for id in TrackId::all() {
            let old = self.document.track(id).setup.keys_from;
            if old.and_then(&change) != old {
                self.document.track_mut(id).setup.keys_from = old.and_then(&change);
            }
        }
    }

    /// Becomes `other`, but for the parameters that [say how this instance is being
    /// used](ParamId::is_performance_switch).
    pub fn load(&mut self, other: &Self) {
        self.document = other.document.clone();
        for id in ParamId::all().filter(|id| !id.is_performance_switch()) {
            self.params.set(id, other.params.get(id));
        }
    }
}

fn swapped<T: PartialEq>(value: T, a: T, b: T) -> T {
    if value == a {
        b
    } else if value == b {
        a
    } else {
        value
    }
}
