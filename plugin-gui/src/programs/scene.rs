//! A program's scene: the pattern and mute that it gives each track.

use crate::theme::{self, CONTROL, GAP};
use crate::widgets::{Button, Field, Icon, column, heading, item, menu, row_from_right, take_top};
use alberti_model::{Preset, Program, SceneEntry, TrackId, Value};
use egui::{Align, Label, Layout, Rect, RichText, ScrollArea, Ui, vec2};

/// Changes `program`, and returns the name of the undo step if it did.
pub fn show(ui: &mut Ui, mut rest: Rect, preset: &Preset, program: &mut Program) -> Option<&'static str> {
    let (before, scene) = (program.scene.clone(), &mut program.scene);
    let now = |track| SceneEntry {
        track,
        pattern: preset.params.track(track).pattern,
        mute: preset.params.track(track).mute,
    };
    let title = |track: TrackId| format!("{track} {}", preset.document.track(track).title());
    let head = take_top(&mut rest, CONTROL, GAP / 2.0);
    heading(ui, head, "Scene");
    row_from_right(ui, head, "scene head", |ui| {
        let absent: Vec<_> =
            preset.active_tracks().filter(|&track| scene.iter().all(|entry| entry.track != track)).collect();
        let add = Button::icon(Icon::Plus, "Add a track to the scene", "Adds one track to the scene.");
        menu(&add.enabled(!absent.is_empty()).show(ui), 180.0, |ui| {
            if let Some(track) = absent.into_iter().filter(|&track| item(ui, &title(track), "", true)).last()
            {
                scene.push(now(track));
                scene.sort_by_key(|entry| entry.track);
            }
        });
        let capture =
            Button::new("Capture scene", "Takes the pattern and mute of every track, as they are now.");
        if capture.text("Capture").clicked(ui) {
            *scene = preset.active_tracks().map(now).collect();
        }
    });
    column(ui, rest, "scene", |ui| {
        if scene.is_empty() {
            let text = RichText::new("With a scene, this program also switches patterns and mutes.");
            ui.add(Label::new(text.font(theme::small()).color(theme::DIM)).wrap());
        }
        ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show(ui, |ui| {
            let mut removed = None;
            for entry in scene.iter_mut() {
                let (size, name) = (vec2(ui.available_width(), CONTROL), title(entry.track));
                let kept = ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
                    line(ui, &name, entry)
                });
                removed = removed.or((!kept.inner).then_some(entry.track));
            }
            scene.retain(|entry| Some(entry.track) != removed);
        });
    });
    (*scene != before).then_some("Scene")
}

/// Says whether the entry stays.
fn line(ui: &mut Ui, name: &str, entry: &mut SceneEntry) -> bool {
    let (track, colour) = (entry.track, theme::track_colour(entry.track));
    ui.spacing_mut().item_spacing.x = 2.0;
    let label = |what: &str| format!("Scene track {track} {what}");
    let removed = Button::icon(Icon::Close, &label("remove"), "Leaves this track alone.")
        .flat()
        .width(20.0)
        .clicked(ui);
    let mute = label("mute");
    entry.mute ^= Button::new(&mute, "Mutes the track.")
        .text("M")
        .on(entry.mute)
        .colour(colour)
        .width(22.0)
        .clicked(ui);
    let pattern = label("pattern");
    if let Some(raw) =
        Field::of(&pattern, "What the track plays from then on.", entry.pattern).colour(colour).menu(ui, 58.0)
    {
        entry.pattern = Value::clamped(raw);
    }
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        ui.add(Label::new(RichText::new(name).color(colour)).truncate())
    });
    !removed
}
