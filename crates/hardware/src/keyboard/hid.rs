//! Raw HID, which is what the keyboard speaks.

use super::dialogue::TIMEOUT;
use super::{Error, Frame, Transport};
use hidapi::{DeviceInfo, HidApi, HidDevice, HidError};
use std::ffi::CString;
use std::time::Duration;

/// The usage page and usage of every Vial board, this one included.
const VIAL_USAGE: (u16, u16) = (0xFF60, 0x61);
const POOLED_USAGE: (u16, u16) = (0xFF4D, 0x53);
/// Vial's read-only request for a board's model, and this model's answer.
const MODEL_REQUEST: [u8; 2] = [0xFE, 0x00];
const MODEL: [u8; 8] = [0xF4, 0xC4, 0x6A, 0xF3, 0x25, 0x04, 0x6D, 0xB2];

/// A HID interface that says it is a MIDIswitch's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Interface {
    path: CString,
    product: String,
    serial: String,
    is_vial: bool,
}

impl Interface {
    /// Lists them without opening any.
    pub fn all() -> Vec<Self> {
        api().map(|api| api.device_list().filter_map(Self::from_info).collect()).unwrap_or_default()
    }

    /// The USB ids and the serial are shared with many other boards, so they decide nothing.
    fn from_info(info: &DeviceInfo) -> Option<Self> {
        let usage = (info.usage_page(), info.usage());
        let product = info.product_string().filter(|name| name.to_lowercase().contains("midiswitch"))?;
        [VIAL_USAGE, POOLED_USAGE].contains(&usage).then(|| Self {
            path: info.path().into(),
            product: product.into(),
            serial: info.serial_number().unwrap_or_default().into(),
            is_vial: usage == VIAL_USAGE,
        })
    }

    pub fn name(&self) -> String {
        format!("{} at {}", self.product, self.path.to_string_lossy())
    }

    pub fn open(&self) -> Result<Hid, Error> {
        let device = api().and_then(|api| api.open_path(&self.path));
        let device = device.map_err(|error| open_error(&self.path.to_string_lossy(), &error))?;
        let mut hid = Hid { device, serial: self.serial.clone() };
        if self.is_vial {
            hid.check_model()?;
        }
        Ok(hid)
    }
}

fn api() -> Result<HidApi, HidError> {
    // On macOS hidapi ties itself to the run loop of the first thread to use it, so that thread must live on.
    static HOME: std::sync::Once = std::sync::Once::new();
    if cfg!(target_os = "macos") {
        HOME.call_once(|| {
            let (started, start) = std::sync::mpsc::channel();
            let _ = std::thread::Builder::new().name("alberti-hid".into()).spawn(move || {
                let _ = started.send(HidApi::new().is_ok());
                loop {
                    std::thread::park();
                }
            });
            let _ = start.recv();
        });
    }
    HidApi::new()
}

/// hidapi passes the system's error on only as text.
fn open_error(path: &str, error: &HidError) -> Error {
    let text = error.to_string();
    let denied = ["(os error 13)", "(os error 1)"].iter().any(|code| text.ends_with(code));
    if denied && cfg!(target_os = "linux") { Error::AccessDenied(path.into()) } else { Error::Open(text) }
}

pub(super) struct Hid {
    device: HidDevice,
    serial: String,
}

impl Hid {
    fn check_model(&mut self) -> Result<(), Error> {
        let mut request = Frame::default();
        request[..2].copy_from_slice(&MODEL_REQUEST);
        self.send(&request)?;
        let mut failure = Error::Silent(self.silence_hint());
        // Every program that has the device open gets all replies, so ours may not be the first.
        for _ in 0..8 {
            match self.receive(TIMEOUT)? {
                Some(reply) if reply[4..12] == MODEL => return Ok(()),
                Some(_) => failure = Error::Unknown("it reports another model of keyboard".into()),
                None => break,
            }
        }
        Err(failure)
    }
}

impl Transport for Hid {
    fn send(&mut self, frame: &Frame) -> Result<(), Error> {
        // Unnumbered reports go out behind a report id of 0.
        let report = [&[0], &frame[..]].concat();
        self.device.write(&report).map(drop).map_err(|error| Error::Disconnected(error.to_string()))
    }

    fn receive(&mut self, timeout: Duration) -> Result<Option<Frame>, Error> {
        let mut frame = Frame::default();
        let milliseconds = timeout.as_millis().try_into().unwrap_or(i32::MAX);
        let read = self.device.read_timeout(&mut frame, milliseconds);
        let size = read.map_err(|error| Error::Disconnected(error.to_string()))?;
        Ok((size == frame.len()).then_some(frame))
    }

    fn id(&self) -> String {
        self.serial.clone()
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn denied_access_names_the_udev_rule_and_other_failures_do_not() {
        let message = |code| {
            let cause = std::io::Error::from_raw_os_error(code);
            let message = format!("failed to open device with path /dev/hidraw3: {cause}");
            open_error("/dev/hidraw3", &HidError::HidApiError { message }).to_string()
        };
        assert!(message(13).contains("70-alberti-midiswitch.rules"));
        assert!(!message(2).contains("rules"));
    }
}
