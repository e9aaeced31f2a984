//! Slides, a note's own rules, drum rows, curves, Loop and Rotate, on the built CLAP.

use crate::daw::{BEAT, Daw, MS, STEP, clap::Clap, tracks};
use alberti_model::{Message, Value, Wide};

/// A Notes track in sixteenths, with more of its set-up.
fn notes(setup: &str, pattern: &str) -> Daw<Clap> {
    Daw::clap().with(&tracks(&format!(
        r#""1": {{"setup": {{"source": "Notes" {setup}}}, "params": {{"order": "Off", "rate": "1/16", "gate": 50}},
                  "patterns": {{"1": {{{pattern}}}}}}}"#
    )))
}

const DRUMS: &str = r#", "channel": 10"#;
const SCALE: &str = r#""length": 4, "steps": {"1": ["C4"], "2": ["D4"], "3": ["E4"], "4": ["F4"]}"#;

fn starts_of(daw: &Daw<Clap>, pitch: u8) -> Vec<i64> {
    daw.onsets().into_iter().filter(|note| note.1 == pitch).map(|note| note.0).collect()
}

#[test]
fn a_slide_overlaps_the_next_note_at_any_tempo_and_across_a_rest() {
    for (tempo, next) in [(120.0, 2), (40.0, 2), (300.0, 4)] {
        let steps = format!(r#""steps": {{"1": ["C2"], "{next}": ["G2"]}}, "lanes": {{"slide": ["On"]}}"#);
        let played = notes("", &steps).tempo(tempo).wait(4 * BEAT).notes();
        let overlap = played[0].2 - played[1].0;
        assert!(overlap > 0 && overlap <= 20 * MS, "{overlap} at {tempo}");
    }
}

#[test]
fn a_slide_to_the_same_pitch_is_a_tie_and_a_stop_ends_a_slide() {
    let mut daw =
        notes("", r#""steps": {"1": ["C2"], "2": ["C2"], "3": ["C2"]}, "lanes": {"slide": ["On", "On"]}"#);
    assert_eq!(daw.steps(4).notes(), [(0, 36, 2 * STEP + STEP / 2)]);
    daw.locate(0.0).wait(STEP - 10).roll(false).wait(1).assert_tidy();
}

#[test]
fn an_arpeggio_slides_too_and_lifting_the_keys_ends_it() {
    let mut daw =
        Daw::clap().with(&tracks(r#""1": {"patterns": {"1": {"length": 1, "lanes": {"slide": ["On"]}}}}"#));
    daw.press(&[60, 64]).steps(3).release(&[60, 64]).wait(1).assert_tidy();
    assert_eq!(daw.notes(), [(0, 60, 2 * STEP + 10 * MS), (2 * STEP, 64, STEP)]);
}

#[test]
fn a_ratchet_a_condition_and_a_chance_act_on_their_own_note_only() {
    let step = r#""length": 1, "steps": {"1": ["C2", "F#2 ratchet=3", "D2 if=2:2", "D#2 chance=50"]}"#;
    let mut daw = notes(DRUMS, step);
    daw.steps(200);
    assert!(starts_of(&daw, 36).into_iter().eq((0..200).map(|step| step * STEP)));
    assert!(starts_of(&daw, 42).into_iter().eq((0..600).map(|hit| hit * STEP / 3)));
    assert!(starts_of(&daw, 38).into_iter().eq((0..100).map(|pair| (2 * pair + 1) * STEP)));
    let claps = starts_of(&daw, 39);
    assert!((75..125).contains(&claps.len()), "{}", claps.len());
    assert_eq!(starts_of(notes(DRUMS, step).steps(200), 39), claps);
    assert_ne!(starts_of(notes(DRUMS, step).set("Seed", "1").steps(200), 39), claps);
}

#[test]
fn a_drum_row_has_its_own_length_and_can_be_muted() {
    let beat =
        r#""length": 8, "row_lengths": {"F#2": 5}, "steps": {"1": ["C2", "F#2"], "3": ["F#2"], "5": ["D2"]}"#;
    let mut daw = notes(&format!(r#"{DRUMS}, "rows": [{{"pitch": "D2", "mute": true}}]"#), beat);
    daw.steps(16);
    assert_eq!(starts_of(&daw, 42), [0, 2, 5, 7, 10, 12, 15].map(|step| step * STEP));
    assert_eq!((starts_of(&daw, 36), starts_of(&daw, 38)), (vec![0, 8 * STEP], vec![]));
}

#[test]
fn the_velocity_lane_replaces_the_velocity_of_the_keys() {
    let lane = r#""1": {"patterns": {"1": {"length": 3, "lanes": {"velocity": [20, "Track", 127]}}}}"#;
    assert_eq!(Daw::clap().with(&tracks(lane)).press(&[60]).steps(6).velocities(), [20, 100, 127]);
}

#[test]
fn loop_and_rotate_can_be_automated_and_leave_the_pattern_as_it_is() {
    let mut daw = notes("", SCALE);
    let document = daw.plugin.main.save();
    daw.set("T1 Loop", "2").set_after(4 * STEP - 100, "T1 Loop", "All").set_after(
        4 * STEP - 100,
        "T1 Rotate",
        "1",
    );
    assert_eq!(daw.steps(8).pitches(), [60, 62, 60, 62, 65, 60, 62, 64]);
    assert_eq!(daw.set("T1 Rotate", "0").wait(1).plugin.main.save(), document);
}

/// The value of each message that `pick` takes, with its sample.
fn curve(daw: &Daw<Clap>, pick: fn(Message) -> Option<i32>) -> Vec<(i64, i32)> {
    daw.sent.iter().filter_map(|&(sample, message)| Some((sample, pick(message)?))).collect()
}

fn bend(message: Message) -> Option<i32> {
    if let Message::Bend(_, value) = message { Some(value.raw() - Wide::SPEC.default) } else { None }
}

#[test]
fn a_bend_comes_ahead_of_its_note_and_returns_to_the_centre_when_the_track_stops() {
    let stops: [fn(&mut Daw<Clap>) -> &mut Daw<Clap>; 4] = [
        |daw| daw.roll(false),
        |daw| daw.set("T1 Mute", "On"),
        |daw| daw.set("T1 On", "Off"),
        |daw| daw.set("Bypass", "On"),
    ];
    for stop in stops {
        let mut daw = notes("", &format!(r#"{SCALE}, "lanes": {{"bend": [50]}}"#));
        stop(daw.wait(1000)).steps(8);
        assert_eq!((bend(daw.sent[0].1), curve(&daw, bend)), (Some(4096), vec![(0, 4096), (1000, 0)]));
    }
}

#[test]
fn a_smooth_lane_glides_from_value_to_value() {
    let mut daw =
        notes("", &format!(r#"{SCALE}, "lanes": {{"pressure": {{"shape": "Smooth", "values": [0, 120]}}}}"#));
    let pressure = |message| if let Message::Pressure(_, value) = message { Some(value.raw()) } else { None };
    let moves = curve(daw.wait(STEP + 1), pressure);
    assert!(moves.len() > 4 && moves.ends_with(&[(STEP, 120)]), "{moves:?}");
    assert!(
        moves.iter().all(|&(sample, value)| (i64::from(value) - sample * 120 / STEP).abs() <= 1),
        "{moves:?}"
    );
}

#[test]
fn a_wave_is_locked_to_the_song() {
    let lane = format!(r#"{SCALE}, "lanes": {{"cc_a": {{"shape": "Sine", "period": 16, "values": []}}}}"#);
    let cutoff = |message| if let Message::Control(_, _, value) = message { Some(value.raw()) } else { None };
    let value_at = |daw: &mut Daw<Clap>, samples| curve(daw.wait(samples), cutoff).last().unwrap().1;
    let mut daw = notes("", &lane);
    assert_eq!([1, BEAT, BEAT, BEAT].map(|samples| value_at(&mut daw, samples)), [64, 127, 64, 0]);
    assert_eq!(value_at(daw.locate(41.0), 1), 127);
}
