//! MIDI messages.

use crate::{Amount, Expression, Pitch, Value};

ranged! {
    /// A MIDI channel, counted from 1.
    Channel(u8): 1, 16, default 1,
}

impl Channel {
    /// The General MIDI drum channel.
    pub const DRUMS: Self = Self(10);
}

ranged! {
    /// How hard a note is struck. Never 0, which would end it.
    Velocity(u8): 1, 127, default 100,
}

ranged! {
    /// A 7-bit MIDI data byte.
    Data(u8): 0, 127, default 0,
}

impl Data {
    /// The sustain pedal's controller number.
    pub const SUSTAIN: Self = Self(64);
    /// The sostenuto pedal's controller number.
    pub const SOSTENUTO: Self = Self(66);
    /// Reset All Controllers.
    pub const RESET_CONTROLLERS: Self = Self(121);
    /// All Sound Off.
    pub const ALL_SOUND_OFF: Self = Self(120);
    /// All Notes Off.
    pub const ALL_NOTES_OFF: Self = Self(123);

    /// Whether this controller is either half of Bank Select.
    #[inline]
    pub fn is_bank_select(self) -> bool {
        matches!(self.0, 0 | 32)
    }

    /// Whether this controller ends a channel's notes: All Sound Off, All Notes Off, or a change of mode.
    #[inline]
    pub fn ends_notes(self) -> bool {
        matches!(self.0, 120 | 123..)
    }

    /// Whether a pedal or switch at this value is down.
    pub fn is_down(self) -> bool {
        self.0 >= 64
    }
}

ranged! {
    /// A 14-bit MIDI value; the default is the centre of the pitch wheel.
    Wide(u16): 0, 16383, default 8192,
}

/// One MIDI message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Message {
    /// A note starts.
    NoteOn(Channel, Pitch, Velocity),
    /// A note ends, with a release velocity.
    NoteOff(Channel, Pitch, Data),
    /// A controller's number and value.
    Control(Channel, Data, Data),
    /// Program Change.
    Program(Channel, Data),
    /// The pitch wheel.
    Bend(Channel, Wide),
    /// Channel pressure.
    Pressure(Channel, Data),
    /// Pressure on one key.
    KeyPressure(Channel, Pitch, Data),
    /// One of 24 pulses in a quarter note.
    Clock,
    /// Play from the top.
    Start,
    /// Play from the last song position.
    Continue,
    /// Stop playing.
    Stop,
    /// A song position in sixteenths.
    SongPosition(Wide),
    /// Stands for something that only the caller understands, such as SysEx. It passes through
    /// in time order with this number unchanged.
    Foreign(u16),
    /// A note expression. Only a plugin host can carry it.
    Expression(Channel, Pitch, Expression, Amount),
}

impl Message {
    /// A note-off with no release velocity.
    #[inline]
    pub fn off(channel: Channel, pitch: Pitch) -> Self {
        Self::NoteOff(channel, pitch, Data(0))
    }

    /// The sustain pedal coming up.
    pub fn pedal_up(channel: Channel) -> Self {
        Self::Control(channel, Data::SUSTAIN, Data(0))
    }

    /// Reads a message from its bytes. A note-on with velocity 0 is a note-off.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let status = *bytes.first()?;
        let channel = Channel((status & 15) + 1);
        let data = |at: usize| Data::new((*bytes.get(at)?).into());
        let pitch = || data(1).map(|data| Pitch::clamped(data.raw()));
        let wide = || Some(Wide::clamped(data(1)?.raw() | data(2)?.raw() << 7));
        Some(match status {
            0x80..=0x8F => Self::NoteOff(channel, pitch()?, data(2)?),
            0x90..=0x9F => match Velocity::new(data(2)?.raw()) {
                Some(velocity) => Self::NoteOn(channel, pitch()?, velocity),
                None => Self::off(channel, pitch()?),
            },
            0xA0..=0xAF => Self::KeyPressure(channel, pitch()?, data(2)?),
            0xB0..=0xBF => Self::Control(channel, data(1)?, data(2)?),
            0xC0..=0xCF => Self::Program(channel, data(1)?),
            0xD0..=0xDF => Self::Pressure(channel, data(1)?),
            0xE0..=0xEF => Self::Bend(channel, wide()?),
            0xF2 => Self::SongPosition(wide()?),
            0xF8 => Self::Clock,
            0xFA => Self::Start,
            0xFB => Self::Continue,
            0xFC => Self::Stop,
            _ => return None,
        })
    }

    /// The bytes on the wire; none for [`Self::Foreign`] and [`Self::Expression`].
    #[inline(always)]
    pub fn bytes(self) -> arrayvec::ArrayVec<u8, 3> {
        let status = |kind: u8, channel: Channel| kind | (channel.0 - 1);
        let wide = |status: u8, value: Wide| [status, (value.0 & 127) as u8, (value.0 >> 7) as u8];
        let (bytes, len) = match self {
            Self::NoteOff(c, pitch, release) => ([status(0x80, c), pitch.get(), release.0], 3),
            Self::NoteOn(c, pitch, velocity) => ([status(0x90, c), pitch.get(), velocity.0], 3),
            Self::KeyPressure(c, pitch, value) => ([status(0xA0, c), pitch.get(), value.0], 3),
            Self::Control(c, number, value) => ([status(0xB0, c), number.0, value.0], 3),
            Self::Program(c, program) => ([status(0xC0, c), program.0, 0], 2),
            Self::Pressure(c, value) => ([status(0xD0, c), value.0, 0], 2),
            Self::Bend(c, value) => (wide(status(0xE0, c), value), 3),
            Self::SongPosition(position) => (wide(0xF2, position), 3),
            Self::Clock => ([0xF8, 0, 0], 1),
            Self::Start => ([0xFA, 0, 0], 1),
            Self::Continue => ([0xFB, 0, 0], 1),
            Self::Stop => ([0xFC, 0, 0], 1),
            Self::Foreign(_) | Self::Expression(..) => ([0; 3], 0),
        };
        let mut bytes = arrayvec::ArrayVec::from(bytes);
        bytes.truncate(len);
        bytes
    }

    #[inline]
    fn channel_mut(&mut self) -> Option<&mut Channel> {
        match self {
            Self::NoteOn(channel, ..)
            | Self::NoteOff(channel, ..)
            | Self::Control(channel, ..)
            | Self::Program(channel, _)
            | Self::Bend(channel, _)
            | Self::Pressure(channel, _)
            | Self::KeyPressure(channel, ..)
            | Self::Expression(channel, ..) => Some(channel),
            _ => None,
        }
    }

    /// Its channel, unless it is a system message.
    #[inline]
    pub fn channel(mut self) -> Option<Channel> {
        self.channel_mut().copied()
    }

    /// The same message on another channel.
    #[inline]
    pub fn on_channel(mut self, channel: Channel) -> Self {
        if let Some(own) = self.channel_mut() {
            *own = channel;
        }
        self
    }
}

/// Describes the message in words, without its channel.
impl std::fmt::Display for Message {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match *self {
            Self::NoteOn(_, pitch, velocity) => write!(f, "Note On {pitch} {velocity}"),
            Self::NoteOff(_, pitch, _) => write!(f, "Note Off {pitch}"),
            Self::Control(_, number, value) => write!(f, "CC {number} = {value}"),
            Self::Program(_, program) => write!(f, "Program {}", program.0 + 1),
            Self::Bend(_, value) => write!(f, "Bend {:+}", value.raw() - Wide::SPEC.default),
            Self::Pressure(_, value) => write!(f, "Pressure {value}"),
            Self::KeyPressure(_, pitch, value) => write!(f, "Key Pressure {pitch} {value}"),
            Self::SongPosition(position) => write!(f, "Song Position {position}"),
            Self::Clock | Self::Start | Self::Continue | Self::Stop => write!(f, "{self:?}"),
            Self::Expression(_, pitch, kind, amount) => write!(f, "{kind} {pitch} {:.2}", amount.get()),
            Self::Foreign(_) => f.write_str("SysEx"),
        }
    }
}
