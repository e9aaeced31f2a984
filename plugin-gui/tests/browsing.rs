//! Finding a sound, and losing no work on the way.
// Elsewhere the user's folders cannot be moved by setting a variable.
#![cfg(unix)]

mod desk;

use alberti_formats::factory;
use alberti_gui::{Host, MIN_SIZE};
use alberti_model::{Preset, TrackId, Value};
use desk::home::HOME;
use desk::{Desk, Place};
use egui::{Key, Modifiers};

/// An editor that keeps its unsaved work in a folder of this name.
fn open(preset: &Preset, folder: &str, is_plugin: bool) -> Desk {
    Desk::in_place(
        preset,
        MIN_SIZE,
        Place { is_plugin, unsaved_folder: Some(HOME.join(folder)), ..Place::default() },
    )
}

fn count(folder: &str, extension: &str) -> usize {
    let files = std::fs::read_dir(HOME.join(folder)).into_iter().flatten().flatten();
    files.filter(|file| file.path().extension().is_some_and(|own| own == extension)).count()
}

fn name(desk: &Desk) -> String {
    desk.preset().document.info.name.clone()
}

/// Opens the list and clicks a preset.
fn try_out<'a>(desk: &'a mut Desk, wanted: &str) -> &'a mut Desk {
    desk.key(Modifiers::COMMAND, Key::O).see("Favourite ").click("Search").key(Modifiers::COMMAND, Key::A);
    desk.enter(wanted).click(wanted).until(|desk| name(desk) == wanted)
}

/// Whether work is offered, once the folder has been searched.
fn offers(desk: &mut Desk) -> bool {
    // The list is made by the same thread, after the offer.
    desk.choose("File", "Unsaved work…").until(|desk| desk.has("Restore ") || desk.has("no unsaved work"));
    desk.click("Close browser").has("has unsaved work")
}

#[test]
fn every_factory_preset_with_a_track_sounds_when_it_is_stepped_to() {
    let mut desk = open(&Preset::default(), "steps", false);
    desk.click("Preset").see("Favourite ");
    for _ in 0..alberti_formats::library::Library::at(HOME.join("none")).list().entries.len() {
        let before = name(&desk);
        desk.key(Modifiers::NONE, Key::ArrowDown).until(|desk| name(desk) != before);
        let is_silent = (0..8).all(|_| desk.hear(2.0).is_empty());
        assert!(!is_silent || desk.has("nothing to hear"), "{}", name(&desk));
    }
    let last = name(&desk);
    desk.key(Modifiers::NONE, Key::ArrowUp).until(|desk| name(desk) != last);
    assert_eq!(count("steps", "json"), 0, "presets that were only tried are no work");
}

#[test]
fn closing_the_list_keeps_the_preset_and_ends_the_audition() {
    let mut desk = open(&Preset::default(), "done", false);
    for preset in ["Two Octaves Up", "Night Drive"] {
        assert!(!try_out(&mut desk, preset).hear(1.0).is_empty());
        assert_eq!((desk.click("Close browser").hear(4.0), name(&desk)), (vec![], preset.into()));
    }
}

#[test]
fn escape_returns_to_what_was_there() {
    let mut desk = open(&Preset::default(), "escape", false);
    let mine = desk.set("Gate", "33").preset();
    try_out(&mut desk, "Night Drive").until(|_| count("escape", "replaced") == 1).play(1.0);
    desk.key(Modifiers::NONE, Key::Escape).until(|_| count("escape", "json") == 0);
    assert!(desk.preset() == mine && desk.hear(4.0).is_empty() && !desk.has("Close browser"));
    try_out(&mut desk, "Night Drive").until(|_| count("escape", "json") == 1);
}

#[test]
fn browsing_keeps_the_tempo_and_moves_written_notes_to_the_key() {
    let theirs = factory::find("Night Drive").unwrap();
    let mut mine = Preset::default();
    mine.params.global.key = Value::clamped((theirs.params.global.key.raw() + 2) % 12);
    let mut desk = open(&mine, "keep", false);
    desk.set("Tempo", "77").click("Preset, modified").click("Keep tempo").click("Keep key");
    let loaded = try_out(&mut desk, "Night Drive").preset();
    assert_eq!((loaded.document.info.tempo.bpm(), loaded.params.global.key), (77.0, mine.params.global.key));
    let pitches = |preset, up| {
        let notes = alberti_engine::render_held(preset, &[], 4).notes().into_iter();
        notes.map(|note| note.pitch.get() + if note.channel.get() == 10 { 0 } else { up }).collect::<Vec<_>>()
    };
    assert_eq!(pitches(&loaded, 0), pitches(theirs, 2));
}

#[test]
fn a_track_that_is_loaded_into_keeps_its_channel() {
    let mut mine = Preset::default();
    mine.document.track_mut(TrackId::FIRST).setup.channel = Some(Value::clamped(7));
    let mut desk = open(&mine, "into", false);
    desk.click("Preset, modified")
        .see("Favourite ")
        .click("Into track 1")
        .click("Acid Line")
        .until(|desk| desk.preset() != mine);
    let (track, theirs) = (desk.preset().document.tracks[0].clone(), factory::find("Acid Line").unwrap());
    assert!(
        track.setup.channel == Some(Value::clamped(7))
            && track.patterns == theirs.document.tracks[0].patterns
    );
}

#[test]
fn work_that_was_loaded_over_is_offered_once_after_quitting_and_stays_listed() {
    let mut desk = open(&Preset::default(), "quit", false);
    let mine = desk.set("Gate", "33").preset();
    let left = try_out(&mut desk, "Night Drive").preset();
    drop(desk);
    let mut desk = open(&left, "quit", false);
    assert_eq!(desk.see("\"Untitled\" has unsaved work").click("Restore").preset(), mine);
    drop(desk);
    let mut desk = open(&left, "quit", false);
    assert!(!offers(&mut desk));
    assert_eq!(desk.choose("File", "Unsaved work…").press("Restore Untitled").preset(), mine);
}

#[test]
fn a_plugin_offers_its_work_after_a_crash_and_not_while_it_lives_or_after_a_clean_end() {
    let mut desk = open(&Preset::default(), "plugin", true);
    let mine = desk.set("Gate", "33").until(|_| count("plugin", "open") == 1).preset();
    assert!(!offers(&mut open(&Preset::default(), "plugin", true)));
    // A copy of the files, with no lock on them, is what a crash leaves.
    std::fs::create_dir(HOME.join("crashed")).unwrap();
    for file in std::fs::read_dir(HOME.join("plugin")).unwrap().flatten() {
        std::fs::copy(file.path(), HOME.join("crashed").join(file.file_name())).unwrap();
    }
    drop(desk);
    assert!(!offers(&mut open(&Preset::default(), "plugin", true)));
    assert_eq!(open(&Preset::default(), "crashed", true).press("Restore").preset(), mine);
}

#[test]
fn work_that_cannot_be_kept_is_an_error_in_the_window() {
    std::fs::write(HOME.join("blocked"), "a file").unwrap();
    let mut desk = open(&Preset::default(), "blocked", false);
    assert!(desk.set("Gate", "33").choose("File", "New preset").see("could not be kept").has("blocked"));
}

#[test]
fn after_browsing_one_undo_brings_back_the_unsaved_work_and_play_starts_where_it_did() {
    let mut desk = open(&Preset::default(), "one-undo", false);
    let mine = desk.set("Gate", "33").click("Song").set("Start bar", "9").preset();
    desk.play(0.1);
    try_out(&mut desk, "Night Drive").play(1.0);
    desk.click("Search").key(Modifiers::COMMAND, Key::A).enter("Trance Lift");
    desk.click("Trance Lift").until(|desk| name(desk) == "Trance Lift");
    desk.click("Close browser").see("Undo brings back").play(0.1);
    assert_eq!((desk.click("Undo").preset(), desk.host.remote().status().start_beat), (mine, 32.0));
}

#[test]
fn work_that_is_open_at_the_start_is_not_offered_once_it_is_edited() {
    let mut desk = open(&Preset::default(), "is-open", false);
    let mine = desk.set("Gate", "33").preset();
    try_out(&mut desk, "Night Drive").until(|_| count("is-open", "replaced") == 1);
    drop(desk);
    let mut desk = open(&mine, "is-open", false);
    assert!(!offers(desk.until(|_| count("is-open", "replaced") == 0).set("Gate", "44")));
}
