//! Orders, keys and time on an Arp track.

use crate::studio::*;
use alberti_engine::{Action, Outlet};
use alberti_model::*;

const TRIAD: &[u8] = &[60, 64, 67];

fn played(settings: &str, keys: &[u8], steps: usize) -> Vec<u8> {
    Studio::playing(arp(settings)).press(keys).steps(steps as i64).pitches()
}

#[test]
fn each_order_cycles_through_three_four_and_five_keys() {
    for (order, cycles) in [
        ("Up", "012 0123 01234"),
        ("Down", "210 3210 43210"),
        ("Up-Down", "0121 012321 01234321"),
        ("Down-Up", "2101 321012 43210123"),
        ("Up&Down", "012210 01233210 0123443210"),
        ("Down&Up", "210012 32100123 4321001234"),
        ("Outside-In", "201 3021 40312"),
        ("Inside-Out", "120 1203 23140"),
        ("Converge", "021 0312 04132"),
        ("Diverge", "102 1203 21304"),
        ("Thumb", "00102 0010203 001020304"),
        ("Pinky", "22120 3323130 443424140"),
    ] {
        for (count, cycle) in (3..).zip(cycles.split(' ')) {
            let keys: Vec<u8> = (b'0'..b'0' + count).rev().collect();
            let pitches = played(&format!("Order={order}"), &keys, 2 * cycle.len());
            assert_eq!(String::from_utf8(pitches).unwrap(), cycle.repeat(2), "{order}");
        }
    }
}

#[test]
fn with_one_key_every_order_repeats_it() {
    for order in Order::all().skip(1) {
        assert_eq!(played(&format!("Order={}", order.name().replace(' ', "")), &[62], 5), [62; 5], "{order}");
    }
}

#[test]
fn octave_modes_differ_as_documented() {
    assert_eq!(played("Order=Up-Down Octaves=+1", TRIAD, 8), [60, 64, 67, 64, 72, 76, 79, 76]);
    assert_eq!(played("Order=Down Octaves=+1", TRIAD, 6), [79, 76, 72, 67, 64, 60]);
    assert_eq!(played("Octaves=+1 OctaveMode=Interleaved", TRIAD, 6), [60, 72, 64, 76, 67, 79]);
    assert_eq!(
        played("Order=Up-Down Octaves=+1 OctaveMode=Spread", TRIAD, 10),
        [60, 64, 67, 72, 76, 79, 76, 72, 67, 64]
    );
    assert_eq!(played("Order=AsPlayed", &[67, 60, 64], 4), [67, 60, 64, 67]);
}

#[test]
fn random_shuffles_each_cycle_and_walk_moves_one_key() {
    let keys = [60, 61, 62, 63, 64];
    let random = played("Order=Random", &keys, 100);
    assert!(random.chunks(5).all(|cycle| keys.iter().all(|key| cycle.contains(key))));
    assert!(random.chunks(5).collect::<std::collections::BTreeSet<_>>().len() > 12);
    assert_ne!(random, played("Order=Random Seed=1", &keys, 100));
    let walk = played("Order=Walk", &keys, 100);
    assert!(walk.windows(2).all(|pair| pair[0].abs_diff(pair[1]) == 1) && walk.contains(&64));
    assert!(played("Order=Dice", &keys, 100).windows(2).any(|pair| pair[0] == pair[1]));
}

#[test]
fn keys_start_their_own_clock_while_the_host_is_stopped() {
    let mut studio = Studio::stopped(arp(""));
    studio.wait(777).press(TRIAD).wait(7000).release(TRIAD).wait(100).press(&[50]).steps(1);
    assert_eq!(studio.notes(), [(777, 60, 3000), (6777, 64, 1000), (7877, 50, 3000)]);
    assert!(Studio::stopped(arp("Run=Transport")).press(TRIAD).steps(4).notes().is_empty());
}

#[test]
fn a_chord_up_to_30_ms_late_gets_its_step_and_a_later_one_waits() {
    let first = |late, settings| {
        Studio::playing(arp(settings)).wait(STEP * 4 + late).press(TRIAD).steps(2).onsets()[0]
    };
    assert_eq!(first(1440, ""), (25_440, 60));
    assert_eq!(first(1442, ""), (30_000, 60));
    assert_eq!(first(376, "Rate=1/64"), (25_500, 60));
}

#[test]
fn latch_holds_replaces_and_adds() {
    let tap_twice = |latch| {
        let mut studio = Studio::playing(arp(latch));
        studio.press(&[60, 64]).wait(10).release(&[60, 64]).wait(2 * STEP - 10);
        studio
            .press(&[67])
            .wait(10)
            .release(&[67])
            .wait(3 * STEP - 10)
            .set("Latch=Off")
            .steps(2)
            .assert_tidy();
        studio.pitches()
    };
    assert_eq!(tap_twice("Latch=Hold"), [60, 64, 67, 67, 67]);
    assert_eq!(tap_twice("Latch=Add"), [60, 64, 67, 60, 64]);
}

#[test]
fn a_chord_change_is_the_same_whether_note_ons_or_note_offs_come_first() {
    for settings in ["", "Latch=Hold"] {
        let (mut a, mut b) = (Studio::playing(arp(settings)), Studio::playing(arp(settings)));
        a.press(TRIAD).steps(2).release(TRIAD).press(&[50, 53]).steps(3);
        b.press(TRIAD).steps(2).press(&[50, 53]).release(TRIAD).steps(3);
        assert_eq!(a.pitches(), [60, 64, 50, 53, 50]);
        assert_eq!(a.notes(), b.notes());
    }
}

#[test]
fn retrigger_restarts_the_order_and_never_the_clock() {
    let add_a_key = |settings| {
        Studio::playing(arp(settings)).press(&[60, 64]).wait(2000).press(&[67]).wait(16_000).onsets()
    };
    assert_eq!(add_a_key("Retrigger=Chord"), [(0, 60), (6000, 64), (12_000, 67)]);
    assert_eq!(add_a_key("Retrigger=Note"), [(0, 60), (6000, 60), (12_000, 64)]);
    let again = |settings| {
        Studio::playing(arp(settings))
            .press(TRIAD)
            .wait(4000)
            .release(TRIAD)
            .wait(2000)
            .press(TRIAD)
            .steps(1)
            .pitches()
    };
    assert_eq!(again("Retrigger=Chord"), [60, 60]);
    assert_eq!(again("Retrigger=Off"), [60, 64]);
}

#[test]
fn the_free_rate_ignores_the_tempo_and_changes_without_a_jump() {
    let mut studio = Studio::playing(arp("Sync=Off FreeRate=10"));
    studio.wait(100).press(TRIAD).wait(7200).tempo(77.0).set("FreeRate=20").wait(4000);
    assert_eq!(studio.times(), [100, 4900, 8500, 10_900]);
}

#[test]
fn gate_is_a_share_of_the_swung_step() {
    let notes = Studio::playing(arp("Swing=50")).press(TRIAD).steps(2).notes();
    assert_eq!(notes, [(0, 60, 4500), (9000, 64, 1500)]);
}

#[test]
fn a_rate_change_joins_the_new_grid() {
    let mut studio = Studio::playing(arp(""));
    studio.press(TRIAD).wait(7000).set("Rate=1/8T").wait(10_000);
    assert_eq!(studio.onsets(), [(0, 60), (6000, 64), (8000, 67), (16_000, 60)]);
}

#[test]
fn a_33rd_key_is_ignored_and_a_repeated_key_takes_the_new_velocity() {
    assert_eq!(played("Order=Chord", &(40..73).collect::<Vec<_>>(), 1), (40..72).collect::<Vec<_>>());
    let mut studio = Studio::playing(arp(""));
    assert_eq!(studio.press(&[60]).wait(10).midi(&[0x90, 60, 33]).steps(1).velocities(), [100, 33]);
}

#[test]
fn order_off_and_bypass_pass_keys_through() {
    let mut studio = Studio::playing(arp("Order=Off"));
    assert_eq!(studio.wait(5).press(&[60]).steps(3).release(&[60]).wait(1).notes(), [(5, 60, 18_000)]);
    let mut studio = Studio::playing(arp(""));
    studio
        .press(&[60])
        .wait(100)
        .set("Bypass=On")
        .wait(50)
        .press(&[70])
        .midi(&[0xB0, 64, 127])
        .steps(2)
        .set("Bypass=Off")
        .wait(1);
    assert_eq!(studio.notes(), [(0, 60, 100), (150, 70, 12_000)]);
    studio.assert_tidy();
}

#[test]
fn other_messages_pass_at_their_own_sample_between_note_offs_and_note_ons() {
    let mut studio = Studio::playing(arp("Gate=100"));
    studio
        .press(&[60])
        .midi(&[0xB0, 64, 127])
        .after(STEP, Action::Midi(Message::from_bytes(&[0xB3, 1, 9]).unwrap()))
        .wait(STEP + 1);
    let expected = [
        (0, vec![0x90, 60, 100]),
        (STEP, vec![0x80, 60, 0]),
        (STEP, vec![0xB3, 1, 9]),
        (STEP, vec![0x90, 60, 100]),
    ];
    assert_eq!(studio.bytes(Outlet::Host), expected);
}

#[test]
fn a_tempo_that_is_missing_or_absurd_keeps_the_last_good_one() {
    for bad in [None, Some(0.0), Some(f64::NAN), Some(f64::INFINITY), Some(-3.0)] {
        let mut studio = Studio::stopped(arp(""));
        studio.tempo(90.0).press(&[60]).wait(100).transport.tempo = bad;
        assert_eq!(studio.wait(17_000).times(), [0, 8000, 16_000]);
    }
}

#[test]
fn after_an_hour_at_any_rate_every_onset_is_on_the_nearest_sample() {
    let synced = Rate::all().map(|rate| (format!("Rate={rate}"), rate.beats() * 60.0 / 133.0));
    let free = [0.5, 7.77, 50.0].map(|hertz| (format!("Sync=Off FreeRate={hertz}"), 1.0 / hertz));
    for (settings, seconds) in synced.chain(free) {
        let mut studio = Studio::playing(arp(&settings));
        (studio.sample_rate, studio.block) = (44_100.0, 4093);
        let times = studio.tempo(133.0).press(TRIAD).wait(3600 * 44_100).times();
        assert_eq!(times.len(), (3600.0 / seconds - 1e-6).ceil() as usize, "{settings}");
        let error = |(step, &time): (usize, &i64)| (time as f64 - step as f64 * seconds * 44_100.0).abs();
        let worst = times.iter().enumerate().map(error).fold(0.0, f64::max);
        assert!(worst <= 0.5 + 1e-6, "{settings}: {worst}");
    }
}

#[test]
#[ignore = "reads ../shared"]
fn the_recorded_orders_hold() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../shared/vectors/arp-orders.json");
    let file: serde_json::Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    let cases = file["cases"].as_array().unwrap();
    assert!(cases.len() > 500);
    for case in cases {
        let notes = |field: &str| -> Vec<u8> { serde_json::from_value(case[field].clone()).unwrap() };
        let text = |field: &str| case[field].as_str().unwrap().replace(' ', "");
        let mut preset = arp(&format!("Order={} Octaves={}", text("mode"), text("octave")));
        preset.document.track_mut(T1).setup.out_of_range = OutOfRange::Skip;
        let twice = notes("output").repeat(2);
        assert_eq!(
            Studio::playing(preset).press(&notes("input")).steps(twice.len() as i64).pitches(),
            twice,
            "{case}"
        );
    }
}
