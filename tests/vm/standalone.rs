//! The standalone on an ALSA sound card, between the two directions of a USB MIDI device.

use crate::guest::{alberti, wait_for};
use crate::jack::Process;
use crate::usb_midi::UsbMidi;
use alberti_formats::preset_json;
use alberti_model::{Destination, Preset};
use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use tempfile::TempDir;

/// An X server, and its display's name.
fn screen() -> (Process, String) {
    let mut xvfb = Command::new("Xvfb");
    xvfb.args("-displayfd 1 -screen 0 1120x700x24 -nolisten tcp".split(' ')).stdout(Stdio::piped());
    let mut server = Process(xvfb.spawn().unwrap());
    let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    (server, format!(":{number}"))
}

#[test]
fn the_standalone_arpeggiates_a_usb_keyboard_also_after_it_returns() {
    let (mut device, home, (_screen, display)) =
        (UsbMidi::plugged_in("Piano"), TempDir::new().unwrap(), screen());
    let (data, mut preset) = (home.path().join(".local/share/alberti"), Preset::default());
    preset.document.outputs[1].destination = Destination::Port(device.port());
    fs::create_dir_all(&data).unwrap();
    fs::write(data.join("standalone.json"), preset_json::to_string(&preset)).unwrap();
    let setup = serde_json::json!({ "midi_inputs": [device.port()] });
    fs::write(data.join("standalone-setup.json"), setup.to_string()).unwrap();
    let mut standalone = alberti(home.path());
    let _standalone =
        Process(standalone.env("DISPLAY", display).args(["--backend", "alsa"]).spawn().unwrap());

    for chord in [[60, 64, 67], [62, 65, 69]] {
        let probe = [0xB0, 20, chord[0]];
        wait_for("a controller to pass through", || {
            device.play(&probe);
            std::thread::sleep(std::time::Duration::from_millis(200));
            device.heard().contains(&probe.into()).then_some(())
        });
        device.play(&chord.map(|key| [0x90, key, 100]).concat());
        let mut pitches = Vec::new();
        wait_for("seven notes", || {
            pitches.extend(device.heard().iter().filter(|message| message[0] == 0x90).map(|on| on[1]));
            (pitches.len() >= 7).then_some(())
        });
        assert!(pitches[..7].iter().eq(chord.iter().cycle().take(7)), "{pitches:?}");
        // The keys are still down, and must not be part of the next chord.
        device.set_plugged(false);
        // As long as a hand takes.
        std::thread::sleep(std::time::Duration::from_secs(1));
        device.set_plugged(true);
    }
}
