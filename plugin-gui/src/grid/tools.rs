//! The Tools panel: edits of the whole pattern.

use super::generate::randomise;
use super::rows::row_name;
use super::selection::Selection;
use crate::session::Session;
use crate::widgets::{Button, Field, caption};
use alberti_model::{Chance, Pattern, Source, Step, StepCount, Tone, Trig, Value};
use egui::Ui;

/// A button's label and help, whether it can be used, and what it does.
type Edit<'a> = (&'static str, &'a str, bool, &'a dyn Fn(&mut Pattern));

pub struct Tools {
    hits: StepCount,
    first_hit: StepCount,
    density: Chance,
}

impl Default for Tools {
    fn default() -> Self {
        Self { hits: StepCount::of(5), first_hit: StepCount::of(1), density: Chance::clamped(60) }
    }
}

impl Tools {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, selection: &mut Selection) {
        let (setup, step, length) =
            (session.shown().setup.clone(), selection.step, session.pattern().steps().len());
        let can_grow = |by: usize| length + by <= StepCount::LIMIT;
        let edits: [Edit; 8] = [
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
                let key = (session.preset().params.global.key, session.preset().scale());
                session.edit_pattern("Randomise", |pattern| {
                    randomise(pattern, &setup, key, f64::from(self.density.get()) / 100.0)
                });
            }
        });
    }
}
