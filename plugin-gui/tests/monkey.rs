//! Random use of the editor, which must never crash it or make something that cannot be loaded.

mod desk;

use alberti_formats::preset_json;
use alberti_model::arbitrary::Maker;
use desk::Desk;
use egui::{Key, Modifiers, PointerButton, Pos2, Rect, Role};
use egui_kittest::kittest::NodeT;

/// These reach the user's files and devices.
const OUT_OF_BOUNDS: [&str; 10] = [
    "Zoom",
    "Preset",
    "preset",
    "Save",
    "File",
    "a file",
    "Groove path",
    "Find keyboards",
    "destination",
    "MIDI inputs",
];
const KEYS: [Key; 14] = {
    use Key::*;
    [Z, C, V, X, A, D, Enter, Delete, Backspace, Insert, ArrowUp, ArrowRight, End, Escape]
};

fn point_in(rect: Rect, maker: &mut Maker) -> Pos2 {
    rect.lerp_inside([(); 2].map(|()| maker.between(5, 95) as f32 / 100.0))
}

fn act(desk: &mut Desk, maker: &mut Maker) {
    let places = |wanted: &dyn Fn(Role, &str) -> bool| -> Vec<Rect> {
        let nodes = desk.ui.root().children_recursive();
        nodes
            .filter(|node| {
                node.accesskit_node()
                    .label()
                    .is_some_and(|label| wanted(node.accesskit_node().role(), &label))
            })
            .map(|node| node.rect())
            .collect()
    };
    let barred =
        places(&|role, label| role != Role::Label && OUT_OF_BOUNDS.iter().any(|word| label.contains(word)));
    let kind = maker.below(8);
    let mut targets = places(&|role, _| match kind {
        0 | 1 => role == Role::Grid,
        2 => matches!(role, Role::Slider | Role::Splitter | Role::ScrollBar),
        3 => matches!(role, Role::Tab | Role::ListItem | Role::MenuItem | Role::Group),
        _ => role != Role::Label,
    });
    // An open menu comes last.
    targets.drain(..if kind == 4 { targets.len().saturating_sub(12) } else { 0 });
    let Some(&target) = targets.get(maker.below(targets.len().max(1))) else { return };
    let from = point_in(target, maker);
    if barred.iter().any(|rect| rect.expand(8.0).contains(from)) {
        return;
    }
    desk.midi(&[0x80 + 16 * maker.below(2) as u8, 58 + maker.below(6) as u8, 90]).sound(0.3);
    match maker.below(10) {
        0..4 => desk.drag(&[from]),
        4..7 => {
            desk.drag(&[from, point_in(target.expand(30.0), maker), point_in(target.expand(150.0), maker)])
        }
        7 => desk.drag_with(PointerButton::Secondary, &[from]),
        8 => desk
            .drag_with(PointerButton::Secondary, &[from])
            .enter(["1", "3", "64", "4096", "-7"][maker.below(5)]),
        _ => {
            let modifiers = [Modifiers::NONE, Modifiers::COMMAND, Modifiers::SHIFT][maker.below(3)];
            desk.drag(&[from]).ui.key_press_modifiers(modifiers, KEYS[maker.below(KEYS.len())]);
            desk.settle()
        }
    };
}

#[test]
fn whatever_is_done_in_the_editor_loads_again() {
    let runs = std::env::var("PROPTEST_CASES").map_or(6, |count| count.parse().unwrap());
    for seed in 0..runs {
        let mut maker = Maker::new(seed);
        let preset = maker.preset();
        let mut desk = Desk::with(&preset, [1120.0, 700.0]);
        desk.click(["Grid", "Tracker", "Grid", "Song", "Programs", "Keyboard"][seed as usize % 6]);
        (0..200).for_each(|_| act(&mut desk, &mut maker));
        let made = desk.preset();
        assert!(
            made != preset && preset_json::from_str(&preset_json::to_string(&made)).unwrap() == made,
            "seed {seed}"
        );
    }
}
