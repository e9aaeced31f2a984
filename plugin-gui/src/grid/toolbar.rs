//! The row above the grid: tools, edits, recording, length, direction and zoom.

use super::generate::randomise;
use super::note_grid::row_name;
use super::pointer::Pointer;
use super::recorder::{Mode, Recorder};
use super::selection::Selection;
use super::view::View;
use crate::session::Session;
use crate::theme::{self, GAP};
use crate::widgets::{Button, Field, Icon, caption, item, menu, panel_menu, row_from_right};
use alberti_model::{Chance, Direction, Pattern, Source, Step, StepCount, Tone, Trig, Value};
use egui::{Event, Key, Modifiers, Ui};

pub struct Toolbar {
    hits: StepCount,
    first_hit: StepCount,
    density: Chance,
}

impl Default for Toolbar {
    fn default() -> Self {
        Self { hits: StepCount::of(5), first_hit: StepCount::of(1), density: Chance::clamped(60) }
    }
}

#[derive(Clone, Copy)]
enum Action {
    SelectAll,
    Cut,
    Copy,
    Paste,
    Duplicate,
    Delete,
    Octave(i32),
}

const ACTIONS: [(Action, &str, &str, Modifiers, Key); 8] = [
    (Action::SelectAll, "Select all", "Ctrl+A", Modifiers::COMMAND, Key::A),
    (Action::Cut, "Cut", "Ctrl+X", Modifiers::COMMAND, Key::X),
    (Action::Copy, "Copy", "Ctrl+C", Modifiers::COMMAND, Key::C),
    (Action::Paste, "Paste at step", "Ctrl+V", Modifiers::COMMAND, Key::V),
    (Action::Duplicate, "Duplicate", "Ctrl+D", Modifiers::COMMAND, Key::D),
    (Action::Delete, "Delete", "Del", Modifiers::NONE, Key::Delete),
    (Action::Octave(1), "Octave up", "Shift+Up", Modifiers::SHIFT, Key::ArrowUp),
    (Action::Octave(-1), "Octave down", "Shift+Down", Modifiers::SHIFT, Key::ArrowDown),
];

impl Action {
    fn is_possible(self, selection: &Selection) -> bool {
        match self {
            Self::SelectAll => true,
            Self::Paste => selection.can_paste(),
            _ => !selection.notes.is_empty(),
        }
    }

    fn run(self, session: &mut Session, selection: &mut Selection) {
        match self {
            Self::SelectAll => selection.choose_all(session.pattern()),
            Self::Cut => {
                [Self::Copy, Self::Delete].into_iter().for_each(|action| action.run(session, selection))
            }
            Self::Copy => selection.copy(session.pattern()),
            Self::Paste => selection.paste(session),
            Self::Duplicate => selection.duplicate(session),
            Self::Delete => selection.delete(session),
            Self::Octave(octaves) => {
                selection.shift(session, 0, octaves * Tone::octave_rows(session.shown().setup.source))
            }
        }
    }
}

fn keys(ui: &Ui, session: &mut Session, selection: &mut Selection) {
    let typed = ui.input(|input| input.events.iter().any(|event| matches!(event, Event::Key { .. })));
    if !typed || ui.ctx().text_edit_focused() || ui.memory(|memory| memory.top_modal_layer().is_some()) {
        return;
    }
    let pressed = |modifiers, key| ui.input_mut(|input| input.consume_key(modifiers, key));
    for (action, _, _, modifiers, key) in ACTIONS {
        if action.is_possible(selection) && pressed(modifiers, key) {
            action.run(session, selection);
        }
    }
    for (key, steps, rows) in
        [(Key::ArrowLeft, -1, 0), (Key::ArrowRight, 1, 0), (Key::ArrowUp, 0, 1), (Key::ArrowDown, 0, -1)]
    {
        if pressed(Modifiers::NONE, key) {
            selection.shift(session, steps, rows);
        }
    }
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
        if session.shown().setup.source != Source::Arp {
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
            keys(ui, session, selection);
            menu(
                &Button::new("Edit", "Copy, paste and move the chosen notes.").opens_menu().show(ui),
                190.0,
                |ui| {
                    for (action, label, shortcut, ..) in ACTIONS {
                        if item(ui, label, shortcut, action.is_possible(selection)) {
                            action.run(session, selection);
                        }
                    }
                },
            );
        }
        let tools = Button::new("Tools", "Rotate, reverse, double, fill or randomise the pattern.")
            .opens_menu()
            .show(ui);
        panel_menu(&tools, 250.0, |ui| self.tools(ui, session, selection));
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
            if roomy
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

    fn tools(&mut self, ui: &mut Ui, session: &mut Session, selection: &mut Selection) {
        let (setup, step, length) =
            (session.shown().setup.clone(), selection.step, session.pattern().steps().len());
        let can_grow = |by: usize| length + by <= StepCount::LIMIT;
        let edits: [(&'static str, &str, bool, &dyn Fn(&mut Pattern)); 8] = [
            ("Rotate left", "Moves every step one earlier.", true, &|pattern| pattern.rotate(-1)),
            ("Rotate right", "Moves every step one later.", true, &|pattern| pattern.rotate(1)),
            ("Reverse", "Mirrors the pattern in time.", true, &Pattern::reverse),
            ("Double", "Repeats the pattern after itself.", can_grow(length), &|pattern| {
                _ = pattern.double()
            }),
            ("Insert step", "Adds an empty step before the chosen one.", can_grow(1), &|pattern| {
                _ = pattern.insert_step(step)
            }),
            ("Delete step", "Takes the chosen step out.", length > 1, &|pattern| {
                _ = pattern.delete_step(step)
            }),
            ("Clear steps", "Empties every step and keeps the lanes.", true, &|pattern| match setup.source {
                Source::Arp => pattern.steps_mut().iter_mut().for_each(|step| step.trig = Trig::Off),
                _ => pattern.steps_mut().iter_mut().for_each(Step::clear),
            }),
            ("Reset pattern", "Goes back to a blank pattern.", true, &|pattern| {
                *pattern = Pattern::default()
            }),
        ];
        for pair in edits.chunks(2) {
            ui.horizontal(|ui| {
                for &(label, help, enabled, edit) in pair {
                    if Button::new(label, help).enabled(enabled).width(123.0).clicked(ui) {
                        session.edit_pattern(label, edit);
                        selection.notes.clear();
                    }
                }
            });
        }

        let home = Tone::from_row(
            setup.source,
            if setup.is_drums() { 36 } else { Tone::Interval(Value::clamped(0)).row(setup.source) },
        );
        let tone = selection.chosen(session.pattern()).next().map_or(home, |(_, note)| note.tone);
        let row = if setup.source == Source::Arp {
            String::new()
        } else {
            format!(" on {}", row_name(&setup, tone.row(setup.source)))
        };
        caption(ui, &format!("Euclidean rhythm{row}"));
        ui.horizontal(|ui| {
            let (hits, first) = (format!("{} hits", self.hits), format!("from {}", self.first_hit));
            let hits =
                Field::of("Hits", "How many hits to spread evenly.", self.hits).text(&hits).number(ui, 59.5);
            let first = Field::of("First hit", "The step of the first hit.", self.first_hit)
                .text(&first)
                .number(ui, 59.5);
            self.hits = hits.map_or(self.hits, Value::clamped).min(StepCount::of(length));
            self.first_hit = first.map_or(self.first_hit, Value::clamped).min(StepCount::of(length));
            if Button::new("Euclidean fill", "Fills the row of the chosen note.").width(123.0).clicked(ui) {
                session.edit_pattern("Euclidean Fill", |pattern| {
                    pattern.euclid(setup.source, tone, self.hits.steps(), self.first_hit.index())
                });
            }
        });
        caption(ui, "Random steps, within the scale");
        ui.horizontal(|ui| {
            let text = format!("{} full", self.density);
            let density = Field::of("Density", "About how many of the steps will sound.", self.density)
                .text(&text)
                .number(ui, 123.0);
            self.density = density.map_or(self.density, Value::clamped);
            if Button::new(
                "Randomise",
                "Replaces the steps. With no scale set, it uses the minor pentatonic.",
            )
            .width(123.0)
            .clicked(ui)
            {
                let global = session.preset().params.global;
                session.edit_pattern("Randomise", |pattern| {
                    randomise(pattern, &setup, &global, f64::from(self.density.get()) / 100.0)
                });
            }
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
    let modes = [
        (
            Mode::Step,
            "Step record",
            "Step",
            "Each note or chord that you play goes on the chosen step, which then moves on.",
        ),
        (Mode::Live, "Live record", "Live", "Adds what you play to the running pattern."),
    ];
    for (mode, label, text, help) in modes {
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
    match recorder.mode() {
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
    let (direction, length) = (session.pattern().direction, session.pattern().length());
    let field = Field::of("Direction", "The way through the pattern.", direction)
        .choice_help(|raw| Direction::clamped(raw).help());
    if let Some(raw) = field.colour(session.colour()).menu(ui, 88.0) {
        session.edit_pattern("Direction", |pattern| pattern.direction = Direction::clamped(raw));
    }
    let text = format!("{length} steps");
    if let Some(raw) = Field::of("Pattern length", "The number of steps.", length)
        .text(&text)
        .number(ui, if roomy { 76.0 } else { 62.0 })
    {
        // From the start of the drag, so that going short and back again loses no notes.
        let mut pattern = session.before_gesture().track(session.track).pattern(session.pattern_id()).clone();
        pattern.resize(StepCount::clamped(raw));
        session.edit_pattern("Pattern Length", |shown| *shown = pattern);
    }
}
