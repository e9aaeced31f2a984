//! The thread that lists ports, and keeps the chosen ones open by name.

use super::inputs::{self, Incoming};
use super::state::{Inputs, PortStatus, Shared};
use crate::midi_system::{CLIENT, named_ports};
use crate::open_ports::{InputPort, OutputPort, lock};
use alberti_model::Message;
use midir::{MidiIO, MidiInput, MidiOutput};
use rtrb::Producer;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// midir does not report ports coming and going, so they are listed this often.
const SCAN: Duration = Duration::from_millis(250);
/// ALSA prints an error at each try to reach a sequencer that is not there.
const RETRY: Duration = Duration::from_secs(10);
/// Some systems drop what was sent just before a port is closed.
const LINGER: Duration = Duration::from_millis(60);

pub(super) fn run(shared: &Shared, incoming: Producer<Message>) {
    let mut watcher = Watcher {
        shared,
        incoming: Arc::new(Mutex::new(incoming)),
        output_lister: None,
        input_lister: None,
        outputs: BTreeMap::new(),
        inputs: BTreeMap::new(),
        retired: Vec::new(),
    };
    loop {
        let state = lock(&shared.state);
        if state.closing {
            break;
        }
        let seen = shared.version();
        let outputs: BTreeSet<_> = state.wanted_outputs().map(String::from).collect();
        let (inputs, listing) = (state.inputs.clone(), state.is_listing());
        drop(state);
        watcher.scan_outputs(&outputs);
        watcher.scan_inputs(&inputs, &outputs);
        watcher.close_retired();
        let listening = !inputs.chosen.is_empty() || inputs.automatic && watcher.input_lister.is_some();
        let busy = listing || !outputs.is_empty() || listening || !watcher.retired.is_empty();
        let pause = if watcher.output_lister.is_some() { SCAN } else { RETRY };
        shared.wait(seen, busy.then_some(pause));
    }
    watcher.close();
}

struct Watcher<'a> {
    shared: &'a Shared,
    incoming: Incoming,
    output_lister: Option<MidiOutput>,
    input_lister: Option<MidiInput>,
    /// Each open port by name, with the system's id, which changes when a device is replaced.
    outputs: BTreeMap<String, (String, Arc<OutputPort>)>,
    inputs: BTreeMap<String, (String, InputPort)>,
    /// Connections on their way out, and when the sender was first seen to have let go.
    retired: Vec<(Arc<OutputPort>, Option<Instant>)>,
}

impl Watcher<'_> {
    fn scan_outputs(&mut self, wanted: &BTreeSet<String>) {
        self.output_lister = self.output_lister.take().or_else(|| MidiOutput::new(CLIENT).ok());
        let found = foreign_ports(self.output_lister.as_ref());
        let port = |name: &str| found.iter().find(|(own, _)| own == name).map(|(_, port)| port);
        let stale = self.outputs.extract_if(.., |name, (id, connection)| {
            if port(name).is_none_or(|port| port.id() != *id) {
                connection.mark_lost();
            }
            !wanted.contains(name) || connection.is_lost()
        });
        let before = self.retired.len();
        self.retired.extend(stale.map(|(_, (_, connection))| (connection, None)));
        let mut changed = self.retired.len() > before;
        let mut statuses = BTreeMap::new();
        for name in wanted {
            let status = match port(name) {
                None if self.output_lister.is_none() => PortStatus::NoMidiSystem,
                None => PortStatus::Missing,
                Some(_) if self.outputs.contains_key(name) => PortStatus::Connected,
                Some(port) => {
                    OutputPort::open(name, port, "out").map_or_else(PortStatus::from, |connection| {
                        self.outputs.insert(name.clone(), (port.id(), Arc::new(connection)));
                        changed = true;
                        PortStatus::Connected
                    })
                }
            };
            statuses.insert(name.clone(), status);
        }
        let mut state = lock(&self.shared.state);
        (state.statuses, state.output_names) = (statuses, found.into_iter().map(|(name, _)| name).collect());
        if changed {
            state.connections =
                self.outputs.iter().map(|(name, (_, open))| (name.clone(), open.clone())).collect();
            self.shared.announce(state);
        }
    }

    fn scan_inputs(&mut self, wanted: &Inputs, sent_to: &BTreeSet<String>) {
        self.input_lister = self.input_lister.take().or_else(|| MidiInput::new(CLIENT).ok());
        let found = foreign_ports(self.input_lister.as_ref());
        self.inputs.retain(|name, (id, input)| {
            if !found.iter().any(|(own, port)| own == name && port.id() == *id) {
                input.mark_lost();
            }
            wanted.include(name, sent_to) && !input.is_lost()
        });
        let absent = if self.input_lister.is_some() { PortStatus::Missing } else { PortStatus::NoMidiSystem };
        let mut statuses: BTreeMap<_, _> =
            wanted.chosen.iter().map(|name| (name.clone(), absent.clone())).collect();
        for (name, port) in found.iter().filter(|(name, _)| wanted.include(name, sent_to)) {
            let status = if self.inputs.contains_key(name) {
                PortStatus::Connected
            } else {
                inputs::open(name, port, &self.incoming).map_or_else(PortStatus::from, |input| {
                    self.inputs.insert(name.clone(), (port.id(), input));
                    PortStatus::Connected
                })
            };
            statuses.insert(name.clone(), status);
        }
        let mut state = lock(&self.shared.state);
        (state.input_statuses, state.input_names) =
            (statuses, found.into_iter().map(|(name, _)| name).collect());
    }

    /// Closes what the sender has finished with, once its last note-offs have had time to leave.
    fn close_retired(&mut self) {
        self.retired.retain_mut(|(connection, released)| {
            Arc::strong_count(connection) > 1 || released.get_or_insert_with(Instant::now).elapsed() < LINGER
        });
    }

    fn close(mut self) {
        lock(&self.shared.state).connections.clear();
        self.retired.extend(std::mem::take(&mut self.outputs).into_values().map(|(_, open)| (open, None)));
        while !self.retired.is_empty() {
            std::thread::sleep(LINGER / 12);
            self.close_retired();
        }
    }
}

/// All ports but the ends of Alberti's own connections, which would only make a loop.
fn foreign_ports<C: MidiIO>(lister: Option<&C>) -> Vec<(String, C::Port)> {
    let is_own = |name: &str| {
        let numbered =
            |rest: &str| rest.trim_start_matches(|c: char| c == '-' || c.is_ascii_digit()).to_owned();
        name.strip_prefix(CLIENT).is_some_and(|rest| numbered(rest).starts_with(':'))
    };
    lister.into_iter().flat_map(named_ports).filter(|(name, _)| !is_own(name)).collect()
}
