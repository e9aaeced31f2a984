//! The track's set-up panel.

mod harmony;
pub mod memory;

use crate::session::Session;
use crate::theme::{self, GAP};
use crate::widgets::form::{self, HALF, VALUE, line, plain, section, value};
use crate::widgets::{Button, Field, text_box};
use alberti_model::{KeyRange, OneFinger, OutOfRange, OutputId, Pitch, Source, Switch, TrackSetup, Value};
use egui::Ui;

pub const WIDTH: f32 = 3.0 * form::WIDTH + 4.0 * GAP;

/// Whether the panel holds something that changes which notes the track plays, or where they go.
pub fn has_anything_on(setup: &TrackSetup) -> bool {
    setup.leader().is_some()
        || setup.chord_follow
        || setup.mpe
        || setup.pattern_keys.is_some()
        || setup.source == Source::Notes && setup.uses_keys()
        || setup.uses_keys() && (setup.one_finger != OneFinger::Off || setup.keys != KeyRange::default())
}

fn key_range(ui: &mut Ui, range: &mut KeyRange, labels: [&str; 2], help: &str) {
    let end = |ui: &mut Ui, label, pitch: Pitch, default| {
        let spec = {
            let mut spec = Pitch::SPEC;
            spec.default = default;
            spec
        };
        Field::new(label, help, spec, pitch.raw()).number(ui, HALF).map_or(pitch, Pitch::clamped)
    };
    let low = end(ui, labels[0], range.low(), Pitch::SPEC.min).min(range.high());
    *range = KeyRange::between(low, end(ui, labels[1], range.high(), Pitch::SPEC.max).max(low));
}

pub fn show(ui: &mut Ui, session: &mut Session, learner: &mut memory::Learner) {
    let mut track = session.shown().clone();
    ui.spacing_mut().item_spacing = egui::vec2(GAP / 2.0, 3.0);
    ui.horizontal_top(|ui| {
        let column = |ui: &mut Ui, add: &mut dyn FnMut(&mut Ui)| {
            ui.vertical(|ui| {
                ui.set_width(form::WIDTH);
                add(ui);
            });
        };
        column(ui, &mut |ui| {
            input(ui, &mut track.setup);
            ui.add_space(GAP);
            patterns(ui, &mut track.setup);
        });
        ui.add_space(1.5 * GAP);
        column(ui, &mut |ui| harmony::show(ui, session, &mut track, learner));
        ui.add_space(1.5 * GAP);
        column(ui, &mut |ui| output(ui, &mut track.setup, session.colour()));
    });
    if track.setup != session.shown().setup {
        change_track(session, "Track Set-up", |preset, id| preset.document.track_mut(id).setup = track.setup);
    }
}

/// Changes the track that is shown, unless tracks would then take their keys from one another.
pub fn change_track(
    session: &mut Session,
    label: &'static str,
    change: impl FnOnce(&mut alberti_model::Preset, alberti_model::TrackId),
) {
    let mut changed = session.preset().clone();
    change(&mut changed, session.track);
    match changed.document.check_leaders() {
        Ok(()) => session.edit(label, |preset| *preset = changed),
        Err(circle) => session.complain(format!("That cannot be: {circle}.")),
    }
}

fn input(ui: &mut Ui, setup: &mut TrackSetup) {
    section(ui, "Track");
    line(ui, "Name", |ui| {
        let (response, name) = text_box(ui, "Track name", &setup.name, VALUE);
        response.on_hover_text("The name in the track list and in exported files.");
        setup.name = name.unwrap_or_else(|| setup.name.clone());
    });
    if setup.uses_keys() || setup.pattern_keys.is_some() {
        value(ui, &mut setup.input, "Input channel", "The channel whose keys the track takes.", |field| {
            field.none_is("All")
        });
    }
    if setup.uses_keys() {
        line(ui, "Key range", |ui| {
            key_range(ui, &mut setup.keys, ["Lowest key", "Highest key"], "The keys that the track takes.")
        });
    }
    if setup.source == Source::Arp {
        value(ui, &mut setup.velocity, "Velocity", "Each key's own velocity, or a fixed one.", |field| {
            field.none_is("As played")
        });
    }
}

fn patterns(ui: &mut Ui, setup: &mut TrackSetup) {
    section(ui, "Patterns");
    let help = "When a newly chosen pattern takes over.";
    value(ui, &mut setup.switch, "Pattern change", help, |field| {
        field.choice_help(|raw| Switch::clamped(raw).help())
    });
    let help = "A newly chosen pattern joins at the song's position, and not with its first step.";
    plain(ui, &mut setup.join_in_place, "Join in place", help);
    let mut chases = setup.chases();
    plain(ui, &mut chases, "Chase notes", "Starting inside a long note sounds the rest of it.");
    if chases != setup.chases() {
        setup.chase = Some(chases).filter(|&chases| chases == setup.is_drums());
    }
    let help = "Lanes with their own length start again every so many bars.";
    value(ui, &mut setup.realign, "Realign lanes", help, |field| field.none_is("Never"));
    let mut switches = setup.pattern_keys.is_some();
    plain(
        ui,
        &mut switches,
        "Pattern keys",
        "Key switches that choose the pattern; the lowest is pattern 1.",
    );
    let usual = KeyRange::between(Pitch::clamped(24), Pitch::clamped(35));
    setup.pattern_keys = switches.then(|| setup.pattern_keys.unwrap_or(usual));
    if let Some(keys) = &mut setup.pattern_keys {
        let labels = ["First pattern key", "Last pattern key"];
        line(ui, "", |ui| key_range(ui, keys, labels, "The keys that choose the pattern."));
    }
}

fn output(ui: &mut Ui, setup: &mut TrackSetup, colour: egui::Color32) {
    section(ui, "MIDI out");
    let help = "The channel that the track plays on. Notes on channel 10 are drums.";
    value(ui, &mut setup.channel, "Output channel", help, |field| field.none_is("As played"));
    line(ui, "Outputs", |ui| {
        for id in OutputId::all() {
            let (label, text, on) = (format!("To output {id}"), id.to_string(), setup.outputs.contains(id));
            let button =
                Button::new(&label, "Sends the track through this output of the Outputs page.").text(&text);
            if button.on(on).colour(colour).width(HALF / 2.0 - GAP / 4.0).height(theme::CONTROL).clicked(ui) {
                setup.outputs = setup.outputs.with(id, !on);
            }
        }
    });
    plain(ui, &mut setup.cc_a, "CC A number", "The controller that the CC A lane sends.");
    plain(ui, &mut setup.cc_b, "CC B number", "The controller that the CC B lane sends.");
    if setup.is_drums() && !setup.mpe {
        return;
    }
    let help = "What happens to notes outside MIDI's range.";
    value(ui, &mut setup.out_of_range, "Out of range", help, |field| {
        field.choice_help(|raw| OutOfRange::clamped(raw).help())
    });
    let help = "Sends each note on a channel of its own, with the bend, pressure and timbre of its key.";
    plain(ui, &mut setup.mpe, "MPE", help);
    if setup.mpe {
        plain(ui, &mut setup.bend_range, "Bend range", "The semitones of a full bend. The synth is told.");
    }
}
