//! Preset files.

use alberti_formats::{factory, file, preset_json};
use alberti_model::arbitrary::{maker, seeded};
use alberti_model::*;
use proptest::prelude::*;

const VERSION_1: &str = include_str!("fixtures/version-1.json");
const VERSION_2: &str = include_str!("fixtures/version-2.json");
const VERSION_3: &str = include_str!("fixtures/version-3.json");

fn error(body: &str) -> String {
    preset_json::from_str(&format!("{{\n\"version\": 1,\n{body}\n}}")).unwrap_err().to_string()
}

fn pattern_error(pattern: &str) -> String {
    error(&format!(r#""tracks": {{"2": {{"patterns": {{"3": {pattern}}}}}}}"#))
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn a_preset_comes_back_exactly(mut maker in maker()) {
        let preset = maker.whole_preset();
        prop_assert_eq!(preset_json::from_str(&preset_json::to_string(&preset)), Ok(preset));
    }
}

#[test]
fn a_new_preset_is_only_its_version() {
    assert_eq!(preset_json::to_string(&Preset::default()), "{\n  \"version\": 3\n}\n");
}

#[test]
fn a_version_1_file_keeps_its_meaning_and_its_text() {
    let preset = preset_json::from_str(VERSION_1).unwrap();
    let bass = TrackId::clamped(2);
    let pattern = preset.pattern(bass, PatternId::clamped(3));
    let note = pattern.steps()[0].notes()[0];
    assert_eq!(note.tone, Tone::Fixed(Pitch::clamped(61)));
    assert_eq!((note.velocity.get(), note.length.steps(), note.offset.steps()), (90, 1.5, 0.25));
    assert_eq!(pattern.steps()[0].notes()[1].voice.get(), 4);
    assert_eq!(pattern.steps()[2].trig, Trig::Tie);
    assert_eq!((pattern.lane_len(LaneKind::Gate), pattern.lane_value(LaneKind::Gate, 1)), (3, 150));
    assert_eq!(preset.params.track(bass).rate.ticks(), 32);
    assert_eq!(preset.document.outputs[1].destination.port(), Some("Synth: 1"));
    assert_eq!(preset_json::to_string(&preset), VERSION_1.replace("\"version\": 1", "\"version\": 3"));
}

#[test]
fn a_version_2_file_keeps_its_meaning_and_its_text() {
    let preset = preset_json::from_str(VERSION_2).unwrap();
    let [chords, bass, _, drums, ..] = &preset.document.tracks;
    let chart: Vec<_> = chords.patterns[0].chords().map(|(_, chord)| chord.to_string()).collect();
    assert_eq!(chart, ["Am7", "F/A", "V7", "N.C."]);
    assert!(chords.patterns[1].rest && chords.patterns[0].rate == "1/2".parse().ok());
    assert_eq!((bass.setup.leader(), bass.patterns[0].kept().len()), (Some(TrackId::FIRST), 1));
    assert_eq!(drums.patterns[0].row_length(Pitch::clamped(42)), Some(StepCount::of(5)));
    assert_eq!(drums.patterns[0].steps()[4].controls().len(), 3);
    assert_eq!(
        (preset.params.tracks[0].strum.get(), &*preset.document.info.sections[1].name),
        (-15, "Verse")
    );
    assert!(preset.params.tracks.iter().all(|track| !track.lock));
    assert_eq!(preset_json::to_string(&preset), VERSION_2.replace("\"version\": 2", "\"version\": 3"));
}

#[test]
fn a_version_3_file_keeps_its_meaning_and_its_text() {
    let preset = preset_json::from_str(VERSION_3).unwrap();
    assert!(preset.params.tracks[0].lock && !preset.params.tracks[1].lock);
    assert_eq!(preset_json::to_string(&preset), VERSION_3);
}

#[test]
fn a_newer_version_is_not_blamed_for_its_new_fields() {
    let error = preset_json::from_str(r#"{"tracks": [], "colours": 3, "version": 4}"#).unwrap_err();
    assert!(error.to_string().contains("from a newer Alberti (file version 4"), "{error}");
}

#[test]
fn a_mistake_gets_its_line_its_field_and_what_was_expected() {
    let track = |body: &str| error(&format!(r#""tracks": {{"2": {body}}}"#));
    for (error, parts) in [
        (error(r#""traks": {}"#), ["line 3", "unknown field `traks`", "`tracks`"]),
        (error(r#""tracks": {"17": {}}"#), ["line 3", "`17`", "1 to 16"]),
        (error(r#""tracks": {"1": {}, "01": {}}"#), ["line 3", "tracks", "duplicate field `1`"]),
        (track(r#"{"params": {"gait": 3}}"#), ["tracks.2.params", "unknown field `gait`", "`gate`"]),
        (track(r#"{"params": {"gate": 3, "gate": 4}}"#), ["line 3", "params", "duplicate field `gate`"]),
        (track(r#"{"params": {"gate": 300}}"#), ["tracks.2.params.gate", "`300`", "1 % to 200 %"]),
        (pattern_error(r#"{"steps": {"1": ["H4"]}}"#), ["patterns.3.steps.1", "`H4`", "C-1 to G9"]),
        (pattern_error(r#"{"steps": {"1": ["C4 vol=3"]}}"#), ["steps.1", "`vol`", "`vel`"]),
        (pattern_error(r#"{"steps": {"17": ["C4"]}}"#), ["patterns.3", "step 17", "`length` is 16"]),
        (pattern_error(r#"{"lanes": {"chance": [1, 101]}}"#), ["line 3", "lanes.chance[1]", "0 % to 100 %"]),
        (pattern_error(r#"{"length": 1, "lanes": {"gate": [1, 2]}}"#), ["patterns.3", "2 values", "is 1"]),
    ] {
        assert!(parts.iter().all(|part| error.contains(part)), "{error}");
    }
}

#[test]
fn too_many_steps_are_refused() {
    let patterns: Vec<_> = (1..=16).map(|n| format!(r#""{n}": {{"length": 4096}}"#)).collect();
    let tracks: Vec<_> =
        (1..=3).map(|n| format!(r#""{n}": {{"patterns": {{{}}}}}"#, patterns.join(","))).collect();
    assert!(error(&format!(r#""tracks": {{{}}}"#, tracks.join(","))).contains("131,072"));
}

#[test]
fn the_largest_preset_fits_in_a_file_and_loads_again() {
    let mut pattern = Pattern::new(StepCount::of(4096));
    let note = Note {
        velocity: Velocity::clamped(127),
        length: NoteLength::clamped(4096 * STEP_UNITS - 1),
        offset: Offset::clamped(STEP_UNITS),
        ..Note::new(Tone::Fixed(Pitch::clamped(1)))
    };
    for step in pattern.steps_mut() {
        (step.trig, step.value) = (Trig::Tie, Some("1/16T".parse().unwrap()));
        Voice::all().for_each(|voice| step.put(Note { voice, ..note }));
    }
    for kind in LaneKind::all() {
        let spec = kind.spec();
        let longest = (spec.min..=spec.max).max_by_key(|&raw| spec.text(raw).len()).unwrap();
        (0..4095).for_each(|index| pattern.set_lane_value(kind, index, longest));
        pattern.set_lane_value(kind, 4095, if spec.default == spec.max { spec.min } else { spec.max });
    }
    let mut preset = Preset::default();
    for track in TrackId::all().take(2) {
        preset.document.track_mut(track).patterns.fill(pattern.clone().into());
    }
    let text = preset_json::to_string(&preset);
    assert!(text.len() < file::SIZE_LIMIT, "{} bytes", text.len());
    assert!(preset_json::from_str(&text).unwrap() == preset);
}

#[test]
fn the_demo_plays_with_no_key() {
    let demo = factory::find("night drive").unwrap();
    assert_eq!(demo.params.global.run, Run::Always);
    assert!(demo.active_tracks().all(|track| !demo.document.track(track).setup.needs_keys()));
}
