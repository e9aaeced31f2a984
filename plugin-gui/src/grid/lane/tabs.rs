//! The lanes' tabs. The commonest and those in use have one, and the rest are in a menu.

use super::{applies, is_used};
use crate::session::Session;
use crate::theme::{self, GAP};
use crate::widgets::{Button, item, menu, text_width};
use alberti_model::{LaneKind, Source, Value};
use egui::Ui;

/// These come first, and have a tab even while they are empty.
const COMMON: [LaneKind; 7] = {
    use LaneKind::*;
    [Velocity, Accent, Slide, Gate, Transpose, Ratchet, Chance]
};
const MORE_WIDTH: f32 = 58.0;
const PADDING: f32 = 1.75 * GAP;

/// A lane that holds anything can be reached, even where it does not apply.
pub fn is_listed(session: &Session, kind: LaneKind) -> bool {
    applies(kind, &session.shown().setup) || is_used(session, kind)
}

/// Yields the tab that is clicked: a lane, or `None` for a Chords track's chords.
pub fn show(ui: &mut Ui, session: &Session, current: Option<LaneKind>) -> Option<Option<LaneKind>> {
    ui.spacing_mut().item_spacing.x = 0.0;
    let mut clicked = None;
    let tab = |ui: &mut Ui, label: &str, text: &str, help: &str, on: bool| {
        let width = (text_width(ui.painter(), text, theme::strong()) + PADDING).floor();
        Button::new(label, help)
            .text(text)
            .flat()
            .on(on)
            .colour(session.colour())
            .width(width)
            .height(20.0)
            .show(ui)
    };
    if session.shown().setup.source == Source::Chords {
        let help = "The chords of the key, and what could come next.";
        clicked = tab(ui, "Key's chords", "Key's chords", help, current.is_none()).clicked().then_some(None);
    }
    let others = LaneKind::all().filter(|kind| !COMMON.contains(kind));
    let listed: Vec<_> = COMMON.into_iter().chain(others).filter(|&kind| is_listed(session, kind)).collect();
    let mut tabbed = listed.clone();
    tabbed.retain(|&kind| Some(kind) == current || is_used(session, kind) || COMMON.contains(&kind));
    tabbed.sort_by_key(|&kind| (Some(kind) != current, !is_used(session, kind)));
    let mut room = ui.available_width() - MORE_WIDTH;
    tabbed.retain(|kind| {
        room -= text_width(ui.painter(), kind.name(), theme::strong()) + PADDING;
        room >= 0.0
    });
    let (tabbed, rest): (Vec<_>, Vec<_>) = listed.into_iter().partition(|kind| tabbed.contains(kind));
    for kind in tabbed {
        let response = tab(ui, &format!("{kind} lane"), kind.name(), kind.help(), Some(kind) == current);
        if Some(kind) != current && is_used(session, kind) {
            let across = response.rect.shrink(PADDING / 2.0).x_range();
            ui.painter().hline(across, response.rect.bottom() - 1.5, (2.0, session.colour()));
        }
        clicked = response.clicked().then_some(Some(kind)).or(clicked);
    }
    let more =
        Button::new("More lanes", "Conditions, timing, controllers, pitch bend and pressure.").text("More");
    let more = more.marked(rest.iter().any(|&kind| is_used(session, kind))).colour(session.colour());
    menu(&more.flat().opens_menu().width(MORE_WIDTH).height(20.0).show(ui), 170.0, |ui| {
        for kind in rest {
            if item(ui, &format!("{kind} lane"), if is_used(session, kind) { "in use" } else { "" }, true) {
                clicked = Some(Some(kind));
            }
        }
    });
    clicked
}
