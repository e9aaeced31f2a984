//! Presets and files.
//!
//! Nothing here touches the disk while drawing. A view hands a job to the worker thread, and the
//! preset changes only when that job's [`Outcome`] comes back, so a failure changes nothing.

mod baseline;
mod browsing;
mod capture;
mod drafts;
mod drops;
mod excerpt;
mod export;
mod import;
mod outgoing;
mod parts;
mod picker;
mod presets;
mod save;
mod strip;
mod take;
mod unsaved;
mod worker;

pub use drafts::keep_unsaved;
pub use excerpt::Scope;
pub use import::free_channel;
pub use outgoing::Request;
pub use parts::focus;

use crate::session::Session;
use crate::theme::{self, CONTROL, GAP};
use crate::widgets::{Button, Icon, column, row, row_from_right, take_bottom, take_top};
use alberti_formats::Loaded;
use alberti_formats::library::{Entry, Listing};
use alberti_model::{Preset, TrackId};
use baseline::Baseline;
use egui::{Area, Context, Key, Order, Popup, Rect, RichText, ScrollArea, Sense, StrokeKind, Ui};
use std::path::PathBuf;
use std::time::Duration;

type Files = worker::Worker<Result<Outcome, String>>;

/// What a job found or did.
enum Outcome {
    Nothing,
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
    ReadyToDrag(PathBuf),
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
    Unsaved,
}

#[derive(Default)]
pub struct Browser {
    pub drops: drops::Drops,
    view: Option<View>,
    files: Files,
    baseline: Baseline,
    presets: presets::Presets,
    browsing: browsing::Browsing,
    unsaved: unsaved::Unsaved,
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
        for request in std::mem::take(&mut session.requests) {
            outgoing::start(request, session, self.span, &mut self.files);
        }
        if self.view.is_some() {
            session.track_areas.clear();
        }
        self.drops.show(ui, rect, session, &mut self.files);
        let is_dragging = ui.input(|input| input.pointer.primary_down());
        while let Some(result) = self.files.poll() {
            if let Err(error) = result.and_then(|outcome| self.finish(outcome, session, is_dragging)) {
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
        if self.view != Some(View::Presets) {
            self.browsing.end(session);
        }
        if self.files.is_busy() {
            ui.ctx().request_repaint_after(Duration::from_millis(15));
        }
    }

    /// Keeps what would otherwise be lost. Called at the end of every frame.
    pub fn keep_work(&mut self, ctx: &Context, session: &mut Session) {
        self.unsaved.update(ctx, session);
    }

    /// The window has closed.
    pub fn closed(&mut self, session: &mut Session) {
        self.drops.hover(None);
        self.unsaved.flush(session);
    }

    /// Offers back work that an earlier run left unsaved, over the roll.
    pub fn offer_unsaved(&mut self, ui: &Ui, roll: Rect, session: &mut Session) {
        if let Some(preset) = self.unsaved.offer(ui, roll, session) {
            self.restore(preset, session);
        }
    }

    fn restore(&mut self, preset: Preset, session: &mut Session) {
        session.load(&preset);
        self.loaded_from_disk(session);
        self.baseline.is_source = false;
        self.conclude(session, "Restored. Save it to keep it in your library.".into(), Vec::new());
    }

    /// What has just been loaded can be had again, so it needs no draft until it is edited.
    fn loaded_from_disk(&mut self, session: &mut Session) {
        self.unsaved.set_aside(session);
        self.unsaved.on_disk = Some(session.preset().clone());
    }

    /// The line of the list that is marked, and that steps are counted from.
    fn current(&self, session: &Session) -> Option<Entry> {
        let from_track = self.view == Some(View::Presets) && self.presets.target(session).is_some();
        if from_track { &self.presets.track_source } else { &self.baseline.entry }.clone()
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
            let next = self.presets.neighbour(self.current(session).as_ref(), self.skip);
            let track = self.presets.target(session).filter(|_| self.view == Some(View::Presets));
            self.skip = 0;
            next.into_iter().for_each(|entry| presets::load(&mut self.files, entry, track));
        }
    }

    fn open(&mut self, view: View, session: &Session) {
        match view {
            View::Presets | View::Save => presets::update(&mut self.files, |_| Ok(())),
            View::Import | View::Export => self.picker.refresh(&mut self.files),
            View::Unsaved => self.unsaved.refresh(session),
            View::Report => {}
        }
        match view {
            View::Save => self.save.open(session),
            View::Import => self.picker.name.clear(),
            View::Export => self.export.open(&mut self.picker, session),
            View::Presets if self.view != Some(view) => {
                self.presets.is_new = true;
                self.browsing.begin(session, &self.baseline);
            }
            View::Presets | View::Report | View::Unsaved => {}
        }
        self.view = Some(view);
    }

    fn finish(&mut self, outcome: Outcome, session: &mut Session, is_dragging: bool) -> Result<(), String> {
        match outcome {
            Outcome::Nothing => {}
            Outcome::ReadyToDrag(path) if is_dragging => outgoing::drag(path, session, &mut self.files),
            Outcome::ReadyToDrag(path) => session.say(format!("Wrote {}", path.display())),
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
                    self.presets.track_source = Some(entry);
                } else {
                    self.browsing.load(preset.clone(), session);
                    self.loaded_from_disk(session);
                    self.baseline = Baseline::of(entry, preset);
                }
                self.browsing.loaded(session);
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
                let target = target.settled(session.preset());
                let remarks = import::apply(session, target, *loaded)?;
                if target == import::Target::Preset {
                    self.baseline.is_source = false;
                    self.loaded_from_disk(session);
                }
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
        // The list of presets opens with the keyboard in its search box, and Escape still leaves it.
        let is_typing = Popup::is_any_open(ui.ctx())
            || if view == View::Presets { self.presets.is_renaming() } else { ui.ctx().text_edit_focused() };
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
                View::Unsaved => "Unsaved work",
            };
            let title = ui.label(RichText::new(title).font(theme::title()));
            if view == View::Presets {
                ui.add_space(parts::SIDEBAR + GAP / 2.0 - title.rect.width());
                self.browsing.switches(ui, session);
            }
        });
        row_from_right(ui, top, "close", |ui| {
            let escaped = !is_typing && ui.input(|input| input.key_pressed(Key::Escape));
            let close = match view {
                View::Presets => {
                    Button::new("Close browser", "Keeps what is loaded, and closes the list.").text("Done")
                }
                _ => Button::icon(Icon::Close, "Close browser", "Closes this (Esc).").flat(),
            };
            let closed = close.clicked(ui);
            let revert = Button::new("Revert", "Goes back to what you had, and closes the list (Esc).");
            let reverted = view == View::Presets && revert.enabled(self.browsing.can_revert()).clicked(ui);
            if reverted || escaped {
                self.browsing.revert(session, &mut self.baseline);
            }
            if closed || reverted || escaped {
                (self.view, self.skip) = (None, 0);
            }
            if self.files.is_busy() && matches!(view, View::Import | View::Export) {
                ui.colored_label(theme::DIM, "Working…");
            }
        });
        let (current, files) = (self.current(session), &mut self.files);
        match view {
            View::Presets => self.presets.show(ui, inner, session, files, current.as_ref()),
            View::Save => self.save.show(ui, inner, session, files, &self.presets.categories()),
            View::Import => self.import.show(ui, inner, session.track, &mut self.picker, files),
            View::Export => self.export.show(ui, inner, session, &mut self.picker, files),
            View::Report => self.show_report(ui, inner),
            View::Unsaved => {
                if let Some(preset) = self.unsaved.show(ui, inner) {
                    self.restore(preset, session);
                }
            }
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
