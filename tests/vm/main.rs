//! Alberti on a real kernel's MIDI and HID drivers, and in Qtractor. These checks make devices, so
//! they run only in the virtual machine of `cargo xtask vm`.
#![cfg(target_os = "linux")]

#[path = "../daw/mod.rs"]
mod daw;
#[path = "../../crates/hardware/tests/ports/jack.rs"]
mod jack;

mod guest;
mod keyboard;
mod ports;
mod qtractor;
mod standalone;
mod uhid;
mod usb_midi;
