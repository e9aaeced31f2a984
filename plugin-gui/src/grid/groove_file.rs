//! Choosing the MIDI file that a groove is taken from. Another thread reads the disk.

use crate::session::Session;
use crate::theme::{CONTROL, GAP};
use crate::widgets::{Button, Icon, caption, form, text_box};
use alberti_formats::{Format, file, midi};
use alberti_model::{GrooveKind, GrooveTemplate};
use egui::{ScrollArea, Ui};
use std::path::{Path, PathBuf};
use std::thread::JoinHandle;
use std::time::Duration;

enum Found {
    /// A folder, with the folders and then the MIDI files in it.
    Folder(PathBuf, Vec<(bool, PathBuf)>),
    Groove(GrooveTemplate),
}

#[derive(Default)]
pub struct GrooveFile {
    is_open: bool,
    folder: PathBuf,
    /// Whether each is a file, and its path.
    entries: Vec<(bool, PathBuf)>,
    reading: Option<JoinHandle<Result<Found, String>>>,
}

fn read(path: &Path) -> Result<Found, String> {
    let failed = |cause: String| format!("Cannot take a groove from {}: {cause}.", path.display());
    if path.is_dir() {
        let listing = path.read_dir().map_err(|error| failed(error.kind().to_string()))?;
        let shown = listing.flatten().filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
        let mut entries: Vec<_> = shown.map(|entry| (!entry.path().is_dir(), entry.path())).collect();
        entries.retain(|(is_file, path)| !is_file || Format::of(path) == Some(Format::Midi));
        entries.sort();
        return Ok(Found::Folder(path.into(), entries));
    }
    let bytes = file::read(path).map_err(|error| error.to_string())?;
    let performance = midi::read_performance(&bytes).map_err(|error| failed(error.to_string()))?;
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    GrooveTemplate::from_performance(&name, &performance)
        .map(Found::Groove)
        .ok_or_else(|| failed("it has no notes".into()))
}

impl GrooveFile {
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    pub fn open(&mut self) {
        self.is_open = true;
        self.go(self.folder.clone());
    }

    pub fn close(&mut self) {
        self.is_open = false;
    }

    /// An empty path is the user's home.
    fn go(&mut self, path: PathBuf) {
        let home = || directories::UserDirs::new().map_or(".".into(), |user| user.home_dir().to_owned());
        let job = move || read(&if path.as_os_str().is_empty() { home() } else { path });
        self.reading.get_or_insert_with(|| std::thread::spawn(job));
    }

    /// Takes what has been read, if it is ready.
    pub fn poll(&mut self, ui: &Ui, session: &mut Session) {
        match self.reading.take_if(|thread| thread.is_finished()).and_then(|thread| thread.join().ok()) {
            Some(Ok(Found::Folder(folder, entries))) => (self.folder, self.entries) = (folder, entries),
            Some(Ok(Found::Groove(groove))) if self.is_open => {
                let track = session.track;
                session.edit("Groove", |preset| {
                    preset.document.track_mut(track).setup.groove = groove;
                    preset.params.track_mut(track).groove = GrooveKind::Own.into();
                });
                self.is_open = false;
            }
            Some(Err(message)) => session.complain(message),
            _ => {}
        }
        if self.reading.is_some() {
            ui.ctx().request_repaint_after(Duration::from_millis(30));
        }
    }

    pub fn show(&mut self, ui: &mut Ui) {
        form::section(ui, "Take the groove of a MIDI file");
        let mut wanted = None;
        ui.horizontal(|ui| {
            let up = Button::icon(Icon::Left, "Folder above", "Goes up one folder.");
            if up.enabled(self.folder.parent().is_some()).clicked(ui) {
                wanted = self.folder.parent().map(PathBuf::from);
            }
            let width = ui.available_width() - 64.0 - GAP / 2.0;
            let (response, typed) = text_box(ui, "Groove path", &self.folder.to_string_lossy(), width);
            response.on_hover_text("Type or paste the path of a folder or a MIDI file.");
            wanted = typed.map(|typed| self.folder.join(typed.trim().trim_matches('"'))).or(wanted.take());
            self.is_open &=
                !Button::new("Cancel", "Keeps the groove that the track has.").width(64.0).clicked(ui);
        });
        let area = ScrollArea::vertical().id_salt(&self.folder).max_height(200.0).min_scrolled_height(200.0);
        area.auto_shrink(false).show_rows(ui, CONTROL, self.entries.len().max(1), |ui, visible| {
            let Some(entries) = self.entries.get(visible) else {
                caption(ui, "There is no MIDI file or folder here.");
                return;
            };
            for (is_file, path) in entries {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                let (icon, help) = if *is_file {
                    (Icon::Play, "Takes this file's groove.")
                } else {
                    (Icon::Right, "Opens this folder.")
                };
                if Button::new(&name, help).with_icon(icon).flat().clicked(ui) {
                    wanted = Some(path.clone());
                }
            }
        });
        wanted.into_iter().for_each(|path| self.go(path));
    }
}

/// No thread may outlive the plugin's code.
impl Drop for GrooveFile {
    fn drop(&mut self) {
        self.reading.take().map(JoinHandle::join);
    }
}
