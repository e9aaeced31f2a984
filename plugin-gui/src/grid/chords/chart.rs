//! The line in which chords are typed or pasted.

use super::spans::{Span, Spans};
use crate::session::Session;
use crate::theme::{CONTROL, GAP};
use crate::widgets::{Field, range};
use alberti_model::{Chart, ChordSymbol, Rate, TICKS_PER_BEAT, Ticks, Value};
use egui::{Align2, Key, TextEdit, Ui, vec2};

/// How long a new chord lasts, in halves of a bar; none is one beat.
const LENGTHS: [(&str, Ticks); 5] = [("1 beat", 0), ("½ bar", 1), ("1 bar", 2), ("2 bars", 4), ("4 bars", 8)];
const ONE_BAR: usize = 2;
const MENU_WIDTH: f32 = 92.0;

pub struct ChartLine {
    /// What is being typed, or was typed and is no chart.
    draft: Option<String>,
    /// A place in [`LENGTHS`].
    length: usize,
}

impl Default for ChartLine {
    fn default() -> Self {
        Self { draft: None, length: ONE_BAR }
    }
}

impl ChartLine {
    pub fn forget_draft(&mut self) {
        self.draft = None;
    }

    /// How long a new chord lasts.
    pub fn chord_ticks(&self, session: &Session) -> Ticks {
        match LENGTHS[self.length].1 {
            0 => TICKS_PER_BEAT,
            halves => (halves * session.ticks_in_bar() / 2).max(1),
        }
    }

    /// Leaves `spare` points free at the right. Says whether a chart was written.
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, spare: f32) -> bool {
        let symbols: Vec<_> = session.pattern().chords().map(|(_, symbol)| symbol).collect();
        let spelt = || symbols.iter().map(ChordSymbol::to_string).collect::<Vec<_>>().join(" ");
        let mut text = self.draft.clone().unwrap_or_else(spelt);
        let edit = TextEdit::singleline(&mut text)
            .id(ui.scope_id().with("chart"))
            .char_limit(16 * Chart::LIMIT)
            .hint_text("Type or paste chords, such as Am F C G")
            .align(Align2::LEFT_CENTER);
        let response = ui
            .add_sized(vec2(ui.available_width() - MENU_WIDTH - spare - GAP, CONTROL), edit)
            .accessible_name("Chord chart")
            .on_hover_text("Chords by name (Am7, F/A) or numeral (vi, V7), then Enter. N.C. is silence.");
        let (entered, escaped) =
            ui.input(|input| (input.key_pressed(Key::Enter), input.key_pressed(Key::Escape)));
        let is_done = response.lost_focus() || response.has_focus() && response.clicked_elsewhere();
        if response.changed() {
            self.draft = Some(text.clone());
        }
        let mut written = false;
        if is_done && escaped {
            self.draft = None;
        } else if is_done && self.draft.is_some() {
            written = self.enter(session, &text);
            if !written && entered {
                response.request_focus();
            }
        }

        let shown = format!("{} each", LENGTHS[self.length].0);
        let help = "How long each chord lasts. Choosing here spaces them all evenly.";
        let field = Field::new("Chord spacing", help, range(0, 0, ONE_BAR as i32), self.length as i32);
        let field = field.names(LENGTHS.map(|length| length.0)).text(&shown).colour(session.colour());
        if let Some(raw) = field.menu(ui, MENU_WIDTH) {
            self.length = raw as usize;
            self.lay_out(session, "Chord Spacing", &symbols);
        }
        written
    }

    /// A chart with as many chords as there were is a correction, and keeps their timing.
    fn enter(&self, session: &mut Session, text: &str) -> bool {
        if text.trim().is_empty() {
            return Spans::default().write(session, "Chord Chart");
        }
        let chart = match text.parse::<Chart>() {
            Ok(chart) => chart,
            Err(error) => {
                session.complain(format!("In the chart, {error}."));
                return false;
            }
        };
        session.remark.take_if(|remark| remark.text.starts_with("In the chart"));
        let mut spans = Spans::of(session);
        if spans.list.len() != chart.symbols().len() {
            return self.lay_out(session, "Chord Chart", chart.symbols());
        }
        spans.list.iter_mut().zip(chart.symbols()).for_each(|(span, &symbol)| span.symbol = symbol);
        spans.write(session, "Chord Chart")
    }

    /// Replaces the chords with these, all of one length. If that is no whole number of steps, the
    /// pattern gets a rate of its own.
    pub fn lay_out(&self, session: &mut Session, label: &'static str, symbols: &[ChordSymbol]) -> bool {
        let ticks = self.chord_ticks(session);
        let mut rates =
            std::iter::once(session.step_rate()).chain(Rate::all().filter(|&rate| rate >= Rate::SIXTEENTH));
        let rate = rates.find(|rate| ticks % rate.ticks() == 0).unwrap_or(session.step_rate());
        let steps = (ticks / rate.ticks()).max(1) as usize;
        let spans =
            Spans { lead_in: 0, list: symbols.iter().map(|&symbol| Span { symbol, steps }).collect() };
        let written = spans.write(session, label);
        if written && !symbols.is_empty() {
            let own_rate = Some(rate).filter(|&rate| rate != session.step_rate());
            session.edit_pattern(label, |pattern| {
                (pattern.rate, pattern.rest) = (own_rate.or(pattern.rate), false);
                pattern.steps_mut().iter_mut().for_each(|step| step.value = None);
            });
        }
        written
    }
}
