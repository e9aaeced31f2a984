//! The Tracker page.

use crate::session::Session;

#[derive(Default)]
pub struct Page {}

impl Page {
    /// Fills `ui.max_rect()`.
    pub fn show(&mut self, _ui: &mut egui::Ui, _session: &mut Session) {}
}
