//! Keyboard presets as JSON.

use crate::bench::*;
use alberti_hardware::keyboard::*;

const GOOD: &str = r#"{"type": "arp", "length": 4, "gate": 50, "timing_mode": 0, "note_value": 2,
    "notes": [{"step": 3, "velocity": 100, "semitone": -5, "octave": 1}]}"#;

#[test]
fn a_file_reads_back_as_it_was_written() {
    let named = NamedPreset { name: "../\"Für Elise\"\n".into(), ..run(Kind::Seq, 255, 7) };
    assert_eq!(NamedPreset::from_json(named.to_json().as_bytes()), Ok(named));
}

#[test]
fn a_wrong_value_is_named() {
    for (good, bad, message) in [
        ("\"length\": 4", "\"length\": 272", "`length` is 272: expected 1 to 127"),
        ("\"gate\": 50", "\"gate\": 101", "`gate` is 101: expected 0 to 100"),
        ("\"timing_mode\": 0", "\"timing_mode\": 3", "`timing_mode` is 3"),
        ("\"step\": 3", "\"step\": 4", "notes[0]: `step` is 4: expected 0 to 3"),
        ("100", "128", "notes[0]: `velocity` is 128"),
        ("\"octave\": 1", "\"octave\": 8", "notes[0]: `octave` is 8"),
        ("\"octave\": 1", "\"octave\": 1, \"tie\": true", "an arp cannot have a tie"),
        ("arp", "seq", "notes[0]: `semitone` is -5"),
        ("50", "50.5", "expected a whole number, not 50.5 at line 1"),
        ("1}]", "1},]", "trailing comma at line 2"),
        ("\"gate\"", "\"gait\"", "unknown field `gait`"),
    ] {
        let text = GOOD.replace(good, bad);
        assert!(NamedPreset::is_meant(&text));
        let error = NamedPreset::from_json(text.as_bytes()).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
    assert!(!NamedPreset::is_meant(r#"{"version": 1, "tracks": [{"notes": []}]}"#));
}
