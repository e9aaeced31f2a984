//! The right panel while no keyboard is connected.

use super::worker::Job;
use crate::theme::{self, GAP};
use crate::widgets::{Button, caption, column};
use alberti_hardware::keyboard::{Device, Firmware};
use egui::{Label, Rect, RichText, ScrollArea, Ui};

const SIMULATED: [(Firmware, &str, &str); 2] = [
    (
        Firmware::March2026,
        "Simulate 2026-03",
        "A simulated keyboard that takes notes but cannot return them.",
    ),
    (
        Firmware::Pooled,
        "Simulate pooled",
        "A simulated keyboard with later firmware, which also returns notes.",
    ),
];

pub fn show(ui: &mut Ui, rect: Rect, found: &[Device], idle: bool) -> Option<Job> {
    let mut job = None;
    let paragraph =
        |ui: &mut Ui, text: &str| ui.add(Label::new(RichText::new(text).color(theme::DIM)).wrap());
    column(ui, rect.shrink(2.0 * GAP), "devices", |ui| {
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.set_max_width(ui.available_width().min(460.0));
            ui.spacing_mut().item_spacing.y = GAP;
            ui.label(RichText::new("Take your patterns with you").font(theme::title()));
            paragraph(
                ui,
                "Send them to a Curlton MIDIswitch and play them without a computer. Plug it in by USB and close its \
                 own editor. Alberti opens no device until you choose one.",
            );
            let find = Button::new("Find keyboards", "Lists the keyboards that are plugged in, without opening any.");
            if find.on(found.is_empty()).height(28.0).enabled(idle).clicked(ui) {
                job = Some(Job::Find);
            }
            for device in found {
                let help = match device.is_hid() {
                    true => "Connects to this keyboard.",
                    false => "Connects over MIDI. The keyboard's stock firmware answers only on USB HID.",
                };
                let name = device.to_string();
                if Button::new(&name, help).width(ui.available_width()).height(28.0).enabled(idle).clicked(ui) {
                    job = Some(Job::Connect(device.clone()));
                }
            }
            ui.add_space(2.0 * GAP);
            ui.label(RichText::new("No keyboard at hand?").font(theme::strong()));
            paragraph(ui, "A simulated one takes the same steps. It makes no sound, and forgets everything when closed. Choose its firmware: the later, pooled one can also give notes back.");
            ui.horizontal(|ui| {
                for (firmware, label, help) in SIMULATED {
                    if Button::new(label, help).enabled(idle).clicked(ui) {
                        job = Some(Job::Connect(Device::simulated(firmware)));
                    }
                }
            });
            ui.add_space(2.0 * GAP);
            caption(ui, "For firmware 2026-03 and later. Not yet tried on a physical keyboard.");
        });
    });
    job
}
