//! The preset's name in the header, and the buttons beside it.

use super::{Browser, View, capture, presets, save};
use crate::session::Session;
use crate::shortcuts::pressed_with;
use crate::widgets::{Button, Icon, item, menu};
use alberti_model::Preset;
use egui::{Key, Modifiers, Ui};

const VIEWS: [(&str, View, &str, Option<Key>); 5] = [
    ("Open preset…", View::Presets, "Ctrl+O", Some(Key::O)),
    ("Save as…", View::Save, "", None),
    ("Import…", View::Import, "Ctrl+I", Some(Key::I)),
    ("Export…", View::Export, "Ctrl+E", Some(Key::E)),
    ("Unsaved work…", View::Unsaved, "", None),
];

impl Browser {
    /// Acts on the keys that save and that open a view, and while presets are listed, on the arrows.
    pub fn shortcuts(&mut self, ui: &Ui, session: &mut Session) {
        if pressed_with(ui, Modifiers::COMMAND, Key::S) {
            self.save(session);
        }
        for (_, view, _, key) in VIEWS {
            if key.is_some_and(|key| pressed_with(ui, Modifiers::COMMAND, key)) {
                self.open(view, session);
            }
        }
        if self.view == Some(View::Presets) && !self.presets.is_renaming() {
            let count =
                |key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)) as isize;
            let steps = count(Key::ArrowDown) - count(Key::ArrowUp);
            self.skip += steps;
            self.presets.was_stepped |= steps != 0;
        }
    }

    /// Whether what is open is a preset of the user's, to be saved over without a question.
    fn is_own(&self, session: &Session) -> bool {
        self.baseline.name == session.preset().document.info.name
            && self.baseline.is_source
            && self.baseline.entry.as_ref().is_some_and(|entry| entry.path.is_some())
    }

    fn save(&mut self, session: &mut Session) {
        match self.is_own(session) {
            true => save::start(&mut self.files, session.preset().clone(), true),
            false => self.open(View::Save, session),
        }
    }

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

        let help = match self.is_own(session) {
            true => "Saves over your preset of this name (Ctrl+S).",
            false => "Saves this as a preset of your own (Ctrl+S).",
        };
        if Button::new("Save", help).flat().width(38.0).clicked(ui) {
            self.save(session);
        }
        let file = Button::new("File", "Import, export, and capture what was just played.")
            .flat()
            .width(32.0)
            .show(ui);
        menu(&file, 232.0, |ui| {
            if item(ui, "New preset", "", true) {
                session.load(&Preset::default());
            }
            for (label, view, keys, _) in VIEWS {
                if item(ui, label, keys, true) {
                    self.open(view, session);
                }
            }
            ui.separator();
            capture::menu(ui, &mut self.span, session, &mut self.files);
        });
    }
}
