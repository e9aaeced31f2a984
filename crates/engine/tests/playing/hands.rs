//! Chords as hands play them, on any preset.

use crate::shrink::assert_holds;
use crate::studio::*;
use alberti_engine::Action;
use alberti_model::arbitrary::{Maker, maker, seeded};
use alberti_model::*;
use proptest::prelude::*;
use std::collections::BTreeSet;

type Bytes = Vec<u8>;

fn key(status: u8, pitch: u8) -> Action {
    Action::Midi(Message::from_bytes(&[status, pitch, 100]).unwrap())
}

/// The notes that sound at `from`, and all that is sent from then on.
fn output_from(studio: &Studio, from: i64) -> (BTreeSet<Bytes>, Vec<(i64, Bytes)>) {
    let (mut sounding, mut later) = (BTreeSet::new(), Vec::new());
    for &(sample, _, message) in &studio.log.sent {
        match message {
            _ if sample >= from => later.push((sample, message.bytes().to_vec())),
            Message::NoteOn(channel, pitch, _) => _ = sounding.insert(vec![channel.get(), pitch.get()]),
            Message::NoteOff(channel, pitch, _) => _ = sounding.remove(&vec![channel.get(), pitch.get()]),
            _ => {}
        }
    }
    later.sort();
    (sounding, later)
}

fn started(message: Message) -> Option<(Channel, Pitch)> {
    if let Message::NoteOn(channel, pitch, _) = message { Some((channel, pitch)) } else { None }
}

/// Takes the notes on these `keys` that began before `sample` out of the log.
fn forget_earlier(studio: &mut Studio, sample: i64, keys: &[(Channel, Pitch)]) {
    let mut forgotten = BTreeSet::new();
    studio.log.sent.retain(|&(at, _, message)| match message {
        Message::NoteOff(channel, pitch, _) => !forgotten.remove(&(channel, pitch)),
        _ => !started(message).is_some_and(|key| at < sample && keys.contains(&key) && forgotten.insert(key)),
    });
}

/// A preset whose tracks each have a channel of their own, and steps long enough to gather a chord.
fn preset_for_hands(maker: &mut Maker, playing: bool) -> Preset {
    let mut preset = maker.preset();
    preset.params.global.chord_wait = ChordWait::default();
    for id in TrackId::all() {
        let (params, setup) = (preset.params.track_mut(id), &mut preset.document.track_mut(id).setup);
        params.rate = params.rate.min(Rate::SIXTEENTH);
        params.free_rate = params.free_rate.min(FreeRate::clamped(1200));
        (setup.channel, setup.pattern_keys) = (Some(Channel::from_index(1 + id.index() % 8)), None);
        // A note that is put right has used up a member channel.
        setup.mpe = false;
        // Keys that pass straight through are strummed and inverted from the first that comes.
        if setup.source == Source::Arp && params.order == Order::Off {
            (params.strum, params.inversion) = Default::default();
        }
        if !playing {
            // Beats and bars then begin wherever the keys start the clock.
            setup.chord_change = ChordChange::Now;
        }
        // A follower hears every note of a leader, the ones that are put right later too.
        let leader = setup.keys_from.map(|leader| preset.document.track(leader).setup.source);
        if leader.is_some_and(|source| source != Source::Chords) {
            preset.document.track_mut(id).setup.keys_from = None;
        }
    }
    preset
}

fn chord(maker: &mut Maker, lowest: u8) -> Vec<u8> {
    let mut keys: Vec<u8> = (lowest..lowest + 12).collect();
    (0..2 + maker.below(4)).map(|_| keys.remove(maker.below(keys.len()))).collect()
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_spread_chord_that_overlaps_the_last_is_soon_the_same_as_on_one_sample(mut maker in maker(), playing: bool, follows: bool) {
        let mut preset = preset_for_hands(&mut maker, playing);
        if follows {
            // A note that is put right may have ended an echo of the old chord, or a note that slides.
            without_slides(&mut preset);
            preset.params.tracks.iter_mut().for_each(|track| track.echoes = Default::default());
        }
        let (old, new) = (if follows { chord(&mut maker, 48) } else { Vec::new() }, chord(&mut maker, 60));
        let first = 16 * STEP + i64::from(maker.between(-25 * 48, 25 * 48));
        let mut delays: Vec<_> = new.iter().map(|_| maker.below(30 * 48) as i64).collect();
        delays[0] = 0;
        delays.sort();
        let lifts: Vec<_> = old.iter().map(|_| maker.below(30 * 48) as i64).collect();
        // A track that puts its chord off until a line gathers it from there.
        let puts_off = preset.active_tracks().any(|id| preset.document.track(id).setup.chord_change != ChordChange::Now);
        let settled = first + if puts_off { 90 * MS } else { 45 * MS };
        let play = |preset: &Preset, spread: i64| {
            let mut studio = Studio::stopped(preset.clone());
            studio.roll(playing).press(&old);
            new.iter().zip(&delays).for_each(|(&pitch, delay)| _ = studio.after(first + spread * delay, key(0x90, pitch)));
            old.iter().zip(&lifts).for_each(|(&pitch, delay)| _ = studio.after(first + spread * delay, key(0x80, pitch)));
            studio.steps(48);
            studio
        };
        assert_holds(preset, |preset| {
            let (mut by_hand, mut from_clip) = (play(preset, 1), play(preset, 0));
            // A note that is put right has ended whatever rang on at its pitch from before the chord.
            let ringing = output_from(&by_hand, first).0;
            let struck = by_hand.log.sent.iter().filter(|sent| (first..settled).contains(&sent.0));
            let struck = struck.filter_map(|sent| started(sent.2));
            let struck: Vec<_> = struck.filter(|key| ringing.contains(&vec![key.0.get(), key.1.get()])).collect();
            [&mut by_hand, &mut from_clip].into_iter().for_each(|studio| forget_earlier(studio, settled, &struck));
            let (by_hand, from_clip) = (output_from(&by_hand, settled), output_from(&from_clip, settled));
            let difference = by_hand.1.iter().zip(&from_clip.1).find(|(a, b)| a != b);
            let fault = || format!("{:?} and {:?}, then {difference:?}; {old:?} to {new:?} at {first} + {delays:?}, {lifts:?}", by_hand.0, from_clip.0);
            if by_hand == from_clip { Ok(()) } else { Err(fault()) }
        });
    }
}

/// The pitches of an arpeggio whose keys change halfway between steps `after` and the next.
fn changed(settings: &str, keys: &[u8], after: i64, status: u8, pitch: u8, steps: i64) -> Vec<u8> {
    let mut studio = Studio::playing(arp(settings));
    studio.press(keys).after(after * STEP - STEP / 2, key(status, pitch)).steps(steps).pitches()
}

#[test]
fn the_order_goes_on_from_the_pitch_last_played() {
    let (triad, four) = (&[60, 64, 67], &[60, 64, 67, 72]);
    assert_eq!(changed("", triad, 3, 0x90, 72, 6), [60, 64, 67, 72, 60, 64]);
    assert_eq!(changed("", four, 2, 0x80, 60, 5), [60, 64, 67, 72, 64]);
    assert_eq!(changed("", four, 2, 0x80, 64, 5), [60, 64, 67, 72, 60]);
    assert_eq!(changed("Order=Down", triad, 2, 0x90, 72, 5), [67, 64, 60, 72, 67]);
    assert_eq!(changed("Order=Up-Down", triad, 4, 0x90, 55, 8), [60, 64, 67, 64, 60, 55, 60, 64]);
    assert_eq!(changed("Order=Up-Down", four, 4, 0x80, 72, 7), [60, 64, 67, 72, 67, 64, 60]);
    assert_eq!(changed("Order=Down-Up", triad, 2, 0x90, 72, 7), [67, 64, 60, 64, 67, 72, 67]);
    assert_eq!(changed("Order=Up&Down", triad, 3, 0x90, 55, 8), [60, 64, 67, 67, 64, 60, 55, 55]);
    assert_eq!(changed("Order=AsPlayed", &[67, 60, 64], 2, 0x80, 67, 5), [67, 60, 64, 60, 64]);
    assert_eq!(changed("Order=Thumb", triad, 3, 0x90, 62, 5), [60, 60, 64, 60, 67]);
    assert_eq!(changed("Octaves=+1", triad, 5, 0x90, 55, 8), [60, 64, 67, 72, 76, 79, 55, 60]);
    assert_eq!(changed("Octaves=+1 OctaveMode=Interleaved", triad, 3, 0x90, 55, 6), [60, 72, 64, 76, 67, 79]);
    assert_eq!(changed("Octaves=+1 OctaveMode=Spread", &[60, 64], 3, 0x90, 55, 5), [60, 64, 72, 76, 55]);
}

#[test]
fn no_change_of_one_key_repeats_a_note_in_an_order_that_never_does() {
    let keys = [60, 63, 66, 69];
    for order in [
        "Up",
        "Down",
        "Up-Down",
        "Down-Up",
        "Outside-In",
        "Inside-Out",
        "Converge",
        "Diverge",
        "Walk",
        "AsPlayed",
    ] {
        let changes =
            keys.map(|key| (0x80, key)).into_iter().chain([58, 61, 64, 67, 70].map(|key| (0x90, key)));
        for ((status, pitch), after) in changes.flat_map(|change| (1..14).map(move |after| (change, after))) {
            let pitches = changed(&format!("Order={order}"), &keys, after, status, pitch, after + 6);
            assert!(
                pitches.windows(2).all(|pair| pair[0] != pair[1]),
                "{order}, {pitch} after {after}: {pitches:?}"
            );
        }
    }
}

fn changing_at(when: ChordChange, settings: &str) -> Studio {
    let mut preset = arp(settings);
    preset.document.track_mut(T1).setup.chord_change = when;
    Studio::playing(preset)
}

#[test]
fn a_chord_played_early_takes_effect_at_the_beat_the_bar_or_the_end_of_the_cycle() {
    for (when, step) in
        [(ChordChange::Now, 5), (ChordChange::Cycle, 6), (ChordChange::Beat, 8), (ChordChange::Bar, 16)]
    {
        for latch in ["", "Latch=Hold"] {
            let mut studio = changing_at(when, latch);
            studio.press(&[60, 64, 67]).wait(4 * STEP + 3500).release(&[60, 64, 67]);
            studio.after(300, key(0x90, 53)).after(900, key(0x90, 50)).steps(15);
            let old = (0..step).map(|at| (at * STEP, [60, 64, 67][at as usize % 3]));
            let expected: Vec<_> = old.chain([(step * STEP, 50), ((step + 1) * STEP, 53)]).collect();
            assert_eq!(studio.onsets()[..expected.len()], expected, "{when} {latch}");
        }
    }
}

#[test]
fn a_chord_that_straddles_its_line_or_is_a_little_late_does_not_wait_for_the_next() {
    for first in [-10 * MS, 10 * MS] {
        let mut studio = changing_at(ChordChange::Bar, "Latch=Hold Order=Chord Rate=1/4");
        studio.press(&[60]).wait(100).release(&[60]).wait(16 * STEP + first - 100);
        studio.press(&[50]).after(15 * MS, key(0x90, 53)).wait(50 * MS);
        let sounding: Vec<_> = studio.notes().iter().filter(|note| note.2 < 0).map(|note| note.1).collect();
        assert_eq!(sounding, [50, 53], "{first}");
    }
}

#[test]
fn a_panic_does_not_wait_for_the_bar() {
    let mut studio = changing_at(ChordChange::Bar, "");
    assert_eq!(studio.press(&[60]).after(1000, Action::Panic).steps(8).notes(), [(0, 60, 1000)]);
}

#[test]
fn a_tap_shorter_than_the_chord_wait_still_sounds() {
    let mut studio = Studio::stopped(arp("ChordWait=30"));
    assert_eq!(studio.press(&[60]).wait(5 * MS).release(&[60]).steps(2).notes(), [(30 * MS, 60, 10 * MS)]);
}

#[test]
fn chord_wait_does_not_hold_up_an_arpeggio_for_one_added_key() {
    let mut studio = Studio::playing(arp("ChordWait=35"));
    studio.press(&[60, 64]).after(2 * STEP - 5 * MS, key(0x90, 67)).steps(4);
    assert_eq!(studio.onsets(), [(0, 60), (STEP, 64), (2 * STEP, 67), (3 * STEP, 60)]);
}

#[test]
fn a_late_latched_chord_takes_its_step_whatever_retriggers() {
    for (retrigger, second) in [("Chord", 50), ("Bar", 53), ("Off", 53)] {
        let mut studio = Studio::playing(arp(&format!("Latch=Hold Retrigger={retrigger}")));
        studio
            .press(&[60, 64])
            .wait(100)
            .release(&[60, 64])
            .wait(STEP + 15 * MS - 100)
            .press(&[50, 53])
            .steps(1);
        let expected = [(0, 60), (STEP, 64), (STEP + 15 * MS, second), (2 * STEP, 103 - second)];
        assert_eq!((studio.onsets(), studio.notes()[1].2), (expected.into(), 15 * MS), "{retrigger}");
    }
}
