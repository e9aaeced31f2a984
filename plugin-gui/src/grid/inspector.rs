//! The chosen step's values, each marked as its own or as coming from the track.

use super::chords::{Spans, followers, played, side};
use super::lane;
use super::selection::Selection;
use crate::session::Session;
use crate::theme::{self, GAP};
use crate::widgets::{
    Button, Field, Icon, clipped_text, column, describe, form, heading, panel, row, take_left, take_right, take_top,
};
use alberti_model::{LaneKind, Note, Rate, STEP_UNITS, Source, Value};
use egui::{Align2, Rect, Role, ScrollArea, Sense, Ui, vec2};

pub const LINE: f32 = 19.0;

pub fn show(ui: &mut Ui, rect: Rect, session: &mut Session, selection: &Selection) {
    let mut rest = panel(ui, rect);
    rest.max.x += GAP / 2.0;
    let step = selection.step.min(session.pattern().steps().len() - 1);
    let (source, has_rhythm) = (session.shown().setup.source, session.shown().setup.chord_rhythm);
    let spans = Spans::of(session);
    let chord = spans.at(step).filter(|_| source == Source::Chords);
    let has_note = !matches!(source, Source::Arp | Source::Chords) && !selection.notes.is_empty();
    let title = match (chord, selection.notes.len()) {
        (Some(index), _) => format!("Chord {}", index + 1),
        _ if source == Source::Chords => "Chords".into(),
        (_, 1) if has_note => "Note".into(),
        (_, count) if has_note => format!("{count} notes"),
        _ => format!("Step {}", step + 1),
    };
    let mut head = take_top(&mut rest, 18.0, 4.0);
    heading(ui, take_left(&mut head, 62.0, 0.0), &title);
    held_chord(ui, head.shrink2(vec2(GAP / 2.0, 0.0)), session);
    column(ui, rest, "inspector", |ui| {
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = if rest.height() > 400.0 { 3.0 } else { 1.0 };
            ui.spacing_mut().interact_size.y = LINE;
            if let Some(index) = chord {
                side::show(ui, session, spans, index);
                ui.add_space(GAP);
            }
            if source == Source::Chords {
                followers::show(ui, session);
            } else if has_note {
                ui.push_id("note", |ui| note_lines(ui, session, selection));
            }
            // The lines above may have shortened the pattern.
            let step = step.min(session.pattern().steps().len() - 1);
            if has_note || source == Source::Chords && has_rhythm {
                ui.add_space(GAP / 2.0);
                form::section(ui, &format!("Step {}", step + 1));
            }
            if source != Source::Chords || has_rhythm {
                step_lines(ui, session, step);
            }
        });
    });
}

fn held_chord(ui: &Ui, rect: Rect, session: &Session) {
    if let Some(name) = played::held_name(session) {
        clipped_text(ui.painter(), rect, Align2::RIGHT_CENTER, &name, theme::title(), session.colour());
        let response = ui.interact(rect, ui.scope_id().with("held chord"), Sense::hover());
        describe(response, Role::Status, &format!("Held chord: {name}"), "The chord that the keys make.");
    }
}

/// A name and a field; with `own`, also a button that gives the value back to the track.
pub fn line(
    ui: &mut Ui,
    name: &str,
    own: Option<egui::Color32>,
    field: impl FnOnce(&mut Ui, f32) -> Option<i32>,
) -> (Option<i32>, bool) {
    let (mut rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), LINE), Sense::hover());
    let (label, reset) = (take_left(&mut rect, 57.0, 0.0), take_right(&mut rect, 16.0, 0.0));
    clipped_text(ui.painter(), label, Align2::LEFT_CENTER, name, theme::small(), own.unwrap_or(theme::DIM));
    let changed = row(ui, rect, name, |ui| field(ui, rect.width()));
    let reset = own.is_some()
        && row(ui, reset, ("reset", name), |ui| {
            let label = format!("Reset step {name}");
            Button::icon(Icon::Close, &label, "This step has its own value. Click to drop it.")
                .flat()
                .width(16.0)
                .height(LINE)
                .clicked(ui)
        });
    (changed, reset)
}

fn note_lines(ui: &mut Ui, session: &mut Session, selection: &Selection) {
    let Some((_, note)) = selection.chosen(session.pattern()).next() else { return };
    let number = |ui: &mut Ui, name, field: Field| {
        line(ui, name, None, |ui, width| field.height(LINE).number(ui, width)).0
    };
    if let Some(raw) =
        number(ui, "Velocity", Field::of("Note velocity", "The velocity of the chosen notes.", note.velocity))
    {
        selection.change(session, "Velocity", |note| Note { velocity: Value::clamped(raw), ..note });
    }
    let length =
        Field::of("Note length", "How many steps the chosen notes last.", note.length).notch(STEP_UNITS / 4);
    if let Some(raw) = number(ui, "Length", length) {
        selection.change(session, "Note Length", |note| Note { length: Value::clamped(raw), ..note });
    }
    let offset = Field::of("Note offset", "How far into their step the chosen notes start.", note.offset)
        .notch(STEP_UNITS / 24);
    if let Some(raw) = number(ui, "Offset", offset) {
        selection.change(session, "Note Offset", |note| Note { offset: Value::clamped(raw), ..note });
    }
}

fn step_lines(ui: &mut Ui, session: &mut Session, step: usize) {
    let (params, colour, value) =
        (*session.params(), session.colour(), session.pattern().steps()[step].value);
    let usual_value = if params.sync { session.step_rate().to_string() } else { params.free_rate.to_string() };
    let (text, choices) = (
        value.map_or(usual_value, |value| value.to_string()),
        Rate::table().into_iter().map(Some).chain([None]),
    );
    let field = Field::of("Step value", "How long this step lasts, in place of the track's rate.", value);
    let field =
        field.none_is("Track").text(&text).dim(value.is_none()).table(choices.map(Value::raw).collect(), 3);
    let (changed, reset) = line(ui, "Value", value.map(|_| colour), |ui, width| {
        field.colour(colour).height(LINE).menu(ui, width)
    });
    if changed.is_some() || reset {
        session.edit_pattern("Step Value", |pattern| {
            pattern.steps_mut()[step].value = changed.and_then(Rate::new)
        });
    }

    let source = session.shown().setup.source;
    // What a step inherits comes first.
    let inherited = [
        (LaneKind::Order, params.order.to_string()),
        (LaneKind::Speed, params.speed.to_string()),
        (LaneKind::Gate, params.gate.to_string()),
    ];
    let others = LaneKind::all()
        .filter(|kind| inherited.iter().all(|other| other.0 != *kind))
        .map(|kind| (kind, kind.spec().text(kind.spec().default)));
    for (kind, usual) in
        inherited.iter().cloned().chain(others).filter(|(kind, _)| lane::applies(*kind, source))
    {
        let (spec, index) = (kind.spec(), step % session.pattern().lane_len(kind));
        let (raw, label) = (session.pattern().lane_value(kind, index), format!("Step {kind}"));
        let own = raw != spec.default;
        let text = if own { spec.text(raw) } else { usual };
        let field = lane::dress(Field::new(&label, kind.help(), *spec, raw), kind)
            .text(&text)
            .dim(!own)
            .colour(colour)
            .height(LINE);
        let (changed, reset) = line(ui, kind.name(), own.then_some(colour), |ui, width| {
            if spec.named { field.menu(ui, width) } else { field.number(ui, width) }
        });
        if let Some(raw) = changed.or(reset.then_some(spec.default)) {
            session.edit_pattern(kind.name(), |pattern| pattern.set_lane_value(kind, index, raw));
        }
    }
}
