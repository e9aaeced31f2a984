//! The Feel panel: what happens to a note once it is chosen.

use super::controls::control;
use super::groove_file::GrooveFile;
use crate::session::Session;
use crate::theme::GAP;
use crate::widgets::{Button, Look, caption, form};
use alberti_model::{GrooveKind, ParamId, TrackParam as T, TrackParams, Value};
use egui::Ui;

const KNOB: f32 = 78.0;
const GROUP_GAP: f32 = 2.0 * GAP;
pub const WIDTH: f32 = 6.0 * KNOB + GROUP_GAP + 3.0 * GAP;

/// Whether anything in the panel changes the notes.
pub fn is_on(params: &TrackParams) -> bool {
    [T::Strum, T::Echoes, T::Humanise, T::Groove, T::Density]
        .iter()
        .any(|&which| params.get(which) != which.spec().default)
}

fn group(ui: &mut Ui, title: &str, add: impl FnOnce(&mut Ui)) {
    ui.vertical(|ui| {
        form::section(ui, title);
        ui.horizontal_top(add);
    });
}

fn knobs(ui: &mut Ui, session: &mut Session, which: &[T]) {
    which.iter().for_each(|&which| control(ui, session, which, Look::Knob(KNOB)));
}

pub fn show(ui: &mut Ui, session: &mut Session, file: &mut GrooveFile) {
    if file.is_open() {
        return file.show(ui);
    }
    ui.horizontal_top(|ui| {
        group(ui, "Loosen and thin", |ui| knobs(ui, session, &[T::Humanise, T::Density]));
        ui.add_space(GROUP_GAP);
        group(ui, "Groove", |ui| {
            ui.vertical(|ui| groove(ui, session, file));
            knobs(ui, session, &[T::GrooveAmount]);
        });
    });
    ui.separator();
    ui.horizontal_top(|ui| {
        if !session.shown().setup.is_drums() || session.params().strum.get() != 0 {
            group(ui, "Strum", |ui| {
                knobs(ui, session, &[T::Strum]);
                ui.vertical(|ui| {
                    ui.add_space(2.0);
                    caption(ui, "Up and down");
                    control(ui, session, T::StrumAlternate, Look::OnOff(KNOB));
                });
            });
            ui.add_space(GROUP_GAP);
        }
        group(ui, "Echo", |ui| {
            knobs(ui, session, &[T::Echoes, T::EchoTime, T::EchoLevel]);
            if !session.shown().setup.is_drums() {
                knobs(ui, session, &[T::EchoShift]);
            }
        });
    });
}

fn groove(ui: &mut Ui, session: &mut Session, file: &mut GrooveFile) {
    let width = 3.0 * KNOB + GAP - 8.0;
    ui.add_space(GAP / 2.0);
    let before = session.params().groove;
    control(ui, session, T::Groove, Look::Menu(width));
    let own = &session.shown().setup.groove;
    let is_own = session.params().groove.kind() == GrooveKind::Own;
    let text = if is_own && !own.steps.is_empty() { own.name.as_str() } else { "Take from a MIDI file…" };
    let button = Button::new("Take groove from a file", "Uses the timing and velocities of any MIDI file.");
    let has_none_yet = is_own && before != session.params().groove && own.steps.is_empty();
    if button.text(text).width(width).clicked(ui) || has_none_yet {
        file.open();
    }
    if has_none_yet {
        session.set_param(ParamId::Track(session.track, T::Groove), before.raw());
    }
}
