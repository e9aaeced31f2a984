//! The row above the grid: tools, edits, recording, length, direction and zoom.

use super::pointer::Pointer;
use super::recorder::{Mode, Recorder};
use super::selection::Selection;
use super::tools::Tools;
use super::view::View;
use super::{actions, playback};
use crate::session::Session;
use crate::shortcuts::Edit;
use crate::theme::{self, GAP};
use crate::widgets::{Button, Field, Icon, menu, panel_menu, row_from_right};
use alberti_model::{Source, StepCount, Value};
use egui::Ui;

#[derive(Default)]
pub struct Toolbar {
    tools: Tools,
}

impl Toolbar {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        selection: &mut Selection,
        view: &mut View,
        pointer: &mut Pointer,
        recorder: &mut Recorder,
    ) {
        selection.keep_valid(session.pattern());
        let colour = session.colour();
        if !matches!(session.shown().setup.source, Source::Arp | Source::Chords) {
            let draw = Button::icon(
                Icon::Pencil,
                "Draw",
                "Draw: drag to paint, start on a note to erase, drag a note's end for its length.",
            );
            pointer.selects &= !draw.on(!pointer.selects).colour(colour).clicked(ui);
            let select = Button::icon(
                Icon::Marquee,
                "Select",
                "Select: drag round notes, then drag them to move. Shift does this while drawing.",
            );
            pointer.selects |= select.on(pointer.selects).colour(colour).clicked(ui);

            let edit = Button::new("Edit", "Copy, paste and move the chosen notes.").opens_menu().show(ui);
            menu(&edit, Edit::MENU_WIDTH, |ui| actions::items(ui, session, selection, &view.rows));
        }
        let tools =
            Button::new("Tools", "Mutate, freeze, rotate, reverse, double, fill or randomise the pattern.")
                .opens_menu()
                .show(ui);
        panel_menu(&tools, 250.0, |ui| self.tools.show(ui, session, selection));
        record_buttons(ui, session, selection, view, recorder);

        row_from_right(ui, ui.available_rect_before_wrap(), "length", |ui| {
            let roomy = ui.available_width() > 300.0;
            ui.spacing_mut().item_spacing.x = 0.0;
            if Button::icon(Icon::Plus, "Zoom in", "Wider steps. Ctrl and the wheel also zoom.")
                .flat()
                .width(20.0)
                .clicked(ui)
            {
                view.zoom(1.4);
            }
            if ui.available_width() > 205.0
                && Button::new("Fit", "Fits the pattern and finds its notes.").flat().width(26.0).clicked(ui)
            {
                view.fit();
            }
            if Button::icon(Icon::Minus, "Zoom out", "Narrower steps.").flat().width(20.0).clicked(ui) {
                view.zoom(1.0 / 1.4);
            }
            ui.add_space(GAP / 2.0);
            ui.spacing_mut().item_spacing.x = GAP / 2.0;
            shape_fields(ui, session, roomy);
        });
    }
}

fn record_buttons(
    ui: &mut Ui,
    session: &mut Session,
    selection: &mut Selection,
    view: &mut View,
    recorder: &mut Recorder,
) {
    let chord_modes = [
        (
            Mode::Step,
            "Play chords in",
            "Play in",
            "Each chord that you play is named, and added after the last.",
        ),
        (
            Mode::Live,
            "Live record",
            "Live",
            "Puts each chord that you play on the nearest beat of the running pattern.",
        ),
    ];
    let note_modes = [
        (
            Mode::Step,
            "Step record",
            "Step",
            "Each note or chord that you play goes on the chosen step, which then moves on.",
        ),
        (Mode::Live, "Live record", "Live", "Adds what you play to the running pattern."),
    ];
    let is_chords = session.shown().setup.source == Source::Chords;
    for (mode, label, text, help) in if is_chords { chord_modes } else { note_modes } {
        let on = recorder.mode() == Some(mode);
        if Button::new(label, help)
            .text(text)
            .with_icon(Icon::Record)
            .on(on)
            .colour(theme::DANGER)
            .clicked(ui)
        {
            recorder.set_mode(session, (!on).then_some(mode));
        }
    }
    match recorder.mode().filter(|_| !is_chords) {
        Some(Mode::Step) if Button::new("Rest", "Leaves the step empty and moves on.").clicked(ui) => {
            Recorder::rest(session, selection);
            view.reveal = Some(selection.step);
        }
        Some(Mode::Live) => {
            let button =
                Button::new("Quantise", "Quantise: moves each note to the nearest step.").text("Snap");
            recorder.quantise ^= button.on(recorder.quantise).colour(session.colour()).clicked(ui);
        }
        _ => {}
    }
}

fn shape_fields(ui: &mut Ui, session: &mut Session, roomy: bool) {
    playback::button(ui, session);
    let length = session.pattern().length();
    let text = format!("{length} steps");
    if let Some(raw) =
        Field::of("Pattern length", "The number of steps. Shortening keeps the notes past the end.", length)
            .text(&text)
            .number(ui, if roomy { 76.0 } else { 62.0 })
    {
        session.set_pattern_length(StepCount::clamped(raw));
    }
}
