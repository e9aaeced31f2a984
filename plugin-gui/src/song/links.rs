//! The chain of the track that is shown, as a row of links.

use super::clips::holds_music;
use crate::session::Session;
use crate::theme::GAP;
use crate::widgets::{Button, Field, Icon, column, item};
use alberti_model::{ChainEntry, Value};
use egui::{Rect, ScrollArea, Ui};

pub fn show(ui: &mut Ui, rect: Rect, session: &mut Session) {
    column(ui, rect, ("links", session.track), |ui| {
        ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| ui.horizontal(|ui| links(ui, session)));
    });
}

fn links(ui: &mut Ui, session: &mut Session) {
    let (id, mut chain) = (session.track, session.shown().chain.clone());
    let (count, playing) = (chain.len(), session.status.tracks[id.index()].playhead.and_then(|at| at.link));
    ui.spacing_mut().item_spacing.x = 1.0;
    let label = format!("Add link to track {id}");
    let add = Button::icon(Icon::Plus, &label, "Adds a pattern at the end of the chain; there can be 64.");
    let added = add.enabled(!chain.is_full()).clicked(ui);
    // The link to move, and where to; nowhere removes it.
    let mut moved: Option<(usize, Option<usize>)> = None;
    for (index, entry) in chain.iter_mut().enumerate() {
        ui.add_space(GAP);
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
        let help = "The pattern that this link plays. Right-click to move or remove the link.";
        let field = Field::of(&label, help, entry.pattern).colour(session.colour()).extra(&mut extra);
        let chosen = match session.shown().pattern(entry.pattern).rest {
            true => field.text("Rest").dim(true).menu(ui, 54.0),
            false => field.menu(ui, 42.0),
        };
        entry.pattern = chosen.map_or(entry.pattern, Value::clamped);
        let (label, text) = (format!("T{id} link {} repeats", index + 1), format!("×{}", entry.repeats));
        let field = Field::of(&label, "How many times it plays.", entry.repeats).text(&text).dim(true);
        entry.repeats = field.extra(&mut extra).number(ui, 36.0).map_or(entry.repeats, Value::clamped);
        if playing == Some(index) {
            let line = ui.min_rect();
            ui.painter().hline(left + 3.0..=line.right() - 3.0, line.bottom() - 1.0, (2.0, session.colour()));
        }
    }
    match moved {
        Some((from, Some(to))) => chain.reorder(from, to),
        Some((index, None)) => chain.remove(index),
        None => {}
    }
    if added {
        // The next pattern that has something in it is the likeliest wish.
        let next = chain.last().and_then(|last| Value::new(last.pattern.raw() + 1));
        let next = next.filter(|&next| holds_music(session.preset(), id, next));
        chain.push(ChainEntry { pattern: next.unwrap_or(session.pattern_id()), ..ChainEntry::default() });
    }
    if chain != session.shown().chain {
        session.edit_track("Chain", |track| track.chain = chain);
    }
}
