//! The list of all programs.

use crate::session::Session;
use crate::theme::{self, CONTROL, GAP, RADIUS};
use crate::widgets::{
    Button, clipped_text, column, describe, heading, row_from_right, take_left, take_right, take_top,
};
use alberti_model::{Program, ProgramId, Value, is_default};
use egui::{Align2, Rect, Response, Role, ScrollArea, Sense, StrokeKind, Ui, vec2};

const ROW: f32 = 22.0;

#[derive(Default)]
pub struct List {
    only_used: bool,
}

impl List {
    pub fn show(&mut self, ui: &mut Ui, mut rest: Rect, session: &Session, chosen: &mut ProgramId) {
        let head = take_top(&mut rest, CONTROL, GAP / 2.0);
        heading(ui, head, "Programs");
        row_from_right(ui, head, "list head", |ui| {
            let used = Button::new("Used only", "Hides the programs that are empty.").text("Used");
            self.only_used ^= used.on(self.only_used).flat().clicked(ui);
        });
        let document = &session.preset().document;
        let listed = |&id: &ProgramId| !self.only_used || id == *chosen || !is_default(document.program(id));
        let ids: Vec<_> = ProgramId::all().filter(listed).collect();
        column(ui, rest, "programs", |ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW, ids.len(), |ui, rows| {
                for &id in &ids[rows] {
                    if entry(ui, id, document.program(id), id == *chosen).clicked() {
                        *chosen = id;
                    }
                }
            });
        });
    }
}

fn entry(ui: &mut Ui, id: ProgramId, program: &Program, chosen: bool) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::click());
    let painter = ui.painter();
    if chosen || response.hovered() || response.has_focus() {
        painter.rect_filled(rect, RADIUS, if response.hovered() { theme::HOVER } else { theme::RAISED });
    }
    if chosen {
        painter.rect_stroke(rect, RADIUS, (1.0, theme::ACCENT), StrokeKind::Inside);
    }
    let mut rest = rect.shrink2(vec2(5.0, 0.0));
    let number = take_left(&mut rest, 21.0, 6.0);
    clipped_text(painter, number, Align2::RIGHT_CENTER, &id.to_string(), theme::small(), theme::DIM);
    if !program.messages.is_empty() {
        let count = program.messages.len().to_string();
        clipped_text(
            painter,
            take_right(&mut rest, 14.0, 2.0),
            Align2::RIGHT_CENTER,
            &count,
            theme::small(),
            theme::ACCENT,
        );
    }
    clipped_text(painter, rest, Align2::LEFT_CENTER, title(program), theme::body(), theme::TEXT);
    let help = format!("Fires on Program Change {} (0-127 on the wire). {}", id.index(), program.name);
    describe(response, Role::Button, &format!("Program {id}"), help.trim_end())
}

/// Its name, or a word that shows it is in use.
pub fn title(program: &Program) -> &str {
    if program.name.is_empty() && !is_default(program) { "Unnamed" } else { &program.name }
}
