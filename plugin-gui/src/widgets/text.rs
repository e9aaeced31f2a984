//! Text that fits, and text that can be typed.

use crate::theme::{self, CONTROL};
use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align2, Color32, FontId, Key, Painter, Rect, Response, RichText, Role, TextEdit, Ui, WidgetInfo, vec2,
};

/// Gives a widget its accessible label and its tooltip.
pub fn describe(response: Response, role: Role, label: &str, help: &str) -> Response {
    response.widget_info(|| WidgetInfo::labeled(role, response.enabled(), label));
    if help.is_empty() { response } else { response.on_hover_text(help) }
}

/// Paints one line inside `rect`. A name that is too long is cut short with an ellipsis. A number
/// would then be lost, so a short text with one is set smaller instead.
pub fn clipped_text(painter: &Painter, rect: Rect, align: Align2, text: &str, font: FontId, colour: Color32) {
    const SHORT: usize = 12;
    const SMALLEST: f32 = 7.0;
    let mut job = LayoutJob::simple_singleline(text.into(), font.clone(), colour);
    job.wrap = TextWrapping::truncate_at_width(rect.width().max(1.0));
    let mut galley = painter.layout_job(job);
    if galley.elided && text.chars().count() <= SHORT && text.contains(|sign: char| sign.is_ascii_digit()) {
        let size = (font.size * rect.width() / text_width(painter, text, font.clone())).floor().max(SMALLEST);
        galley = painter.layout_no_wrap(text.into(), FontId { size, ..font }, colour);
    }
    painter.galley(align.align_size_within_rect(galley.size(), rect).min, galley, colour);
}

/// How wide a line is when it is not cut short.
pub fn text_width(painter: &Painter, text: &str, font: FontId) -> f32 {
    painter.layout_no_wrap(text.into(), font, theme::TEXT).size().x
}

/// Paints a panel's heading at the left of `rect`.
pub fn heading(ui: &Ui, rect: Rect, text: &str) {
    clipped_text(ui.painter(), rect, Align2::LEFT_CENTER, text, theme::strong(), theme::TEXT);
}

/// A small label.
pub fn caption(ui: &mut Ui, text: &str) -> Response {
    ui.label(RichText::new(text).font(theme::small()).color(theme::DIM))
}

/// A box to type in. It yields the text once, when the typing is done, so that is one undo step.
pub fn text_box(ui: &mut Ui, label: &str, current: &str, width: f32) -> (Response, Option<String>) {
    let id = ui.scope_id().with(("text box", label));
    let draft: Option<String> = ui.data(|data| data.get_temp(id));
    let mut text = draft.clone().unwrap_or_else(|| current.into());
    let edit =
        TextEdit::singleline(&mut text).id(id).char_limit(256).hint_text(label).align(Align2::LEFT_CENTER);
    let response =
        ui.add_sized(vec2(width, ui.spacing().interact_size.y.min(CONTROL)), edit).accessible_name(label);
    let done = response.lost_focus() || response.clicked_elsewhere() || !response.has_focus();
    if done {
        ui.data_mut(|data| data.remove::<String>(id));
    } else if response.changed() {
        ui.data_mut(|data| data.insert_temp(id, text.clone()));
    }
    let cancelled = ui.input(|input| input.key_pressed(Key::Escape));
    (response, (done && !cancelled && text != current).then_some(text))
}
