//! Some of the sixteen tracks.

use alberti_model::{TrackId, Value};
use std::ops::{BitOr, BitOrAssign};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct TrackSet(u16);

impl TrackSet {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const ALL: Self = Self(u16::MAX);

    #[inline]
    pub(crate) fn only(id: TrackId) -> Self {
        Self(1 << id.index())
    }

    /// The tracks for which `test` holds.
    pub(crate) fn matching(test: impl Fn(TrackId) -> bool) -> Self {
        TrackId::all().filter(|&id| test(id)).map(Self::only).fold(Self::NONE, BitOr::bitor)
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline]
    pub(crate) fn contains(self, id: TrackId) -> bool {
        self.0 & Self::only(id).0 != 0
    }

    pub(crate) fn set(&mut self, id: TrackId, member: bool) {
        self.0 = self.0 & !Self::only(id).0 | u16::from(member) << id.index();
    }

    #[inline]
    pub(crate) fn among(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    /// The tracks that are in only one of the two.
    pub(crate) fn differences(self, other: Self) -> Self {
        Self(self.0 ^ other.0)
    }

    /// Its members, lowest first.
    #[inline]
    pub(crate) fn iter(self) -> impl Iterator<Item = TrackId> {
        let mut bits = self.0;
        std::iter::from_fn(move || {
            let lowest = (bits != 0).then(|| TrackId::from_index(bits.trailing_zeros() as usize));
            bits &= bits.wrapping_sub(1);
            lowest
        })
    }
}

impl BitOr for TrackSet {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for TrackSet {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}
