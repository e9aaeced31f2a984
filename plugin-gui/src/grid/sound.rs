//! The Sound panel: how the track sounds on the built-in synth.

use crate::session::Session;
use crate::theme::GAP;
use crate::widgets::{Button, Field, Look, caption, form, param};
use alberti_model::{GlobalParam, ParamId, Pitch, Sound, Tone, TrackSetup, Value, Velocity, is_default};
use egui::Ui;

const CHOICE: f32 = 58.0;
pub const WIDTH: f32 = 4.0 * CHOICE + 1.5 * GAP;

/// Whether the level or the pan has been moved. The button itself names the sound.
pub fn is_mixed(setup: &TrackSetup) -> bool {
    !is_default(&(setup.level, setup.pan))
}

pub fn show(ui: &mut Ui, session: &mut Session) {
    let (mut setup, colour) = (session.shown().setup.clone(), session.colour());
    form::section(ui, "Preview sound");
    let mut is_tried = false;
    ui.horizontal_wrapped(|ui| {
        for sound in Sound::all() {
            let label = format!("{sound} sound");
            let button = Button::new(&label, sound.help()).text(sound.name()).on(sound == setup.sound);
            if button.colour(colour).width(CHOICE).clicked(ui) {
                (setup.sound, is_tried) = (sound, true);
            }
        }
    });
    ui.add_space(GAP / 2.0);
    ui.horizontal_top(|ui| {
        let level = Field::of("Level", "How loud the track is on the built-in synth.", setup.level);
        setup.level = level.colour(colour).knob(ui, 76.0).map_or(setup.level, Value::clamped);
        let side = match setup.pan.get() {
            0 => "Centre".into(),
            pan => format!("{} {}", pan.abs(), if pan < 0 { "L" } else { "R" }),
        };
        let pan = Field::of("Pan", "Its place from left to right.", setup.pan).text(&side);
        setup.pan = pan.colour(colour).knob(ui, 76.0).map_or(setup.pan, Value::clamped);
        ui.vertical(|ui| {
            caption(ui, "Built-in synth");
            param(ui, session, ParamId::Global(GlobalParam::Preview), Look::OnOff(76.0));
        });
    });
    if setup != session.shown().setup {
        session.edit_track("Sound", |track| track.setup = setup);
    }
    if is_tried {
        let usual =
            Tone::Fixed(if session.shown().setup.is_drums() { Pitch::clamped(38) } else { Pitch::MIDDLE_C });
        let tone = session.pattern().notes().next().map_or(usual, |(_, note)| note.tone);
        session.audition(tone, Velocity::default());
    }
}
