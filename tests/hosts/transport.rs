//! What hosts do with the song's position. The set-up is that of `scenarios`.

use crate::daw::clap::transport_event;
use crate::daw::{BEAT, Daw, MS, STEP, tracks};
use alberti_engine::Transport;
use alberti_model::Preset;

const CHORD: &[u8] = &[60, 64, 67];

/// One Notes track in sixteenths.
fn notes(setup: &str, patterns: &str) -> Preset {
    tracks(&format!(
        r#""1": {{"setup": {{"source": "Notes"{setup}}}, "params": {{"order": "Off", "rate": "1/16"}}, "patterns": {{{patterns}}}}}"#
    ))
}

const TWO_PATTERNS: &str = r#""1": {"length": 2, "steps": {"1": ["C4"], "2": ["C4"]}},
    "2": {"length": 3, "steps": {"1": ["C5"], "2": ["D5"], "3": ["E5"]}}"#;

#[test]
fn a_pattern_chosen_a_little_late_joins_in_step() {
    for switch in ["Bar", "Pattern End", "Step"] {
        let preset = notes(&format!(r#", "pattern_keys": [24, 27], "switch": "{switch}""#), TWO_PATTERNS);
        for (late, by_key) in [(5, true), (40, true), (20, false)] {
            for mut daw in Daw::both_with(&preset) {
                let at = 4 * BEAT + late * MS;
                if by_key {
                    daw.after(at, [0x90, 25, 100])
                } else {
                    daw.set_after(at, "T1 Pattern", "2")
                };
                assert_eq!(daw.steps(20).pitches()[15..], [60, 60, 74, 76, 72], "{switch}, {late} ms");
            }
        }
    }
    for mut daw in Daw::both_with(&notes("", TWO_PATTERNS)) {
        daw.set_after(4 * BEAT + 45 * MS, "T1 Pattern", "2");
        assert_eq!(daw.steps(34).pitches()[31..], [60, 72, 74], "a later one waits for the next bar");
    }
}

#[test]
fn a_pattern_that_joins_in_place_sounds_the_same_from_any_start() {
    let preset = notes(r#", "join_in_place": true"#, TWO_PATTERNS);
    for (mut through, mut direct) in Daw::both_with(&preset).into_iter().zip(Daw::both_with(&preset)) {
        through.set_after(4 * BEAT, "T1 Pattern", "2").steps(36);
        direct.set("T1 Pattern", "2").locate(8.0).steps(4);
        assert_eq!(
            (&through.pitches()[32..], &direct.pitches()[..]),
            (&[76, 72, 74, 76][..], &[76, 72, 74, 76][..])
        );
    }
}

#[test]
fn one_stale_position_is_not_a_jump() {
    for (every, block, looping) in
        [(50, 512, None), (2, 64, None), (7, 4096, None), (5, 1000, Some((0.0, 3.0)))]
    {
        let mut daw = Daw::clap().in_sixteenths();
        (daw.stale_every, daw.block, daw.transport.looping) = (Some(every), block, looping);
        let expected: Vec<_> = (0..60).map(|step| (step * STEP, CHORD[step as usize % 3], 5400)).collect();
        assert_eq!(daw.set("T1 Gate", "90").press(CHORD).steps(60).notes(), expected, "every {every}");
    }
}

#[test]
fn under_retrigger_bar_steps_count_from_each_bar_line() {
    for mut daw in Daw::both() {
        daw.transport.bar_beats = Some(3.5);
        daw.set("T1 Rate", "1/4").set("T1 Retrigger", "Bar").press(CHORD).wait(7 * BEAT / 2);
        (daw.transport.bar_beats, daw.transport.bar_start) = (Some(4.0), Some(3.5));
        let expected = [(3.5, 60), (4.5, 64), (5.5, 67), (6.5, 60), (7.5, 60)];
        assert_eq!(
            daw.wait(5 * BEAT).onsets()[4..],
            expected.map(|(beat, pitch)| ((beat * BEAT as f64) as i64, pitch))
        );
    }
    for (name, text, step) in [("T1 Rate", "1/8D", 18_000), ("T1 Sync", "Off", 48_000 * 100 / 307)] {
        let mut daw = Daw::clap();
        daw.set("T1 Free Rate", "3.07").set(name, text).set("T1 Retrigger", "Bar").press(CHORD).steps(36);
        let third_bar: Vec<_> = daw.times().into_iter().filter(|&time| time >= 8 * BEAT).collect();
        assert_eq!(third_bar, [8 * BEAT, 8 * BEAT + step]);
    }
}

#[test]
fn under_retrigger_bar_swing_counts_from_the_bar_line_too() {
    for mut daw in Daw::both() {
        daw.transport.bar_beats = Some(3.5);
        daw.set("T1 Rate", "1/8").set("T1 Swing", "50").set("T1 Retrigger", "Bar").press(CHORD).steps(18);
        assert_eq!(daw.times()[7..], [84_000, 102_000]);
    }
}

#[test]
fn a_note_nudged_ahead_of_the_loops_start_plays_once_in_every_pass() {
    for (length, setup) in [(32, ""), (16, ""), (32, r#", "channel": 10"#)] {
        let preset = notes(
            setup,
            &format!(r#""1": {{"length": {length}, "steps": {{"1": ["C4"]}}, "lanes": {{"nudge": [-5]}}}}"#),
        );
        for mut daw in Daw::both_with(&preset) {
            daw.transport.looping = Some((0.0, 4.0));
            let notes = daw.steps(5 * 16 - 1).notes();
            assert_eq!(notes.len(), 5, "{length}: {notes:?}");
            assert!(
                notes.iter().zip(0..).all(|(note, pass)| (pass * 4 * BEAT - note.0) <= 300 && note.2 == 4800),
                "{notes:?}"
            );
        }
    }
}

#[test]
fn starting_inside_a_long_note_sounds_the_rest_of_it() {
    let pad = r#""1": {"length": 64, "steps": {"1": ["C4 len=64"], "2": ["E4 len=2"]}}"#;
    for (setup, sounds) in [
        ("", true),
        (r#", "chase": false"#, false),
        (r#", "channel": 10"#, false),
        (r#", "channel": 10, "chase": true"#, true),
    ] {
        for mut daw in Daw::both_with(&notes(setup, pad)) {
            let rest = sounds.then_some((0, 60, 47 * STEP + 4800));
            assert_eq!(daw.locate(4.0).steps(48).notes(), Vec::from_iter(rest), "{setup}");
        }
    }
}

#[test]
fn automation_gives_the_same_notes_at_any_block_size() {
    for block in [64, 511, 4096] {
        for mut daw in Daw::both() {
            daw.block = block;
            daw.set("T1 Rate", "1/32").set_after(8 * BEAT, "T1 Mute", "On").set_after(
                4 * BEAT,
                "T1 Transpose",
                "12",
            );
            let expected: Vec<_> = (0..64)
                .map(|step| (step * 3000, CHORD[step as usize % 3] + 12 * u8::from(step >= 32)))
                .collect();
            assert_eq!(daw.press(CHORD).steps(40).onsets(), expected, "blocks of {block}");
        }
    }
}

#[test]
fn a_key_on_the_sample_of_a_parameter_change_is_not_a_sample_early() {
    for mut daw in Daw::both() {
        daw.roll(false).after(300, [0x90, 60, 100]).set_after(300, "T1 Transpose", "2");
        assert_eq!(daw.steps(1).onsets(), [(300, 62)]);
    }
}

#[test]
fn automation_disturbs_neither_the_bars_after_a_change_of_metre_nor_a_loop() {
    let play = |automated: bool| {
        let mut daw = Daw::clap().in_sixteenths();
        (daw.block, daw.transport.bar_start, daw.transport.looping) = (4096, Some(3.5), Some((3.5, 7.5)));
        for nth in (0..400).filter(|_| automated) {
            daw.set_after(1000 * nth, "Seed", ["1", "2"][nth as usize % 2]);
        }
        daw.set("T1 Retrigger", "Bar").locate(3.5).press(CHORD).steps(64).notes()
    };
    assert_eq!(play(true), play(false));
}

#[test]
fn a_position_in_mid_block_is_taken_as_it_is_also_with_automation_after_it() {
    let mut daw = Daw::clap().in_sixteenths();
    daw.block = 8192;
    daw.press(CHORD).wait(1000);
    let mut moved = transport_event(&Transport { beat: Some(8.0), ..daw.transport });
    moved.header.set_time(256);
    daw.plugin.audio.events.push(&moved);
    assert_eq!(daw.set_after(700, "Seed", "5").wait(8192).onsets(), [(0, 60), (1256, 60), (7256, 64)]);
}
