//! The Song page: the transpose sequence, and each track's chain.

mod chains;
mod sequence;

use crate::session::Session;
use crate::theme::{self, GAP};
use crate::widgets::{clipped_text, panel, take_top};
use egui::{Align2, Rect, Ui};

/// Paints a panel with a heading, and returns the room under it.
fn section(ui: &Ui, rect: Rect, title: &str, hint: &str) -> Rect {
    let mut rest = panel(ui, rect);
    let heading = take_top(&mut rest, 18.0, GAP * 0.75);
    let title =
        ui.painter().text(heading.left_center(), Align2::LEFT_CENTER, title, theme::strong(), theme::TEXT);
    clipped_text(
        ui.painter(),
        heading.with_min_x(title.right() + 1.5 * GAP),
        Align2::LEFT_CENTER,
        hint,
        theme::small(),
        theme::DIM,
    );
    rest
}

/// Fills `ui.max_rect()`.
pub fn show(ui: &mut Ui, session: &mut Session) {
    let mut rest = ui.max_rect();
    let hint = "A looping progression. Tracks with Chord follow on are moved by it.";
    let top = section(ui, take_top(&mut rest, 164.0, GAP * 0.75), "Transpose sequence", hint);
    sequence::show(ui, top, session);
    let bottom = section(
        ui,
        rest,
        "Chains",
        "The patterns that a track plays in turn while its Chain is on. Right-click a link to move or remove it.",
    );
    chains::show(ui, bottom, session);
}
