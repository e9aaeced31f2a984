//! One output: where it goes, and what it lets through.

use crate::session::Session;
use crate::theme::{self, GAP};
use crate::widgets::{
    Button, Field, caption, clipped_text, item, menu, row, row_from_right, take_left, take_top,
};
use alberti_hardware::ports::PortStatus;
use alberti_model::{Channel, ChannelSet, Destination, Output, OutputId, Value};
use egui::{Align2, Label, Rect, RichText, ScrollArea, Ui};

const HEIGHT: f32 = 22.0;

pub fn show(ui: &mut Ui, rect: Rect, id: OutputId, session: &mut Session) {
    let before = session.preset().document.outputs[id.index()].clone();
    let mut output = before.clone();
    let live = output.destination != Destination::Off;
    ui.painter().rect_filled(rect, theme::RADIUS + 2.0, theme::PANEL);
    let gap = ((rect.height() - 3.0 * HEIGHT) / 5.0).clamp(2.0, GAP).floor();
    let mut rest = rect.shrink2(egui::vec2(GAP, ((rect.height() - 3.0 * HEIGHT - 2.0 * gap) / 2.0).floor()));
    let number = take_left(&mut rest, 20.0, GAP).with_max_y(rest.top() + HEIGHT);
    let ink = if live { theme::ACCENT } else { theme::DIM };
    clipped_text(ui.painter(), number, Align2::CENTER_CENTER, &id.to_string(), theme::title(), ink);
    // An output that is off keeps its settings, but they should not call for attention.
    let colour = if live { theme::ACCENT } else { theme::IDLE };
    let mut card = Card { id, output: &mut output, colour };
    row(ui, take_top(&mut rest, HEIGHT, gap), (id, "destination"), |ui| card.destination(ui, session));
    row(ui, take_top(&mut rest, HEIGHT, gap), (id, "channels"), |ui| card.channels(ui));
    row(ui, rest, (id, "remap"), |ui| card.remap(ui));
    row_from_right(ui, rest, (id, "switches"), |ui| card.switches(ui));
    if output != before {
        session.edit("Output", |preset| preset.document.outputs[id.index()] = output);
    }
}

struct Card<'a> {
    id: OutputId,
    output: &'a mut Output,
    colour: egui::Color32,
}

impl Card<'_> {
    fn label(&self, what: &str) -> String {
        format!("Output {} {what}", self.id)
    }

    fn destination(&mut self, ui: &mut Ui, session: &Session) {
        let (label, ports) = (self.label("destination"), session.host.ports());
        let button =
            Button::new(&label, "Where this output's MIDI goes.").text(name(&self.output.destination));
        let button = button.opens_menu().width((ui.available_width() * 0.45).round()).height(HEIGHT).show(ui);
        let chosen = menu(&button, 300.0, |ui| {
            ui.ctx().request_repaint_after(super::PORT_POLL);
            let names = ports.output_names();
            let none = names.is_empty();
            let choices = [Destination::Off, Destination::Host]
                .into_iter()
                .chain(names.into_iter().map(Destination::Port));
            let list = ScrollArea::vertical().max_height(300.0).min_scrolled_height(300.0);
            let chosen = list.show(ui, |ui| choices.filter(|choice| item(ui, name(choice), "", true)).last());
            if none {
                caption(ui, "No MIDI ports found");
            }
            chosen.inner
        });
        if let Some(destination) = chosen.flatten() {
            self.output.destination = destination;
        }
        let (status, colour) = match (&self.output.destination, ports.status(self.id)) {
            (Destination::Off, _) => return,
            (Destination::Host, _) => ("Alberti's own MIDI output".into(), theme::DIM),
            (_, PortStatus::Unused | PortStatus::Connecting) => {
                (PortStatus::Connecting.to_string(), theme::DIM)
            }
            (_, status @ PortStatus::Connected) => (status.to_string(), theme::TEXT),
            (_, trouble) => (trouble.to_string(), theme::DANGER),
        };
        ui.add_space(GAP / 2.0);
        ui.add(Label::new(RichText::new(status).font(theme::small()).color(colour)).truncate());
    }

    fn channels(&mut self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.x = 2.0;
        caption(ui, if ui.available_width() > 500.0 { "Channels " } else { "Ch " });
        let width = ((ui.available_width() - 38.0) / 16.0).floor() - 2.0;
        let set = self.output.channels;
        for channel in Channel::all() {
            let (label, text) = (self.label(&format!("channel {channel}")), channel.to_string());
            let button =
                Button::new(&label, "Lets this channel through. Right-click for this one alone.").text(&text);
            let response = button
                .on(set.contains(channel))
                .colour(self.colour)
                .dim(true)
                .width(width)
                .height(HEIGHT)
                .show(ui);
            if response.clicked() {
                self.output.channels = set.with(channel, !set.contains(channel));
            } else if response.secondary_clicked() {
                self.output.channels = ChannelSet::NONE.with(channel, true);
            }
        }
        let (text, next) =
            if set == ChannelSet::ALL { ("Clear", ChannelSet::NONE) } else { ("All", ChannelSet::ALL) };
        let label = self.label("all channels");
        let all = Button::new(&label, "Lets every channel through, or none.").text(text);
        if all.flat().width(ui.available_width()).height(HEIGHT).clicked(ui) {
            self.output.channels = next;
        }
    }

    fn remap(&mut self, ui: &mut Ui) {
        let label = self.label("remap");
        let text = self.output.remap.map_or("Own channel".into(), |channel| format!("To channel {channel}"));
        let field = Field::of(&label, "Moves everything that leaves here to one channel.", self.output.remap);
        let field = field.none_is("Own channel").text(&text).dim(self.output.remap.is_none()).height(HEIGHT);
        if let Some(raw) = field.menu(ui, 114.0) {
            self.output.remap = Value::clamped(raw);
        }
    }

    fn switches(&mut self, ui: &mut Ui) {
        let (id, colour, to_port) = (self.id, self.colour, self.output.destination.port().is_some());
        let Output { clock, play_sequence, pass_program, .. } = self.output;
        for (switch, text, help, enabled) in [
            (clock, "Clock", "Sends MIDI clock, start, stop and song position. Needs a port.", to_port),
            (play_sequence, "Play Programs", "Sends the messages of each program that fires.", true),
            (pass_program, "Pass Changes", "Passes incoming Program Changes on.", true),
        ] {
            let label = format!("Output {id} {text}");
            *switch ^= Button::new(&label, help)
                .text(text)
                .on(*switch)
                .colour(colour)
                .enabled(enabled)
                .height(HEIGHT)
                .clicked(ui);
        }
    }
}

fn name(destination: &Destination) -> &str {
    match destination {
        Destination::Off => "Off",
        Destination::Host => "Host",
        Destination::Port(name) => name,
    }
}
