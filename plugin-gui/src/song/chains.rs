//! Each track's chain, as a row of links.

use crate::session::Session;
use crate::theme::{self, GAP};
use crate::widgets::{Button, Field, Icon, clipped_text, column, item};
use alberti_model::{ChainEntry, ParamId, Selection, TrackId, TrackParam, Value};
use egui::{Align2, Rect, ScrollArea, Sense, Ui, vec2};

const LINK: f32 = 68.0;

pub fn show(ui: &mut Ui, rect: Rect, session: &mut Session) {
    let tracks: Vec<_> = TrackId::all().filter(|&track| session.preset().is_used(track)).collect();
    column(ui, rect, "chains", |ui| {
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            for track in tracks {
                ui.push_id(track, |ui| {
                    ui.horizontal_top(|ui| {
                        switches(ui, session, track);
                        ui.add_space(GAP);
                        ui.vertical(|ui| links(ui, session, track));
                    });
                });
                ui.separator();
            }
        });
    });
}

fn switches(ui: &mut Ui, session: &mut Session, id: TrackId) {
    let (track, colour) = (session.preset().document.track(id), theme::track_colour(id));
    let (name, _) = ui.allocate_exact_size(vec2(104.0, theme::CONTROL), Sense::hover());
    clipped_text(
        ui.painter(),
        name,
        Align2::LEFT_CENTER,
        &format!("{id}  {}", track.title()),
        theme::strong(),
        colour,
    );
    let (follows, drums, label) = (track.setup.chord_follow, track.setup.is_drums(), format!("T{id} Follow"));
    let follow = Button::new(&label, "Adds the transpose sequence to this track. Drums never follow.")
        .text("Chord follow");
    if follow.on(follows).enabled(!drums).colour(colour).clicked(ui) {
        session.edit("Chord Follow", |preset| preset.document.track_mut(id).setup.chord_follow = !follows);
    }
    let (chained, label) =
        (session.preset().params.track(id).pattern == Selection::CHAIN, format!("T{id} Chain"));
    if Button::new(&label, "Plays the chain in place of one pattern.")
        .text("Chain")
        .on(chained)
        .colour(colour)
        .clicked(ui)
    {
        let selection = if chained { session.pattern_id_of(id).into() } else { Selection::CHAIN };
        session.set_param(ParamId::Track(id, TrackParam::Pattern), selection.raw());
    }
}

fn links(ui: &mut Ui, session: &mut Session, id: TrackId) {
    let mut chain = session.preset().document.track(id).chain.clone();
    let chained = session.preset().params.track(id).pattern == Selection::CHAIN;
    let playing = session.status.tracks[id.index()].playhead.and_then(|playhead| playhead.link);
    let (count, per_line) = (chain.len(), ((ui.available_width() / (LINK + GAP)) as usize).max(1));
    // The link to move, and where to; nowhere removes it.
    let mut moved: Option<(usize, Option<usize>)> = None;
    let mut added = false;
    for line in (0..=count).collect::<Vec<_>>().chunks(per_line) {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            for &index in line {
                let Some(entry) = chain.get_mut(index) else {
                    let label = format!("Add link to track {id}");
                    added = Button::icon(Icon::Plus, &label, "Adds a link; there can be 64.")
                        .enabled(!chain.is_full())
                        .clicked(ui);
                    continue;
                };
                let left = ui.cursor().left();
                let mut extra = |ui: &mut Ui| {
                    let choices = [
                        ("Move earlier", index.checked_sub(1).map(Some)),
                        ("Move later", (index + 1 < count).then_some(Some(index + 1))),
                        ("Remove link", Some(None)),
                    ];
                    for (label, to) in choices {
                        if item(ui, label, "", to.is_some()) {
                            moved = to.map(|to| (index, to));
                        }
                    }
                };
                let label = format!("T{id} link {} pattern", index + 1);
                let field = Field::of(&label, "The pattern that this link plays.", entry.pattern)
                    .colour(theme::track_colour(id))
                    .dim(!chained);
                entry.pattern = field.extra(&mut extra).menu(ui, 39.0).map_or(entry.pattern, Value::clamped);
                ui.add_space(1.0);
                let (label, text) =
                    (format!("T{id} link {} repeats", index + 1), format!("×{}", entry.repeats));
                let field =
                    Field::of(&label, "How many times it plays.", entry.repeats).text(&text).dim(true);
                entry.repeats =
                    field.extra(&mut extra).number(ui, LINK - 40.0).map_or(entry.repeats, Value::clamped);
                if playing == Some(index) {
                    ui.painter().hline(
                        left + 3.0..=left + LINK - 3.0,
                        ui.min_rect().bottom() - 1.0,
                        (2.0, theme::track_colour(id)),
                    );
                }
                ui.add_space(GAP);
            }
        });
    }
    match moved {
        Some((from, Some(to))) => chain.reorder(from, to),
        Some((index, None)) => chain.remove(index),
        None => {}
    }
    if added {
        // The next pattern that has something in it is the likeliest wish.
        let track = session.preset().document.track(id);
        let next = chain
            .last()
            .and_then(|last| Value::new(last.pattern.raw() + 1))
            .filter(|&next| !track.pattern(next).is_blank());
        chain
            .push(ChainEntry { pattern: next.unwrap_or(session.pattern_id_of(id)), ..ChainEntry::default() });
    }
    if chain != session.preset().document.track(id).chain {
        session.edit("Chain", |preset| preset.document.track_mut(id).chain = chain);
    }
}
