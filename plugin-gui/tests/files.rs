//! The browser and the Tracker page, by mouse and keyboard.
// Elsewhere the user's folders cannot be moved by setting a variable.
#![cfg(unix)]

mod desk;

use alberti_formats::library::Library;
use alberti_formats::{factory, hub, midi, tracker};
use alberti_model::*;
use desk::Desk;
use desk::home::HOME;
use egui::{Event, Key, Modifiers, Pos2, vec2};
use std::path::Path;
use std::sync::LazyLock;

fn desk(preset: &Preset) -> Desk {
    LazyLock::force(&HOME);
    Desk::with(preset, [900.0, 560.0])
}

#[track_caller]
fn until_named(desk: &mut Desk, name: &str) {
    desk.until(|desk| desk.preset().document.info.name == name);
}

fn search(desk: &mut Desk, words: &str) {
    desk.see("Favourite ");
    desk.click("Search").enter(words);
}

/// Types a path into the open picker, in place of any name there.
fn pick(desk: &mut Desk, path: &Path) {
    desk.click("File name");
    desk.ui.key_press_modifiers(Modifiers::COMMAND, Key::A);
    desk.enter(path.to_str().unwrap());
}

fn song(text: &str) -> Preset {
    tracker::read(text).unwrap().preset
}

/// The tracks as tracker text, on one line.
fn rows(desk: &Desk) -> String {
    let text = String::from_utf8(tracker::write(&desk.preset()).unwrap().bytes).unwrap();
    text.lines().filter(|line| !line.is_empty()).collect::<Vec<_>>().join(",")
}

fn press(desk: &mut Desk, modifiers: Modifiers, keys: &[Key]) {
    for &key in keys {
        desk.ui.key_press_modifiers(modifiers, key);
        desk.settle();
    }
}

/// The middle of a cell of the first track.
fn cell(desk: &Desk, line: u8, voice: u8) -> Pos2 {
    desk.rect("Tracker rows").min + vec2(114.0 + 33.0 * f32::from(voice), 41.0 + 18.0 * f32::from(line))
}

#[test]
fn a_preset_is_found_loaded_and_undone_with_no_note_left_on() {
    let mut desk = desk(&Preset::default());
    let mut sent = desk.midi(&[0x90, 60, 100]).play(0.1);
    search(desk.click("Preset"), "synthwave");
    desk.click("Night Drive");
    until_named(&mut desk, "Night Drive");
    assert!(desk.preset() == *factory::find("Night Drive").unwrap() && !desk.has("Preset, modified"));
    sent.extend(desk.play(2.1));
    sent.extend(desk.click("Undo").midi(&[0x80, 60, 0]).play(8.0));
    assert!(desk.preset() == Preset::default());
    let count = |wanted: u8| sent.iter().filter(|(_, message)| message.bytes()[0] >> 4 == wanted).count();
    assert!(count(9) > 20 && count(9) == count(8), "{} on, {} off", count(9), count(8));
}

#[test]
fn previous_and_next_keep_to_the_list_that_is_shown() {
    let mut desk = desk(&Preset::default());
    until_named(desk.click("Next preset"), "Acid Line");
    desk.click("Preset").see("Live Rig");
    desk.click("Live Rig").click("Close browser");
    until_named(desk.click("Next preset"), "Band Set-Up");
    until_named(desk.click("Previous preset"), "Synth Recall");
}

#[test]
fn one_track_of_a_preset_loads_into_the_track_that_is_shown() {
    let mut desk = desk(&song("Old\n2 48\nKept\n2 50"));
    search(desk.click("Preset, modified"), "night drive");
    desk.click("Into track 1").click("Night Drive").see("Load Bass");
    let document = desk.click("Load Bass").preset().document;
    let mut bass = factory::find("Night Drive").unwrap().document.track(TrackId::from_index(1)).clone();
    bass.setup.channel = Some(Channel::default());
    assert_eq!(*document.tracks[0], bass);
    assert_eq!(document.tracks[1].setup.name, "Kept");
}

#[test]
fn a_preset_is_saved_marked_renamed_and_deleted() {
    let mut desk = desk(&song("A\n2 48"));
    let own = |name: &str| {
        let entries = Library::for_user().unwrap().list().entries;
        entries.into_iter().find(|entry| entry.name == name)
    };
    assert!(desk.has("Preset, modified"));
    until_named(desk.click("Save").enter("../x"), "../x");
    assert!(!desk.has("Preset, modified") && own("../x").unwrap().load().unwrap().preset == desk.preset());

    assert!(desk.click("Pattern 2").has("Preset, modified"));
    desk.choose("File", "Save as…").click("Save preset").see("You already have");
    assert!(own("../x").unwrap().load().unwrap().preset != desk.preset());
    desk.click("Replace").until(|desk| !desk.has("Preset, modified"));

    desk.click("Preset").see("Favourite ");
    desk.click("My presets").click("Favourite ../x");
    until_named(desk.click("Rename ../x").enter("CON"), "CON");
    desk.see("Delete CON");
    assert!(own("../x").is_none() && own("CON").unwrap().favourite);
    desk.click("Delete CON")
        .click("Delete")
        .until(|desk| !desk.has("Delete CON") && desk.has("Preset, modified"));
    assert!(own("CON").is_none());
}

#[test]
fn a_failed_import_changes_nothing_and_a_lossy_one_is_reported() {
    let mut desk = desk(&song("Mine\n2 48"));
    let folder = HOME.join("imports");
    std::fs::create_dir(&folder).unwrap();
    std::fs::write(folder.join("bad.txt"), "A\n9 48").unwrap();
    std::fs::write(folder.join("GOOD.TXT"), "Theirs\n2 50\nnote:late").unwrap();
    desk.choose("File", "Import…").see("imports");
    desk.click("imports").see("bad.txt");
    desk.click("bad.txt").click("Import file").see("bad.txt: line 2: `9` is not a duration");
    assert_eq!(rows(&desk), "Mine,2 48");

    desk.click("More tracks").double_click("GOOD.TXT").see("Line 3: `key:value` inside a track");
    assert_eq!(rows(desk.click("OK")), "Mine,2 48,Theirs,2 50");
    assert_eq!(rows(desk.click("Undo")), "Mine,2 48");
}

#[test]
fn a_hub_image_brings_only_programs_and_outputs() {
    let mut desk = desk(&song("Mine\n2 48"));
    let (rig, path) = (factory::find("Band Set-Up").unwrap(), HOME.join("rig.bin"));
    std::fs::write(&path, hub::write(rig).bytes).unwrap();
    pick(desk.choose("File", "Import…"), &path);
    desk.until(|desk| desk.preset().document.programs == rig.document.programs);
    assert_eq!(
        (rows(&desk), desk.preset().document.outputs),
        ("Mine,2 48".into(), rig.document.outputs.clone())
    );
}

#[test]
fn a_track_is_exported_over_the_held_keys_and_no_file_is_replaced_unasked() {
    let mut preset = song("Arp\n3 48\nOther\n2 20");
    preset.copy_track(TrackId::FIRST, &Preset::default(), TrackId::FIRST);
    let mut desk = desk(&preset);
    let path = HOME.join("arp.mid");
    std::fs::write(&path, "precious").unwrap();
    desk.midi(&[0x90, 50, 100]).midi(&[0x90, 57, 100]).play(0.5);
    pick(desk.choose("File", "Export…").click("Only track 1").set("Bars", "1"), &HOME.join("arp"));
    desk.see("arp.mid exists");
    assert_eq!(std::fs::read(&path).unwrap(), b"precious");
    desk.click("Replace").see("Wrote ");
    let notes = midi::read_performance(&std::fs::read(&path).unwrap()).unwrap().notes();
    assert_eq!(notes.iter().map(|note| note.pitch.get()).collect::<Vec<_>>(), [50, 57].repeat(4));
}

#[test]
fn what_was_played_is_captured_to_a_file_and_to_a_pattern() {
    let mut desk = desk(&Preset::default());
    desk.choose("File", "Capture to a pattern").see("nothing to capture");
    let heard = desk.midi(&[0x90, 60, 100]).midi(&[0x90, 67, 100]).hear(3.95);
    desk.midi(&[0x80, 60, 0]).midi(&[0x80, 67, 0]).play(4.05);
    assert_eq!(heard.len(), 8);

    desk.choose("File", "Capture to a MIDI file").see("capture-001.mid");
    let file = midi::read_performance(&std::fs::read(HOME.join("Alberti Captures/capture-001.mid")).unwrap());
    assert_eq!(
        file.unwrap().notes().iter().map(|note| (note.beat, note.pitch.get())).collect::<Vec<_>>(),
        heard
    );
    desk.choose("File", "Capture to a pattern").see("Captured to track 2");
    assert_eq!(desk.click("Play").hear(4.0), heard);
}

#[test]
fn rows_are_typed_and_each_key_is_one_undo_step() {
    let mut desk = desk(&song("A\n4\n4\n4\n4\n4"));
    desk.click("Tracker");
    press(&mut desk, Modifiers::NONE, &[Key::Z, Key::Equals, Key::Period, Key::CloseBracket, Key::Num2]);
    desk.ui.event(Event::ModifiersChanged(Modifiers::SHIFT));
    for key in [Key::Z, Key::C, Key::B] {
        desk.ui.event(Event::Key {
            key,
            physical_key: None,
            pressed: true,
            repeat: false,
            modifiers: Modifiers::SHIFT,
        });
        desk.settle();
    }
    desk.ui.event(Event::ModifiersChanged(Modifiers::NONE));
    assert_eq!(rows(desk.settle()), "A,4 48,4 ==,4 ..,3 61,4 48 52 55");
    press(&mut desk, Modifiers::NONE, &[Key::ArrowDown, Key::Insert, Key::End, Key::Backspace]);
    assert_eq!(rows(&desk), "A,4 48,4 ==,4 ==,4 ..,3 61");
    press(&mut desk, Modifiers::COMMAND, &[Key::Z, Key::Z, Key::Z]);
    assert_eq!(rows(&desk), "A,4 48,4 ==,4 ..,3 61,4 48 52");
}

#[test]
fn keys_held_together_share_a_row() {
    let mut desk = desk(&song("A\n4\n4"));
    desk.click("Tracker").click("MIDI entry").midi(&[0x90, 60, 33]).play(0.1);
    desk.midi(&[0x90, 64, 100]).midi(&[0x80, 60, 0]).midi(&[0x80, 64, 0]).midi(&[0x90, 62, 100]).play(0.1);
    assert_eq!(rows(&desk), "A,4 48 52,4 50");
    assert_eq!(desk.preset().document.tracks[0].patterns[0].steps()[0].notes()[0].velocity.get(), 33);
}

#[test]
fn a_block_is_copied_transposed_and_named_by_mouse() {
    let mut desk = desk(&song("A\n4 48 52\n4 50 ==\n4\nB\n3 10\n3 12"));
    desk.click("Tracker");
    desk.drag(&[cell(&desk, 0, 0), cell(&desk, 1, 0), cell(&desk, 1, 1)])
        .choose("Block", "Copy")
        .choose("Block", "Octave up");
    desk.drag(&[cell(&desk, 2, 1)]).choose("Block", "Paste");
    assert_eq!(rows(&desk), "A,4 60 64,4 62 ==,4 .. 48 52,4 .. 50 ==,B,3 10,3 12");
    // The third sixteenth of A is beside the second eighth of B.
    press(&mut desk, Modifiers::NONE, &[Key::Tab]);
    desk.click("Silence")
        .click("Info")
        .click("Add metadata")
        .click("Key 1")
        .enter("by")
        .click("Value 1")
        .enter("me");
    desk.click("Name of track 2").enter("ass");
    assert_eq!(rows(&desk), "by:me,A,4 60 64,4 62 ==,4 .. 48 52,4 .. 50 ==,Bass,3 10,3 ..");
}

#[test]
fn the_fullest_song_scrolls_to_its_last_cell_and_draws_only_what_is_in_view() {
    let track = |rows| format!("Part\n{}", "4 12 19 24 31 36 43 48 55\n".repeat(rows));
    let shapes = |desk: &Desk| desk.ui.output().shapes.len();
    let small = shapes(desk(&song(&track(64).repeat(15))).click("Tracker"));
    let mut desk = desk(&song(&track(4096).repeat(15)));
    press(desk.click("Tracker"), Modifiers::SHIFT, &[Key::Tab]);
    press(&mut desk, Modifiers::NONE, &[Key::End]);
    assert!(shapes(&desk) < 2 * small);
    let corner = desk.rect("Tracker rows").max - vec2(30.0, 20.0);
    desk.drag(&[corner]).click("Silence");
    let document = desk.preset().document;
    assert_eq!(document.tracks[14].patterns[0].steps()[4095].note(Voice::clamped(8)), None);
    assert_eq!(document.tracks[14].patterns[0].notes().count(), 4096 * 8 - 1);
}

#[test]
fn typing_into_a_field_on_the_tracker_page_edits_no_row() {
    let mut desk = desk(&song("A\n4 48\n4\n4\n4\n4\n4"));
    desk.click("Tracker");
    desk.drag(&[cell(&desk, 5, 0)]).set("Tempo", "90").set("Rows", "3");
    assert_eq!(rows(&desk), "A,4 48,4 ..,4 ..");
}

#[test]
fn capitals_and_punctuation_that_arrive_only_as_text_still_edit_rows() {
    let mut desk = desk(&song("A\n4\n4\n4"));
    desk.click("Tracker");
    for text in ["Z", "=", "]"] {
        desk.ui.event(Event::Text(text.into()));
        desk.settle();
    }
    assert_eq!(rows(&desk), "A,4 48,4 ==,3 ..");
}

#[test]
fn an_import_that_shares_a_saved_presets_name_is_not_saved_over_it_unasked() {
    let mut desk = desk(&song("A\n2 48"));
    until_named(desk.click("Save").enter("namesake"), "namesake");
    std::fs::write(HOME.join("namesake.txt"), "B\n2 50").unwrap();
    pick(desk.choose("File", "Import…"), &HOME.join("namesake.txt"));
    desk.see("Imported").click("Save").click("Save preset").see("You already have");
}

#[test]
fn a_capture_starts_on_the_songs_downbeat_whatever_was_played_before() {
    let mut preset = song("Beat\n2 24\n2 26\n2 28\n2 29");
    preset.document.info_mut().name = "downbeat".into();
    let mut desk = desk(&preset);
    desk.play(0.3);
    desk.midi(&[0x90, 70, 9]).play(0.6);
    desk.midi(&[0x80, 70, 0]).play(0.2);
    desk.click("Play").play(3.9);
    desk.choose("File", "Capture to a MIDI file").see("downbeat-001.mid");
    let notes =
        midi::read_performance(&std::fs::read(HOME.join("Alberti Captures/downbeat-001.mid")).unwrap())
            .unwrap()
            .notes();
    assert!(notes.iter().map(|note| (note.beat, note.pitch.get())).eq([
        (0.0, 36),
        (1.0, 38),
        (2.0, 40),
        (3.0, 41)
    ]));
}
