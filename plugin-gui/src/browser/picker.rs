//! Choosing a file inside the editor, with no help from the desktop.

use super::parts::{ROW, SIDEBAR, empty_note, entered, line_edit, list_row, side_row, well};
use super::{Files, Outcome};
use crate::theme::{self, CONTROL, GAP};
use crate::widgets::{
    Button, Icon, clipped_text, column, row, take_bottom, take_left, take_right, take_top, text_box,
};
use alberti_formats::{Format, chord_set::ChordSetFormat, library::Library};
use egui::{Align2, Rect, ScrollArea, Ui, vec2};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// What is in a folder, as far as Alberti can use it.
#[derive(Default)]
pub(super) struct Folder {
    path: PathBuf,
    items: Vec<Item>,
    places: Vec<(&'static str, PathBuf)>,
}

struct Item {
    name: OsString,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Folder,
    File(Format),
    ChordSet,
}

impl Kind {
    /// Reads the disk.
    fn of(path: &Path) -> Option<Self> {
        if path.is_dir() {
            return Some(Self::Folder);
        }
        let kind = Format::of(path).map(Self::File).or(ChordSetFormat::of(path).map(|_| Self::ChordSet));
        kind.filter(|_| path.is_file())
    }

    fn name(self) -> &'static str {
        match self {
            Self::Folder => "Folder",
            Self::File(format) => kind_name(format),
            Self::ChordSet => "Chord set",
        }
    }
}

impl Folder {
    /// Reads the disk. An empty path is the user's home.
    pub fn read(path: &Path) -> Result<Self, String> {
        let places = places();
        let path = if path.as_os_str().is_empty() {
            places.first().map_or(Path::new("."), |place| &place.1)
        } else {
            path
        };
        let failed =
            |error: std::io::Error| format!("Cannot open the folder {}: {}.", path.display(), error.kind());
        let item = |entry: std::fs::DirEntry| {
            Some(Item { name: entry.file_name(), kind: Kind::of(&entry.path())? })
                .filter(|item| !item.name.as_encoded_bytes().starts_with(b"."))
        };
        let mut items: Vec<_> = std::fs::read_dir(path).map_err(failed)?.flatten().filter_map(item).collect();
        items.sort_by_cached_key(|item| {
            (item.kind != Kind::Folder, item.name.to_string_lossy().to_lowercase())
        });
        Ok(Self { path: std::path::absolute(path).map_err(failed)?, items, places })
    }
}

/// The usual folders that exist, home first.
fn places() -> Vec<(&'static str, PathBuf)> {
    let mut places = Vec::new();
    if let Some(user) = directories::UserDirs::new() {
        let usual = [
            ("Home", Some(user.home_dir())),
            ("Desktop", user.desktop_dir()),
            ("Documents", user.document_dir()),
            ("Downloads", user.download_dir()),
            ("Music", user.audio_dir()),
        ];
        places.extend(usual.into_iter().filter_map(|(name, path)| Some((name, path?.to_owned()))));
    }
    places.extend(super::outgoing::folder().map(|folder| ("Captures", folder)));
    places.extend(Library::for_user().map(|library| ("My presets", library.folder().into())));
    places.retain(|(_, path)| path.is_dir());
    places
}

pub(super) fn kind_name(format: Format) -> &'static str {
    match format {
        Format::Preset => "Preset",
        Format::Midi => "MIDI file",
        Format::Tracker => "Tracker text",
        Format::Hub => "Hub image",
    }
}

#[derive(Default)]
pub(super) struct Picker {
    folder: Folder,
    /// What is typed or picked: a name in the folder, or a whole path.
    pub name: String,
}

impl Picker {
    pub fn refresh(&self, files: &mut Files) {
        Self::go(files, self.folder.path.clone());
    }

    fn go(files: &mut Files, path: PathBuf) {
        files.run(move || Folder::read(&path).map(Outcome::Folder));
    }

    pub fn arrive(&mut self, folder: Folder) {
        if self.resolve(&self.name) == folder.path {
            self.name.clear();
        }
        self.folder = folder;
    }

    fn resolve(&self, typed: &str) -> PathBuf {
        // Explorer's "Copy as path" adds quotes.
        let typed = typed.trim().trim_matches('"');
        // A name that is not valid Unicode is shown, and so picked, with its faults replaced.
        let listed = self.folder.items.iter().find(|item| item.name.to_string_lossy() == typed);
        match (listed, Path::new(typed).strip_prefix("~"), self.folder.places.first()) {
            (Some(item), ..) => self.folder.path.join(&item.name),
            (_, Ok(rest), Some((_, home))) => home.join(rest),
            _ => self.folder.path.join(typed),
        }
    }

    /// Shows the files of one format, or of all. Yields the path once `verb` is chosen.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        files: &mut Files,
        only: Option<Format>,
        verb: &str,
    ) -> Option<PathBuf> {
        column(ui, take_left(&mut rect, SIDEBAR, GAP), "places", |ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            for (name, path) in &self.folder.places {
                if side_row(ui, name, "", *path == self.folder.path, &path.to_string_lossy()) {
                    Self::go(files, path.clone());
                }
            }
        });
        row(ui, take_top(&mut rect, CONTROL, GAP / 2.0), "path", |ui| {
            let parent = self.folder.path.parent();
            let up =
                Button::icon(Icon::Left, "Parent folder", "Goes up one folder.").enabled(parent.is_some());
            if let (true, Some(parent)) = (up.clicked(ui), parent) {
                Self::go(files, parent.into());
            }
            if let (_, Some(typed)) =
                text_box(ui, "Folder", &self.folder.path.to_string_lossy(), ui.available_width())
            {
                Self::go(files, self.resolve(&typed));
            }
        });
        let bottom = take_bottom(&mut rect, CONTROL, GAP);
        let mut chosen = column(ui, well(ui, rect), "files", |ui| self.list(ui, files, only));
        row(ui, bottom, "name", |ui| {
            chosen |= entered(&line_edit(ui, "File name", &mut self.name, bottom.width() - 96.0 - GAP / 2.0));
            let label = format!("{verb} file");
            let button =
                Button::new(&label, "Uses the file named here. A whole path can be typed too.").text(verb);
            chosen |= button.on(true).width(96.0).enabled(!self.name.trim().is_empty()).clicked(ui);
        });
        (chosen && !self.name.trim().is_empty()).then(|| self.resolve(&self.name))
    }

    /// Says whether a file was double-clicked.
    fn list(&mut self, ui: &mut Ui, files: &mut Files, only: Option<Format>) -> bool {
        let wanted =
            |item: &&Item| item.kind == Kind::Folder || only.is_none_or(|only| item.kind == Kind::File(only));
        let items: Vec<_> = self.folder.items.iter().filter(wanted).collect();
        if items.is_empty() {
            empty_note(
                ui,
                if only.is_some() {
                    "No file of this kind is here yet."
                } else {
                    "There is nothing here that Alberti reads."
                },
            );
        }
        let mut chosen = false;
        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::vertical().id_salt(&self.folder.path).auto_shrink(false).show_rows(
            ui,
            ROW,
            items.len(),
            |ui, visible| {
                for item in &items[visible] {
                    let name = item.name.to_string_lossy();
                    let response = list_row(ui, &name, name == self.name);
                    let mut inner = response.rect.shrink2(vec2(1.25 * GAP, 0.0));
                    glyph(ui, take_left(&mut inner, 14.0, GAP), item.kind == Kind::Folder);
                    let kind = item.kind.name();
                    clipped_text(
                        ui.painter(),
                        take_right(&mut inner, 80.0, GAP),
                        Align2::RIGHT_CENTER,
                        kind,
                        theme::small(),
                        theme::DIM,
                    );
                    clipped_text(ui.painter(), inner, Align2::LEFT_CENTER, &name, theme::body(), theme::TEXT);
                    // The second half of a double click would land in the folder that the first opened.
                    if item.kind != Kind::Folder && response.clicked() {
                        chosen = response.double_clicked() && name == self.name;
                        self.name = name.into();
                    } else if response.clicked() && !response.double_clicked() {
                        Self::go(files, self.folder.path.join(&item.name));
                    }
                }
            },
        );
        chosen
    }
}

fn glyph(ui: &Ui, rect: Rect, is_folder: bool) {
    let centred =
        |x, y, width, height| Rect::from_center_size(rect.center() + vec2(x, y), vec2(width, height));
    if is_folder {
        ui.painter().rect_filled(centred(-3.5, -4.0, 6.0, 4.0), 1.5, theme::DIM);
        ui.painter().rect_filled(centred(0.0, 0.5, 13.0, 9.0), 1.5, theme::DIM);
    } else {
        for (x, y) in [(-4.0, 3.0), (0.0, -3.0), (4.0, 0.0)] {
            ui.painter().rect_filled(centred(x, y, 4.0, 3.5), 1.0, theme::ACCENT);
        }
    }
}
