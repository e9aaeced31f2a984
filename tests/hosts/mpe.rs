//! MPE and note expressions, on the built CLAP.

use crate::daw::{Daw, STEP, clap::Clap, tracks};
use alberti_model::{Amount, Expression, Message};
use clack_host::events::event_types::{NoteExpressionEvent, NoteExpressionType, NoteOnEvent};
use clack_host::prelude::Pckn;
use std::collections::BTreeSet;

fn zone(params: &str) -> Daw<Clap> {
    let track = format!(
        r#""1": {{"setup": {{"mpe": true, "bend_range": 24}}, "params": {{"rate": "1/16", {params}}}}}"#
    );
    Daw::clap().with(&tracks(&track))
}

#[test]
fn the_zone_and_its_bend_range_are_announced_ahead_of_the_first_note() {
    let sent = zone(r#""order": "Up""#).press(&[60]).wait(1).bytes();
    let before = &sent[..sent.iter().position(|bytes| bytes[0] & 0xF0 == 0x90).unwrap()];
    let sets = |status: u8, parameter, value| {
        [[status, 101, 0], [status, 100, parameter], [status, 6, value]].map(Vec::from)
    };
    assert_eq!(before[..3], sets(0xB0, 6, 15));
    for member in 0xB1..=0xBF {
        assert!(before.windows(3).any(|three| three == sets(member, 0, 24)), "{member:X}");
    }
}

#[test]
fn each_note_has_a_member_channel_to_itself_and_the_one_unused_for_longest() {
    let mut daw = zone(r#""order": "Chord""#);
    daw.press(&[60, 62, 64, 65, 67])
        .steps(3)
        .roll(false)
        .release(&[60, 62, 64, 65, 67])
        .wait(1)
        .assert_tidy();
    let statuses = daw.bytes().into_iter().map(|bytes| bytes[0]).filter(|status| status & 0xF0 == 0x90);
    assert_eq!(statuses.collect::<BTreeSet<_>>(), (0x91..=0x9F).collect());
}

#[test]
fn a_note_carries_the_touch_of_its_key_ahead_of_it_and_as_it_changes() {
    let mut daw = zone(r#""order": "Up", "gate": 90"#);
    daw.wait(STEP).sent.clear();
    for (channel, key, amount) in [(5, 60, 10), (6, 64, 20)] {
        daw.midi([0xE0 + channel, 0, amount]).midi([0xB0 + channel, 74, amount + 1]);
        daw.midi([0xD0 + channel, amount + 2, 0]).midi([0x90 + channel, key, 100]);
    }
    daw.after(1000, [0xE5, 0, 99]).after(2000, [0xD6, 77, 0]).steps(2);
    let expected: [&[u8]; 11] = [
        &[0xE1, 0, 10],
        &[0xB1, 74, 11],
        &[0xD1, 12],
        &[0x91, 60, 100],
        &[0xE1, 0, 99],
        &[0x81, 60, 0],
        &[0xE2, 0, 20],
        &[0xB2, 74, 21],
        &[0xD2, 77],
        &[0x92, 64, 100],
        &[0x82, 64, 0],
    ];
    assert_eq!(daw.bytes(), expected);
}

#[test]
fn a_note_expression_follows_its_key_into_every_note_of_an_arpeggio() {
    let mut daw = Daw::clap().in_sixteenths();
    let key = |pitch: u16| Pckn::new(0_u16, 0_u16, pitch, u32::from(pitch));
    [60, 64]
        .into_iter()
        .for_each(|pitch| daw.plugin.audio.events.push(&NoteOnEvent::new(0, key(pitch), 0.8)));
    daw.plugin.audio.events.push(&NoteExpressionEvent::new(0, key(64), NoteExpressionType::Tuning, 0.5));
    let tuned =
        daw.set("T1 Octaves", "+1").steps(4).sent.iter().filter_map(|&(sample, message)| match message {
            Message::Expression(_, pitch, Expression::Tuning, amount) => Some((sample, pitch.get(), amount)),
            _ => None,
        });
    assert_eq!(tuned.collect::<Vec<_>>(), [(STEP, 64, Amount::new(0.5)), (3 * STEP, 76, Amount::new(0.5))]);
}
