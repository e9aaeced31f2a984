//! Real midir ports, with JACK's own tools as the other process.

mod jack;

use alberti_hardware::ports::{self, Feed, PortStatus, Ports};
use alberti_model::{Channel, Destination, Document, Message, Output, OutputId, Value};
use jack::{Process, Server};
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

const INSIDE: &str = "ALBERTI_TEST_IN_JACK";
const PATIENCE: Duration = Duration::from_secs(20);

/// JACK takes its server from the environment, so the calling test runs again in a new process.
fn in_own_process(command: impl FnOnce() -> (Command, Option<Server>), test: impl FnOnce()) {
    static ONE_SERVER: Mutex<()> = Mutex::new(());
    if std::env::var_os(INSIDE).is_some() {
        return test();
    }
    let _turn = ONE_SERVER.lock();
    let (mut command, _server) = command();
    let output =
        command.args(["--exact", std::thread::current().name().unwrap()]).env(INSIDE, "1").output().unwrap();
    let said = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && said.contains("1 passed"), "{said}");
}

fn with_jack(test: impl FnOnce()) {
    let command = || {
        let server = Server::start(512);
        (server.command(std::env::current_exe().unwrap()), Some(server))
    };
    in_own_process(command, test);
}

fn wait_for(what: &str, mut done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !done() {
        assert!(start.elapsed() < PATIENCE, "never saw {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// Another process, with the port `NAME:input`.
struct Synth(Receiver<Vec<u8>>, #[expect(dead_code, reason = "held to be dropped")] Process);

impl Synth {
    fn start(name: &str) -> Self {
        let mut child = Command::new("jack_midi_dump").arg(name).stdout(Stdio::piped()).spawn().unwrap();
        let (lines, (sender, messages)) = (BufReader::new(child.stdout.take().unwrap()).lines(), channel());
        std::thread::spawn(move || {
            for line in lines.map_while(Result::ok) {
                let words = line.split_once(':').unwrap().1.split_whitespace();
                let _ = sender.send(words.map_while(|word| u8::from_str_radix(word, 16).ok()).collect());
            }
        });
        Self(messages, Process(child))
    }

    #[track_caller]
    fn hears(&self, expected: &[impl AsRef<[u8]>]) {
        for (index, bytes) in expected.iter().enumerate() {
            assert_eq!(self.0.recv_timeout(PATIENCE).as_deref(), Ok(bytes.as_ref()), "message {index}");
        }
    }
}

struct Rig {
    feed: Feed,
    ports: Ports,
    outputs: [Output; 4],
    sample: i64,
}

impl Rig {
    fn new() -> Self {
        let (feed, ports) = ports::open();
        Self { feed, ports, outputs: Document::default().outputs, sample: 0 }
    }

    fn route(&mut self, output: usize, synth: &str, status: PortStatus) {
        self.outputs[output].destination = Destination::Port(format!("{synth}:input"));
        self.ports.set_outputs(&self.outputs);
        self.wait_for(output, status);
    }

    fn wait_for(&self, output: usize, status: PortStatus) {
        wait_for(&status.to_string(), || self.ports.status(OutputId::from_index(output)) == status);
    }

    /// One block of 10 ms.
    fn play(&mut self, output: usize, messages: &[impl AsRef<[u8]>]) {
        self.feed.begin_block(self.sample, 480, 48_000.0);
        for (sample, bytes) in (self.sample..).zip(messages) {
            assert!(self.feed.send(
                OutputId::from_index(output),
                sample,
                Message::from_bytes(bytes.as_ref()).unwrap()
            ));
        }
        self.sample += 480;
        std::thread::sleep(Duration::from_millis(10));
    }
}

#[test]
fn each_port_gets_its_own_bytes_in_order() {
    with_jack(|| {
        let (synths, mut rig) = (["a", "b"].map(Synth::start), Rig::new());
        rig.route(0, "a", PortStatus::Connected);
        rig.route(3, "b", PortStatus::Connected);
        assert_eq!(rig.ports.output_names().iter().filter(|name| name.ends_with(":input")).count(), 2);
        assert!(!rig.ports.input_names().iter().any(|name| name.starts_with("Alberti")));
        for n in 0..100 {
            let notes = [vec![0xC2, n], vec![0x92, n, 100], vec![0xE2, 1, n], vec![0x82, n, 0]];
            let clock = [vec![0xF2, n, 1], vec![0xF8], vec![0xBF, 74, n]];
            rig.play(0, &notes);
            rig.play(3, &clock);
            synths[0].hears(&notes);
            synths[1].hears(&clock);
        }
    });
}

#[test]
fn notes_end_when_an_output_changes_and_when_the_ports_close() {
    with_jack(|| {
        let ([a, b], mut rig) = (["a", "b"].map(Synth::start), Rig::new());
        rig.route(0, "a", PortStatus::Connected);
        rig.play(0, &[[0x90, 60, 100]]);
        a.hears(&[[0x90, 60, 100]]);
        rig.outputs[0].remap = Channel::new(2);
        rig.ports.set_outputs(&rig.outputs);
        a.hears(&[[0x80, 60, 0]]);

        rig.play(0, &[[0x91, 62, 100], [0xB1, 64, 127]]);
        a.hears(&[[0x91, 62, 100], [0xB1, 64, 127]]);
        rig.route(0, "b", PortStatus::Connected);
        a.hears(&[[0x81, 62, 0], [0xB1, 64, 0]]);

        rig.play(0, &[&[0xFA][..], &[0x91, 64, 100]]);
        b.hears(&[&[0xFA][..], &[0x91, 64, 100]]);
        drop(rig);
        b.hears(&[&[0x81, 64, 0][..], &[0xFC]]);
    });
}

#[test]
fn a_port_that_vanishes_and_returns_in_mid_song_hangs_nothing() {
    with_jack(|| {
        let mut rig = Rig::new();
        rig.route(0, "a", PortStatus::Missing);
        let synth = Synth::start("a");
        rig.wait_for(0, PortStatus::Connected);
        rig.play(0, &[[0x90, 60, 100], [0x90, 64, 100]]);
        synth.hears(&[[0x90, 60, 100], [0x90, 64, 100]]);
        drop(synth);
        // Too soon for the loss to have been noticed.
        rig.play(0, &[[0x80, 60, 0]]);
        rig.wait_for(0, PortStatus::Missing);
        rig.play(0, &[[0x80, 64, 0]]);
        let synth = Synth::start("a");
        synth.hears(&[[0x80, 60, 0], [0x80, 64, 0]]);
        rig.play(0, &[[0x90, 67, 100]]);
        synth.hears(&[[0x90, 67, 100]]);
    });
}

#[test]
fn keys_arrive_from_an_input_and_come_up_when_it_is_dropped() {
    with_jack(|| {
        let mut keys = Command::new("jack_midiseq");
        // The note's end lies beyond the loop, so it never comes.
        let _keys =
            Process(keys.args(["keys", "9600", "0", "60", "99999"]).stdout(Stdio::null()).spawn().unwrap());
        let mut rig = Rig::new();
        wait_for("the input", || rig.ports.input_names().contains(&"keys:out".into()));
        rig.ports.set_inputs(&["keys:out".into()]);
        wait_for("a key", || rig.feed.receive().is_some_and(|message| message.bytes()[..2] == [0x90, 60]));
        rig.ports.set_inputs(&[]);
        wait_for("its release", || {
            rig.feed.receive().is_some_and(|message| message.bytes()[..2] == [0x80, 60])
        });
    });
}

#[test]
fn a_keyboard_that_is_plugged_in_is_heard_unless_it_is_ignored_or_a_loopback() {
    with_jack(|| {
        let mut rig = Rig::new();
        rig.ports.listen_to_new_inputs();
        let _devices = [("keys", "60"), ("loopback", "61")].map(|(name, key)| {
            let mut device = Command::new("jack_midiseq");
            Process(device.args([name, "9600", "0", key, "99999"]).stdout(Stdio::null()).spawn().unwrap())
        });
        wait_for("both devices", || rig.ports.input_names().len() == 2);
        wait_for("a key", || rig.feed.receive().is_some_and(|message| message.bytes()[..2] == [0x90, 60]));
        assert_eq!(rig.ports.input_statuses(), [("keys:out".into(), PortStatus::Connected)].into());

        rig.ports.set_ignored_inputs(&["keys:out".into()]);
        rig.ports.set_inputs(&["loopback:out".into()]);
        wait_for("its release", || {
            rig.feed.receive().is_some_and(|message| message.bytes()[..2] == [0x80, 60])
        });
        wait_for("the chosen one", || {
            rig.feed.receive().is_some_and(|message| message.bytes()[..2] == [0x90, 61])
        });
    });
}

#[test]
fn no_midi_system_is_a_status() {
    let command = || {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command.env("JACK_DEFAULT_SERVER", "alberti-test-none");
        (command, None)
    };
    in_own_process(command, || {
        let mut rig = Rig::new();
        rig.route(0, "a", PortStatus::NoMidiSystem);
        rig.play(0, &[[0x90, 60, 100]]);
        assert!(rig.ports.output_names().is_empty());
    });
}
