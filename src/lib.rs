//! Alberti as a CLAP plugin, a VST3 plugin and a standalone program.
//!
//! This crate is the glue to the host. To use the arpeggiator from Rust, see [`ArpeggiatorCore`].

mod audio;
mod cli;
mod drag;
mod events;
#[cfg(not(any(windows, target_os = "macos")))]
mod first_frame;
mod jack_position;
mod listing;
mod note_ids;
mod params;
mod plugin;
mod preview;
mod store;
mod subnormals;
mod sysex;
mod window;
mod wrapper;

pub use alberti_engine::{ArpeggiatorCore, HeldNoteBuffer, NoteSelector};
pub use {alberti_engine as engine, alberti_model as model};

#[doc(hidden)]
pub use cli::main;
#[doc(hidden)]
pub use wrapper::{clap::clap_entry, vst3::entry::*};

#[cfg(all(target_os = "macos", feature = "auv2"))]
clap_wrapper::export_auv2!();
