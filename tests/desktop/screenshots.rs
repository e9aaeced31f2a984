//! The manual's pictures. `cargo xtask screenshots` keeps them, by naming a folder for them.

use crate::desk::{Mirror, flows};
use crate::machine::{Machine, WINDOW};
use alberti_formats::factory;
use egui::{PointerButton, vec2};
use std::collections::BTreeSet;
use std::path::PathBuf;

/// For looking over the layout, `ALBERTI_WINDOW="900 560 2"` sets width, height and zoom.
fn window() -> ([u32; 2], u32) {
    let Ok(text) = std::env::var("ALBERTI_WINDOW") else { return (WINDOW, 1) };
    let numbers: Vec<u32> = text.split(' ').map(|number| number.parse().unwrap()).collect();
    ([numbers[0], numbers[1]], numbers[2])
}

#[test]
fn screenshots_show_each_page_in_a_real_window() {
    let (size, zoom) = window();
    let machine = Machine::studio(size, zoom);
    let shell = &machine.shell;
    let folder = std::env::var_os("ALBERTI_SCREENSHOTS").map_or(shell.home.clone(), PathBuf::from);
    std::fs::create_dir_all(&folder).unwrap();
    let mut seen = BTreeSet::new();
    let mut shoot = |name: &str| {
        // Off every control, so that none is lit and no tooltip shows.
        shell.xdotool("mousemove 2 2 sleep 0.6");
        let path = folder.join(format!("{name}.png"));
        shell
            .run("import", &["-window", "root", "-strip", "-quality", "95", path.to_str().unwrap()])
            .unwrap();
        assert!(shell.shows_editor() && seen.insert(std::fs::read(path).unwrap()), "{name}");
    };

    let open = |name| (shell.standalone(&[name, "--play"]), shell.desk(factory::find(name).unwrap(), size));
    let (alberti, mut desk) = open("City Lights");
    desk.click("Preset").see("Favourite ");
    shoot("presets");
    desk.click("Close browser").click("Tracker");
    shoot("tracker");
    desk.click("Outputs");
    shoot("outputs");
    desk.click("Grid").click("Track 1");
    shoot("chords");
    desk.click("Song");
    shoot("song");
    desk.click("Launcher");
    shoot("launcher");
    drop(alberti);

    let (alberti, mut desk) = open("Acid Slides");
    desk.click("Slide lane");
    shoot("grid");
    desk.click("Keyboard").click("Simulate pooled").see("Simulated keyboard").see("left out");
    shoot("keyboard");
    drop(alberti);

    let (alberti, mut desk) = open("Five-Step Hat");
    desk.click("Feel");
    shoot("drums");
    drop(alberti);

    let (_alberti, mut desk) = open("Trance Lift");
    let piano = desk.rect("Piano");
    let keys = [12.5, 14.5, 16.5]
        .map(|white_key| piano.left_bottom() + vec2(piano.width() * white_key / 36.0, -8.0));
    keys.iter().for_each(|&key| shell.drag(PointerButton::Secondary, &[key]));
    (0..3).for_each(|_| shell.pause());
    shoot("arp");
    keys.iter().for_each(|&key| shell.drag(PointerButton::Secondary, &[key]));
    desk.click("Programs").click("Show notes");
    flows::build_a_program(&mut desk);
    shoot("programs");
}
