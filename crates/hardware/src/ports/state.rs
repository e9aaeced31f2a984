//! What the threads other than the audio thread share. No lock on it is held across a device call.

use alberti_model::{Output, OutputId, Value};
use midir::MidiOutputConnection;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// How an output's port is doing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PortStatus {
    /// The output does not go to a port.
    Unused,
    /// The port is being looked for.
    Connecting,
    /// Messages are going out.
    Connected,
    /// No port has this name just now.
    Missing,
    /// The computer's MIDI system cannot be reached.
    NoMidiSystem,
    /// The port is there but would not open, for this reason.
    Failed(String),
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
        }
    }
}

/// An open output port. The watcher opens and closes it; only the sender locks it.
pub(super) struct Connection {
    pub port: Mutex<MidiOutputConnection>,
    /// Set by the sender when a send fails, so that the watcher opens the port afresh.
    pub broken: AtomicBool,
}

pub(super) struct State {
    pub outputs: [Output; OutputId::COUNT],
    pub inputs: Vec<String>,
    /// When the lists of names were last asked for.
    pub listed_at: Option<Instant>,
    pub closing: bool,
    // The watcher writes the rest.
    pub output_names: Vec<String>,
    pub input_names: Vec<String>,
    pub statuses: BTreeMap<String, PortStatus>,
    pub connections: BTreeMap<String, Arc<Connection>>,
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
            inputs: Vec::new(),
            listed_at: None,
            closing: false,
            output_names: Vec::new(),
            input_names: Vec::new(),
            statuses: BTreeMap::new(),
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

/// Everything locked here is valid after any single write, so a panic elsewhere spoils nothing.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
