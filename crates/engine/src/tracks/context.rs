//! Everything that a track reads and does not change, on one sample.

use super::dice::Dice;
use crate::HeldNoteBuffer;
use crate::feel::SwingGrid;
use crate::harmony::Harmony;
use crate::score::TrackIndex;
use crate::settings::Extras;
use crate::time::{Bars, Clock, Sample, Timeline, floor};
use alberti_model::{
    self as model, FigureKind, Follow, GlobalParams, Order, Pitch, Rate, Scale, ScaleSet, Source, Ticks,
    TrackId, TrackParams, TransposeSequence, Value,
};
use std::ops::RangeInclusive;

/// What a step counts as while Sync is off, so that steps with a note value keep their proportion.
pub(crate) const FREE_STEP: Rate = Rate::SIXTEENTH;

/// The samples in a tick of a track whose Sync is off.
pub(crate) fn free_speed(params: &TrackParams, sample_rate: f64) -> f64 {
    sample_rate / (params.free_rate.hertz() * FREE_STEP.ticks() as f64)
}

#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) id: TrackId,
    pub(crate) now: Sample,
    pub(crate) global: &'a GlobalParams,
    pub(crate) params: &'a TrackParams,
    pub(crate) track: &'a model::Track,
    pub(crate) index: &'a TrackIndex,
    pub(crate) sequence: &'a TransposeSequence,
    /// The chord that it plays from.
    pub(crate) keys: &'a HeldNoteBuffer,
    pub(crate) harmony: &'a Harmony,
    pub(crate) scale: ScaleSet,
    pub(crate) extras: Extras,
    pub(crate) clock: &'a Clock,
    /// The track's own time: the song's, unless Sync is off.
    pub(crate) line: &'a Timeline,
    /// Neither muted nor silenced by another's solo.
    pub(crate) audible: bool,
}

impl Context<'_> {
    #[inline]
    pub(crate) fn rate(&self) -> Rate {
        if self.params.sync { self.params.rate } else { FREE_STEP }
    }

    #[inline]
    pub(super) fn swing(&self, origin: Ticks) -> SwingGrid {
        SwingGrid::new(self.rate().ticks(), self.params.swing, origin)
    }

    /// Whether it is an Intervals track that follows its keys in this way.
    #[inline]
    pub(super) fn follows(&self, follow: Follow) -> bool {
        self.track.setup.source == Source::Intervals && self.track.setup.follow == follow
    }

    /// Whether its keys sound as they are, with no steps.
    pub(crate) fn passes_keys(&self) -> bool {
        self.track.setup.source == Source::Arp && self.is_unordered()
    }

    /// Whether neither Order nor Figure makes an arpeggio.
    pub(crate) fn is_unordered(&self) -> bool {
        self.params.order == Order::Off && self.params.figure.kind() == FigureKind::ByOrder
    }

    /// So many milliseconds, in ticks of the track's own time.
    pub(crate) fn ticks(&self, milliseconds: u8) -> f64 {
        f64::from(milliseconds) * self.clock.sample_rate / 1000.0 / self.line.samples_per_tick
    }

    /// The bar lines in the track's own time.
    pub(super) fn bars(&self) -> Bars {
        if self.params.sync {
            return self.clock.bars;
        }
        let scale = self.clock.line.samples_per_tick / self.line.samples_per_tick;
        let phase =
            self.line.tick_at(self.now) + (self.clock.bars.phase - self.clock.line.tick_at(self.now)) * scale;
        Bars { length: self.clock.bars.length * scale, phase }
    }

    /// The dice for whatever happens at a position.
    #[inline]
    pub(crate) fn dice(&self, position: i64) -> Dice {
        Dice::default().and(position << 20 | i64::from(self.global.seed.get()) << 4 | self.id.index() as i64)
    }

    /// The semitones, or degrees, that the track adds to a note starting at `tick` of its own time.
    #[inline]
    pub(super) fn transposition(&self, tick: f64) -> i32 {
        let setup = &self.track.setup;
        if !setup.chord_follow || setup.is_drums() {
            return self.params.transpose.raw();
        }
        let tick = if self.params.sync { tick } else { self.clock.line.tick_at(self.now) };
        self.params.transpose.raw() + self.sequence.semitones_at(floor(tick + crate::time::HAIR))
    }

    /// Whether [`Self::fit`] is sure to move none of these note numbers.
    #[inline]
    pub(super) fn leaves_alone(&self, numbers: RangeInclusive<i32>) -> bool {
        self.scale == Scale::Chromatic && *numbers.start() >= 0 && *numbers.end() <= Pitch::SPEC.max
    }

    /// A note number moved by semitones, or by degrees if the track counts in those.
    #[inline]
    pub(super) fn transposed(&self, number: i32, by: i32) -> i32 {
        let setup = &self.track.setup;
        if setup.in_degrees && !setup.is_drums() {
            self.scale.step(self.global.key, number, by)
        } else {
            number + by
        }
    }

    /// The pitch for a transposed note number: in the scale, then in MIDI's range.
    #[inline(always)]
    pub(crate) fn fit(&self, number: i32) -> Option<Pitch> {
        let setup = &self.track.setup;
        let stays = self.scale == Scale::Chromatic || setup.is_drums() || self.harmony.is_exact(number);
        setup.out_of_range.fit(if stays { number } else { self.scale.snap(self.global.key, number) })
    }
}
