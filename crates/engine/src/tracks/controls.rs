//! The controllers that a track sends, and what they leave behind.

use super::Context;
use super::curve::Sweep;
use crate::ledger::Ledger;
use alberti_model::{Channel, Data, LaneKind, Message, OutputSet, Value, Wide};

#[derive(Debug, Default)]
pub(super) struct Controls {
    /// What undoes the sustain pedal, the sostenuto pedal and the bend, where they are not at rest.
    undo: [Option<(Message, OutputSet)>; 3],
    /// What each lane's curve sent last.
    swept: [Option<Message>; LaneKind::COUNT],
}

impl Controls {
    /// Sends the value of a lane this far into its step. A curve does not repeat itself.
    pub(super) fn sweep(&mut self, cx: &Context, sweep: &Sweep, fraction: f64, ledger: &mut Ledger) {
        let message = sweep.message(cx, fraction);
        if self.swept[sweep.lane().index()].replace(message) != Some(message) || sweep.is_stepped() {
            self.send(cx, message, ledger);
        }
    }

    /// Sends a message on the track's channel, which under MPE is the zone's manager.
    pub(super) fn send(&mut self, cx: &Context, message: Message, ledger: &mut Ledger) {
        let setup = &cx.track.setup;
        let key = cx.keys.by_pitch().first().filter(|_| setup.needs_keys());
        let channel = setup.channel.or(key.map(|key| key.channel)).filter(|_| !setup.mpe).unwrap_or_default();
        if !cx.audible {
            return;
        }
        if let Some((place, rest, is_at_rest)) = resting(message, channel) {
            let undo = (rest, setup.outputs);
            if let Some((elsewhere, outputs)) = self.undo[place].filter(|&old| old != undo) {
                ledger.control(elsewhere, Some(cx.id), outputs);
            }
            self.undo[place] = (!is_at_rest).then_some(undo);
        }
        ledger.control(message.on_channel(channel), Some(cx.id), setup.outputs);
    }

    /// Lifts the pedals and centres the bend. Left as they are, they would spoil what the synth plays next.
    pub(super) fn release(&mut self, cx: &Context, ledger: &mut Ledger) {
        for (message, outputs) in std::mem::take(self).undo.into_iter().flatten() {
            ledger.control(message, Some(cx.id), outputs);
        }
    }
}

/// For a pedal or a bend: its place in [`Controls::undo`], what puts it at rest, and whether this does.
fn resting(message: Message, channel: Channel) -> Option<(usize, Message, bool)> {
    match message {
        Message::Control(_, pedal @ (Data::SUSTAIN | Data::SOSTENUTO), value) => Some((
            (pedal == Data::SOSTENUTO).into(),
            Message::Control(channel, pedal, Data::default()),
            !value.is_down(),
        )),
        Message::Bend(_, value) => {
            Some((2, Message::Bend(channel, Wide::default()), value == Wide::default()))
        }
        _ => None,
    }
}
