//! The time of one track: the song's, unless its Sync is off.

use super::clock::Clock;
use super::timeline::{Bars, Tick, Timeline};

#[derive(Clone, Copy, Debug)]
pub(crate) struct TrackTime {
    /// The track's own ticks against samples.
    pub(crate) line: Timeline,
    /// The bar lines, in the track's own ticks.
    pub(crate) bars: Bars,
    pub(crate) song: Timeline,
    pub(crate) sample_rate: f64,
    is_free: bool,
}

impl TrackTime {
    /// `free` is the track's own line, if its Sync is off.
    pub(crate) fn new(clock: &Clock, free: Option<Timeline>) -> Self {
        let mut time = Self {
            line: free.unwrap_or(clock.line),
            bars: clock.bars,
            song: clock.line,
            sample_rate: clock.sample_rate,
            is_free: free.is_some(),
        };
        time.bars =
            Bars { length: time.own_length(clock.bars.length), phase: time.own_tick(clock.bars.phase) };
        time
    }

    /// The song's position at a moment of the track's time.
    #[inline]
    pub(crate) fn song_tick(&self, own: Tick) -> Tick {
        if self.is_free { self.song.converted(&self.line, own) } else { own }
    }

    /// The reverse of [`Self::song_tick`].
    pub(crate) fn own_tick(&self, song: Tick) -> Tick {
        if self.is_free { self.line.converted(&self.song, song) } else { song }
    }

    /// A length in the song's ticks, in the track's.
    #[inline]
    pub(crate) fn own_length(&self, song: Tick) -> Tick {
        if self.is_free { song * self.song.samples_per_tick / self.line.samples_per_tick } else { song }
    }

    /// So many milliseconds, in the track's ticks.
    #[inline]
    pub(crate) fn ticks(&self, milliseconds: impl Into<f64>) -> Tick {
        milliseconds.into() * self.sample_rate / 1000.0 / self.line.samples_per_tick
    }
}
