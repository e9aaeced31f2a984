//! The audio thread's end.

use alberti_model::{Message, OutputId, Value};
use rtrb::{Consumer, Producer};
use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// A message on its way to the sender. There is room for many, so it is packed.
#[repr(Rust, packed)]
pub(super) struct Event {
    pub output: OutputId,
    /// Seconds of audio since the feed was made. Unlike a sample position, it never jumps.
    pub audio_time: f64,
    /// Padded with zeros.
    pub bytes: [u8; 3],
}

/// Sends to and receives from ports. No method allocates, locks, or calls the system, not even for the time.
pub struct Feed {
    routed: Arc<AtomicU8>,
    events: Producer<Event>,
    blocks: Producer<f64>,
    incoming: Consumer<Message>,
    first_sample: i64,
    sample_seconds: f64,
    /// The block's start and end in audio time.
    start: f64,
    end: f64,
}

impl Feed {
    pub(super) fn new(
        routed: Arc<AtomicU8>,
        events: Producer<Event>,
        blocks: Producer<f64>,
        incoming: Consumer<Message>,
    ) -> Self {
        Self { routed, events, blocks, incoming, first_sample: 0, sample_seconds: 0.0, start: 0.0, end: 0.0 }
    }

    /// Call at the start of every block, also of one with nothing to send.
    #[inline]
    pub fn begin_block(&mut self, first_sample: i64, frames: u32, sample_rate: f64) {
        if sample_rate >= 1.0 {
            self.sample_seconds = sample_rate.recip();
        }
        (self.first_sample, self.start) = (first_sample, self.end);
        self.end += f64::from(frames) * self.sample_seconds;
        if self.routed.load(Relaxed) != 0 {
            // The sender only samples these, so one that finds no room is not missed.
            let _ = self.blocks.push(self.start);
        }
    }

    /// Queues a message for `sample`, counted like the block's first. `false` if the queue is full.
    /// A message for an output that has no port is accepted and goes nowhere.
    pub fn send(&mut self, output: OutputId, sample: i64, message: Message) -> bool {
        if self.routed.load(Relaxed) >> output.index() & 1 == 0 {
            return true;
        }
        let audio_time =
            self.start + sample.saturating_sub(self.first_sample).max(0) as f64 * self.sample_seconds;
        let own = message.bytes();
        let bytes = std::array::from_fn(|at| own.get(at).copied().unwrap_or(0));
        self.events.push(Event { output, audio_time, bytes }).is_ok()
    }

    /// The next channel message from the chosen inputs.
    #[inline]
    pub fn receive(&mut self) -> Option<Message> {
        self.incoming.pop().ok()
    }
}
