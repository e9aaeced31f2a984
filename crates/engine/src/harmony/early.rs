//! Putting a change of chord off until its line.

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

#[derive(Debug, Default)]
pub(super) struct Delay {
    early: Option<Early>,
    /// Until when the chord that was played last can gain keys.
    open_until: Sample,
    /// When the change that was last taken up at once was played.
    taken_at_once: Option<Sample>,
}

impl Delay {
    /// When the change that has yet to take effect was played.
    pub(super) fn pending_since(&self) -> Option<Sample> {
        self.early.filter(|early| early.taken.is_none()).map(|early| early.from)
    }

    /// Lets a change through if `may_change`, and otherwise keeps it for a later call. With it comes
    /// the sample on which it was first played.
    pub(super) fn pass(
        &mut self,
        change: Option<KeyChange>,
        now: Sample,
        may_change: bool,
    ) -> Option<(KeyChange, Sample)> {
        let forced = change.is_some_and(|change| change.kind == KeyChangeKind::Forced);
        if let Some(change) = change {
            if let KeyChangeKind::Gathering(until) | KeyChangeKind::Waiting(until) = change.kind {
                self.open_until = until;
            }
            // The last keys of a chord that began before its line belong to that line too.
            self.early.take_if(|early| early.taken.is_some_and(|taken| taken < change.since));
            if self.early.is_none() && (may_change || forced || self.taken_at_once == Some(change.since)) {
                if change.kind != KeyChangeKind::Single {
                    self.taken_at_once = Some(change.since);
                }
                return Some((change, change.since));
            }
            let early = self.early.get_or_insert(Early { from: change.since, new_chord: false, taken: None });
            early.new_chord |= change.new_chord;
        }
        let early = self.early.as_mut()?;
        let has_news = if early.taken.is_some() { change.is_some() } else { may_change || forced };
        let since = has_news.then(|| *early.taken.get_or_insert(now))?;
        let kind = if forced { KeyChangeKind::Forced } else { KeyChangeKind::Gathering(self.open_until) };
        Some((KeyChange { since, new_chord: early.new_chord, kind }, early.from))
    }
}
