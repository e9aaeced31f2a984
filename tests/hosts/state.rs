//! What a host saves and restores: whole, older, newer and damaged.

use crate::daw::{BEAT, Daw, state_of};
use alberti_formats::{factory, preset_json};
use alberti_model::Preset;
use alberti_model::arbitrary::Maker;
use serde_json::{Value, json};

/// Saved by version 0.1.0. Never regenerate it: every later version must open it whole.
const VERSION_1: &str = include_str!("../fixtures/state-1.json");
/// The same for format version 2: the preset fixture of that version, with C3 latched on track 3.
const VERSION_2: &str = include_str!("../fixtures/state-2.json");
/// The same for format version 3: the preset fixture of that version.
const VERSION_3: &str = include_str!("../fixtures/state-3.json");

fn document(state: &Value) -> Preset {
    preset_json::from_str(state["fields"]["document"].as_str().unwrap()).unwrap()
}

/// Each parameter is as it was `loaded`, and those that came later are at their defaults.
fn assert_same_params(saved: &Value, loaded: &Value) {
    let mut expected = state_of(&Preset::default())["params"].as_object().unwrap().clone();
    expected.extend(loaded["params"].as_object().unwrap().clone());
    for (id, value) in &expected {
        assert_eq!(saved["params"][id], *value, "{id}");
    }
}

#[test]
fn any_preset_is_saved_as_it_was_loaded_and_opens_in_the_other_format() {
    let [mut clap, mut vst3] = Daw::both_at(48_000.0);
    for seed in 0..12 {
        let mut preset = Maker::new(seed).whole_preset();
        preset.document.outputs = Preset::default().document.outputs;
        let state = state_of(&preset);
        let saved = vst3.load(&clap.load(&state).plugin.save()).plugin.save();
        assert!(document(&saved).document == preset.document);
        for (id, value) in state["params"].as_object().unwrap() {
            let near = value["f32"]
                .as_f64()
                .zip(saved["params"][id]["f32"].as_f64())
                .is_some_and(|(a, b)| (a - b).abs() < 1e-4);
            assert!(near || saved["params"][id] == *value, "{id}: {} for {value}", saved["params"][id]);
        }
    }
}

#[test]
fn a_state_saves_byte_for_byte_as_it_was_loaded() {
    let mut daw = Daw::clap();
    for (track, hertz) in (1..).zip(["3.91", "8.27", "24.04", "0.72", "0.5", "50"]) {
        daw.set(&format!("T{track} Free Rate"), hertz);
    }
    let saved = daw.wait(1).plugin.main.save();
    assert_eq!(Daw::clap().load(&saved).plugin.main.save(), saved);
}

#[test]
fn a_state_of_version_1_opens_whole() {
    let state: Value = serde_json::from_str(VERSION_1).unwrap();
    for mut daw in Daw::both_at(48_000.0) {
        let saved = daw.load(&state).plugin.save();
        assert!(document(&saved) == document(&state));
        assert_eq!(saved["fields"]["window"], state["fields"]["window"]);
        state["params"]
            .as_object()
            .unwrap()
            .iter()
            .for_each(|(id, value)| assert_eq!(saved["params"][id], *value));
        assert_eq!(
            ["Scale", "T2 Rate", "T2 Free Rate"].map(|name| daw.plugin.text(name)),
            ["Dorian", "1/8T", "2.5 Hz"]
        );
        // Its one chord waits for the second pass, which is 4 1/3 beats in. G4 moves into the scale.
        assert_eq!(daw.wait(9 * BEAT / 2).onsets()[..3], [(104_000, 66), (104_000, 52), (106_000, 61)]);
    }
}

#[test]
fn a_state_of_version_2_opens_whole() {
    let state: Value = serde_json::from_str(VERSION_2).unwrap();
    for mut daw in Daw::both_at(48_000.0) {
        daw.set("T1 Lock", "On").wait(1);
        let saved = daw.load(&state).plugin.save();
        assert!(document(&saved) == document(&state));
        assert_same_params(&saved, &state);
        assert_eq!(saved["fields"]["held"], state["fields"]["held"]);
        assert_eq!(["T1 Strum", "T3 Figure"].map(|name| daw.plugin.text(name)), ["-15 ms", "Drawn"]);
        let sent = daw.wait(BEAT).sent.iter();
        let latched = sent.filter(
            |sent| matches!(sent.1, alberti_model::Message::NoteOn(_, pitch, _) if pitch.get() == 55),
        );
        assert_ne!(latched.count(), 0);
    }
}

#[test]
fn a_state_of_version_3_opens_whole() {
    let state: Value = serde_json::from_str(VERSION_3).unwrap();
    for mut daw in Daw::both_at(48_000.0) {
        let saved = daw.load(&state).plugin.save();
        assert!(document(&saved) == document(&state));
        assert_same_params(&saved, &state);
        assert_eq!(["T1 Lock", "T2 Lock"].map(|name| daw.plugin.text(name)), ["On", "Off"]);
    }
}

#[test]
fn what_a_state_leaves_out_goes_back_to_its_default() {
    for mut daw in Daw::both() {
        let mut state = state_of(&Preset::default());
        state["params"] = json!({});
        assert_eq!(daw.wait(1).load(&state).plugin.text("T1 Rate"), "1/8");
    }
}

#[test]
fn a_newer_or_damaged_document_is_saved_back_untouched() {
    for unread in
        [r#"{"version": 99, "tracks": "of another kind"}"#, r#"{"version": 1, "trac"#, "", "\0\u{1F3B9}"]
    {
        for mut daw in Daw::both_at(48_000.0) {
            let mut state = state_of(&Preset::default());
            state["fields"] = json!({ "document": unread, "from the future": "kept" });
            state["params"]["t17_on"] = json!({ "bool": true });
            assert_eq!(daw.load(&state).press(&[60, 64]).steps(4).pitches(), [60, 64]);
            let saved = daw.set("T1 Gate", "10").wait(1).plugin.save();
            assert_eq!(
                (&saved["fields"]["document"], &saved["fields"]["from the future"]),
                (&json!(unread), &json!("kept"))
            );
            assert!(saved["fields"]["other_params"].as_str().unwrap().contains("t17_on"));
        }
    }
}

#[test]
fn impossible_parameter_values_are_corrected() {
    for mut daw in Daw::both_at(48_000.0) {
        let mut state = state_of(&Preset::default());
        state["params"] = json!({
            "t1_order": {"i32": -5}, "t1_gate": {"i32": 2_147_483_647}, "t1_rate": {"string": "fast"},
            "t1_free_rate": {"f32": 1e30}, "t1_on": {"i32": 0}, "t1_pattern": {"f32": 2.5},
        });
        daw.load(&state);
        let shown =
            ["T1 Gate", "T1 Rate", "T1 Free Rate", "T1 On", "T1 Pattern"].map(|name| daw.plugin.text(name));
        assert_eq!(shown, ["200 %", "1/8", "50 Hz", "On", "1"]);
        assert!(!daw.press(&[60]).steps(4).release(&[60]).steps(1).notes().is_empty());
        daw.assert_tidy();
    }
}

#[test]
fn no_damage_to_a_state_crashes_or_hangs_a_note() {
    let whole = state_of(factory::find("Night Drive").unwrap()).to_string().into_bytes();
    for mut daw in Daw::both_at(48_000.0) {
        let (mut maker, mut taken) = (Maker::new(1), 0);
        daw.press(&[60, 64, 67]);
        for _ in 0..300 {
            let mut state = whole.clone();
            match maker.below(4) {
                0 => state.truncate(maker.below(whole.len())),
                1 => state[maker.below(whole.len())] = maker.below(256) as u8,
                // Other digits keep it well formed, so these reach the checks of each value.
                _ => {
                    let is_value = |at: &usize| whole[*at].is_ascii_digit() && b": ".contains(&whole[at - 1]);
                    let rarity = 1 + maker.below(400);
                    for at in (0..whole.len()).filter(is_value) {
                        state[at] =
                            if maker.one_in(rarity) { b'1' + maker.below(9) as u8 } else { state[at] };
                    }
                }
            }
            taken += usize::from(daw.plugin.load(&state));
            daw.wait(5000);
        }
        assert!((100..300).contains(&taken) && daw.notes().len() > 100, "{taken} taken");
        daw.load(&state_of(&Preset::default())).release(&[60, 64, 67]).wait(512).assert_tidy();
    }
}
