//! `alberti keyboard`, with the simulator behind a HID device or a USB MIDI cable.

use crate::guest::{alberti, require_guest, start, wait_for};
use crate::uhid::Uhid;
use crate::usb_midi::UsbMidi;
use alberti_hardware::keyboard::sysex::{self, Direction};
use alberti_hardware::keyboard::{Firmware, Frame, Kind, Simulator, Slot, VirtualKeyboard};
use serde_json::{Value, json};
use std::fs;
use std::os::unix::fs::{PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::process::{Command, Output, Stdio};
use tempfile::TempDir;

const SAVE: u8 = 0xC2;
const SET_NOTES: u8 = 0xCB;
/// The user `nobody`.
const NOBODY: u32 = 65534;
/// Vial's request for a board's model, and how the MIDIswitch's answer begins.
const MODEL_REQUEST: [u8; 2] = [0xFE, 0];
const MODEL: [u8; 12] = [6, 0, 0, 0, 0xF4, 0xC4, 0x6A, 0xF3, 0x25, 0x04, 0x6D, 0xB2];

enum Cable {
    Hid(Uhid),
    Midi(UsbMidi),
}

impl Cable {
    fn hid() -> Self {
        Self::Hid(Uhid::plugged_in("Curlton MIDIswitch"))
    }

    fn midi() -> Self {
        Self::Midi(UsbMidi::plugged_in("MIDIswitch"))
    }

    fn set_plugged(&mut self, plugged: bool) {
        match self {
            Self::Hid(device) => device.set_plugged(plugged),
            Self::Midi(device) => device.set_plugged(plugged),
        }
    }

    fn requests(&mut self) -> Vec<Frame> {
        let decode = |message: Vec<u8>| sysex::decode(Direction::Request, &message).expect("a whole frame");
        match self {
            Self::Hid(device) => std::iter::from_fn(|| device.request()).collect(),
            Self::Midi(device) => device.heard().into_iter().map(decode).collect(),
        }
    }

    fn reply(&mut self, frame: &Frame) {
        match self {
            Self::Hid(device) => device.reply(frame),
            // A clock may come in the middle of any message.
            Self::Midi(device) => {
                let message = sysex::encode(Direction::Reply, frame);
                device.play(&[&message[..19], &[0xF8], &message[19..]].concat());
            }
        }
    }
}

/// A keyboard, and a user who has the presets `old.json` and `new.json`.
struct Desk {
    cable: Cable,
    simulator: Simulator,
    /// The keyboard carries out the request that begins so, and is pulled out before it can answer.
    unplug_at: Option<Vec<u8>>,
    user: u32,
    home: TempDir,
}

/// Twenty notes, which take three frames.
fn notes(velocity: u8) -> Value {
    let note = |step: u8| json!({ "step": step, "velocity": velocity, "semitone": step % 12, "octave": 0 });
    (0..20).map(note).collect()
}

fn home_with_presets() -> TempDir {
    let home = TempDir::new().unwrap();
    for (name, velocity) in [("old.json", 50), ("new.json", 110)] {
        let preset = json!({
            "type": "arp", "length": 20, "gate": 75, "timing_mode": 0, "note_value": 2, "notes": notes(velocity)
        });
        fs::write(home.path().join(name), preset.to_string()).unwrap();
    }
    home
}

fn keyboard(home: &TempDir, arguments: &str) -> Command {
    let mut command = alberti(home.path());
    command.arg("keyboard").args(arguments.split(' ')).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

#[track_caller]
fn printed(output: Output) -> String {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
fn complaint(output: Output) -> String {
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.code() == Some(1) && output.stdout.is_empty(), "{}: {said}", output.status);
    said
}

#[track_caller]
fn notes_in(output: Output) -> Value {
    serde_json::from_str::<Value>(&printed(output)).unwrap()["notes"].take()
}

impl Desk {
    fn new(cable: Cable, firmware: Firmware) -> Self {
        Self {
            cable,
            simulator: Simulator::new(firmware),
            unplug_at: None,
            user: 0,
            home: home_with_presets(),
        }
    }

    /// Runs `alberti keyboard`, and is the keyboard meanwhile.
    fn run(&mut self, arguments: &str) -> Output {
        let mut program = keyboard(&self.home, arguments).uid(self.user).gid(self.user).spawn().unwrap();
        wait_for("the command to end", || {
            self.cable.requests().iter().for_each(|request| self.answer(request));
            program.try_wait().unwrap()
        });
        program.wait_with_output().unwrap()
    }

    fn answer(&mut self, request: &Frame) {
        let mut reply = self.simulator.answer(request).unwrap();
        if request.starts_with(&MODEL_REQUEST) {
            reply[..MODEL.len()].copy_from_slice(&MODEL);
        }
        match self.unplug_at.take_if(|start| request[3..].starts_with(start)) {
            Some(_) => self.cable.set_plugged(false),
            None => self.cable.reply(&reply),
        }
    }

    /// What the keyboard itself holds in a slot, whatever this computer has on record.
    fn pull(&mut self, id: u8) -> Value {
        fs::remove_dir_all(self.home.path().join(".local")).ok();
        notes_in(self.run(&format!("pull --slot {id} --type arp")))
    }
}

fn survives_unplugging_in_mid_upload(cable: Cable) {
    let mut desk = Desk::new(cable, Firmware::Pooled);
    printed(desk.run("push old.json --slot 120"));

    // The second frame of notes.
    desk.unplug_at = Some(vec![SET_NOTES, 120, 8]);
    let said = complaint(desk.run("push new.json --slot 120 --yes"));
    assert!(said.contains("the keyboard was disconnected") && !said.contains("may or may not"), "{said}");
    assert!(complaint(desk.run("info")).contains("no MIDIswitch keyboard found"));
    desk.cable.set_plugged(true);
    assert_eq!(desk.pull(120), notes(50));

    desk.unplug_at = Some(vec![SAVE]);
    let said = complaint(desk.run("push new.json --slot 120 --yes"));
    assert!(said.contains("may or may not have changed") && said.contains("was disconnected"), "{said}");
    desk.cable.set_plugged(true);
    assert_eq!(desk.pull(120), notes(110));

    printed(desk.run("push old.json --slot 120 --yes"));
    assert_eq!(desk.pull(120), notes(50));
}

#[test]
fn a_push_over_hid_is_stored_and_other_devices_are_left_alone() {
    let (mut other_board, mut own_port) = (Uhid::plugged_in("Macro pad"), UsbMidi::plugged_in("MIDIswitch"));
    let mut desk = Desk::new(Cable::hid(), Firmware::March2026);
    assert_eq!(
        printed(desk.run("list")),
        "Curlton MIDIswitch at /dev/hidraw1 (USB HID)\nMIDIswitch:MIDIswitch MIDI 1 (MIDI SysEx)\n"
    );
    printed(desk.run("push new.json --slot 48"));
    assert!(
        printed(desk.run("info")).contains("arp 48      \"new\" (20 notes, 20 steps of 1/16, gate 75 %)")
    );

    // A second keyboard gets the same frames directly.
    let (mut direct, slot) = (Simulator::new(Firmware::March2026), Slot { kind: Kind::Arp, id: 48 });
    for line in printed(desk.run("push new.json --slot 48 --dry-run")).lines() {
        direct.answer(&std::array::from_fn(|at| u8::from_str_radix(&line[2 * at..][..2], 16).unwrap()));
    }
    assert_eq!(desk.simulator.record(slot), direct.record(slot));
    assert_eq!((other_board.request(), own_port.heard()), (None, Vec::new()));
}

#[test]
fn unplugging_hid_in_mid_upload_is_reported_and_leaves_a_whole_preset() {
    survives_unplugging_in_mid_upload(Cable::hid());
}

#[test]
fn unplugging_sysex_in_mid_upload_is_reported_and_leaves_a_whole_preset() {
    survives_unplugging_in_mid_upload(Cable::midi());
}

#[test]
fn without_permission_the_message_names_the_device_and_the_udev_rule() {
    let device = Uhid::plugged_in("Curlton MIDIswitch");
    let node = device.node().unwrap();
    let mut desk = Desk { user: NOBODY, ..Desk::new(Cable::Hid(device), Firmware::Pooled) };
    chown(desk.home.path(), Some(NOBODY), None).unwrap();
    assert!(printed(desk.run("list")).contains("(USB HID)"));
    let said = complaint(desk.run("push new.json --slot 120"));
    let advice = format!("no permission to open {}: copy 70-alberti-midiswitch.rules", node.display());
    assert!(said.contains(&advice), "{said}");

    fs::set_permissions(node, fs::Permissions::from_mode(0o666)).unwrap();
    printed(desk.run("push new.json --slot 120"));
    assert_eq!(desk.pull(120), notes(110));
}

#[test]
fn the_simulate_command_answers_on_an_alsa_port() {
    require_guest();
    let home = home_with_presets();
    let _simulator = start(&mut keyboard(&home, "simulate --firmware pooled"));
    let run = |arguments| keyboard(&home, arguments).output().unwrap();
    wait_for("its ports", || printed(run("list")).contains(VirtualKeyboard::NAME).then_some(()));
    printed(run("push new.json --slot 120"));
    fs::remove_dir_all(home.path().join(".local")).unwrap();
    assert_eq!(notes_in(run("pull --slot 120 --type arp")), notes(110));
}
