//! The bar under the arrangement, with the controls of whatever is selected.

use super::actions::{self, Selected};
use super::axis::Axis;
use super::clips::{Clip, Stretch, holds_music};
use super::{form, links, sections};
use crate::frame::Page;
use crate::session::Session;
use crate::shortcuts::Edit;
use crate::theme::{self, GAP};
use crate::widgets::{Button, Field, Icon, caption, row, row_from_right, take_top, text_box};
use alberti_model::{BarCount, PatternId, Repeats, Ticks, TrackId, Value};
use egui::{Label, Rect, RichText, Ui};

pub const HEIGHT: f32 = 50.0;

/// Yields what a button asks for the selection.
pub fn show(
    ui: &mut Ui,
    mut rect: Rect,
    axis: &Axis,
    session: &mut Session,
    selected: &mut Option<Selected>,
) -> Option<Edit> {
    let head = take_top(&mut rect, 16.0, 2.0);
    let track = format!("{}  {}", session.track, session.shown().title());
    let title = |ui: &mut Ui, name: &str, colour, note: &str| {
        row(ui, head, "selection", |ui| {
            ui.add(
                Label::new(RichText::new(format!("{name:.40}")).font(theme::strong()).color(colour))
                    .truncate(),
            );
            ui.add(Label::new(RichText::new(note).font(theme::small()).color(theme::DIM)).truncate());
        })
    };
    let Some((own, stretch)) =
        selected.clone().and_then(|own| Some((own.clone(), own.stretch(session.preset())?)))
    else {
        *selected = None;
        title(ui, &track, session.colour(), "Its chain as a list. A change here moves everything after it.");
        links::show(ui, rect, session);
        return None;
    };
    rect.set_height(theme::CONTROL);
    let (mut edit, mut closed) = (None, false);
    rect.max.x = row_from_right(ui, rect, "selection buttons", |ui| {
        closed = Button::icon(Icon::Close, "Deselect", "Shows the track's chain as a list (Esc).")
            .flat()
            .clicked(ui);
        if matches!(own, Selected::Section(_)) {
            for (choice, label, help) in [
                (Edit::Delete, "Delete section", "Takes these bars out of every track (Del)."),
                (Edit::Duplicate, "Duplicate section", "Repeats these bars on every track (Ctrl+D)."),
            ] {
                edit = edit.or(Button::new(label, help).text(choice.name()).clicked(ui).then_some(choice));
            }
        }
        ui.min_rect().left() - GAP
    });
    match own {
        Selected::Stretch(id, _) => {
            title(ui, &track, session.colour(), &axis.name(&stretch));
            let changed = row(ui, rect, "clip", |ui| clip_controls(ui, session, id, &stretch));
            *selected = changed.or(Some(own));
        }
        Selected::Section(start) => {
            let parts = form::parts(session.preset());
            let index = parts.iter().position(|part| part.stretch.start == start)?;
            title(ui, sections::title(&parts[index]), theme::TEXT, &axis.name(&stretch));
            let moved = row(ui, rect, ("section", start), |ui| {
                section_controls(ui, session, &parts, index, axis.bar)
            });
            *selected = moved.or(Some(own));
        }
    }
    selected.take_if(|_| closed);
    edit
}

fn clip_controls(ui: &mut Ui, session: &mut Session, id: TrackId, stretch: &Stretch) -> Option<Selected> {
    let preset = session.preset();
    let clip = actions::clip_at(preset, id, stretch);
    let playing = match preset.document.track(id).chain.is_empty() {
        true => (stretch.start < form::length(preset)).then(|| preset.current_pattern(id)),
        false => clip.map(|clip| clip.slot),
    };
    let slots: Vec<_> =
        PatternId::all().filter(|&slot| holds_music(preset, id, slot) || playing == Some(slot)).collect();
    let (colour, mut selected) = (session.colour(), None);
    ui.spacing_mut().item_spacing.x = 2.0;
    if Button::new("Rest", "Silences the track for these bars (Del).")
        .on(playing.is_none())
        .colour(colour)
        .clicked(ui)
    {
        selected = Some(actions::fill(session, id, stretch, None));
    }
    for slot in slots {
        let (label, text) = (format!("Clip plays pattern {slot}"), slot.to_string());
        let button = Button::new(&label, "Plays this pattern for these bars.").text(&text).width(22.0);
        if button.on(playing == Some(slot)).colour(colour).clicked(ui) {
            selected = Some(actions::fill(session, id, stretch, Some(slot)));
        }
    }
    ui.add_space(GAP);
    let help = "Gives these bars a copy of the pattern, to change without changing the other clips.";
    if Button::new("Make unique", help).clicked(ui) {
        selected = actions::make_unique(session, id, stretch, playing.unwrap_or(session.pattern_id_of(id)));
    }
    if Button::new("Edit notes", "Opens the pattern in the grid.").enabled(playing.is_some()).clicked(ui) {
        playing.into_iter().for_each(|slot| session.view_pattern(id, slot));
        session.page = Page::Grid;
    }
    if let Some(clip) = clip {
        ui.add_space(GAP);
        let (repeats, text) = (Repeats::clamped(clip.repeats.min(64) as i32), format!("×{}", clip.repeats));
        if let Some(raw) = Field::of("Clip repeats", "How many times the pattern plays.", repeats)
            .text(&text)
            .number(ui, 44.0)
        {
            // Going long and back again must not cost the clips that were passed over.
            let key = ui.scope_id().with("clip before");
            let before = ui.data(|data| data.get_temp(key)).filter(|_| session.restart_gesture());
            let before: Stretch = before.unwrap_or(stretch.clone());
            ui.data_mut(|data| data.insert_temp(key, before.clone()));
            selected = Some(actions::put(
                session,
                "Clip Length",
                id,
                &before,
                Some(Clip { repeats: raw.into(), ..clip }),
            ));
        }
    }
    selected
}

fn section_controls(
    ui: &mut Ui,
    session: &mut Session,
    parts: &[form::Part],
    index: usize,
    bar: Ticks,
) -> Option<Selected> {
    let (stretch, name) = (&parts[index].stretch, parts[index].name.as_deref().unwrap_or_default());
    let (response, typed) = text_box(ui, "Section name", name, 170.0);
    response.on_hover_text("It becomes a marker in exported MIDI files.");
    if let Some(name) = typed {
        session.try_edit("Rename Section", |preset| form::mark_section(preset, stretch.start, name));
    }
    ui.add_space(GAP);
    caption(ui, "Bars");
    let bars = (stretch.end - stretch.start) / bar;
    let (count, text) = (BarCount::clamped(bars.min(64) as i32), bars.to_string());
    let help = "Its length. The sections after it move along.";
    if let Some(raw) = Field::of("Section bars", help, count).text(&text).number(ui, 44.0) {
        session.restart_gesture();
        let length = Ticks::from(raw) * bar;
        actions::edit_section(session, "Section Length", stretch.start, |plans, index| {
            plans[index].length = length
        });
    }
    ui.add_space(GAP);
    let moves = [
        (Icon::Left, "Move section earlier", index.checked_sub(1)),
        (Icon::Right, "Move section later", Some(index + 1).filter(|&to| to < parts.len())),
    ];
    let mut moved = None;
    for (icon, label, to) in moves {
        let button = Button::icon(icon, label, "Swaps it with its neighbour, on every track.");
        if let (true, Some(to)) = (button.enabled(to.is_some()).clicked(ui), to) {
            moved = Some(actions::move_section(session, stretch.start, to));
        }
    }
    moved
}
