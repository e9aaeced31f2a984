//! The chosen chord, in the inspector.

use super::strip::ChordEdit;
use super::{Spans, hear};
use crate::grid::inspector::{LINE, line};
use crate::session::Session;
use crate::theme::GAP;
use crate::widgets::{Button, Field, text_box};
use alberti_model::{StepCount, TICKS_PER_BEAT, Value};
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

    let beats = span.steps as f64 * session.step_rate().beats();
    let text = format!("{} beat{}", (beats * 100.0).round() / 100.0, if beats == 1.0 { "" } else { "s" });
    let help = "How many steps the chord lasts. Those after it move along.";
    let field = Field::of("Chord length", help, StepCount::of(span.steps))
        .notch(session.steps_in(TICKS_PER_BEAT) as i32);
    if let (Some(raw), _) =
        line(ui, "Length", None, |ui, width| field.text(&text).height(LINE).number(ui, width))
    {
        spans.list[index].steps = StepCount::clamped(raw).steps();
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
