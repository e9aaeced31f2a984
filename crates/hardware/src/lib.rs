//! Alberti's links to hardware: preset sync with the MIDIswitch [`keyboard`].
#![forbid(unsafe_code)]

pub mod keyboard;
mod midi_system;
