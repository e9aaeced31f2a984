//! MIDI ports, fed from the audio thread.
//!
//! - The **audio thread** owns the [`Feed`], and only touches lock-free queues.
//! - The **sender** thread takes messages from there and sends each at its time.
//! - The **watcher** thread lists, opens and closes ports, which can take long.
//! - Any other thread may use [`Ports`], which only exchanges settings with those two.
//!
//! Neither thread exists until a port is named or listed.

mod feed;
mod inputs;
mod ledger;
mod sender;
mod song_position;
mod state;
mod timeline;
mod watcher;

pub use feed::Feed;
pub use state::PortStatus;

use crate::open_ports::lock;
use alberti_model::{Output, OutputId, Value};
use rtrb::RingBuffer;
use state::{Inputs, Shared};
use std::collections::BTreeMap;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};
use std::thread::{Builder, JoinHandle};
use std::time::Instant;

/// How many messages may wait between the audio thread and the sender, for all outputs together.
pub const QUEUE_LIMIT: usize = 16_384;

/// Makes the two ends. Starts no thread and touches no MIDI system.
pub fn open() -> (Feed, Ports) {
    let shared = Arc::new(Shared::default());
    let (events, events_out) = RingBuffer::new(QUEUE_LIMIT);
    let (blocks, blocks_out) = RingBuffer::new(1024);
    let (incoming_in, incoming) = RingBuffer::new(inputs::QUEUE_SIZE);
    let feed = Feed::new(shared.routed.clone(), events, blocks, incoming);
    let sender = sender::Sender::new(shared.clone(), events_out, blocks_out);
    (feed, Ports { shared, threads: Mutex::new(Threads::Waiting(Box::new(sender), incoming_in)) })
}

/// Call this on the main thread before any port is used. CoreMIDI reports devices that come and go
/// only through the run loop of the thread that made the process's first client, and the threads
/// here have none.
#[cfg(target_os = "macos")]
pub fn make_first_client() {
    static CLIENT: Mutex<Option<midir::MidiInput>> = Mutex::new(None);
    let mut client = lock(&CLIENT);
    *client = client.take().or_else(|| midir::MidiInput::new(crate::midi_system::CLIENT).ok());
}

/// Chooses ports and reports on them. Dropping it ends every sounding note and both threads.
pub struct Ports {
    shared: Arc<Shared>,
    threads: Mutex<Threads>,
}

enum Threads {
    Waiting(Box<sender::Sender>, rtrb::Producer<alberti_model::Message>),
    Started(Vec<JoinHandle<()>>),
}

impl Ports {
    /// Follows the outputs that go to a port. Cheap when nothing has changed.
    pub fn set_outputs(&self, outputs: &[Output; OutputId::COUNT]) {
        let mut state = lock(&self.shared.state);
        if state.outputs == *outputs {
            return;
        }
        state.outputs = outputs.clone();
        let routed =
            outputs.iter().rev().fold(0, |bits, to| bits << 1 | u8::from(to.destination.port().is_some()));
        self.shared.routed.store(routed, Relaxed);
        self.shared.announce(state);
        if routed != 0 {
            self.start();
        }
    }

    /// Chooses the ports that [`Feed::receive`] listens to.
    pub fn set_inputs(&self, names: &[String]) {
        self.change_inputs(|inputs| inputs.chosen = names.into());
    }

    /// From now on also listens to whatever is plugged in. It leaves out what could make a loop:
    /// the system's loopback ports, and any port that an output goes to.
    pub fn listen_to_new_inputs(&self) {
        self.change_inputs(|inputs| inputs.automatic = true);
    }

    /// Whether [`Self::listen_to_new_inputs`] has been called.
    pub fn hears_new_inputs(&self) -> bool {
        lock(&self.shared.state).inputs.automatic
    }

    /// Names the ports that [`Self::listen_to_new_inputs`] passes over.
    pub fn set_ignored_inputs(&self, names: &[String]) {
        self.change_inputs(|inputs| inputs.ignored = names.into());
    }

    /// What [`Self::set_ignored_inputs`] was last given.
    pub fn ignored_inputs(&self) -> Vec<String> {
        lock(&self.shared.state).inputs.ignored.clone()
    }

    /// How each input that should be heard is doing, as last seen.
    pub fn input_statuses(&self) -> BTreeMap<String, PortStatus> {
        lock(&self.shared.state).input_statuses.clone()
    }

    fn change_inputs(&self, change: impl FnOnce(&mut Inputs)) {
        let mut state = lock(&self.shared.state);
        let before = state.inputs.clone();
        change(&mut state.inputs);
        if state.inputs != before {
            self.shared.announce(state);
            self.start();
        }
    }

    /// How an output's port is doing.
    pub fn status(&self, output: OutputId) -> PortStatus {
        let state = lock(&self.shared.state);
        match state.outputs[output.index()].destination.port() {
            Some(name) => state.statuses.get(name).cloned().unwrap_or(PortStatus::Connecting),
            None => PortStatus::Unused,
        }
    }

    /// Looks for ports now. The lists follow a moment later.
    pub fn refresh(&self) {
        let mut state = lock(&self.shared.state);
        state.listed_at = Some(Instant::now());
        self.shared.announce(state);
        self.start();
    }

    /// The ports that an output can go to, as last seen. Asking keeps the list up to date.
    pub fn output_names(&self) -> Vec<String> {
        self.keep_listing();
        lock(&self.shared.state).output_names.clone()
    }

    /// The ports that can be listened to, as last seen. Asking keeps the list up to date.
    pub fn input_names(&self) -> Vec<String> {
        self.keep_listing();
        lock(&self.shared.state).input_names.clone()
    }

    fn keep_listing(&self) {
        let mut state = lock(&self.shared.state);
        if state.is_listing() {
            state.listed_at = Some(Instant::now());
        } else {
            drop(state);
            self.refresh();
        }
    }

    /// Ends every sounding note, and waits for both threads to end. No port is opened after this.
    pub fn close(&self) {
        self.shared.routed.store(0, Relaxed);
        let mut state = lock(&self.shared.state);
        state.closing = true;
        self.shared.announce(state);
        if let Threads::Started(threads) = &mut *lock(&self.threads) {
            for thread in threads.drain(..) {
                // A MIDI driver's panic must not take the host down with it.
                let _ = thread.join();
            }
        }
    }

    fn start(&self) {
        let mut threads = lock(&self.threads);
        *threads = match std::mem::replace(&mut *threads, Threads::Started(Vec::new())) {
            Threads::Waiting(sender, incoming) => {
                let shared = self.shared.clone();
                let sender = Builder::new().name("alberti-midi-out".into()).spawn(move || sender.run());
                let watcher = Builder::new()
                    .name("alberti-ports".into())
                    .spawn(move || watcher::run(&shared, incoming));
                Threads::Started([sender, watcher].into_iter().flatten().collect())
            }
            started => started,
        };
    }
}

impl Drop for Ports {
    /// Waits for the threads, because a host may unload their code next.
    fn drop(&mut self) {
        self.close();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alberti_model::{Document, Message};

    #[test]
    fn without_a_port_no_thread_starts_and_nothing_queues_up() {
        let (mut feed, ports) = open();
        let mut outputs = Document::default().outputs;
        outputs[0].clock = true;
        ports.set_outputs(&outputs);
        ports.set_inputs(&[]);
        feed.begin_block(0, 64, 48_000.0);
        assert!((0..2 * QUEUE_LIMIT).all(|_| feed.send(OutputId::default(), 0, Message::Clock)));
        assert_eq!(ports.status(OutputId::default()), PortStatus::Unused);
        assert!(matches!(*lock(&ports.threads), Threads::Waiting(..)));
    }

    #[test]
    fn the_queue_takes_exactly_its_stated_limit() {
        let (mut feed, ports) = open();
        ports.shared.routed.store(1, Relaxed);
        feed.begin_block(0, 64, 48_000.0);
        assert_eq!(
            (0..).take_while(|_| feed.send(OutputId::default(), 0, Message::Clock)).count(),
            QUEUE_LIMIT
        );
    }
}
