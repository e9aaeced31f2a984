//! The controllers that one track has sent, and what it must send for them to be right.

use super::Ledger;
use crate::score::{Controller, MOST_CONTROLLERS, ParameterChoice};
use alberti_model::{Channel, Data, Message, OutputSet, TrackId, Value, Wide};
use arrayvec::ArrayVec;

#[derive(Debug, Default)]
pub(crate) struct SentControllers {
    /// The last message for each, on channel 1, in the controllers' order.
    values: ArrayVec<(Controller, Message), { 2 * MOST_CONTROLLERS }>,
    choice: ParameterChoice,
    /// Where they went.
    address: Option<(TrackId, Channel, OutputSet)>,
    /// The outputs lead elsewhere since.
    is_stale: bool,
}

/// What undoes `message`, if that leaves a pedal down or the pitch bent.
fn undoing(message: Message) -> Option<Message> {
    match message {
        Message::Control(channel, pedal @ (Data::SUSTAIN | Data::SOSTENUTO), value) if value.is_down() => {
            Some(Message::Control(channel, pedal, Data::default()))
        }
        Message::Bend(channel, value) if value != Wide::default() => {
            Some(Message::Bend(channel, Wide::default()))
        }
        _ => None,
    }
}

impl SentControllers {
    /// Says where controllers go from now on; `true` if that is new, so that nothing is known there.
    pub(crate) fn address(&mut self, ledger: &mut Ledger, address: (TrackId, Channel, OutputSet)) -> bool {
        let is_new = self.address != Some(address) || self.is_stale;
        if is_new {
            self.release(ledger);
            self.address = Some(address);
        }
        is_new
    }

    pub(crate) fn send(&mut self, ledger: &mut Ledger, message: Message) {
        let Some((track, channel, outputs)) = self.address else { return };
        ledger.control(message.on_channel(channel), Some(track), outputs);
        let controller = self.choice.follow(message);
        self.remember(controller, message);
        if let Controller::Parameter(_, number) = controller {
            self.remember(Controller::Number(number), message);
        }
    }

    fn remember(&mut self, controller: Controller, message: Message) {
        match self.values.binary_search_by_key(&controller, |value| value.0) {
            Ok(at) => self.values[at].1 = message,
            Err(at) => _ = self.values.try_insert(at, (controller, message)),
        }
    }

    fn has(&self, controller: Controller, message: Message) -> bool {
        self.values
            .binary_search_by_key(&controller, |value| value.0)
            .is_ok_and(|at| self.values[at].1 == message)
    }

    /// Sends a message unless it repeats the last.
    pub(crate) fn send_change(&mut self, ledger: &mut Ledger, message: Message) {
        if !self.has(ParameterChoice::default().follow(message), message) {
            self.send(ledger, message);
        }
    }

    /// Sends those of the `wanted` values that differ, and puts the bend and the pedals to rest if
    /// they are not among them.
    pub(crate) fn set_all(
        &mut self,
        ledger: &mut Ledger,
        wanted: impl Iterator<Item = (Controller, Message)> + Clone,
    ) {
        self.rest(ledger, |own| wanted.clone().all(|(controller, _)| controller != own));
        for (controller, message) in wanted {
            if controller.is_command() {
                self.remember(controller, message);
            }
            if self.has(controller, message) || self.is_at_rest(controller, message) {
                continue;
            }
            if let Controller::Parameter(choice, _) = controller {
                for (number, value) in choice.controls() {
                    let [number, value] = [number, value].map(|byte| Data::clamped(byte.into()));
                    self.send(ledger, Message::Control(Channel::default(), number, value));
                }
            }
            self.send(ledger, message);
        }
    }

    /// Whether `message` only puts to rest what was never moved.
    fn is_at_rest(&self, controller: Controller, message: Message) -> bool {
        controller.must_rest()
            && undoing(message).is_none()
            && self.values.iter().all(|value| value.0 != controller)
    }

    /// Puts to rest the bend and the pedals that match. Left as they are, they would spoil what the
    /// synth plays next.
    pub(crate) fn rest(&mut self, ledger: &mut Ledger, matches: impl Fn(Controller) -> bool) {
        for index in 0..self.values.len() {
            let (controller, message) = self.values[index];
            if let Some(message) = undoing(message).filter(|_| matches(controller)) {
                self.send(ledger, message);
            }
        }
    }

    /// Has all values sent again, as they may now reach another synth.
    pub(crate) fn forget_values(&mut self) {
        self.is_stale = true;
    }

    /// Puts all to rest, and forgets the values, so that the next playback sends each again.
    pub(crate) fn release(&mut self, ledger: &mut Ledger) {
        self.rest(ledger, |_| true);
        self.values.clear();
        (self.choice, self.address, self.is_stale) = Default::default();
    }
}
