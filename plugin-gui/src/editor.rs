//! The window: its layout, its pages, and what makes one gesture.

use crate::frame::{self, Page};
use crate::playback::Playback;
use crate::session::Session;
use crate::shortcuts::pressed_with;
use crate::theme::{self, GAP};
use crate::widgets::{column, row, take_bottom, take_left, take_top};
use crate::zoom::Zoom;
use crate::{Host, browser, grid, keyboard, outputs, programs, song, tracker};
use egui::{Event, Key, Modifiers, Pos2, Rect, ScrollArea, Sense, Ui, Vec2};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

/// The smallest size, in points, at which everything fits. Below it the editor scrolls.
pub const MIN_SIZE: [f32; 2] = [900.0, 560.0];
/// Notches of the wheel this close together are one gesture.
const WHEEL_SECONDS: f64 = 0.4;
/// The least time between two remarks about dropped notes.
const DROP_REPORT_SECONDS: f64 = 30.0;

/// The editor's state. It outlives its window, and so does its undo history.
pub struct Editor {
    session: Session,
    header: frame::Header,
    tracks: frame::TrackList,
    tabs: frame::Tabs,
    piano: frame::Piano,
    roll: frame::Roll,
    browser: browser::Browser,
    grid: grid::Page,
    tracker: tracker::Page,
    song: song::Page,
    programs: programs::Page,
    monitor: outputs::Monitor,
    keyboard: keyboard::Page,
    playback: Playback,
    zoom: Zoom,
    wheel_until: f64,
    overflows: u64,
    /// The engine's count of dropped notes in the last frame.
    dropped_notes: u64,
    /// When they may next be reported, in egui's seconds.
    next_drop_report: f64,
}

impl Editor {
    /// An editor for the plugin `host`.
    pub fn new(host: Arc<dyn Host>) -> Self {
        Self {
            session: Session::new(host),
            header: Default::default(),
            tracks: Default::default(),
            tabs: Default::default(),
            piano: Default::default(),
            roll: Default::default(),
            browser: Default::default(),
            grid: Default::default(),
            tracker: Default::default(),
            song: Default::default(),
            programs: Default::default(),
            monitor: Default::default(),
            keyboard: Default::default(),
            playback: Default::default(),
            zoom: Default::default(),
            wheel_until: 0.0,
            overflows: 0,
            dropped_notes: 0,
            next_drop_report: 0.0,
        }
    }

    /// Draws one frame and acts on its input.
    pub fn ui(&mut self, ui: &mut Ui) {
        if !theme::is_installed(ui.ctx()) {
            theme::install(ui.ctx());
            // A new window's clock starts again from zero.
            self.next_drop_report = 0.0;
            return ui.ctx().request_repaint();
        }
        self.session.host.remote().watch(true);
        self.session.begin_frame();
        self.roll.listen(&self.session);
        self.monitor.listen(&self.session);
        self.grid.record(&mut self.session);
        self.zoom.fit(ui, &*self.session.host);
        self.shortcuts(ui);
        self.report_overflow();
        self.report_dropped_notes(ui.input(|input| input.time));

        ui.painter().rect_filled(ui.max_rect(), 0.0, theme::GROUND);
        let room = ui.available_size();
        if room.x >= MIN_SIZE[0] - 1.0 && room.y >= MIN_SIZE[1] - 1.0 {
            self.layout(ui, ui.available_rect_before_wrap());
        } else {
            ScrollArea::both().auto_shrink(false).show(ui, |ui| {
                let (rect, _) =
                    ui.allocate_exact_size((room - Vec2::splat(GAP)).max(MIN_SIZE.into()), Sense::hover());
                self.layout(ui, rect);
            });
        }

        let (now, pressed, wheeled) = ui.input(|input| {
            (
                input.time,
                input.pointer.any_down(),
                input.events.iter().any(|event| matches!(event, Event::MouseWheel { .. })),
            )
        });
        if wheeled {
            self.wheel_until = now + WHEEL_SECONDS;
        }
        let wheeling = now < self.wheel_until && !ui.input(|input| input.pointer.any_released());
        if wheeling {
            ui.ctx().request_repaint_after(Duration::from_secs_f64(self.wheel_until - now));
        }
        self.session.end_frame(pressed || wheeling, self.grid.is_in_take());
        if self.session.cue.is_some() {
            ui.ctx().request_repaint();
        }
        self.playback.update(&mut self.session);
        self.browser.keep_work(ui.ctx(), &mut self.session);
    }

    /// Another program is dragging files over this point of the window, or is no longer.
    pub fn hover_files(&mut self, pointer: Option<Pos2>) {
        self.browser.drops.hover(pointer);
    }

    /// Another program has dropped files on this point of the window. The next frame opens them.
    pub fn drop_files(&mut self, files: Vec<PathBuf>, pointer: Pos2) {
        self.browser.drops.land(files, pointer);
    }

    /// The window has closed: lets go of everything that it was holding, but for the keys that a
    /// right-click keeps down.
    pub fn closed(&mut self) {
        self.piano.release_pressed(&mut self.session);
        self.playback.end_audition(&mut self.session);
        self.grid.stop_recording(&mut self.session);
        self.session.learning = None;
        self.session.end_frame(false, false);
        self.browser.closed(&mut self.session);
        self.session.host.remote().watch(false);
        self.zoom = Zoom::default();
        self.wheel_until = 0.0;
    }

    fn layout(&mut self, ui: &mut Ui, window: Rect) {
        let session = &mut self.session;
        let mut rest = window;
        let header = take_top(&mut rest, 44.0, 0.0);
        ui.painter().rect_filled(header, 0.0, theme::PANEL);
        ui.painter().hline(header.x_range(), header.bottom(), theme::hairline());
        self.header.show(ui, header.shrink2(egui::vec2(1.5 * GAP, 0.0)), session, &mut self.browser);

        rest = rest.shrink(GAP);
        let mut footer = take_bottom(&mut rest, (window.height() * 0.11).clamp(56.0, 96.0).round(), GAP);
        let piano_width = (footer.width() * 0.56).round();
        self.piano.show(ui, take_left(&mut footer, piano_width, GAP), session, &self.roll);
        self.roll.show(ui, footer, session);

        // The browser leaves the header and the piano clear, so that a preset can be tried.
        let middle = rest;
        let mut list = take_left(&mut rest, (window.width() * 0.15).clamp(140.0, 190.0).round(), GAP);
        frame::show_handles(ui, take_bottom(&mut list, frame::HANDLES_HEIGHT, GAP / 2.0), session);
        column(ui, list, "tracks", |ui| self.tracks.show(ui, session));
        row(ui, take_top(&mut rest, 26.0, GAP * 0.75), "tabs", |ui| self.tabs.show(ui, session));
        let page = session.page;
        if page != Page::Grid {
            self.grid.stop_recording(session);
        }
        column(ui, rest, page, |ui| match page {
            Page::Grid => self.grid.show(ui, session),
            Page::Tracker => self.tracker.show(ui, session),
            Page::Song => self.song.show(ui, session),
            Page::Programs => self.programs.show(ui, session, &mut self.monitor),
            Page::Outputs => outputs::show(ui, session, &mut self.monitor),
            Page::Keyboard => self.keyboard.show(ui, session),
        });
        self.browser.show(ui, middle, session);
        if !frame::show_remarks(ui, footer, session) {
            self.browser.offer_unsaved(ui, footer, session);
        }
    }

    fn shortcuts(&mut self, ui: &Ui) {
        let with_command = |key| pressed_with(ui, Modifiers::COMMAND, key);
        // Ctrl+Z would also take the press with Shift, so that is asked for first.
        if pressed_with(ui, Modifiers::COMMAND | Modifiers::SHIFT, Key::Z) || with_command(Key::Y) {
            self.session.redo();
        } else if with_command(Key::Z) {
            self.session.undo();
        }
        self.browser.shortcuts(ui, &mut self.session);
    }

    fn report_overflow(&mut self) {
        let overflows = self.session.status.overflows;
        if std::mem::replace(&mut self.overflows, overflows) < overflows {
            self.session.complain(format!(
                "More MIDI than the outputs can take: {overflows} messages or programs were dropped. No note was left on."
            ));
        }
    }

    /// A dense track drops notes for as long as it plays, so this is said only now and then, and
    /// never in place of another remark.
    fn report_dropped_notes(&mut self, now: f64) {
        let dropped = self.session.status.dropped_notes;
        let has_grown = std::mem::replace(&mut self.dropped_notes, dropped) < dropped;
        if has_grown && now >= self.next_drop_report && self.session.remark.is_none() {
            self.next_drop_report = now + DROP_REPORT_SECONDS;
            self.session.say(
                "Too many notes at once: some notes or echoes were left out. Try fewer echoes or a slower rate.",
            );
        }
    }
}
