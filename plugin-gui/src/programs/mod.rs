//! The Programs page: what each Program Change sets off.

mod list;
mod messages;
mod scene;

use crate::outputs::Monitor;
use crate::session::Session;
use crate::shortcuts::Edit;
use crate::theme::{self, CONTROL, GAP};
use crate::widgets::{
    Button, Icon, caption, clipped_text, item, menu, panel, row, row_from_right, take_bottom, take_left,
    take_right, take_top, text_box,
};
use alberti_engine::Action;
use alberti_engine::link::Command;
use alberti_model::{
    Delay, Destination, Program, ProgramId, ProgramMessage, ProgramMessageKind as Kind, Value, is_default,
};
use egui::{Align2, Rect, ScrollArea, Ui};
use std::sync::Arc;

#[derive(Default)]
pub struct Page {
    chosen: ProgramId,
    copied: Option<Program>,
    list: list::List,
    table: messages::Table,
    /// The program that incoming messages are added to, and how many it had before.
    learning: Option<(ProgramId, usize)>,
}

impl Page {
    /// Fills `ui.max_rect()`.
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, monitor: &mut Monitor) {
        let mut middle = ui.max_rect();
        let width = middle.width();
        let left = take_left(&mut middle, (width * 0.2).round(), GAP);
        let mut right = take_right(&mut middle, (width * 0.28).round(), GAP);
        // The list comes last, so that a name being typed goes to the program it was typed for.
        let id = self.chosen;
        let mut program = session.preset().document.program(id).clone();

        let mut middle = panel(ui, middle);
        let (head, foot) = (take_top(&mut middle, CONTROL, GAP), take_bottom(&mut middle, CONTROL, GAP));
        let scene_height = (right.height() * 0.45).round();
        let scene = panel(ui, take_top(&mut right, scene_height, GAP));
        let steps = [
            self.learn(session, &mut program),
            self.head(ui, head, session, &mut program),
            self.table.show(ui, middle, &mut program),
            row(ui, foot, "add", |ui| self.adders(ui, &mut program)),
            scene::show(ui, scene, session.preset(), &mut program),
        ];
        if let Some(step) = steps.into_iter().flatten().next() {
            session.edit(step, |preset| *preset.document.program_mut(id) = program);
        }
        row_from_right(ui, foot, "edit", |ui| self.edit_menus(ui, session));
        if let Some(edit) = Edit::pressed(ui) {
            self.apply(edit, session);
        }
        monitor.show(ui, panel(ui, right));
        self.list.show(ui, panel(ui, left), session, &mut self.chosen);
    }

    fn apply(&mut self, edit: Edit, session: &mut Session) {
        let document = &session.preset().document;
        let own = document.program(self.chosen).clone();
        let free =
            ProgramId::all().skip(self.chosen.index() + 1).find(|&id| is_default(document.program(id)));
        if matches!(edit, Edit::Cut | Edit::Copy) {
            self.copied = Some(own.clone());
        }
        let (label, to, program) = match (edit, self.copied.clone(), free) {
            (Edit::Cut | Edit::Delete, ..) => ("Clear Program", self.chosen, Program::default()),
            (Edit::Paste, Some(copied), _) => ("Paste Program", self.chosen, copied),
            (Edit::Duplicate, _, Some(free)) => ("Duplicate Program", free, own),
            _ => return,
        };
        session.edit(label, |preset| *preset.document.program_mut(to) = program);
        self.chosen = to;
    }

    fn head(
        &self,
        ui: &mut Ui,
        mut rect: Rect,
        session: &mut Session,
        program: &mut Program,
    ) -> Option<&'static str> {
        let (number, fire) = (take_left(&mut rect, 34.0, GAP / 2.0), take_right(&mut rect, 92.0, GAP / 2.0));
        clipped_text(
            ui.painter(),
            number,
            Align2::CENTER_CENTER,
            &self.chosen.to_string(),
            theme::title(),
            theme::ACCENT,
        );
        let (response, typed) =
            row(ui, rect, "name", |ui| text_box(ui, "Program name", &program.name, rect.width()));
        response.on_hover_text("A name for this program, such as a song's.");
        let send =
            Button::new("Send now", "Fires this program.").with_icon(Icon::Play).on(true).width(fire.width());
        if row(ui, fire, "fire", |ui| {
            send.enabled(!program.messages.is_empty() || !program.scene.is_empty()).clicked(ui)
        }) {
            let outputs = &session.preset().document.outputs;
            if !program.messages.is_empty()
                && !outputs.iter().any(|to| to.play_sequence && to.destination != Destination::Off)
            {
                session.say("No output plays programs. Turn Play Programs on for one on the Outputs page.");
            }
            session.send(Command::Do(Action::Fire(self.chosen)));
        }
        program.name = typed?;
        Some("Rename Program")
    }

    fn adders(&mut self, ui: &mut Ui, program: &mut Program) -> Option<&'static str> {
        let (room, count) = (!program.messages.is_full(), program.messages.len());
        let help = if room { "Adds a message at the end." } else { "A program holds 16 messages." };
        let add = Button::new("Add message", help).text("Add").with_icon(Icon::Plus).enabled(room).show(ui);
        let kind = menu(&add, 140.0, |ui| Kind::all().filter(|kind| item(ui, kind.name(), "", true)).last())
            .flatten();
        let learn = Button::new("Learn", "Adds each MIDI message that comes in.").with_icon(Icon::Record);
        if learn
            .on(self.learning.is_some())
            .colour(theme::DANGER)
            .enabled(room || self.learning.is_some())
            .clicked(ui)
        {
            self.learning = self.learning.is_none().then_some((self.chosen, count));
        }
        let like = ProgramMessage {
            delay: Delay::default(),
            ..program.messages.last().copied().unwrap_or_default()
        };
        program.messages.push(messages::starting(kind?, like));
        self.table.reveal = Some(count);
        Some("Add Message")
    }

    fn learn(&mut self, session: &mut Session, program: &mut Program) -> Option<&'static str> {
        self.learning.take_if(|(id, _)| *id != self.chosen);
        let (_, known) = self.learning?;
        let (heard, mut step): (Vec<_>, _) = (
            session.received().filter_map(|(message, _)| ProgramMessage::from_message(message)).collect(),
            None,
        );
        for message in heard {
            // A knob or wheel sends a stream of values, of which only the last is meant.
            let sweeps = |last: &&mut ProgramMessage| {
                let same = (last.kind, last.channel) == (message.kind, message.channel);
                same && (matches!(last.kind, Kind::Bend | Kind::Pressure)
                    || last.kind == Kind::Control && last.data1 == message.data1)
            };
            if let Some(last) = program.messages.iter_mut().skip(known).last().filter(sweeps) {
                *last = message;
            } else if !program.messages.push(message) {
                self.learning = None;
                session.say("Learning has stopped: a program holds 16 messages.");
                break;
            }
            (step, self.table.reveal) = (Some("Learn Message"), Some(program.messages.len() - 1));
        }
        step
    }

    fn edit_menus(&self, ui: &mut Ui, session: &mut Session) {
        let (id, programs) = (self.chosen, session.preset().document.programs.clone());
        let used: Vec<_> = ProgramId::all().filter(|id| !is_default(&programs[id.index()])).collect();
        let clear = Button::new("Clear", "Empties this program, or all of them.").opens_menu();
        menu(&clear.enabled(!used.is_empty()).show(ui), 160.0, |ui| {
            if item(ui, "This Program", "", used.contains(&id)) {
                session.edit("Clear Program", |preset| *preset.document.program_mut(id) = Program::default());
            }
            if item(ui, "All Programs", "", true) {
                let empty = Arc::new(std::array::from_fn(|_| Program::default()));
                session.edit("Clear All Programs", |preset| preset.document.programs = empty);
                session.say("All programs are cleared. Undo brings them back.");
            }
        });
        let copy = Button::new("Copy from", "Replaces this program's messages and scene with another's.")
            .opens_menu();
        menu(&copy.show(ui), 220.0, |ui| {
            let others: Vec<_> = used.iter().filter(|&&other| other != id).collect();
            if others.is_empty() {
                caption(ui, "No other program has anything in it");
            }
            ScrollArea::vertical().max_height(280.0).min_scrolled_height(280.0).show(ui, |ui| {
                for other in others {
                    let source = &programs[other.index()];
                    if item(ui, &format!("{other} {}", list::title(source)), "", true) {
                        let own = &programs[id.index()].name;
                        let name = if own.is_empty() { &source.name } else { own }.clone();
                        session.edit("Copy Program", |preset| {
                            *preset.document.program_mut(id) = Program { name, ..source.clone() }
                        });
                    }
                }
            });
        });
    }
}
