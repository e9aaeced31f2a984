//! The keys that the remote holds down.

use crate::Action;
use alberti_model::{Message, Pitch};
use arrayvec::ArrayVec;

/// Their note-ons, in the order pressed.
#[derive(Clone, Debug, Default)]
pub(super) struct RemoteKeys(pub(super) ArrayVec<Message, 128>);

impl RemoteKeys {
    pub(super) fn follow(&mut self, action: Action) {
        let (channel, pitch) = match action {
            Action::Midi(Message::NoteOn(channel, pitch, _) | Message::NoteOff(channel, pitch, _)) => {
                (Some(channel), Some(pitch))
            }
            Action::Release(channel, pitch) | Action::Choke(channel, pitch) => (channel, pitch),
            Action::Panic => (None, None),
            _ => return,
        };
        self.0.retain(|key| {
            !matches!(*key, Message::NoteOn(c, p, _) if channel.is_none_or(|own| own == c) && pitch.is_none_or(|own| own == p))
        });
        if let Action::Midi(message @ Message::NoteOn(..)) = action {
            let _ = self.0.try_push(message);
        }
    }

    pub(super) fn keys(&self) -> impl Iterator<Item = super::SavedKey> {
        self.0
            .iter()
            .filter_map(|key| if let Message::NoteOn(c, p, v) = *key { Some((c, p, v)) } else { None })
    }

    pub(super) fn pitches(&self) -> Vec<Pitch> {
        self.0
            .iter()
            .filter_map(|key| if let Message::NoteOn(_, pitch, _) = *key { Some(pitch) } else { None })
            .collect()
    }
}
