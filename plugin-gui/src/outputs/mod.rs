//! The Outputs page: the four outputs, what plays Alberti, and a MIDI monitor.

mod audio;
mod card;
mod monitor;
mod sources;

pub use monitor::Monitor;

use crate::HostKind;
use crate::session::Session;
use crate::theme::{CONTROL, GAP};
use crate::widgets::{panel, take_bottom, take_right, take_top};
use alberti_model::{OutputId, Value};
use std::time::Duration;

/// Ports come and go without any input to the window, so their names and status are polled.
const PORT_POLL: Duration = Duration::from_millis(250);

/// Fills `ui.max_rect()`.
pub fn show(ui: &mut egui::Ui, session: &mut Session, monitor: &mut Monitor) {
    let mut cards = ui.max_rect();
    let width = (cards.width() * 0.33).round();
    let mut side = take_right(&mut cards, width, GAP);
    let height = (cards.height() + GAP) / OutputId::COUNT as f32 - GAP;
    for id in OutputId::all() {
        card::show(ui, take_top(&mut cards, height, GAP), id, session);
    }
    if session.host.kind() == HostKind::Standalone {
        audio::show(ui, panel(ui, take_top(&mut side, CONTROL + 2.0 * GAP, GAP)), session);
        sources::inputs(ui, panel(ui, take_top(&mut side, CONTROL + 2.0 * GAP, GAP)), session);
    }
    let bindings = take_bottom(&mut side, sources::bindings_height(session) + 2.0 * GAP, GAP);
    monitor.show(ui, panel(ui, side));
    sources::bindings(ui, panel(ui, bindings), session);
    let has_port = session.preset().document.outputs.iter().any(|output| output.destination.port().is_some());
    if has_port || !session.host.midi_inputs().is_empty() || session.host.ports().hears_new_inputs() {
        ui.ctx().request_repaint_after(PORT_POLL);
    }
}
