//! The audio thread's part in saving and restoring a [`HeldChord`].

use super::HeldChord;
use super::held_chord::Numbered;
use super::remote_keys::RemoteKeys;
use crate::{Action, ArpeggiatorCore, Input};
use alberti_model::{Message, TrackId};

#[derive(Debug)]
pub(super) struct Keeper {
    restored: triple_buffer::Output<Numbered>,
    latched: triple_buffer::Input<Numbered>,
    /// How many restores have been taken.
    restores: u64,
    /// A restored chord that waits for Play.
    parked: Option<HeldChord>,
    /// The keys that the remote holds down. A host's reset does not concern them.
    pub(super) piano: RemoteKeys,
    /// They must be pressed again.
    pub(super) was_reset: bool,
    /// What is latched may have changed since it was last published.
    pub(super) is_stale: bool,
}

impl Keeper {
    pub(super) fn new(
        restored: triple_buffer::Output<Numbered>,
        latched: triple_buffer::Input<Numbered>,
    ) -> Self {
        Self {
            restored,
            latched,
            restores: 0,
            parked: None,
            piano: RemoteKeys::default(),
            was_reset: false,
            is_stale: false,
        }
    }

    /// Takes a chord that has been restored, in place of the piano's keys.
    #[cold]
    pub(super) fn take_restored(&mut self, core: &ArpeggiatorCore, mut take: impl FnMut(Action)) {
        if !self.restored.update() {
            return;
        }
        let (restores, chord) = self.restored.output_buffer();
        (self.restores, self.is_stale) = (*restores, true);
        // A host's undo restores the state that is there already.
        if self.parked.is_none()
            && chord.piano().0 == self.piano.0
            && chord.has_the_latches_of(&HeldChord::latched_in(core))
        {
            return;
        }
        if self.parked.is_none() {
            self.piano.keys().for_each(|key| take(Action::Midi(Message::off(key.0, key.1))));
        }
        self.piano = chord.piano();
        self.parked = Some(chord.clone()).filter(|chord| *chord != HeldChord::default());
    }

    #[inline]
    pub(super) fn has_work(&self) -> bool {
        self.was_reset || self.parked.is_some()
    }

    /// Presses the keys that must go down at the start of this block: the piano's after a reset, and
    /// a parked chord once the song `plays`. Playing a key first replaces a parked latch.
    #[cold]
    pub(super) fn press(&mut self, plays: bool, inputs: &mut Vec<Input>) {
        let has = |test: fn(Action) -> bool| inputs.iter().any(|input| test(input.action));
        let is_played = has(|action| matches!(action, Action::Midi(Message::NoteOn(..))));
        let is_dropped = is_played || has(|action| action == Action::Panic);
        let woken = self.parked.take_if(|_| plays || is_dropped);
        if self.parked.is_none() && (std::mem::take(&mut self.was_reset) || woken.is_some()) {
            let latches = woken.iter().filter(|_| !is_dropped).flat_map(HeldChord::latches);
            let (before, room) = (inputs.len(), inputs.capacity() - inputs.len());
            let actions = latches.chain(self.piano.0.iter().map(|&key| Action::Midi(key)));
            inputs.extend(actions.take(room).map(|action| Input { offset: 0, action }));
            inputs.rotate_left(before);
        }
    }

    /// The keys that a track will get at the next Play, as bits.
    pub(super) fn parked_keys(&self, id: TrackId) -> u128 {
        self.parked.iter().flat_map(|chord| chord.keys(Some(id))).fold(0, |bits, key| bits | 1 << key.1.get())
    }

    #[cold]
    pub(super) fn publish(&mut self, core: &ArpeggiatorCore) {
        self.is_stale = false;
        self.latched
            .write((self.restores, self.parked.clone().unwrap_or_else(|| HeldChord::latched_in(core))));
    }
}
