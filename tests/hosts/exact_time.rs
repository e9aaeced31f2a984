//! Where notes land when tempo, groove, Humanise and changes of pattern meet. The set-up is that of `scenarios`.

use crate::daw::{BEAT, Daw, MS, STEP, tracks};
use alberti_model::{ProgramId, SceneEntry, Selection, TrackId, Value};

const BAR: i64 = 4 * BEAT;
/// The furthest that Humanise 40 moves a step.
const WOBBLE: i64 = 8 * MS;

#[test]
fn an_echo_starts_and_ends_by_the_tempo_of_the_moment() {
    let preset = tracks(r#""1": {"params": {"rate": "1/4", "gate": 25, "echoes": 1, "echo_time": "1/4"}}"#);
    // The tempo changes during the note, between it and its echo, and during the echo.
    for change in [3000, BEAT / 2, BEAT + 3000] {
        for tempo in [60.0, 240.0, 97.0] {
            let at = |steady: i64| match steady - change {
                ..0 => steady,
                since => change + (since as f64 * 120.0 / tempo).round() as i64,
            };
            for mut daw in Daw::both_with(&preset) {
                daw.press(&[60]).after(at(3 * STEP), [0x80, 60, 0]).wait(change).tempo(tempo).wait(BAR);
                let echo = (at(BEAT), 60, at(BEAT + STEP) - at(BEAT));
                assert_eq!(daw.notes(), [(0, 60, at(STEP)), echo], "{tempo} BPM from sample {change}");
            }
        }
    }
}

#[test]
fn a_groove_counts_from_each_bar_line() {
    // How late each sixteenth of Funk Ghosts is, and how loud, in percent.
    let late = [0, 8, 0, 10, 2, 8, 0, 10, 0, 8, 0, 10, 2, 8];
    let loud = [118, 52, 74, 104, 116, 50, 70, 96, 66, 100, 108, 54, 116, 52];
    let params = r#""rate": "1/16", "gate": 50, "groove": "Funk Ghosts""#;
    let arpeggio = tracks(&format!(r#""1": {{"params": {{{params}}}}}"#));
    let written = tracks(&format!(
        r#""1": {{"setup": {{"source": "Notes"}}, "params": {{"order": "Off", {params}}},
                  "patterns": {{"1": {{"length": 1, "steps": {{"1": ["C4 vel=100"]}}}}}}}}"#
    ));
    for (preset, keys) in [(arpeggio, &[60][..]), (written, &[])] {
        for (in_bar, first_bar) in [(12, 0), (12, 5), (14, 0), (14, 3)] {
            for mut daw in Daw::both_with(&preset) {
                daw.transport.bar_beats = Some(in_bar as f64 / 4.0);
                daw.locate((first_bar * in_bar) as f64 / 4.0).press(keys).steps(3 * in_bar);
                let steps = || (0..3 * in_bar).map(|step| (step, (step % in_bar) as usize));
                let times = steps().map(|(step, place)| step * STEP + late[place] * STEP / 100);
                assert_eq!(daw.times(), Vec::from_iter(times), "{in_bar}/16, after {first_bar} bars");
                assert_eq!(daw.velocities(), Vec::from_iter(steps().map(|(_, place)| loud[place])));
            }
        }
    }
}

#[test]
fn humanise_never_plays_a_beat_ahead_of_the_chord_that_comes_on_it() {
    let chords = [[60, 64, 67], [62, 65, 69]];
    for (seed, steps_of_chord) in [("0", 16), ("1", 16), ("2", 4)] {
        for mut daw in Daw::both() {
            daw.set("T1 Humanise", "40").set("Seed", seed);
            for chord in chords.iter().cycle().take(8) {
                daw.press(chord).steps(steps_of_chord).release(chord);
            }
            let onsets = daw.steps(1).onsets();
            let pitch = |step: i64| {
                chords[(step / steps_of_chord % 2) as usize][(step % steps_of_chord % 3) as usize]
            };
            assert_eq!(daw.pitches(), Vec::from_iter((0..8 * steps_of_chord).map(pitch)), "seed {seed}");
            for (step, &(start, _)) in (0..).zip(&onsets) {
                let earliest = if step % 4 == 0 { 0 } else { -WOBBLE };
                assert!((earliest..=WOBBLE).contains(&(start - step * STEP)), "step {step} is at {start}");
            }
            assert!((0..).zip(&onsets).any(|(step, note)| note.0 < step * STEP), "other steps can be early");
        }
    }
}

/// A Notes track whose patterns 1 and 2 are a bar long, with these further parameters.
fn two_patterns(params: &str) -> alberti_model::Preset {
    tracks(&format!(
        r#""1": {{"setup": {{"source": "Notes"}}, "params": {{"order": "Off", "rate": "1/16", "gate": 50, {params}}},
                  "patterns": {{"1": {{"steps": {{"1": ["C4"], "15": ["D4"], "16": ["E4"]}}}},
                                "2": {{"steps": {{"1": ["C5"], "15": ["D5"], "16": ["E5"]}}}}}}}}"#
    ))
}

#[test]
fn a_pattern_that_is_automated_on_the_bar_line_plays_its_first_note_under_humanise() {
    for seed in ["0", "1", "2"] {
        for mut daw in Daw::both_with(&two_patterns(r#""humanise": 40"#)) {
            daw.set("Seed", seed);
            (1..8).for_each(|bar| _ = daw.set_after(bar * BAR, "T1 Pattern", ["1", "2"][bar as usize % 2]));
            let notes = daw.wait(8 * BAR).notes();
            for bar in 1..8 {
                let on_the_line = notes.iter().filter(|note| (note.0 - bar * BAR).abs() <= WOBBLE);
                let (new, old): (Vec<&_>, Vec<_>) =
                    on_the_line.partition(|note| note.1 == [60, 72][bar as usize % 2]);
                assert!(new.len() == 1 && new[0].2 > 2000, "seed {seed}, bar {bar}: {new:?}");
                // The old pattern's note may have begun before the change was known. It is then cut short.
                assert!(old.iter().all(|note| note.0 < bar * BAR && note.2 <= 10 * MS), "{old:?}");
            }
        }
    }
}

#[test]
fn a_scene_that_comes_early_changes_the_pattern_and_unmutes_on_the_line() {
    let mut preset = two_patterns(r#""mute": true"#);
    let entry = SceneEntry { track: TrackId::FIRST, pattern: Selection::clamped(2), mute: false };
    preset.document.program_mut(ProgramId::clamped(1)).scene.push(entry);
    for early in [BEAT, 3 * BEAT, STEP + 1000] {
        for by_parameter in [false, true] {
            let mut daw = Daw::clap().with(&preset);
            match by_parameter {
                true => daw.set_after(BAR - early, "Program", "1"),
                false => daw.after(BAR - early, [0xC0, 0, 0]),
            };
            let expected = [(BAR, 72, 3000), (BAR + 14 * STEP, 74, 3000), (BAR + 15 * STEP, 76, 3000)];
            assert_eq!(daw.wait(2 * BAR).notes(), expected, "{early} samples early");
        }
    }
}

#[test]
fn the_condition_of_a_drum_row_counts_the_rows_own_passes() {
    for (length, condition, steps) in
        [(5, "1:2", [0, 10, 20, 30]), (5, "2:2", [5, 15, 25, 35]), (3, "2:4", [3, 15, 27, 39])]
    {
        let preset = tracks(&format!(
            r#""1": {{"setup": {{"source": "Notes", "channel": 10}}, "params": {{"order": "Off", "rate": "1/16"}},
                      "patterns": {{"1": {{"row_lengths": {{"F#2": {length}}}, "steps": {{"1": ["F#2 if={condition}"]}}}}}}}}"#
        ));
        for from in [0, 16] {
            for mut daw in Daw::both_with(&preset) {
                let rest = steps.iter().filter(|&&step| step >= from).map(|step| ((step - from) * STEP, 42));
                assert_eq!(daw.locate(from as f64 / 4.0).steps(40 - from).onsets(), Vec::from_iter(rest));
            }
        }
    }
}
