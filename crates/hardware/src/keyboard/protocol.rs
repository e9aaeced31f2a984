//! Which protocol a keyboard speaks, as its own answer proves.

use super::{Error, Frame, Generation};

/// Proof that a keyboard has answered as a generation that takes presets.
#[derive(Clone, Copy, Debug)]
pub(super) struct Protocol(Generation);

/// Proof that a keyboard has answered as pooled firmware.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pooled(());

impl Protocol {
    /// For frames that are printed and never sent.
    pub const DRY_RUN: Self = Self(Generation::March2026);

    /// From the reply to the request for its slots.
    pub fn of(info: &Frame) -> Result<Self, Error> {
        classify(info).map(Self)
    }

    pub fn generation(self) -> Generation {
        self.0
    }

    pub fn pooled(self) -> Option<Pooled> {
        (self.0 == Generation::Pooled).then_some(Pooled(()))
    }
}

/// The note memory that the slots of pooled firmware share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pool {
    /// Notes that are not in use.
    pub free: u16,
    /// Notes in all.
    pub size: u16,
}

impl Pool {
    pub(super) fn unpack(reply: &Frame) -> Self {
        let word = |at: usize| u16::from_le_bytes([reply[at], reply[at + 1]]);
        Self { free: word(11), size: word(13) }
    }
}

fn classify(info: &Frame) -> Result<Generation, Error> {
    match info[4..11] {
        // Status 0, but this is the December router's way of rejecting a command.
        [0, 1, 0, 0, 0, 0, 0] => Err(Error::NoPresetSync),
        [0, 48, 20, 48, 20, 64, 128] if info[11..].iter().all(|&byte| byte == 0) => Ok(Generation::March2026),
        [0, 119, 40, 48, 40, 255, 255] if Pool::unpack(info).size != 0 => Ok(Generation::Pooled),
        _ => Err(Error::Unknown(format!("it describes its slots as {:02x?}", &info[4..17]))),
    }
}
