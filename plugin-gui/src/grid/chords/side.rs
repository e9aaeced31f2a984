//! The chosen chord, in the inspector.

use super::strip::ChordEdit;
use super::{Spans, hear};
use crate::grid::inspector::{LINE, line};
use crate::session::Session;
use crate::theme::GAP;
use crate::widgets::{Button, Field, range, text_box};
use alberti_model::StepCount;
use egui::Ui;

pub fn show(ui: &mut Ui, session: &mut Session, mut spans: Spans, index: usize) {
    let span = spans.list[index];
    let mut typed = None;
    line(ui, "Chord", None, |ui, width| {
        let (response, text) = text_box(ui, "Chord name", &span.symbol.to_string(), width);
        response.on_hover_text("Type another chord in its place.");
        typed = text;
        None
    });
    match typed.map(|text| text.parse()) {
        Some(Ok(symbol)) => {
            spans.list[index].symbol = symbol;
            spans.write(session, "Change Chord");
            hear(session, session.track, &[symbol]);
        }
        Some(Err(error)) => session.complain(format!("{error}.")),
        None => {}
    }
    ui.add_space(GAP / 2.0);

    // It counts in beats, unless the chord ends between two.
    let step = session.step_rate().beats();
    let beats = span.steps as f64 * step;
    let (unit, per_unit) =
        if (beats - beats.round()).abs() < 1e-9 { ("beat", 1.0 / step) } else { ("step", 1.0) };
    let in_units = |steps: f64| (steps / per_unit).round().max(1.0) as i32;
    let count = in_units(span.steps as f64);
    let text = format!("{count} {unit}{}", if count == 1 { "" } else { "s" });
    let spec = range(1, in_units(StepCount::LIMIT as f64), in_units(session.bar_beats() / step));
    let help = "How long the chord lasts. Those after it move along.";
    let field = Field::new("Chord length", help, spec, count).notch(in_units(1.0));
    if let (Some(raw), _) =
        line(ui, "Length", None, |ui, width| field.text(&text).height(LINE).number(ui, width))
    {
        spans.list[index].steps = StepCount::of((f64::from(raw) * per_unit).round() as usize).steps();
        spans.write(session, "Chord Length");
    }
    ui.add_space(2.0);
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        let width = ((ui.available_width() - 4.0 - GAP / 2.0) / 3.0).floor();
        for (edit, text, help) in ChordEdit::ALL {
            if Button::new(&format!("{text} chord"), help).text(text).width(width).height(20.0).clicked(ui) {
                edit.run(session, index);
            }
        }
    });
}
