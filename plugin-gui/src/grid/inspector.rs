//! The chosen step's values, each marked as its own or as coming from the track.

use super::chords::{Spans, followers, played, side};
use super::selection::Selection;
use super::{lane, shape};
use crate::session::Session;
use crate::theme::{self, GAP};
use crate::widgets::{
    Button, Field, Icon, caption, clipped_text, column, describe, form, heading, panel, row, take_left,
    take_right, take_top,
};
use alberti_model::{LaneKind, Note, NoteRules, Ratchet, Rate, STEP_UNITS, Source, Value};
use egui::{Align2, Rect, Role, ScrollArea, Sense, Ui, vec2};

pub const LINE: f32 = 19.0;

pub fn show(
    ui: &mut Ui,
    rect: Rect,
    session: &mut Session,
    selection: &Selection,
    shown_lane: Option<LaneKind>,
) {
    let mut rest = panel(ui, rect);
    rest.max.x += GAP / 2.0;
    let step = selection.step.min(session.pattern().steps().len() - 1);
    let (source, has_rhythm) = (session.shown().setup.source, session.shown().setup.chord_rhythm);
    let spans = Spans::of(session);
    let chord = spans.at(step).filter(|_| source == Source::Chords);
    let has_note = !matches!(source, Source::Arp | Source::Chords) && !selection.notes.is_empty();
    let title = match (chord, selection.notes.len()) {
        (Some(index), _) => format!("Chord {}", index + 1),
        _ if source == Source::Chords => "Play along".into(),
        (_, 1) if has_note => "Note".into(),
        (_, count) if has_note => format!("{count} notes"),
        _ => format!("Step {}", step + 1),
    };
    let mut head = take_top(&mut rest, 18.0, 4.0);
    heading(ui, take_left(&mut head, 66.0, 0.0), &title);
    held_chord(ui, head.shrink2(vec2(GAP / 2.0, 0.0)), session);
    column(ui, rest, "inspector", |ui| {
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = if rest.height() > 400.0 { 3.0 } else { 1.0 };
            ui.spacing_mut().interact_size.y = LINE;
            if let Some(index) = chord {
                side::show(ui, session, spans, index);
                ui.add_space(GAP);
                form::section(ui, "Play along");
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
                step_lines(ui, session, step, shown_lane);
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

/// A name and a field; with whose own value it is, also a button that drops that.
pub fn line(
    ui: &mut Ui,
    name: &str,
    own: Option<(&str, egui::Color32)>,
    field: impl FnOnce(&mut Ui, f32) -> Option<i32>,
) -> (Option<i32>, bool) {
    let (mut rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), LINE), Sense::hover());
    let (label, reset) = (take_left(&mut rect, 57.0, 0.0), take_right(&mut rect, 16.0, 0.0));
    clipped_text(
        ui.painter(),
        label,
        Align2::LEFT_CENTER,
        name,
        theme::small(),
        own.map_or(theme::DIM, |own| own.1),
    );
    let changed = row(ui, rect, name, |ui| field(ui, rect.width()));
    let reset = own.is_some_and(|(owner, _)| {
        row(ui, reset, ("reset", name), |ui| {
            let label = format!("Reset {owner} {name}");
            let help = format!("This {owner} has its own value. Click to drop it.");
            Button::icon(Icon::Close, &label, &help).flat().width(16.0).height(LINE).clicked(ui)
        })
    });
    (changed, reset)
}

/// A line for a value that is its owner's own unless it is the default. Yields the new raw value.
fn value_line(ui: &mut Ui, (owner, name): (&str, &str), field: Field, colour: egui::Color32) -> Option<i32> {
    let (spec, own) = (field.spec(), !field.is_default());
    let field = field.dim(!own).colour(colour).height(LINE);
    let (changed, reset) = line(ui, name, own.then_some((owner, colour)), |ui, width| match spec.named {
        true if spec.is_switch() => field.text(if own { "On" } else { "Off" }).switch(ui, Some(width)),
        true => field.menu(ui, width),
        false => field.number(ui, width),
    });
    changed.or(reset.then_some(spec.default))
}

fn note_lines(ui: &mut Ui, session: &mut Session, selection: &Selection) {
    let Some((step, note)) = selection.chosen(session.pattern()).next() else { return };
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
    let rules = session.pattern().steps()[step].rules(note.voice);
    let ratchets = lane::ratchets().chain([0, None::<Ratchet>.raw()]).collect();
    let ratchet = Field::of("Note ratchet", "Repeats only these notes within their step.", rules.ratchet);
    let condition = Field::of(
        "Note condition",
        "Plays these notes only on some passes, or during a fill.",
        rules.condition,
    );
    type Setter = fn(&mut NoteRules, i32);
    let lines: [(_, _, Setter); 3] = [
        ("Ratchet", ratchet.none_is("As step").table(ratchets, 3), |rules, raw| {
            rules.ratchet = Value::clamped(raw)
        }),
        (
            "Chance",
            Field::of("Note chance", "How likely these notes are to play.", rules.chance),
            |rules, raw| rules.chance = Value::clamped(raw),
        ),
        ("Condition", lane::dress(condition, LaneKind::Condition), |rules, raw| {
            rules.condition = Value::clamped(raw)
        }),
    ];
    for (name, field, set) in lines {
        if let Some(raw) = value_line(ui, ("note", name), field, session.colour()) {
            selection.change_rules(session, |rules| set(rules, raw));
        }
    }
}

fn step_lines(ui: &mut Ui, session: &mut Session, step: usize, shown_lane: Option<LaneKind>) {
    let (params, colour, value) =
        (*session.params(), session.colour(), session.pattern().steps()[step].value);
    let usual_value =
        if params.sync { session.step_rate().to_string() } else { params.free_rate.to_string() };
    let (text, choices) = (
        value.map_or(usual_value, |value| value.to_string()),
        Rate::table().into_iter().map(Some).chain([None]),
    );
    let field = Field::of("Step duration", "How long this step lasts, in place of the track's rate.", value);
    let field = field.none_is("Track").text(&text).table(choices.map(Value::raw).collect(), 3);
    if let Some(raw) = value_line(ui, ("step", "Duration"), field, colour) {
        session.edit_pattern("Step Duration", |pattern| pattern.steps_mut()[step].value = Rate::new(raw));
    }

    // What a step inherits comes first.
    let inherited = [
        (LaneKind::Order, shape::order_name(&params).into()),
        (LaneKind::Speed, params.speed.to_string()),
        (LaneKind::Gate, params.gate.to_string()),
    ];
    let others = LaneKind::all()
        .filter(|kind| inherited.iter().all(|other| other.0 != *kind))
        .map(|kind| (kind, kind.spec().text(kind.spec().default)));
    let is_shown = |&(kind, _): &(LaneKind, String)| {
        let is_rare = kind == LaneKind::Velocity || LaneKind::CONTROLS.contains(&kind);
        let is_open = shown_lane == Some(kind) && !lane::is_of_notes(session, kind);
        lane::is_used(session, kind) || lane::applies(kind, &session.shown().setup) && (!is_rare || is_open)
    };
    for (kind, usual) in inherited.iter().cloned().chain(others).filter(is_shown).collect::<Vec<_>>() {
        let (spec, index) = (kind.spec(), step % session.pattern().lane_len(kind));
        let (raw, label) = (session.pattern().lane_value(kind, index), format!("Step {kind}"));
        let text = if raw == spec.default { usual } else { spec.text(raw) };
        let field = lane::dress(Field::new(&label, kind.help(), *spec, raw), kind).text(&text);
        if let Some(raw) = value_line(ui, ("step", kind.name()), field, colour) {
            session.edit_pattern(kind.name(), |pattern| pattern.set_lane_value(kind, index, raw));
        }
    }
    let count = session.pattern().steps()[step].controls().len();
    if count == 0 {
        return;
    }
    let (_, cleared) = line(ui, "Controls", Some(("step", colour)), |ui, _| {
        caption(ui, &format!("{count} recorded"))
            .on_hover_text("Controllers, pedal and bends that came with the notes.");
        None
    });
    if cleared {
        session.edit_pattern("Clear Controls", |pattern| pattern.steps_mut()[step].clear_controls());
    }
}
