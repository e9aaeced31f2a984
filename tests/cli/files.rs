//! `render`, `convert`, `presets` and `completions`.

use crate::home::{Home, column};
use crate::{ALBERTI, Outcome};
use serde_json::{Value, json};
use std::path::Path;
use std::process::Command;

#[test]
fn render_prints_four_bars_of_the_held_chord_as_json_or_a_table() {
    let home = Home::new();
    let notes = home.json("render --hold C4,E4,G4");
    assert_eq!(notes.len(), 32);
    assert_eq!(
        notes[1],
        json!({"beat": 0.5, "length": 0.4, "pitch": 64, "velocity": 100, "channel": 1, "track": 1})
    );
    let table = home.run("render --hold 60 --bars 1").succeeds().out;
    assert_eq!(
        table.lines().nth(2).unwrap().split_whitespace().collect::<Vec<_>>(),
        ["1", "0.500", "0.400", "C4", "60", "100", "1", "1"]
    );
    assert!(home.run("render").succeeds().err.contains("--hold"));
}

#[test]
fn a_late_start_gives_the_notes_of_playing_through() {
    let home = Home::new();
    let (through, late) =
        (home.json("render night_drive --bars 20"), home.json("render Night_Drive --from-bar 19 --bars 2"));
    assert!(late.len() > 30 && through.ends_with(&late) && late[0]["beat"] == 72.0);
}

#[test]
fn a_midi_file_is_written_read_back_and_played_into_the_arpeggiator() {
    let home = Home::new();
    home.run("render Night_Drive --bars 4 -o song.MID").succeeds();
    let sorted = |mut notes: Vec<Value>| {
        notes.sort_by_key(|note| {
            (
                (note["beat"].as_f64().unwrap() * 96.0).round() as i64,
                note["channel"].as_i64(),
                note["pitch"].as_i64(),
            )
        });
        ["pitch", "velocity", "channel"].map(|name| column(&notes, name))
    };
    assert_eq!(sorted(home.json("render song.MID")), sorted(home.json("render Night_Drive --bars 4")));

    std::fs::write(home.path("chords.txt"), "Chords\n1 48 52\n1 50 53").unwrap();
    home.run("convert chords.txt -o chords.mid").succeeds();
    assert_eq!(
        column(&home.json("render --input chords.mid"), "pitch"),
        [60.0, 64.0, 60.0, 64.0, 62.0, 65.0, 62.0, 65.0]
    );
}

#[test]
fn a_wav_file_has_the_length_of_its_bars_and_sounds_without_clipping() {
    let home = Home::new();
    home.run("render Night_Drive --bars 2 --bpm 60 -o song.wav").succeeds();
    let mut reader = hound::WavReader::open(home.path("song.wav")).unwrap();
    assert_eq!(reader.duration(), (8 + 1) * 48_000);
    let peak = reader.samples::<i16>().map(|sample| sample.unwrap().unsigned_abs()).max().unwrap();
    assert!((4000..32_000).contains(&peak), "{peak}");
}

#[test]
fn a_failure_names_its_cause_and_leaves_the_old_file() {
    let home = Home::new();
    std::fs::write(home.path("bad.json"), "{\"version\": 1,\n\"trakcs\": {}}").unwrap();
    std::fs::write(home.path("old.mid"), "precious").unwrap();
    home.run("render bad.json -o old.mid").fails_with("bad.json: line 2, at trakcs");
    home.run("convert Synth_Recall -o old.mid").fails_with("no track plays a note");
    home.run("render night").fails_with("did you mean \"Night Drive\"");
    home.run("render --hold H4").fails_with("H4");
    home.run("render --hold C4 -o out.mp3").fails_with(".mid or .wav");
    home.run("render --hold C4 -o absent/out.mid").fails_with("absent/out.mid");
    #[cfg(unix)]
    home.run("Night_Drive").fails_with("no display");
    assert_eq!(std::fs::read(home.path("old.mid")).unwrap(), b"precious");
    assert_eq!(std::fs::read_dir(home.0.path()).unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn a_save_that_is_killed_half_way_leaves_the_old_file_whole() {
    let home = Home::new();
    std::fs::write(home.path("old.json"), "precious").unwrap();
    // The system ends a process that writes past its limit on the size of a file.
    let script = format!("ulimit -f 1; exec '{ALBERTI}' convert 'Night Drive' -o old.json");
    assert!(!Outcome::of(Command::new("sh").args(["-c", &script]), home.0.path()).ok);
    assert_eq!(std::fs::read(home.path("old.json")).unwrap(), b"precious");
}

#[test]
fn a_hub_image_comes_back_byte_for_byte_and_a_faulty_one_is_explained() {
    let home = Home::new();
    let read = |name| std::fs::read(home.path(name)).unwrap();
    for step in ["Four_Outputs -o a.bin", "a.bin -o a.json", "a.json -o b.bin", "a.bin -o c.bin"] {
        home.run(&format!("convert {step}")).succeeds();
    }
    let image = read("a.bin");
    assert!(image.len() == 32_768 && image == read("b.bin") && image == read("c.bin"));

    let convert = |bytes: &[u8]| {
        std::fs::write(home.path("x.bin"), bytes).unwrap();
        let _ = std::fs::remove_file(home.path("x.json"));
        let outcome = home.run("convert x.bin -o x.json");
        (
            outcome,
            serde_json::from_slice(&std::fs::read(home.path("x.json")).unwrap_or_default())
                .unwrap_or(Value::Null),
        )
    };
    convert(&image[..1000]).0.fails_with("32,768");
    assert_eq!(convert(&[0xFF; 32_768]).1["programs"], Value::Null);

    let mut damaged = image.clone();
    damaged[0x1030] = 0x70;
    let (outcome, preset) = convert(&damaged);
    assert!(outcome.succeeds().err.contains("rogram 1"));
    assert_eq!(
        preset["programs"]["1"]["messages"],
        json!([{"kind": "CC", "channel": 1, "data1": 7, "data2": 100}])
    );

    let mut older = image;
    older[0x7FFE] = 0;
    older[0x1000..0x1004].copy_from_slice(&[3, 0, 4, 0]);
    let preset = convert(&older).1;
    assert_eq!(preset["programs"], json!({"1": {"name": "Compare"}}));
    assert_eq!(preset["outputs"]["1"], json!({"channels": [1, 2], "remap": 5, "play_sequence": false}));
}

/// Windows takes no notice of `HOME`. There, `tests/win32` plays a preset of the user's.
#[cfg(unix)]
#[test]
fn presets_lists_the_factorys_and_the_users() {
    let home = Home::new();
    assert!(home.json("presets").len() >= 96);
    std::fs::create_dir_all(home.path(".local/share/alberti/presets")).unwrap();
    std::fs::write(
        home.path(".local/share/alberti/presets/a.json"),
        r#"{"version": 1, "info": {"name": "Zither"}}"#,
    )
    .unwrap();
    assert!(home.run("presets zither").succeeds().out.starts_with("Zither                    user"));
    assert_eq!(home.json("render zither --hold C4").len(), 32);
    assert!(home.run("completions bash").succeeds().out.contains("--from-bar"));
}

#[test]
#[ignore = "reads ../shared"]
fn public_midi_files_render_their_expected_notes() {
    let (home, folder) = (Home::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/midi-files"));
    let expected: Value =
        serde_json::from_slice(&std::fs::read(folder.join("expected.json")).unwrap()).unwrap();
    for (name, file) in expected["files"].as_object().unwrap() {
        let outcome = Outcome::of(
            Command::new(ALBERTI).args(["render", "--json"]).arg(folder.join(name)),
            home.0.path(),
        );
        if file["note_count"] == 0 {
            outcome.fails_with("no notes");
            continue;
        }
        let played: Vec<Value> = serde_json::from_str(&outcome.succeeds().out).unwrap();
        assert_eq!(file["note_count"], played.len(), "{name}");
        // The one file in clock time has a tick a millisecond, and so 500 to a beat.
        let quarter = file["division"]["ticks_per_quarter"].as_f64().unwrap_or(500.0);
        let near =
            |beats: f64, ticks: &Value| (beats - ticks.as_f64().unwrap() / quarter).abs() <= 1.0 / 96.0;
        let (starts, lengths) = (column(&played, "beat"), column(&played, "length"));
        for note in file["first_notes"].as_array().unwrap() {
            let is_it = |at: usize| {
                let (got, channel) = (&played[at], note["channel"].as_u64().unwrap() + 1);
                (&got["pitch"], &got["velocity"]) == (&note["pitch"], &note["velocity"])
                    && got["channel"] == channel
                    && near(starts[at], &note["tick"])
                    && near(lengths[at], &note["length"])
            };
            assert!((0..played.len()).any(is_it), "{name}: {note} was not played");
        }
        let end = starts.iter().zip(&lengths).map(|(start, length)| start + length).fold(0.0, f64::max);
        assert!(near(end, &file["last_note_end"]), "{name} ends at {end}");
    }
}
