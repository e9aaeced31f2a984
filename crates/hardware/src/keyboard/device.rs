//! Finding keyboards.

use super::hid::Interface;
use super::midi::PortPair;
use super::{Error, Firmware, Simulator, Transport};
use std::fmt;

/// Something that may be a keyboard. It is not opened, and nothing is sent, until [`Self::open`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Device(Route);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Route {
    Hid(Interface),
    Midi(PortPair),
    Simulated(Firmware),
}

impl Device {
    /// Every MIDIswitch there is: those on USB HID first, then MIDI ports with that name.
    pub fn discover() -> Vec<Self> {
        let hid = Interface::all().into_iter().map(|interface| Self(Route::Hid(interface)));
        hid.chain(Self::on_midi_ports("midiswitch")).collect()
    }

    /// The MIDI ports with `part` in their name: for a keyboard behind a MIDI interface.
    pub fn on_midi_ports(part: &str) -> Vec<Self> {
        PortPair::matching(part).into_iter().map(|pair| Self(Route::Midi(pair))).collect()
    }

    /// A simulated keyboard inside this program. It starts empty each time it is opened.
    pub fn simulated(firmware: Firmware) -> Self {
        Self(Route::Simulated(firmware))
    }

    /// Whether it is on USB HID, the only dialogue that stock firmware answers on.
    pub fn is_hid(&self) -> bool {
        matches!(self.0, Route::Hid(_))
    }

    /// Whether it came from [`Self::simulated`].
    pub fn is_simulated(&self) -> bool {
        matches!(self.0, Route::Simulated(_))
    }

    /// Opens it.
    pub fn open(&self) -> Result<Box<dyn Transport>, Error> {
        Ok(match &self.0 {
            Route::Hid(interface) => Box::new(interface.open()?),
            Route::Midi(pair) => Box::new(pair.open()?),
            Route::Simulated(firmware) => Box::new(Simulator::new(*firmware)),
        })
    }
}

impl fmt::Display for Device {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Route::Hid(interface) => write!(f, "{} (USB HID)", interface.name()),
            Route::Midi(pair) => write!(f, "{} (MIDI SysEx)", pair.name()),
            Route::Simulated(firmware) => write!(f, "Simulated keyboard ({})", firmware.name()),
        }
    }
}
