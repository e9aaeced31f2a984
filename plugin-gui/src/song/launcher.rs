//! Every track's patterns at once: a column for each track, and a row for each slot.

use super::clips::{free_slots, holds_music, pass_ticks};
use super::form::{self, Content, Plan};
use super::{actions, thumbnail};
use crate::browser::{Request, Scope};
use crate::frame::Page;
use crate::session::Session;
use crate::shortcuts::Edit;
use crate::theme::{self, GAP, RADIUS};
use crate::widgets::{Button, Icon, clipped_text, column, context_menu, describe, item, row, take_left};
use alberti_model::{Pattern, PatternId, Preset, Selection, Ticks, TrackId, Value};
use egui::{
    Align2, CursorIcon, PointerButton, Rect, Response, Role, ScrollArea, Sense, StrokeKind, Ui, vec2,
};
use std::sync::Arc;

const ROW_BUTTON: f32 = 46.0;
const SPACE: f32 = 3.0;
const HELP: &str = "Click to launch; double-click to edit. Drag to copy it to another slot, or out of the window as a MIDI file.";

#[derive(Default)]
pub struct Launcher {
    copied: Option<Arc<Pattern>>,
    /// The pattern that is being dragged inside the window.
    dragged: Option<(TrackId, PatternId)>,
}

/// Whether a row of the launcher has something for a track.
fn offers(preset: &Preset, id: TrackId, selection: Selection) -> bool {
    match selection.pattern() {
        Some(slot) => holds_music(preset, id, slot),
        None => !preset.document.track(id).chain.is_empty(),
    }
}

fn launch(session: &mut Session, tracks: &[TrackId], selection: Selection) {
    for &id in tracks {
        session.view_pattern(id, selection.pattern().unwrap_or(session.pattern_id_of(id)));
    }
    session.edit("Launch", |preset| {
        tracks.iter().for_each(|&id| preset.params.track_mut(id).pattern = selection)
    });
    let sounds = tracks.iter().any(|&id| offers(session.preset(), id, selection));
    if sounds && session.status.beat.is_none() {
        session.play(true);
    }
}

impl Launcher {
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, session: &mut Session) {
        let tracks = super::listed_tracks(session);
        let width =
            ((rect.width() - ROW_BUTTON - GAP) / tracks.len() as f32 - SPACE).clamp(36.0, 180.0).floor();
        let height = ((rect.height() - 20.0) / 17.0 - SPACE).clamp(26.0, 40.0).floor();
        let cells = |mut line: Rect| {
            take_left(&mut line, ROW_BUTTON, SPACE);
            tracks.iter().map(move |&id| (id, take_left(&mut line, width, SPACE)))
        };
        for (id, cell) in cells(rect.with_max_y(rect.top() + 16.0)) {
            let title = session.preset().document.track(id).title();
            let name = if width < 60.0 { id.to_string() } else { format!("{id}  {title}") };
            clipped_text(
                ui.painter(),
                cell.shrink2(vec2(4.0, 0.0)),
                Align2::LEFT_CENTER,
                &name,
                theme::strong(),
                theme::track_colour(id),
            );
        }
        column(ui, rect.with_min_y(rect.top() + 20.0), "launcher", |ui| {
            ui.spacing_mut().item_spacing.y = SPACE;
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                for selection in
                    std::iter::once(Selection::CHAIN).chain(PatternId::all().map(Selection::from))
                {
                    let (line, _) = ui.allocate_exact_size(vec2(rect.width() - GAP, height), Sense::hover());
                    if ui.is_rect_visible(line) {
                        row(ui, line, selection, |ui| row_button(ui, session, &tracks, selection));
                        cells(line).for_each(|(id, cell)| self.cell(ui, cell, session, id, selection));
                    }
                }
            });
        });
        self.follow_drag(ui, session);
        if let Some(edit) = Edit::pressed(ui) {
            self.apply(edit, session, session.track, session.pattern_id());
        }
    }

    fn follow_drag(&mut self, ui: &Ui, session: &mut Session) {
        let (pointer, is_down) = ui.input(|input| (input.pointer.latest_pos(), input.pointer.primary_down()));
        self.dragged.take_if(|_| !is_down);
        let is_outside = pointer.is_none_or(|pointer| !ui.ctx().content_rect().contains(pointer));
        if let Some((track, slot)) = self.dragged.take_if(|_| is_outside) {
            session.requests.push(Request::Drag(Scope::Pattern(track, slot)));
        }
        if self.dragged.is_some() {
            ui.ctx().set_cursor_icon(CursorIcon::Copy);
        }
    }

    fn cell(&mut self, ui: &Ui, rect: Rect, session: &mut Session, id: TrackId, selection: Selection) {
        let status = session.status.tracks[id.index()];
        let playhead = status.playhead.filter(|at| match selection.pattern() {
            Some(slot) => at.pattern == slot,
            None => at.link.is_some(),
        });
        let state = match (status.queued == Some(selection), playhead) {
            (true, _) => ", queued",
            (_, Some(_)) => ", playing",
            _ => "",
        };
        let (label, help) = match selection.pattern() {
            Some(slot) => (format!("Track {id} pattern {slot}{state}"), HELP),
            None => {
                (format!("Track {id} arrangement{state}"), "Click to have the track play its arrangement.")
            }
        };
        let response = ui.interact(rect, ui.scope_id().with((id, selection)), Sense::click_and_drag());
        let response = describe(response, Role::Button, &label, help);
        paint(ui, &response, session, id, selection, playhead.is_some());
        if let Some(at) = playhead.filter(|_| selection.pattern().is_some()) {
            let count = session
                .preset()
                .params
                .track(id)
                .loop_steps
                .of(session.preset().pattern(id, at.pattern).length());
            let done = ((at.step as f32 + at.fraction as f32) / count as f32).min(1.0);
            let left = rect.left() + 3.0;
            ui.painter().hline(
                left..=left + (rect.width() - 6.0) * done,
                rect.bottom() - 2.5,
                (2.0, theme::TEXT),
            );
        }
        if response.clicked() || response.secondary_clicked() {
            session.track = id;
        }
        if response.clicked() {
            launch(session, &[id], selection);
        }
        let Some(slot) = selection.pattern() else { return };
        if response.double_clicked() {
            session.page = Page::Grid;
        }
        if response.drag_started_by(PointerButton::Primary) && holds_music(session.preset(), id, slot) {
            self.dragged = Some((id, slot));
        }
        if let Some((track, from)) =
            self.dragged.filter(|&from| from != (id, slot) && response.contains_pointer())
        {
            ui.painter().rect_stroke(rect, RADIUS, (2.0, theme::ACCENT), StrokeKind::Inside);
            if ui.input(|input| input.pointer.primary_released()) {
                let pattern = session.preset().document.track(track).patterns[from.index()].clone();
                paste(session, "Copy Pattern", id, slot, pattern);
            }
        }
        if let Some(edit) = context_menu(&response, 170.0, |ui| Edit::short_menu(ui, &Edit::BASIC)).flatten()
        {
            self.apply(edit, session, id, slot);
        }
    }

    fn apply(&mut self, edit: Edit, session: &mut Session, id: TrackId, slot: PatternId) {
        let pattern = session.preset().document.track(id).patterns[slot.index()].clone();
        if matches!(edit, Edit::Cut | Edit::Copy) {
            self.copied = Some(pattern.clone());
        }
        let free = free_slots(session.preset(), id).min_by_key(|&free| free < slot);
        match (edit, self.copied.clone(), free) {
            (Edit::Cut | Edit::Delete, ..) => paste(session, "Clear Pattern", id, slot, Arc::default()),
            (Edit::Paste, Some(copied), _) => paste(session, "Paste Pattern", id, slot, copied),
            (Edit::Duplicate, _, Some(free)) => paste(session, "Duplicate Pattern", id, free, pattern),
            (Edit::Duplicate, _, None) => session.complain(format!("Track {id} has no free pattern slot.")),
            _ => {}
        }
    }
}

fn paste(session: &mut Session, label: &'static str, id: TrackId, slot: PatternId, pattern: Arc<Pattern>) {
    let track = session.preset().document.track(id);
    if track.pattern(slot).rest && track.chain.iter().any(|link| link.pattern == slot) {
        return session.say(format!("Slot {slot} holds the rests of this track's arrangement. Use another."));
    }
    session.edit(label, |preset| preset.document.track_mut(id).patterns[slot.index()] = pattern);
}

fn row_button(ui: &mut Ui, session: &mut Session, tracks: &[TrackId], selection: Selection) {
    let offered: Vec<_> =
        tracks.iter().copied().filter(|&id| offers(session.preset(), id, selection)).collect();
    let number = selection.to_string();
    let (label, text, help) = match selection.pattern() {
        Some(_) => (
            format!("Launch row {number}"),
            &*number,
            "Launches the row. A track with nothing in it plays on. Right-click to add the row to the song.",
        ),
        None => ("Back to arrangement".into(), "Song", "Has every track play its arrangement again."),
    };
    let button = Button::new(&label, help).text(text).width(ROW_BUTTON).height(ui.available_height());
    let button = if selection.pattern().is_some() { button.with_icon(Icon::Play) } else { button };
    let response = button.enabled(!offered.is_empty()).show(ui);
    if response.clicked() {
        launch(session, &offered, selection);
    }
    let Some(slot) = selection.pattern() else { return };
    context_menu(&response, 200.0, |ui| {
        if item(ui, "Add to the song as a section", "", !offered.is_empty()) {
            let (preset, bar) = (session.preset(), form::bar_ticks(session.preset()));
            let longest = offered.iter().map(|&id| pass_ticks(preset, id, slot)).max().unwrap_or(0);
            let length: Ticks = ((longest + bar - 1) / bar).max(8) * bar;
            let playing = |id| (id, if offered.contains(&id) { slot } else { session.pattern_id_of(id) });
            let content = Content::Patterns(preset.active_tracks().map(playing).collect());
            actions::append(session, Plan { name: Some(format!("Row {slot}")), length, content });
            session.say(format!("Added row {slot} to the end of the arrangement."));
        }
    });
}

/// A triangle marks what is chosen: filled while it plays, and hollow while it waits.
fn paint(
    ui: &Ui,
    response: &Response,
    session: &Session,
    id: TrackId,
    selection: Selection,
    is_playing: bool,
) {
    let (preset, painter, colour) = (session.preset(), ui.painter(), theme::track_colour(id));
    let (is_used, is_chosen) = (offers(preset, id, selection), preset.params.track(id).pattern == selection);
    let is_queued = session.status.tracks[id.index()].queued == Some(selection);
    let share = if is_used { 0.16 } else { 0.0 }
        + if is_playing && is_used { 0.16 } else { 0.0 }
        + if response.hovered() { 0.07 } else { 0.0 };
    let mut rect = response.rect;
    painter.rect_filled(rect, RADIUS, theme::tint(theme::GROUND, colour, share));
    if is_chosen {
        painter.rect_stroke(rect, RADIUS, (1.5, colour), StrokeKind::Inside);
    }
    rect = rect.shrink2(vec2(4.0, 5.0));
    let mark = take_left(&mut rect, 12.0, 3.0).center();
    if is_queued {
        let corners = [(-3.5, -5.0), (5.0, 0.0), (-3.5, 5.0)].map(|(x, y)| mark + vec2(x, y));
        painter.add(egui::Shape::closed_line(corners.into(), (1.5, theme::TEXT)));
    } else if is_playing {
        Icon::Play.paint(painter, mark, theme::TEXT);
    }
    let note = |text, ink| clipped_text(painter, rect, Align2::LEFT_CENTER, text, theme::small(), ink);
    let track = preset.document.track(id);
    match selection.pattern().map(|slot| track.pattern(slot)) {
        _ if is_queued && rect.width() > 40.0 => note("Queued", theme::TEXT),
        None if is_used => note("Arrangement", theme::TEXT),
        Some(pattern) if pattern.rest => note("Rest", theme::DIM),
        Some(pattern) if is_used => {
            thumbnail::paint(painter, rect, pattern, pattern.steps().len(), track.setup.source, colour)
        }
        _ => {}
    }
}
