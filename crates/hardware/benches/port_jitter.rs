//! How evenly messages reach another process: through `ports`; sent straight from each block; and
//! from a thread that only sleeps until each is due, which is the floor that the machine sets.

#[path = "../tests/ports/jack.rs"]
mod jack;

use alberti_hardware::ports::{self, PortStatus};
use alberti_model::{Destination, Document, Message, OutputId};
use midir::os::unix::VirtualInput;
use std::process::Stdio;
use std::time::{Duration, Instant};

const RATE: f64 = 48_000.0;
const BLOCK: i64 = 512;
/// MIDI clock at 160 BPM.
const SPACING: i64 = 750;
const COUNT: i64 = 960;
/// JACK delivers once a period, which adds up to its length to every figure.
const JACK_PERIOD: u32 = 32;
const PORT: &str = "jitter:in";

fn main() {
    match std::env::args().nth(1).as_deref() {
        Some("listen") => listen(),
        Some("ports") => through_ports(),
        Some("direct") => direct(BLOCK),
        Some("floor") => direct(SPACING),
        _ => {
            let (server, own) = (jack::Server::start(JACK_PERIOD), std::env::current_exe().unwrap());
            println!("{COUNT} clocks from {BLOCK}-frame blocks; error of each gap, in ms");
            for way in ["ports", "direct", "floor"] {
                print!("{way:>6}: ");
                std::io::Write::flush(&mut std::io::stdout()).unwrap();
                let mut listener = jack::Process(server.command(&own).arg("listen").spawn().unwrap());
                assert!(server.command(&own).arg(way).stderr(Stdio::null()).status().unwrap().success());
                assert!(listener.0.wait().unwrap().success());
            }
        }
    }
}

fn listen() {
    let (sender, arrivals) = std::sync::mpsc::channel();
    let stamp = move |_, _: &[u8], _: &mut ()| sender.send(Instant::now()).unwrap();
    let _port = midir::MidiInput::new("jitter").unwrap().create_virtual("in", stamp, ()).unwrap();
    let times: Vec<_> = (0..COUNT).map(|_| arrivals.recv_timeout(Duration::from_secs(20)).unwrap()).collect();
    let error = |pair: &[Instant]| ((pair[1] - pair[0]).as_secs_f64() - SPACING as f64 / RATE).abs() * 1000.0;
    let mut errors: Vec<_> = times.windows(2).map(error).collect();
    errors.sort_by(f64::total_cmp);
    let [median, p95, p99, most] =
        [50, 95, 99, 100].map(|percent| errors[(errors.len() - 1) * percent / 100]);
    println!("median {median:.2}, 95th percentile {p95:.2}, 99th {p99:.2}, worst {most:.2}");
}

/// Calls `block` in real time with each block's first sample and the clocks that fall in it.
fn play(frames: i64, mut block: impl FnMut(i64, Vec<i64>)) {
    let start = Instant::now();
    for first in (0..(COUNT + 10) * SPACING).step_by(frames as usize) {
        std::thread::sleep(Duration::from_secs_f64(first as f64 / RATE).saturating_sub(start.elapsed()));
        block(
            first,
            (first..first + frames).filter(|at| at % SPACING == 0 && at / SPACING < COUNT).collect(),
        );
    }
}

fn until<T>(mut found: impl FnMut() -> Option<T>) -> T {
    let pause = |_: &i32| std::thread::sleep(Duration::from_millis(20));
    (0..1000).inspect(pause).find_map(|_| found()).expect("the listener's port")
}

fn through_ports() {
    let ((mut feed, ports), mut outputs) = (ports::open(), Document::default().outputs);
    outputs[0].destination = Destination::Port(PORT.into());
    ports.set_outputs(&outputs);
    until(|| (ports.status(OutputId::default()) == PortStatus::Connected).then_some(()));
    play(BLOCK, |first, clocks| {
        feed.begin_block(first, BLOCK as u32, RATE);
        assert!(clocks.into_iter().all(|sample| feed.send(OutputId::default(), sample, Message::Clock)));
    });
}

fn direct(frames: i64) {
    let client = midir::MidiOutput::new("direct").unwrap();
    let port = until(|| client.find_port_by_id(PORT));
    let mut connection = client.connect(&port, "out").unwrap();
    play(frames, |_, clocks| clocks.iter().for_each(|_| connection.send(&[0xF8]).unwrap()));
}
