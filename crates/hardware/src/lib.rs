//! Alberti's links to hardware: MIDI [`ports`], and preset sync with the MIDIswitch [`keyboard`].
#![forbid(unsafe_code)]

pub mod keyboard;
mod midi_system;
mod open_ports;
pub mod ports;
