//! The song's name, its tracks' names and its metadata.

use crate::session::Session;
use crate::theme::GAP;
use crate::widgets::{Button, Icon, caption, text_box};
use alberti_formats::hub;
use egui::{ScrollArea, Ui};

pub(super) fn show(ui: &mut Ui, session: &mut Session) {
    ScrollArea::vertical().max_height(380.0).min_scrolled_height(380.0).show(ui, |ui| {
        let (info, width) = (session.preset().document.info.clone(), ui.available_width());
        caption(ui, "Song");
        if let (_, Some(name)) = text_box(ui, "Song name", &info.name, width) {
            session.edit("Name Preset", |preset| preset.document.info_mut().name = name);
        }
        ui.add_space(GAP);
        caption(ui, "Metadata, which is kept in preset files and tracker text");
        for (index, (key, value)) in
            info.metadata.iter().enumerate().filter(|(_, (key, _))| key != hub::PADDING_KEY)
        {
            ui.horizontal(|ui| metadata_line(ui, session, index, key, value));
        }
        if Button::new("Add metadata", "Adds a key and a value.").with_icon(Icon::Plus).clicked(ui) {
            session.edit("Metadata", |preset| preset.document.info_mut().metadata.push(Default::default()));
        }
        ui.add_space(GAP);
        caption(ui, "Tracks");
        for id in session.preset().active_tracks().collect::<Vec<_>>() {
            let name = &session.preset().document.track(id).setup.name;
            if let (_, Some(name)) = text_box(ui, &format!("Name of track {id}"), name, width) {
                session.edit("Name Track", |preset| preset.document.track_mut(id).setup.name = name);
            }
        }
    });
}

fn metadata_line(ui: &mut Ui, session: &mut Session, index: usize, key: &str, value: &str) {
    let number = index + 1;
    let (_, new_key) = text_box(ui, &format!("Key {number}"), key, 100.0);
    let (_, new_value) = text_box(ui, &format!("Value {number}"), value, ui.available_width() - 32.0);
    let removed = Button::icon(Icon::Close, &format!("Remove metadata {number}"), "Removes this line.")
        .flat()
        .clicked(ui);
    if removed || new_key.is_some() || new_value.is_some() {
        let line = (new_key.unwrap_or_else(|| key.into()), new_value.unwrap_or_else(|| value.into()));
        session.edit("Metadata", |preset| {
            let metadata = &mut preset.document.info_mut().metadata;
            if index < metadata.len() {
                metadata.splice(index..=index, (!removed).then_some(line));
            }
        });
    }
}
