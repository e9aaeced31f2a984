//! What the threads other than the audio thread share. No lock on it is held across a device call.

use crate::midi_system::is_loopback;
use crate::open_ports::{OutputPort, Refusal, lock};
use alberti_model::{Output, OutputId, Value};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::atomic::{AtomicU8, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard};
use std::time::{Duration, Instant};

/// How a port is doing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PortStatus {
    /// The output does not go to a port.
    Unused,
    /// The port is being looked for.
    Connecting,
    /// Messages are going through.
    Connected,
    /// No port has this name just now.
    Missing,
    /// The computer's MIDI system cannot be reached.
    NoMidiSystem,
    /// The port is there but would not open, for this reason.
    Failed(String),
    /// Another program has the port, and the system allows only one.
    Busy,
}

impl fmt::Display for PortStatus {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Unused => f.write_str("No port chosen"),
            Self::Connecting => f.write_str("Connecting"),
            Self::Connected => f.write_str("Connected"),
            Self::Missing => f.write_str("Port not found; it connects when it returns"),
            Self::NoMidiSystem => f.write_str("No MIDI system on this computer"),
            Self::Failed(cause) => write!(f, "Cannot open the port: {cause}"),
            Self::Busy => f.write_str("Busy: another program has this port"),
        }
    }
}

impl From<Refusal> for PortStatus {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Busy => Self::Busy,
            Refusal::Other(cause) => Self::Failed(cause),
        }
    }
}

/// Which inputs to listen to.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Inputs {
    pub chosen: Vec<String>,
    /// Whatever is plugged in is listened to as well, unless it is `ignored`.
    pub automatic: bool,
    pub ignored: Vec<String>,
}

impl Inputs {
    /// `sent_to` are the ports that outputs go to, any of which might send it all back.
    pub fn include(&self, name: &String, sent_to: &BTreeSet<String>) -> bool {
        self.chosen.contains(name)
            || self.automatic && !self.ignored.contains(name) && !sent_to.contains(name) && !is_loopback(name)
    }
}

pub(super) struct State {
    pub outputs: [Output; OutputId::COUNT],
    pub inputs: Inputs,
    /// When the lists of names were last asked for.
    pub listed_at: Option<Instant>,
    pub closing: bool,
    // The watcher writes the rest.
    pub output_names: Vec<String>,
    pub input_names: Vec<String>,
    pub statuses: BTreeMap<String, PortStatus>,
    pub input_statuses: BTreeMap<String, PortStatus>,
    /// The watcher opens and closes these; only the sender sends to them.
    pub connections: BTreeMap<String, Arc<OutputPort>>,
}

impl State {
    /// Whether someone is looking at the lists of names.
    pub fn is_listing(&self) -> bool {
        self.listed_at.is_some_and(|at| at.elapsed() < Duration::from_secs(3))
    }

    pub fn wanted_outputs(&self) -> impl Iterator<Item = &str> {
        self.outputs.iter().filter_map(|output| output.destination.port())
    }
}

impl Default for State {
    fn default() -> Self {
        Self {
            outputs: std::array::from_fn(|index| Output::initial(OutputId::from_index(index))),
            inputs: Inputs::default(),
            listed_at: None,
            closing: false,
            output_names: Vec::new(),
            input_names: Vec::new(),
            statuses: BTreeMap::new(),
            input_statuses: BTreeMap::new(),
            connections: BTreeMap::new(),
        }
    }
}

#[derive(Default)]
pub(super) struct Shared {
    pub state: Mutex<State>,
    /// A bit for each output that goes to a port. The feed holds only this, so it keeps nothing else alive.
    pub routed: Arc<AtomicU8>,
    /// Counts changes, so that the sender need not lock to see that there are none.
    version: AtomicU64,
    changed: Condvar,
}

impl Shared {
    pub fn version(&self) -> u64 {
        self.version.load(Relaxed)
    }

    /// Tells both threads of a change made under `state`.
    pub fn announce(&self, state: MutexGuard<State>) {
        self.version.fetch_add(1, Relaxed);
        drop(state);
        self.changed.notify_all();
    }

    /// Sleeps until there is a change since `seen`, or until `timeout`.
    pub fn wait(&self, seen: u64, timeout: Option<Duration>) {
        let (state, unchanged) = (lock(&self.state), |_: &mut State| self.version() == seen);
        match timeout {
            Some(timeout) => drop(self.changed.wait_timeout_while(state, timeout, unchanged)),
            None => drop(self.changed.wait_while(state, unchanged)),
        }
    }
}
