//! Chords that are played on the keys.

use crate::session::Session;
use alberti_model::{Message, Pitch, TrackId, Value};

/// Gathers keys into a chord, which is whole when the last of them comes up.
#[derive(Default)]
pub struct Gatherer {
    down: Vec<Pitch>,
    /// The keys that were down when the latest was pressed.
    chord: Vec<Pitch>,
}

impl Gatherer {
    pub fn is_empty(&self) -> bool {
        self.down.is_empty()
    }

    /// Yields the chord once this message ends it.
    pub fn take(&mut self, message: Message) -> Option<Vec<Pitch>> {
        let (Message::NoteOn(_, pitch, _) | Message::NoteOff(_, pitch, _)) = message else { return None };
        self.down.retain(|&key| key != pitch);
        if matches!(message, Message::NoteOn(..)) {
            self.down.push(pitch);
            self.chord.clone_from(&self.down);
        }
        (self.down.is_empty() && !self.chord.is_empty()).then(|| std::mem::take(&mut self.chord))
    }
}

/// The keys of a set in which bit 60 is middle C.
pub fn keys_of(bits: u128) -> impl Iterator<Item = Pitch> {
    Pitch::all().filter(move |key| bits >> key.get() & 1 == 1)
}

/// The keys that the track that is shown plays from.
pub fn track_keys(session: &Session) -> u128 {
    let status = session.status.tracks[session.track.index()];
    if status.chord == 0 { status.held } else { status.chord }
}

/// The name of the chord that the player holds, as the track that is shown plays it.
pub fn held_name(session: &Session) -> Option<String> {
    let held = |id: TrackId| Some(session.status.tracks[id.index()].held).filter(|&keys| keys != 0);
    let keys = held(session.track).map(|_| track_keys(session)).or_else(|| TrackId::all().find_map(held))?;
    super::name_of(session, keys_of(keys))
}
