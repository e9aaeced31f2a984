//! A running list of the MIDI that comes in and goes out.

use crate::session::Session;
use crate::theme::{self, CONTROL, GAP};
use crate::widgets::{
    Button, Icon, clipped_text, column, describe, heading, row_from_right, take_left, take_top,
};
use alberti_engine::link::Report;
use alberti_model::{Message, OutputId};
use egui::{Align2, Rect, Role, ScrollArea, Sense, Ui, vec2};
use std::collections::VecDeque;

const LINES_KEPT: usize = 2000;
const LINE: f32 = 16.0;

#[derive(Default)]
pub struct Monitor {
    /// Each message with the output it left through, or `None` if it came in.
    lines: VecDeque<(Option<OutputId>, Message)>,
    paused: bool,
    hides_notes: bool,
}

impl Monitor {
    /// Takes this frame's traffic, but for the clock, which would drown the rest.
    pub fn listen(&mut self, session: &Session) {
        for report in session.reports.iter().filter(|_| !self.paused) {
            let line = match *report {
                Report::Received(message, _) => (None, message),
                Report::Sent(output, message) => (Some(output), message),
            };
            if line.1 != Message::Clock && !(self.hides_notes && is_note(line.1)) {
                self.lines.push_back(line);
            }
        }
        self.lines.drain(..self.lines.len().saturating_sub(LINES_KEPT));
    }

    pub fn show(&mut self, ui: &mut Ui, mut rest: Rect) {
        let head = take_top(&mut rest, CONTROL, GAP / 2.0);
        heading(ui, head, "Monitor");
        row_from_right(ui, head, "monitor head", |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            if Button::icon(Icon::Close, "Clear the monitor", "Empties the list.").flat().clicked(ui) {
                self.lines.clear();
            }
            self.paused ^= Button::new("Pause", "Stops the list.").on(self.paused).flat().clicked(ui);
            let notes = Button::new("Show notes", "Lists notes as well as other messages.").text("Notes");
            if notes.on(!self.hides_notes).colour(theme::IDLE).flat().clicked(ui) {
                self.hides_notes ^= true;
                self.lines.retain(|&(_, message)| !is_note(message));
            }
        });
        ui.painter().rect_filled(rest, theme::RADIUS, theme::GROUND);
        if self.lines.is_empty() {
            return clipped_text(
                ui.painter(),
                rest,
                Align2::CENTER_CENTER,
                "No MIDI yet",
                theme::small(),
                theme::DIM,
            );
        }
        column(ui, rest.shrink(GAP / 2.0), "monitor", |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let area =
                ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).stick_to_bottom(true);
            area.show_rows(ui, LINE, self.lines.len(), |ui, rows| {
                self.lines.range(rows).for_each(|&(output, message)| line(ui, output, message));
            });
        });
    }
}

fn is_note(message: Message) -> bool {
    matches!(message, Message::NoteOn(..) | Message::NoteOff(..))
}

fn line(ui: &mut Ui, output: Option<OutputId>, message: Message) {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), LINE), Sense::hover());
    let way = output.map_or("In".into(), |output| format!("Out {output}"));
    let channel = message.channel().map(|channel| format!("Ch {channel}")).unwrap_or_default();
    let mut rest = rect.shrink2(vec2(2.0, 0.0));
    let cells = [
        (take_left(&mut rest, 31.0, 2.0), &way, if output.is_some() { theme::ACCENT } else { theme::TEXT }),
        (take_left(&mut rest, 32.0, 2.0), &channel, theme::DIM),
        (rest, &message.to_string(), theme::TEXT),
    ];
    for (cell, text, colour) in cells {
        clipped_text(ui.painter(), cell, Align2::LEFT_CENTER, text, theme::small(), colour);
    }
    let bytes: Vec<_> = message.bytes().iter().map(|byte| format!("{byte:02X}")).collect();
    describe(response, Role::ListItem, &format!("{way}, {channel}, {message}"), &bytes.join(" "));
}
