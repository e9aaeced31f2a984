//! The sustain and sostenuto pedals.
//!
//! A track that takes a channel takes its pedals too, as they would blur its notes on the synth.
//! Keys that pass through on such a channel are then held here, as the synth would hold them.

use super::{HeldNoteBuffer, InputStage, Scope, controllers};
use crate::track_set::TrackSet;
use alberti_model::{Channel, ChannelSet, Data, Message, Pitch, Value};

const PEDALS: [Data; 2] = [Data::SUSTAIN, Data::SOSTENUTO];

#[derive(Debug)]
pub(super) struct Pedals {
    /// The channels on which each of [`PEDALS`] is down.
    down: [ChannelSet; 2],
    /// Those on which it was passed on, and so must also be lifted.
    passed: [ChannelSet; 2],
    /// For each channel, the keys that the sostenuto pedal has caught. Bit 60 is middle C.
    caught: [u128; 16],
}

impl Default for Pedals {
    fn default() -> Self {
        Self { down: [ChannelSet::NONE; 2], passed: [ChannelSet::NONE; 2], caught: [0; 16] }
    }
}

fn is_taken(channel: Channel, scope: &Scope) -> bool {
    !scope.bypass() && !scope.settings.listeners(|setup| setup.hears_channel(channel)).is_empty()
}

/// Whether the synth should get a channel's pedals: if keys pass through to it, and no track's notes.
fn is_for_synth(channel: Channel, scope: &Scope) -> bool {
    let shares_channel = |setup: &alberti_model::TrackSetup| {
        setup.hears_channel(channel) && setup.channel.is_none_or(|own| own == channel)
    };
    scope.bypass()
        || controllers::lets_keys_through(channel, scope)
            && scope.settings.listeners(shares_channel).is_empty()
}

impl Pedals {
    /// The channels on which a pedal is down and it falls to us to hold the keys that pass through.
    pub(super) fn ringing(&self, scope: &Scope) -> ChannelSet {
        match ChannelSet::from_bits(self.down[0].bits() | self.down[1].bits()) {
            ChannelSet::NONE => ChannelSet::NONE,
            down => down.iter().filter(|&channel| is_taken(channel, scope)).collect(),
        }
    }

    /// Whether a pedal holds this key, on one of the channels that are [`Self::ringing`].
    pub(super) fn holds(&self, ringing: ChannelSet, (channel, pitch): (Channel, Pitch)) -> bool {
        let caught = self.caught[channel.index()] >> pitch.get() & 1 == 1;
        ringing.contains(channel) && (self.down[0].contains(channel) || caught)
    }

    /// Tells a track's keys where the pedals are on the channels that it `hears`.
    pub(super) fn tell(&self, keys: &mut HeldNoteBuffer, hears: impl Fn(Channel) -> bool) {
        for channel in Channel::all() {
            keys.pedal(channel, hears(channel) && self.down[0].contains(channel));
            keys.sostenuto(channel, hears(channel) && self.down[1].contains(channel));
        }
    }
}

impl InputStage {
    pub(super) fn pedal(&mut self, channel: Channel, number: Data, value: Data, scope: &mut Scope) {
        let (which, down, pedals) =
            (usize::from(number == Data::SOSTENUTO), value.is_down(), &mut self.pedals);
        if is_for_synth(channel, scope) || pedals.passed[which].contains(channel) {
            pedals.passed[which] = pedals.passed[which].with(channel, down);
            scope.pass(Message::Control(channel, number, value));
        }
        if pedals.down[which].contains(channel) == down {
            return;
        }
        pedals.down[which] = pedals.down[which].with(channel, down);
        if number == Data::SOSTENUTO {
            let keys = self.down.iter().filter(|key| down && key.key.0 == channel);
            pedals.caught[channel.index()] = keys.fold(0, |caught, key| caught | 1 << key.key.1.get());
        }
        let tracks =
            if down { scope.settings.listeners(|setup| setup.hears_channel(channel)) } else { TrackSet::ALL };
        for id in tracks.iter() {
            if self.hands[id.index()].pedal(scope.now, channel, number, down) {
                self.changed.set(id, true);
            }
        }
        self.reconsider_chords(scope.now);
        self.end_loose_notes(scope);
    }

    /// Lifts both pedals on one channel, or on all.
    pub(super) fn lift_pedals(&mut self, channel: Option<Channel>, scope: &mut Scope) {
        for (down, number) in self.pedals.down.into_iter().zip(PEDALS) {
            for own in down.iter().filter(|&own| channel.is_none_or(|channel| channel == own)) {
                self.pedal(own, number, Data::default(), scope);
            }
        }
    }

    /// After a change of who listens: lifts on the synth the pedals that a track has now taken.
    pub(super) fn reroute_pedals(&mut self, scope: &mut Scope) {
        for (passed, number) in self.pedals.passed.iter_mut().zip(PEDALS) {
            for channel in passed.iter() {
                if !is_for_synth(channel, scope) {
                    *passed = passed.with(channel, false);
                    scope.pass(Message::Control(channel, number, Data::default()));
                }
            }
        }
        self.end_loose_notes(scope);
    }

    /// Ends the notes that passed through and that neither a finger nor a pedal holds any more.
    fn end_loose_notes(&self, scope: &mut Scope) {
        let ringing = self.pedals.ringing(scope);
        let is_loose =
            |key| !self.pedals.holds(ringing, key) && !self.down.iter().any(|down| down.key == key);
        scope.through.let_go(scope.now, Data::default(), &is_loose);
    }
}
