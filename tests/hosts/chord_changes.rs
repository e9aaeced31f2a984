//! How one chord gives way to the next: with the pedal, with Chord Wait, and without clicks. The set-up is
//! that of `scenarios`.

use crate::daw::{BEAT, Daw, MS, STEP, clap::Clap, tracks};
use std::collections::BTreeSet;

const CHORD: &[u8] = &[60, 64, 67];
const PEDAL_DOWN: [u8; 3] = [0xB0, 64, 127];
const PEDAL_UP: [u8; 3] = [0xB0, 64, 0];

/// Plays `CHORD` and leaves it to the pedal, until `until` samples have passed.
fn pedal_a_chord(daw: &mut Daw, until: i64) -> &mut Daw {
    daw.press(CHORD).after(1000, PEDAL_DOWN).wait(2000).release(CHORD).wait(until - 2000)
}

#[test]
fn under_hold_a_pedal_that_lifts_after_the_new_chord_leaves_only_that_latched() {
    for new in [[62, 65, 69], [60, 65, 69]] {
        for (late, goes_down_again) in [(80, false), (80, true), (20, false), (300, true)] {
            for mut daw in Daw::both() {
                pedal_a_chord(daw.set("T1 Latch", "Hold"), BEAT)
                    .roll_chord(&new, 4)
                    .after(late * MS, PEDAL_UP);
                if goes_down_again {
                    daw.after((late + 100) * MS, PEDAL_DOWN).after(2 * BEAT, PEDAL_UP);
                }
                daw.wait(BEAT).release(&new).wait(4 * BEAT);
                let later = daw.onsets().into_iter().filter(|note| note.0 > BEAT + late * MS);
                assert_eq!(BTreeSet::from_iter(later.map(|note| note.1)), new.into(), "{late} ms");
                assert_eq!(daw.times().last(), Some(&(6 * BEAT - STEP)));
            }
        }
    }
}

#[test]
fn keys_that_the_pedal_lets_go_during_a_new_chord_count_as_lifted_with_its_first_key() {
    for new in [[62, 65, 69], [60, 65, 69]] {
        for (first_key, lift) in [(0, 15), (0, 35), (5, 15), (-5, 15)] {
            for (order, on_the_beat, next) in [("Chord", &new[..], &new[..]), ("Up", &new[..1], &new[1..2])] {
                for mut daw in Daw::both() {
                    pedal_a_chord(daw.set("T1 Order", order).set("T1 Rate", "1/4"), BEAT + first_key * MS);
                    daw.roll_chord(&new, 4).after(lift * MS, PEDAL_UP);
                    let case = format!("{order}, {new:?} at {first_key} ms, lifted after {lift} ms");
                    assert_eq!(daw.wait(50 * MS).sounding(), on_the_beat, "{case}");
                    assert_eq!(daw.wait(BEAT).sounding(), next, "{case}");
                }
            }
        }
    }
}

#[test]
fn chord_wait_does_not_hold_a_chord_that_is_dated_a_sample_off_its_line() {
    for wait in ["30", "50"] {
        for off in [-1, 0, 1] {
            for mut daw in Daw::both() {
                daw.set("Chord Wait", wait).wait(BEAT + off).press(CHORD).wait(BEAT).release(CHORD);
                daw.press(&[62, 65, 69]).wait(STEP + 100);
                let late = off.max(0);
                let onsets = daw.onsets();
                assert_eq!(onsets[..2], [(BEAT + late, 60), (BEAT + STEP, 64)], "{off}");
                assert!(
                    onsets.ends_with(&[(2 * BEAT + late, 62), (2 * BEAT + STEP, 65)]),
                    "{off}: {onsets:?}"
                );
            }
        }
    }
}

#[test]
fn the_follower_of_a_track_that_passes_keys_waits_for_the_chord() {
    for ignore_hands in [true, false] {
        let preset = tracks(&format!(
            r#""1": {{"params": {{"order": "Off"}}}},
               "2": {{"setup": {{"keys_from": 1, "channel": 2, "ignore_hands": {ignore_hands}}},
                      "params": {{"on": true, "order": "Up", "gate": 50, "transpose": 24}}}}"#
        ));
        for (playing, keys) in [(true, [67, 64, 60]), (true, [64, 60, 67]), (false, [67, 64, 60])] {
            for mut daw in Daw::both_with(&preset) {
                daw.set("Chord Wait", "30").roll(playing).wait(STEP + 3 * MS).roll_chord(&keys, 12);
                let followed =
                    Vec::from_iter(daw.wait(2 * STEP + 3000).onsets().into_iter().filter(|note| note.1 > 80));
                let case = format!("{keys:?}, playing: {playing}, hands ignored: {ignore_hands}");
                assert_eq!(Vec::from_iter(followed.iter().map(|note| note.1)), [84, 88, 91], "{case}");
                assert_eq!(followed[0].0, STEP + 33 * MS, "{case}");
            }
        }
    }
}

/// A key's milliseconds after the first of its chord, its pitch and its velocity.
type Key = (f64, u8, u8);

/// Plays a chord on each beat, a little early or late, and lifts it around the time that the next comes.
fn play_in_turn(daw: &mut Daw<Clap>, chords: &[Vec<Key>]) {
    let first_key = |nth: usize| (nth as i64 + 1) * BEAT + [0, 3, -7, 20, -20][nth % 5] * MS;
    for (nth, chord) in chords.iter().enumerate() {
        for &(delay, pitch, velocity) in chord {
            let comes_again = chords.get(nth + 1).is_some_and(|next| next.iter().any(|key| key.1 == pitch));
            let overlap = if comes_again { -60 } else { [-60, 2, 12, 30][nth % 4] };
            daw.after(first_key(nth) + (delay * MS as f64).round() as i64, [0x90, pitch, velocity]);
            daw.after(first_key(nth + 1) + overlap * MS, [0x80, pitch, 0]);
        }
    }
    daw.wait((chords.len() as i64 + 2) * BEAT).midi([0xB0, 123, 0]).steps(1).assert_tidy();
}

fn assert_no_clicks(chords: &[Vec<Key>]) {
    for order in ["Up", "Down", "Outside-In", "As Played", "Random", "Chord"] {
        for (latch, playing) in [("Off", true), ("Hold", true), ("Off", false)] {
            let mut daw = Daw::clap().in_sixteenths();
            daw.block = 4096;
            daw.set("T1 Order", order).set("T1 Latch", latch).roll(playing);
            play_in_turn(&mut daw, chords);
            let (notes, onsets) = (daw.notes(), BTreeSet::from_iter(daw.onsets()));
            let is_click = |&&(start, pitch, length): &&(i64, u8, i64)| {
                length < 10 * MS && (length == 0 || !onsets.contains(&(start + length, pitch)))
            };
            assert!(notes.len() >= 3 * chords.len());
            let clicks = Vec::from_iter(notes.iter().filter(is_click));
            assert!(clicks.is_empty(), "{order}, Latch {latch}, playing: {playing}: {clicks:?}");
        }
    }
}

#[test]
fn putting_a_chord_right_makes_no_note_shorter_than_ten_milliseconds() {
    let shapes: [&[Key]; 3] = [
        &[(0.0, 67, 90), (1.0, 64, 80), (2.5, 60, 70)],
        &[(0.0, 57, 90), (4.0, 65, 80), (9.0, 50, 70), (28.0, 69, 60)],
        &[(0.0, 62, 90), (0.1, 55, 80), (21.0, 71, 70)],
    ];
    assert_no_clicks(&Vec::from_iter(shapes.iter().cycle().take(60).map(|shape| shape.to_vec())));
}

#[test]
fn a_chord_has_settled_after_fifty_milliseconds() {
    for apart in [1, 5, 19] {
        for mut daw in Daw::both() {
            daw.wait(STEP + MS).roll_chord(&[67, 64, 60], apart).wait(50 * MS);
            assert_eq!(daw.sounding(), [60], "{apart} ms apart");
        }
    }
}

#[test]
#[ignore = "reads ../shared"]
fn the_chords_of_pianists_make_no_note_shorter_than_ten_milliseconds() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/vectors/hand-chords.json");
    let file: serde_json::Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    assert_no_clicks(&serde_json::from_value::<Vec<_>>(file["chords"].clone()).unwrap());
}
