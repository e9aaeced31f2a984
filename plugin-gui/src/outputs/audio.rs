//! The standalone's audio device.

use crate::session::Session;
use crate::theme::{self, GAP};
use crate::widgets::{Button, caption, heading, item, menu, row, take_left};
use egui::{Label, Rect, ScrollArea, Ui};

pub fn show(ui: &mut Ui, mut rect: Rect, session: &mut Session) {
    heading(ui, take_left(&mut rect, 50.0, GAP), "Audio");
    let audio = session.host.audio_output();
    let text = audio.playing.as_deref().unwrap_or("No sound");
    let button = Button::new("Audio device", "Where Preview's sound goes.").text(text).opens_menu();
    let button = button.on(audio.playing.is_none()).colour(theme::DANGER).width(rect.width());
    let button = row(ui, rect, "audio", |ui| button.show(ui));
    if button.clicked() {
        session.host.look_for_audio_devices();
    }
    let choice = menu(&button, 300.0, |ui| {
        let mut names = audio.devices.clone().unwrap_or_default();
        names.extend(audio.chosen.clone().filter(|chosen| !names.contains(chosen)));
        let list = ScrollArea::vertical().max_height(300.0).min_scrolled_height(300.0).show(ui, |ui| {
            let choices = [None].into_iter().chain(names.into_iter().map(Some));
            let is_clicked = |choice: &Option<String>| {
                let mark = if *choice == audio.chosen { "Chosen" } else { "" };
                item(ui, choice.as_deref().unwrap_or("Automatic"), mark, true)
            };
            choices.filter(is_clicked).last()
        });
        let hint = match audio.devices.as_deref() {
            None => "Looking for devices…",
            Some([]) => "No audio devices found",
            Some(_) => "A change takes effect at the next start.",
        };
        caption(ui, hint);
        if let Some(failure) = &audio.failure {
            // Laid out here, as a menu would stretch the lines.
            let text =
                ui.painter().layout(failure.clone(), theme::small(), theme::DANGER, ui.available_width());
            ui.add(Label::new(text));
        }
        list.inner
    });
    if let Some(device) = choice.flatten() {
        let name = device.as_deref().unwrap_or("the device that it finds");
        session.say(format!("Close Alberti and open it again to play through {name}."));
        session.host.choose_audio_device(device);
    }
}
