//! The firmware generations that take presets, and their slots.

use super::{Error, KeyboardPreset, Kind};
use std::fmt;
use std::ops::RangeInclusive;

/// A firmware generation that presets can be written to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Generation {
    /// 2026-03: notes can be written, but not read back.
    March2026,
    /// Later firmware, whose slots share one pool of notes that can be read back.
    Pooled,
}

/// A place for a preset. The kind is part of it because pooled firmware numbers each kind apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot {
    /// What it holds.
    pub kind: Kind,
    /// The keyboard's id for it.
    pub id: u8,
}

impl Generation {
    fn user_ids(self, kind: Kind) -> RangeInclusive<u8> {
        match (self, kind) {
            (Self::March2026, Kind::Arp) => 48..=67,
            (Self::March2026, Kind::Seq) => 116..=135,
            (Self::Pooled, Kind::Arp) => 119..=158,
            (Self::Pooled, Kind::Seq) => 116..=155,
        }
    }

    /// The slots of one kind that can be written.
    pub fn user_slots(self, kind: Kind) -> impl Iterator<Item = Slot> {
        self.user_ids(kind).map(move |id| Slot { kind, id })
    }

    /// Whether `slot` can be written.
    pub fn is_user(self, slot: Slot) -> bool {
        self.user_ids(slot.kind).contains(&slot.id)
    }

    /// Whether `slot` exists, as a factory or a user slot.
    pub fn has(self, slot: Slot) -> bool {
        (Slot::first_factory(slot.kind).id..=*self.user_ids(slot.kind).end()).contains(&slot.id)
    }

    /// The most notes in one preset.
    pub(super) fn note_limit(self, kind: Kind) -> usize {
        match (self, kind) {
            (Self::March2026, Kind::Arp) => 64,
            (Self::March2026, Kind::Seq) => 128,
            (Self::Pooled, _) => 255,
        }
    }

    /// Which ids can be written, in words.
    pub fn describe_slots(self) -> String {
        let ids = |kind| format!("{}-{}", self.user_ids(kind).start(), self.user_ids(kind).end());
        format!("{self} firmware takes arps in {} and sequences in {}", ids(Kind::Arp), ids(Kind::Seq))
    }

    /// Checks that `preset` can go into `slot`.
    pub fn check(self, slot: Slot, preset: &KeyboardPreset) -> Result<(), Error> {
        self.user_slot(slot)?;
        let (kind, count) = (preset.kind(), preset.notes().len());
        match self.note_limit(kind) {
            _ if kind != slot.kind => Err(Error::WrongKind(slot)),
            limit if count > limit => Err(Error::TooManyNotes { kind, count, limit }),
            _ => Ok(()),
        }
    }

    pub(super) fn user_slot(self, slot: Slot) -> Result<UserSlot, Error> {
        if self.is_user(slot) {
            Ok(UserSlot(slot))
        } else {
            Err(Error::NotUserSlot { slot, generation: self })
        }
    }
}

impl fmt::Display for Generation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Self::March2026 => "2026-03",
            Self::Pooled => "pooled",
        })
    }
}

impl Slot {
    /// A slot that holds notes on every generation.
    pub(super) fn first_factory(kind: Kind) -> Self {
        Self { kind, id: if kind == Kind::Arp { 0 } else { 68 } }
    }
}

impl fmt::Display for Slot {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} slot {}", self.kind, self.id)
    }
}

/// A slot that has been checked to be writable.
#[derive(Clone, Copy, Debug)]
pub(super) struct UserSlot(Slot);

impl UserSlot {
    pub fn slot(self) -> Slot {
        self.0
    }
}
