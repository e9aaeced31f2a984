//! Alberti's links to hardware: MIDI [`ports`], and preset sync with the MIDIswitch [`keyboard`].
#![forbid(unsafe_code)]

pub mod keyboard;
mod midi_system;
pub mod ports;
