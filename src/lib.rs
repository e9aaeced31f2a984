//! Alberti as a CLAP plugin, a VST3 plugin and a standalone program.
//!
//! This crate is the glue to the host. To use the arpeggiator from Rust, see [`ArpeggiatorCore`].

mod cli;
mod events;
mod listing;
mod params;
mod plugin;
mod preview;
mod store;
mod window;

pub use alberti_engine::{ArpeggiatorCore, HeldNoteBuffer, NoteSelector};
pub use {alberti_engine as engine, alberti_model as model};

#[doc(hidden)]
pub use cli::main;

nice_plug::nice_export_clap!(plugin::Alberti);
nice_plug::nice_export_vst3!(plugin::Alberti);
