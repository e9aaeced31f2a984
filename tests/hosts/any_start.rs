//! A song sounds the same wherever the host starts it. The set-up is that of `scenarios`.

use crate::daw::{BEAT, Daw, MS, STEP, state_of, tracks};
use alberti_model::{Channel, Preset, Value};

const BAR: i64 = 4 * BEAT;
const CENTRE: [u8; 2] = [0, 64];

/// One Notes track in sixteenths at half gate, with more of its set-up and of the track.
fn notes(setup: &str, rest: &str) -> Preset {
    tracks(&format!(
        r#""1": {{"setup": {{"source": "Notes" {setup}}}, "params": {{"order": "Off", "rate": "1/16", "gate": 50}}, {rest}}}"#
    ))
}

/// Track 2 follows a muted Chords track, which has a bar of C and a bar of F#.
fn follower(setup: &str, params: &str, pattern: &str) -> Preset {
    tracks(&format!(
        r#""1": {{"setup": {{"source": "Chords"}}, "params": {{"rate": "1/1", "mute": true}},
                  "patterns": {{"1": {{"length": 2, "chords": {{"1": "C", "2": "F#"}}}}}}}},
           "2": {{"setup": {{"keys_from": 1 {setup}}}, "params": {{"on": true, {params}}}, "patterns": {{"1": {{{pattern}}}}}}}"#
    ))
}

/// The start, end and pitch of each note in the song's samples, when it plays from `start` until bar 3.
fn played_from(preset: &Preset, start: i64) -> Vec<(i64, i64, u8)> {
    let mut daw = Daw::clap().with(preset);
    daw.locate(start as f64 / BEAT as f64).wait(2 * BAR - start).roll(false).steps(1).assert_tidy();
    let mut notes: Vec<_> =
        daw.notes().iter().map(|&(on, pitch, length)| (start + on, start + on + length, pitch)).collect();
    notes.sort();
    notes
}

#[test]
fn a_follower_keeps_the_echoes_strum_and_slide_of_the_chord_before_the_start() {
    let line = r#", "source": "Notes", "written_over": "C""#;
    let slide =
        r#""steps": {"2": ["E4"], "13": ["C4"]}, "lanes": {"slide": {"length": 1, "values": ["On"]}}"#;
    let shifted = r#""order": "Down", "rate": "1/8", "echoes": 2, "echo_time": "1/4T", "echo_shift": 12"#;
    for (setup, params, pattern, has_tail) in [
        ("", r#""order": "Up", "gate": 50, "echoes": 3"#, "", true),
        ("", shifted, "", true),
        (line, r#""strum": 100"#, r#""steps": {"16": ["C4 len=8", "E4 len=8", "G4 len=8"]}"#, true),
        (line, r#""gate": 50"#, slide, true),
        // A new chord ends an arpeggio's strum and slide, and a later start must not bring them back.
        ("", r#""order": "Chord", "rate": "1/8D", "gate": 100, "strum": 100"#, "", false),
        ("", r#""order": "Up", "rate": "1/2D""#, r#""length": 1, "lanes": {"slide": ["On"]}"#, false),
    ] {
        let preset = follower(setup, params, pattern);
        let through = played_from(&preset, 0);
        for start in [BAR + 1, BAR + 5 * MS, BAR + 2000] {
            let (chased, later): (Vec<_>, Vec<_>) =
                played_from(&preset, start).into_iter().partition(|note| note.0 == start);
            assert_eq!(
                later,
                Vec::from_iter(through.iter().copied().filter(|note| note.0 > start)),
                "{params}"
            );
            for note in &chased {
                let is_its_rest =
                    |whole: &(i64, i64, u8)| whole.0 <= start && (whole.1, whole.2) == (note.1, note.2);
                assert!(through.iter().any(is_its_rest), "{params}: {note:?} is not in {through:?}");
            }
            let is_of_c = |note: &(i64, i64, u8)| [0, 4, 7].contains(&(note.2 % 12));
            assert_eq!(chased.iter().chain(&later).any(is_of_c), has_tail, "{params}: {through:?}");
        }
    }
}

#[test]
fn a_chord_that_ends_just_after_the_start_is_neither_played_nor_latched() {
    let (old, new) = ([48, 52, 55], [62, 65, 69]);
    for latch in ["Off", "Hold", "Add"] {
        // A tick is 25 samples at 960 to a beat, and 250 at 96.
        for tail in [1, 25, 250] {
            for mut daw in Daw::both() {
                daw.set("T1 Latch", latch).roll(false).steps(1).locate(4.0).roll(true);
                daw.press(&old).press(&new).wait(tail).release(&old).wait(7 * STEP - tail);
                let (wrong, right): (Vec<_>, Vec<_>) = daw.notes().into_iter().partition(|note| note.1 < 60);
                assert!(wrong.is_empty() || wrong == [(STEP, 48, 10 * MS)], "{latch}, {tail}: {wrong:?}");
                assert!(right[0].1 == 62 && right[0].0 <= STEP + tail, "{latch}, {tail}: {right:?}");
                let rest = (1..7).map(|step| ((step + 1) * STEP, new[step as usize % 3], 3000));
                assert_eq!(right[1..], Vec::from_iter(rest), "{latch}, {tail}");
            }
        }
    }
}

#[test]
fn a_key_that_chooses_a_pattern_in_each_pass_of_a_loop_starts_it_from_its_first_step() {
    for (switch, length) in [("Bar", 32), ("Step", 32), ("Bar", 24)] {
        let steps: Vec<_> = (1..=length).map(|step| format!(r#""{step}": ["{}"]"#, 59 + step)).collect();
        let preset = notes(
            &format!(r#", "pattern_keys": [24, 27], "switch": "{switch}""#),
            &format!(r#""patterns": {{"2": {{"length": {length}, "steps": {{{}}}}}}}"#, steps.join(",")),
        );
        for lead_in in [BAR, 0] {
            for mut daw in Daw::both_with(&preset) {
                daw.locate(((BAR - lead_in) / BEAT) as f64).transport.looping = Some((4.0, 12.0));
                for at in (0..3).map(|pass| lead_in + pass * 2 * BAR) {
                    daw.after(at, [0x90, 25, 100]).after(at + STEP, [0x80, 25, 0]);
                }
                let expected = (0..96).map(|step| (lead_in + step * STEP, (60 + step % 32 % length) as u8));
                assert_eq!(
                    daw.wait(lead_in + 6 * BAR).onsets(),
                    Vec::from_iter(expected),
                    "{switch}, {length}"
                );
            }
        }
    }
}

#[test]
fn a_pre_roll_does_not_chase_the_end_of_the_song() {
    let chart = tracks(
        r#""1": {"setup": {"source": "Chords"}, "params": {"rate": "1/1"},
                 "patterns": {"1": {"length": 2, "chords": {"1": "C", "2": "F#"}}}}"#,
    );
    let long_notes = tracks(
        r#""1": {"setup": {"source": "Notes"}, "params": {"order": "Off", "rate": "1/16", "gate": 100},
                 "patterns": {"1": {"steps": {"1": ["C4 len=8"], "9": ["F#4 len=8"]}}}}"#,
    );
    let following = follower("", r#""order": "Off""#, "");
    for (preset, first) in [(chart, &[60, 64, 67][..]), (long_notes, &[60]), (following, &[60, 64, 67])] {
        for early in [1000, 1, 5000] {
            for mut daw in Daw::both_with(&preset) {
                daw.locate(-early as f64 / BEAT as f64).wait(early + BEAT);
                assert_eq!(daw.notes(), Vec::from_iter(first.iter().map(|&pitch| (early, pitch, -1))));
            }
        }
    }
}

/// What was sent ahead of the first note, which must be the C4 of beat 2.
fn ahead_of_the_first_note(daw: &Daw) -> Vec<Vec<u8>> {
    assert_eq!(daw.pitches(), [60]);
    daw.bytes().into_iter().take_while(|bytes| bytes[0] != 0x90).collect()
}

/// Starts, jumps or unmutes between beat 0 and beat 2, or on the latter.
const LATE_ENTRIES: [fn(&mut Daw) -> &mut Daw; 5] = [
    |daw| daw.locate(1.0).steps(5),
    |daw| daw.locate(402.0).steps(1),
    |daw| daw.locate(3.0).steps(1).locate(2.0).steps(1),
    |daw| daw.set("T1 Mute", "On").steps(6).set("T1 Mute", "Off").steps(3),
    |daw| daw.set("T1 Mute", "On").steps(8).set("T1 Mute", "Off").steps(1),
];

#[test]
fn the_value_of_a_lane_goes_out_ahead_of_the_first_note_after_a_start_or_an_unmute() {
    for (lane, message) in [("cc_a", &[0xB0, 74, 90][..]), ("cc_b", &[0xB0, 1, 90])] {
        let pattern = format!(r#""steps": {{"9": ["C4"]}}, "lanes": {{"{lane}": [20, 90]}}"#);
        for (nth, enter) in LATE_ENTRIES.iter().enumerate() {
            for mut daw in Daw::both_with(&notes("", &format!(r#""patterns": {{"1": {{{pattern}}}}}"#))) {
                assert_eq!(ahead_of_the_first_note(enter(&mut daw)), [message], "{lane}, entry {nth}");
            }
        }
    }
}

#[test]
fn a_files_volume_and_bend_range_go_out_ahead_of_the_first_note_after_a_start_or_an_unmute() {
    for closing in ["", r#", "cc101=127", "cc100=127""#] {
        let preset = notes(
            "",
            &format!(
                r#""patterns": {{"1": {{"steps": {{"1": {{"controls": ["cc7=30", "cc101=0", "cc100=0", "cc6=12" {closing}]}},
                                                   "2": {{"controls": ["cc7=80"]}}, "9": ["C4"]}}}}}}"#
            ),
        );
        for (nth, enter) in LATE_ENTRIES.iter().enumerate() {
            let [mut clap, _] = Daw::both_with(&preset);
            let sent = ahead_of_the_first_note(enter(&mut clap));
            let values_of =
                |number| Vec::from_iter(sent.iter().filter(|bytes| bytes[1] == number).map(|bytes| bytes[2]));
            assert_eq!((values_of(7), values_of(6)), (vec![80], vec![12]), "entry {nth}: {sent:?}");
            let entry = sent.iter().position(|bytes| bytes[1] == 6).unwrap();
            let chosen = |until: usize| {
                [101, 100].map(|number| {
                    sent[..until].iter().rfind(|bytes| bytes[1] == number).map(|bytes| bytes[2])
                })
            };
            assert_eq!(chosen(entry), [Some(0); 2], "entry {nth}: {sent:?}");
            assert_eq!(chosen(sent.len()), [Some(if closing.is_empty() { 0 } else { 127 }); 2], "{sent:?}");
        }
    }
}

/// The sample, status byte and data bytes of each bend that differs from the one before.
fn bends(daw: &Daw) -> Vec<(i64, u8, [u8; 2])> {
    let all = daw.sent.iter().map(|(at, message)| (*at, message.bytes().to_vec()));
    let mut bends: Vec<_> = all
        .filter(|(_, bytes)| bytes[0] & 0xF0 == 0xE0)
        .map(|(at, bytes)| (at, bytes[0], [bytes[1], bytes[2]]))
        .collect();
    bends.dedup_by_key(|bend| (bend.1, bend.2));
    bends
}

/// Patterns that bend up by half on their second step, by a lane and as a MIDI file would.
const BENT: [&str; 2] = [
    r#"{"steps": {"1": ["C4"]}, "lanes": {"bend": [0, 50]}}"#,
    r#"{"steps": {"1": ["C4"], "2": {"controls": ["bend=4096"]}}}"#,
];

#[test]
fn a_bend_is_centred_ahead_of_a_pattern_that_has_none() {
    for bent in BENT {
        let preset = notes(
            r#", "channel": 3"#,
            &format!(
                r#""chain": [{{"pattern": 1}}, {{"pattern": 2}}], "patterns": {{"1": {bent}, "2": {{"steps": {{"1": ["D4"]}}}}}}"#
            ),
        );
        for (first, then) in [("Chain", "Chain"), ("1", "2")] {
            for mut daw in Daw::both_with(&preset) {
                daw.set("T1 Pattern", first).set_after(3 * BEAT, "T1 Pattern", then).wait(BAR + 1);
                let bends = bends(&daw);
                assert!(bends.ends_with(&[(STEP, 0xE2, [0, 96]), (BAR, 0xE2, CENTRE)]), "{then}: {bends:?}");
                assert_eq!(daw.bytes().last().unwrap()[..2], [0x92, 62]);
            }
        }
    }
}

#[test]
fn a_new_preset_centres_a_bend_on_the_channel_that_it_was_remapped_to() {
    for bent in BENT {
        for next_remap in [None, Some(Channel::clamped(9))] {
            let (mut preset, mut next) =
                (notes("", &format!(r#""patterns": {{"1": {bent}}}"#)), Preset::default());
            preset.document.outputs[0].remap = Some(Channel::clamped(5));
            next.document.outputs[0].remap = next_remap;
            for mut daw in Daw::both_with(&preset) {
                daw.wait(BEAT).load(&state_of(&next)).steps(2).assert_tidy();
                let bends = Vec::from_iter(bends(&daw).into_iter().filter(|bend| bend.1 == 0xE4));
                assert!(bends.ends_with(&[(STEP, 0xE4, [0, 96]), (BEAT, 0xE4, CENTRE)]), "{bends:?}");
            }
        }
    }
}
