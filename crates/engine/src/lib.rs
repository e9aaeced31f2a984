//! What plays: [`ArpeggiatorCore`] turns keys and a transport into notes, and [`Engine`] adds
//! programs and outputs around it. The plugin, the standalone and [`render`] all run this code.
//!
//! # Threads
//!
//! Constructors and [`Score::new`] allocate. Nothing else here allocates, frees, locks or panics,
//! so it can run on an audio thread. [`link`] carries data between that thread and the others.
#![forbid(unsafe_code)]

// The stages, in the order that a note travels.
mod input;

mod steps;

mod harmony;

mod plan;

mod feel;

mod ledger;

mod outputs;

// What drives them, and what they share.
mod engine;
mod event;
pub mod link;
mod render;
mod score;
mod sequencer;
mod settings;
mod time;
mod track_set;

pub use engine::Engine;
pub use event::{Action, Block, Event, Input, Sink, Transport};
pub use input::{HeldKey, HeldNoteBuffer};
pub use outputs::{Outlet, Outlets};
pub use plan::{NoteSelector, Shape};
pub use render::{Render, render, render_held, render_through, render_tracks};
pub use score::Score;
pub use sequencer::{ArpeggiatorCore, Playhead};
