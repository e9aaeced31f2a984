//! The last several minutes of output, kept whether or not anyone is looking.

use alberti_model::{Message, TimedMessage, TrackId, Value};
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU64, fence};

/// Four minutes of sixteen tracks playing sixteenths at 120 BPM.
const CAPACITY: u64 = 1 << 16;
/// Steps in a quarter note, for the place in the bar.
const PHASE_UNIT: f64 = 65_536.0;

/// One message that Alberti played.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct JournalEntry {
    /// The message. Its beat counts from when the engine was made, and never jumps.
    pub played: TimedMessage,
    /// Quarter notes since the last bar line.
    pub in_bar: f64,
    /// Whether the song was running, so that this bar is one of its.
    pub song_runs: bool,
}

/// A ring with one writer that never waits: it overwrites the oldest entry.
#[derive(Debug)]
pub(super) struct Journal {
    words: Box<[[AtomicU64; 2]; CAPACITY as usize]>,
    written: AtomicU64,
}

impl Journal {
    pub(super) fn new() -> Self {
        let words: Box<[_]> = (0..CAPACITY).map(|_| Default::default()).collect();
        Self { words: words.try_into().expect("it has that length"), written: AtomicU64::new(0) }
    }

    pub(super) fn written(&self) -> u64 {
        self.written.load(Acquire)
    }

    #[inline(always)]
    pub(super) fn write(&self, played: TimedMessage) {
        let bytes = played.message.bytes();
        let byte = |at: usize| u64::from(bytes.get(at).copied().unwrap_or(0)) << (8 * at);
        let count = self.written.load(Relaxed);
        let slot = &self.words[(count % CAPACITY) as usize];
        fence(Release);
        slot[0].store(played.beat.to_bits(), Relaxed);
        slot[1].store(byte(0) | byte(1) | byte(2) | (played.track.raw() as u64) << 24, Relaxed);
        self.written.store(count + 1, Release);
    }

    /// Gives the entries from number `from` on their place in the bar. That is known only after a
    /// block, as a key or the play button can restart the clock within it.
    pub(super) fn place(&self, from: u64, song_runs: bool, in_bar: impl Fn(f64) -> f64) {
        // The notes of a chord share their time, so its place is worked out once.
        let (mut last_beat, mut place) = (f64::NAN.to_bits(), 0);
        for [beat, rest] in (from..self.written.load(Relaxed)).map(|n| &self.words[(n % CAPACITY) as usize]) {
            let beat = beat.load(Relaxed);
            if beat != last_beat {
                let phase = u64::from((in_bar(f64::from_bits(beat)) * PHASE_UNIT + 0.5) as u32);
                (last_beat, place) = (beat, u64::from(song_runs) << 31 | phase << 32);
            }
            rest.store(rest.load(Relaxed) | place, Relaxed);
        }
    }

    /// The entries from number `from` on that are still there, and the number of the next.
    pub(super) fn read(&self, from: u64) -> (Vec<JournalEntry>, u64) {
        let end = self.written();
        let start = from.max(end.saturating_sub(CAPACITY)).min(end);
        let words: Vec<_> = (start..end)
            .map(|n| self.words[(n % CAPACITY) as usize].each_ref().map(|w| w.load(Relaxed)))
            .collect();
        fence(Acquire);
        let overwritten = (self.written() + 1).saturating_sub(CAPACITY + start) as usize;
        let decode = |[beat, rest]: [u64; 2]| {
            let bytes = rest.to_le_bytes();
            let played = TimedMessage {
                beat: f64::from_bits(beat),
                track: TrackId::new((bytes[3] & 127).into()),
                message: Message::from_bytes(&bytes)?,
            };
            Some(JournalEntry { played, in_bar: (rest >> 32) as f64 / PHASE_UNIT, song_runs: bytes[3] > 127 })
        };
        (words.into_iter().skip(overwritten).filter_map(decode).collect(), end)
    }
}
