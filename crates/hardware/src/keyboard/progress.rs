//! Watching and cancelling work from another thread.

use super::Error;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

/// Shared between the thread that works on a keyboard and the one that shows it.
#[derive(Debug, Default)]
pub struct Progress {
    /// The bits of an `f32`.
    fraction: AtomicU32,
    cancelled: AtomicBool,
}

impl Progress {
    /// How far the current operation has come, from 0 to 1.
    pub fn fraction(&self) -> f32 {
        f32::from_bits(self.fraction.load(Relaxed))
    }

    /// Asks the work to stop. A slot that is already being saved is finished first.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    pub(super) fn report(&self, done: usize, total: usize) {
        self.fraction.store((done as f32 / total.max(1) as f32).to_bits(), Relaxed);
    }

    pub(super) fn go_on(&self) -> Result<(), Error> {
        if self.cancelled.load(Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }
}
