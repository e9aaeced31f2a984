//! The list of presets.

use super::parts::{ROW, SIDEBAR, empty_note, entered, focus, line_edit, list_row, side_row, well};
use super::{Files, Outcome};
use crate::session::Session;
use crate::theme::{self, CONTROL, GAP};
use crate::widgets::{
    Button, Icon, caption, clipped_text, column, describe, row, row_from_right, take_bottom, take_left,
    take_right, take_top,
};
use alberti_formats::Error;
use alberti_formats::library::{Entry, Library, Listing};
use alberti_model::{Preset, TrackId};
use egui::{Align2, Label, Mesh, Rect, RichText, Role, ScrollArea, Sense, Shape, Ui, Vec2, vec2};

#[derive(Clone, Default, PartialEq)]
enum Shelf {
    #[default]
    All,
    Favourites,
    Own,
    Category(String),
}

impl Shelf {
    fn holds(&self, entry: &Entry) -> bool {
        match self {
            Self::All => true,
            Self::Favourites => entry.favourite,
            Self::Own => entry.path.is_some(),
            Self::Category(name) => entry.category == *name,
        }
    }
}

/// What the bar under the list is asking.
enum Question {
    Rename {
        entry: Entry,
        name: String,
        is_new: bool,
    },
    Delete(Entry),
    /// Which of this preset's tracks to load.
    Track(Box<Preset>),
}

#[derive(Default)]
pub(super) struct Presets {
    pub listing: Listing,
    /// It has just been opened.
    pub is_new: bool,
    shelf: Shelf,
    search: String,
    into_track: bool,
    question: Option<Question>,
    /// The preset that the list last scrolled to.
    revealed: Option<Entry>,
    /// The arrow keys chose the current preset, so the list scrolls to it wherever the pointer is.
    pub was_stepped: bool,
    /// The preset that a track was last loaded from.
    pub track_source: Option<Entry>,
}

/// Changes the library, then lists it again.
pub(super) fn update(files: &mut Files, change: impl FnOnce(&Library) -> Result<(), Error> + Send + 'static) {
    files.run(move || {
        let listed = Library::for_user().and_then(|library| change(&library).map(|()| library.list()));
        listed.map(Outcome::Listed).map_err(|error| error.to_string())
    });
}

/// Loads a preset whole, or into one track.
pub(super) fn load(files: &mut Files, entry: Entry, track: Option<TrackId>) {
    files.run(move || match entry.load() {
        Ok(loaded) => Ok(Outcome::Loaded(entry, track, Box::new(loaded))),
        Err(error) => Err(error.to_string()),
    });
}

fn load_one(session: &mut Session, to: TrackId, source: &Preset, from: TrackId) {
    if let Some(remark) = super::import::into_track(session, to, source, from) {
        session.say(remark);
    }
}

fn is_same(a: &Entry, b: Option<&Entry>) -> bool {
    b.is_some_and(|b| (&a.name, &a.path) == (&b.name, &b.path))
}

impl Presets {
    fn shown(&self) -> Vec<&Entry> {
        self.listing
            .entries
            .iter()
            .filter(|entry| self.shelf.holds(entry) && entry.matches(&self.search))
            .collect()
    }

    pub fn categories(&self) -> Vec<&str> {
        let mut names: Vec<_> = self.listing.entries.iter().map(|entry| entry.category.as_str()).collect();
        names.sort_unstable();
        names.dedup();
        names.retain(|name| !name.is_empty());
        names
    }

    /// The track that a click loads into, unless it loads the whole preset.
    pub fn target(&self, session: &Session) -> Option<TrackId> {
        self.into_track.then_some(session.track)
    }

    /// Whether the keys belong to a name that is being typed.
    pub fn is_renaming(&self) -> bool {
        matches!(self.question, Some(Question::Rename { .. }))
    }

    /// The preset so many places from `current` in the list as it is filtered.
    pub fn neighbour(&self, current: Option<&Entry>, by: isize) -> Option<Entry> {
        let shown = Some(self.shown()).filter(|shown| !shown.is_empty());
        let shown = shown.unwrap_or_else(|| self.listing.entries.iter().collect());
        let place = shown.iter().position(|entry| is_same(entry, current));
        let from = place.map_or(-isize::from(by > 0), |place| place as isize);
        Some(shown[(from + by).checked_rem_euclid(shown.len() as isize)? as usize].clone())
    }

    /// Loads the first track of `source` into `track`, and offers the others.
    pub fn load_track(&mut self, session: &mut Session, track: TrackId, source: Preset) {
        match source.active_tracks().next() {
            Some(first) => load_one(session, track, &source, first),
            None => session.complain("This preset has no track to load."),
        }
        self.question = (source.active_tracks().count() > 1).then(|| Question::Track(Box::new(source)));
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        session: &mut Session,
        files: &mut Files,
        current: Option<&Entry>,
    ) {
        column(ui, take_left(&mut rect, SIDEBAR, GAP), "shelves", |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| self.shelves(ui));
        });
        let mut top = take_top(&mut rect, CONTROL, GAP);
        row_from_right(ui, top, "load mode", |ui| {
            let into = format!("Into track {}", session.track);
            let modes = [
                (true, &*into, "A click replaces only the track that is shown, which keeps its channel."),
                (false, "Whole preset", "A click replaces everything. Undo brings it back."),
            ];
            for (mode, label, help) in modes {
                if Button::new(label, help).on(self.into_track == mode).clicked(ui) {
                    self.into_track = mode;
                }
            }
            top.max.x = caption(ui, "Load").rect.left() - 1.5 * GAP;
        });
        let search = row(ui, top, "search", |ui| line_edit(ui, "Search", &mut self.search, top.width()));
        if std::mem::take(&mut self.is_new) {
            focus(&search, &self.search);
        }
        let bar = take_bottom(&mut rect, CONTROL, GAP);
        let track = self.target(session);
        column(ui, well(ui, rect), "presets", |ui| self.list(ui, files, current, track));
        row(ui, bar, "question", |ui| self.bar(ui, session, files, current));
    }

    fn shelves(&mut self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.y = 0.0;
        let fixed =
            [("All presets", Shelf::All), ("Favourites", Shelf::Favourites), ("My presets", Shelf::Own)];
        let categories = self.categories().into_iter().map(|name| (name, Shelf::Category(name.into())));
        let mut chosen = None;
        for (name, shelf) in fixed.into_iter().chain(categories) {
            let count = self.listing.entries.iter().filter(|entry| shelf.holds(entry)).count();
            if side_row(
                ui,
                name,
                &count.to_string(),
                self.shelf == shelf,
                "Lists only these. Previous and Next keep to the list.",
            ) {
                chosen = Some(shelf.clone());
            }
            if shelf == Shelf::Own {
                ui.separator();
            }
        }
        self.shelf = chosen.unwrap_or(self.shelf.clone());
    }

    fn list(&mut self, ui: &mut Ui, files: &mut Files, current: Option<&Entry>, track: Option<TrackId>) {
        let shown = self.shown();
        if shown.is_empty() && !self.listing.entries.is_empty() {
            empty_note(
                ui,
                match self.shelf {
                    _ if !self.search.trim().is_empty() => "No preset here matches the search.",
                    Shelf::Favourites => "Click the star beside a preset to keep it here.",
                    _ => "Presets that you save appear here.",
                },
            );
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut area = ScrollArea::vertical().auto_shrink(false);
        let place = shown.iter().position(|entry| is_same(entry, current));
        // Not under the pointer, where the next click is aimed.
        let is_new = current.is_some_and(|current| !is_same(current, self.revealed.as_ref()));
        if let Some(place) =
            place.filter(|_| is_new && (self.was_stepped || !ui.rect_contains_pointer(ui.max_rect())))
        {
            area = area.vertical_scroll_offset((place as f32 * ROW - ui.available_height() / 2.0).max(0.0));
        }
        let mut asked = None;
        area.show_rows(ui, ROW, shown.len(), |ui, visible| {
            for &entry in &shown[visible] {
                let response = list_row(ui, &entry.name, is_same(entry, current));
                let question = entry_row(ui, response.rect, entry, files, is_same(entry, current));
                if response.on_hover_text(&entry.description).clicked() {
                    load(files, entry.clone(), track);
                    asked = Some(None);
                }
                asked = question.map(Some).or(asked.take());
            }
        });
        self.was_stepped &= asked.is_none();
        if place.is_some() {
            self.revealed = current.cloned();
        }
        self.question = asked.unwrap_or(self.question.take());
    }

    fn bar(&mut self, ui: &mut Ui, session: &mut Session, files: &mut Files, current: Option<&Entry>) {
        let line = |ui: &mut Ui, text: &str, colour| {
            ui.add(Label::new(RichText::new(text).color(colour)).truncate())
        };
        let answered;
        match &mut self.question {
            Some(Question::Rename { entry, name, is_new }) => {
                let edit = line_edit(ui, "New name", name, 300.0);
                if std::mem::take(is_new) {
                    focus(&edit, name);
                }
                answered = Button::new("Rename", "Gives the preset this name.").on(true).clicked(ui)
                    || entered(&edit);
                if answered {
                    let (entry, name) = (entry.clone(), name.trim().to_owned());
                    files.run(move || {
                        let renamed = Library::for_user().and_then(|library| library.rename(&entry, &name));
                        renamed.map(|new| Outcome::Renamed(entry, new)).map_err(|error| error.to_string())
                    });
                }
            }
            Some(Question::Delete(entry)) => {
                line(ui, &format!("Delete \"{:.40}\"? This cannot be undone.", entry.name), theme::DANGER);
                answered = Button::new("Delete", "Deletes the preset's file.")
                    .on(true)
                    .colour(theme::DANGER)
                    .clicked(ui);
                if answered {
                    let entry = entry.clone();
                    update(files, move |library| library.delete(&entry));
                }
            }
            Some(Question::Track(source)) => {
                caption(ui, "Its tracks");
                let width =
                    (ui.available_width() / source.active_tracks().count() as f32 - GAP / 2.0).min(96.0);
                for from in source.active_tracks() {
                    let (track, to) = (source.document.track(from), session.track);
                    let label = format!("Load {}", track.title());
                    let button =
                        Button::new(&label, "Loads this track instead.").text(track.title()).width(width);
                    let shown = session.shown();
                    let is_loaded = track.patterns == shown.patterns && track.setup.name == shown.setup.name;
                    if button.on(is_loaded).colour(session.colour()).clicked(ui) {
                        load_one(session, to, source, from);
                    }
                }
                return;
            }
            None => {
                match self.listing.problems.first() {
                    Some(problem) => line(ui, &format!("Skipped {problem}"), theme::DANGER),
                    None => line(
                        ui,
                        current.map_or("Click a preset to hear it, or step with the arrow keys. Esc goes back to what you had.", |entry| &entry.description),
                        theme::DIM,
                    ),
                };
                return;
            }
        }
        let escaped = ui.input(|input| input.key_pressed(egui::Key::Escape));
        if Button::new("Cancel", "Leaves the preset as it is.").clicked(ui) || answered || escaped {
            self.question = None;
        }
    }
}

/// The contents of one line. Yields what its buttons ask.
fn entry_row(
    ui: &mut Ui,
    rect: Rect,
    entry: &Entry,
    files: &mut Files,
    is_current: bool,
) -> Option<Question> {
    let mut inner = rect.shrink2(vec2(GAP / 2.0, 0.0));
    if star(ui, take_left(&mut inner, ROW, 2.0), entry) {
        let entry = entry.clone();
        update(files, move |library| library.set_favourite(&entry, !entry.favourite).map(drop));
    }
    let font = if is_current { theme::strong() } else { theme::body() };
    clipped_text(
        ui.painter(),
        take_left(&mut inner, 156.0, GAP),
        Align2::LEFT_CENTER,
        &entry.name,
        font,
        theme::TEXT,
    );
    clipped_text(
        ui.painter(),
        take_left(&mut inner, 98.0, GAP),
        Align2::LEFT_CENTER,
        &entry.category,
        theme::small(),
        theme::DIM,
    );
    let question = entry.path.as_ref().and_then(|path| {
        row_from_right(ui, take_right(&mut inner, 52.0, GAP), path, |ui| {
            let mut button = |icon, verb: &str| {
                let (label, help) = (format!("{verb} {}", entry.name), format!("{verb}s this preset."));
                Button::icon(icon, &label, &help).flat().height(22.0).clicked(ui)
            };
            let delete = button(Icon::Close, "Delete").then(|| Question::Delete(entry.clone()));
            let rename = || Question::Rename { entry: entry.clone(), name: entry.name.clone(), is_new: true };
            button(Icon::Pencil, "Rename").then(rename).or(delete)
        })
    });
    clipped_text(ui.painter(), inner, Align2::LEFT_CENTER, &entry.description, theme::body(), theme::DIM);
    question
}

fn star(ui: &Ui, rect: Rect, entry: &Entry) -> bool {
    let response = ui.interact(rect, ui.scope_id().with(("star", &entry.name, &entry.path)), Sense::click());
    let corner = |index: u32| {
        let radius = if index.is_multiple_of(2) { 6.0 } else { 2.7 };
        rect.center() + radius * Vec2::angled((index as f32 / 10.0 - 0.25) * std::f32::consts::TAU)
    };
    let idle = if response.hovered() { theme::TEXT } else { theme::FAINT };
    if entry.favourite {
        let mut fan = Mesh::default();
        (0..10).map(corner).chain([rect.center()]).for_each(|point| fan.colored_vertex(point, theme::ACCENT));
        (0..10).for_each(|index| fan.add_triangle(index, (index + 1) % 10, 10));
        ui.painter().add(fan);
    }
    ui.painter().add(Shape::closed_line(
        (0..10).map(corner).collect(),
        (1.0, if entry.favourite { theme::ACCENT } else { idle }),
    ));
    describe(
        response,
        Role::Button,
        &format!("Favourite {}", entry.name),
        "Adds it to your favourites, or takes it off.",
    )
    .clicked()
}
