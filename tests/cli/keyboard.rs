//! `alberti keyboard`, as a user runs it.

use crate::{ALBERTI, Outcome};
use std::path::Path;
use std::process::Command;

const ARP: &str = r#"{"type": "arp", "length": 4, "gate": 75, "timing_mode": 0, "note_value": 2,
    "notes": [{"step": 2, "velocity": 64, "semitone": 7, "octave": -1}]}"#;

fn run(mut command: Command, folder: &Path, arguments: &str) -> Outcome {
    Outcome::of(command.arg("keyboard").args(arguments.split(' ')), folder)
}

fn folder_with_arp() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("arp.json"), ARP).unwrap();
    folder
}

fn dry_run(folder: &Path, arguments: &str) -> Outcome {
    run(Command::new(ALBERTI), folder, &format!("push {arguments} --dry-run"))
}

#[test]
fn a_dry_run_prints_only_the_frames() {
    let frames = ["c130000000044b0002", "cb3000010220f7", "c130000100044b0002", "c230", "c030"];
    let expected = frames.map(|frame| format!("7d004d{frame:0<58}\n")).concat();
    assert_eq!(dry_run(folder_with_arp().path(), "arp.json --slot 48").succeeds().out, expected);
}

#[test]
fn a_keyboard_preset_as_people_save_it_gives_the_same_frames() {
    let (folder, loose) = (
        folder_with_arp(),
        ARP.replace("\"arp\"", "\" ARP \"").replace("75", "75.0").replace("64", "\"64\""),
    );
    let utf16: Vec<_> = format!("\u{FEFF}{loose}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    std::fs::write(folder.path().join("ARP.JSON"), utf16).unwrap();
    let frames = |file| dry_run(folder.path(), &format!("{file} --slot 48")).succeeds().out;
    assert_eq!(frames("ARP.JSON"), frames("arp.json"));
}

#[test]
#[ignore = "reads ../shared"]
fn a_dry_run_prints_the_frames_of_the_recorded_uploads() {
    let recording =
        std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/keyboard/exchanges.json")).unwrap();
    let recording: serde_json::Value = serde_json::from_slice(&recording).unwrap();
    let scenarios = recording["scenarios"].as_array().unwrap().iter();
    let uploads: Vec<_> = scenarios
        .filter(|s| s["kind"] == "reference" && s["presets"].as_array().unwrap().len() == 1)
        .collect();
    assert_eq!(uploads.len(), 5);
    let folder = tempfile::tempdir().unwrap();
    for upload in uploads {
        let preset = &upload["presets"][0];
        std::fs::write(folder.path().join("preset.json"), preset.to_string()).unwrap();
        let out = dry_run(folder.path(), &format!("preset.json --slot {}", preset["slot"])).succeeds().out;
        let recorded = upload["exchanges"].as_array().unwrap().iter().map(|e| e["request"].as_str().unwrap());
        assert_eq!(out.lines().collect::<Vec<_>>(), recorded.collect::<Vec<_>>(), "{}", upload["id"]);
    }
}

#[test]
fn a_bad_slot_or_file_prints_its_cause_and_no_frame() {
    let folder = folder_with_arp();
    std::fs::write(folder.path().join("bad.json"), ARP.replace("\"step\": 2", "\"step\": 4")).unwrap();
    dry_run(folder.path(), "arp.json --slot 3").fails_with("arps in 48-67");
    dry_run(folder.path(), "arp.json --slot 116").fails_with("arps in 48-67");
    dry_run(folder.path(), "arp.json --slot 48 --track 2").fails_with("has no tracks");
    dry_run(folder.path(), "bad.json --slot 48").fails_with("bad.json: notes[0]: `step` is 4");
    dry_run(folder.path(), "absent.json --slot 48").fails_with("absent.json");
}

#[test]
fn what_does_not_fit_is_listed_and_the_keyboards_version_can_be_heard() {
    let (folder, mut preset) = (tempfile::tempdir().unwrap(), alberti_model::Preset::default());
    preset.params.tracks[0].swing = "20".parse().unwrap();
    std::fs::write(folder.path().join("song.json"), alberti_formats::preset_json::to_string(&preset))
        .unwrap();
    let outcome = dry_run(folder.path(), "song.json --slot 48 --chord D4,F4,A4 --hear heard.mid").succeeds();
    assert!(outcome.err.contains("Does not fit: Swing of 20 %"), "{}", outcome.err);
    let heard = std::fs::read(folder.path().join("heard.mid")).unwrap();
    let notes = alberti_formats::midi::read_performance(&heard).unwrap().notes();
    let opening: Vec<_> = notes[..4].iter().map(|note| (note.beat, note.pitch.get())).collect();
    assert_eq!(opening, [(0.0, 62), (0.5, 65), (1.0, 69), (1.5, 62)]);
}

#[test]
fn the_factorys_keyboard_presets_fit_with_no_loss() {
    let (folder, presets) = (tempfile::tempdir().unwrap(), alberti_formats::factory::presets().iter());
    let fits = |preset: &alberti_model::Preset| {
        let slot =
            if preset.document.track(preset.first_active_track()).setup.needs_keys() { "48" } else { "116" };
        let push = ["keyboard", "push", &preset.document.info.name, "--dry-run", "--slot", slot];
        !Outcome::of(Command::new(ALBERTI).args(push), folder.path()).succeeds().err.contains("Does not fit")
    };
    assert_eq!(
        presets.filter(|preset| preset.document.info.category == "Keyboard").map(fits).collect::<Vec<_>>(),
        [true; 10]
    );
}

#[cfg(feature = "jack-midi")]
mod over_midi {
    use super::*;
    use crate::jack;
    use std::io::{BufRead, BufReader};
    use std::process::Stdio;

    /// `simulate` in another process, on a JACK server of its own.
    struct Desk {
        /// Ends first, or it would wait long for the client that was interrupted.
        server: jack::Server,
        _simulator: jack::Process,
        folder: tempfile::TempDir,
        _turn: std::sync::MutexGuard<'static, ()>,
    }

    impl Desk {
        fn with(firmware: &str) -> Self {
            static ONE_SERVER: std::sync::Mutex<()> = std::sync::Mutex::new(());
            let _turn = ONE_SERVER.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
            let (server, folder) = (jack::Server::start(256), folder_with_arp());
            let mut simulate = server.command(ALBERTI);
            simulate.args(["keyboard", "simulate", "--firmware", firmware]).stderr(Stdio::piped());
            let log = std::fs::File::create(folder.path().join("frames")).unwrap();
            let mut simulator = jack::Process(simulate.stdout(log).spawn().unwrap());
            let mut said = BufReader::new(simulator.0.stderr.as_mut().unwrap()).lines();
            assert!(said.any(|line| line.unwrap().contains("is on the MIDI port")));
            Self { _simulator: simulator, server, folder, _turn }
        }

        /// Names the simulator, so that a real keyboard on this computer is never written to.
        fn run(&self, arguments: &str) -> Outcome {
            run(self.server.command(ALBERTI), self.folder.path(), &format!("{arguments} --device Simulated"))
        }

        fn frames_received(&self) -> String {
            std::fs::read_to_string(self.folder.path().join("frames")).unwrap()
        }
    }

    fn notes(json: &str) -> serde_json::Value {
        serde_json::from_str::<serde_json::Value>(json).unwrap()["notes"].clone()
    }

    #[test]
    fn a_push_reaches_the_simulator_frame_for_frame() {
        let desk = Desk::with("2026-03");
        let listed = run(desk.server.command(ALBERTI), desk.folder.path(), "list").succeeds().out;
        assert_eq!(listed.matches("(MIDI SysEx)").count(), 1, "{listed}");
        assert_eq!(desk.frames_received(), "");
        desk.run("push arp.json --slot 48").succeeds();
        assert!(
            desk.run("info")
                .succeeds()
                .out
                .contains("arp 48      \"arp\" (1 note, 4 steps of 1/16, gate 75 %)")
        );
        let requests: String =
            desk.frames_received().lines().map(|line| format!("{}\n", &line[..64])).collect();
        assert!(requests.contains(&dry_run(desk.folder.path(), "arp.json --slot 48").out), "{requests}");

        desk.run("push arp.json --slot 48").fails_with("add --yes");
        desk.run("copy --from 48 --to 49").succeeds();
        desk.run("play --slot 49").succeeds();
        assert!(desk.run("clear --slot 48 --yes").succeeds().err.contains("backups"));
        desk.run("pull --slot 48").fails_with("is empty");
        assert_eq!(notes(&desk.run("pull --slot 49").succeeds().out), notes(ARP));
    }

    #[test]
    fn pooled_firmware_gives_the_notes_back_without_any_record() {
        let desk = Desk::with("pooled");
        desk.run("push arp.json --slot 120").succeeds();
        std::fs::remove_dir_all(desk.folder.path().join(".local")).unwrap();
        desk.run("pull --slot 120").fails_with("--type arp");
        assert_eq!(notes(&desk.run("pull --slot 120 --type arp").succeeds().out), notes(ARP));
        desk.run("pull --slot 120 --type arp --as-preset -o song.json").succeeds();
        let song =
            alberti_formats::open(desk.folder.path().join("song.json").to_str().unwrap()).unwrap().preset;
        let drawn = song.document.tracks[0].patterns[0].notes();
        assert_eq!(drawn.map(|(step, note)| (step, note.tone.semitones())).collect::<Vec<_>>(), [(2, -5)]);
    }

    #[test]
    fn december_firmware_is_told_apart_and_sent_no_preset() {
        let desk = Desk::with("2025-12");
        desk.run("push arp.json --slot 48 --yes").fails_with("2025-12 firmware");
        assert!(desk.frames_received().lines().all(|line| ["00", "c9"].contains(&&line[6..8])));
    }
}
