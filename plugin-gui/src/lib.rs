//! Alberti's editor: a plain function of an [`egui::Ui`], which needs no window and no DAW.
//!
//! Data flows one way. A page reads the preset from the `Session` and changes it only through
//! `Session::edit`; the undo step, the host's modified mark and the audio thread's snapshot all
//! follow from that. What the engine is doing comes back through [`Host::remote`].
#![forbid(unsafe_code)]

mod browser;
mod editor;
mod frame;
mod grid;
mod host;
mod keyboard;
mod outputs;
mod playback;
mod programs;
mod session;
mod shortcuts;
mod song;
mod theme;
mod tracker;
mod widgets;
mod zoom;

pub use browser::keep_unsaved;
pub use editor::{Editor, MIN_SIZE};
pub use host::{AudioOutput, Commit, Host, HostKind};
