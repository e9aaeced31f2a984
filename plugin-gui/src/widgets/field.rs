//! A control for any value with a [`Spec`]. Drag to change, Shift for fine, the wheel to step,
//! double-click to reset, click to type.

use super::menu::typing_menu;
use super::{Button, clipped_text, item, menu};
use crate::theme::{self, CONTROL, GAP, RADIUS};
use alberti_model::{Spec, StepCount, Value};
use egui::{Align2, Color32, CursorIcon, Event, Key, Response, Sense, TextEdit, Ui, WidgetInfo, vec2};

/// The spec of a whole number from `min` to `max`.
pub fn range(min: i32, max: i32, default: i32) -> Spec {
    let mut spec = StepCount::SPEC;
    (spec.min, spec.max, spec.default) = (min, max, default);
    spec
}

#[must_use]
pub struct Field<'a> {
    pub(super) label: &'a str,
    help: &'a str,
    pub(super) spec: Spec,
    pub(super) raw: i32,
    pub(super) colour: Color32,
    height: f32,
    /// Shown in place of the value's own text.
    text: Option<&'a str>,
    /// The name of the lowest value, where that means "none".
    none: Option<&'a str>,
    /// The names of its values from the lowest, in place of the spec's.
    names: Vec<String>,
    /// The raw values in one notch of the wheel or of a drag without Shift.
    notch: i32,
    /// The choices in the order listed, and the number of columns.
    table: Option<(Vec<i32>, usize)>,
    choice_help: Option<fn(i32) -> &'static str>,
    dim: bool,
    /// More lines for its right-click menu.
    extra: Option<&'a mut dyn FnMut(&mut Ui)>,
}

impl<'a> Field<'a> {
    pub fn new(label: &'a str, help: &'a str, spec: Spec, raw: i32) -> Self {
        Self {
            label,
            help,
            spec,
            raw,
            colour: theme::ACCENT,
            height: CONTROL,
            text: None,
            none: None,
            names: Vec::new(),
            notch: 1,
            table: None,
            choice_help: None,
            dim: false,
            extra: None,
        }
    }

    /// A field for a typed value. Turn what it yields back with `Value::clamped`.
    pub fn of<T: Value>(label: &'a str, help: &'a str, value: T) -> Self {
        Self::new(label, help, T::SPEC, value.raw())
    }

    pub fn colour(self, colour: Color32) -> Self {
        Self { colour, ..self }
    }

    pub fn height(self, height: f32) -> Self {
        Self { height, ..self }
    }

    pub fn text(self, text: &'a str) -> Self {
        Self { text: Some(text), ..self }
    }

    pub fn none_is(self, name: &'a str) -> Self {
        Self { none: Some(name), ..self }
    }

    /// Makes it a list of these choices, the first being the spec's lowest value.
    pub fn names(mut self, names: impl IntoIterator<Item = impl ToString>) -> Self {
        self.names = names.into_iter().map(|name| name.to_string()).collect();
        (self.spec.max, self.spec.named) = (self.spec.min + self.names.len() as i32 - 1, true);
        self
    }

    pub fn notch(self, notch: i32) -> Self {
        Self { notch, ..self }
    }

    pub fn table(self, choices: Vec<i32>, columns: usize) -> Self {
        Self { table: Some((choices, columns)), ..self }
    }

    pub fn choice_help(self, help: fn(i32) -> &'static str) -> Self {
        Self { choice_help: Some(help), ..self }
    }

    /// Shows the value as one that is not in force, or not its own.
    pub fn dim(self, dim: bool) -> Self {
        Self { dim, ..self }
    }

    pub fn extra(self, extra: &'a mut dyn FnMut(&mut Ui)) -> Self {
        Self { extra: Some(extra), ..self }
    }

    pub fn spec(&self) -> Spec {
        self.spec
    }

    pub fn is_default(&self) -> bool {
        self.raw == self.spec.default
    }

    fn name_of(&self, raw: i32) -> String {
        let listed = || Some(self.names.get((self.spec.clamp(raw) - self.spec.min) as usize)?.as_str());
        let own = self.none.filter(|_| raw == self.spec.min).or_else(listed);
        own.map_or_else(|| self.spec.text(raw), String::from)
    }

    fn parse(&self, text: &str) -> Option<i32> {
        let mut names = self.none.into_iter().chain(self.names.iter().map(String::as_str));
        let place = names.position(|name| name.eq_ignore_ascii_case(text.trim()));
        place.map(|place| self.spec.min + place as i32).or_else(|| self.spec.parse(text))
    }

    fn expected(&self) -> String {
        if self.names.is_empty() { self.spec.expected() } else { format!("one of {}", self.names.join(", ")) }
    }

    pub(super) fn shown(&self) -> String {
        self.text.map_or_else(|| self.name_of(self.raw), String::from)
    }

    pub(super) fn ink(&self) -> Color32 {
        if self.dim { theme::DIM } else { theme::TEXT }
    }

    /// A box with the value, to drag. Yields the new raw value when it changes.
    pub fn number(mut self, ui: &mut Ui, width: f32) -> Option<i32> {
        let (rect, response) = ui.allocate_exact_size(vec2(width, self.height), Sense::click_and_drag());
        let active = response.hovered() || response.dragged();
        ui.painter().rect_filled(rect, RADIUS, if active { theme::HOVER } else { theme::RAISED });
        clipped_text(
            ui.painter(),
            rect.shrink2(vec2(3.0, 0.0)),
            Align2::CENTER_CENTER,
            &self.shown(),
            theme::body(),
            self.ink(),
        );
        self.turn(ui, &response)
    }

    /// A button that opens the list of choices.
    pub fn menu(mut self, ui: &mut Ui, width: f32) -> Option<i32> {
        let shown = self.shown();
        let response = Button::new(self.label, self.help)
            .text(&shown)
            .opens_menu()
            .dim(self.dim)
            .width(width)
            .height(self.height)
            .show(ui);
        let chosen = self.choices(&response);
        let stepped = self.wheel(ui, &response, -1);
        let typed = self.typing(&response, false);
        self.changed(chosen.or(stepped).or(typed))
    }

    /// A button that is on or off.
    pub fn switch(mut self, ui: &mut Ui, width: Option<f32>) -> Option<i32> {
        let button = Button::new(self.label, self.help).text(self.text.unwrap_or(self.label));
        let button = button.on(self.raw != 0).dim(self.dim).colour(self.colour).height(self.height);
        let response = width.into_iter().fold(button, Button::width).show(ui);
        let typed = self.typing(&response, false);
        self.changed(response.clicked().then_some(1 - self.raw).or(typed))
    }

    pub(super) fn changed(&self, raw: Option<i32>) -> Option<i32> {
        raw.map(|raw| self.spec.clamp(raw)).filter(|&raw| raw != self.raw)
    }

    /// Everything that changes a number or a knob.
    pub(super) fn turn(&mut self, ui: &Ui, response: &Response) -> Option<i32> {
        response.widget_info(|| WidgetInfo::slider(true, self.raw.into(), self.label));
        response.clone().on_hover_and_drag_cursor(CursorIcon::ResizeVertical).on_hover_ui(|ui| {
            ui.label(self.help);
            super::caption(ui, "Drag or use the wheel. Shift: fine. Click: type. Double-click: reset.");
        });
        let mut raw = self.wheel(ui, response, 1).or(self.typing(response, true));
        if response.double_clicked() {
            raw = Some(self.spec.default);
        } else if response.dragged_by(egui::PointerButton::Primary) {
            raw = Some(self.drag(ui, response));
        }
        self.changed(raw)
    }

    fn drag(&self, ui: &Ui, response: &Response) -> i32 {
        let fine = ui.input(|input| input.modifiers.shift);
        let notches = (self.spec.max - self.spec.min) as f32 / self.notch as f32;
        let per_point = self.notch as f32
            * if notches > 2000.0 { 0.15 } else { (notches / 200.0).clamp(1.0 / 14.0, 0.5) }
            * if fine { 0.15 } else { 1.0 };
        let moved = response.drag_delta().x - response.drag_delta().y;
        // The exact position is kept between frames, or a slow drag would never get anywhere.
        let exact = ui.data_mut(|data| {
            let exact = data.get_temp_mut_or(response.id, self.raw as f32);
            let from = if response.drag_started() { self.raw as f32 } else { *exact };
            *exact = (from + moved * per_point).clamp(self.spec.min as f32, self.spec.max as f32);
            *exact
        });
        let unit = if fine { 1 } else { self.notch };
        (exact / unit as f32).round() as i32 * unit
    }

    fn wheel(&self, ui: &Ui, response: &Response, direction: i32) -> Option<i32> {
        if !response.hovered() {
            return None;
        }
        let (turned, fine) = ui.input_mut(|input| {
            input.smooth_scroll_delta = egui::Vec2::ZERO;
            let lines = input.events.iter().map(|event| match event {
                Event::MouseWheel { unit: egui::MouseWheelUnit::Point, delta, .. } => {
                    (delta.x + delta.y) / 30.0
                }
                Event::MouseWheel { delta, .. } => delta.x + delta.y,
                _ => 0.0,
            });
            (lines.sum::<f32>(), input.modifiers.shift)
        });
        // A touchpad sends fractions of a notch.
        let notches = ui.data_mut(|data| {
            let spare = data.get_temp_mut_or(response.id.with("wheel"), 0.0_f32);
            let total = *spare + turned;
            *spare = total.fract();
            total as i32
        });
        (notches != 0).then(|| self.raw + direction * notches * if fine { 1 } else { self.notch })
    }

    /// The list of choices that a click on `button` opens.
    pub(super) fn choices(&self, button: &Response) -> Option<i32> {
        if !button.clicked()
            && !egui::Popup::is_id_open(&button.ctx, egui::Popup::default_response_id(button))
        {
            return None;
        }
        let all: Vec<_> = (self.spec.min..=self.spec.max).collect();
        let longest = all.iter().map(|&raw| self.name_of(raw).chars().count()).max().unwrap_or(0);
        let cell = (longest as f32 * 6.8 + 2.0 * GAP).max(36.0);
        let columns = if all.len() <= 9 { 1 } else { all.len().div_ceil(12).max(2) };
        let (choices, columns) = self.table.clone().unwrap_or((all, columns));
        let cell = if columns == 1 { cell.max(button.rect.width() - 2.0 * GAP) } else { cell };
        let mut chosen = None;
        menu(button, columns as f32 * (cell + GAP / 2.0) - GAP / 2.0, |ui| {
            for line in choices.chunks(columns) {
                ui.horizontal(|ui| {
                    for &raw in line {
                        let (name, help) = (self.name_of(raw), self.choice_help.map_or("", |help| help(raw)));
                        if Button::new(&name, help)
                            .on(raw == self.raw)
                            .colour(self.colour)
                            .width(cell)
                            .clicked(ui)
                        {
                            chosen = Some(raw);
                        }
                    }
                });
            }
            if chosen.is_some() {
                ui.close();
            }
        });
        chosen
    }

    fn typing(&mut self, response: &Response, on_click: bool) -> Option<i32> {
        let mut raw = None;
        let id = response.id.with("typed");
        typing_menu(response, on_click, 190.0, |ui| {
            super::caption(ui, self.label);
            let opened = response.secondary_clicked() || response.clicked();
            let mut text: String = ui.data(|data| data.get_temp(id)).filter(|_| !opened).unwrap_or_default();
            let edit =
                TextEdit::singleline(&mut text).hint_text(self.name_of(self.raw)).align(Align2::LEFT_CENTER);
            let edit =
                ui.add_sized(vec2(ui.available_width(), CONTROL), edit).accessible_name("Type a value");
            let typed = self.parse(&text);
            if ui.input(|input| input.key_pressed(Key::Enter)) && typed.is_some() {
                raw = typed;
                ui.close();
            } else {
                edit.request_focus();
            }
            if typed.is_none() && !text.is_empty() {
                ui.label(
                    egui::RichText::new(format!("Expected {}", self.expected())).small().color(theme::DANGER),
                );
            }
            ui.data_mut(|data| data.insert_temp(id, text));
            if item(ui, "Reset", &self.name_of(self.spec.default), true) {
                raw = Some(self.spec.default);
            }
            if let Some(extra) = &mut self.extra {
                extra(ui);
            }
        });
        raw
    }
}
