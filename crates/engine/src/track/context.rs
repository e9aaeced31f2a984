//! Everything that a track reads and does not change, on one sample.

use crate::dice::Dice;
use crate::score::TrackIndex;
use crate::swing::Groove;
use crate::timeline::{Bars, Sample, Timeline, floor};
use alberti_model::{
    self as model, GlobalParams, Pitch, Rate, Scale, TrackId, TrackParams, TransposeSequence, Value,
};
use std::ops::RangeInclusive;

/// What a step counts as while Sync is off, so that steps with a note value keep their proportion.
pub(crate) const FREE_STEP: Rate = Rate::SIXTEENTH;

pub(crate) struct Context<'a> {
    pub(crate) id: TrackId,
    pub(crate) now: Sample,
    pub(crate) global: &'a GlobalParams,
    pub(crate) params: &'a TrackParams,
    pub(crate) track: &'a model::Track,
    pub(crate) index: &'a TrackIndex,
    pub(crate) sequence: &'a TransposeSequence,
    pub(crate) song: &'a Timeline,
    pub(crate) song_bars: &'a Bars,
    /// The track's own time: the song's, unless Sync is off.
    pub(crate) line: &'a Timeline,
    pub(crate) sample_rate: f64,
    /// Neither muted nor silenced by another's solo.
    pub(crate) audible: bool,
}

impl Context<'_> {
    #[inline]
    pub(super) fn rate(&self) -> Rate {
        if self.params.sync { self.params.rate } else { FREE_STEP }
    }

    #[inline]
    pub(super) fn groove(&self) -> Groove {
        Groove::new(self.rate().ticks(), self.params.swing)
    }

    /// The bar lines in the track's own time.
    pub(super) fn bars(&self) -> Bars {
        if self.params.sync {
            return *self.song_bars;
        }
        let scale = self.song.samples_per_tick / self.line.samples_per_tick;
        let phase =
            self.line.tick_at(self.now) + (self.song_bars.phase - self.song.tick_at(self.now)) * scale;
        Bars { length: self.song_bars.length * scale, phase }
    }

    /// The dice for whatever happens at a position.
    #[inline]
    pub(super) fn dice(&self, position: i64) -> Dice {
        Dice::default().and(position << 20 | i64::from(self.global.seed.get()) << 4 | self.id.index() as i64)
    }

    /// The semitones that the track adds to a note starting at `tick` of its own time.
    #[inline]
    pub(super) fn transposition(&self, tick: f64) -> i32 {
        let setup = &self.track.setup;
        if !setup.chord_follow || setup.is_drums() {
            return self.params.transpose.raw();
        }
        let tick = if self.params.sync { tick } else { self.song.tick_at(self.now) };
        self.params.transpose.raw() + self.sequence.semitones_at(floor(tick + crate::timeline::HAIR))
    }

    /// Whether [`Self::fit`] is sure to move none of these note numbers.
    #[inline]
    pub(super) fn leaves_alone(&self, numbers: RangeInclusive<i32>) -> bool {
        self.global.scale == Scale::Chromatic && *numbers.start() >= 0 && *numbers.end() <= Pitch::SPEC.max
    }

    /// The pitch for a transposed note number: in the scale, then in MIDI's range.
    #[inline]
    pub(super) fn fit(&self, number: i32) -> Option<Pitch> {
        let setup = &self.track.setup;
        let number = if setup.is_drums() { number } else { self.global.scale.snap(self.global.key, number) };
        setup.out_of_range.fit(number)
    }
}
