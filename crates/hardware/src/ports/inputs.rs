//! Listening to input ports.

use super::ledger::Ledger;
use super::state::lock;
use crate::midi_system::CLIENT;
use alberti_model::{Data, Message};
use midir::{Ignore, MidiInput, MidiInputConnection, MidiInputPort};
use rtrb::Producer;
use std::sync::{Arc, Mutex};
use std::time::Instant;

pub(super) const QUEUE_SIZE: usize = 8192;
/// The part of the queue that only releases may use, so that a key that went down can come up.
const RESERVE: usize = QUEUE_SIZE / 2;

/// The way to the audio thread, shared by the MIDI system's callbacks.
pub(super) type Incoming = Arc<Mutex<Producer<Message>>>;

/// An open input. Dropping it releases the keys and the pedal that were down on it.
pub(super) struct Input {
    connection: Option<MidiInputConnection<Ledger>>,
    incoming: Incoming,
}

impl Input {
    pub fn open(port: &MidiInputPort, incoming: &Incoming) -> Option<Self> {
        let mut client = MidiInput::new(CLIENT).ok()?;
        client.ignore(Ignore::All);
        let queue = incoming.clone();
        let receive = move |_, bytes: &[u8], ledger: &mut Ledger| {
            let Some(message) = Message::from_bytes(bytes).filter(|message| message.channel().is_some())
            else {
                return;
            };
            let mut queue = lock(&queue);
            if (is_release(message) || queue.slots() > RESERVE) && queue.push(message).is_ok() {
                ledger.record(message, Instant::now());
            }
        };
        let connection = client.connect(port, "in", receive, Ledger::default()).ok()?;
        Some(Self { connection: Some(connection), incoming: incoming.clone() })
    }
}

fn is_release(message: Message) -> bool {
    match message {
        Message::Control(_, Data::SUSTAIN | Data::SOSTENUTO, value) => !value.is_down(),
        other => matches!(other, Message::NoteOff(..)),
    }
}

impl Drop for Input {
    fn drop(&mut self) {
        if let Some((_, mut ledger)) = self.connection.take().map(MidiInputConnection::close) {
            let mut queue = lock(&self.incoming);
            for message in ledger.settle() {
                // Only a reader that has stopped lets the reserve fill up.
                let _ = queue.push(message);
            }
        }
    }
}
