//! Musical time against samples.

use alberti_model::Ticks;

/// Samples since the engine was made. It never jumps.
pub(crate) type Sample = i64;

/// A moment or a length of musical time. Unlike [`Ticks`], it need not be whole.
pub(crate) type Tick = f64;

/// When something that is not scheduled is due.
pub(crate) const NEVER: Sample = Sample::MAX;

/// Far more than rounding error and far less than a sample or a tick. It makes a time that lies
/// exactly on a boundary fall on the same side however it was computed.
pub(crate) const HAIR: f64 = 1e-6;

/// On baseline x86-64, `f64::floor` is a library call, and even a cast is slow, as it must saturate.
#[inline]
pub(crate) fn floor(value: f64) -> i64 {
    // A sum with this has no bits left for a fraction, so its low bits are the nearest whole number.
    const LARGE: f64 = (3_u64 << 51) as f64;
    if value.abs() < LARGE / 4.0 {
        let sum = value + LARGE;
        sum.to_bits() as i64 - LARGE.to_bits() as i64 - i64::from(sum - LARGE > value)
    } else {
        value as i64
    }
}

/// A straight line through one anchor. Every time is computed from the anchor, never from the
/// event before, so rounding cannot add up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Timeline {
    sample: Sample,
    tick: f64,
    pub(crate) samples_per_tick: f64,
}

impl Timeline {
    pub(crate) fn new(sample: Sample, tick: f64, samples_per_tick: f64) -> Self {
        Self { sample, tick, samples_per_tick }
    }

    /// The sample nearest to `tick`.
    #[inline]
    pub(crate) fn due(&self, tick: f64) -> Sample {
        self.sample.saturating_add(floor((tick - self.tick) * self.samples_per_tick + (0.5 + HAIR)))
    }

    /// The same moment as `tick` of `other`.
    pub(crate) fn converted(&self, other: &Self, tick: Tick) -> Tick {
        let samples = (other.sample - self.sample) as f64 + (tick - other.tick) * other.samples_per_tick;
        self.tick + samples / self.samples_per_tick
    }

    #[inline]
    pub(crate) fn tick_at(&self, sample: Sample) -> f64 {
        self.tick + (sample - self.sample) as f64 / self.samples_per_tick
    }

    /// The earliest tick that is due at `sample` or later.
    #[inline]
    pub(crate) fn first_tick_of(&self, sample: Sample) -> f64 {
        self.tick_at(sample) - (0.5 + HAIR) / self.samples_per_tick
    }

    /// Goes on from `sample` at another speed; `false` if that is the speed already.
    pub(crate) fn set_speed(&mut self, sample: Sample, samples_per_tick: f64) -> bool {
        let changed = samples_per_tick != self.samples_per_tick;
        if changed {
            *self = Self::new(sample, self.tick_at(sample), samples_per_tick);
        }
        changed
    }

    pub(crate) fn shift(&mut self, ticks: f64) {
        self.tick += ticks;
    }
}

/// Where the bar lines are, in ticks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bars {
    pub(crate) length: f64,
    /// The first bar line from tick 0 on.
    pub(crate) phase: f64,
}

impl Bars {
    /// The last line at or before `tick`, counting only every `bars`-th.
    pub(crate) fn line_before(&self, tick: f64, bars: u8) -> f64 {
        let length = self.length * f64::from(bars);
        self.phase + floor((tick - self.phase + HAIR) / length) as f64 * length
    }

    /// The first line after `tick`.
    pub(crate) fn line_after(&self, tick: f64) -> f64 {
        self.line_before(tick, 1) + self.length
    }
}

/// The first multiple of `grid` at or after `tick`.
pub(crate) fn grid_from(tick: f64, grid: Ticks) -> Ticks {
    -floor((HAIR - tick) / grid as f64) * grid
}

/// The last multiple of `grid` at or before `tick`.
pub(crate) fn grid_before(tick: f64, grid: Ticks) -> Ticks {
    floor((tick + HAIR) / grid as f64) * grid
}

/// The whole tick that is nearest. With Sync off, a bar line can fall between two.
pub(crate) fn nearest_tick(tick: Tick) -> Ticks {
    floor(tick + 0.5 + HAIR)
}
