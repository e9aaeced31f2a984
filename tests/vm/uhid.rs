//! A raw HID device that the kernel makes for us, as `linux/uhid.h` describes.

use crate::guest::{require_guest, wait_for};
use crate::usb_midi::NON_BLOCKING;
use alberti_hardware::keyboard::Frame;
use std::fs::{self, File};
use std::io::{ErrorKind, Read, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::PathBuf;

// Kinds of event.
const DESTROY: u32 = 1;
const OUTPUT: u32 = 6;
const CREATE: u32 = 11;
const INPUT: u32 = 12;
/// The room for a report in an event, ahead of its size.
const DATA: usize = 4096;
const BUS_USB: u16 = 3;

/// Usage `FF60`/`61`, with one unnumbered report of 32 bytes each way.
const DESCRIPTOR: &[u8] = b"\x06\x60\xFF\x09\x61\xA1\x01\x15\x00\x26\xFF\x00\x75\x08\x95\x20\
                            \x09\x62\x81\x02\x09\x63\x91\x02\xC0";

/// Dropping it removes the device.
pub struct Uhid {
    name: &'static str,
    kernel: File,
}

impl Uhid {
    pub fn plugged_in(name: &'static str) -> Self {
        require_guest();
        let kernel = File::options().read(true).write(true).custom_flags(NON_BLOCKING).open("/dev/uhid");
        let mut device = Self { name, kernel: kernel.unwrap() };
        device.set_plugged(true);
        device
    }

    pub fn set_plugged(&mut self, plugged: bool) {
        if plugged {
            let text = |text: &str, room| format!("{text:\0<room$}").into_bytes();
            let names = [text(self.name, 128), text("", 64), text("vial:f64c2b3c", 64)].concat();
            let size_and_bus = [DESCRIPTOR.len() as u16, BUS_USB].map(u16::to_ne_bytes).concat();
            let ids = [0xFEED, 0, 0, 0].map(u32::to_ne_bytes).concat();
            self.tell(CREATE, &[&names, &size_and_bus, &ids, DESCRIPTOR].concat());
        } else {
            self.tell(DESTROY, &[]);
        }
        wait_for("the HID device to come or go", || (self.node().is_some() == plugged).then_some(()));
    }

    /// Its file in `/dev`.
    pub fn node(&self) -> Option<PathBuf> {
        let name = format!("HID_NAME={}\n", self.name);
        let is_ours = |entry: &fs::DirEntry| {
            fs::read_to_string(entry.path().join("device/uevent")).is_ok_and(|text| text.contains(&name))
        };
        let entry = fs::read_dir("/sys/class/hidraw").unwrap().flatten().find(is_ours)?;
        Some(PathBuf::from("/dev").join(entry.file_name())).filter(|node| node.exists())
    }

    /// The next report that a program has written, if there is one.
    pub fn request(&mut self) -> Option<Frame> {
        let mut event = [0; 2 * DATA];
        loop {
            match self.kernel.read(&mut event) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => return None,
                other => other.unwrap(),
            };
            let (kind, body) = event.split_at(4);
            if kind == OUTPUT.to_ne_bytes() {
                let report = &body[..u16::from_ne_bytes([body[DATA], body[DATA + 1]]).into()];
                // USB's driver would drop the report id. This one hands it on.
                assert_eq!(report[0], 0, "the report id");
                return Some(report[1..].try_into().unwrap());
            }
        }
    }

    pub fn reply(&mut self, frame: &Frame) {
        self.tell(INPUT, &[&(frame.len() as u16).to_ne_bytes()[..], frame].concat());
    }

    fn tell(&mut self, kind: u32, body: &[u8]) {
        self.kernel.write_all(&[&kind.to_ne_bytes(), body].concat()).unwrap();
    }
}
