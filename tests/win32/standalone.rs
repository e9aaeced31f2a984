//! The standalone, started as Explorer starts it.

use crate::screen::{Window, turn, wait_for};
use alberti_model::Preset;
use std::os::windows::process::CommandExt;
use std::process::Command;

const ALBERTI: &str = env!("CARGO_BIN_EXE_alberti");
const DETACHED_PROCESS: u32 = 8;

#[test]
fn it_asks_for_no_console() {
    // Windows opens one unless this field of the program's header says that it has a window.
    let program = std::fs::read(ALBERTI).unwrap();
    let header = u32::from_le_bytes(program[0x3C..0x40].try_into().unwrap()) as usize;
    assert_eq!(program[header + 92..][..2], [2, 0]);
}

#[test]
fn it_opens_without_a_terminal_and_keeps_what_is_drawn() {
    let _turn = turn();
    let mut alberti = Command::new(ALBERTI).creation_flags(DETACHED_PROCESS).spawn().unwrap();
    let window = wait_for("the window", Window::of_standalone);
    let mut desk = window.desk(&Preset::default());
    let file = alberti_formats::file::data_folder().unwrap().join("standalone.json");
    let saved = || Some(alberti_formats::open(file.to_str()?).ok()?.preset.document);
    wait_for("the first save", saved);
    desk.stroke("Steps", &[3, 4]);
    wait_for("the steps", || saved().filter(|saved| *saved == desk.preset().document));
    window.close();
    assert!(alberti.wait().unwrap().success());
}
