//! The Grid page: one track's controls, its pattern, a lane and the step inspector.

mod actions;
mod arp_steps;
mod arpeggio;
mod chords;
mod controls;
mod drum_names;
mod drum_rows;
mod feel;
mod freeze;
mod generate;
mod groove_file;
mod inspector;
mod lane;
mod note_grid;
mod notes;
mod playback;
mod pointer;
mod recorder;
mod rows;
mod ruler;
mod scales;
mod selection;
mod setup;
mod shape;
mod sound;
mod timing;
mod toolbar;
mod tools;
mod view;

use crate::session::Session;
use crate::theme::{self, GAP};
use crate::widgets::{panel, row, take_bottom, take_right, take_top};
use alberti_model::{PatternId, Source, TrackId};
use egui::{Rect, Ui};
pub use rows::row_name;
use selection::Selection;
use view::View;

const STEP_IS_FULL: &str = "A step holds at most 8 notes.";

/// What the view and the selection belong to. They start afresh when any of it changes.
#[derive(PartialEq)]
struct Subject {
    track: TrackId,
    pattern: PatternId,
    source: Source,
    is_drums: bool,
    is_folded: bool,
    preset: String,
    loads: u64,
}

#[derive(Default)]
pub struct Page {
    subject: Option<Subject>,
    controls: controls::Controls,
    chords: chords::Chords,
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
        self.controls.show(ui, take_top(&mut rest, 82.0, GAP * 0.75), session);
        self.follow_subject(session);

        let side_width = (rest.width() * 0.2).clamp(162.0, 190.0).round();
        let side = take_right(&mut rest, side_width, GAP * 0.75);
        let mut rest = panel(ui, rest).expand(GAP / 4.0);
        row(ui, take_top(&mut rest, theme::CONTROL, GAP * 0.75), "toolbar", |ui| {
            if self.controls.learner.is_on() {
                return self.controls.learner.prompt(ui, session);
            }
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
        let source = session.shown().setup.source;
        if source == Source::Chords {
            row(ui, take_top(&mut rest, theme::CONTROL, GAP / 2.0), "chart", |ui| {
                self.chords.chart_row(ui, session)
            });
        } else if let Some(leader) = chords::strip::chord_leader(session) {
            chords::strip::show_leader(ui, take_top(&mut rest, 22.0, 2.0), session, leader);
            self.follow_subject(session);
        }
        let lane_height = (rest.height() * 0.27).clamp(78.0, 150.0).round();
        let lane = take_bottom(&mut rest, lane_height, GAP / 2.0);
        let columns = self.pattern(ui, rest, session);
        if let Some(room) = self.lane.show(ui, lane, &columns, session, &mut self.selection) {
            self.chords.palette(ui, room, &columns, session);
        }
        self.selection.keep_valid(session.pattern());
        inspector::show(ui, side, session, &self.selection, self.lane.kind());
    }

    /// Shows the steps, and says where they are.
    fn pattern(&mut self, ui: &mut Ui, rect: Rect, session: &mut Session) -> view::Columns {
        let (source, has_rhythm) = (session.shown().setup.source, session.shown().setup.chord_rhythm);
        let mut columns = self.view.place(ui, rect, session);
        let length = session.pattern().length();
        match source {
            Source::Arp => {}
            Source::Chords => self.chords.strip.show(ui, &columns, session, &mut self.selection),
            _ => actions::keys(ui, session, &mut self.selection, &columns.all_rows),
        }
        if session.pattern().length() < length {
            columns.steps.end = columns.steps.end.min(session.pattern().steps().len());
            columns.steps.start = columns.steps.start.min(columns.steps.end);
        }
        ruler::show(ui, &columns, session, &mut self.selection);
        match source {
            Source::Chords if !has_rhythm => {
                let area = columns.within_pattern(columns.cells);
                ui.painter().rect_filled(area, 0.0, theme::GROUND);
                chords::voices::paint(ui, &columns, area, session);
                columns.paint_playhead(&ui.painter_at(area), area.y_range(), session);
            }
            Source::Arp | Source::Chords => self.arp_steps.show(ui, &columns, session, &mut self.selection),
            _ => {
                self.pointer.interact(ui, &columns, session, &mut self.selection);
                note_grid::paint(ui, &columns, session, &self.selection, self.pointer.marquee());
            }
        }
        if session.shown().setup.is_drums() {
            drum_rows::show(ui, &columns, session, &mut self.selection);
        }
        playback::show_over_grid(ui, &columns, session);
        let corner = Rect::from_x_y_ranges(columns.names.x_range(), columns.ruler.y_range());
        row(ui, corner, "corner", |ui| {
            ui.spacing_mut().interact_size.y = 18.0;
            scales::corner(ui, session);
        });
        columns
    }

    fn follow_subject(&mut self, session: &Session) {
        let setup = &session.shown().setup;
        let subject = Subject {
            track: session.track,
            pattern: session.pattern_id(),
            source: setup.source,
            is_drums: setup.is_drums(),
            is_folded: setup.fold,
            preset: session.preset().document.info.name.clone(),
            loads: session.loads(),
        };
        if self.subject.as_ref() != Some(&subject) {
            self.subject = Some(subject);
            self.view = View::default();
            self.selection.reset();
            self.pointer.cancel();
            self.controls.learner.stop();
            self.chords.start_afresh(session);
            self.lane.start_afresh(session);
        }
    }

    /// Writes down what has been played since the last frame, if recording is on.
    pub fn record(&mut self, session: &mut Session) {
        self.controls.learner.listen(session);
        if self.recorder.listen(session, &mut self.selection, &self.chords) {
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
        self.controls.learner.stop();
    }
}
