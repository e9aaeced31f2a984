//! Notes that leave the window as MIDI files, and files that are dropped on it.
// Elsewhere the user's folders cannot be moved by setting a variable.
#![cfg(unix)]

mod desk;

use alberti_engine::render_held;
use alberti_formats::{factory, midi, preset_json};
use alberti_gui::MIN_SIZE;
use alberti_model::{OneFinger, Performance, Preset, Source, Value};
use desk::home::HOME;
use desk::{Desk, Place};
use egui::{Key, Modifiers, PointerButton, Pos2, pos2, vec2};
use std::path::{Path, PathBuf};

/// Am and F for a bar each on track 1, and on track 2 a bass that follows them.
fn duo(name: &str) -> Preset {
    let mut preset = preset_json::from_str(
        r#"{"version": 2, "tracks": {
        "1": {"setup": {"source": "Chords", "channel": 3}, "params": {"order": "Off", "rate": "1/4"},
              "patterns": {"1": {"length": 8, "chords": {"1": "Am", "5": "F"}}}},
        "2": {"setup": {"source": "Keys", "channel": 7, "keys_from": 1, "count_from": "Root", "name": "Bass/Low"},
              "params": {"on": true}, "patterns": {"1": {"steps": {"1": ["K1"]}}}}}}"#,
    )
    .unwrap();
    preset.document.info_mut().name = name.into();
    preset
}

fn open(preset: &Preset) -> Desk {
    std::sync::LazyLock::force(&HOME);
    Desk::with(preset, MIN_SIZE)
}

fn read(path: &Path) -> Performance {
    midi::read_performance(&std::fs::read(path).unwrap()).unwrap()
}

fn onsets(played: &Performance) -> Vec<(u32, u8, u8)> {
    let notes = played.notes().into_iter();
    let mut notes: Vec<_> = notes
        .map(|note| ((note.beat * 960.0).round() as u32, note.channel.get(), note.pitch.get()))
        .collect();
    notes.sort_unstable();
    notes
}

/// Drags from a control out of the window, and returns the file that the mouse was given.
fn drag_out(desk: &mut Desk, label: &str) -> PathBuf {
    let from = desk.rect(label).center();
    desk.ui.hover_at(from);
    desk.settle().button(from, PointerButton::Primary, true);
    for pos in [from + vec2(20.0, 0.0), from + vec2(30.0, 0.0), pos2(-20.0, 0.0)] {
        desk.ui.hover_at(pos);
        desk.ui.step();
    }
    desk.until(|desk| !desk.host.dragged.lock().unwrap().is_empty()).button(
        pos2(-20.0, 0.0),
        PointerButton::Primary,
        false,
    );
    desk.settle().host.dragged.lock().unwrap().pop().unwrap()
}

fn drop_file<'a>(desk: &'a mut Desk, name: &str, bytes: &[u8], pointer: Pos2) -> &'a mut Desk {
    std::fs::write(HOME.join(name), bytes).unwrap();
    desk.ui.state_mut().drop_files(vec![HOME.join(name)], pointer);
    desk.see(name)
}

const WINDOW: Pos2 = pos2(500.0, 300.0);

#[test]
fn the_song_a_track_and_a_pattern_are_dragged_out_in_whole_bars_as_they_play() {
    let mut desk = open(&duo("out"));
    desk.click("Song")
        .choose("Add section", "Intro")
        .choose("Add section", "Chorus")
        .click_bar(2, 4.0)
        .click("Rest");
    let whole = onsets(&render_held(&desk.preset(), &[], 16));
    let song = drag_out(&mut desk, "MIDI File: Song");
    assert_eq!((onsets(&read(&song)), read(&song).end), (whole.clone(), 64.0));
    assert!(std::fs::read(&song).unwrap().windows(6).any(|bytes| bytes == b"Chorus"));
    assert_eq!(drag_out(&mut desk, "MIDI File: Song"), song, "the same notes need no second file");

    let bass: Vec<_> = whole.into_iter().filter(|note| note.1 == 7).collect();
    for handle in ["MIDI File: Track", "Track 2"] {
        let track = drag_out(&mut desk, handle);
        assert!(bass.len() == 8 && onsets(&read(&track)) == bass && track.parent() == song.parent());
    }
    let pattern = read(&drag_out(&mut desk, "MIDI File: Pattern"));
    assert!(onsets(&pattern).iter().map(|note| (note.0, note.2 % 12)).eq([(0, 9), (3840, 5)]));
    let chords = read(&drag_out(desk.click("Launcher"), "Track 1 pattern 1"));
    assert_eq!((chords.notes().len(), chords.end), (6, 8.0));
}

#[test]
fn what_was_just_played_is_dragged_out() {
    let mut desk = open(&Preset::default());
    desk.click("MIDI File: Capture").see("nothing to capture");
    desk.midi(&[0x90, 62, 100]).play(0.9);
    desk.midi(&[0x80, 62, 0]).play(1.0);
    assert_eq!(onsets(&read(&drag_out(&mut desk, "MIDI File: Capture"))), [(0, 1, 62), (480, 1, 62)]);
}

#[test]
fn a_click_or_a_drag_that_cannot_work_saves_the_file_and_shows_it() {
    std::sync::LazyLock::force(&HOME);
    let mut desk = Desk::in_place(&duo("shown"), MIN_SIZE, Place { cannot_drag: true, ..Place::default() });
    desk.click("MIDI File: Song").see("shown-001.mid");
    let file = drag_out(&mut desk, "MIDI File: Track");
    desk.until(|desk| desk.host.shown.lock().unwrap().len() == 2);
    assert_eq!(*desk.host.shown.lock().unwrap(), [HOME.join("Alberti Captures/shown-001.mid"), file]);
}

#[test]
fn an_export_is_whole_bars_and_can_go_through_an_outputs_filter() {
    let mut preset = duo("filtered");
    preset.params.tracks[0].rate = "1/8D".parse().unwrap();
    let mut desk = open(&preset);
    desk.click("Outputs").choose("Output 1 remap", "9");
    desk.key(Modifiers::COMMAND, Key::E).choose("Through output", "1").press("Export file").see("Wrote ");
    let played = read(&HOME.join("filtered.mid"));
    assert!(
        played.end == 8.0
            && played.notes().len() > 5
            && played.notes().iter().all(|note| note.channel.get() == 9)
    );
}

#[test]
fn a_dropped_midi_file_opens_joins_the_tracks_or_goes_into_one() {
    let acid = factory::find("Acid Line").unwrap();
    let bytes = midi::write(&render_held(acid, &[Value::clamped(48)], 1), &acid.document);
    let fresh = drop_file(&mut open(&Preset::default()), "first.mid", &bytes, WINDOW).preset();
    assert_eq!((fresh.active_tracks().count(), fresh.document.tracks[0].setup.source), (1, Source::Notes));

    let mut desk = open(&duo("drops"));
    let joined = drop_file(&mut desk, "more.mid", &bytes, WINDOW).preset();
    assert_eq!(joined.document.tracks[2], fresh.document.tracks[0]);
    let pointer = desk.click("Undo").rect("Track 2").center();
    let track = drop_file(&mut desk, "into.mid", &bytes, pointer).preset().document.tracks[1].clone();
    assert!(
        track.setup.channel == Some(Value::clamped(7)) && track.patterns == fresh.document.tracks[0].patterns
    );
    assert_eq!(drop_file(desk.click("Undo"), "bad.mid", b"MThd", WINDOW).preset(), duo("drops"));
}

#[test]
fn a_dropped_preset_opens_and_a_chord_set_goes_under_a_tracks_keys() {
    let mut desk = open(&Preset::default());
    let set = br#"<ripchord><preset><input note="60"><chord name="C" notes="48;64;67"/></input></preset></ripchord>"#;
    let pointer = desk.rect("Track 1").center();
    let setup = drop_file(&mut desk, "set.rpc", set, pointer).preset().document.tracks[0].setup.clone();
    assert_eq!((setup.one_finger, setup.memory.len(), setup.source), (OneFinger::Memory, 1, Source::Arp));
    desk.choose("File", "Import…").press("set.rpc").click("Close browser");
    let text = preset_json::to_string(&duo("dropped"));
    assert_eq!(drop_file(&mut desk, "duo.json", text.as_bytes(), WINDOW).preset(), duo("dropped"));
}

#[test]
fn a_midi_file_is_imported_as_chords() {
    let source = duo("heard");
    std::fs::write(HOME.join("heard.mid"), midi::write(&render_held(&source, &[], 4), &source.document))
        .unwrap();
    let mut desk = open(&Preset::default());
    desk.choose("File", "Import…").click("As chords").press("heard.mid").click("Import file").see("Imported");
    let track = desk.preset().document.tracks[1].clone();
    let chords: Vec<_> = track.patterns[0].chords().map(|(_, chord)| chord.to_string()).collect();
    assert_eq!((track.setup.source, track.setup.channel), (Source::Chords, Some(Value::clamped(2))));
    assert_eq!(chords[..2], ["Am", "F"]);
}
