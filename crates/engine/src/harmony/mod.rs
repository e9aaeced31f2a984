//! Harmony, the second stage: from the keys that a track holds to the chord that it plays from.

use crate::HeldNoteBuffer;
use crate::input::{KeyChange, KeyChangeKind};
use crate::time::Sample;

/// A change of chord that was played early.
#[derive(Clone, Copy, Debug)]
struct Early {
    /// When the first of it was played.
    from: Sample,
    new_chord: bool,
    /// When it took effect, if it has.
    taken: Option<Sample>,
}

/// The chord of one track.
#[derive(Debug, Default)]
pub(crate) struct Harmony {
    keys: HeldNoteBuffer,
    early: Option<Early>,
    /// Until when the chord that was played last can gain keys.
    open_until: Sample,
    /// When the change that was last taken up at once was played.
    taken_at_once: Option<Sample>,
}

impl Harmony {
    #[inline]
    pub(crate) fn keys(&self) -> &HeldNoteBuffer {
        &self.keys
    }

    /// When the change that has yet to take effect was played.
    pub(crate) fn pending_since(&self) -> Option<Sample> {
        self.early.filter(|early| early.taken.is_none()).map(|early| early.from)
    }

    /// Takes up a change of the `held` keys if `may_change`, and otherwise keeps it for a later call.
    pub(crate) fn follow(
        &mut self,
        held: &HeldNoteBuffer,
        change: Option<KeyChange>,
        now: Sample,
        may_change: bool,
    ) -> Option<KeyChange> {
        if let Some(change) = change {
            if let KeyChangeKind::Gathering(until) | KeyChangeKind::Waiting(until) = change.kind {
                self.open_until = until;
            }
            // The last keys of a chord that began before its line belong to that line too.
            self.early.take_if(|early| early.taken.is_some_and(|taken| taken < change.since));
            let must_change =
                change.kind == KeyChangeKind::Forced || self.taken_at_once == Some(change.since);
            if self.early.is_none() && (may_change || must_change) {
                if change.kind != KeyChangeKind::Single {
                    self.taken_at_once = Some(change.since);
                }
                self.keys.clone_from(held);
                return Some(change);
            }
            let early = self.early.get_or_insert(Early { from: change.since, new_chord: false, taken: None });
            early.new_chord |= change.new_chord;
        }
        let early = self.early.as_mut()?;
        let forced = change.is_some_and(|change| change.kind == KeyChangeKind::Forced);
        if if early.taken.is_some() { change.is_none() } else { !may_change && !forced } {
            return None;
        }
        let since = *early.taken.get_or_insert(now);
        self.keys.clone_from(held);
        self.keys.postpone(early.from, since);
        let kind = if forced { KeyChangeKind::Forced } else { KeyChangeKind::Gathering(self.open_until) };
        Some(KeyChange {
            since,
            new_chord: early.new_chord && !held.by_pitch().is_empty(),
            kind,
            lifted: true,
        })
    }
}
