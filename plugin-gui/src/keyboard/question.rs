//! Asking before anything is overwritten or lost.

use super::version::finding;
use super::worker::Job;
use crate::theme::{self, GAP};
use crate::widgets::Button;
use egui::{Align, Frame, Layout, Modal, RichText, ScrollArea, Ui, vec2};

/// A job, and the reasons to ask before doing it.
pub struct Question {
    verb: &'static str,
    pub worries: Vec<String>,
    pub job: Job,
}

impl Question {
    pub fn new(verb: &'static str, worries: impl IntoIterator<Item = String>, job: Job) -> Self {
        Self { verb, worries: worries.into_iter().collect(), job }
    }

    /// For a job that loses nothing.
    pub fn none(job: Job) -> Self {
        Self::new("", None, job)
    }

    /// Whether to go ahead, once that is decided. With no worries it is at once.
    pub fn ask(&self, ui: &Ui) -> Option<bool> {
        if self.worries.is_empty() {
            return Some(true);
        }
        let modal = Modal::new(ui.scope_id().with("question")).frame(Frame::window(ui.style())).show(
            ui.ctx(),
            |ui| {
                ui.set_width(400.0);
                ui.label(RichText::new(format!("{}?", self.verb)).font(theme::title()));
                ui.add_space(GAP);
                ScrollArea::vertical().max_height(280.0).auto_shrink([false, true]).show(ui, |ui| {
                    ui.spacing_mut().interact_size.y = 0.0;
                    self.worries.iter().for_each(|worry| finding(ui, None, worry, theme::TEXT));
                });
                ui.add_space(1.5 * GAP);
                let buttons = ui.allocate_ui_with_layout(
                    vec2(400.0, 28.0),
                    Layout::right_to_left(Align::Center),
                    |ui| {
                        let yes = Button::new(self.verb, "Goes ahead.").on(true).height(28.0).clicked(ui);
                        let no = Button::new("Keep as it is", "Changes nothing.").height(28.0).clicked(ui);
                        (yes || no).then_some(yes)
                    },
                );
                buttons.inner
            },
        );
        modal.inner.or(modal.should_close().then_some(false))
    }
}
