//! What plays Alberti: the standalone's MIDI inputs, and the controllers tied to parameters.

use crate::session::Session;
use crate::theme::{CONTROL, GAP};
use crate::widgets::{Button, Icon, caption, column, heading, item, menu, row, take_left, take_top};
use egui::{Align, Label, Layout, Rect, ScrollArea, Ui, vec2};

const BINDING: f32 = 20.0;

pub fn inputs(ui: &mut Ui, mut rect: Rect, session: &Session) {
    let title = take_left(&mut rect, 50.0, GAP);
    heading(ui, title, "MIDI in");
    let (host, mut chosen) = (&session.host, session.host.midi_inputs());
    let present = if chosen.is_empty() { Vec::new() } else { host.ports().input_names() };
    let missing = chosen.iter().filter(|name| !present.contains(name)).count();
    let text = match &chosen[..] {
        [] => "None".into(),
        [one] if missing == 0 => one.clone(),
        [one] => format!("Missing: {one}"),
        many if missing == 0 => format!("{} ports", many.len()),
        many => format!("{} ports, {missing} missing", many.len()),
    };
    let button =
        Button::new("MIDI inputs", "The keyboards and controllers that Alberti listens to.").text(&text);
    let button =
        row(ui, rect, "inputs", |ui| button.opens_menu().dim(chosen.is_empty()).width(rect.width()).show(ui));
    menu(&button, 300.0, |ui| {
        ui.ctx().request_repaint_after(super::PORT_POLL);
        let mut names = host.ports().input_names();
        names.extend(chosen.iter().filter(|name| !present.contains(name)).cloned());
        if names.is_empty() {
            caption(ui, "No MIDI ports found");
        }
        ScrollArea::vertical().max_height(300.0).min_scrolled_height(300.0).show(ui, |ui| {
            for name in names {
                let listening = chosen.iter().position(|other| *other == name);
                if item(ui, &name, if listening.is_some() { "On" } else { "" }, true) {
                    match listening {
                        Some(at) => _ = chosen.remove(at),
                        None => chosen.push(name),
                    }
                    host.set_midi_inputs(chosen.clone());
                }
            }
        });
    });
}

/// The room that [`bindings`] would like, with its heading.
pub fn bindings_height(session: &Session) -> f32 {
    CONTROL + BINDING * session.preset().document.bindings.len().clamp(1, 5) as f32
}

pub fn bindings(ui: &mut Ui, mut rest: Rect, session: &mut Session) {
    let head = take_top(&mut rest, CONTROL, 0.0);
    heading(ui, head, "Learned controllers");
    let bindings = session.preset().document.bindings.clone();
    if bindings.is_empty() {
        row(ui, rest, "no bindings", |ui| caption(ui, "Right-click any parameter to learn one."));
        return;
    }
    column(ui, rest, "bindings", |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.spacing_mut().interact_size.y = BINDING;
        let list = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0);
        list.show_rows(ui, BINDING, bindings.len(), |ui, rows| {
            for (index, binding) in rows.clone().zip(&bindings[rows]) {
                let (size, name) = (vec2(ui.available_width(), BINDING), binding.param.name());
                ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
                    let label = format!("Forget the controller of {name}");
                    if Button::icon(Icon::Close, &label, "Unties this controller.")
                        .flat()
                        .height(BINDING)
                        .clicked(ui)
                    {
                        session.edit("Forget Controller", |preset| preset.document.bindings.remove(index));
                    }
                    caption(ui, &format!("CC {}, Ch {}", binding.controller, binding.channel));
                    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                        ui.add(Label::new(name).truncate())
                    });
                });
            }
        });
    });
}
