//! The track's set-up panel.

use crate::session::Session;
use crate::theme::{self, GAP};
use crate::widgets::{Button, Field, caption, text_box};
use alberti_model::{
    ChordChange, Follow, KeyRange, OutOfRange, OutputId, Pitch, Source, Switch, TrackSetup, Value,
};
use egui::Ui;

const NAME: f32 = 92.0;
const VALUE: f32 = 124.0;
const HALF: f32 = VALUE / 2.0 - GAP / 4.0;
pub const WIDTH: f32 = 2.0 * (NAME + VALUE) + 2.0 * GAP;

fn line(ui: &mut Ui, name: &str, add: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        let left = ui.cursor().left();
        caption(ui, name);
        ui.add_space(left + NAME - ui.cursor().left());
        add(ui);
    });
}

/// A line with a list of choices, or with a number if there are many.
fn value<T: Value>(ui: &mut Ui, value: &mut T, label: &str, help: &str, dress: impl FnOnce(Field) -> Field) {
    line(ui, label, |ui| {
        let field = dress(Field::of(label, help, *value));
        let changed = match T::SPEC.max - T::SPEC.min {
            1 if T::SPEC.is_switch() => {
                field.text(if value.raw() == 0 { "Off" } else { "On" }).switch(ui, Some(VALUE))
            }
            ..=16 => field.menu(ui, VALUE),
            _ => field.number(ui, VALUE),
        };
        *value = changed.map_or(*value, T::clamped);
    });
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

pub fn show(ui: &mut Ui, session: &mut Session) {
    let mut setup = session.shown().setup.clone();
    ui.spacing_mut().item_spacing.x = GAP / 2.0;
    ui.horizontal_top(|ui| {
        ui.vertical(|ui| listening(ui, &mut setup));
        ui.add_space(1.5 * GAP);
        ui.vertical(|ui| playing(ui, &mut setup, session.colour()));
    });
    if setup != session.shown().setup {
        session.edit_track("Track Set-up", |track| track.setup = setup);
    }
}

fn listening(ui: &mut Ui, setup: &mut TrackSetup) {
    line(ui, "Name", |ui| {
        if let (_, Some(name)) = text_box(ui, "Track name", &setup.name, VALUE) {
            setup.name = name;
        }
    });
    value(ui, &mut setup.input, "Input channel", "The channel whose keys the track takes.", |field| {
        field.none_is("All")
    });
    line(ui, "Key range", |ui| {
        key_range(ui, &mut setup.keys, ["Lowest key", "Highest key"], "The keys that the track takes.")
    });
    match setup.source {
        Source::Arp => {
            value(ui, &mut setup.velocity, "Velocity", "Each key's own velocity, or a fixed one.", |field| {
                field.none_is("As played")
            })
        }
        Source::Notes => value(
            ui,
            &mut setup.key_transpose,
            "Key transposes",
            "A held key moves the notes by its distance from C4.",
            |field| field,
        ),
        Source::Intervals => {
            let help = "Which held key the intervals count from.";
            value(ui, &mut setup.follow, "Follow", help, |field| {
                field.choice_help(|raw| Follow::clamped(raw).help())
            });
            value(
                ui,
                &mut setup.random_intervals,
                "Random intervals",
                "Draws each interval from 0 to 11 semitones.",
                |field| field,
            );
        }
        _ => {}
    }
    value(
        ui,
        &mut setup.chord_follow,
        "Chord follow",
        "Adds the transpose sequence from the Song page.",
        |field| field,
    );
    if setup.needs_keys() || setup.key_transpose {
        let help = "When the track takes up a new chord. With a wait, you can play it early.";
        value(ui, &mut setup.chord_change, "Chord change", help, |field| {
            field.choice_help(|raw| ChordChange::clamped(raw).help())
        });
    }
    let mut switches = setup.pattern_keys.is_some();
    value(
        ui,
        &mut switches,
        "Pattern keys",
        "Sets keys aside to choose the pattern; the lowest is pattern 1.",
        |field| field,
    );
    let usual = KeyRange::between(Pitch::clamped(24), Pitch::clamped(35));
    setup.pattern_keys = switches.then(|| setup.pattern_keys.unwrap_or(usual));
    if let Some(keys) = &mut setup.pattern_keys {
        line(ui, "", |ui| {
            key_range(
                ui,
                keys,
                ["First pattern key", "Last pattern key"],
                "The keys that choose the pattern.",
            )
        });
    }
}

fn playing(ui: &mut Ui, setup: &mut TrackSetup, colour: egui::Color32) {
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
    let help = "When a newly chosen pattern takes over.";
    value(ui, &mut setup.switch, "Pattern change", help, |field| {
        field.choice_help(|raw| Switch::clamped(raw).help())
    });
    let help = "A newly chosen pattern joins at the song's position, and not with its first step.";
    value(ui, &mut setup.join_in_place, "Join in place", help, |field| field);
    let mut chases = setup.chases();
    value(ui, &mut chases, "Chase notes", "Starting inside a long note sounds the rest of it.", |field| {
        field
    });
    if chases != setup.chases() {
        setup.chase = Some(chases).filter(|&chases| chases == setup.is_drums());
    }
    let help = "Lanes with their own length start again every so many bars.";
    value(ui, &mut setup.realign, "Realign lanes", help, |field| field.none_is("Never"));
    let help = "What happens to notes outside MIDI's range.";
    value(ui, &mut setup.out_of_range, "Out of range", help, |field| {
        field.choice_help(|raw| OutOfRange::clamped(raw).help())
    });
    value(ui, &mut setup.cc_a, "CC A number", "The controller that the CC A lane sends.", |field| field);
    value(ui, &mut setup.cc_b, "CC B number", "The controller that the CC B lane sends.", |field| field);
}
