//! Named lines of settings, as panels list them.

use super::{Field, caption};
use crate::theme::{self, GAP};
use alberti_model::Value;
use egui::{RichText, Ui};

const NAME: f32 = 92.0;
/// The width of a line's control.
pub const VALUE: f32 = 124.0;
/// The width of each of two controls that share a line.
pub const HALF: f32 = VALUE / 2.0 - GAP / 4.0;
/// The width of a whole line.
pub const WIDTH: f32 = NAME + VALUE;

/// The heading of some lines.
pub fn section(ui: &mut Ui, title: &str) {
    ui.label(RichText::new(title).font(theme::strong()));
}

/// A name, and whatever `add` puts beside it.
pub fn line(ui: &mut Ui, name: &str, add: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        let left = ui.cursor().left();
        caption(ui, name);
        ui.add_space(left + NAME - ui.cursor().left());
        add(ui);
    });
}

/// A line with a switch, a list of choices, or a number if there are many.
pub fn value<'a, T: Value>(
    ui: &mut Ui,
    value: &mut T,
    label: &'a str,
    help: &'a str,
    dress: impl FnOnce(Field<'a>) -> Field<'a>,
) {
    line(ui, label, |ui| {
        let field = dress(Field::of(label, help, *value));
        let changed = match T::SPEC.max - T::SPEC.min {
            1 if T::SPEC.is_switch() => {
                field.text(if value.raw() == 0 { "Off" } else { "On" }).switch(ui, Some(VALUE))
            }
            ..=16 => field.menu(ui, VALUE),
            _ if T::SPEC.named => field.menu(ui, VALUE),
            _ => field.number(ui, VALUE),
        };
        *value = changed.map_or(*value, T::clamped);
    });
}

/// Like [`value`], for one that needs no dressing.
pub fn plain<T: Value>(ui: &mut Ui, setting: &mut T, label: &str, help: &str) {
    value(ui, setting, label, help, |field| field);
}
