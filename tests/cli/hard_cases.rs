//! Presets and playing that are hard on the engine, through `render`.

use crate::home::{Home, column};
use crate::{ALBERTI, Outcome};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;

fn cases() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/cases")
}

/// Renders with these arguments. A file is one of the shared cases, unless `home` has it.
fn render(home: &Home, arguments: &str) -> Vec<Value> {
    let located = arguments.split(' ').map(|word| match cases().join(word) {
        path if path.exists() && !home.path(word).exists() => path,
        _ => word.into(),
    });
    let outcome = Outcome::of(Command::new(ALBERTI).args(["render", "--json"]).args(located), home.0.path());
    serde_json::from_str(&outcome.succeeds().out).unwrap()
}

/// Each note's start and end in millionths of a beat, and its pitch, velocity and channel.
fn whole_notes(notes: &[Value]) -> Vec<[i64; 5]> {
    let whole = |note: &Value| {
        let [beat, length, pitch, velocity, channel] =
            ["beat", "length", "pitch", "velocity", "channel"].map(|name| note[name].as_f64().unwrap());
        [beat * 1e6, (beat + length) * 1e6, pitch, velocity, channel].map(|value| value.round() as i64)
    };
    let mut notes: Vec<_> = notes.iter().map(whole).collect();
    notes.sort();
    notes
}

#[test]
#[ignore = "reads ../shared"]
fn all_notes_off_on_another_channel_during_chord_wait_changes_no_note() {
    let file = std::fs::read(cases().join("waiting-strum.mid")).unwrap();
    let at = file.windows(3).position(|bytes| bytes == [0xB1, 123, 0]).unwrap();
    let with = |event: [u8; 3]| {
        let home = Home::new();
        std::fs::write(home.path("in.mid"), [&file[..at], &event, &file[at + 3..]].concat()).unwrap();
        render(&home, "waiting-strum.json --input in.mid --bars 2")
    };
    // An empty text event takes the message's place.
    let without = with([0xFF, 1, 0]);
    assert!(column(&without, "pitch").contains(&76.0), "it plays to the last key");
    for message in [[0xB1, 123, 0], [0xB1, 120, 0], [0xBF, 123, 0]] {
        assert_eq!(with(message), without, "{message:?}");
    }
}

#[test]
#[ignore = "reads ../shared"]
fn a_key_outside_a_tracks_range_deletes_none_of_its_notes() {
    let home = Home::new();
    let notes = render(&home, "many-rows.json --input many-rows.mid --bars 8");
    let (passed, own): (Vec<_>, Vec<_>) = notes.into_iter().partition(|note| note["track"].is_null());
    assert_eq!(column(&passed, "pitch"), [20.0; 2]);
    assert!(own == render(&home, "many-rows.json --bars 8"));
    // The row says 3,109, which is what release 2 has left after the file's second tap alone.
    assert_eq!(own.len(), 3136);
}

#[test]
#[ignore = "reads ../shared"]
fn a_far_jump_gives_the_notes_of_playing_through() {
    for (name, bar) in [("long-note.json", 300), ("slow-leader.json", 2000)] {
        let (home, start) = (Home::new(), (bar - 1) * 4_000_000);
        let from_there = |arguments: String| {
            Vec::from_iter(
                whole_notes(&render(&home, &arguments)).into_iter().filter(|note| note[0] >= start),
            )
        };
        let jumped = from_there(format!("{name} --from-bar {bar} --bars 1"));
        assert!(jumped.len() >= 16, "{name}");
        assert_eq!(jumped, from_there(format!("{name} --bars {bar}")), "{name}");
    }
}

#[test]
#[ignore = "reads ../shared"]
fn groove_and_swing_keep_the_hits_of_a_ratchet_ahead_of_the_next_note() {
    let grooved = [60, 60, 60, 60, 62].repeat(4);
    let swung = [60, 64, 64, 64, 64].repeat(2);
    for (arguments, pitches) in
        [("grooved-ratchet.json --bars 1", grooved), ("swung-waltz.json --bars 2", swung)]
    {
        let notes = whole_notes(&render(&Home::new(), arguments));
        assert_eq!(Vec::from_iter(notes.iter().map(|note| note[2])), pitches, "{arguments}");
        assert!(
            notes.windows(2).all(|pair| pair[0][0] < pair[0][1] && pair[0][1] <= pair[1][0]),
            "{notes:?}"
        );
    }
}

#[test]
fn an_export_leaves_out_the_early_first_note_of_the_bar_after_it() {
    let (home, mut early) = (Home::new(), 0);
    for seed in 0..8 {
        let preset = format!(
            r#"{{"version": 2, "params": {{"seed": {seed}}}, "tracks": {{"1": {{"setup": {{"source": "Notes"}},
                "params": {{"order": "Off", "rate": "1/4", "gate": 50, "humanise": 100}},
                "patterns": {{"1": {{"length": 4, "steps": {{"1": ["C4"], "2": ["D4"], "3": ["E4"], "4": ["F4"]}}}}}}}}}}}}"#
        );
        std::fs::write(home.path("loose.json"), preset).unwrap();
        let two_bars = home.json("render loose.json --bars 2");
        early += usize::from(column(&two_bars, "beat")[4] < 4.0);
        assert_eq!(home.json("render loose.json --bars 1"), two_bars[..4], "seed {seed}");
        for export in ["render loose.json --bars 1 -o out.mid", "convert loose.json -o out.mid"] {
            home.run(export).succeeds();
            let file = alberti_formats::midi::read_performance(&std::fs::read(home.path("out.mid")).unwrap());
            let pitches = Vec::from_iter(file.unwrap().notes().iter().map(|note| note.pitch.get()));
            assert_eq!(pitches, [60, 62, 64, 65], "{export}, seed {seed}");
        }
    }
    assert!(early > 0, "no seed makes the note early");
}
