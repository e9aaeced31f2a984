//! Messages for the user, over the roll, where they cover no control.

use crate::session::Session;
use crate::theme::{self, GAP};
use crate::widgets::{Button, Icon};
use egui::{Align2, Area, Color32, Frame, Label, Order, Rect, Ui};
use std::time::Duration;

const SECONDS_SHOWN: f64 = 5.0;

/// Says whether there is one.
pub fn show_remarks(ui: &Ui, roll: Rect, session: &mut Session) -> bool {
    let now = ui.input(|input| input.time);
    if let Some(remark) = session.remark.as_mut().filter(|remark| !remark.is_error) {
        let reading_time = SECONDS_SHOWN + remark.text.len() as f64 / 30.0;
        match Duration::try_from_secs_f64(*remark.since.get_or_insert(now) + reading_time - now) {
            Ok(left) => ui.ctx().request_repaint_after(left),
            Err(_) => session.remark = None,
        }
    }
    let dismissed = |text: &str, edge| banner(ui, roll, text, edge, None).is_some();
    if let Some(param) = session.learning {
        if dismissed(&format!("Move a controller to tie it to {}.", param.name()), theme::ACCENT) {
            session.learning = None;
        }
    } else if let Some(remark) = &session.remark {
        if dismissed(&remark.text, if remark.is_error { theme::DANGER } else { theme::FAINT }) {
            session.remark = None;
        }
    } else if let Some(notice) = session.host.notice() {
        if dismissed(&notice, theme::DANGER) {
            session.host.dismiss_notice();
        }
    } else {
        return false;
    }
    true
}

/// What was clicked on a banner.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Answer {
    Accept,
    Dismiss,
}

/// A message with a button to dismiss it, and perhaps one that takes up its offer.
pub fn banner(ui: &Ui, roll: Rect, text: &str, edge: Color32, offer: Option<Button>) -> Option<Answer> {
    let area =
        Area::new(ui.scope_id().with(("remark", text))).order(Order::Tooltip).pivot(Align2::CENTER_BOTTOM);
    let width = roll.width() - if offer.is_some() { 16.0 * GAP } else { 6.0 * GAP };
    let shown = area.fixed_pos(roll.center_bottom()).show(ui.ctx(), |ui| {
        let frame = Frame::popup(ui.style()).stroke((1.0, edge));
        let inner = frame.show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.add(Label::new(ui.painter().layout(text.into(), theme::body(), theme::TEXT, width)));
                let accepted = offer.is_some_and(|offer| offer.clicked(ui));
                let dismissed =
                    Button::icon(Icon::Close, "Dismiss", "Closes this message.").flat().clicked(ui);
                accepted.then_some(Answer::Accept).or(dismissed.then_some(Answer::Dismiss))
            })
        });
        inner.inner.inner
    });
    shown.inner
}
