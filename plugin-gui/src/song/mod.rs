//! The Song page: the arrangement, the launcher and the transpose sequence.

mod actions;
mod arrangement;
mod axis;
mod chain;
mod clips;
mod form;
mod inspector;
mod launcher;
mod links;
mod ruler;
mod sections;
mod sequence;
mod thumbnail;
mod track_clips;

pub use clips::{free_slots, holds_music};
pub use form::bars_to_export;

use crate::session::Session;
use crate::theme::{self, CONTROL, GAP};
use crate::widgets::{Button, clipped_text, panel, row, take_top};
use alberti_model::{TrackId, Value};
use egui::{Align2, Ui};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum View {
    #[default]
    Arrangement,
    Launcher,
    Transpose,
}

const VIEWS: [(View, &str, &str); 3] = [
    (View::Arrangement, "Arrangement", "The song on a timeline, in sections."),
    (View::Launcher, "Launcher", "Click a pattern, or a row, to launch it. Drag one to copy it."),
    (View::Transpose, "Transpose sequence", "A looping list of shifts, for the tracks that follow it."),
];

#[derive(Default)]
pub struct Page {
    view: View,
    arrangement: arrangement::Arrangement,
    launcher: launcher::Launcher,
}

impl Page {
    /// Fills `ui.max_rect()`.
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let mut rest = panel(ui, ui.max_rect());
        let mut toolbar = take_top(&mut rest, CONTROL, GAP);
        toolbar.min.x = row(ui, toolbar, "views", |ui| {
            ui.spacing_mut().item_spacing.x = 1.0;
            for (view, label, help) in VIEWS {
                let text = label.split(' ').next().unwrap_or(label);
                if Button::new(label, help).text(text).on(self.view == view).clicked(ui) {
                    self.view = view;
                }
            }
            ui.min_rect().right() + 2.0 * GAP
        });
        if let Some((.., help)) = VIEWS[1..].iter().find(|view| view.0 == self.view) {
            clipped_text(ui.painter(), toolbar, Align2::LEFT_CENTER, help, theme::small(), theme::DIM);
        }
        match self.view {
            View::Arrangement => {
                self.arrangement.toolbar(ui, toolbar, session);
                self.arrangement.show(ui, rest, session);
            }
            View::Launcher => self.launcher.show(ui, rest, session),
            View::Transpose => sequence::show(ui, rest, session),
        }
    }
}

/// The tracks that are in use, and the one that is shown.
pub fn listed_tracks(session: &Session) -> Vec<TrackId> {
    TrackId::all().filter(|&id| id == session.track || session.preset().is_used(id)).collect()
}
