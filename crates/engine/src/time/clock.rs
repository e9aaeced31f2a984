//! Follows the host's transport, and runs on by itself where the host is silent.

use super::{Bars, NEVER, Sample, Timeline};
use crate::event::{Block, Transport};
use alberti_model::TICKS_PER_BEAT;
use std::ops::Range;

pub(crate) const BEAT: f64 = TICKS_PER_BEAT as f64;
/// Ardour rounds its position to 1/1920 of a beat, the coarsest rounding that we know of.
pub(crate) const HOST_ROUNDING: f64 = BEAT / 1920.0;
/// A position that is off by less than this many ticks is corrected without counting as a jump.
const SLIP: f64 = 1.0;
/// The samples in the longest block that hosts commonly use.
const LONG_BLOCK: u32 = 8192;
/// A position that is two blocks old counts as stale only if it lags by less than this.
const STALE_SECONDS: f64 = 0.05;
/// Positions further out are nonsense, and would overflow the tick arithmetic.
const FURTHEST_BEAT: f64 = 1e9;

/// What the transport did between two samples. A later kind includes what an earlier one needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Motion {
    #[default]
    Steady,
    /// The same music goes on, on other samples.
    Retimed,
    Stopped,
    /// It went back to the start of its loop.
    Looped,
    /// It started, or moved somewhere else.
    Jumped,
}

#[derive(Debug)]
pub(crate) struct Clock {
    pub(crate) line: Timeline,
    pub(crate) bars: Bars,
    pub(crate) host_playing: bool,
    pub(crate) sample_rate: f64,
    pub(crate) tempo: f64,
    /// When the loop ends. Not every host splits its block there.
    pub(crate) wrap_due: Sample,
    loop_start: f64,
    loop_length: f64,
    /// We went back to the loop's start by our own arithmetic, so the host's next position is more exact.
    wrapped: bool,
    /// The last block's position was passed over as stale.
    was_stale: bool,
    /// The last two positions that the host gave, in quarter notes, the newest first.
    reported: [f64; 2],
    last_frames: u32,
    last_bar: (u64, u64),
}

impl Default for Clock {
    fn default() -> Self {
        let (sample_rate, tempo) = (48_000.0, 120.0);
        Self {
            line: Timeline::new(0, 0.0, samples_per_tick(sample_rate, tempo)),
            bars: Bars { length: 4.0 * BEAT, phase: 0.0 },
            host_playing: false,
            sample_rate,
            tempo,
            wrap_due: NEVER,
            loop_start: 0.0,
            loop_length: 0.0,
            wrapped: false,
            was_stale: false,
            reported: [0.0; 2],
            last_frames: 0,
            last_bar: bar_of(&Transport::default()),
        }
    }
}

fn samples_per_tick(sample_rate: f64, tempo: f64) -> f64 {
    sample_rate * 60.0 / (tempo * BEAT)
}

/// What the host says of the bar, in a form that is quick to compare.
#[inline]
fn bar_of(host: &Transport) -> (u64, u64) {
    (host.bar_beats.map_or(u64::MAX, f64::to_bits), host.bar_start.map_or(u64::MAX, f64::to_bits))
}

fn ticks(beat: f64) -> Option<f64> {
    (beat.abs() < FURTHEST_BEAT).then_some(beat * BEAT)
}

impl Clock {
    /// Whether the transport is just where the last block left it, as it nearly always is. If not,
    /// call [`Self::begin`].
    #[inline]
    pub(crate) fn is_on_course(&mut self, now: Sample, block: &Block) -> bool {
        let host = &block.transport;
        let in_place = || {
            let expected =
                host.beat.is_some_and(|beat| (beat * BEAT - self.line.tick_at(now)).abs() <= HOST_ROUNDING);
            expected && !self.wrapped && host.looping.is_none() && self.wrap_due == NEVER
        };
        let on_course = host.playing == self.host_playing
            && host.tempo == Some(self.tempo)
            && block.sample_rate == self.sample_rate
            && bar_of(host) == self.last_bar
            && (!host.playing || in_place());
        if on_course {
            (self.last_frames, self.was_stale) = (block.frames, false);
            self.reported = [host.beat.unwrap_or_default(), self.reported[0]];
        }
        on_course
    }

    /// Follows the transport at the start of any block, and says what it did.
    pub(crate) fn begin(&mut self, now: Sample, block: &Block) -> Motion {
        let host = &block.transport;
        let (mut motion, mut slip) = (Motion::Steady, SLIP);
        if host.tempo != Some(self.tempo) || block.sample_rate != self.sample_rate {
            let before = self.line.samples_per_tick;
            if self.set_speed(now, block) {
                motion = Motion::Retimed;
                // The tempo may have changed anywhere in the last block. Short blocks count as long
                // ones, so that their size does not decide what is a jump.
                slip += f64::from(self.last_frames.max(LONG_BLOCK))
                    * (1.0 / before - 1.0 / self.line.samples_per_tick).abs();
            }
        }
        let position = host.beat.and_then(ticks);
        let stale = !self.was_stale
            && host.playing
            && self.host_playing
            && host.beat.is_some_and(|beat| self.is_stale(now, beat));
        (self.last_frames, self.was_stale) = (block.frames, stale);
        if stale {
            if self.wrap_due != NEVER {
                self.wrap_due = self.line.due(self.loop_start + self.loop_length).max(now);
            }
            return motion;
        }
        self.reported = [host.beat.unwrap_or_default(), self.reported[0]];

        if host.playing {
            motion = motion.max(self.follow(now, position, slip));
        } else if self.host_playing {
            motion = Motion::Stopped;
        }
        self.host_playing = host.playing;

        if bar_of(host) != self.last_bar && self.set_bars(now, block, motion) {
            motion = motion.max(Motion::Retimed);
        }
        self.wrap_due = match host.looping {
            Some(range) if host.playing => self.loop_end(now, range).unwrap_or(NEVER),
            None if !host.playing && motion != Motion::Stopped && self.wrap_due == now => now,
            _ => NEVER,
        };
        motion
    }

    /// Whether the host has given the position of an earlier block again. If it really went back by
    /// so little, its next position says so, and the jump is followed one block late.
    #[inline]
    fn is_stale(&self, now: Sample, beat: f64) -> bool {
        let lag = || (self.line.tick_at(now) - beat * BEAT).abs() * self.line.samples_per_tick;
        let is_old =
            beat == self.reported[0] || beat == self.reported[1] && lag() < STALE_SECONDS * self.sample_rate;
        is_old && lag() > HOST_ROUNDING * self.line.samples_per_tick
    }

    /// The last block has grown by so many samples.
    pub(crate) fn extend(&mut self, frames: u32) {
        self.last_frames = self.last_frames.saturating_add(frames);
    }

    /// So many milliseconds, in samples.
    pub(crate) fn samples(&self, milliseconds: u8) -> Sample {
        (f64::from(milliseconds) * self.sample_rate / 1000.0 + 0.5) as Sample
    }

    /// The start and the end of the loop, if the song will come round in it.
    pub(crate) fn coming_loop(&self) -> Option<(f64, f64)> {
        (self.wrap_due != NEVER).then_some((self.loop_start, self.loop_start + self.loop_length))
    }

    /// By how many samples an event that the host means for a grid line may miss ours. That is one,
    /// unless the host is seen to round its position.
    pub(crate) fn grid_tolerance(&self, block_start: Sample) -> Sample {
        let error = (self.reported[0] * BEAT - self.line.tick_at(block_start)).abs();
        let rounds = error <= HOST_ROUNDING && error * self.line.samples_per_tick > 0.1;
        if rounds { (HOST_ROUNDING * self.line.samples_per_tick) as Sample + 1 } else { 1 }
    }

    #[cold]
    fn set_speed(&mut self, now: Sample, block: &Block) -> bool {
        if let Some(tempo) = block.transport.tempo.filter(|&tempo| tempo.is_finite() && tempo > 0.0) {
            self.tempo = tempo.clamp(0.1, 10_000.0);
        }
        if (100.0..1e8).contains(&block.sample_rate) {
            self.sample_rate = block.sample_rate;
        }
        self.line.set_speed(now, samples_per_tick(self.sample_rate, self.tempo))
    }

    #[inline]
    fn follow(&mut self, now: Sample, position: Option<f64>, slip: f64) -> Motion {
        if !self.host_playing {
            self.locate(now, position.unwrap_or(0.0));
            return Motion::Jumped;
        }
        let Some(position) = position else { return Motion::Steady };
        let error = (position - self.line.tick_at(now)).abs();
        if error <= HOST_ROUNDING && !self.wrapped {
            return Motion::Steady;
        }
        self.correct(now, position, error, slip)
    }

    #[cold]
    fn correct(&mut self, now: Sample, position: f64, error: f64, slip: f64) -> Motion {
        let sample = 1.0 / self.line.samples_per_tick;
        let near = HOST_ROUNDING + 1.5 * sample;
        let a_loop_apart = self.loop_length > 0.0 && (error - self.loop_length).abs() <= near;
        if self.wrapped && a_loop_apart && position > self.line.tick_at(now) {
            // The host has yet to wrap, by a sample or so.
            return Motion::Steady;
        }
        if error <= if std::mem::take(&mut self.wrapped) { 0.5 * sample } else { near } {
            return Motion::Steady;
        }
        self.locate(now, position);
        match error <= near + slip {
            true => Motion::Retimed,
            false if a_loop_apart => Motion::Looped,
            false => Motion::Jumped,
        }
    }

    /// Goes on from `tick`.
    pub(crate) fn locate(&mut self, now: Sample, tick: f64) {
        self.line = Timeline::new(now, tick, self.line.samples_per_tick);
        self.wrapped = false;
    }

    #[cold]
    fn set_bars(&mut self, now: Sample, block: &Block, motion: Motion) -> bool {
        let (host, before) = (&block.transport, self.bars);
        self.last_bar = bar_of(host);
        let length = host.bar_beats.filter(|beats| (0.01..=1024.0).contains(beats));
        let length = length.map_or(before.length, |beats| beats * BEAT);
        // Ardour reports the start of bar two during bar one, so only a plausible start counts.
        let position = self.line.tick_at(now);
        let plausible = |start: &f64| host.playing && (-SLIP..length + SLIP).contains(&(position - start));
        let phase = match host.bar_start.and_then(ticks).filter(plausible) {
            Some(start) => start.round().rem_euclid(length),
            None if length == before.length => before.phase,
            // The metre changed as the song played, and that happens on a bar line.
            None if host.playing && motion < Motion::Looped => {
                before.line_before(position + SLIP, 1).rem_euclid(length)
            }
            None => 0.0,
        };
        self.bars = Bars { length, phase };
        self.bars != before
    }

    fn loop_end(&mut self, now: Sample, (start, end): (f64, f64)) -> Option<Sample> {
        let (start, end) = (ticks(start)?, ticks(end)?);
        (self.loop_start, self.loop_length) = (start, end - start);
        let long_enough =
            self.loop_length > 2.0 * SLIP && self.loop_length * self.line.samples_per_tick > 4.0;
        (long_enough && self.line.tick_at(now) < end).then(|| self.line.due(end).max(now))
    }

    /// While the host is stopped, has the song repeat these bars, counted from 0, or none.
    pub(crate) fn loop_own_bars(&mut self, now: Sample, bars: Option<Range<usize>>) {
        let beat = |bar: usize| bar as f64 * self.bars.length / BEAT;
        let range = bars.map(|bars| (beat(bars.start), beat(bars.end)));
        // A wrap that is due on this very sample must not be lost.
        if !self.host_playing && (self.wrap_due != now || range.is_none()) {
            self.wrap_due = range.and_then(|range| self.loop_end(now, range)).unwrap_or(NEVER);
        }
    }

    /// Goes back to the start of the loop, now that [`Self::wrap_due`] has come.
    pub(crate) fn wrap(&mut self, now: Sample) {
        self.line.shift(-self.loop_length);
        self.wrapped = true;
        self.wrap_due = now + (self.loop_length * self.line.samples_per_tick).round() as Sample;
    }
}
