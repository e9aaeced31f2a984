//! Programs: what one Program Change sets off.

use crate::{Bounded, Channel, Data, Message, Selection, TrackId, Value};

ranged! {
    /// One of the programs. Program Change 0 on the wire is program 1.
    ProgramId(u8): 1, 128, default 1,
}

ranged! {
    /// The wait before a program's message.
    Delay(u8): 0, 255, default 0, unit: "ms",
}

choice! {
    /// The kinds of message that a program can send.
    ProgramMessageKind, default Control {
        NoteOn = "Note On": "Starts a note.",
        NoteOff = "Note Off": "Ends a note.",
        Control = "CC": "Sets a controller.",
        Program = "Program": "Chooses a sound on a synth.",
        Bend = "Bend": "Sets the pitch wheel.",
        Pressure = "Pressure": "Sets channel pressure.",
    }
}

/// One message of a program, kept as its bytes so that a hub image survives unchanged.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ProgramMessage {
    /// What kind it is.
    pub kind: ProgramMessageKind,
    /// Its channel, before an output remaps it.
    #[serde(default)]
    pub channel: Channel,
    /// The first data byte: the note, controller, program or pressure, or the low half of a bend.
    #[serde(default)]
    pub data1: Data,
    /// The second data byte: the velocity or value, or the high half of a bend.
    #[serde(default, skip_serializing_if = "crate::is_default")]
    pub data2: Data,
    /// The wait after the message before.
    #[serde(default, skip_serializing_if = "crate::is_default")]
    pub delay: Delay,
}

impl ProgramMessageKind {
    const fn status(self) -> u8 {
        match self {
            Self::NoteOff => 0x80,
            Self::NoteOn => 0x90,
            Self::Control => 0xB0,
            Self::Program => 0xC0,
            Self::Pressure => 0xD0,
            Self::Bend => 0xE0,
        }
    }
}

impl ProgramMessage {
    /// The MIDI message that it sends.
    pub fn message(&self) -> Option<Message> {
        let status = self.kind.status() | self.channel.index() as u8;
        Message::from_bytes(&[status, self.data1.get(), self.data2.get()])
    }

    /// The entry that would send `message`, if a program can.
    pub fn from_message(message: Message) -> Option<Self> {
        let bytes = message.bytes();
        let data = |at: usize| Data::clamped(bytes.get(at).map_or(0, |&byte| byte.into()));
        let status = bytes.first()? & 0xF0;
        Some(Self {
            kind: ProgramMessageKind::all().find(|kind| kind.status() == status)?,
            channel: message.channel()?,
            data1: data(1),
            data2: data(2),
            delay: Delay::default(),
        })
    }
}

/// What a scene does to one track.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SceneEntry {
    /// The track.
    pub track: TrackId,
    /// What it plays from then on.
    pub pattern: Selection,
    /// Whether it is muted.
    #[serde(default, skip_serializing_if = "crate::is_default")]
    pub mute: bool,
}

record! {
    /// A named list of messages, and the tracks that it switches.
    Program {
        /// Its name; may be empty.
        name: String,
        /// Sent in this order.
        messages: Bounded<ProgramMessage, 16>,
        /// Empty if the program leaves the tracks alone.
        scene: Bounded<SceneEntry, 16>,
    }
}
