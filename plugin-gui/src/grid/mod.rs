//! The Grid page: one track's controls, its pattern, a lane and the step inspector.

mod actions;
mod arp_steps;
mod controls;
mod drums;
mod generate;
mod inspector;
mod lane;
mod note_grid;
mod pointer;
mod recorder;
mod ruler;
mod selection;
mod setup;
mod shape;
mod toolbar;
mod tools;
mod view;

use crate::session::Session;
use crate::theme::{self, GAP};
use crate::widgets::{panel, row, take_bottom, take_right, take_top};
use alberti_model::{PatternId, Source, TrackId};
use egui::Ui;
use selection::Selection;
use view::View;

const STEP_IS_FULL: &str = "A step holds at most 8 notes.";

#[derive(Default)]
pub struct Page {
    /// What the view and the selection belong to, and whether that was a drum track.
    subject: Option<(TrackId, PatternId, Source, bool, u64)>,
    view: View,
    selection: Selection,
    pointer: pointer::Pointer,
    arp_steps: arp_steps::ArpSteps,
    toolbar: toolbar::Toolbar,
    lane: lane::LaneEditor,
    recorder: recorder::Recorder,
}

impl Page {
    /// Fills `ui.max_rect()`.
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let mut rest = ui.max_rect();
        controls::show(ui, take_top(&mut rest, 82.0, GAP * 0.75), session);
        self.follow_subject(session);

        let side_width = (rest.width() * 0.2).clamp(162.0, 190.0).round();
        let side = take_right(&mut rest, side_width, GAP * 0.75);
        let mut rest = panel(ui, rest).expand(GAP / 4.0);
        row(ui, take_top(&mut rest, theme::CONTROL, GAP * 0.75), "toolbar", |ui| {
            self.toolbar.show(
                ui,
                session,
                &mut self.selection,
                &mut self.view,
                &mut self.pointer,
                &mut self.recorder,
            );
        });
        self.selection.keep_valid(session.pattern());
        let lane_height = (rest.height() * 0.27).clamp(78.0, 150.0).round();
        let lane = take_bottom(&mut rest, lane_height, GAP / 2.0);
        let columns = self.view.place(ui, rest, session);
        ruler::show(ui, &columns, session, &mut self.selection);
        if session.shown().setup.source == Source::Arp {
            self.arp_steps.show(ui, &columns, session, &mut self.selection);
        } else {
            self.pointer.interact(ui, &columns, session, &mut self.selection);
            note_grid::paint(ui, &columns, session, &self.selection, self.pointer.marquee());
        }
        self.lane.show(ui, lane, &columns, session, &mut self.selection);
        inspector::show(ui, side, session, &self.selection);
    }

    fn follow_subject(&mut self, session: &Session) {
        let setup = &session.shown().setup;
        let subject = (session.track, session.pattern_id(), setup.source, setup.is_drums(), session.loads());
        if self.subject.replace(subject) != Some(subject) {
            self.view = View::default();
            self.selection.reset();
            self.pointer.cancel();
        }
    }

    /// Writes down what has been played since the last frame, if recording is on.
    pub fn record(&mut self, session: &mut Session) {
        if self.recorder.listen(session, &mut self.selection) {
            self.view.reveal = Some(self.selection.step);
        }
        if let Some(tone) = self.recorder.take_last_tone() {
            self.view.reveal_row = Some(tone.row(session.shown().setup.source));
        }
    }

    /// Whether live recording is on.
    pub fn is_in_take(&self) -> bool {
        self.recorder.mode() == Some(recorder::Mode::Live)
    }

    pub fn stop_recording(&mut self, session: &mut Session) {
        self.recorder.set_mode(session, None);
    }
}
