//! Buttons and switches.

use super::{Icon, clipped_text, take_left, take_right};
use crate::theme::{self, CONTROL, GAP, RADIUS};
use egui::{Align2, Color32, Response, Role, Sense, StrokeKind, Ui, WidgetInfo, vec2};

#[must_use]
pub struct Button<'a> {
    label: &'a str,
    help: &'a str,
    text: &'a str,
    icon: Option<Icon>,
    on: Option<bool>,
    colour: Color32,
    width: Option<f32>,
    height: f32,
    flat: bool,
    dim: bool,
    enabled: bool,
    opens_menu: bool,
    marked: bool,
}

impl<'a> Button<'a> {
    /// A button that shows `label`, with `help` as its tooltip.
    pub fn new(label: &'a str, help: &'a str) -> Self {
        Self {
            label,
            help,
            text: label,
            icon: None,
            on: None,
            colour: theme::ACCENT,
            width: None,
            height: CONTROL,
            flat: false,
            dim: false,
            enabled: true,
            opens_menu: false,
            marked: false,
        }
    }

    /// A button that shows only an icon.
    pub fn icon(icon: Icon, label: &'a str, help: &'a str) -> Self {
        Self::new(label, help).with_icon(icon).text("")
    }

    pub fn with_icon(self, icon: Icon) -> Self {
        Self { icon: Some(icon), ..self }
    }

    /// Shows this in place of the label, which stays its accessible name.
    pub fn text(self, text: &'a str) -> Self {
        Self { text, ..self }
    }

    /// Makes it a switch. One that is on is filled, and its text is bold.
    pub fn on(self, on: bool) -> Self {
        Self { on: Some(on), ..self }
    }

    pub fn colour(self, colour: Color32) -> Self {
        Self { colour, ..self }
    }

    pub fn width(self, width: f32) -> Self {
        Self { width: Some(width), ..self }
    }

    pub fn height(self, height: f32) -> Self {
        Self { height, ..self }
    }

    /// Leaves out its ground until the pointer is over it.
    pub fn flat(self) -> Self {
        Self { flat: true, ..self }
    }

    pub fn dim(self, dim: bool) -> Self {
        Self { dim, ..self }
    }

    pub fn enabled(self, enabled: bool) -> Self {
        Self { enabled, ..self }
    }

    /// Adds the arrow that says a menu opens.
    pub fn opens_menu(self) -> Self {
        Self { opens_menu: true, ..self }
    }

    /// Adds the dot that says something behind it is on.
    pub fn marked(self, marked: bool) -> Self {
        Self { marked, ..self }
    }

    pub fn show(self, ui: &mut Ui) -> Response {
        const ICON: f32 = 16.0;
        const ARROW: f32 = 10.0;
        let (on, enabled) = (self.on == Some(true), self.enabled && ui.is_enabled());
        let width = self.width.unwrap_or_else(|| {
            let text =
                ui.painter().layout_no_wrap(self.text.into(), theme::strong(), theme::TEXT).size().x.ceil();
            let extras = ICON * f32::from(self.icon.is_some()) + ARROW * f32::from(self.opens_menu);
            if self.text.is_empty() { self.height + 2.0 } else { text + extras + 2.0 * GAP }
        });
        let (rect, response) = ui.allocate_exact_size(
            vec2(width, self.height),
            if enabled { Sense::click() } else { Sense::hover() },
        );
        let hovered = enabled && response.hovered();
        let (ground, ink) = match (on, hovered) {
            _ if !enabled => (Color32::TRANSPARENT, theme::FAINT),
            (true, _) => (
                theme::tint(self.colour, Color32::WHITE, if hovered { 0.2 } else { 0.0 }),
                theme::ink_on(self.colour),
            ),
            (false, true) => (theme::HOVER, theme::TEXT),
            (false, false) if self.flat => (Color32::TRANSPARENT, theme::DIM),
            (false, false) => (theme::RAISED, if self.dim { theme::DIM } else { theme::TEXT }),
        };
        let painter = ui.painter();
        painter.rect_filled(rect, RADIUS, ground);
        if response.has_focus() || !enabled && !self.flat {
            painter.rect_stroke(
                rect,
                RADIUS,
                (1.0, if enabled { theme::TEXT } else { theme::LINE }),
                StrokeKind::Inside,
            );
        }
        let plain = self.icon.is_none() && !self.opens_menu;
        let mut inner = rect.shrink2(vec2(if plain { 1.0 } else { GAP - 1.0 }, 0.0));
        if let Some(icon) = self.icon {
            if self.width.is_some() && !self.text.is_empty() {
                let text = painter.layout_no_wrap(self.text.into(), theme::strong(), ink).size().x;
                inner = inner.shrink2(vec2(((inner.width() - ICON - text) / 2.0 - 1.0).max(0.0), 0.0));
            }
            let centre = if self.text.is_empty() {
                rect.center()
            } else {
                take_left(&mut inner, ICON - 4.0, 4.0).center()
            };
            icon.paint(
                painter,
                centre,
                if icon == Icon::Record && !on && enabled { theme::DANGER } else { ink },
            );
        }
        if self.opens_menu {
            Icon::Down.paint(
                painter,
                take_right(&mut inner, ARROW - 3.0, 2.0).center(),
                if on { ink } else { theme::DIM },
            );
        }
        let align = if self.opens_menu { Align2::LEFT_CENTER } else { Align2::CENTER_CENTER };
        clipped_text(painter, inner, align, self.text, if on { theme::strong() } else { theme::body() }, ink);
        if self.marked {
            painter.circle(rect.right_top() + vec2(-2.5, 2.5), 3.5, self.colour, (1.0, theme::PANEL));
        }

        response.widget_info(|| match self.on.or(self.marked.then_some(true)) {
            Some(on) => WidgetInfo::selected(Role::Button, enabled, on, self.label),
            None => WidgetInfo::labeled(Role::Button, enabled, self.label),
        });
        if self.help.is_empty() { response } else { response.on_hover_text(self.help) }
    }

    /// Shows it, and says whether it was clicked.
    pub fn clicked(self, ui: &mut Ui) -> bool {
        self.show(ui).clicked()
    }
}
