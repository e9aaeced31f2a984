//! Keeping work that was never saved, and offering it back.

use super::drafts::{self, Draft};
use super::parts::{ROW, empty_note, list_row, well};
use super::worker::Worker;
use crate::HostKind;
use crate::frame::{Answer, banner};
use crate::session::Session;
use crate::theme::{self, CONTROL, GAP};
use crate::widgets::{Button, clipped_text, column, take_bottom, take_left};
use alberti_model::{ParamId, Preset};
use egui::{Align2, Context, Rect, ScrollArea, Ui, vec2};
use std::fs::File;
use std::path::PathBuf;
use std::time::Duration;

/// The most work that the crash of a DAW can cost, in seconds.
const SAVE_EVERY: f64 = 2.0;

enum News {
    Nothing,
    /// The lock on a mark, to be held.
    Marked(File),
    Listed(Vec<Draft>),
    Offered(Vec<Draft>),
    Failed(String),
}

#[derive(Default)]
pub(super) struct Unsaved {
    /// Its own thread, so that loading a preset never waits for a draft to be written.
    worker: Worker<News>,
    locks: Vec<File>,
    /// The folder has been searched for work to offer.
    has_looked: bool,
    offers: Vec<Draft>,
    listed: Option<Vec<Draft>>,
    /// The preset as it came from a file, for as long as there is no need to keep it.
    pub on_disk: Option<Preset>,
    /// The draft of what was last loaded over.
    aside: Option<(PathBuf, Preset)>,
    /// In a plugin, the draft of what is open, and the kind of plugin.
    open: Option<(PathBuf, HostKind)>,
    /// The session's counts of loads and commits, as last seen.
    seen: (u64, u64),
    /// When the edits that are not in that draft yet will be written.
    due: Option<f64>,
}

fn sounds_the_same(a: &Preset, b: &Preset) -> bool {
    a.document == b.document
        && ParamId::all().all(|id| id.is_performance_switch() || a.params.get(id) == b.params.get(id))
}

impl Unsaved {
    /// Notes down what this frame has replaced or edited.
    pub fn update(&mut self, ctx: &Context, session: &mut Session) {
        while let Some(news) = self.worker.poll() {
            match news {
                News::Nothing => continue,
                News::Marked(lock) => self.locks.push(lock),
                News::Listed(drafts) => self.listed = Some(drafts),
                News::Offered(drafts) => {
                    // What is open already needs no offer, also not after it has been edited.
                    let is_open = |draft: &Draft| sounds_the_same(&draft.preset, session.preset());
                    let (open, others) = drafts.into_iter().partition(is_open);
                    self.offers = others;
                    self.unmark(open, session.host.kind());
                }
                News::Failed(error) => session.complain(error),
            }
            ctx.request_repaint();
        }
        self.set_aside(session);
        let (kind, now) = (session.host.kind(), ctx.input(|input| input.time));
        let (loads, commits) = std::mem::replace(&mut self.seen, (session.loads(), session.commits));
        if loads != session.loads() {
            self.leave_open_draft();
        } else if commits != session.commits {
            // Escape and Undo bring back what was loaded over, which is then not lost after all.
            if let Some((path, _)) = self.aside.take_if(|aside| sounds_the_same(&aside.1, session.preset())) {
                self.run(move || drafts::remove(&path));
            }
            // The standalone saves what is open by itself.
            if kind != HostKind::Standalone {
                self.due.get_or_insert(now + SAVE_EVERY);
            }
        }
        match self.due {
            Some(due) if due <= now => self.write_open_draft(session),
            Some(due) => ctx.request_repaint_after(Duration::from_secs_f64(due - now)),
            None => {}
        }
        if !std::mem::replace(&mut self.has_looked, true)
            && let Some(folder) = session.host.unsaved_folder()
        {
            self.worker.run(move || News::Offered(drafts::on_offer(&folder, kind)));
        }
        if self.worker.is_busy() {
            ctx.request_repaint_after(Duration::from_millis(50));
        }
    }

    /// The window has closed, so no later frame will write what is due.
    pub fn flush(&mut self, session: &Session) {
        if self.due.is_some() {
            self.write_open_draft(session);
        }
    }

    fn run(&mut self, job: impl FnOnce() + Send + 'static) {
        self.worker.run(move || {
            job();
            News::Nothing
        });
    }

    /// Keeps the presets that were loaded over. Call it before `on_disk` changes.
    pub fn set_aside(&mut self, session: &mut Session) {
        for preset in std::mem::take(&mut session.replaced) {
            let open = self.open.as_ref().map(|open| open.0.clone());
            self.leave_open_draft();
            let is_on_disk = self.on_disk.take().is_some_and(|on_disk| sounds_the_same(&on_disk, &preset));
            let Some(folder) = session.host.unsaved_folder() else { continue };
            match open {
                Some(path) if is_on_disk => self.run(move || drafts::remove(&path)),
                None if is_on_disk => {}
                _ => {
                    let path = open.unwrap_or_else(|| drafts::new_path(&folder));
                    self.aside = Some((path.clone(), preset.clone()));
                    self.write(
                        path,
                        preset,
                        Some(session.host.kind()).filter(|&kind| kind == HostKind::Standalone),
                    );
                }
            }
        }
    }

    fn write(&mut self, path: PathBuf, preset: Preset, mark: Option<HostKind>) {
        self.worker.run(move || match (drafts::write(&path, &preset), mark) {
            (Ok(true), Some(kind)) if !drafts::mark_of(&path, kind).exists() => {
                drafts::mark(&path, kind).map_or(News::Nothing, News::Marked)
            }
            (Ok(_), _) => News::Nothing,
            (Err(error), _) => News::Failed(error),
        });
    }

    fn write_open_draft(&mut self, session: &Session) {
        self.due = None;
        let is_on_disk =
            self.on_disk.as_ref().is_some_and(|on_disk| sounds_the_same(on_disk, session.preset()));
        if let Some(folder) = session.host.unsaved_folder().filter(|_| !is_on_disk || self.open.is_some()) {
            let (path, kind) =
                self.open.get_or_insert_with(|| (drafts::new_path(&folder), session.host.kind())).clone();
            self.write(path, session.preset().clone(), Some(kind));
        }
    }

    /// The draft stays in the list, but is not offered as though there had been a crash.
    fn leave_open_draft(&mut self) {
        self.due = None;
        if let Some((path, kind)) = self.open.take() {
            self.run(move || _ = std::fs::remove_file(drafts::mark_of(&path, kind)));
        }
    }

    /// Offers the newest work that an earlier run left. Yields it if it is wanted.
    pub fn offer(&mut self, ui: &Ui, roll: Rect, session: &Session) -> Option<Preset> {
        let draft = self.offers.iter().find(|draft| !sounds_the_same(&draft.preset, session.preset()))?;
        let text = format!("\"{:.40}\" has unsaved work from {}.", draft.name(), age_text(draft.age));
        let help = "Opens it. If not now, it stays under File, Unsaved work.";
        let answer = banner(ui, roll, &text, theme::ACCENT, Some(Button::new("Restore", help).on(true)))?;
        let preset = draft.preset.clone();
        let offers = std::mem::take(&mut self.offers);
        self.unmark(offers, session.host.kind());
        (answer == Answer::Accept).then_some(preset)
    }

    /// These stay in the list, and are offered no more.
    fn unmark(&mut self, offers: Vec<Draft>, kind: HostKind) {
        self.run(move || {
            offers.iter().for_each(|draft| _ = std::fs::remove_file(drafts::mark_of(&draft.path, kind)))
        });
    }

    pub fn refresh(&mut self, session: &Session) {
        let folder = session.host.unsaved_folder();
        self.listed = None;
        self.worker.run(move || News::Listed(folder.map(|folder| drafts::list(&folder)).unwrap_or_default()));
    }

    /// Lists the drafts. Yields the one that was clicked.
    pub fn show(&self, ui: &mut Ui, mut rect: Rect) -> Option<Preset> {
        let note =
            "Work that was loaded over, or open in a plugin, without being saved. The newest 50 are kept.";
        clipped_text(
            ui.painter(),
            take_bottom(&mut rect, CONTROL, GAP),
            Align2::LEFT_CENTER,
            note,
            theme::body(),
            theme::DIM,
        );
        let mut chosen = None;
        column(ui, well(ui, rect), "unsaved", |ui| {
            let Some(drafts) = &self.listed else { return };
            if drafts.is_empty() {
                empty_note(ui, "There is no unsaved work.");
            }
            ui.spacing_mut().item_spacing.y = 0.0;
            ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW, drafts.len(), |ui, visible| {
                for draft in &drafts[visible] {
                    let response = list_row(ui, &format!("Restore {}", draft.name()), false);
                    let mut inner = response.rect.shrink2(vec2(1.25 * GAP, 0.0));
                    let tracks: Vec<_> = draft
                        .preset
                        .active_tracks()
                        .map(|id| draft.preset.document.track(id).title())
                        .collect();
                    let columns = [
                        (take_left(&mut inner, 200.0, GAP), draft.name().into(), theme::TEXT),
                        (take_left(&mut inner, 120.0, GAP), age_text(draft.age), theme::DIM),
                        (inner, tracks.join(", "), theme::DIM),
                    ];
                    for (cell, text, ink) in columns {
                        clipped_text(ui.painter(), cell, Align2::LEFT_CENTER, &text, theme::body(), ink);
                    }
                    if response.on_hover_text("Opens it. What is open now is kept here in turn.").clicked() {
                        chosen = Some(draft.preset.clone());
                    }
                }
            });
        });
        chosen
    }
}

/// The plugin is being closed in good order.
impl Drop for Unsaved {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.leave_open_draft();
        }
    }
}

fn age_text(age: Duration) -> String {
    let units = [("day", 86_400), ("hour", 3600), ("minute", 60)];
    match units.into_iter().map(|(unit, seconds)| (unit, age.as_secs() / seconds)).find(|unit| unit.1 > 0) {
        Some((unit, 1)) => format!("1 {unit} ago"),
        Some((unit, count)) => format!("{count} {unit}s ago"),
        None => "a moment ago".into(),
    }
}
