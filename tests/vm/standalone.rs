//! The standalone on an ALSA sound card, between the two directions of a USB MIDI device.

use crate::guest::{alberti, alsa_client, start, wait_for};
use crate::jack::Process;
use crate::usb_midi::UsbMidi;
use alberti_formats::preset_json;
use alberti_model::{Destination, Preset};
use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::Duration;
use tempfile::TempDir;

/// Returns the program and its X server, which end in that order.
fn open(home: &TempDir, arguments: &[&str]) -> [Process; 2] {
    let options = "-displayfd 1 -screen 0 1120x700x24 -nolisten tcp".split(' ');
    let mut screen = start(Command::new("Xvfb").args(options).stdout(Stdio::piped()));
    let number = BufReader::new(screen.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let mut program = alberti(home.path());
    [start(program.env("DISPLAY", format!(":{number}")).args(["--backend", "alsa"]).args(arguments)), screen]
}

/// Moves a controller, again and again, until that comes back.
fn wait_until_connected(device: &mut UsbMidi) {
    let probe = [0xB0, 20, 1];
    wait_for("a controller to pass through", || {
        device.play(&probe);
        sleep(Duration::from_millis(200));
        device.heard().contains(&probe.into()).then_some(())
    });
}

#[track_caller]
fn arpeggiates(device: &mut UsbMidi, chord: [u8; 3]) {
    device.play(&chord.map(|key| [0x90, key, 100]).concat());
    let mut pitches = Vec::new();
    wait_for("seven notes", || {
        pitches.extend(device.heard().iter().filter(|message| message[0] == 0x90).map(|on| on[1]));
        (pitches.len() >= 7).then_some(())
    });
    assert!(pitches[..7].iter().eq(chord.iter().cycle().take(7)), "{pitches:?}");
}

#[test]
fn it_arpeggiates_a_usb_keyboard_also_after_that_returns() {
    let (mut device, home) = (UsbMidi::plugged_in("Piano"), TempDir::new().unwrap());
    let (data, mut preset) = (home.path().join(".local/share/alberti"), Preset::default());
    preset.document.outputs[1].destination = Destination::Port(device.port());
    fs::create_dir_all(&data).unwrap();
    fs::write(data.join("standalone.json"), preset_json::to_string(&preset)).unwrap();
    let setup = serde_json::json!({ "midi_inputs": [device.port()] });
    fs::write(data.join("standalone-setup.json"), setup.to_string()).unwrap();
    let _standalone = open(&home, &[]);
    wait_until_connected(&mut device);
    arpeggiates(&mut device, [60, 64, 67]);

    // Those keys are still down, and must not be part of the next chord.
    device.set_plugged(false);
    sleep(Duration::from_secs(1));
    device.set_plugged(true);
    wait_until_connected(&mut device);
    arpeggiates(&mut device, [62, 65, 69]);
}

#[test]
fn sysex_passes_from_its_midi_input_to_its_midi_output_and_clock_does_not() {
    let (mut device, home) = (UsbMidi::plugged_in("Piano"), TempDir::new().unwrap());
    let port = device.numbered_port();
    let _standalone = open(&home, &["--midi-input", &port, "--midi-output", &port]);
    wait_until_connected(&mut device);

    let sysex = |size: usize| {
        [0xF0].into_iter().chain((0..128).cycle().take(size - 2)).chain([0xF7]).collect::<Vec<u8>>()
    };
    // The longest that passes is 256 bytes.
    let (short, longest, program, last) = (sysex(6), sysex(256), vec![0xC0, 5], vec![0xB0, 21, 1]);
    device.play(&[&[0xFA, 0xF8][..], &short, &[0xF8], &sysex(257), &longest, &program, &last].concat());
    let mut heard = device.hears_until(&last);
    heard.retain(|message| !message.starts_with(&[0xB0, 20]));
    assert_eq!(heard, [short, longest, program, last]);
    arpeggiates(&mut device, [60, 64, 67]);
}

#[test]
fn a_keyboard_that_is_plugged_in_later_plays_without_being_chosen() {
    let (mut keys, home) = (UsbMidi::plugged_in("Piano"), TempDir::new().unwrap());
    let (data, mut preset) = (home.path().join(".local/share/alberti"), Preset::default());
    // Latched keys are saved, which shows that they were played.
    preset.params.tracks[0].latch = "Hold".parse().unwrap();
    fs::create_dir_all(&data).unwrap();
    fs::write(data.join("standalone.json"), preset_json::to_string(&preset)).unwrap();
    keys.set_plugged(false);
    let _standalone = open(&home, &[]);
    wait_for("the standalone to look for ports", || alsa_client("Alberti"));

    keys.set_plugged(true);
    keys.wait_for_listener();
    keys.play(&[0x90, 57, 88, 0x80, 57, 0]);
    let latched = wait_for("the key to be saved", || {
        let setup = fs::read(data.join("standalone-setup.json")).ok()?;
        serde_json::from_slice::<serde_json::Value>(&setup).ok()?.pointer("/held/0/keys").cloned()
    });
    assert_eq!(latched, serde_json::json!([[1, 57, 88]]));
}
