//! Presets and files.
//!
//! Nothing here touches the disk while drawing. A view hands a job to the worker thread, and the
//! preset changes only when that job's [`Outcome`] comes back, so a failure changes nothing.

mod baseline;
mod capture;
mod export;
mod import;
mod parts;
mod picker;
mod presets;
mod save;
mod strip;
mod take;
mod worker;

use crate::session::Session;
use crate::theme::{self, CONTROL, GAP};
use crate::widgets::{Button, Icon, column, row, row_from_right, take_bottom, take_top};
use alberti_formats::Loaded;
use alberti_formats::library::{Entry, Listing};
use alberti_model::{Preset, TrackId};
use baseline::Baseline;
use egui::{Area, Key, Order, Popup, Rect, RichText, ScrollArea, Sense, StrokeKind, Ui};
use std::path::PathBuf;
use std::time::Duration;

type Files = worker::Worker<Result<Outcome, String>>;

/// What a job found or did.
enum Outcome {
    Listed(Listing),
    Found(Box<Baseline>),
    /// Into one track, if one is named.
    Loaded(Entry, Option<TrackId>, Box<Loaded>),
    Saved(Entry, Box<Preset>),
    NameTaken(String),
    /// From the first to the second.
    Renamed(Entry, Entry),
    Folder(picker::Folder),
    Imported(PathBuf, import::Target, Box<Loaded>),
    /// With what did not carry over.
    Exported(PathBuf, Vec<String>),
    FileTaken(PathBuf),
    /// From one track, if one is named.
    Captured(Box<Loaded>, Option<TrackId>),
}

#[derive(Clone, Copy, PartialEq)]
enum View {
    Presets,
    Save,
    Import,
    Export,
    Report,
}

#[derive(Default)]
pub struct Browser {
    view: Option<View>,
    files: Files,
    baseline: Baseline,
    presets: presets::Presets,
    save: save::Save,
    picker: picker::Picker,
    import: import::Import,
    export: export::Export,
    span: take::Span,
    /// What was done, and what did not carry over.
    report: (String, Vec<String>),
    /// Clicks on Next, less those on Previous, that wait for the worker.
    skip: isize,
}

impl Browser {
    /// Whatever is open, over `rect`. Called every frame.
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, session: &mut Session) {
        while let Some(result) = self.files.poll() {
            if let Err(error) = result.and_then(|outcome| self.finish(outcome, session)) {
                session.complain(error);
            }
            ui.ctx().request_repaint();
        }
        if !self.files.is_busy() {
            self.catch_up(session);
        }
        if let Some(view) = self.view {
            let area = Area::new(ui.scope_id().with("browser"))
                .order(Order::Middle)
                .fixed_pos(rect.min)
                .constrain(false);
            area.default_size(rect.size()).show(ui.ctx(), |ui| self.panel(ui, rect, view, session));
        }
        if self.files.is_busy() {
            ui.ctx().request_repaint_after(Duration::from_millis(15));
        }
    }

    /// Follows a name that a load, an undo or the host has changed, then Previous and Next.
    fn catch_up(&mut self, session: &Session) {
        let name = &session.preset().document.info.name;
        if *name != self.baseline.name && name.is_empty() {
            self.baseline = Baseline::default();
        } else if *name != self.baseline.name {
            let name = name.clone();
            self.files.run(move || Ok(Outcome::Found(Box::new(Baseline::look_up(name)))));
        } else if self.skip != 0 {
            let next = self.presets.neighbour(self.baseline.entry.as_ref(), std::mem::take(&mut self.skip));
            next.into_iter().for_each(|entry| presets::load(&mut self.files, entry, None));
        }
    }

    fn open(&mut self, view: View, session: &Session) {
        match view {
            View::Presets | View::Save => presets::update(&mut self.files, |_| Ok(())),
            View::Import | View::Export => self.picker.refresh(&mut self.files),
            View::Report => {}
        }
        match view {
            View::Save => self.save.open(session),
            View::Import => self.picker.name.clear(),
            View::Export => self.export.open(&mut self.picker, session),
            View::Presets => self.presets.is_new = true,
            View::Report => {}
        }
        self.view = Some(view);
    }

    fn finish(&mut self, outcome: Outcome, session: &mut Session) -> Result<(), String> {
        match outcome {
            Outcome::Listed(listing) => {
                let is_listed = |own: &Entry| listing.entries.iter().any(|entry| entry.path == own.path);
                if self.baseline.entry.as_ref().is_some_and(|own| !is_listed(own)) {
                    self.baseline = Baseline::default();
                }
                self.presets.listing = listing;
            }
            Outcome::Found(baseline) => self.baseline = *baseline,
            Outcome::Loaded(entry, track, loaded) => {
                let Loaded { preset, remarks } = *loaded;
                if !remarks.is_empty() {
                    session.say(remarks.join(" "));
                }
                if let Some(track) = track {
                    self.presets.load_track(session, track, preset);
                } else {
                    session.load(&preset);
                    self.baseline = Baseline::of(entry, preset);
                }
            }
            Outcome::Saved(entry, saved) => {
                session.edit("Name Preset", |preset| {
                    let info = preset.document.info_mut();
                    (info.name, info.category) = (entry.name.clone(), entry.category.clone());
                    info.description.clone_from(&entry.description);
                });
                self.conclude(session, format!("Saved \"{}\".", entry.name), Vec::new());
                self.baseline = Baseline::of(entry, *saved);
                presets::update(&mut self.files, |_| Ok(()));
            }
            Outcome::NameTaken(name) => self.save.taken = Some(name),
            Outcome::Renamed(old, new) => {
                if self.baseline.entry.as_ref().is_some_and(|own| own.path == old.path) {
                    session.edit("Name Preset", |preset| preset.document.info_mut().name = new.name);
                }
                presets::update(&mut self.files, |_| Ok(()));
            }
            Outcome::Folder(folder) => self.picker.arrive(folder),
            Outcome::Imported(path, target, loaded) => {
                self.baseline.is_source &= target != import::Target::Preset;
                let remarks = import::apply(session, target, *loaded)?;
                self.conclude(
                    session,
                    format!("Imported {}", path.file_name().unwrap_or_default().display()),
                    remarks,
                );
            }
            Outcome::Exported(path, remarks) => {
                self.conclude(session, format!("Wrote {}", path.display()), remarks)
            }
            Outcome::FileTaken(path) => self.export.taken = Some(path),
            Outcome::Captured(loaded, from) => {
                let mut remarks = loaded.remarks;
                remarks.extend(import::add_tracks(session, "Capture", &loaded.preset)?);
                let whose = from
                    .map(|from| format!(" It holds what track {from} played: mute one of them."))
                    .unwrap_or_default();
                self.conclude(session, format!("Captured to track {}.{whose}", session.track), remarks);
            }
        }
        Ok(())
    }

    /// Closes the view. If something was lost, a report takes its place until it has been read.
    fn conclude(&mut self, session: &mut Session, done: String, remarks: Vec<String>) {
        session.remark = None;
        self.view = (!remarks.is_empty()).then_some(View::Report);
        if remarks.is_empty() {
            session.say(&done);
        }
        self.report = (done, remarks);
    }

    fn panel(&mut self, ui: &mut Ui, rect: Rect, view: View, session: &mut Session) {
        let is_typing = ui.ctx().text_edit_focused() || Popup::is_any_open(ui.ctx());
        ui.allocate_rect(rect, Sense::hover());
        ui.painter().rect_filled(rect, 0.0, theme::GROUND);
        ui.painter().rect(rect, theme::RADIUS + 2.0, theme::PANEL, theme::hairline(), StrokeKind::Inside);
        let mut inner = rect.shrink(1.5 * GAP);
        let top = take_top(&mut inner, CONTROL, 1.25 * GAP);
        row(ui, top, "title", |ui| {
            let title = match view {
                View::Presets => "Presets",
                View::Save => "Save as",
                View::Import => "Import",
                View::Export => "Export",
                View::Report => "Done, with remarks",
            };
            ui.label(RichText::new(title).font(theme::title()));
        });
        row_from_right(ui, top, "close", |ui| {
            let escaped = !is_typing && ui.input(|input| input.key_pressed(Key::Escape));
            if Button::icon(Icon::Close, "Close browser", "Closes this (Esc).").flat().clicked(ui) || escaped
            {
                self.view = None;
            }
            if self.files.is_busy() && matches!(view, View::Import | View::Export) {
                ui.colored_label(theme::DIM, "Working…");
            }
        });
        let files = &mut self.files;
        match view {
            View::Presets => self.presets.show(ui, inner, session, files, self.baseline.entry.as_ref()),
            View::Save => self.save.show(ui, inner, session, files, &self.presets.categories()),
            View::Import => self.import.show(ui, inner, &mut self.picker, files),
            View::Export => self.export.show(ui, inner, session, &mut self.picker, files),
            View::Report => self.show_report(ui, inner),
        }
    }

    fn show_report(&mut self, ui: &mut Ui, mut rect: Rect) {
        row_from_right(ui, take_bottom(&mut rect, CONTROL, GAP), "ok", |ui| {
            if Button::new("OK", "Closes this report.").on(true).width(96.0).clicked(ui) {
                self.view = None;
            }
        });
        column(ui, parts::well(ui, rect).shrink(1.5 * GAP), "report", |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = GAP;
                ui.label(RichText::new(&self.report.0).font(theme::strong()));
                for remark in &self.report.1 {
                    ui.label(format!("•  {remark}"));
                }
            });
        });
    }
}
