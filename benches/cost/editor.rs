//! A frame of the editor, while the song plays. That is our code and egui's layout, but not the
//! painting of its triangles.

use crate::desk::Desk;
use crate::music;
use alberti_formats::factory;
use egui::{Context, Event, PointerButton, Pos2, RawInput, Rect};
use std::time::Instant;

const SIZE: [f32; 2] = [1400.0, 900.0];

/// The median and the 95th percentile in milliseconds. `events` gives each frame's input.
fn frames(desk: &mut Desk, events: impl Fn(usize) -> Vec<Event>) -> String {
    // The desk's own context also builds a tree of labels, which a window does not.
    let context = Context::default();
    let frame = |number| {
        desk.sound(0.04);
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, SIZE.into()));
        let (input, start) =
            (RawInput { screen_rect, events: events(number), ..RawInput::default() }, Instant::now());
        let output = context.run_ui(input, |ui| desk.ui.state_mut().ui(ui));
        let time = start.elapsed().as_secs_f64() * 1e3;
        output.drop_without_applying_deltas();
        time
    };
    let mut times: Vec<_> = (0..250).map(frame).skip(50).collect();
    times.sort_by(f64::total_cmp);
    format!("{:.2} / {:.2}", times[100], times[190])
}

pub fn report() {
    println!("\nan editor frame at 1400 x 900, in ms (median / 95th percentile)");
    let songs = [
        ("Night Drive", factory::find("Night Drive").unwrap().clone()),
        ("16 x 4096 x 8", music::song(16, 4096, "1/16", 120.0).preset),
    ];
    for (name, preset) in songs {
        let mut desk = Desk::with(&preset, SIZE);
        desk.click("Play");
        for page in ["Tracker", "Song", "Programs", "Outputs", "Keyboard", "Grid"] {
            println!("{name:14} {page:24} {}", frames(desk.click(page), |_| Vec::new()));
        }
        if desk.has("Scroll steps") {
            desk.drag(&[desk.rect("Scroll steps").right_center() - egui::vec2(2.0, 0.0)]);
        }
        let (grid, lane) = (desk.rect("Pattern"), desk.rect("Lane"));
        println!(
            "{name:14} {:24} {}",
            "Grid, at its end",
            frames(&mut desk, |_| vec![Event::PointerMoved(grid.center())])
        );
        let draw = |number: usize| {
            let pos =
                lane.lerp_inside([0.1 + (number % 80) as f32 / 100.0, 0.1 + (number % 7) as f32 / 10.0]);
            let press = Event::PointerButton {
                pos,
                button: PointerButton::Primary,
                pressed: true,
                modifiers: Default::default(),
            };
            [Event::PointerMoved(pos)].into_iter().chain((number == 10).then_some(press)).collect()
        };
        println!("{name:14} {:24} {}", "Grid, drawing a lane", frames(&mut desk, draw));
        assert!(desk.preset() != preset, "nothing was drawn");
    }
}
