//! The preset's name in the header, and the buttons beside it.

use super::{Browser, View, capture, presets, save};
use crate::session::Session;
use crate::widgets::{Button, Icon, item, menu};
use alberti_model::Preset;
use egui::Ui;

impl Browser {
    /// The header's preset strip: a left-to-right row, 200 to 420 points wide.
    pub fn strip(&mut self, ui: &mut Ui, session: &mut Session) {
        ui.spacing_mut().item_spacing.x = 2.0;
        let name_width = ui.available_width() - 2.0 * 18.0 - 38.0 - 32.0 - 4.0 * 2.0;
        let info = session.preset().document.info.clone();
        let is_known = self.baseline.name == info.name;
        let modified = is_known && self.baseline.differs(session.preset());
        let name = if info.name.is_empty() { "Untitled" } else { &info.name };

        let before = self.skip;
        self.skip -= isize::from(
            Button::icon(Icon::Left, "Previous preset", "Loads the preset before.")
                .flat()
                .width(18.0)
                .clicked(ui),
        );
        let (label, text) =
            if modified { ("Preset, modified", format!("• {name}")) } else { ("Preset", name.into()) };
        let help = format!(
            "{name}{}. Click to browse presets.",
            if modified { ", with changes that are not saved" } else { "" }
        );
        if Button::new(label, &help)
            .text(&text)
            .width(name_width)
            .on(self.view == Some(View::Presets))
            .clicked(ui)
        {
            match self.view {
                Some(View::Presets) => self.view = None,
                _ => self.open(View::Presets, session),
            }
        }
        self.skip += isize::from(
            Button::icon(Icon::Right, "Next preset", "Loads the next preset.").flat().width(18.0).clicked(ui),
        );
        if self.skip != before && self.presets.listing.entries.is_empty() {
            presets::update(&mut self.files, |_| Ok(()));
        }

        let is_own = is_known
            && self.baseline.is_source
            && self.baseline.entry.as_ref().is_some_and(|entry| entry.path.is_some());
        let help = if is_own {
            "Saves over your preset of this name."
        } else {
            "Saves this as a preset of your own."
        };
        if Button::new("Save", help).flat().width(38.0).clicked(ui) {
            match is_own {
                true => save::start(&mut self.files, session.preset().clone(), true),
                false => self.open(View::Save, session),
            }
        }
        let file = Button::new("File", "Import, export, and capture what was just played.")
            .flat()
            .width(32.0)
            .show(ui);
        menu(&file, 232.0, |ui| {
            if item(ui, "New preset", "", true) {
                session.load(&Preset::default());
            }
            for (label, view) in
                [("Save as…", View::Save), ("Import…", View::Import), ("Export…", View::Export)]
            {
                if item(ui, label, "", true) {
                    self.open(view, session);
                }
            }
            ui.separator();
            capture::menu(ui, &mut self.span, session, &mut self.files);
        });
    }
}
