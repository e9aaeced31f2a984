//! The CLAP in Debian's Qtractor, on a track whose clip holds a chord for one bar.

use crate::daw::{library, state_of, tracks};
use crate::guest::{alsa_client, start, wait_for};
use crate::jack::{Process, Server};
use crate::usb_midi::UsbMidi;
use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use tempfile::TempDir;

const PROJECT: &str = "project.qtr";
/// Ticks in a beat of the clip.
const BEAT: u16 = 960;
/// A controller that passes through the plugin, and so shows where its notes lie in the clip.
const MARKER: u8 = 20;

/// Runs a program with `input`, and returns what it printed.
#[track_caller]
fn run(command: &mut Command, input: &[u8]) -> Vec<u8> {
    let mut program = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    program.stdin.take().unwrap().write_all(input).unwrap();
    let output = program.wait_with_output().unwrap();
    assert!(output.status.success(), "{command:?}");
    output.stdout
}

/// Qtractor keeps a state as Base64 of its length and its zlib stream.
fn convert(expression: &str, data: &[u8]) -> Vec<u8> {
    let script = format!(
        "import sys, zlib, base64; data = sys.stdin.buffer.read(); sys.stdout.buffer.write({expression})"
    );
    run(Command::new("python3").args(["-c", &script]), data)
}

/// A MIDI file with the chord, and a marker shortly before the end of each of five beats.
fn clip() -> Vec<u8> {
    let chord = |tick, status| [60, 64, 67].map(|key| (tick, [status, key, 100]));
    let mut events = [chord(0, 0x90), chord(4 * BEAT - 90, 0x80)].concat();
    events.extend((1..=5).map(|beat| (beat * BEAT - 60, [0xB0, MARKER, beat as u8])));
    events.sort();
    let (mut track, mut now) = (Vec::new(), 0);
    for (tick, message) in events {
        let wait = tick - std::mem::replace(&mut now, tick);
        track.extend([0x80 | (wait >> 7) as u8, wait as u8 & 0x7F].iter().chain(&message));
    }
    track.extend([0, 0xFF, 0x2F, 0]);
    let length = (track.len() as u32).to_be_bytes();
    [&b"MThd\0\0\0\x06\0\0\0\x01"[..], &BEAT.to_be_bytes(), b"MTrk", &length, &track].concat()
}

/// The parameters and the drawn lane both differ from a new instance's, so both must be restored.
fn write_project(home: &Path) {
    let mut preset =
        tracks(r#""1": {"patterns": {"1": {"length": 4, "lanes": {"accent": [120, 60, 90, 60]}}}}"#);
    let track = &mut preset.params.tracks[0];
    (track.order, track.rate) = ("Down".parse().unwrap(), "1/16".parse().unwrap());
    (track.gate, track.transpose) = ("50".parse().unwrap(), "2".parse().unwrap());
    let state = state_of(&preset).to_string();
    let framed = [&(state.len() as u64).to_le_bytes(), state.as_bytes()].concat();
    let packed = convert("base64.b64encode(len(data).to_bytes(4, 'big') + zlib.compress(data))", &framed);

    let plugin = home.join("Alberti.clap");
    fs::copy(library(), &plugin).unwrap();
    let project = include_str!("project.qtr").replace("{plugin}", plugin.to_str().unwrap());
    fs::write(home.join(PROJECT), project.replace("{state}", str::from_utf8(&packed).unwrap())).unwrap();
    fs::write(home.join("chord.mid"), clip()).unwrap();
}

/// The plugin's state in the project file.
fn saved_state(home: &Path) -> serde_json::Value {
    let project = fs::read_to_string(home.join(PROJECT)).unwrap();
    let packed = project.split(r#"<config key="state">"#).nth(1).unwrap().split('<').next().unwrap();
    serde_json::from_slice(&convert("zlib.decompress(base64.b64decode(data)[4:])", packed.as_bytes())[8..])
        .unwrap()
}

fn signal(qtractor: &Process, name: &str) {
    run(Command::new("sh").args(["-c", &format!("kill -{name} {}", qtractor.0.id())]), &[]);
}

/// Qtractor saves on this signal, once it has finished loading.
fn save(qtractor: &Process, home: &Path) {
    let written = || fs::metadata(home.join(PROJECT)).and_then(|file| file.modified()).ok();
    let is_whole = || fs::read_to_string(home.join(PROJECT)).is_ok_and(|text| text.contains("</session>"));
    let before = written();
    signal(qtractor, "USR1");
    wait_for("Qtractor to save", || (written() != before && is_whole()).then_some(()));
}

/// Opens the project, plays it, saves it and quits. Returns the notes and markers that the synth got.
fn take(home: &Path, synth: &mut UsbMidi) -> Vec<Vec<u8>> {
    let server = Server::start(1024);
    let mut command = server.command("qtractor");
    command.arg(home.join(PROJECT)).current_dir(home).env("HOME", home);
    let mut qtractor = start(command.env("QT_QPA_PLATFORM", "offscreen"));
    wait_for("Qtractor's bus", || alsa_client("Qtractor").filter(|client| client.contains("\"Arp\"")));
    save(&qtractor, home);
    run(Command::new("aconnect").args(["Qtractor:1", "Synth:0"]), &[]);

    run(&mut server.command("jack_transport"), b"locate 0\nplay\n");
    let mut heard = synth.hears_until(&[0xB0, MARKER, 5]);
    run(&mut server.command("jack_transport"), b"stop\n");
    save(&qtractor, home);
    signal(&qtractor, "TERM");
    assert!(wait_for("Qtractor to quit", || qtractor.0.try_wait().unwrap()).success());
    synth.heard();
    // Qtractor sends volume, pan and the like of its own.
    heard.retain(|message| matches!(message[..], [0x80 | 0x90, ..] | [0xB0, MARKER, _]));
    heard
}

#[test]
fn the_clap_arpeggiates_a_held_chord_also_after_the_project_is_reopened() {
    let (mut synth, home) = (UsbMidi::plugged_in("Synth"), TempDir::new().unwrap());
    let mut expected = Vec::new();
    for step in 0..16 {
        let (pitch, velocity) = ([69, 66, 62][step % 3], [120, 60, 90, 60][step % 4]);
        expected.extend([[0x90, pitch, velocity], [0x80, pitch, 0]]);
        expected.extend((step % 4 == 3).then_some([0xB0, MARKER, step as u8 / 4 + 1]));
    }
    expected.push([0xB0, MARKER, 5]);

    write_project(home.path());
    let window = || saved_state(home.path())["fields"]["window"].take();
    assert!(window().is_null());
    assert_eq!(take(home.path(), &mut synth), expected, "as first opened");
    assert!(window().is_string(), "the project does not hold the state that the plugin gave");
    assert_eq!(take(home.path(), &mut synth), expected, "as reopened");
}
