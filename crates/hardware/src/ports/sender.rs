//! The thread that sends each message at its time.

use super::QUEUE_LIMIT;
use super::feed::Event;
use super::ledger::Ledger;
use super::song_position::SongPosition;
use super::state::Shared;
use super::timeline::Timeline;
use crate::open_ports::{OutputPort, lock};
use alberti_model::{Message, Output, OutputId, Value};
use rtrb::Consumer;
use std::collections::VecDeque;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// The audio thread may not wake another, so the queue is polled this often, in seconds.
const POLL: f64 = 0.001;
/// Nothing waits longer, in seconds, even if a host runs far ahead of the clock.
const LONGEST_WAIT: f64 = 2.0;

pub(super) struct Sender {
    shared: Arc<Shared>,
    events: Consumer<Event>,
    blocks: Consumer<f64>,
    timeline: Timeline,
    routes: [Route; OutputId::COUNT],
}

/// One output's way to its port.
struct Route {
    output: Output,
    connection: Option<Arc<OutputPort>>,
    /// In the order given, each with its time.
    waiting: VecDeque<(f64, Message)>,
    ledger: Ledger,
    song: SongPosition,
}

impl Sender {
    pub fn new(shared: Arc<Shared>, events: Consumer<Event>, blocks: Consumer<f64>) -> Self {
        let routes = std::array::from_fn(|index| Route {
            output: Output::initial(OutputId::from_index(index)),
            connection: None,
            waiting: VecDeque::new(),
            ledger: Ledger::default(),
            song: SongPosition::default(),
        });
        Self { shared, events, blocks, timeline: Timeline::default(), routes }
    }

    pub fn run(mut self) {
        let start = Instant::now();
        let now = || start.elapsed().as_secs_f64();
        let mut seen = 0;
        loop {
            if seen != self.shared.version() {
                let state = lock(&self.shared.state);
                seen = self.shared.version();
                let (outputs, connections, closing) =
                    (state.outputs.clone(), state.connections.clone(), state.closing);
                drop(state);
                if closing {
                    return self.routes.iter_mut().for_each(Route::end_everything);
                }
                for (route, output) in self.routes.iter_mut().zip(outputs) {
                    let connection = output.destination.port().and_then(|name| connections.get(name));
                    route.follow(connection.cloned(), output);
                }
            }
            self.fetch(now());
            let next = self.send_due(now());
            if self.routes.iter().all(|route| route.output.destination.port().is_none()) {
                self.shared.wait(seen, None);
            } else {
                std::thread::sleep(Duration::from_secs_f64((next - now()).clamp(0.0, POLL)));
            }
        }
    }

    fn fetch(&mut self, now: f64) {
        // Counted first, so that no message is timed before its block has been observed.
        let arrived = self.events.slots();
        while let Ok(audio_time) = self.blocks.pop() {
            self.timeline.observe(audio_time, now);
        }
        let waiting: usize = self.routes.iter().map(|route| route.waiting.len()).sum();
        for event in std::iter::from_fn(|| self.events.pop().ok()).take(arrived.min(QUEUE_LIMIT - waiting)) {
            let due = self.timeline.due(event.audio_time).min(now + LONGEST_WAIT);
            let message = Message::from_bytes(&event.bytes);
            self.routes[event.output.index()].waiting.extend(message.map(|message| (due, message)));
        }
    }

    /// Returns the time of the next message.
    fn send_due(&mut self, now: f64) -> f64 {
        loop {
            // Outputs may share a port, so the earliest of all goes first.
            let next = |route: &Route| route.waiting.front().map_or(f64::INFINITY, |&(due, _)| due);
            match self.routes.iter_mut().min_by(|a, b| next(a).total_cmp(&next(b))) {
                Some(route) if next(route) <= now => {
                    if let Some((_, message)) = route.waiting.pop_front() {
                        route.song.pass(message).for_each(|message| route.send(message));
                    }
                }
                later => return later.map_or(f64::INFINITY, |route| next(route)),
            }
        }
    }
}

impl Route {
    fn follow(&mut self, connection: Option<Arc<OutputPort>>, output: Output) {
        let moved = output.destination != self.output.destination;
        // The note-offs to come would go elsewhere, or be filtered out.
        if moved || (output.channels, output.remap) != (self.output.channels, self.output.remap) {
            self.end_everything();
        }
        if moved {
            self.ledger = Ledger::default();
        }
        self.output = output;
        if connection.as_ref().map(Arc::as_ptr) != self.connection.as_ref().map(Arc::as_ptr) {
            if self.connection.is_some() {
                self.ledger.doubt(Instant::now());
            }
            self.connection = connection;
            self.song.connected();
            self.settle();
        }
    }

    /// What still waits goes out early rather than never, but for notes that would only click.
    fn end_everything(&mut self) {
        for (_, message) in std::mem::take(&mut self.waiting) {
            if !matches!(message, Message::NoteOn(..) | Message::Clock) {
                self.song.pass(message).for_each(|message| self.send(message));
            }
        }
        self.settle();
    }

    fn settle(&mut self) {
        if self.connection.is_some() {
            self.ledger.settle().for_each(|message| self.send(message));
        }
    }

    /// While the port is away nothing is recorded, so the ledger keeps what the device last heard.
    fn send(&mut self, message: Message) {
        let bytes = message.bytes();
        if let Some(connection) = self.connection.as_ref().filter(|_| !bytes.is_empty()) {
            // The watcher opens a port afresh once a send has failed.
            let _ = connection.send(&bytes);
            self.ledger.record(message, Instant::now());
        }
    }
}
