//! Saving to the user's library.

use super::parts::{entered, focus, line_edit};
use super::{Files, Outcome};
use crate::session::Session;
use crate::theme::{self, GAP};
use crate::widgets::{Button, caption, column};
use alberti_formats::library::Library;
use alberti_model::Preset;
use egui::{Rect, Ui, vec2};

#[derive(Default)]
pub(super) struct Save {
    name: String,
    category: String,
    description: String,
    /// The name of one of the user's presets, which they have yet to agree to replace.
    pub taken: Option<String>,
    is_new: bool,
}

/// Saves `preset`, unless that would replace another without leave.
pub(super) fn start(files: &mut Files, preset: Preset, replace: bool) {
    files.run(move || {
        let library = Library::for_user().map_err(|error| error.to_string())?;
        let name = &preset.document.info.name;
        if !replace
            && library.list().entries.iter().any(|entry| entry.path.is_some() && entry.is_called(name))
        {
            return Ok(Outcome::NameTaken(name.clone()));
        }
        let entry = library.save(&preset).map_err(|error| error.to_string())?;
        Ok(Outcome::Saved(entry, Box::new(preset)))
    });
}

impl Save {
    pub fn open(&mut self, session: &Session) {
        let info = &session.preset().document.info;
        let (name, category, description) =
            (info.name.clone(), info.category.clone(), info.description.clone());
        *self = Self { name, category, description, taken: None, is_new: true };
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        session: &Session,
        files: &mut Files,
        categories: &[&str],
    ) {
        let form = Rect::from_center_size(rect.center(), vec2(520.0, rect.height().min(330.0)));
        column(ui, form, "save", |ui| {
            caption(ui, "Name");
            let name = line_edit(ui, "Preset name", &mut self.name, form.width());
            if std::mem::take(&mut self.is_new) {
                focus(&name, &self.name);
            }
            ui.add_space(GAP);
            caption(ui, "Category");
            let mut done =
                entered(&name) | entered(&line_edit(ui, "Category", &mut self.category, form.width()));
            ui.horizontal_wrapped(|ui| {
                for &category in categories.iter().take(14) {
                    if Button::new(category, "Files it under this category.")
                        .on(self.category == category)
                        .height(20.0)
                        .clicked(ui)
                    {
                        self.category = category.into();
                    }
                }
            });
            ui.add_space(GAP);
            caption(ui, "Description");
            done |= entered(&line_edit(ui, "Description", &mut self.description, form.width()));
            ui.add_space(2.0 * GAP);
            let name = self.name.trim();
            let replaces = self.taken.as_deref() == Some(name);
            ui.horizontal(|ui| {
                let (label, colour) =
                    if replaces { ("Replace", theme::DANGER) } else { ("Save preset", theme::ACCENT) };
                let button =
                    Button::new(label, "Saves it in your own library.").on(true).colour(colour).width(120.0);
                if (button.enabled(!name.is_empty()).clicked(ui) || done) && !name.is_empty() {
                    let mut preset = session.preset().clone();
                    let info = preset.document.info_mut();
                    (info.name, info.category) = (name.into(), self.category.trim().into());
                    info.description = self.description.trim().into();
                    start(files, preset, replaces);
                }
                if replaces {
                    ui.colored_label(theme::DANGER, "You already have a preset with this name.");
                }
            });
        });
    }
}
