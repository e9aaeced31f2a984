//! The head of each drum row: its mute, and a panel for its name, length and Euclidean rhythm.

use super::rows::row_name;
use super::selection::Selection;
use super::view::Columns;
use crate::session::Session;
use crate::theme::GAP;
use crate::widgets::form::{self, VALUE};
use crate::widgets::{Button, Field, Icon, panel_menu, range, row, take_left, take_right, text_box};
use alberti_model::{Pitch, Source, StepCount, Tone, Value};
use egui::{Rect, Ui};
use std::collections::BTreeSet;

/// The width of each of the two buttons beside a row's name.
pub const BUTTON: f32 = 16.0;

pub fn is_muted(session: &Session, row: i32) -> bool {
    let setup = &session.shown().setup;
    setup.is_drums() && setup.row(Pitch::clamped(row)).is_some_and(|row| row.mute)
}

/// After how many steps a row repeats, if that is fewer than the pattern has.
pub fn own_length(session: &Session, row: i32) -> Option<usize> {
    let is_notes = session.shown().setup.source == Source::Notes;
    session.pattern().row_length(Pitch::clamped(row)).filter(|_| is_notes).map(StepCount::steps)
}

pub fn show(ui: &mut Ui, columns: &Columns, session: &mut Session, selection: &mut Selection) {
    let used: BTreeSet<_> = session.pattern().notes().map(|(_, note)| note.tone.row(Source::Notes)).collect();
    for &number in columns.rows() {
        let mut rect = Rect::from_x_y_ranges(columns.names.x_range(), columns.row_span(number));
        if !columns.names.expand(2.0).contains_rect(rect) {
            continue;
        }
        let (pitch, name, height) =
            (Pitch::clamped(number), row_name(&session.shown().setup, number), rect.height().min(19.0) - 1.0);
        let is_near = ui.rect_contains_pointer(rect) || selection.row == Some(number);
        let (muted, has_length) = (is_muted(session, number), own_length(session, number).is_some());
        let (left, right) = (take_left(&mut rect, BUTTON, 0.0), take_right(&mut rect, BUTTON, 0.0));
        // Rows with nothing on them stay quiet to look at.
        let is_shown = is_near || used.contains(&number) || muted || has_length;
        let fade = |ui: &mut Ui| {
            ui.spacing_mut().interact_size.y = height;
            ui.set_opacity(if is_shown { 1.0 } else { 0.0 });
        };
        row(ui, left, ("mute", number), |ui| {
            fade(ui);
            let label = format!("Mute {name}");
            let mute = Button::new(&label, "Silences this row in every pattern.").text("M").flat().on(muted);
            if mute.colour(session.colour()).width(BUTTON).height(height).clicked(ui) {
                session.edit_track("Mute Row", |track| track.setup.edit_row(pitch, |row| row.mute = !muted));
            }
        });
        let button = row(ui, right, ("edit", number), |ui| {
            fade(ui);
            let label = format!("Edit row {name}");
            let edit =
                Button::icon(Icon::Down, &label, "The row's name, its own length, and a Euclidean rhythm.");
            edit.flat().width(BUTTON).height(height).show(ui)
        });
        if button.clicked() {
            selection.row = Some(number);
        }
        panel_menu(&button, form::WIDTH, |ui| panel(ui, session, pitch));
    }
}

fn panel(ui: &mut Ui, session: &mut Session, pitch: Pitch) {
    form::section(ui, &format!("Note {} ({pitch})", pitch.get()));
    form::line(ui, "Name", |ui| {
        let (response, typed) =
            text_box(ui, "Row name", &row_name(&session.shown().setup, pitch.raw()), VALUE);
        response.on_hover_text("Empty it to get the General MIDI name back.");
        if let Some(name) = typed {
            session.edit_track("Rename Row", |track| {
                track.setup.edit_row(pitch, |row| row.name = name.trim().into())
            });
        }
    });
    let all = session.pattern().steps().len();
    let length = own_length(session, pitch.raw()).unwrap_or(all);
    form::line(ui, "Length", |ui| {
        let (text, help) =
            (format!("{length} steps"), "The row repeats after so many steps, against the others.");
        let field = Field::new("Row length", help, range(1, all as i32, all as i32), length as i32);
        if let Some(raw) = field.text(&text).dim(length == all).number(ui, VALUE) {
            let own = Some(StepCount::clamped(raw)).filter(|own| own.steps() < all);
            session.edit_pattern("Row Length", |pattern| pattern.set_row_length(pitch, own));
        }
    });

    ui.add_space(GAP / 2.0);
    form::section(ui, "Euclidean rhythm");
    let on_row = session
        .pattern()
        .notes()
        .filter(|(step, note)| *step < length && note.tone.row(Source::Notes) == pitch.raw());
    let steps: Vec<_> = on_row.map(|(step, _)| step).collect();
    // The hits wrap round, so the first that is drawn need not be the one that was asked for.
    let id = ui.scope_id().with("first hit");
    let first = ui.data(|data| data.get_temp(id)).or(steps.first().copied()).unwrap_or(0).min(length - 1);
    let (mut hits, mut shift) = (None, None);
    form::line(ui, "Hits", |ui| {
        let help = "Fills the row with so many hits, spread as evenly as can be.";
        hits = Field::new("Row hits", help, range(0, length as i32, 0), steps.len() as i32).number(ui, VALUE);
    });
    form::line(ui, "From step", |ui| {
        let spec = range(1, length as i32, 1);
        shift = Field::new("Row first hit", "Where the even hits begin.", spec, first as i32 + 1)
            .number(ui, VALUE);
    });
    if hits.or(shift).is_some() {
        let (hits, first) =
            (hits.map_or(steps.len(), |hits| hits as usize), shift.map_or(first, |step| step as usize - 1));
        ui.data_mut(|data| data.insert_temp(id, first));
        session.edit_pattern("Euclidean Fill", |pattern| {
            pattern.euclid(Source::Notes, Tone::Fixed(pitch), hits, first)
        });
    }
}
