//! Notes that could hang, get lost or be struck twice. The set-up is that of `scenarios`.

use crate::daw::{BEAT, Daw, MS, STEP, tracks};
use alberti_model::{Channel, Value};
use clack_host::events::Match;
use clack_host::events::event_types::{NoteOffEvent, NoteOnEvent};
use clack_host::prelude::Pckn;

const CHORD: &[u8] = &[60, 64, 67];

/// From when until when a pitch is heard. Striking it again on the sample of its end leaves no gap.
fn heard(daw: &Daw, pitch: u8) -> Vec<(i64, i64)> {
    let mut spans: Vec<(i64, i64)> = Vec::new();
    for (start, _, length) in daw.notes().into_iter().filter(|note| note.1 == pitch) {
        match spans.last_mut() {
            Some(last) if last.1 == start => last.1 += length,
            _ => spans.push((start, start + length)),
        }
    }
    spans
}

#[test]
fn a_change_of_order_in_mid_strum_leaves_nothing_hanging() {
    for (order, name, value) in [
        ("Off", "T1 Order", "Up"),
        ("Off", "T1 Order", "Chord"),
        ("Off", "T1 Figure", "Alberti Bass"),
        ("Chord", "T1 Order", "Off"),
    ] {
        for (change, lift) in [(20 * MS, 60 * MS), (50 * MS, 70 * MS), (50 * MS, BEAT + 1000)] {
            for mut daw in Daw::both() {
                daw.set("T1 Order", order).set("T1 Strum", "40").press(CHORD).set_after(change, name, value);
                daw.wait(lift).release(CHORD).steps(8).assert_tidy();
                assert_eq!(daw.onsets()[0], (0, 60));
                assert!(daw.sent.last().unwrap().0 <= lift + 10 * MS, "{value}: {:?}", daw.notes());
            }
        }
    }
}

#[test]
fn a_note_of_no_length_on_the_end_of_another_leaves_no_key_down() {
    enum Note {
        On(u32),
        Off(u32),
    }
    use Note::{Off, On};
    for events in [[On(2), Off(1), Off(2)], [On(2), Off(2), Off(1)], [Off(1), On(2), Off(2)]] {
        for (order, notes) in
            [("Up", &[(0, 60, 3000), (STEP, 60, 1000)][..]), ("Off", &[(0, 60, STEP + 1000)])]
        {
            let mut daw = Daw::clap().in_sixteenths();
            let on = |id: u32| NoteOnEvent::new(0, Pckn::new(0_u16, 0_u16, 60_u16, id), 0.8);
            let off = |id: u32| NoteOffEvent::new(0, Pckn::new(Match::All, Match::All, Match::All, id), 0.0);
            daw.set("T1 Order", order).plugin.audio.events.push(&on(1));
            daw.wait(STEP + 1000);
            for event in &events {
                match *event {
                    On(id) => daw.plugin.audio.events.push(&on(id)),
                    Off(id) => daw.plugin.audio.events.push(&off(id)),
                }
            }
            daw.steps(4).assert_tidy();
            assert_eq!(daw.notes(), notes, "{order}");
        }
    }
}

#[test]
fn a_key_above_a_split_rings_through_the_arpeggios_notes_of_its_pitch() {
    let arpeggio =
        r#""1": {"setup": {"keys": [0, 65]}, "params": {"rate": "1/16", "gate": 50, "octaves": "+1"}}"#;
    let upper_track = r#", "2": {"setup": {"keys": [66, 127]}, "params": {"on": true}}"#;
    for upper in ["", upper_track] {
        // The second time, the key goes down while the arpeggio sounds its pitch.
        for (down, first_heard) in [(0, 0), (STEP + 1000, STEP)] {
            for mut daw in Daw::both_with(&tracks(&format!("{arpeggio}{upper}"))) {
                daw.press(&[60]).after(down, [0x90, 72, 100]).wait(6 * STEP - 1000).release(&[60]);
                daw.steps(2).release(&[72]).steps(1).assert_tidy();
                assert_eq!(heard(&daw, 72), [(first_heard, 8 * STEP - 1000)], "{upper}");
                assert_eq!(heard(&daw, 60), [0, 2, 4].map(|step| (step * STEP, step * STEP + 3000)));
            }
        }
    }
}

#[test]
fn a_unison_that_an_output_puts_on_one_channel_is_struck_once() {
    for (first_gate, second_gate) in [(50, 50), (50, 80), (80, 50)] {
        let mut preset = tracks(&format!(
            r#""1": {{"setup": {{"channel": 1}}, "params": {{"rate": "1/16", "gate": {first_gate}}}}},
               "2": {{"setup": {{"channel": 2}}, "params": {{"on": true, "order": "Up", "gate": {second_gate}}}}}"#
        ));
        preset.document.outputs[0].remap = Some(Channel::clamped(5));
        for mut daw in Daw::both_with(&preset) {
            daw.press(CHORD).wait(3 * STEP - 100).release(CHORD).steps(1).assert_tidy();
            let length = STEP * first_gate.max(second_gate) / 100;
            assert_eq!(daw.notes(), [(0, 60, length), (STEP, 64, length), (2 * STEP, 67, length)]);
            assert!(daw.bytes().iter().all(|bytes| bytes[0] & 15 == 4));
        }
    }
}

#[test]
fn all_notes_off_on_another_channel_strikes_no_note() {
    for channel in ["null", "1", "3"] {
        let preset =
            tracks(&format!(r#""1": {{"setup": {{"channel": {channel}}}, "params": {{"order": "Off"}}}}"#));
        for controller in [123, 120] {
            for mut daw in Daw::both_with(&preset) {
                daw.midi([0x91, 60, 100]).midi([0x91, 64, 100]).steps(1).midi([0xB0, controller, 0]).steps(2);
                daw.midi([0x81, 60, 0]).steps(1).midi([0x81, 64, 0]).steps(1).assert_tidy();
                assert_eq!(daw.onsets(), [(0, 60), (0, 64)], "CC {controller}, to channel {channel}");
            }
        }
    }
}

#[test]
fn a_pitch_that_two_independent_keys_share_rings_on_when_one_lifts() {
    let preset = tracks(
        r#""1": {"setup": {"source": "Intervals", "follow": "Independent"},
                 "params": {"order": "Off", "rate": "1/16", "gate": 100},
                 "patterns": {"1": {"steps": {"1": ["+0 len=16", "+4 len=16", "+7 len=16"]}}}}"#,
    );
    for (tapped, own_pitch) in [(67, 74), (64, 68), (53, 57)] {
        for mut daw in Daw::both_with(&preset) {
            daw.press(&[60]).steps(2).press(&[tapped]).steps(2).release(&[tapped]);
            daw.steps(6).release(&[60]).steps(1).assert_tidy();
            for &pitch in CHORD {
                assert_eq!(heard(&daw, pitch), [(0, 10 * STEP)], "{pitch}, with a tap on {tapped}");
            }
            assert_eq!(heard(&daw, own_pitch), [(2 * STEP, 4 * STEP)]);
        }
    }
}
