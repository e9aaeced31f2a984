//! Faults that users reported in other arpeggiators. Unless a test says otherwise: 48 kHz, 120 BPM,
//! 4/4, Up, sixteenths of 6,000 samples, half gate. The one that needs the editor is in `desktop`.

use crate::daw::{BEAT, Daw, Plugin, STEP, tracks, vst3::Vst3};
use alberti_model::Message;

const CHORD: &[u8] = &[60, 64, 67];

#[test]
fn the_first_note_is_not_missed() {
    for mut daw in Daw::both() {
        assert_eq!(daw.press(CHORD).steps(2).notes(), [(0, 60, 3000), (6000, 64, 3000)]);
    }
}

#[test]
fn the_first_chord_is_complete() {
    for (order, pitches) in [("Chord", CHORD), ("Up", &[60])] {
        for mut daw in Daw::both() {
            daw.set("T1 Order", order).steps(1).press(&[67, 60, 64]).steps(1);
            assert_eq!((daw.pitches(), daw.times()), (pitches.to_vec(), vec![STEP; pitches.len()]));
        }
    }
}

#[test]
fn a_loop_neither_doubles_nor_drops_step_one() {
    for mut daw in Daw::both() {
        (daw.block, daw.transport.looping) = (511, Some((0.0, 4.0)));
        assert_eq!(
            daw.press(CHORD).steps(1600).times(),
            (0..1600).map(|step| step * STEP).collect::<Vec<_>>()
        );
    }
}

#[test]
fn a_clip_that_loops_plays_the_same_on_every_pass() {
    // Hosts end the clip's chord just before the jump, or on it.
    for early in [100, 1, 0] {
        for mut daw in Daw::both() {
            (daw.block, daw.transport.looping) = (511, Some((0.0, 4.0)));
            for (end, &key) in (1..5).flat_map(|pass| CHORD.iter().map(move |key| (pass * 4 * BEAT, key))) {
                daw.after(end - early, [0x80, key, 0]).after(end, [0x90, key, 100]);
            }
            let notes = daw.press(CHORD).steps(80).notes();
            let expected = (0..80).map(|step| (step * STEP, CHORD[step as usize % 16 % 3], 3000));
            assert_eq!(notes, expected.collect::<Vec<_>>(), "{early}");
        }
    }
}

#[test]
fn a_pattern_chosen_on_the_bar_line_plays_its_first_step_there() {
    let preset = tracks(
        r#""1": {"setup": {"source": "Notes"}, "params": {"order": "Off", "rate": "1/16"},
                 "patterns": {"1": {"steps": {"1": ["C4"]}}, "2": {"steps": {"1": ["D4"]}}}}"#,
    );
    for mut daw in Daw::both_with(&preset) {
        assert_eq!(daw.steps(16).set("T1 Pattern", "2").steps(16).onsets(), [(0, 60), (16 * STEP, 62)]);
    }
}

#[test]
fn after_a_pre_roll_step_one_is_on_beat_zero() {
    for mut daw in Daw::both() {
        let onsets = daw.locate(-4.0).press(CHORD).steps(18).onsets();
        assert_eq!(onsets[16..], [(4 * BEAT, 60), (4 * BEAT + STEP, 64)]);
    }
}

#[test]
fn a_tempo_change_displaces_no_track() {
    let track = |number, length, first: u8| {
        let step = |step| {
            format!(r#""{step}": ["{}"]"#, if step == 1 { format!("C{first}") } else { format!("G{first}") })
        };
        let steps = (1..=length).map(step).collect::<Vec<_>>().join(",");
        format!(
            r#""{number}": {{"setup": {{"source": "Notes"}}, "params": {{"on": true, "order": "Off", "rate": "1/16"}},
               "patterns": {{"1": {{"length": {length}, "steps": {{{steps}}}}}}}}}"#
        )
    };
    for mut daw in Daw::both_with(&tracks(&format!("{},{}", track(1, 16, 3), track(2, 32, 4)))) {
        let change = 122_400;
        let beat_8 = change + (2.9 * 48_000.0 * 60.0 / 133.0_f64).round() as i64;
        let onsets = daw.wait(change).tempo(133.0).wait(beat_8 - change + 1).onsets();
        assert_eq!((onsets.len(), &onsets[64..]), (66, &[(beat_8, 48), (beat_8, 60)][..]));
    }
}

#[test]
fn an_hour_brings_no_drift() {
    for (rate, per_beat) in [("1/16", 4.0), ("1/8T", 3.0)] {
        for mut daw in Daw::both_at(44_100.0) {
            daw.block = 8191;
            let times = daw.set("T1 Rate", rate).tempo(133.0).press(CHORD).wait(3600 * 44_100).times();
            assert_eq!(times.len() as f64, 60.0 * 133.0 * per_beat);
            for (step, time) in times.into_iter().enumerate() {
                let exact = step as f64 * 44_100.0 * 60.0 / 133.0 / per_beat;
                assert!((time as f64 - exact).abs() <= 0.5 + 1e-6, "{rate}: {time} for {exact}");
            }
        }
    }
}

#[test]
fn an_off_grid_start_joins_the_grid() {
    for mut daw in Daw::both() {
        assert_eq!(daw.locate(1.1).press(CHORD).steps(2).times(), [3600, 9600]);
    }
}

#[test]
fn bars_are_as_long_as_the_host_says() {
    for mut daw in Daw::both() {
        daw.transport.bar_beats = Some(3.5);
        let pitches = daw.set("T1 Retrigger", "Bar").press(CHORD).steps(30).pitches();
        assert_eq!(pitches, (0..30).map(|step| CHORD[step % 14 % 3]).collect::<Vec<_>>());
    }
}

#[test]
fn swing_delays_every_second_step() {
    for mut daw in Daw::both() {
        assert_eq!(daw.set("T1 Swing", "50 %").press(CHORD).steps(4).times(), [0, 9000, 12_000, 21_000]);
    }
}

#[test]
fn late_input_acts_on_its_own_sample() {
    for block in [1, 64, 4096] {
        for mut daw in Daw::both() {
            daw.block = block;
            daw.press(CHORD);
            CHORD.iter().for_each(|&key| _ = daw.after(460, [0x80, key, 0]).after(460, [0x90, key + 2, 100]));
            assert_eq!(
                daw.steps(2).notes(),
                [(0, 60, 480), (460, 62, 3000), (6000, 66, 3000)],
                "blocks of {block}"
            );
        }
    }
}

#[test]
fn pressing_play_keeps_the_held_chord() {
    for mut daw in Daw::both() {
        daw.roll(false).press(CHORD).wait(7000).roll(true).steps(2);
        assert_eq!(daw.notes(), [(0, 60, 3000), (6000, 64, 1000), (7000, 60, 3000), (13_000, 64, 3000)]);
    }
}

#[test]
fn stopping_ends_the_note_on_that_sample() {
    for mut daw in Daw::both() {
        daw.set("Run", "Transport").press(CHORD).wait(1024).roll(false).steps(4);
        assert_eq!(daw.notes(), [(0, 60, 1024)]);
    }
}

#[test]
fn an_old_note_off_does_not_cut_a_new_note() {
    for mut daw in Daw::both() {
        daw.set("T1 Gate", "150").press(&[60]).wait(11_000);
        let sent: Vec<_> =
            daw.sent.iter().map(|&(at, message)| (at, matches!(message, Message::NoteOn(..)))).collect();
        assert_eq!(sent, [(0, true), (6000, false), (6000, true)]);
    }
}

#[test]
fn fast_rates_lose_no_note_off() {
    let keys: Vec<_> = (40..72).collect();
    for mut daw in Daw::both() {
        daw.set("T1 Order", "Chord").set("T1 Rate", "1/64T").set("T1 Gate", "200").tempo(300.0);
        daw.press(&keys).wait(48_000).release(&keys).wait(512).assert_tidy();
        assert_eq!(daw.notes().len(), 120 * 32);
    }
}

#[test]
fn the_pedal_holds_the_chord_until_it_lifts() {
    for mut daw in Daw::both() {
        daw.midi([0xB0, 64, 100]).press(CHORD).wait(100).release(CHORD).steps(3).midi([0xB0, 64, 0]).steps(4);
        assert_eq!((daw.pitches(), daw.sent.len()), (vec![60, 64, 67, 60], 8));
        daw.assert_tidy();
    }
}

#[test]
fn velocity_zero_releases_a_key() {
    for mut daw in Daw::both() {
        assert_eq!(
            daw.midi([0x90, 0x3C, 0x64]).wait(1000).midi([0x90, 0x3C, 0]).steps(4).notes(),
            [(0, 60, 1000)]
        );
    }
}

#[test]
fn all_notes_off_ends_the_note_and_the_next_step_plays() {
    let preset = tracks(
        r#""1": {"setup": {"source": "Notes"}, "params": {"order": "Off", "rate": "1/16", "gate": 50},
                 "patterns": {"1": {"steps": {"1": ["C4"], "2": ["D4"]}}}}"#,
    );
    for mut daw in Daw::both_with(&preset) {
        assert_eq!(daw.after(1000, [0xB0, 123, 0]).steps(2).notes(), [(0, 60, 1000), (6000, 62, 3000)]);
    }
}

#[test]
fn a_reopened_project_follows_the_hosts_tempo() {
    for (mut saved, mut reopened) in Daw::both().into_iter().zip(Daw::both_at(48_000.0)) {
        let state = saved.steps(1).plugin.save();
        assert_eq!(reopened.load(&state).tempo(90.0).press(CHORD).wait(20_000).times(), [0, 8000, 16_000]);
    }
}

#[test]
fn note_offs_that_the_host_refused_go_out_in_the_next_block() {
    let mut daw = Daw::clap().in_sixteenths();
    daw.press(CHORD).wait(2560).plugin.audio.queue.is_full = true;
    daw.wait(512).plugin.audio.queue.is_full = false;
    assert_eq!(daw.wait(6000).notes(), [(0, 60, 3072), (6000, 64, 3000)]);
}

#[test]
fn the_controllers_that_a_vst3_host_restores_change_nothing() {
    let mut daw = Daw::new(Box::new(Vst3::new(48_000.0)), 48_000.0).in_sixteenths();
    daw.press(CHORD).wait(512);
    for (channel, controller) in
        (0..16).flat_map(|channel| (0..130).map(move |controller| (channel, controller)))
    {
        let id = daw.plugin.0.midi_cc_to_parameter(0, channel, controller).unwrap();
        daw.plugin.0.set_parameter(id, 0.5).unwrap();
    }
    daw.steps(1).release(CHORD).steps(4);
    assert_eq!((daw.notes(), daw.sent.len()), (vec![(0, 60, 3000), (6000, 64, 512)], 4));
    assert_eq!(daw.plugin.text("T1 Latch"), "Off");
}
