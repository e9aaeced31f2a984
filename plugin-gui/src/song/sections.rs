//! The row of named sections, and the menu that adds one.

use super::actions::{self, Selected};
use super::axis::Axis;
use super::form::{self, Part};
use crate::session::Session;
use crate::shortcuts::Edit;
use crate::theme::{self, GAP, RADIUS};
use crate::widgets::{Button, Icon, caption, clipped_text, context_menu, describe, item, menu};
use alberti_model::Ticks;
use egui::{Align2, CursorIcon, PointerButton, Rect, Role, Sense, StrokeKind, Ui, vec2};

const NAMES: [&str; 8] = ["Intro", "Verse", "Pre-chorus", "Chorus", "Bridge", "Break", "Drop", "Outro"];
const LENGTHS: [Ticks; 5] = [2, 4, 8, 16, 32];

pub fn title(part: &Part) -> &str {
    part.name.as_deref().filter(|name| !name.is_empty()).unwrap_or("Unnamed")
}

/// The button that adds a section of `bars`. Yields the new section.
pub fn add_button(ui: &mut Ui, session: &mut Session, bars: &mut Ticks) -> Option<Selected> {
    let help = "Adds bars at the end of the song, in which every track plays the pattern that it shows.";
    let button = Button::new("Add section", help).with_icon(Icon::Plus).show(ui);
    let chosen = menu(&button, 210.0, |ui| {
        ui.horizontal(|ui| {
            ui.add_space(GAP);
            caption(ui, "Bars");
            for length in LENGTHS {
                let (label, text) = (format!("{length} bars long"), length.to_string());
                let choice = Button::new(&label, "The length of the new section.").text(&text);
                if choice.on(*bars == length).width(29.0).height(20.0).clicked(ui) {
                    *bars = length;
                }
            }
        });
        let sections = &session.preset().document.info.sections;
        let hint = |name| if sections.iter().any(|section| section.name == name) { "as before" } else { "" };
        NAMES.into_iter().filter(|&name| item(ui, name, hint(name), true)).last()
    });
    chosen.flatten().map(|name| actions::add_section(session, name, *bars))
}

/// Yields what a menu asks for the selection.
pub fn show(
    ui: &Ui,
    rect: Rect,
    axis: &Axis,
    session: &mut Session,
    selected: &mut Option<Selected>,
) -> Option<Edit> {
    let (parts, painter, mut asked) = (form::parts(session.preset()), ui.painter_at(rect), None);
    if parts.is_empty() {
        let hint = "Add a section, or drag along a track to draw a clip.";
        clipped_text(&painter, rect.shrink(GAP / 2.0), Align2::LEFT_CENTER, hint, theme::small(), theme::DIM);
    }
    for (index, part) in parts.iter().enumerate() {
        let (start, whole) = (part.stretch.start, axis.rect(&part.stretch, rect.y_range()));
        let block = whole.shrink2(vec2(1.0, 0.0)).intersect(rect);
        if !block.is_positive() {
            continue;
        }
        let label = format!("Section {}, {}", title(part), axis.name(&part.stretch));
        let help =
            "Click to select, drag to move, double-click to play from here. Drag its end for its length.";
        let response = ui.interact(block, ui.scope_id().with(("section", index)), Sense::click_and_drag());
        let response = describe(response, Role::Button, &label, help);
        let is_selected = *selected == Some(Selected::Section(start));
        painter.rect_filled(
            block,
            RADIUS,
            if is_selected || response.hovered() { theme::HOVER } else { theme::RAISED },
        );
        if is_selected {
            painter.rect_stroke(block, RADIUS, (1.5, theme::TEXT), StrokeKind::Inside);
        }
        let ink = if part.name.is_some() { theme::TEXT } else { theme::DIM };
        clipped_text(
            &painter,
            block.shrink2(vec2(6.0, 0.0)),
            Align2::LEFT_CENTER,
            title(part),
            theme::strong(),
            ink,
        );

        let is_at_end = |x: f32| x > whole.right() - (whole.width() / 3.0).min(8.0);
        if response.hover_pos().is_some_and(|pointer| is_at_end(pointer.x)) {
            ui.ctx().set_cursor_icon(CursorIcon::ResizeHorizontal);
        }
        if response.clicked() || response.secondary_clicked() || response.drag_started() {
            *selected = Some(Selected::Section(start));
        }
        if response.double_clicked() {
            super::ruler::locate(session, start);
        }
        if let Some(origin) =
            ui.input(|input| input.pointer.press_origin()).filter(|_| response.drag_started())
        {
            ui.data_mut(|data| data.insert_temp(response.id, is_at_end(origin.x)));
        }
        let dropped = response.drag_stopped_by(PointerButton::Primary);
        if let Some(pointer) =
            response.interact_pointer_pos().filter(|_| dropped || response.dragged_by(PointerButton::Primary))
        {
            let tick = axis.tick_at(pointer.x);
            let resizes = ui.data(|data| data.get_temp(response.id)) == Some(true);
            let to = parts.iter().rposition(|other| other.stretch.start <= tick).unwrap_or(0);
            let line = match resizes {
                true => axis.snap(tick).max(start + axis.bar),
                false if to > index => parts[to].stretch.end,
                false => parts[to].stretch.start,
            };
            painter.vline(axis.x_of(line), rect.y_range(), (3.0, theme::ACCENT));
            if dropped && resizes {
                actions::edit_section(session, "Section Length", start, |plans, index| {
                    plans[index].length = line - start
                });
            } else if dropped && to != index {
                *selected = Some(actions::move_section(session, start, to));
            }
        }
        context_menu(&response, 200.0, |ui| {
            if item(ui, "Play from here", "", true) {
                super::ruler::locate(session, start);
                session.play(true);
            }
            if item(ui, "Loop this section", "", true) {
                actions::set_loop(session, Some(part.stretch.clone()));
            }
            asked = Edit::short_menu(ui, &[Edit::Copy, Edit::Paste, Edit::Duplicate, Edit::Delete]);
            if item(ui, "Remove only the name", "", part.name.is_some()) {
                session.edit("Remove Section Name", |preset| form::unmark_section(preset, start));
            }
        });
    }
    asked
}
