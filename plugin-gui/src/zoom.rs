//! Zoom, kept to what the screen has room for.

use crate::widgets::{Button, caption};
use crate::{Host, MIN_SIZE};
use egui::{Ui, Vec2, ViewportCommand, vec2};

const STEPS: [f32; 5] = [1.0, 1.25, 1.5, 1.75, 2.0];
/// What is left for the frame and title bar of a window that had to shrink.
const MARGIN: Vec2 = vec2(16.0, 64.0);

fn has_room(host: &dyn Host, zoom: f32) -> bool {
    zoom <= 1.0
        || host.screen_size().is_none_or(|screen| (0..2).all(|side| MIN_SIZE[side] * zoom <= screen[side]))
}

#[derive(Default)]
pub struct Zoom {
    /// The zoom in the last frame, and the window's size in points.
    last: Option<(f32, Vec2)>,
}

impl Zoom {
    /// When the window opens or its zoom changes, shrinks it until it fits on the screen.
    pub fn fit(&mut self, ui: &Ui, host: &dyn Host) {
        let (zoom, size) = (ui.ctx().zoom_factor(), ui.ctx().content_rect().size());
        let last = self.last.replace((zoom, size));
        if last.is_some_and(|last| last.0 == zoom) {
            return;
        }
        let Some(screen) = host.screen_size().map(Vec2::from) else { return };
        let wanted = last.map_or(size, |last| last.1);
        if !has_room(host, zoom) {
            // It was saved on a larger screen.
            ui.ctx().set_zoom_factor(STEPS.into_iter().rfind(|&step| has_room(host, step)).unwrap_or(1.0));
        } else if (wanted * zoom - screen).max_elem() > 0.5 {
            let fitted = wanted.min((screen - MARGIN) / zoom).max(MIN_SIZE.into()).floor();
            ui.ctx().send_viewport_cmd(ViewportCommand::InnerSize(fitted));
        }
    }
}

pub fn buttons(ui: &mut Ui, host: &dyn Host) {
    caption(ui, "Zoom");
    ui.horizontal(|ui| {
        for zoom in STEPS {
            let text = format!("{:.0}", 100.0 * zoom);
            let (label, fits) = (format!("Zoom {text} %"), has_room(host, zoom));
            let help = if fits { "Scales the whole window." } else { "This screen is too small for it." };
            let button = Button::new(&label, help).text(&text).width(41.0).enabled(fits);
            if button.on(ui.ctx().zoom_factor() == zoom).clicked(ui) {
                ui.ctx().set_zoom_factor(zoom);
                ui.close();
            }
        }
    });
}
