//! SysEx on its way through.
//!
//! The framework makes each of its thousands of events as large as the largest, which would cost an
//! instance a megabyte. So an event holds only a ticket, and the bytes wait in one ring that all
//! instances share without a lock.

use nice_plug::prelude::SysExMessage;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU8, AtomicU32, fence};

/// The longest message that passes through.
const LIMIT: usize = 256;
/// A message is lost if this many others arrive, in any instance, before its block is over.
const SLOTS: usize = 8192;

static RING: [[AtomicU8; LIMIT]; SLOTS] = [const { [const { AtomicU8::new(0) }; LIMIT] }; SLOTS];
static TICKETS: AtomicU32 = AtomicU32::new(0);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SysEx {
    ticket: u32,
    length: u16,
}

impl SysEx {
    /// Any bytes, for the framework to send as they are.
    pub(crate) fn raw(bytes: &[u8]) -> Option<Self> {
        if bytes.len() > LIMIT {
            return None;
        }
        let message = Self { ticket: TICKETS.fetch_add(1, Relaxed), length: bytes.len() as u16 };
        // Whoever reads one of these bytes must also see that the slot has changed hands.
        fence(Release);
        message.slot().iter().zip(bytes).for_each(|(kept, &byte)| kept.store(byte, Relaxed));
        Some(message)
    }

    fn slot(self) -> &'static [AtomicU8; LIMIT] {
        &RING[self.ticket as usize % SLOTS]
    }

    /// Whether a later message has taken its place.
    pub(crate) fn is_lost(self) -> bool {
        TICKETS.load(Relaxed).wrapping_sub(self.ticket) as usize > SLOTS
    }
}

impl SysExMessage for SysEx {
    type Buffer = [u8; LIMIT];

    fn from_buffer(bytes: &[u8]) -> Option<Self> {
        // The framework offers clock bytes here too, but could only send them on as SysEx.
        Self::raw(Some(bytes).filter(|bytes| bytes.first() == Some(&0xF0))?)
    }

    fn as_buffer(&self) -> (Self::Buffer, usize) {
        let bytes = self.slot().each_ref().map(|byte| byte.load(Relaxed));
        fence(Acquire);
        (bytes, if self.is_lost() { 0 } else { self.length.into() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_is_whole_until_the_ring_comes_round_and_is_then_lost_and_never_another() {
        let bytes = |message: SysEx| {
            let (buffer, length) = message.as_buffer();
            buffer[..length].to_vec()
        };
        let longest: Vec<_> = [0xF0].into_iter().chain((0..254).map(|n| n % 128)).chain([0xF7]).collect();
        let first = SysEx::from_buffer(&longest).unwrap();
        let other = || SysEx::from_buffer(&[0xF0, 1, 0xF7]).unwrap();
        assert!((1..SLOTS).all(|_| bytes(other()) == [0xF0, 1, 0xF7]));
        assert_eq!(bytes(first), longest);
        other();
        assert!(first.is_lost() && bytes(first).is_empty());
        assert_eq!([&[0xF8][..], &[0xF0; LIMIT + 1]].map(SysEx::from_buffer), [None, None]);
    }
}
