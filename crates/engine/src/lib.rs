//! What plays: [`ArpeggiatorCore`] turns keys and a transport into notes, and [`Engine`] adds
//! programs and outputs around it. The plugin, the standalone and [`render`] all run this code.
//!
//! # Threads
//!
//! Constructors and [`Score::new`] allocate. Nothing else here allocates, frees, locks or panics,
//! so it can run on an audio thread. [`link`] carries data between that thread and the others.
#![forbid(unsafe_code)]

mod arpeggiator;
mod clock;
mod dice;
mod event;
mod held_notes;
mod ledger;
pub mod link;
mod path;
mod render;
mod rig;
mod score;
mod selector;
mod swing;
mod timeline;
mod track;

pub use arpeggiator::ArpeggiatorCore;
pub use event::{Action, Block, Event, Input, Sink, Transport};
pub use held_notes::{HeldKey, HeldNoteBuffer};
pub use render::{Render, render, render_held};
pub use rig::{Engine, Outlet, Outlets};
pub use score::Score;
pub use selector::{NoteSelector, Shape};
pub use track::Playhead;
