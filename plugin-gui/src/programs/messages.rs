//! A program's messages, as a table whose rows can be dragged.

use crate::theme::{self, CONTROL, GAP};
use crate::widgets::{
    Button, Field, Icon, clipped_text, column, context_menu, describe, item, row, take_left, take_top,
};
use alberti_model::{
    Data, Pitch, Program, ProgramId, ProgramMessage, ProgramMessageKind as Kind, Spec, Value, Wide,
};
use egui::{Align2, CursorIcon, Label, Rect, Response, RichText, Role, ScrollArea, Sense, Ui, vec2};

const PITCH: f32 = CONTROL + GAP / 2.0;
const HANDLE: f32 = 18.0;
const DELETE: f32 = CONTROL + 2.0;
/// Each column's heading and share of the width.
const COLUMNS: [(&str, f32); 5] =
    [("Message", 0.31), ("Ch", 0.13), ("Number", 0.19), ("Value", 0.17), ("Wait", 0.2)];

#[derive(Default)]
pub struct Table {
    /// Where the row being dragged is now.
    dragged: Option<usize>,
    /// A row to scroll to on the next frame.
    pub reveal: Option<usize>,
}

impl Table {
    /// Changes `program`, and returns the name of the undo step if it did.
    pub fn show(&mut self, ui: &mut Ui, mut rest: Rect, program: &mut Program) -> Option<&'static str> {
        if program.messages.is_empty() {
            let text = "When this program fires, its messages go out in order: a sound for each synth, controllers, \
                        or notes that trigger something.\n\nAdd one, or press Learn and play them.";
            column(ui, rest.shrink(GAP), "hint", |ui| {
                ui.add(Label::new(RichText::new(text).color(theme::DIM)).wrap())
            });
            return None;
        }
        // The scroll bar's room is always left, so that the columns keep still as rows are added.
        let shared = rest.width() - HANDLE - DELETE - 6.0 * GAP / 2.0 - GAP;
        let widths = COLUMNS.map(|(_, share)| (shared * share).floor());
        let mut head = take_top(&mut rest, 16.0, 2.0);
        take_left(&mut head, HANDLE, GAP / 2.0);
        for ((title, _), width) in COLUMNS.into_iter().zip(widths) {
            let cell = take_left(&mut head, width, GAP / 2.0);
            clipped_text(ui.painter(), cell, Align2::CENTER_CENTER, title, theme::small(), theme::DIM);
        }
        let list = ScrollArea::vertical().auto_shrink(false);
        column(ui, rest, "messages", |ui| list.show(ui, |ui| self.rows(ui, program, widths)).inner)
    }

    fn rows(&mut self, ui: &mut Ui, program: &mut Program, widths: [f32; 5]) -> Option<&'static str> {
        let (messages, mut step) = (&mut program.messages, None);
        let (all, _) =
            ui.allocate_exact_size(vec2(ui.available_width(), PITCH * messages.len() as f32), Sense::hover());
        let line = |index: usize| {
            Rect::from_min_size(all.min + vec2(0.0, PITCH * index as f32), vec2(all.width(), CONTROL))
        };
        let pointer = ui.input(|input| input.pointer.interact_pos().filter(|_| input.pointer.primary_down()));
        self.dragged = self.dragged.zip(pointer).map(|(from, pointer)| {
            let to = (((pointer.y - all.top()) / PITCH).max(0.0) as usize).min(messages.len() - 1);
            if to != from {
                messages.reorder(from, to);
                step = Some("Move Message");
            }
            to
        });
        if let Some(index) = self.reveal.take().or(self.dragged) {
            ui.scroll_to_rect(line(index), None);
        }
        let (mut deleted, mut moved, mut doubled) = (None, None, None);
        let (count, full) = (messages.len(), messages.is_full());
        for (index, message) in messages.iter_mut().enumerate() {
            let (before, name) = (*message, format!("Message {}", index + 1));
            if self.dragged == Some(index) {
                ui.painter().rect_stroke(
                    line(index),
                    theme::RADIUS,
                    (1.0, theme::ACCENT),
                    egui::StrokeKind::Outside,
                );
            }
            row(ui, line(index), index, |ui| {
                let handle = handle(ui, &name);
                if handle.drag_started() {
                    self.dragged = Some(index);
                }
                context_menu(&handle, 140.0, |ui| {
                    moved = moved.or(item(ui, "Move Up", "", index > 0).then(|| (index, index - 1)));
                    moved =
                        moved.or(item(ui, "Move Down", "", index + 1 < count).then_some((index, index + 1)));
                    doubled = doubled.or(item(ui, "Duplicate", "", !full).then_some(index));
                });
                fields(ui, &name, message, widths);
                let label = format!("Delete {name}");
                deleted = deleted.or(Button::icon(Icon::Close, &label, "Deletes this message.")
                    .flat()
                    .clicked(ui)
                    .then_some(index));
            });
            step = step.or((*message != before).then_some("Edit Message"));
        }
        if let Some(index) = deleted {
            messages.remove(index);
            step = Some("Delete Message");
        } else if let Some((from, to)) = moved {
            messages.reorder(from, to);
            step = Some("Move Message");
        } else if let Some(index) = doubled {
            messages.push(messages[index]);
            messages.reorder(count, index + 1);
            step = Some("Duplicate Message");
        }
        step
    }
}

fn handle(ui: &mut Ui, name: &str) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(HANDLE, CONTROL), Sense::click_and_drag());
    let colour = if response.hovered() || response.has_focus() { theme::TEXT } else { theme::FAINT };
    for (x, y) in [-2.5, 2.5].into_iter().flat_map(|x| [-5.0, 0.0, 5.0].map(|y| (x, y))) {
        ui.painter().circle_filled(rect.center() + vec2(x, y), 1.2, colour);
    }
    let help = "Drag to reorder. Right-click to move or duplicate.";
    describe(response.on_hover_cursor(CursorIcon::Grab), Role::Button, &format!("Move {name}"), help)
}

fn fields(ui: &mut Ui, name: &str, message: &mut ProgramMessage, widths: [f32; 5]) {
    let label = format!("{name} kind");
    let kind = Field::of(&label, "What kind of MIDI message it is.", message.kind);
    if let Some(raw) = kind.choice_help(|raw| Kind::clamped(raw).help()).menu(ui, widths[0]) {
        *message = starting(Kind::clamped(raw), *message);
    }
    let mut number = |column: usize, what: &str, help: &str, shown: Option<(Spec, i32)>| match shown {
        Some((spec, raw)) => {
            Field::new(&format!("{name} {what}"), help, spec, raw).number(ui, widths[column]).unwrap_or(raw)
        }
        None => {
            ui.add_space(widths[column] + GAP / 2.0);
            0
        }
    };
    fn of<T: Value>(value: T) -> Option<(Spec, i32)> {
        Some((T::SPEC, value.raw()))
    }
    message.channel =
        Value::clamped(number(1, "channel", "Its channel, before an output remaps it.", of(message.channel)));
    let (first, second) = (message.data1.raw(), message.data2.raw());
    let (first, second) = match message.kind {
        Kind::NoteOn | Kind::NoteOff => (
            number(2, "number", "The note.", of(Pitch::clamped(first))),
            number(3, "value", "Its velocity.", of(message.data2)),
        ),
        Kind::Program => {
            let program =
                number(2, "number", "The program, counted from 1.", of(ProgramId::clamped(first + 1)));
            number(3, "", "", None);
            (program - 1, second)
        }
        Kind::Pressure => {
            number(2, "", "", None);
            (number(3, "value", "The pressure.", of(message.data1)), second)
        }
        Kind::Bend => {
            number(2, "", "", None);
            let bend = number(
                3,
                "value",
                "The pitch wheel; 8192 is its centre.",
                of(Wide::clamped(first | second << 7)),
            );
            (bend & 127, bend >> 7)
        }
        _ => (
            number(2, "number", "The controller.", of(message.data1)),
            number(3, "value", "Its value.", of(message.data2)),
        ),
    };
    (message.data1, message.data2) = (Data::clamped(first), Data::clamped(second));
    message.delay =
        Value::clamped(number(4, "wait", "The wait after the message before.", of(message.delay)));
}

/// `like` as a message of `kind`, with values that make sense for that kind.
pub fn starting(kind: Kind, like: ProgramMessage) -> ProgramMessage {
    let note = if matches!(like.kind, Kind::NoteOn | Kind::NoteOff) {
        like.data1.raw()
    } else {
        Pitch::MIDDLE_C.raw()
    };
    let (data1, data2) = match kind {
        Kind::NoteOn => (note, 100),
        Kind::NoteOff => (note, 0),
        // Channel volume, at its usual level.
        Kind::Control => (7, 100),
        Kind::Bend => (0, 64),
        _ => (0, 0),
    };
    ProgramMessage { kind, data1: Data::clamped(data1), data2: Data::clamped(data2), ..like }
}
