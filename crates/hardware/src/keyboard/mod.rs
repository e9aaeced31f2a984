//! Preset sync with the Curlton MIDIswitch. None of it has been tried on a physical keyboard.
//!
//! [`fit`] turns a pattern into a [`KeyboardPreset`], and [`Imported`] turns one back. A [`Device`]
//! opens a [`Transport`], over which a [`Keyboard`] identifies the firmware and works on its slots.
//! Every call on a device blocks until it answers or times out, so keep them off the audio and
//! editor threads.

mod client;
mod device;
mod dialogue;
mod error;
mod features;
mod fit;
mod generation;
mod hid;
mod identify;
mod import;
mod live_state;
mod loss;
mod midi;
mod preset;
mod preset_file;
mod progress;
mod protocol;
mod quantise;
mod records;
mod request;
mod simulator;
pub mod sysex;
mod transport;

pub use client::{Keyboard, Received, SlotState, upload_frames};
pub use device::Device;
pub use error::Error;
pub use fit::{Fitted, Player, Target, fit};
pub use generation::{Generation, Slot};
pub use identify::Identity;
pub use import::Imported;
pub use live_state::LiveState;
pub use loss::Loss;
#[cfg(unix)]
pub use midi::VirtualKeyboard;
pub use preset::{Header, KeyboardNote, KeyboardPreset, KeyboardRate, Kind, Mode};
pub use preset_file::NamedPreset;
pub use progress::Progress;
pub use protocol::Pool;
pub use records::Records;
pub use simulator::{Firmware, Simulator};
pub use transport::{Frame, Transport};
