//! One note in the ledger.

use crate::event::Event;
use crate::plan::{Length, Note, Status};
use crate::time::{NEVER, Sample};
use alberti_model::{Channel, Data, Message, OutputSet, Pitch, TrackId, Velocity};

/// Every pitch on every channel.
pub(super) const SLOTS: usize = 2048;

/// What a synth knows of a note.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Voice {
    /// Its note-on goes out on this sample.
    Starting,
    Sounding,
    /// Another note sounds on its pitch. If that ends first, this one rings on in its place.
    Covered,
    /// It was under way where playback began, and is not worth starting. Later notes of its pitch
    /// still treat it as they would have.
    Unheard,
}

/// Where a note-on went, which is where its note-off must go.
#[derive(Clone, Copy, Debug)]
pub(super) struct Address {
    pub(super) channel: Channel,
    pub(super) outputs: OutputSet,
    pub(super) track: Option<TrackId>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    /// The note as its track means it. Its times tell it from the track's other notes of its pitch.
    pub(super) note: Note,
    /// The samples on which it started and will end.
    pub(super) start: Sample,
    pub(super) due: Sample,
    /// By how many samples it started late.
    pub(super) late: u32,
    /// The entry before it on the same channel and pitch, counted from 1.
    pub(super) earlier: u16,
    /// The velocity of its note-off.
    pub(super) release: Data,
    /// `None` if it passes through.
    pub(super) track: Option<TrackId>,
    pub(super) sent: Address,
    pub(super) voice: Voice,
    /// It goes out on a member channel of the MPE zone, in place of its own.
    pub(super) is_mpe: bool,
    /// It ends when it is `due`, whatever the tempo does.
    pub(super) is_settled: bool,
    /// Its track has yet to say that it should still sound.
    pub(super) is_doubted: bool,
}

/// All that it takes to end a note.
#[derive(Clone, Copy, Debug)]
pub(super) struct NoteOff {
    sent: Address,
    pitch: Pitch,
    velocity: Data,
    is_mpe: bool,
}

impl NoteOff {
    /// Its event. Under MPE, it hands its member channel to `release`.
    #[inline]
    pub(super) fn event(self, offset: u32, release: impl FnOnce(Channel)) -> Event {
        let Address { channel, outputs, track } = self.sent;
        if self.is_mpe {
            release(channel);
        }
        Event { offset, message: Message::NoteOff(channel, self.pitch, self.velocity), track, outputs }
    }
}

impl Entry {
    /// A note that is no track's, and lasts until it is ended.
    #[inline]
    pub(super) fn new(
        now: Sample,
        channel: Channel,
        pitch: Pitch,
        velocity: Velocity,
        outputs: OutputSet,
    ) -> Self {
        let note = Note {
            on: 0.0,
            off: 0.0,
            line: 0.0,
            since: now,
            pitch,
            velocity,
            channel,
            key: None,
            owner: None,
            length: Length::Held,
            status: Status::Due,
            is_echo: false,
            is_missed: false,
            slides: false,
        };
        Self {
            note,
            start: now,
            due: NEVER,
            late: 0,
            earlier: 0,
            release: Data::default(),
            track: None,
            sent: Address { channel, outputs, track: None },
            voice: Voice::Starting,
            is_mpe: false,
            is_settled: true,
            is_doubted: false,
        }
    }

    #[inline]
    pub(super) fn slot(&self) -> usize {
        slot(self.note.channel, self.note.pitch)
    }

    /// Whether a synth would take the two for one note, given that they have the same slot.
    #[inline]
    pub(super) fn collides_with(&self, other: &Self) -> bool {
        match (self.is_mpe, other.is_mpe) {
            (false, false) => {
                self.sent.outputs == other.sent.outputs
                    || self.sent.outputs.bits() & other.sent.outputs.bits() != 0
            }
            (true, true) => self.track == other.track,
            _ => false,
        }
    }

    /// Whether it rings on after `other`, a later note of its pitch, has ended. Otherwise that ends it.
    #[inline]
    pub(super) fn outlasts(&self, other: &Self) -> bool {
        let is_same_key = (self.track, self.note.owner) == (other.track, other.note.owner)
            && (self.track.is_some() || self.note.key == other.note.key);
        // A key under a finger gives way to a written note, but not to one that other keys have made.
        let is_held = self.note.length == Length::Held
            && (self.note.owner.is_some() || self.track.is_none())
            && other.note.key.is_some();
        !self.note.is_echo
            && (other.note.is_echo
                || !is_same_key && (is_held || self.note.owner.is_some() && self.track == other.track))
    }

    #[inline]
    pub(super) fn note_off(&self) -> NoteOff {
        NoteOff { sent: self.sent, pitch: self.note.pitch, velocity: self.release, is_mpe: self.is_mpe }
    }

    #[inline]
    pub(super) fn is_heard(&self) -> bool {
        matches!(self.voice, Voice::Starting | Voice::Sounding)
    }

    /// Has it end by `due`, but not on the sample that it starts on.
    pub(super) fn end_by(&mut self, now: Sample, due: Sample) {
        (self.due, self.is_settled) =
            (self.due.min(due).max(now + Sample::from(self.voice == Voice::Starting)), true);
    }

    #[inline]
    pub(super) fn event(&self, offset: u32, message: Message) -> Event {
        Event { offset, message, track: self.sent.track, outputs: self.sent.outputs }
    }
}

#[inline]
pub(super) fn slot(channel: Channel, pitch: Pitch) -> usize {
    (usize::from(channel.get()) << 7 | usize::from(pitch.get())) % SLOTS
}
