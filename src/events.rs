//! Between the framework's note events and the engine's messages.

use crate::note_ids::{Address, NoteIds};
use crate::sysex::SysEx;
use alberti_engine::{Action, Input};
use alberti_model::{Amount, Channel, ChannelSet, Data, Expression, Message, Pitch, Value, Velocity, Wide};
use nice_plug::midi::{self, MidiResult, VoiceID};
use nice_plug::prelude::{NoteEvent, PluginApi};

/// The most SysEx messages that pass through in one block.
const SYSEX_COUNT: usize = 1024;

pub(crate) type HostEvent = NoteEvent<SysEx>;

pub(crate) struct Translator {
    pub(crate) api: PluginApi,
    /// The channels whose pitch wheel is off centre, where a bend of 0.5 is real.
    bent: ChannelSet,
    /// This block's SysEx, which the engine knows only by its place here.
    sysex: Vec<SysEx>,
    pub(crate) notes: NoteIds,
}

impl Default for Translator {
    fn default() -> Self {
        Self {
            api: PluginApi::Clap,
            bent: ChannelSet::NONE,
            sysex: Vec::with_capacity(SYSEX_COUNT),
            notes: NoteIds::default(),
        }
    }
}

/// `Some(None)` for a wildcard, and `None` if the number is out of range.
fn numbered<T: Value>(number: Option<u8>) -> Option<Option<T>> {
    number.map_or(Some(None), |number| T::new(T::SPEC.min + i32::from(number)).map(Some))
}

fn address(id: VoiceID, channel: midi::Channel, key: midi::Key) -> Option<Address> {
    Some(Address { id: id.id(), channel: numbered(channel.number())?, pitch: numbered(key.number())? })
}

fn seven_bits(value: f32) -> i32 {
    (value * 127.0).round() as i32
}

impl Translator {
    #[inline]
    pub(crate) fn begin_block(&mut self) {
        self.sysex.clear();
    }

    /// Hands `take` what an event means to the engine.
    pub(crate) fn read(&mut self, event: &HostEvent, mut take: impl FnMut(Input)) {
        let mut take = |action| take(Input { offset: event.timing(), action });
        let Some((address, kind, value)) = self.expression(event) else {
            // The engine takes a note-off that comes with a note-on to be the older note's. An id knows better.
            let is_last = match *event {
                NoteEvent::NoteOff { voice_id, channel, key, .. } => {
                    address(voice_id, channel, key).is_some_and(|note| self.notes.has_taken_over(note))
                }
                _ => false,
            };
            let action = self.action(event);
            let release = match action {
                Some(Action::Midi(Message::NoteOff(channel, pitch, _))) if is_last => {
                    Some(Action::Release(Some(channel), Some(pitch)))
                }
                _ => None,
            };
            return action.into_iter().chain(release).for_each(take);
        };
        for (channel, pitch) in self.notes.keys(address) {
            take(Action::Midi(match kind {
                Some(kind) => Message::Expression(channel, pitch, kind, Amount::new(value)),
                None => Message::KeyPressure(channel, pitch, Data::clamped(seven_bits(value))),
            }));
        }
    }

    /// The notes, kind and value of a note expression. Pressure, which MIDI has too, has no kind.
    fn expression(&self, event: &HostEvent) -> Option<(Address, Option<Expression>, f32)> {
        // The framework takes each of these two for the other when it reads VST3.
        let (intensity, brightness) = match self.api {
            PluginApi::Vst3 => (Expression::Brightness, Expression::Intensity),
            _ => (Expression::Intensity, Expression::Brightness),
        };
        let (id, channel, key, kind, value) = match *event {
            NoteEvent::PolyPressure { voice_id, channel, key, pressure, .. } => {
                (voice_id, channel, key, None, pressure)
            }
            NoteEvent::PolyVolume { voice_id, channel, key, gain, .. } => {
                (voice_id, channel, key, Some(Expression::Volume), gain)
            }
            NoteEvent::PolyPan { voice_id, channel, key, pan, .. } => {
                (voice_id, channel, key, Some(Expression::Pan), pan)
            }
            NoteEvent::PolyTuning { voice_id, channel, key, tuning, .. } => {
                (voice_id, channel, key, Some(Expression::Tuning), tuning)
            }
            NoteEvent::PolyVibrato { voice_id, channel, key, vibrato, .. } => {
                (voice_id, channel, key, Some(Expression::Vibrato), vibrato)
            }
            NoteEvent::PolyExpression { voice_id, channel, key, expression: value, .. } => {
                (voice_id, channel, key, Some(intensity), value)
            }
            NoteEvent::PolyBrightness { voice_id, channel, key, brightness: value, .. } => {
                (voice_id, channel, key, Some(brightness), value)
            }
            _ => return None,
        };
        Some((address(id, channel, key)?, kind, value))
    }

    fn note_off(&mut self, address: Address, velocity: f32) -> Option<Action> {
        Some(match self.notes.end(address)? {
            (Some(channel), Some(pitch)) => {
                Action::Midi(Message::NoteOff(channel, pitch, Data::clamped(seven_bits(velocity))))
            }
            (channel, pitch) => Action::Release(channel, pitch),
        })
    }

    fn action(&mut self, event: &HostEvent) -> Option<Action> {
        // A VST3 host may send every controller at exactly 0.5 when it opens a project. No 7-bit
        // value is exactly that, so these can be told from real ones.
        let phantom = |value: f32| self.api == PluginApi::Vst3 && value == 0.5;
        Some(Action::Midi(match *event {
            NoteEvent::NoteOn { voice_id, channel, key, velocity, .. } if velocity > 0.0 => {
                let Address { id, channel, pitch } = address(voice_id, channel, key)?;
                let key = (channel.unwrap_or_default(), pitch?);
                self.notes.start(id, key);
                Message::NoteOn(key.0, key.1, Velocity::clamped(seven_bits(velocity)))
            }
            NoteEvent::NoteOn { voice_id, channel, key, .. } => {
                return self.note_off(address(voice_id, channel, key).filter(|to| to.pitch.is_some())?, 0.0);
            }
            NoteEvent::NoteOff { voice_id, channel, key, velocity, .. } => {
                return self.note_off(address(voice_id, channel, key)?, velocity);
            }
            NoteEvent::Choke { voice_id, channel, key, .. } => {
                let (channel, pitch) = self.notes.end(address(voice_id, channel, key)?)?;
                return Some(Action::Choke(channel, pitch));
            }
            NoteEvent::MidiCC { value, .. } | NoteEvent::MidiChannelPressure { pressure: value, .. }
                if phantom(value) =>
            {
                return None;
            }
            NoteEvent::MidiPitchBend { channel, value, .. } => {
                let channel = numbered(Some(channel))??;
                if phantom(value) && !self.bent.contains(channel) {
                    return None;
                }
                self.bent = self.bent.with(channel, value != 0.5);
                Message::Bend(channel, Wide::clamped((value * Wide::SPEC.max as f32).round() as i32))
            }
            NoteEvent::MidiSysEx { message, .. } if self.sysex.len() < SYSEX_COUNT => {
                self.sysex.push(message);
                Message::Foreign(self.sysex.len() as u16 - 1)
            }
            _ => match event.as_midi()? {
                MidiResult::Basic(bytes) => Message::from_bytes(&bytes)?,
                MidiResult::SysEx(..) => return None,
            },
        }))
    }

    #[inline(always)]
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
            Message::Foreign(index) => {
                let message = *self.sysex.get(usize::from(index)).filter(|message| !message.is_lost())?;
                Some(NoteEvent::MidiSysEx { timing, message })
            }
            Message::Expression(channel, pitch, kind, amount) => {
                let ((channel, key), value) = (place(channel, pitch), amount.get());
                Some(match kind {
                    Expression::Volume => {
                        NoteEvent::PolyVolume { timing, voice_id, channel, key, gain: value }
                    }
                    Expression::Pan => NoteEvent::PolyPan { timing, voice_id, channel, key, pan: value },
                    Expression::Tuning => {
                        NoteEvent::PolyTuning { timing, voice_id, channel, key, tuning: value }
                    }
                    Expression::Vibrato => {
                        NoteEvent::PolyVibrato { timing, voice_id, channel, key, vibrato: value }
                    }
                    Expression::Intensity => {
                        NoteEvent::PolyExpression { timing, voice_id, channel, key, expression: value }
                    }
                    Expression::Brightness => {
                        NoteEvent::PolyBrightness { timing, voice_id, channel, key, brightness: value }
                    }
                    _ => return None,
                })
            }
            // The standalone's backends pad these to three bytes, and on a cable the extra zero is
            // a second message. What they take for SysEx they send as it is.
            Message::Program(..) | Message::Pressure(..) if self.api == PluginApi::Standalone => {
                Some(NoteEvent::MidiSysEx { timing, message: SysEx::raw(&message.bytes())? })
            }
            _ => NoteEvent::from_midi(timing, &message.bytes()).ok(),
        }
    }
}
