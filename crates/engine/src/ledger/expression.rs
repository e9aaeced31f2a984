//! How hard and where each key is touched, and the member channels that carry that under MPE.

use super::entry::Entry;
use crate::input::{Key, TIMBRE};
use alberti_model::{Amount, BendRange, Channel, ChannelSet, Data, Expression, Message, Value, Wide};
use arrayvec::ArrayVec;

/// What was last sent about one key.
#[derive(Clone, Copy, Debug)]
struct KeyTouch {
    key: Key,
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
    /// Those that are `taken` have the same pitch sounding.
    pub(super) fn take(&mut self, taken: ChannelSet) -> Channel {
        let rank = |channel: &Channel| {
            (taken.contains(*channel), self.reserved.contains(*channel), self.use_of[channel.index()])
        };
        let channel = Channel::all().skip(1).min_by_key(rank).unwrap_or_default();
        self.count(channel, 1);
        channel
    }

    pub(super) fn release(&mut self, channel: Channel) {
        self.count(channel, -1);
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
    pub(super) fn forget(&mut self, key: Key) {
        self.keys.retain(|touch| touch.key != key);
    }

    fn key_mut(&mut self, key: Key) -> &mut KeyTouch {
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
    pub(super) fn start(&self, entry: &Entry, mut send: impl FnMut(Message)) {
        let (channel, touch) =
            (entry.sent.channel, self.keys.iter().find(|touch| Some(touch.key) == entry.note.key));
        let pressure = touch.and_then(|touch| touch.pressure);
        if entry.is_mpe {
            let own = self.channels[entry.note.key.map_or(0, |key| key.0.index())];
            send(Message::Bend(channel, own.bend));
            send(Message::Control(channel, Data::clamped(TIMBRE), own.timbre));
            send(Message::Pressure(channel, pressure.unwrap_or(own.pressure)));
        }
        send(Message::NoteOn(channel, entry.note.pitch, entry.note.velocity));
        for (kind, amount) in Expression::all().zip(touch.map(|touch| touch.amounts).unwrap_or_default()) {
            amount
                .into_iter()
                .for_each(|amount| send(Message::Expression(channel, entry.note.pitch, kind, amount)));
        }
        if let Some(pressure) = pressure.filter(|_| !entry.is_mpe) {
            send(Message::KeyPressure(channel, entry.note.pitch, pressure));
        }
    }
}

impl Expressions {
    pub(super) fn touch_key(&mut self, key: Key, message: Message) {
        let touch = self.key_mut(key);
        match message {
            Message::KeyPressure(_, _, value) => touch.pressure = Some(value),
            Message::Expression(_, _, kind, amount) => touch.amounts[kind.index()] = Some(amount),
            _ => {}
        }
    }

    pub(super) fn touch_channel(&mut self, channel: Channel, message: Message) {
        let touch = &mut self.channels[channel.index()];
        match message {
            Message::Bend(_, value) => touch.bend = value,
            Message::Pressure(_, value) => touch.pressure = value,
            Message::Control(_, _, value) => touch.timbre = value,
            _ => {}
        }
    }
}

/// The messages that tell a synth of the zone, and of its members' bend range.
pub(crate) fn zone_announcement(range: BendRange) -> impl Iterator<Item = Message> {
    let set = |channel, parameter, value| {
        let controls = [(101, 0), (100, parameter), (6, value), (38, 0), (101, 127), (100, 127)];
        controls.map(|(number, value)| Message::Control(channel, Data::clamped(number), Data::clamped(value)))
    };
    // Registered parameter 6 is the number of members, and 0 the bend range.
    let members = Channel::all().skip(1).flat_map(move |member| set(member, 0, range.raw()));
    set(Channel::default(), 6, 15).into_iter().chain(members)
}
