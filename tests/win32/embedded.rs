//! The CLAP's editor, opened by a test host.

use crate::daw::clap::Clap;
use crate::daw::{Daw, STEP};
use crate::desk::Mirror;
use crate::screen::{SIZE, Window, turn, wait_for};
use alberti_formats::library::Library;
use alberti_formats::{factory, preset_json};
use alberti_model::{Document, Preset};
use egui::{PointerButton, pos2, vec2};
use std::process::Command;

/// Returns the editor's own window.
fn open_editor(daw: &mut Daw<Clap>, host: Window) -> Window {
    // SAFETY: the window lasts as long as the test's thread.
    let parent = unsafe { clack_extensions::gui::Window::from_win32_hwnd(host.0) };
    assert_eq!(daw.plugin.main.open_editor_in(parent, std::time::Duration::ZERO), SIZE);
    host.child().expect("the editor has no window")
}

fn document(daw: &mut Daw<Clap>) -> Document {
    preset_json::from_str(daw.plugin.main.save()["fields"]["document"].as_str().unwrap()).unwrap().document
}

#[test]
fn what_is_drawn_plays_and_is_saved_under_a_name_that_is_not_ascii() {
    const NAME: &str = "Étude für Дом 夜";
    let (_turn, mut daw) = (turn(), Daw::clap());
    let editor = open_editor(&mut daw, Window::open([0, 0], SIZE));
    let mut desk = editor.desk(&Preset::default());
    desk.stroke("Steps", &[1, 2]);
    wait_for("the steps", || (document(&mut daw) == desk.preset().document).then_some(()));
    assert_eq!(daw.press(&[60, 64]).steps(10).onsets(), [(0, 60), (6 * STEP, 64), (8 * STEP, 60)]);

    // The name goes to the real editor alone, or the desk would save the preset too.
    desk.click("Save");
    editor.enter(NAME);
    let listed = || Library::for_user().unwrap().list().entries.into_iter().find(|entry| entry.name == NAME);
    let entry = wait_for("the preset's file", listed);
    daw.plugin.main.close_editor();
    assert!(entry.path.as_ref().unwrap().ends_with("Alberti/data/presets/étude-für-дом-夜.json"));
    assert_eq!(entry.load().unwrap().preset.document.tracks, desk.preset().document.tracks);

    let mut render = Command::new(env!("CARGO_BIN_EXE_alberti"));
    let printed = render.args(["render", NAME, "--hold", "60,64", "--json"]).output().unwrap().stdout;
    let notes: serde_json::Value = serde_json::from_slice(&printed).unwrap();
    assert_eq!((&notes[1]["beat"], &notes[1]["pitch"]), (&1.5.into(), &64.into()));
}

#[test]
fn a_song_is_dragged_out_of_one_editor_and_dropped_into_another() {
    let (_turn, song) = (turn(), factory::find("Night Drive").unwrap());
    let (mut giver, mut taker) = (Daw::clap().with(song), Daw::clap());
    open_editor(&mut taker, Window::open([1130, 0], SIZE));
    let editor = open_editor(&mut giver, Window::open([0, 0], SIZE));
    let from = editor.desk(song).rect("MIDI File: Song").center();
    // The file is made while the button is down, which takes a moment.
    let near = (0..8).map(|step| from + vec2(10.0 * step as f32, 0.0));
    let path: Vec<_> = near.chain([1340.0, 1360.0, 1380.0].map(|x| pos2(x, 400.0))).collect();
    editor.drag(PointerButton::Primary, &path);
    let notes = |document: Document| {
        alberti_engine::render(&Preset { document, ..song.clone() }, &Default::default()).notes()
    };
    assert!(notes(Document::default()).is_empty());
    wait_for("the song to arrive", || (notes(document(&mut taker)).len() > 100).then_some(()));
    [giver, taker].iter_mut().for_each(|daw| daw.plugin.main.close_editor());
}

#[test]
fn the_editor_opens_and_closes_while_the_plugin_plays() {
    let (_turn, mut daw, host) = (turn(), Daw::clap().in_sixteenths(), Window::open([0, 0], SIZE));
    daw.press(&[60, 64, 67]);
    for round in 0..10 {
        let editor = open_editor(&mut daw, host);
        // The others are closed before their first frame.
        if round % 2 == 0 {
            editor.pause();
        }
        daw.steps(3).plugin.main.close_editor();
        wait_for("the editor to close", || host.child().is_none().then_some(()));
    }
    daw.release(&[60, 64, 67]).wait(1).assert_tidy();
    assert_eq!(daw.pitches(), [60, 64, 67].repeat(10));
}
