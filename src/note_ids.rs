//! The notes that the host has started. It may later name one by its id alone.

use alberti_model::{Channel, Pitch};

const CAPACITY: usize = 256;

pub(crate) type Key = (Channel, Pitch);

/// Names some notes. `None` matches all.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Address {
    pub(crate) id: Option<i32>,
    pub(crate) channel: Option<Channel>,
    pub(crate) pitch: Option<Pitch>,
}

impl Address {
    fn matches(&self, &(id, (channel, pitch), _): &Started) -> bool {
        self.id.is_none_or(|own| Some(own) == id)
            && self.channel.is_none_or(|own| own == channel)
            && self.pitch.is_none_or(|own| own == pitch)
    }
}

/// A note's id and key, and whether a note with another id still had that key when it started.
type Started = (Option<i32>, Key, bool);

pub(crate) struct NoteIds {
    /// The oldest first.
    notes: Vec<Started>,
}

impl Default for NoteIds {
    fn default() -> Self {
        Self { notes: Vec::with_capacity(CAPACITY) }
    }
}

impl NoteIds {
    pub(crate) fn start(&mut self, id: Option<i32>, key: Key) {
        self.notes.retain(|note| (note.0, note.1) != (id, key));
        if self.notes.len() == CAPACITY {
            self.notes.remove(0);
        }
        self.notes.push((id, key, self.notes.iter().any(|note| note.1 == key)));
    }

    pub(crate) fn clear(&mut self) {
        self.notes.clear();
    }

    /// The keys of the notes at an address.
    pub(crate) fn keys(&self, address: Address) -> impl Iterator<Item = Key> {
        let whole = address.channel.zip(address.pitch);
        let found = self.notes.iter().filter(move |note| whole.is_none() && address.matches(note));
        whole.into_iter().chain(found.map(|note| note.1))
    }

    /// Whether an address names, by its id, a note that has taken its key over from an older one.
    pub(crate) fn has_taken_over(&self, address: Address) -> bool {
        let named = self.notes.iter().position(|note| address.id.is_some() && address.matches(note));
        named.is_some_and(|at| self.notes[at].2)
    }

    /// Forgets the notes at an address, and says which keys come up. None does for an id that is not
    /// known and has no key with it, nor for a note whose key a newer note has taken over.
    pub(crate) fn end(&mut self, address: Address) -> Option<(Option<Channel>, Option<Pitch>)> {
        let named = self.notes.iter().position(|note| address.id.is_some() && address.matches(note));
        let (channel, pitch) = match named {
            Some(at) => {
                let (_, key, _) = self.notes.remove(at);
                if self.notes[at..].iter().any(|newer| newer.1 == key) {
                    return None;
                }
                (Some(key.0), Some(key.1))
            }
            None if address.id.is_some() && address.pitch.is_none() => return None,
            None => (address.channel, address.pitch),
        };
        self.notes.retain(|note| !Address { id: None, channel, pitch }.matches(note));
        Some((channel, pitch))
    }
}
