//! What plays Alberti: the standalone's MIDI inputs, and the controllers tied to parameters.

use crate::session::Session;
use crate::theme::{CONTROL, GAP};
use crate::widgets::{Button, Icon, caption, column, heading, item, menu, row, take_left, take_top};
use alberti_hardware::ports::PortStatus;
use egui::{Align, Label, Layout, Rect, ScrollArea, Ui, vec2};
use std::collections::BTreeSet;

const BINDING: f32 = 20.0;

pub fn inputs(ui: &mut Ui, mut rect: Rect, session: &Session) {
    let title = take_left(&mut rect, 50.0, GAP);
    heading(ui, title, "MIDI in");
    let (host, ports) = (&session.host, session.host.ports());
    let (mut chosen, mut heard) = (host.midi_inputs(), ports.input_statuses());
    for name in &chosen {
        heard.entry(name.clone()).or_insert(PortStatus::Connecting);
    }
    let troubled = heard.values().filter(|status| trouble(status).is_some()).count();
    let text = match heard.first_key_value() {
        None => "None".into(),
        Some((name, status)) if heard.len() == 1 => {
            trouble(status).map_or(name.clone(), |trouble| format!("{trouble}: {name}"))
        }
        _ if troubled == 0 => format!("{} ports", heard.len()),
        _ => format!("{} ports, {troubled} not heard", heard.len()),
    };
    let help = "The keyboards and controllers that Alberti listens to. One that is plugged in starts on.";
    let button = Button::new("MIDI inputs", help).text(&text).opens_menu().dim(heard.is_empty());
    let button = row(ui, rect, "inputs", |ui| button.width(rect.width()).show(ui));
    menu(&button, 300.0, |ui| {
        ui.ctx().request_repaint_after(super::PORT_POLL);
        let names: BTreeSet<_> = ports.input_names().into_iter().chain(heard.keys().cloned()).collect();
        if names.is_empty() {
            caption(ui, "No MIDI ports found");
        }
        ScrollArea::vertical().max_height(300.0).min_scrolled_height(300.0).show(ui, |ui| {
            for name in names {
                let status = heard.get(&name);
                if item(ui, &name, status.map_or("", |status| trouble(status).unwrap_or("On")), true) {
                    let mut ignored = ports.ignored_inputs();
                    chosen.retain(|other| *other != name);
                    ignored.retain(|other| *other != name);
                    let list = if status.is_some() { &mut ignored } else { &mut chosen };
                    list.push(name);
                    ports.set_ignored_inputs(&ignored);
                    host.set_midi_inputs(chosen.clone());
                }
            }
        });
    });
}

/// Why an input is not heard, in a word.
fn trouble(status: &PortStatus) -> Option<&'static str> {
    match status {
        PortStatus::Connected | PortStatus::Connecting => None,
        PortStatus::Missing | PortStatus::NoMidiSystem => Some("Missing"),
        PortStatus::Busy => Some("Busy"),
        _ => Some("Cannot open"),
    }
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
