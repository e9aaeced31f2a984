//! MIDI files come back as they went in.

use crate::home::{Home, column};
use alberti_formats::midi;
use serde_json::json;

const BEAT: u32 = 480;

type Track = Vec<(u32, Vec<u8>)>;

fn note(start: u32, length: u32, [status, pitch, velocity]: [u8; 3]) -> Track {
    vec![(start, vec![status, pitch, velocity]), (start + length, vec![status - 0x10, pitch, 0])]
}

fn tempo(tick: u32, bpm: u32) -> Track {
    vec![(tick, [&[0xFF, 0x51, 3], &(60_000_000 / bpm).to_be_bytes()[1..]].concat())]
}

/// A home with `in.mid`, which holds these tracks at 480 ticks a beat.
fn home_with(tracks: &[Track]) -> Home {
    let mut file = [b"MThd\0\0\0\x06\0\x01\0", &[tracks.len() as u8][..], b"\x01\xE0"].concat();
    for mut track in tracks.iter().cloned() {
        track.sort_by_key(|event| event.0);
        let (mut bytes, mut now) = (Vec::new(), 0);
        for (tick, event) in track {
            let delta = tick - std::mem::replace(&mut now, tick);
            bytes.extend([(delta >> 14) as u8 | 0x80, (delta >> 7) as u8 | 0x80, delta as u8 & 0x7F]);
            bytes.extend(event);
        }
        bytes.extend([0, 0xFF, 0x2F, 0]);
        file.extend([b"MTrk", &(bytes.len() as u32).to_be_bytes()[..], &bytes].concat());
    }
    let home = Home::new();
    std::fs::write(home.path("in.mid"), file).unwrap();
    home
}

impl Home {
    fn read(&self, name: &str) -> alberti_model::Performance {
        midi::read_performance(&std::fs::read(self.path(name)).unwrap()).unwrap()
    }

    fn messages(&self, name: &str) -> Vec<(f64, Vec<u8>)> {
        self.read(name).messages.iter().map(|timed| (timed.beat, timed.message.bytes().to_vec())).collect()
    }

    /// Takes `in.mid` through a preset to `out.mid`, and gives what the import said.
    fn import_and_export(&self) -> String {
        let remarks = self.run("convert in.mid -o preset.json").succeeds().err;
        self.run("convert preset.json -o out.mid").succeeds();
        remarks
    }
}

#[test]
fn a_file_gets_the_tempo_that_it_spends_most_time_in_and_a_message() {
    // In the second, more beats are fast and more seconds are slow.
    for (first, change, second, main) in [(30, BEAT / 2, 80, 80.0), (50, 24 * BEAT, 200, 50.0)] {
        let home = home_with(&[
            [tempo(0, first), tempo(change, second), note(0, 64 * BEAT, [0x90, 60, 90])].concat()
        ]);
        assert!(home.import_and_export().contains("Left out: 1 tempo change"));
        assert_eq!(home.read("out.mid").tempo.bpm(), main);
    }
}

#[test]
fn render_takes_the_tempo_of_its_input_unless_it_is_given_one() {
    let home = home_with(&[[tempo(0, 60), note(0, 4 * BEAT, [0x90, 60, 90])].concat()]);
    for (more, bpm) in [("", 60.0), (" --bpm 90", 90.0)] {
        home.run(&format!("render --input in.mid -o out.mid{more}")).succeeds();
        assert_eq!(home.read("out.mid").tempo.bpm(), bpm);
    }
}

#[test]
fn pedals_controllers_bends_and_pressure_come_back_at_their_beats() {
    let controls = [
        (0, vec![0xB2, 64, 127]),
        (BEAT, vec![0xB2, 74, 20]),
        (BEAT + 60, vec![0xD2, 33]),
        (2 * BEAT, vec![0xB2, 74, 99]),
        (3 * BEAT, vec![0xB2, 64, 0]),
        (3 * BEAT + 120, vec![0xE2, 5, 80]),
        (3 * BEAT + 360, vec![0xE2, 0, 64]),
    ];
    let home = home_with(&[note(0, 120, [0x92, 60, 90]), controls.into()]);
    assert!(!home.import_and_export().contains("Left out"));
    let [mut before, mut after] = ["in.mid", "out.mid"].map(|name| home.messages(name));
    [&mut before, &mut after]
        .into_iter()
        .for_each(|messages| messages.sort_by(|a, b| a.partial_cmp(b).unwrap()));
    assert_eq!(after, before);
}

#[test]
fn a_last_hit_that_rings_over_the_bar_line_adds_no_bar() {
    for bars in [1, 2] {
        let home = home_with(&[
            [note(0, 120, [0x99, 36, 90]), note(1920 * bars - 120, 125, [0x99, 42, 90])].concat()
        ]);
        assert_eq!(column(&home.json("render in.mid --bars 4"), "beat")[2], f64::from(4 * bars));
        home.import_and_export();
        assert_eq!(home.read("out.mid").end, f64::from(4 * bars));
    }
}

#[test]
fn quantising_a_flam_keeps_its_louder_hit() {
    for [first, second] in [[30, 120], [120, 30]] {
        let home =
            home_with(&[[note(450, 20, [0x99, 38, first]), note(482, 60, [0x99, 38, second])].concat()]);
        home.run("convert in.mid --quantise 1/16 -o preset.json").succeeds();
        let notes = home.json("render preset.json");
        assert_eq!((column(&notes, "beat"), column(&notes, "velocity")), (vec![1.0], vec![120.0]));
    }
}

#[test]
fn twin_tracks_each_keep_their_notes() {
    let twin = [note(0, BEAT, [0x90, 60, 90]), note(BEAT, BEAT, [0x90, 60, 90])].concat();
    let home = home_with(&[twin.clone(), twin]);
    home.import_and_export();
    let again = alberti_formats::open_file(&home.path("out.mid"), midi::Import::default()).unwrap().preset;
    let notes = |track| {
        let pattern = again.pattern(track, Default::default());
        pattern.steps().iter().map(|step| step.notes().len()).sum::<usize>()
    };
    assert_eq!(again.active_tracks().map(notes).collect::<Vec<_>>(), [2, 2]);
}

#[test]
fn render_can_apply_an_outputs_filter_remap_and_program() {
    let home = Home::new();
    let track = |channel, note| {
        json!({"setup": {"source": "Notes", "channel": channel}, "params": {"on": true, "rate": "1/1", "gate": 50},
               "patterns": {"1": {"length": 1, "steps": {"1": [note]}}}})
    };
    let preset = json!({"version": 2, "tracks": {"1": track(1, "C4"), "2": track(2, "D4")},
        "outputs": {"1": {"destination": "Host", "channels": [2], "remap": 5}},
        "programs": {"3": {"messages": [{"kind": "CC", "channel": 2, "data1": 7, "data2": 90}]}}});
    std::fs::write(home.path("rig.json"), preset.to_string()).unwrap();
    home.run("render rig.json --through 1 --program 3 -o out.mid").succeeds();
    let sent = [(0.0, vec![0xB4, 7, 90]), (0.0, vec![0x94, 62, 100]), (2.0, vec![0x84, 62, 0])];
    assert_eq!(home.messages("out.mid"), sent);
}

#[test]
fn a_preset_in_shift_jis_loads_or_blames_its_encoding() {
    let home = Home::new();
    let named = |name: &[u8]| {
        let text = [br#"{"version": 2, "info": {"name": ""#, name, br#""}}"#].concat();
        std::fs::write(home.path("old.json"), text).unwrap();
        home.run("render old.json --hold C4")
    };
    assert!(named(b"\x83\x41\x83\x8B\x83\x79").succeeds().err.contains("not UTF-8"));
    // The second half of this letter is a backslash in ASCII.
    named(b"\x83\x5C\x83\x8D").fails_with("encoding");
}
