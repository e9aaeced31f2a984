//! One entry of the ledger.

use super::CAPACITY;
use crate::Event;
use crate::time::Sample;
use alberti_model::{Channel, Data, Message, OutputSet, Pitch, TrackId, Velocity};

/// What a note is there for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Played,
    /// It lasts until its track's next note.
    Sliding,
    Echo,
    /// It is never sent: it is a key for the tracks that follow its own.
    Key,
}

/// Whether a note goes out on a member channel of the MPE zone, in place of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Member {
    No,
    /// It gets one as it starts.
    Wanted,
    On(Channel),
}

/// What ends a note.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Until {
    /// This tick of its track's time, whatever the tempo does meanwhile.
    Tick(f64),
    /// The release of the last key that holds its pitch.
    Release,
    /// Its due sample, which is settled.
    Due,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Sounding {
    pub(crate) start: Sample,
    pub(crate) due: Sample,
    pub(crate) until: Until,
    pub(crate) channel: Channel,
    pub(crate) pitch: Pitch,
    pub(crate) velocity: Velocity,
    /// The velocity of its note-off.
    pub(crate) release: Data,
    pub(crate) outputs: OutputSet,
    /// `None` if it passes through.
    pub(crate) track: Option<TrackId>,
    /// The key that it came from.
    pub(crate) key: Option<(Channel, Pitch)>,
    /// The note of its track's chord that it came from. One key can stand for several.
    pub(crate) chord_note: Pitch,
    pub(crate) role: Role,
    pub(crate) member: Member,
}

impl Sounding {
    /// A note that is no track's.
    #[inline]
    pub(crate) fn new(
        (start, due): (Sample, Sample),
        until: Until,
        channel: Channel,
        pitch: Pitch,
        velocity: Velocity,
    ) -> Self {
        let (release, outputs) = (Data::default(), OutputSet::ALL);
        Self {
            start,
            due,
            until,
            channel,
            pitch,
            velocity,
            release,
            outputs,
            track: None,
            key: None,
            chord_note: pitch,
            role: Role::Played,
            member: Member::No,
        }
    }

    /// The channel that it goes out on.
    pub(crate) fn sent_channel(&self) -> Channel {
        if let Member::On(channel) = self.member { channel } else { self.channel }
    }

    #[inline]
    pub(super) fn slot(&self) -> usize {
        (usize::from(self.channel.get()) << 7 | usize::from(self.pitch.get())) % CAPACITY
    }

    /// Whether the two would be taken for one note.
    #[inline]
    pub(crate) fn collides_with(&self, other: &Self) -> bool {
        let kind = |note: &Self| (note.role == Role::Key, note.member != Member::No);
        self.slot() == other.slot()
            && kind(self) == kind(other)
            && match kind(self) {
                (false, false) => self.outputs.bits() & other.outputs.bits() != 0,
                _ => self.track == other.track,
            }
    }

    #[inline]
    pub(super) fn event(&self, offset: u32, message: Message) -> Event {
        Event { offset, message, track: self.track, outputs: self.outputs }
    }
}
