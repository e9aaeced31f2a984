//! Keys as hands play them: spread, overlapping and a little late. The set-up is that of `scenarios`.

use crate::daw::{BEAT, Daw, MS, STEP, clap::Clap, state_of, tracks};
use alberti_model::*;
use std::collections::BTreeSet;

const CHORD: &[u8] = &[60, 64, 67];

#[test]
fn a_spread_chord_does_not_stutter() {
    for mut daw in Daw::both() {
        assert_eq!(
            daw.roll(false).roll_chord(CHORD, 5).steps(4).onsets(),
            [(0, 60), (STEP, 64), (2 * STEP, 67), (3 * STEP, 60)]
        );
    }
}

#[test]
fn a_wrong_first_note_is_put_right_as_the_other_keys_come() {
    for mut daw in Daw::both() {
        let notes = daw.roll(false).roll_chord(&[64, 60, 67], 5).steps(2).notes();
        assert_eq!(notes, [(0, 64, 10 * MS), (5 * MS, 60, 3000 - 5 * MS), (STEP, 64, 3000)]);
    }
}

#[test]
fn a_spread_chord_is_complete_and_no_note_is_struck_twice() {
    for mut daw in Daw::both() {
        daw.set("T1 Order", "Chord").set("T1 Rate", "1/4").wait(BEAT).roll_chord(CHORD, 5).wait(50 * MS);
        assert_eq!((daw.sounding(), daw.pitches()), (CHORD.into(), CHORD.into()));
    }
}

#[test]
fn a_chord_is_late_or_not_by_its_first_key() {
    for mut daw in Daw::both() {
        daw.set("T1 Order", "Chord")
            .set("T1 Rate", "1/4")
            .wait(BEAT + 25 * MS)
            .roll_chord(CHORD, 15)
            .wait(50 * MS);
        assert_eq!(daw.sounding(), CHORD);
    }
}

#[test]
fn chord_wait_holds_the_first_note_but_not_that_of_a_clip() {
    for mut daw in Daw::both() {
        daw.set("Chord Wait", "35").wait(STEP + 3 * MS).roll_chord(&[67, 64, 60], 12).wait(2 * STEP - 3 * MS);
        daw.release(CHORD).steps(1).press(CHORD).wait(1);
        assert_eq!(daw.onsets(), [(STEP + 38 * MS, 60), (2 * STEP, 64), (4 * STEP, 60)]);
    }
}

#[test]
fn an_added_key_repeats_no_note() {
    for mut daw in Daw::both() {
        assert_eq!(
            daw.set("T1 Order", "Up-Down").press(CHORD).after(9000, [0x90, 55, 100]).steps(4).pitches(),
            [60, 64, 67, 64]
        );
    }
}

#[test]
fn a_key_that_two_chords_share_stays_down_whichever_event_comes_first() {
    for latch in ["Off", "Hold"] {
        for (mut ons_first, mut offs_first) in Daw::both().into_iter().zip(Daw::both()) {
            ons_first
                .set("T1 Latch", latch)
                .press(CHORD)
                .steps(8)
                .press(&[60, 65, 69])
                .release(CHORD)
                .steps(4);
            offs_first
                .set("T1 Latch", latch)
                .press(CHORD)
                .steps(8)
                .release(CHORD)
                .press(&[60, 65, 69])
                .steps(4);
            assert_eq!(ons_first.pitches()[8..], [60, 65, 69, 60]);
            assert_eq!(ons_first.sent, offs_first.sent);
        }
    }
}

#[test]
fn one_note_off_ends_a_key_that_was_pressed_twice() {
    for mut daw in Daw::both() {
        daw.press(&[60, 60]).after(11_000, [0x80, 60, 0]).steps(6).assert_tidy();
        assert_eq!(daw.times(), [0, STEP]);
    }
}

#[test]
fn a_late_latched_chord_replaces_the_one_on_its_step() {
    for new in [[62, 65, 69], [60, 65, 69]] {
        for mut daw in Daw::both() {
            daw.set("T1 Latch", "Hold").set("T1 Order", "Chord").set("T1 Rate", "1/4");
            daw.press(CHORD)
                .wait(1000)
                .release(CHORD)
                .wait(BEAT + 10 * MS - 1000)
                .roll_chord(&new, 4)
                .wait(40 * MS);
            assert_eq!(daw.sounding(), new);
            assert_eq!(
                daw.pitches().iter().filter(|&&pitch| pitch == 60).count(),
                2,
                "a right note is not struck again"
            );
        }
    }
}

#[test]
fn under_hold_overlapping_hands_latch_only_the_new_chord() {
    for (overlap, rate, latched) in [(8, "1/16", 3), (40, "1/16", 3), (35, "1/64", 3), (60, "1/16", 6)] {
        for mut daw in Daw::both() {
            daw.set("T1 Latch", "Hold")
                .set("T1 Rate", rate)
                .press(CHORD)
                .wait(BEAT - 100)
                .roll_chord(&[62, 65, 69], 2);
            daw.wait(overlap * MS).release(CHORD).steps(1).release(&[62, 65, 69]).steps(8);
            let heard: BTreeSet<_> =
                daw.onsets().iter().filter(|note| note.0 > BEAT + STEP).map(|note| note.1).collect();
            assert!(heard.len() == latched && heard.contains(&62), "{overlap} ms: {heard:?}");
        }
    }
}

#[test]
fn a_late_lift_does_not_click() {
    for mut daw in Daw::both() {
        assert_eq!(
            daw.press(CHORD).wait(STEP + MS).release(CHORD).steps(2).notes(),
            [(0, 60, 3000), (STEP, 64, 10 * MS)]
        );
    }
}

#[test]
fn one_key_does_not_end_the_note_of_another() {
    for mut daw in Daw::both() {
        daw.set("T1 Order", "Off")
            .set("Scale", "Major")
            .press(&[60])
            .steps(1)
            .press(&[61])
            .steps(1)
            .release(&[61]);
        assert_eq!(daw.steps(2).release(&[60]).steps(1).notes(), [(0, 60, STEP), (STEP, 60, 3 * STEP)]);
    }
}

#[test]
fn wheels_controllers_and_pressure_reach_the_channel_of_each_track_that_listens() {
    let preset = tracks(
        r#""1": {"setup": {"channel": 2}}, "2": {"setup": {"channel": 5, "input": 1}, "params": {"on": true}},
           "3": {"setup": {"channel": 2}, "params": {"on": true}}, "4": {"setup": {"channel": 7, "input": 3}, "params": {"on": true}}"#,
    );
    for mut daw in Daw::both_with(&preset) {
        daw.midi([0xE0, 5, 70]).after(1, [0xB0, 1, 9]).after(2, [0xD0, 33, 0]).wait(512);
        let expected: [&[u8]; 6] =
            [&[0xE1, 5, 70], &[0xE4, 5, 70], &[0xB1, 1, 9], &[0xB4, 1, 9], &[0xD1, 33], &[0xD4, 33]];
        assert_eq!(daw.bytes(), expected);
    }
}

#[test]
fn in_a_split_the_pedal_reaches_the_keys_that_pass_through() {
    for (channel, pedal_messages) in [("null", 0), ("2", 2)] {
        let preset = tracks(&format!(r#""1": {{"setup": {{"keys": [0, 59], "channel": {channel}}}}}"#));
        for mut daw in Daw::both_with(&preset) {
            daw.press(&[48, 72])
                .wait(1000)
                .midi([0xB0, 64, 127])
                .wait(1000)
                .release(&[72])
                .wait(7000)
                .midi([0xB0, 64, 0])
                .wait(1);
            assert!(daw.notes().contains(&(0, 72, 9000)));
            // The synth gets the pedal itself only where that would not blur the arpeggio.
            assert_eq!(daw.bytes().iter().filter(|bytes| bytes[..2] == [0xB0, 64]).count(), pedal_messages);
        }
    }
}

#[test]
fn sostenuto_holds_only_the_keys_that_were_down() {
    for mut daw in Daw::both() {
        daw.press(CHORD).wait(100).midi([0xB0, 66, 127]).wait(100).release(CHORD);
        daw.after(3000, [0x90, 72, 100])
            .after(4000, [0x80, 72, 0])
            .steps(4)
            .midi([0xB0, 66, 0])
            .steps(4)
            .assert_tidy();
        assert_eq!((daw.pitches(), daw.sent.len()), (vec![60, 64, 67, 60, 64], 10));
    }
}

/// Every order on an Arp track, and each other source, with drawn chords in every order.
fn every_order_and_source() -> Vec<Preset> {
    let track = |setup: &str, order: Order, steps: &str| {
        let params = format!(r#"{{"order": "{order}", "rate": "1/16", "gate": 50}}"#);
        tracks(&format!(
            r#""1": {{"setup": {{{setup}}}, "params": {params}, "patterns": {{"1": {{"length": 3, "steps": {{{steps}}}}}}}}}"#
        ))
    };
    let keys = r#""1": ["K1", "K3"], "2": ["K2"], "3": ["K4", "K2+1"]"#;
    let intervals = |follow| {
        track(
            &format!(r#""source": "Intervals", "follow": "{follow}""#),
            Order::Off,
            r#""1": ["+0"], "2": ["+7", "+12"]"#,
        )
    };
    let notes = track(
        r#""source": "Notes", "key_transpose": true"#,
        Order::Off,
        r#""1": ["C4"], "2": ["G4"], "3": ["E4"]"#,
    );
    let ordered =
        Order::all().flat_map(|order| [track("", order, ""), track(r#""source": "Keys""#, order, keys)]);
    ordered.chain(Follow::all().map(intervals)).chain([notes]).collect()
}

/// A key's samples after the first, its pitch and its velocity.
type Key = (i64, u8, u8);

/// Plays a chord whose first key comes `first` samples into the song, and returns what was sent.
fn take(
    daw: &mut Daw<Clap>,
    playing: bool,
    first: i64,
    chord: impl Iterator<Item = Key>,
) -> Vec<(i64, Message)> {
    daw.roll(false).wait(1).locate(0.0).roll(playing).sent.clear();
    let start = daw.now;
    chord.for_each(|(delay, pitch, velocity)| _ = daw.after(first + delay, [0x90, pitch, velocity]));
    daw.steps(8).midi([0xB0, 123, 0]).wait(1);
    daw.sent.iter().map(|&(sample, message)| (sample - start, message)).collect()
}

/// The pitches that sound at `from`, and all that is sent from then on.
fn from(sent: &[(i64, Message)], from: i64) -> (BTreeSet<u8>, BTreeSet<(i64, Vec<u8>)>) {
    let mut sounding = crate::daw::Sounding::default();
    sent.iter().filter(|sent| sent.0 < from).for_each(|sent| sounding.hear(sent.1));
    let later = sent.iter().filter(|sent| sent.0 >= from).map(|sent| (sent.0, sent.1.bytes().to_vec()));
    (sounding.0.into_iter().map(|note| note.1).collect(), later.collect())
}

fn pitches(sent: &[(i64, Message)]) -> Vec<Pitch> {
    sent.iter()
        .filter_map(|sent| if let Message::NoteOn(_, pitch, _) = sent.1 { Some(pitch) } else { None })
        .collect()
}

#[test]
#[ignore = "reads ../shared"]
fn the_chords_of_pianists_play_as_they_would_from_a_clip() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/vectors/hand-chords.json");
    let file: serde_json::Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    let chords: Vec<Vec<(f64, u8, u8)>> = serde_json::from_value(file["chords"].clone()).unwrap();
    assert_eq!(chords.len(), 215);
    let mut daw = Daw::clap();
    daw.block = 8192;
    for mut preset in every_order_and_source() {
        for wait in [0, 35] {
            preset.params.global.chord_wait = ChordWait::clamped(wait);
            // Chord Wait never holds up a Notes track, as that is a part of the song.
            let waits = wait > 0 && preset.document.tracks[0].setup.needs_keys();
            daw.load(&state_of(&preset));
            let cases = [(false, 0), (true, -20), (true, -7), (true, 0), (true, 3), (true, 20)];
            for (chord, (playing, late)) in chords.iter().flat_map(|chord| cases.map(|case| (chord, case))) {
                let keys = |spread: f64| {
                    chord.iter().map(move |key| ((key.0 * spread * MS as f64).round() as i64, key.1, key.2))
                };
                let first = STEP + late * MS;
                let (by_hand, from_clip) =
                    (take(&mut daw, playing, first, keys(1.0)), take(&mut daw, playing, first, keys(0.0)));
                let case = || {
                    format!(
                        "{:?}, {:?}, {chord:?}, {late} ms, {playing}, {wait}",
                        preset.params.tracks[0].order, preset.document.tracks[0].setup
                    )
                };
                assert!(from(&by_hand, first + 45 * MS) == from(&from_clip, first + 45 * MS), "{}", case());
                // A first key that is exactly on the line does not wait.
                if waits && !(playing && late == 0) {
                    assert!(
                        !pitches(&by_hand).is_empty() && pitches(&by_hand) == pitches(&from_clip),
                        "{}",
                        case()
                    );
                }
            }
        }
    }
}
