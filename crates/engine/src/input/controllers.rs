//! Wheels, controllers, pressure and note expressions: each goes where the notes go.

use super::Scope;
use super::through::is_about_a_key;
use alberti_model::{Channel, Message, OutputSet, TrackSetup, Value};

/// Whether some keys of a channel are taken by no track.
pub(super) fn lets_keys_through(channel: Channel, scope: &Scope) -> bool {
    let listeners = scope.settings.listeners(|setup| setup.hears_channel(channel));
    let bits = |keys: alberti_model::KeyRange| {
        u128::MAX >> (127 - keys.high().get()) & u128::MAX << keys.low().get()
    };
    let taken = |setup: &TrackSetup| bits(setup.keys) | setup.pattern_keys.map_or(0, bits);
    listeners.iter().fold(0, |all, id| all | taken(scope.settings.setup(id))) != u128::MAX
}

/// For each channel, the outputs on which tracks for which `hears` holds play keys from `channel`.
fn destinations(channel: Channel, scope: &Scope, hears: impl Fn(&TrackSetup) -> bool) -> [u8; 16] {
    let mut outputs = [0; 16];
    for id in scope.settings.listeners(hears).iter().chain(scope.settings.monitor) {
        let setup = scope.settings.setup(id);
        let own = if setup.mpe { Channel::default() } else { setup.channel.unwrap_or(channel) };
        outputs[own.index()] |= setup.outputs.bits();
    }
    outputs
}

fn each(outputs: [u8; 16]) -> impl Iterator<Item = (Channel, OutputSet)> {
    Channel::all().zip(outputs.map(OutputSet::from_bits)).filter(|to| to.1 != OutputSet::NONE)
}

/// Passes on a message that is neither a key nor a pedal.
pub(super) fn route(message: Message, scope: &mut Scope) {
    let channel = match message {
        Message::KeyPressure(..) | Message::Expression(..) => return,
        // Bank Select belongs to the Program Change that follows it, and that keeps its channel.
        Message::Control(channel, number, _) if !number.is_bank_select() && !scope.bypass() => channel,
        Message::Bend(channel, _) | Message::Pressure(channel, _) if !scope.bypass() => channel,
        _ => return scope.pass(message),
    };
    // An MPE track sends what concerns one key on the channels of that key's notes.
    let is_about_a_key = is_about_a_key(message);
    let mut outputs =
        destinations(channel, scope, |setup| setup.hears_channel(channel) && !(setup.mpe && is_about_a_key));
    if scope.settings.monitor.is_none() && lets_keys_through(channel, scope) {
        outputs[channel.index()] = OutputSet::ALL.bits();
    }
    each(outputs).for_each(|(to, outputs)| scope.through.send(message.on_channel(to), outputs));
}

/// Sends a message about one key to each note that came from that key. Other messages are ignored.
pub(super) fn follow_notes(message: Message, scope: &mut Scope) {
    let (now, channel, pitch) = match message {
        Message::KeyPressure(channel, pitch, _) | Message::Expression(channel, pitch, ..) => {
            (scope.now, channel, pitch)
        }
        _ if is_about_a_key(message) => {
            return scope.through.touch_channel(scope.now, message.channel().unwrap_or_default(), message);
        }
        _ => return,
    };
    if scope.through.touch_key(now, (channel, pitch), message) {
        return;
    }
    let hears = |setup: &TrackSetup| setup.hears(channel, pitch);
    if scope.bypass() || scope.settings.listeners(hears).is_empty() {
        // Its note may be dying away.
        scope.through.send_after_notes(message, OutputSet::ALL);
    } else if matches!(message, Message::KeyPressure(..)) {
        // Many synths take key pressure for the whole channel, so it goes out between notes too.
        for (to, outputs) in each(destinations(channel, scope, |setup| hears(setup) && !setup.mpe)) {
            if !scope.through.is_sounding(now, to, pitch) {
                scope.through.send_after_notes(message.on_channel(to), outputs);
            }
        }
    }
}
