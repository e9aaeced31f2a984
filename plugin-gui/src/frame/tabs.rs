//! The page tabs and the pattern slots.

use crate::session::Session;
use crate::song::free_slots;
use crate::theme::{self, GAP};
use crate::widgets::{Button, context_menu, item, row_from_right};
use alberti_model::{ParamId, Pattern, PatternId, Selection, TrackParam, Value};
use egui::{Align2, Role, Sense, StrokeKind, Ui, WidgetInfo, vec2};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Page {
    Grid,
    Tracker,
    Song,
    Programs,
    Outputs,
    Keyboard,
}

const PAGES: [(Page, &str); 6] = [
    (Page::Grid, "Draw the pattern of one track."),
    (Page::Tracker, "All tracks side by side, as rows."),
    (Page::Song, "The arrangement, the launcher and the transpose sequence."),
    (Page::Programs, "What each Program Change sends and switches."),
    (Page::Outputs, "Where MIDI goes and comes from."),
    (Page::Keyboard, "Send patterns to a MIDIswitch keyboard."),
];

#[derive(Default)]
pub struct Tabs {
    copied: Option<Arc<Pattern>>,
}

impl Tabs {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        ui.spacing_mut().item_spacing.x = 0.0;
        for (page, help) in PAGES {
            if tab(ui, &format!("{page:?}"), help, page == session.page, session.colour()) {
                session.page = page;
            }
        }
        row_from_right(ui, ui.available_rect_before_wrap(), "slots", |ui| {
            ui.spacing_mut().item_spacing.x = 1.0;
            let chained = session.params().pattern == Selection::CHAIN;
            let chain = Button::new(
                "Chain",
                "Plays the track's arrangement from the Song page in place of one pattern.",
            );
            if chain.on(chained).colour(session.colour()).height(22.0).width(44.0).clicked(ui) {
                let slot = session.pattern_id();
                session.choose_pattern(slot);
                let selection = if chained { slot.into() } else { Selection::CHAIN };
                session.set_param(ParamId::Track(session.track, TrackParam::Pattern), selection.raw());
            }
            ui.add_space(GAP / 2.0);
            let width = ((ui.available_width() - GAP / 2.0) / 16.0 - 1.0).min(26.0).floor();
            PatternId::all().rev().for_each(|slot| self.slot(ui, session, slot, width));
        });
    }

    fn slot(&mut self, ui: &mut Ui, session: &mut Session, slot: PatternId, width: f32) {
        let (used, shown) = (!session.shown().pattern(slot).is_blank(), slot == session.pattern_id());
        if session.shown().pattern(slot).rest && !shown {
            return rest_slot(ui, session, slot, width);
        }
        let (label, text) = (format!("Pattern {slot}"), slot.to_string());
        let button =
            Button::new(&label, "Shows and plays this pattern. Right-click to copy or clear it.").text(&text);
        let response =
            button.on(shown).dim(!used).colour(session.colour()).width(width).height(22.0).show(ui);
        if used && !shown {
            ui.painter().hline(
                response.rect.shrink(5.0).x_range(),
                response.rect.bottom() - 2.5,
                (2.0, session.colour()),
            );
        }
        if !shown
            && session.status.tracks[session.track.index()]
                .playhead
                .is_some_and(|playhead| playhead.pattern == slot)
        {
            ui.painter().rect_stroke(response.rect, theme::RADIUS, (1.0, theme::TEXT), StrokeKind::Inside);
        }
        if response.clicked() {
            session.choose_pattern(slot);
        }
        context_menu(&response, 190.0, |ui| {
            let pattern = session.shown().patterns[slot.index()].clone();
            let others = free_slots(session.preset(), session.track).filter(|&other| other != slot);
            let free = others.min_by_key(|&other| other < slot);
            if item(ui, "Copy pattern", "", true) {
                self.copied = Some(pattern.clone());
            }
            if let (true, Some(copied)) = (item(ui, "Paste pattern", "", self.copied.is_some()), &self.copied)
            {
                session.edit_track("Paste Pattern", |track| track.patterns[slot.index()] = copied.clone());
            }
            let target = free.map(|free| format!("to {free}")).unwrap_or_default();
            if let (true, Some(free)) = (item(ui, "Duplicate pattern", &target, free.is_some()), free) {
                session.edit_track("Duplicate Pattern", |track| track.patterns[free.index()] = pattern);
                session.choose_pattern(free);
            }
            for (label, by) in [("Move left", -1), ("Move right", 1)] {
                let other = PatternId::new(slot.raw() + by);
                if let (true, Some(other)) = (item(ui, label, "", other.is_some()), other) {
                    let track = session.track;
                    session.edit("Move Pattern", |preset| preset.swap_patterns(track, slot, other));
                }
            }
            if item(ui, "Clear pattern", "", used) {
                session.edit_track("Clear Pattern", |track| track.patterns[slot.index()] = Arc::default());
            }
            if item(ui, "MIDI learn pattern choice", "", true) {
                session.learning = Some(ParamId::Track(session.track, TrackParam::Pattern));
            }
        });
    }
}

/// A slot that holds a rest has nothing to show or draw in.
fn rest_slot(ui: &mut Ui, session: &mut Session, slot: PatternId, width: f32) {
    let label = format!("Rest in slot {slot}");
    let help = "This slot holds the rests of the track's arrangement. Right-click to free it.";
    let response = Button::new(&label, help).text("–").flat().width(width).height(22.0).show(ui);
    let is_chained = session.shown().chain.iter().any(|link| link.pattern == slot);
    context_menu(&response, 190.0, |ui| {
        if item(ui, "Clear pattern", if is_chained { "in use" } else { "" }, !is_chained) {
            session.edit_track("Clear Pattern", |track| track.patterns[slot.index()] = Arc::default());
        }
    });
}

fn tab(ui: &mut Ui, name: &str, help: &str, current: bool, colour: egui::Color32) -> bool {
    let width =
        ui.painter().layout_no_wrap(name.into(), theme::strong(), theme::TEXT).size().x.ceil() + 2.0 * GAP;
    let (rect, response) = ui.allocate_exact_size(vec2(width, ui.available_height()), Sense::click());
    let ink = if current || response.hovered() { theme::TEXT } else { theme::DIM };
    ui.painter().text(
        rect.center(),
        Align2::CENTER_CENTER,
        name,
        if current { theme::strong() } else { theme::body() },
        ink,
    );
    if current {
        ui.painter().hline(rect.shrink(GAP).x_range(), rect.bottom() - 1.0, (2.0, colour));
    }
    response.widget_info(|| WidgetInfo::selected(Role::Tab, true, current, name));
    response.on_hover_text(help).clicked()
}
