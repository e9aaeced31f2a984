//! The Grid page.

use crate::session::Session;

#[derive(Default)]
pub struct Page {}

impl Page {
    /// Fills `ui.max_rect()`.
    pub fn show(&mut self, _ui: &mut egui::Ui, _session: &mut Session) {}
}
impl Page {
    pub fn record(&mut self, _: &mut Session) {}
    pub fn stop_recording(&mut self, _: &mut Session) {}
}
