//! Chords tracks, the tracks that follow them, and one-finger chords, on the built CLAP.

use crate::daw::{BEAT, Daw, MS, STEP, clap::Clap, preset, tracks};
use alberti_formats::preset_json;

const BAR: i64 = 4 * BEAT;

/// Track 1 as a Chords track with a chord in each bar, and more of its set-up and parameters.
fn chords(chart: &str, setup: &str, params: &str) -> String {
    let steps: Vec<_> =
        (1..).zip(chart.split(' ')).map(|(at, chord)| format!(r#""{at}": "{chord}""#)).collect();
    format!(
        r#""1": {{"setup": {{"source": "Chords" {setup}}}, "params": {{"rate": "1/1" {params}}},
                  "patterns": {{"1": {{"length": {}, "chords": {{{}}}}}}}}}"#,
        steps.len(),
        steps.join(",")
    )
}

/// Track 2 takes its keys from a muted Chords track. `global` are the preset's own parameters.
fn following(chart: &str, global: &str, setup: &str, params: &str, pattern: &str) -> Daw<Clap> {
    let follower = format!(
        r#""2": {{"setup": {{"keys_from": 1, "channel": 2 {setup}}}, "params": {{"on": true, "rate": "1/4" {params}}},
                  "patterns": {{"1": {{{pattern}}}}}}}"#
    );
    let leader = chords(chart, "", r#", "mute": true"#);
    Daw::clap().with(&preset(&format!(r#""params": {{{global}}}, "tracks": {{{leader}, {follower}}}"#)))
}

/// What sounds in the middle of each of the next bars.
fn in_each_bar(daw: &mut Daw<Clap>, bars: usize) -> Vec<Vec<u8>> {
    let mut bar = || {
        let sounding = daw.wait(BAR / 2).sounding();
        daw.wait(BAR / 2);
        sounding
    };
    (0..bars).map(|_| bar()).collect()
}

#[test]
fn a_chord_is_held_until_the_next_and_a_stop_ends_it() {
    let mut daw = Daw::clap().with(&tracks(
        r#""1": {"setup": {"source": "Chords"}, "params": {"rate": "1/4"},
                 "patterns": {"1": {"length": 8, "chords": {"1": "C", "4": "N.C.", "5": "G"}}}}"#,
    ));
    daw.wait(8 * BEAT).roll(false).wait(1).assert_tidy();
    let chord = |start, notes: [u8; 3], beats| notes.map(|pitch| (start, pitch, beats * BEAT));
    assert_eq!(daw.notes(), [chord(0, [60, 64, 67], 3), chord(BAR, [59, 62, 67], 4)].concat());
}

#[test]
fn smooth_voicings_do_not_drift_and_are_the_same_after_a_seek() {
    let mut daw = Daw::clap().with(&tracks(&chords("C F G Am", "", "")));
    let first = in_each_bar(&mut daw, 4);
    assert_eq!(first[..3], [[60, 64, 67], [60, 65, 69], [59, 62, 67]]);
    assert_eq!(in_each_bar(&mut daw, 4), first);
    assert_eq!(daw.locate(4.0 * 402.0 + 1.5).wait(MS).sounding(), first[2]);
}

#[test]
fn the_voicing_options_keep_the_chord_and_move_its_notes() {
    let voiced = |setup| Daw::clap().with(&tracks(&chords("Cmaj7", setup, ""))).wait(MS).sounding();
    assert_eq!(voiced(r#", "voicing": "Close""#), [60, 64, 67, 71]);
    assert_eq!(voiced(r#", "voicing": "Drop 2""#), [52, 59, 60, 67], "from 59 60 64 67");
    assert_eq!(voiced(r#", "voicing": "Close", "register": "C3""#), [48, 52, 55, 59]);
    let (open, with_bass) = (voiced(r#", "voicing": "Open""#), voiced(r#", "add_bass": true"#));
    assert!(open[3] - open[0] > 12, "{open:?}");
    assert_eq!((with_bass[0] % 12, &with_bass[1..]), (0, &voiced("")[..]));
}

#[test]
fn numerals_follow_key_and_scale() {
    let mut daw = Daw::clap().with(&tracks(&chords("i V7", r#", "voicing": "Close""#, "")));
    daw.set("Key", "D").set("Scale", "Minor");
    let classes = |notes: &Vec<u8>| notes.iter().map(|pitch| pitch % 12).collect::<Vec<_>>();
    assert_eq!(
        in_each_bar(&mut daw, 2).iter().map(classes).collect::<Vec<_>>(),
        [&[2, 5, 9][..], &[9, 1, 4, 7]]
    );
}

#[test]
fn a_track_in_a_rhythm_strikes_on_its_steps_and_still_hands_over_its_chord() {
    let mut daw = Daw::clap().with(&tracks(
        r#""1": {"setup": {"source": "Chords", "chord_rhythm": true}, "params": {"rate": "1/4"}, "patterns": {"1":
                  {"length": 4, "chords": {"1": "C"}, "steps": {"2": {"trig": "Off"}, "3": {"trig": "Off"}}}}},
           "2": {"setup": {"keys_from": 1, "channel": 2},
                 "params": {"on": true, "order": "Up", "rate": "1/4", "transpose": 24}}"#,
    ));
    let (own, followed): (Vec<_>, Vec<_>) = daw.wait(BAR).onsets().into_iter().partition(|note| note.1 < 80);
    assert_eq!(own, [0, 3 * BEAT].map(|start| [60, 64, 67].map(|pitch| (start, pitch))).concat());
    assert_eq!(followed, [(0, 84), (BEAT, 88), (2 * BEAT, 91), (3 * BEAT, 84)]);
}

#[test]
fn an_arpeggio_follows_a_muted_track_and_scale_leaves_chord_tones_alone() {
    let mut daw = following("A7 Dm", r#""key": "D", "scale": "Minor""#, "", r#", "order": "Up""#, "");
    assert_eq!(daw.wait(2 * BAR).pitches(), [57, 61, 64, 67, 62, 65, 69, 62]);
    daw.roll(false).wait(1).assert_tidy();
}

#[test]
fn a_players_keys_take_over_while_they_are_down() {
    for (setup, middle) in [("", [50, 53]), (r#", "ignore_hands": true"#, [60, 64])] {
        let mut daw = following("C C", "", setup, r#", "order": "Up""#, "");
        daw.wait(BAR - 5 * MS).roll_chord(&[53, 50], 3).wait(2 * BEAT - 50 * MS).release(&[50, 53]);
        // Keys that no track takes pass through on channel 1.
        let pitches: Vec<_> = daw
            .wait(2 * BEAT)
            .bytes()
            .iter()
            .filter(|bytes| bytes[0] == 0x91)
            .map(|bytes| bytes[1])
            .collect();
        assert_eq!(pitches[4..6], middle);
        assert!(
            pitches.len() == 8 && pitches[6..].iter().all(|pitch| [60, 64, 67].contains(pitch)),
            "{pitches:?}"
        );
    }
}

#[test]
fn a_track_of_any_source_can_lead_a_track_that_leads_another() {
    let mut daw = Daw::clap().with(&tracks(
        r#""1": {"setup": {"keys_from": 2}, "params": {"order": "Down", "rate": "1/4"}},
           "2": {"setup": {"keys_from": 3}, "params": {"on": true, "mute": true, "transpose": 12}},
           "3": {"setup": {"source": "Notes"}, "params": {"on": true, "mute": true, "rate": "1/1"},
                 "patterns": {"1": {"length": 1, "steps": {"1": ["D3", "F3", "A3"]}}}}"#,
    ));
    assert_eq!(daw.wait(3 * BEAT).onsets(), [(0, 69), (BEAT, 65), (2 * BEAT, 62)]);
}

#[test]
fn a_circle_of_tracks_is_refused_by_the_name_of_one() {
    let circle =
        r#"{"version": 2, "tracks": {"4": {"setup": {"keys_from": 5}}, "5": {"setup": {"keys_from": 4}}}}"#;
    let error = preset_json::from_str(circle).unwrap_err().to_string();
    assert!(error.contains("track 4 would take its keys from itself"), "{error}");
}

const ROOT_THIRD_FIFTH: &str = r#""length": 4, "steps": {"1": ["K1"], "2": ["K2"], "3": ["K3"]}"#;

#[test]
fn a_keys_track_counts_from_the_root_in_any_inversion() {
    let setup = r#", "source": "Keys", "count_from": "Root""#;
    let mut daw = following("F G/B", "", setup, "", ROOT_THIRD_FIFTH);
    assert_eq!(
        daw.wait(2 * BAR).pitches().iter().map(|pitch| pitch % 12).collect::<Vec<_>>(),
        [5, 9, 0, 7, 11, 2]
    );

    for keys in [[57, 60, 64], [64, 60, 69], [72, 64, 69]] {
        let mut daw = Daw::clap().with(&tracks(&format!(
            r#""1": {{"setup": {{"channel": 1 {setup}}}, "params": {{"order": "Off", "rate": "1/4"}},
                      "patterns": {{"1": {{{ROOT_THIRD_FIFTH}}}}}}}"#
        )));
        assert_eq!(daw.wait(BEAT).roll_chord(&keys, 12).wait(45 * MS).sounding(), [57], "{keys:?}");
        assert!(daw.wait(3 * BEAT).pitches().ends_with(&[60, 64]), "{keys:?}");
    }
}

#[test]
fn a_written_line_is_fitted_to_the_chord_of_a_track_or_of_the_hands() {
    let (setup, line) = (
        r#", "source": "Notes", "written_over": "C""#,
        r#""length": 4, "steps": {"1": ["C3"], "2": ["E3"], "3": ["G3"], "4": ["D3"]}"#,
    );
    let mut daw = following("Fm C", r#""key": "F", "scale": "Minor""#, setup, "", line);
    assert_eq!(daw.wait(2 * BAR).pitches()[..7], [53, 56, 60, 55, 48, 52, 55]);
    let mut daw = following("N.C.", "", setup, "", line);
    assert_eq!(daw.press(&[68, 72, 77]).wait(3 * BEAT).pitches(), [53, 56, 60]);
}

#[test]
fn transposition_can_count_in_degrees() {
    let mut daw = Daw::clap().with(&preset(
        r#""params": {"scale": "Major"}, "tracks": {"1": {"setup": {"in_degrees": true}, "params": {"transpose": 2}}}"#,
    ));
    assert_eq!(daw.press(&[60, 62, 64]).steps(6).pitches(), [64, 65, 67]);
}

#[test]
fn one_finger_plays_a_chord_and_lifting_it_ends_the_chord() {
    let memory = r#""Memory", "memory": {"D4": {"notes": ["C3", "G3", "E4"]}}"#;
    for (kind, key, notes) in [
        (r#""Triads""#, 71, &[71, 74, 77][..]),
        (r#""Sevenths""#, 62, &[62, 65, 69, 72]),
        (memory, 62, &[48, 55, 64]),
        (memory, 63, &[63]),
    ] {
        let track = format!(r#""1": {{"setup": {{"one_finger": {kind}}}, "params": {{"order": "Off"}}}}"#);
        let mut daw = Daw::clap().with(&tracks(&track));
        assert_eq!(daw.press(&[key]).wait(STEP).sounding(), notes, "{kind}");
        daw.release(&[key]).wait(1).assert_tidy();
    }
}

#[test]
fn a_users_scale_takes_the_place_of_scale() {
    let mut daw = Daw::clap().with(&preset(
        r#""info": {"scales": [{"name": "Fifths", "notes": [0, 7]}]}, "params": {"key": "D", "user_scale": 1}"#,
    ));
    assert_eq!(daw.press(&[61, 68]).steps(4).pitches(), [62, 69]);
}

#[test]
fn after_a_seek_one_note_that_rings_on_does_not_stand_for_its_whole_chord() {
    let song = tracks(
        r#""1": {"setup": {"source": "Notes"}, "params": {"rate": "1/4", "order": "Off", "mute": true},
                 "patterns": {"1": {"length": 8, "steps": {"1": ["F3", "Ab3", "C4 len=8"]}}}},
           "2": {"setup": {"source": "Notes", "keys_from": 1, "written_over": "C", "channel": 2},
                 "params": {"on": true, "rate": "1/4"},
                 "patterns": {"1": {"length": 8, "steps": {"6": ["E3"]}}}}"#,
    );
    for from in [0, 4] {
        let mut daw = Daw::clap().with(&song);
        assert_eq!(daw.locate(from as f64).wait((8 - from) * BEAT).pitches(), [56], "from beat {from}");
    }
}
