//! What a track's CC lanes send, and what they leave behind.

use super::Context;
use crate::ledger::Ledger;
use alberti_model::{Channel, Data, Message, OutputSet};

#[derive(Debug, Default)]
pub(super) struct Controls {
    /// Where a CC lane left the sustain pedal down.
    pedal: Option<(Channel, OutputSet)>,
}

impl Controls {
    pub(super) fn send(&mut self, cx: &Context, number: Data, value: Data, ledger: &mut Ledger) {
        let setup = &cx.track.setup;
        let key = cx.keys.by_pitch().first().filter(|_| setup.needs_keys());
        let channel = setup.channel.or(key.map(|key| key.channel)).unwrap_or_default();
        if !cx.audible {
            return;
        }
        if number == Data::SUSTAIN {
            if self.pedal != Some((channel, setup.outputs)) {
                self.release(cx, ledger);
            }
            self.pedal = value.is_down().then_some((channel, setup.outputs));
        }
        ledger.control(Message::Control(channel, number, value), Some(cx.id), setup.outputs);
    }

    /// Lifts the pedal. Left down, it would hold the synth's notes for ever.
    pub(super) fn release(&mut self, cx: &Context, ledger: &mut Ledger) {
        if let Some((channel, outputs)) = self.pedal.take() {
            ledger.control(Message::pedal_up(channel), Some(cx.id), outputs);
        }
    }
}
