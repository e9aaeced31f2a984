//! The chord that is held when a project is saved, and that sounds again from its next Play.

use super::remote_keys::RemoteKeys;
use crate::{Action, ArpeggiatorCore, HeldNoteBuffer};
use alberti_model::{Channel, Latch, Message, Pitch, TrackId, Value, Velocity};
use arrayvec::ArrayVec;

/// A key of a [`HeldChord`].
pub type SavedKey = (Channel, Pitch, Velocity);

type Keys = ArrayVec<SavedKey, { HeldNoteBuffer::CAPACITY }>;

/// The keys that stay down by themselves: those of the on-screen piano, and each track's latched ones.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct HeldChord {
    piano: Keys,
    latched: [Keys; TrackId::COUNT],
}

impl HeldChord {
    /// The keys that a track has latched, or for `None` those of the piano, in the order pressed.
    pub fn keys(&self, track: Option<TrackId>) -> &[SavedKey] {
        track.map_or(&self.piano, |id| &self.latched[id.index()])
    }

    /// Sets those, as far as there is room for them.
    pub fn set_keys(&mut self, track: Option<TrackId>, keys: impl IntoIterator<Item = SavedKey>) {
        let own = track.map_or(&mut self.piano, |id| &mut self.latched[id.index()]);
        *own = keys.into_iter().take(HeldNoteBuffer::CAPACITY).collect();
    }

    /// What the tracks of a core have latched.
    pub(super) fn latched_in(core: &ArpeggiatorCore) -> Self {
        let mut chord = Self::default();
        for id in TrackId::all().filter(|&id| core.params().track(id).latch != Latch::Off) {
            chord.set_keys(
                Some(id),
                core.held(id).by_press().map(|key| (key.channel, key.pitch, key.velocity)),
            );
        }
        chord
    }

    pub(super) fn piano(&self) -> RemoteKeys {
        RemoteKeys(
            self.piano
                .iter()
                .map(|&(channel, pitch, velocity)| Message::NoteOn(channel, pitch, velocity))
                .collect(),
        )
    }

    pub(super) fn has_the_latches_of(&self, other: &Self) -> bool {
        self.latched == other.latched
    }

    /// What latches its keys again.
    pub(super) fn latches(&self) -> impl Iterator<Item = Action> {
        let of_track = |id: TrackId| {
            self.latched[id.index()].iter().map(move |key| Action::Latch(id, key.0, key.1, key.2))
        };
        TrackId::all().flat_map(of_track)
    }
}

/// A chord on its way between the threads, with the number of restores that it follows.
pub(super) type Numbered = (u64, HeldChord);
