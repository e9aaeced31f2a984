//! How hard and where each key is touched, and the member channels that carry that under MPE.

use super::{Ledger, Member, Role, Sounding};
use crate::time::Sample;
use alberti_model::{
    Amount, BendRange, Channel, ChannelSet, Data, Expression, Message, OutputSet, Pitch, Value, Wide,
};
use arrayvec::ArrayVec;

/// The controller that MPE uses for timbre.
const TIMBRE: i32 = 74;

/// What was last sent about one key.
#[derive(Clone, Copy, Debug)]
struct KeyTouch {
    key: (Channel, Pitch),
    pressure: Option<Data>,
    amounts: [Option<Amount>; Expression::COUNT],
}

/// What was last sent on one channel of an MPE controller.
#[derive(Clone, Copy, Debug)]
struct ChannelTouch {
    bend: Wide,
    pressure: Data,
    timbre: Data,
}

impl Default for ChannelTouch {
    fn default() -> Self {
        Self { bend: Wide::default(), pressure: Data::default(), timbre: Data::clamped(64) }
    }
}

/// The lower MPE zone: channel 1 is its manager, and all the others are members.
#[derive(Debug)]
pub(crate) struct Zone {
    /// The members on which another track plays, and which are therefore left alone.
    pub(crate) reserved: ChannelSet,
    /// For each channel: how many notes it has, and when one last began or ended there.
    use_of: [(u16, u64); 16],
    changes: u64,
}

impl Zone {
    /// The emptiest member. Of several, the one that has been quiet for longest, as its last note
    /// may still be dying away.
    pub(super) fn take(&mut self, note: &Sounding, sounding: &[Sounding]) -> Channel {
        let same_pitch = sounding.iter().filter(|other| other.pitch == note.pitch && other.role != Role::Key);
        let taken: ChannelSet = same_pitch.map(Sounding::sent_channel).collect();
        let rank = |channel: &Channel| {
            (taken.contains(*channel), self.reserved.contains(*channel), self.use_of[channel.index()])
        };
        let channel = Channel::all().skip(1).min_by_key(rank).unwrap_or_default();
        self.count(channel, 1);
        channel
    }

    pub(super) fn release(&mut self, note: &Sounding) {
        if let Member::On(channel) = note.member {
            self.count(channel, -1);
        }
    }

    fn count(&mut self, channel: Channel, notes: i16) {
        self.changes += 1;
        let own = &mut self.use_of[channel.index()];
        *own = (own.0.saturating_add_signed(notes), self.changes);
    }

    /// Forgets which channels were used last, so that every playback takes the same ones.
    pub(crate) fn start_afresh(&mut self) {
        self.use_of.iter_mut().for_each(|own| own.1 = 0);
    }
}

#[derive(Debug)]
pub(crate) struct Expressions {
    pub(crate) zone: Zone,
    /// The oldest first.
    keys: ArrayVec<KeyTouch, 48>,
    channels: [ChannelTouch; 16],
}

impl Default for Expressions {
    fn default() -> Self {
        let zone = Zone { reserved: ChannelSet::NONE, use_of: [(0, 0); 16], changes: 0 };
        Self { zone, keys: ArrayVec::new(), channels: Default::default() }
    }
}

impl Expressions {
    pub(super) fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    /// A key that is struck begins with no expression.
    pub(crate) fn forget(&mut self, key: (Channel, Pitch)) {
        self.keys.retain(|touch| touch.key != key);
    }

    /// Whether, from an MPE controller, a message is about the one key on its channel.
    pub(crate) fn is_about_a_key(message: Message) -> bool {
        match message {
            Message::Bend(channel, _) | Message::Pressure(channel, _) => channel.index() > 0,
            Message::Control(channel, number, _) => channel.index() > 0 && number.raw() == TIMBRE,
            _ => false,
        }
    }

    fn key_mut(&mut self, key: (Channel, Pitch)) -> &mut KeyTouch {
        let at = self.keys.iter().position(|touch| touch.key == key).unwrap_or_else(|| {
            if self.keys.is_full() {
                self.keys.remove(0);
            }
            self.keys.push(KeyTouch { key, pressure: None, amounts: Default::default() });
            self.keys.len() - 1
        });
        &mut self.keys[at]
    }

    /// Sends a note-on with the expression of its key: on a member channel ahead of it, and note
    /// expressions, which need a note to be about, after it.
    pub(super) fn start(&self, note: &Sounding, mut send: impl FnMut(Message)) {
        let (channel, touch) =
            (note.sent_channel(), self.keys.iter().find(|touch| Some(touch.key) == note.key));
        let pressure = touch.and_then(|touch| touch.pressure);
        if note.member != Member::No {
            let own = self.channels[note.key.map_or(0, |key| key.0.index())];
            send(Message::Bend(channel, own.bend));
            send(Message::Control(channel, Data::clamped(TIMBRE), own.timbre));
            send(Message::Pressure(channel, pressure.unwrap_or(own.pressure)));
        }
        send(Message::NoteOn(channel, note.pitch, note.velocity));
        for (kind, amount) in Expression::all().zip(touch.map(|touch| touch.amounts).unwrap_or_default()) {
            amount
                .into_iter()
                .for_each(|amount| send(Message::Expression(channel, note.pitch, kind, amount)));
        }
        if let Some(pressure) = pressure.filter(|_| note.member == Member::No) {
            send(Message::KeyPressure(channel, note.pitch, pressure));
        }
    }
}

impl Ledger {
    /// Takes a message about one key. Notes that came from the key get it now, and later ones as they
    /// start. `false` if it has no note.
    pub(crate) fn touch_key(&mut self, now: Sample, key: (Channel, Pitch), message: Message) -> bool {
        let touch = self.expressions.key_mut(key);
        match message {
            Message::KeyPressure(_, _, value) => touch.pressure = Some(value),
            Message::Expression(_, _, kind, amount) => touch.amounts[kind.index()] = Some(amount),
            _ => {}
        }
        self.is_detailed = true;
        self.send_to_notes(
            now,
            |note| note.key == Some(key),
            |note| match (message, note.member) {
                (Message::KeyPressure(_, _, value), Member::No) => {
                    Message::KeyPressure(note.channel, note.pitch, value)
                }
                (Message::KeyPressure(_, _, value), _) => Message::Pressure(note.sent_channel(), value),
                (Message::Expression(_, _, kind, amount), _) => {
                    Message::Expression(note.sent_channel(), note.pitch, kind, amount)
                }
                (other, _) => other,
            },
        )
    }

    /// The same, for a message that [is about the key](Expressions::is_about_a_key) on its channel.
    pub(crate) fn touch_channel(&mut self, now: Sample, channel: Channel, message: Message) {
        let touch = &mut self.expressions.channels[channel.index()];
        match message {
            Message::Bend(_, value) => touch.bend = value,
            Message::Pressure(_, value) => touch.pressure = value,
            Message::Control(_, _, value) => touch.timbre = value,
            _ => {}
        }
        let is_its_note =
            |note: &Sounding| note.member != Member::No && note.key.is_some_and(|key| key.0 == channel);
        self.send_to_notes(now, is_its_note, |note| message.on_channel(note.sent_channel()));
    }

    fn send_to_notes(
        &mut self,
        now: Sample,
        matches: impl Fn(&Sounding) -> bool,
        message: impl Fn(&Sounding) -> Message,
    ) -> bool {
        let mut any = false;
        for index in 0..self.notes.len() {
            let note = self.notes[index];
            if note.role != Role::Key && note.due > now && matches(&note) {
                any = true;
                if index < self.started {
                    self.express(message(&note), note.track, note.outputs);
                }
            }
        }
        any
    }

    /// Tells the synths on these outputs of the zone, and of its members' bend range.
    pub(crate) fn announce_zone(
        &mut self,
        track: alberti_model::TrackId,
        outputs: OutputSet,
        range: BendRange,
    ) {
        let mut set = |channel, parameter, value| {
            for (number, value) in [(101, 0), (100, parameter), (6, value), (38, 0), (101, 127), (100, 127)] {
                self.control(
                    Message::Control(channel, Data::clamped(number), Data::clamped(value)),
                    Some(track),
                    outputs,
                );
            }
        };
        // Registered parameter 6 is the number of members, and 0 the bend range.
        set(Channel::default(), 6, 15);
        Channel::all().skip(1).for_each(|member| set(member, 0, range.raw()));
    }
}
