//! Listening to input ports.

use super::ledger::Ledger;
use crate::open_ports::{InputPort, Refusal, lock};
use alberti_model::{Data, Message};
use midir::MidiInputPort;
use rtrb::Producer;
use std::sync::{Arc, Mutex};
use std::time::Instant;

pub(super) const QUEUE_SIZE: usize = 8192;
/// The part of the queue that only releases may use, so that a key that went down can come up.
const RESERVE: usize = QUEUE_SIZE / 2;

/// The way to the audio thread, shared by the MIDI system's callbacks.
pub(super) type Incoming = Arc<Mutex<Producer<Message>>>;

/// Opens an input. Dropping it releases the keys and the pedal that were down on it.
pub(super) fn open(name: &str, port: &MidiInputPort, incoming: &Incoming) -> Result<InputPort, Refusal> {
    let mut keys = Keys { ledger: Ledger::default(), incoming: incoming.clone() };
    InputPort::open(name, port, "in", move |bytes| keys.receive(bytes))
}

/// What is down on one input.
struct Keys {
    ledger: Ledger,
    incoming: Incoming,
}

impl Keys {
    fn receive(&mut self, bytes: &[u8]) {
        let Some(message) = Message::from_bytes(bytes).filter(|message| message.channel().is_some()) else {
            return;
        };
        let mut queue = lock(&self.incoming);
        if (is_release(message) || queue.slots() > RESERVE) && queue.push(message).is_ok() {
            self.ledger.record(message, Instant::now());
        }
    }
}

fn is_release(message: Message) -> bool {
    match message {
        Message::Control(_, Data::SUSTAIN | Data::SOSTENUTO, value) => !value.is_down(),
        other => matches!(other, Message::NoteOff(..)),
    }
}

impl Drop for Keys {
    fn drop(&mut self) {
        let mut queue = lock(&self.incoming);
        for message in self.ledger.settle() {
            // Only a reader that has stopped lets the reserve fill up.
            let _ = queue.push(message);
        }
    }
}
