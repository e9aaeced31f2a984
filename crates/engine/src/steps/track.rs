//! Everything about one track that the stages read and do not change.

use super::dice::Dice;
use crate::score::{FREE_STEP, Layout};
use crate::settings::{Reach, Settings, is_loose};
use crate::time::{HAIR, NEVER, Sample, Tick, TrackTime, floor};
use alberti_model::{
    self as model, FigureKind, Follow, GlobalParams, Order, Rate, Source, TrackId, TrackParams, TrackSetup,
    Value,
};

/// The steps that are never early, because they would get the chord before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Downbeats {
    /// Any beat can bring a new chord. A nudge that was drawn still applies.
    Beats,
    /// The first step from each of these samples on, where a chord is known to begin.
    At([Sample; 2]),
}

impl Downbeats {
    pub(crate) const NONE: Self = Self::At([NEVER; 2]);
}

#[derive(Clone, Copy)]
pub(crate) struct TrackView<'a> {
    pub(crate) id: TrackId,
    pub(crate) settings: &'a Settings,
    pub(crate) params: &'a TrackParams,
    pub(crate) track: &'a model::Track,
    pub(crate) index: &'a Layout,
    pub(crate) time: &'a TrackTime,
    pub(crate) downbeats: &'a Downbeats,
}

impl<'a> TrackView<'a> {
    #[inline]
    pub(crate) fn new(
        id: TrackId,
        settings: &'a Settings,
        time: &'a TrackTime,
        downbeats: &'a Downbeats,
    ) -> Self {
        let (params, score) = (settings.params.track(id), &settings.score);
        Self {
            id,
            settings,
            params,
            track: score.document().track(id),
            index: settings.layout(id),
            time,
            downbeats,
        }
    }

    #[inline]
    pub(crate) fn setup(&self) -> &'a TrackSetup {
        &self.track.setup
    }

    #[inline]
    pub(crate) fn global(&self) -> &'a GlobalParams {
        &self.settings.params.global
    }

    #[inline]
    pub(crate) fn reach(&self) -> &'a Reach {
        &self.settings.reach[self.id.index()]
    }

    #[inline]
    pub(crate) fn rate(&self) -> Rate {
        if self.params.sync { self.params.rate } else { FREE_STEP }
    }

    pub(crate) fn longest_step(&self) -> Tick {
        self.index.longest_step(self.rate()) as f64
    }

    /// The longest that a slide, or a note of a follower, can last.
    pub(crate) fn longest_note(&self) -> Tick {
        self.reach().memory
    }

    /// Whether it is an Intervals track that follows its keys in this way.
    #[inline]
    pub(crate) fn follows(&self, follow: Follow) -> bool {
        self.setup().source == Source::Intervals && self.setup().follow == follow
    }

    /// Whether its keys sound as they are, with no steps.
    pub(crate) fn passes_keys(&self) -> bool {
        self.setup().source == Source::Arp && self.is_unordered()
    }

    /// Whether it is a Chords track that holds each chord until the next.
    #[inline]
    pub(crate) fn holds_chords(&self) -> bool {
        self.setup().source == Source::Chords && !self.setup().chord_rhythm
    }

    /// Whether its notes are the keys of another track.
    #[inline]
    pub(crate) fn leads(&self) -> bool {
        !self.settings.followers[self.id.index()].is_empty() && self.setup().source != Source::Chords
    }

    /// Whether neither Order nor Figure makes an arpeggio.
    #[inline]
    pub(crate) fn is_unordered(&self) -> bool {
        self.params.order == Order::Off && self.params.figure.kind() == FigureKind::ByOrder
    }

    /// Whether Humanise or a groove acts on it.
    #[inline]
    pub(crate) fn is_loose(&self) -> bool {
        is_loose(self.params)
    }

    /// The longest that a strum delays a note, with so many keys.
    pub(crate) fn longest_strum(&self, keys: usize) -> Tick {
        match self.params.strum.get().abs() {
            0 => 0.0,
            // The notes of two steps can come together.
            gap => (self.time.ticks(gap) * (2 * self.settings.widest_chord(self.id, keys)) as f64)
                .min(self.reach().memory),
        }
    }

    /// The dice for whatever happens at a position.
    #[inline]
    pub(crate) fn dice(&self, position: i64) -> Dice {
        Dice::default()
            .and(position << 20 | i64::from(self.global().seed.get()) << 4 | self.id.index() as i64)
    }

    /// Whether the transpose sequence moves it.
    #[inline]
    pub(super) fn follows_sequence(&self) -> bool {
        self.setup().chord_follow && !self.setup().is_drums()
    }

    /// The semitones, or degrees, that the track adds to a note starting at `tick`.
    #[inline]
    pub(crate) fn transposition(&self, tick: Tick) -> i32 {
        if !self.follows_sequence() {
            return self.params.transpose.raw();
        }
        let sequence = &self.settings.score.document().transpose;
        self.params.transpose.raw() + sequence.semitones_at(floor(self.time.song_tick(tick) + HAIR))
    }

    /// A note number moved by semitones, or by degrees if the track counts in those.
    #[inline]
    pub(crate) fn transposed(&self, number: i32, by: i32) -> i32 {
        if self.setup().in_degrees && !self.setup().is_drums() {
            self.settings.scale.step(self.global().key, number, by)
        } else {
            number + by
        }
    }
}
