//! The handles by which notes are dragged out of the window as a MIDI file.

use crate::browser::{Request, Scope};
use crate::session::Session;
use crate::theme::{self, GAP, RADIUS};
use crate::widgets::{clipped_text, describe, take_top};
use egui::{Align2, CursorIcon, PointerButton, Rect, Role, Sense, Ui, vec2};

pub const HANDLES_HEIGHT: f32 = 66.0;

pub fn show_handles(ui: &Ui, mut rect: Rect, session: &mut Session) {
    let title = take_top(&mut rect, 16.0, 2.0).shrink2(vec2(2.0, 0.0));
    clipped_text(ui.painter(), title, Align2::LEFT_CENTER, "Drag MIDI to a DAW", theme::small(), theme::DIM);
    let handles = [
        ("Pattern", "the pattern that is shown", Scope::Pattern(session.track, session.pattern_id())),
        ("Track", "the track that is shown", Scope::Track(session.track)),
        ("Song", "every track, with the sections as markers", Scope::Song),
        ("Capture", "what was just played", Scope::Capture),
    ];
    let size = (rect.size() - vec2(GAP, GAP) / 2.0) / 2.0;
    for (index, (name, what, scope)) in handles.into_iter().enumerate() {
        let corner = rect.min + (size + vec2(GAP, GAP) / 2.0) * vec2((index % 2) as f32, (index / 2) as f32);
        let handle = Rect::from_min_size(corner, size);
        let help = format!("Drag out {what}. Or click to save the MIDI file and show it in its folder.");
        let response = ui.interact(handle, ui.scope_id().with(("handle", index)), Sense::click_and_drag());
        let response = describe(response, Role::Button, &format!("MIDI File: {name}"), &help);
        let is_lit = response.hovered() || response.dragged();
        ui.painter().rect_filled(handle, RADIUS, if is_lit { theme::HOVER } else { theme::PANEL });
        for dot in 0..6 {
            let offset = vec2(6.5 + 3.5 * (dot % 2) as f32, 3.5 * (dot / 2 - 1) as f32);
            ui.painter().circle_filled(handle.left_center() + offset, 1.0, theme::DIM);
        }
        let ink = if response.dragged() { theme::ACCENT } else { theme::TEXT };
        clipped_text(
            ui.painter(),
            handle.with_min_x(handle.left() + 16.0),
            Align2::LEFT_CENTER,
            name,
            theme::body(),
            ink,
        );
        if response.drag_started_by(PointerButton::Primary) {
            session.requests.push(Request::Drag(scope));
        } else if response.clicked() {
            session.requests.push(Request::Reveal(scope));
        }
        if is_lit {
            ui.ctx().set_cursor_icon(if response.dragged() {
                CursorIcon::Grabbing
            } else {
                CursorIcon::Grab
            });
        }
    }
}
