//! The Tools panel: edits of the whole pattern.

use super::chords::Spans;
use super::freeze::{freeze, usual_bars};
use super::generate::{new_seed, randomise};
use super::rows::row_name;
use super::selection::Selection;
use crate::session::Session;
use crate::widgets::{Button, Field, caption};
use alberti_model::{BarCount, Chance, Pattern, Source, Step, StepCount, Tone, Trig, Value};
use egui::Ui;

/// A button's label and help, whether it can be used, and what it does.
type Edit<'a> = (&'static str, &'a str, bool, &'a dyn Fn(&mut Pattern));

pub struct Tools {
    hits: StepCount,
    first_hit: StepCount,
    density: Chance,
    /// How much to freeze; `None` is one pass.
    bars: Option<BarCount>,
}

impl Default for Tools {
    fn default() -> Self {
        Self { hits: StepCount::of(5), first_hit: StepCount::of(1), density: Chance::clamped(60), bars: None }
    }
}

impl Tools {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, selection: &mut Selection) {
        let (setup, step, length) =
            (session.shown().setup.clone(), selection.step, session.pattern().steps().len());
        let has_trigs = matches!(setup.source, Source::Arp | Source::Chords);
        let can_grow = |by: usize| length + by <= StepCount::LIMIT;
        let edits: [Edit; 8] = [
            ("Rotate left", "Moves every step one earlier.", true, &|pattern| pattern.rotate(-1)),
            ("Rotate right", "Moves every step one later.", true, &|pattern| pattern.rotate(1)),
            ("Reverse", "Mirrors the pattern in time.", true, &reverse),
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
                Source::Chords if !setup.chord_rhythm => {
                    pattern.steps_mut().iter_mut().for_each(|step| step.chord = None)
                }
                _ if has_trigs => pattern.steps_mut().iter_mut().for_each(|step| step.trig = Trig::Off),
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
        let home =
            selection.row.filter(|_| setup.is_drums()).map_or(home, |row| Tone::from_row(setup.source, row));
        let tone = selection.chosen(session.pattern()).next().map_or(home, |(_, note)| note.tone);
        let row = if has_trigs {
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
                let_chords_be_struck(session);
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
                let key = (session.preset().params.global.key, session.preset().scale());
                session.edit_pattern("Randomise", |pattern| {
                    randomise(pattern, &setup, key, f64::from(self.density.get()) / 100.0)
                });
                let_chords_be_struck(session);
            }
        });
        self.vary_and_freeze(ui, session, selection);
    }

    fn vary_and_freeze(&mut self, ui: &mut Ui, session: &mut Session, selection: &mut Selection) {
        caption(ui, "Vary it, or keep what it has just played");
        ui.horizontal(|ui| {
            if Button::new("Mutate", "Changes a few notes, for a near variation.").width(123.0).clicked(ui) {
                mutate(session);
                selection.notes.clear();
            }
            let bars = self.bars.unwrap_or_else(|| usual_bars(session));
            let text = format!("{bars} bar{}", if bars.get() == 1 { "" } else { "s" });
            let field = Field::of("Bars to freeze", "How many of the last bars Freeze keeps.", bars).text(&text);
            self.bars = field.number(ui, 59.5).map(BarCount::clamped).or(self.bars);
            let help = "Replaces this pattern with the notes that the track has just played, and makes it a Notes track.";
            if Button::new("Freeze", help).width(59.5).clicked(ui) {
                freeze(session, bars);
                ui.close();
            }
        });
        let count: usize = session.pattern().steps().iter().map(|step| step.controls().len()).sum();
        let (text, help) = (
            format!("Clear {count} recorded controls"),
            "Removes the controllers, pedal and bends that came with the notes.",
        );
        if count > 0 && Button::new("Clear controls", help).text(&text).width(250.0).clicked(ui) {
            session.edit_pattern("Clear Controls", |pattern| {
                pattern.steps_mut().iter_mut().for_each(Step::clear_controls)
            });
        }
    }
}

/// Chords change places whole, as each begins on the first of its steps.
fn reverse(pattern: &mut Pattern) {
    let (spans, length) = (Spans::in_pattern(pattern), pattern.steps().len());
    pattern.steps_mut().iter_mut().for_each(|step| step.chord = None);
    pattern.reverse();
    spans
        .placed()
        .for_each(|(start, span)| pattern.steps_mut()[length - start - span.steps].chord = Some(span.symbol));
}

/// A rhythm would not be heard on chords that are held.
fn let_chords_be_struck(session: &mut Session) {
    if session.shown().setup.source == Source::Chords {
        session.edit_track("Rhythm", |track| track.setup.chord_rhythm = true);
    }
}

fn mutate(session: &mut Session) {
    let (setup, preset, mut changed) = (session.shown().setup.clone(), session.preset(), false);
    let (key, scale) = (preset.params.global.key, preset.scale());
    session.edit_pattern("Mutate", |pattern| changed = pattern.mutate(&setup, key, scale, new_seed()));
    if !changed {
        session.say("There is nothing here to vary yet.");
    }
}
