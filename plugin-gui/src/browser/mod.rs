//! Presets and files.

use crate::session::Session;

#[derive(Default)]
pub struct Browser {}

impl Browser {
    /// The header's preset strip: a left-to-right row, 200 to 420 points wide.
    pub fn strip(&mut self, _ui: &mut egui::Ui, _session: &mut Session) {}

    /// Whatever is open over the window. Called every frame.
    pub fn show(&mut self, _ui: &mut egui::Ui, _session: &mut Session) {}
}
