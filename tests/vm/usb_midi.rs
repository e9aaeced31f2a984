//! A class-compliant USB MIDI device. The kernel plays both ends of the cable: Alberti sees the
//! port of the ordinary USB audio driver, and the check reads and writes the device's own bytes.

use crate::guest::{alsa_client, require_guest, wait_for};
use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::unix::fs::{OpenOptionsExt, symlink};
use std::path::{Path, PathBuf};

const GADGET: &str = "/sys/kernel/config/usb_gadget/midi";
/// Its folders, each after those that it needs.
const FOLDERS: [&str; 4] = ["", "strings/0x409", "configs/only.1", "functions/midi.0"];
const LINK: &str = "configs/only.1/midi.0";
const CONTROLLER: &str = "dummy_udc.0";
/// Linux's `O_NONBLOCK`.
pub const NON_BLOCKING: i32 = 0o4000;

/// Dropping it removes the device.
pub struct UsbMidi {
    name: &'static str,
    /// There is none while it is unplugged.
    far_end: Option<File>,
    /// The beginning of a message that has not arrived whole.
    partial: Vec<u8>,
}

fn at(file: &str) -> PathBuf {
    Path::new(GADGET).join(file)
}

/// The gadget has a sound card of its own.
fn open_far_end() -> File {
    let cards = fs::read_to_string("/proc/asound/cards").unwrap();
    let card = cards.lines().find(|line| line.contains("f_midi")).unwrap().split_whitespace().next();
    let path = format!("/dev/snd/midiC{}D0", card.unwrap());
    File::options().read(true).write(true).custom_flags(NON_BLOCKING).open(path).unwrap()
}

impl UsbMidi {
    pub fn plugged_in(name: &'static str) -> Self {
        require_guest();
        FOLDERS.iter().for_each(|folder| fs::create_dir(at(folder)).unwrap());
        // The Linux Foundation's ids for a gadget.
        fs::write(at("idVendor"), "0x1d6b").unwrap();
        fs::write(at("idProduct"), "0x0104").unwrap();
        fs::write(at("strings/0x409/product"), name).unwrap();
        symlink(at("functions/midi.0"), at(LINK)).unwrap();
        let mut device = Self { name, far_end: None, partial: Vec::new() };
        device.set_plugged(true);
        device
    }

    /// The name of its port, as Alberti lists it.
    pub fn port(&self) -> String {
        format!("{0}:{0} MIDI 1", self.name)
    }

    /// The same with ALSA's numbers, as the framework lists it.
    pub fn numbered_port(&self) -> String {
        let client = alsa_client(self.name).unwrap();
        format!("{} {}:0", self.port(), client.split_whitespace().next().unwrap())
    }

    pub fn set_plugged(&mut self, plugged: bool) {
        (self.far_end, self.partial) = (None, Vec::new());
        fs::write(at("UDC"), if plugged { CONTROLLER } else { "\n" }).unwrap();
        if plugged {
            self.far_end = Some(open_far_end());
            // The driver keeps nothing until it is first read.
            self.heard();
        }
        let has_port = || alsa_client(self.name).is_some_and(|client| client.contains("Port"));
        wait_for("the USB device to come or go", || (has_port() == plugged).then_some(()));
    }

    /// Waits until some program listens to its port.
    pub fn wait_for_listener(&self) {
        wait_for("a listener", || alsa_client(self.name).filter(|client| client.contains("Connecting To")));
    }

    pub fn play(&mut self, bytes: &[u8]) {
        self.far_end.as_ref().unwrap().write_all(bytes).unwrap();
    }

    /// The messages that have come since the last call. USB has no running status.
    pub fn heard(&mut self) -> Vec<Vec<u8>> {
        let (mut messages, mut buffer) = (Vec::new(), [0; 4096]);
        let size = match self.far_end.as_ref().map_or(Ok(0), |mut file| file.read(&mut buffer)) {
            Err(error) if error.kind() == std::io::ErrorKind::WouldBlock => 0,
            other => other.unwrap(),
        };
        for &byte in &buffer[..size] {
            self.partial.push(byte);
            let is_whole = match self.partial[0] {
                0xF0 => byte == 0xF7,
                0xF4.. => true,
                0xC0..0xE0 | 0xF1 | 0xF3 => self.partial.len() == 2,
                _ => self.partial.len() == 3,
            };
            if is_whole {
                messages.push(std::mem::take(&mut self.partial));
            }
        }
        messages
    }

    /// Everything that comes, up to and with `last`.
    #[track_caller]
    pub fn hears_until(&mut self, last: &[u8]) -> Vec<Vec<u8>> {
        let mut heard = Vec::new();
        wait_for(&format!("{last:02X?}"), || {
            heard.extend(self.heard());
            let end = heard.iter().position(|message| message == last)?;
            Some(heard[..=end].to_vec())
        })
    }
}

impl Drop for UsbMidi {
    fn drop(&mut self) {
        if self.far_end.is_some() {
            self.set_plugged(false);
        }
        fs::remove_file(at(LINK)).unwrap();
        FOLDERS.iter().rev().for_each(|folder| fs::remove_dir(at(folder)).unwrap());
    }
}
