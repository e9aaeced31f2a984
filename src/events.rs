//! Between the framework's note events and the engine's messages.

use alberti_engine::{Action, Input};
use alberti_model::{Channel, ChannelSet, Data, Message, Pitch, Value, Velocity, Wide};
use nice_plug::midi::{self, MidiResult, VoiceID};
use nice_plug::prelude::{NoteEvent, PluginApi, SysExMessage};

/// The longest SysEx message that passes through. Events are stored whole, so each one pays for it.
const SYSEX_LIMIT: usize = 256;
/// The most SysEx and expression events that pass through in one block.
const FOREIGN_LIMIT: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SysEx([u8; SYSEX_LIMIT], u16);

impl SysEx {
    fn raw(bytes: &[u8]) -> Option<Self> {
        let mut buffer = [0; SYSEX_LIMIT];
        buffer.get_mut(..bytes.len())?.copy_from_slice(bytes);
        Some(Self(buffer, bytes.len() as u16))
    }
}

impl SysExMessage for SysEx {
    type Buffer = [u8; SYSEX_LIMIT];

    fn from_buffer(bytes: &[u8]) -> Option<Self> {
        // The framework offers clock bytes here too, but could only send them on as SysEx.
        Self::raw(bytes).filter(|_| bytes.first() == Some(&0xF0))
    }

    fn as_buffer(&self) -> (Self::Buffer, usize) {
        (self.0, self.1.into())
    }
}

pub(crate) type HostEvent = NoteEvent<SysEx>;

pub(crate) struct Translator {
    pub(crate) api: PluginApi,
    /// The channels whose pitch wheel is off centre, where a bend of 0.5 is real.
    bent: ChannelSet,
    /// This block's events that the engine has no message for.
    foreign: Vec<HostEvent>,
}

impl Default for Translator {
    fn default() -> Self {
        Self { api: PluginApi::Clap, bent: ChannelSet::NONE, foreign: Vec::with_capacity(FOREIGN_LIMIT) }
    }
}

/// `Err` if the number is out of range, `Ok(None)` for a wildcard.
fn address<T: Value>(number: Option<u8>) -> Result<Option<T>, ()> {
    number.map(|number| T::new(T::SPEC.min + i32::from(number)).ok_or(())).transpose()
}

impl Translator {
    #[inline]
    pub(crate) fn begin_block(&mut self) {
        self.foreign.clear();
    }

    pub(crate) fn read(&mut self, event: &HostEvent) -> Option<Input> {
        // A VST3 host may send every controller at exactly 0.5 when it opens a project. No 7-bit
        // value is exactly that, so these can be told from real ones.
        let phantom = |value: f32| self.api == PluginApi::Vst3 && value == 0.5;
        let action = match *event {
            NoteEvent::NoteOn { channel, key, velocity, .. } => {
                let (channel, pitch) = (address(channel.number()).ok()?, address(key.number()).ok()??);
                let channel = channel.unwrap_or_default();
                Action::Midi(match velocity > 0.0 {
                    true => {
                        Message::NoteOn(channel, pitch, Velocity::clamped((velocity * 127.0).round() as i32))
                    }
                    false => Message::off(channel, pitch),
                })
            }
            NoteEvent::NoteOff { channel, key, .. } | NoteEvent::Choke { channel, key, .. } => {
                let release = if let NoteEvent::NoteOff { velocity, .. } = *event { velocity } else { 0.0 };
                let release = Data::clamped((release * 127.0).round() as i32);
                match (address::<Channel>(channel.number()).ok()?, address::<Pitch>(key.number()).ok()?) {
                    (Some(channel), Some(pitch)) => Action::Midi(Message::NoteOff(channel, pitch, release)),
                    (channel, pitch) => Action::Release(channel, pitch),
                }
            }
            NoteEvent::MidiCC { value, .. } | NoteEvent::MidiChannelPressure { pressure: value, .. }
                if phantom(value) =>
            {
                return None;
            }
            NoteEvent::MidiPitchBend { channel, value, .. } => {
                let channel = address(Some(channel)).ok()??;
                if phantom(value) && !self.bent.contains(channel) {
                    return None;
                }
                self.bent = self.bent.with(channel, value != 0.5);
                Action::Midi(Message::Bend(
                    channel,
                    Wide::clamped((value * Wide::SPEC.max as f32).round() as i32),
                ))
            }
            NoteEvent::MidiCC { .. }
            | NoteEvent::MidiChannelPressure { .. }
            | NoteEvent::MidiProgramChange { .. }
            | NoteEvent::PolyPressure { .. } => match event.as_midi()? {
                MidiResult::Basic(bytes) => Action::Midi(Message::from_bytes(&bytes)?),
                MidiResult::SysEx(..) => return None,
            },
            NoteEvent::VoiceTerminated { .. }
            | NoteEvent::PolyModulation { .. }
            | NoteEvent::MonoAutomation { .. } => return None,
            _ if self.foreign.len() == FOREIGN_LIMIT => return None,
            _ => {
                self.foreign.push(*event);
                Action::Midi(Message::Foreign(self.foreign.len() as u16 - 1))
            }
        };
        Some(Input { offset: event.timing(), action })
    }

    #[inline]
    pub(crate) fn write(&self, timing: u32, message: Message) -> Option<HostEvent> {
        let place = |channel: Channel, pitch: Pitch| {
            (midi::Channel::Number(channel.index() as u8), midi::Key::Number(pitch.get()))
        };
        let (voice_id, scaled) = (VoiceID::Wildcard, |value: u8| f32::from(value) / Data::SPEC.max as f32);
        match message {
            Message::NoteOn(channel, pitch, velocity) => {
                let (channel, key) = place(channel, pitch);
                Some(NoteEvent::NoteOn { timing, voice_id, channel, key, velocity: scaled(velocity.get()) })
            }
            Message::NoteOff(channel, pitch, velocity) => {
                let (channel, key) = place(channel, pitch);
                Some(NoteEvent::NoteOff { timing, voice_id, channel, key, velocity: scaled(velocity.get()) })
            }
            Message::Foreign(index) => self.foreign.get(usize::from(index)).copied(),
            // The standalone's backends pad these to three bytes, and on a cable the extra zero is
            // a second message. What they take for SysEx they send as it is.
            Message::Program(..) | Message::Pressure(..) if self.api == PluginApi::Standalone => {
                Some(NoteEvent::MidiSysEx { timing, message: SysEx::raw(&message.bytes())? })
            }
            _ => NoteEvent::from_midi(timing, &message.bytes()).ok(),
        }
    }
}
