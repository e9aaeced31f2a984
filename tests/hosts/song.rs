//! Rests, a pattern's own rate, and what a project keeps, in both plugins.

use crate::daw::{BEAT, Daw, STEP, tracks};

/// Two bars of triplets, a bar's rest, and a bar of sixteenths.
const SONG: &str = r#""1": {"setup": {"source": "Notes"}, "params": {"order": "Off", "rate": "1/16", "pattern": "Chain"},
    "chain": [{"pattern": 1, "repeats": 2}, {"pattern": 3}, {"pattern": 2}],
    "patterns": {"1": {"length": 6, "rate": "1/4T", "steps": {"1": ["C4"], "2": ["D4"]}},
                 "2": {"steps": {"2": ["G4"]}}, "3": {"rest": true}}}"#;

#[test]
fn a_pattern_has_its_own_rate_and_a_rest_is_silent_from_any_start() {
    let song = [(0, 60), (16_000, 62), (4 * BEAT, 60), (4 * BEAT + 16_000, 62), (12 * BEAT + STEP, 67)];
    for from in [0, 4, 9, 12] {
        for mut daw in Daw::both_with(&tracks(SONG)) {
            let rest =
                song.iter().filter(|note| note.0 >= from * BEAT).map(|note| (note.0 - from * BEAT, note.1));
            assert_eq!(
                daw.locate(160.0 + from as f64).wait((16 - from) * BEAT).onsets(),
                Vec::from_iter(rest)
            );
        }
    }
}

#[test]
fn notes_past_the_end_of_a_pattern_are_silent_and_saved() {
    let short = r#""1": {"setup": {"source": "Notes"}, "patterns": {"1": {"length": 2, "steps": {"1": ["C4"], "7": ["A4"]}}}}"#;
    for mut daw in Daw::both_with(&tracks(short)) {
        assert_eq!(daw.steps(16).pitches(), [60; 4]);
        assert!(daw.plugin.save()["fields"]["document"].as_str().unwrap().contains(r#""7": ["A4"]"#));
    }
}

#[test]
fn a_latched_chord_is_saved_with_the_project_and_sounds_from_the_next_play() {
    for (mut first, mut second) in Daw::both().into_iter().zip(Daw::both()) {
        first.set("T1 Latch", "Hold").roll_chord(&[64, 57, 60], 9).steps(2).release(&[57, 60, 64]).steps(1);
        let saved = first.plugin.save();
        assert!(second.roll(false).load(&saved).steps(4).pitches().is_empty());
        assert_eq!(second.plugin.save()["fields"]["held"], saved["fields"]["held"]);
        assert_eq!(second.roll(true).steps(3).pitches(), [57, 60, 64]);
        assert_eq!(second.press(&[72]).steps(2).pitches()[3..], [72, 72]);
    }
}
