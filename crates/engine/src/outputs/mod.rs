//! Outputs, the last stage: programs and MIDI clock join the notes, and all of it is filtered,
//! remapped and sent.

mod dispatch;
mod midi_clock;
mod router;
mod wire;

pub(crate) use dispatch::{Dispatch, Sender, WAITING_LIMIT};
pub(crate) use midi_clock::MidiClock;

use crate::event::Event;
use alberti_model::{Message, OutputId, ParamId};

/// Where a message leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outlet {
    /// The plugin's MIDI output.
    Host,
    /// The MIDI port of one output.
    Port(OutputId),
}

/// The world outside an [`crate::Engine`].
pub trait Outlets {
    /// Sends a message; `false` if there is no room. A refused note-off is offered again.
    fn send(&mut self, outlet: Outlet, offset: u32, message: Message) -> bool;

    /// The core played or passed this, whichever outputs it goes to.
    fn played(&mut self, _event: &Event) {}

    /// A message left through this output.
    fn sent(&mut self, _output: OutputId, _message: Message) {}

    /// A scene, a key or a learned controller set a parameter.
    fn param_changed(&mut self, _id: ParamId, _raw: i32) {}
}
