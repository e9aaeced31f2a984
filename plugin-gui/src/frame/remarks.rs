//! Messages for the user, over the roll, where they cover no control.

use crate::session::Session;
use crate::theme::{self, GAP};
use crate::widgets::{Button, Icon};
use egui::{Align2, Area, Color32, Frame, Label, Order, Rect, Ui};
use std::time::Duration;

const SECONDS_SHOWN: f64 = 5.0;

pub fn show_remarks(ui: &Ui, roll: Rect, session: &mut Session) {
    let now = ui.input(|input| input.time);
    if let Some(remark) = session.remark.as_mut().filter(|remark| !remark.is_error) {
        let reading_time = SECONDS_SHOWN + remark.text.len() as f64 / 30.0;
        match Duration::try_from_secs_f64(*remark.since.get_or_insert(now) + reading_time - now) {
            Ok(left) => ui.ctx().request_repaint_after(left),
            Err(_) => session.remark = None,
        }
    }
    if let Some(param) = session.learning {
        if banner(ui, roll, &format!("Move a controller to tie it to {}.", param.name()), theme::ACCENT) {
            session.learning = None;
        }
    } else if let Some(remark) = &session.remark {
        if banner(ui, roll, &remark.text, if remark.is_error { theme::DANGER } else { theme::FAINT }) {
            session.remark = None;
        }
    } else if session.host.notice().is_some_and(|notice| banner(ui, roll, &notice, theme::DANGER)) {
        session.host.dismiss_notice();
    }
}

/// Says whether it was dismissed.
fn banner(ui: &Ui, roll: Rect, text: &str, edge: Color32) -> bool {
    let area =
        Area::new(ui.scope_id().with(("remark", text))).order(Order::Tooltip).pivot(Align2::CENTER_BOTTOM);
    let shown = area.fixed_pos(roll.center_bottom()).show(ui.ctx(), |ui| {
        let frame = Frame::popup(ui.style()).stroke((1.0, edge));
        let inner = frame.show(ui, |ui| {
            ui.horizontal(|ui| {
                let galley =
                    ui.painter().layout(text.into(), theme::body(), theme::TEXT, roll.width() - 6.0 * GAP);
                ui.add(Label::new(galley));
                Button::icon(Icon::Close, "Dismiss", "").flat().clicked(ui)
            })
        });
        inner.inner.inner
    });
    shown.inner
}
