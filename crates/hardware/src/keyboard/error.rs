//! What can go wrong with a keyboard.

use super::{Generation, Kind, Slot};
use std::path::PathBuf;

/// Why a keyboard operation failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system would not open the device for this user.
    #[error(
        "no permission to open {0}: copy 70-alberti-midiswitch.rules, which comes with Alberti, to \
         /etc/udev/rules.d/, run `sudo udevadm control --reload` and plug the keyboard in again"
    )]
    AccessDenied(String),
    /// The device could not be opened.
    #[error("cannot open the keyboard: {0}")]
    Open(String),
    /// The connection broke.
    #[error("the keyboard was disconnected ({0})")]
    Disconnected(String),
    /// The device did not answer when asked what it is.
    #[error("the device does not answer, so nothing is written to it: {0}")]
    Silent(&'static str),
    /// The firmware of December 2025.
    #[error(
        "this keyboard has the 2025-12 firmware, which rejects every preset command, so nothing is \
         written to it: update its firmware"
    )]
    NoPresetSync,
    /// An early build that answers like 2026-03.
    #[error(
        "this keyboard's firmware is from before 2026-01-25 and stores and plays presets wrongly, so \
         nothing is written to it: update its firmware"
    )]
    TooOld,
    /// Firmware that is none of the known generations.
    #[error("this is not a MIDIswitch firmware that Alberti knows, so nothing is written to it ({0})")]
    Unknown(String),
    /// A request was not answered in time.
    #[error("the keyboard did not answer when asked to {0}")]
    NoReply(&'static str),
    /// A reply did not belong to its request.
    #[error("the keyboard's answer was garbled when asked to {0}")]
    Garbled(&'static str),
    /// The keyboard said no. It never says why.
    #[error("the keyboard refused to {0}; if its own editor is open, close it")]
    Refused(&'static str),
    /// Reading back gave something else than was written.
    #[error("{0} reads back differently from what was written")]
    Mismatch(Slot),
    /// A write was asked for, and it is not known whether it happened.
    #[error("{slot} may or may not have changed, so check it or try again: {cause}")]
    Unconfirmed {
        /// The slot that was being written.
        slot: Slot,
        /// What went wrong.
        cause: Box<Error>,
    },
    /// The user stopped the work before the slot was written.
    #[error("cancelled")]
    Cancelled,
    /// A slot that cannot be written, or does not exist.
    #[error("{slot} is not a user slot: {}", generation.describe_slots())]
    NotUserSlot {
        /// The slot asked for.
        slot: Slot,
        /// The keyboard's generation.
        generation: Generation,
    },
    /// An arp for a seq slot, or the reverse.
    #[error("{0} takes only {kind} presets", kind = .0.kind)]
    WrongKind(Slot),
    /// More notes than a slot holds.
    #[error("the preset has {count} notes, and on this keyboard the limit for {kind} presets is {limit}")]
    TooManyNotes {
        /// The preset's kind.
        kind: Kind,
        /// Its notes.
        count: usize,
        /// The most that fit.
        limit: usize,
    },
    /// The memory that all slots share is used up.
    #[error("the preset has {needed} notes and the keyboard has room for {free}: clear another slot")]
    PoolFull {
        /// The preset's notes.
        needed: usize,
        /// The room there is, counting the slot's own notes.
        free: usize,
    },
    /// A slot with nothing in it.
    #[error("{0} is empty")]
    Empty(Slot),
    /// The notes cannot be read, and were not sent from here.
    #[error("the 2026-03 firmware cannot return notes, and this computer has no record of what is in {0}")]
    NoRecord(Slot),
    /// A slot holds something that is not a valid preset.
    #[error("{0} holds a preset that Alberti cannot read: {1}")]
    Unreadable(Slot, String),
    /// The user has no data folder.
    #[error("there is no home folder to keep records and backups in")]
    NoHome,
    /// A record or backup could not be read or written.
    #[error("{}: {cause}", path.display())]
    Records {
        /// The file.
        path: PathBuf,
        /// What went wrong.
        cause: String,
    },
}

impl Error {
    /// Whether trying again might help.
    pub(super) fn is_transient(&self) -> bool {
        matches!(self, Self::NoReply(_) | Self::Garbled(_) | Self::Refused(_) | Self::Mismatch(_))
    }

    /// Whether the connection is gone.
    pub fn is_disconnection(&self) -> bool {
        match self {
            Self::Unconfirmed { cause, .. } => cause.is_disconnection(),
            other => matches!(other, Self::Disconnected(_)),
        }
    }
}
