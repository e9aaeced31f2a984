//! The last note and the last echo that began on each pitch. A synth ends the one before for it.

use crate::plan::{Length, Note};
use crate::time::{Sample, Tick};
use alberti_model::{Channel, Pitch};

#[derive(Clone, Copy, Debug)]
struct Last {
    on: Tick,
    line: Tick,
    since: Sample,
    channel: Channel,
    owner: Option<Pitch>,
}

#[derive(Debug)]
pub(super) struct LastNotes {
    /// Those of the played notes, and then those of the echoes.
    notes: Box<[Option<Last>; 256]>,
    /// The places that are taken, so that forgetting does not have to look at all.
    taken: Vec<u8>,
    /// The ticks in a sample. Notes that are closer than this may start as one.
    pub(super) sample: Tick,
}

impl Default for LastNotes {
    fn default() -> Self {
        Self { notes: Box::new([None; 256]), taken: Vec::with_capacity(256), sample: 0.0 }
    }
}

fn place(pitch: Pitch, is_echo: bool) -> u8 {
    pitch.get() & 127 | u8::from(is_echo) << 7
}

impl LastNotes {
    #[inline]
    pub(super) fn begin(&mut self, note: &Note) {
        let (Note { on, line, since, channel, owner, .. }, place) = (*note, place(note.pitch, note.is_echo));
        match &mut self.notes[usize::from(place)] {
            Some(last) if last.on > on => {}
            last => {
                if last.replace(Last { on, line, since, channel, owner }).is_none() {
                    self.taken.push(place);
                }
            }
        }
    }

    /// Whether a later note of its pitch has ended `note`. A played note rings on after an echo or a
    /// note of another key's, and a held one after any.
    #[inline]
    pub(super) fn has_ended(&self, note: &Note) -> bool {
        let later = |is_echo| {
            self.notes[usize::from(place(note.pitch, is_echo))]
                .filter(|last| last.on > note.on + self.sample && last.channel == note.channel)
        };
        match note.is_echo {
            true => later(false).or(later(true)).is_some(),
            false => later(false).is_some_and(|last| note.length != Length::Held && last.owner == note.owner),
        }
    }

    /// Forgets those for whose `since` and `line` the test holds.
    pub(super) fn forget(&mut self, matches: impl Fn(Sample, Tick) -> bool) {
        self.taken.retain(|&place| {
            self.notes[usize::from(place)].take_if(|last| matches(last.since, last.line)).is_none()
        });
    }

    pub(super) fn shift(&mut self, by: Tick) {
        for &place in &self.taken {
            self.notes[usize::from(place)]
                .iter_mut()
                .for_each(|last| (last.on, last.line) = (last.on + by, last.line + by));
        }
    }
}
