//! What holds for any preset and any playing.

use crate::shrink::assert_holds;
use crate::studio::*;
use alberti_engine::Action;
use alberti_model::arbitrary::{Maker, maker, seeded};
use alberti_model::*;
use proptest::prelude::*;

/// Plays at random, the same way for the same `maker`, then lets go of everything without a panic.
fn jam(mut maker: Maker, mut blocks: impl FnMut() -> u32) -> Studio {
    let mut studio = Studio::stopped(maker.preset());
    studio.sample_rate = [8000.0, 44_100.0, 48_000.0][maker.below(3)];
    for _ in 0..120 {
        let (channel, key) = (maker.below(2) as u8, 58 + maker.below(7) as u8);
        let after = maker.below(2000) as i64;
        let midi = |bytes: [u8; 3]| Action::Midi(Message::from_bytes(&bytes).unwrap());
        match maker.below(27) {
            0..=5 => studio.after(after, midi([0x90 | channel, key, maker.below(128) as u8])),
            6..=8 => studio.after(after, midi([0x80 | channel, key, 0])),
            9 => studio
                .after(after, midi([0xB0 | channel, [64, 64, 66][maker.below(3)], maker.below(128) as u8])),
            10 => studio
                .after(after, midi([0xB0, [123, 20, 21, 1, 121][maker.below(5)], maker.below(128) as u8])),
            11..=13 => {
                let (id, raw) = maker.param();
                studio.edit(false, |preset| preset.params.set(id, raw))
            }
            14..=16 => studio.edit(false, |preset| maker.edit(preset)),
            17 if maker.one_in(3) => studio.edit(true, |preset| *preset = maker.preset()),
            18 => studio.tempo(f64::from(maker.between(400, 3000)) / 10.0),
            19 => studio.locate(f64::from(maker.between(-400, 4000)) / 100.0),
            20 | 21 => studio.roll(!maker.one_in(3)),
            22 => studio.after(after, Action::Audition(maker.track(), maker.note().tone, maker.value())),
            // Outputs that agree with one another are rare among random ones.
            23 | 24 => studio.edit(false, |preset| {
                let output = &mut preset.document.outputs[maker.below(2)];
                (output.channels, output.remap) = (ChannelSet::ALL, maker.one_in(3).then(Channel::default));
                output.destination = if maker.one_in(3) { Destination::Off } else { Destination::Host };
            }),
            25 if maker.one_in(3) => studio.set(["Bypass=On", "Bypass=Off", "Bypass=Off"][maker.below(3)]),
            25 if maker.one_in(6) => studio.edit(false, |preset| {
                let param = ParamId::Global(GlobalParam::Fill);
                preset.document.bindings.push(Binding {
                    channel: Channel::default(),
                    controller: Data::SUSTAIN,
                    param,
                });
            }),
            _ => [key + 3, key, key + 7].into_iter().fold(&mut studio, |studio, key| {
                studio.after(maker.below(1900) as i64 * (after % 2), midi([0x90, key, 100]))
            }),
        };
        studio.block = blocks();
        studio.wait(maker.below(6000) as i64 * i64::from(!maker.one_in(4)));
    }
    studio
        .wait(2000)
        .after(0, Action::Release(None, None))
        .midi(&[0xB0, 121, 0])
        .midi(&[0xB1, 121, 0])
        .wait(1);
    studio.edit(false, |preset| {
        preset.params.global.run = Run::Keys;
        preset.params.tracks.iter_mut().for_each(|track| track.latch = Latch::Off);
        TrackId::all().for_each(|id| preset.document.track_mut(id).setup.chord_change = ChordChange::Now);
    });
    // Echoes outlast the keys, and only a stop ends them early.
    studio.roll(true).wait(1).roll(false).wait(10_000);
    studio
}

fn note_ons(studio: &Studio, from: i64) -> Vec<(i64, Vec<u8>)> {
    let ons = studio.log.sent.iter().filter(|sent| matches!(sent.2, Message::NoteOn(..)) && sent.0 >= from);
    let mut ons: Vec<_> = ons.map(|sent| (sent.0 - from, sent.2.bytes().to_vec())).collect();
    ons.sort();
    ons
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn each_note_on_has_one_note_off_in_time_order_and_nothing_allocates(maker in maker()) {
        let mut sizes = maker.clone();
        jam(maker, || 1 + sizes.below(3000) as u32).assert_tidy();
    }

    #[test]
    fn the_block_size_does_not_change_the_output(maker in maker(), size in 7..300_u32) {
        let (small, large) = (jam(maker.clone(), || size).log.sent, jam(maker, || 8192).log.sent);
        let difference = small.iter().zip(&large).find(|(a, b)| a != b);
        prop_assert!(difference.is_none() && small.len() == large.len(), "{difference:?}");
    }

    #[test]
    fn a_loop_plays_the_same_in_any_block_size(mut maker in maker(), size in 50..3000_u32) {
        let (preset, start, length) = (maker.preset(), f64::from(maker.between(0, 8)), f64::from(maker.between(1, 12)) / 2.0);
        let play = |block| {
            let mut studio = Studio::playing(preset.clone());
            (studio.block, studio.transport.looping) = (block, Some((start, start + length)));
            note_ons(studio.locate(start).press(&[60, 63, 67]).steps(80), 0)
        };
        prop_assert!(play(size) == play(12_000));
    }

    #[test]
    fn starting_at_any_bar_gives_the_note_ons_of_playing_through_to_it(mut maker in maker(), bar in 1..40_i64, sevens: bool) {
        let mut preset = maker.preset();
        for id in TrackId::all() {
            let setup = &mut preset.document.track_mut(id).setup;
            (setup.source, setup.channel) = (Source::Notes, Some(Channel::from_index(id.index())));
            setup.keys_from = setup.keys_from.and(Some(T1));
            // So few echoes wait that none is dropped.
            let params = preset.params.track_mut(id);
            params.echo_time = params.echo_time.max(params.rate).max(Rate::SIXTEENTH);
            if params.echoes.get() > 0 {
                params.free_rate = params.free_rate.min(Default::default());
            }
            if setup.keys_from.is_some() {
                without_tails(params);
                preset.params.track_mut(T1).sync = true;
            }
        }
        assert_holds(preset, |preset| is_the_same_after_a_seek(preset, bar, sevens));
    }

    #[test]
    fn tracks_that_follow_chords_are_the_same_after_a_seek(mut maker in maker(), bar in 1..24_i64, sevens: bool) {
        let mut preset = maker.preset();
        for id in TrackId::all().take(4) {
            let setup = &mut preset.document.track_mut(id).setup;
            (setup.channel, setup.keys_from) = (Some(Channel::from_index(id.index())), Some(T1));
            // Repeats of a step depend on every chord that came before.
            setup.follow = if setup.follow == Follow::Repeat { Follow::default() } else { setup.follow };
            without_tails(preset.params.track_mut(id));
        }
        let leader = &mut preset.document.track_mut(T1).setup;
        (leader.source, leader.keys_from) = (Source::Chords, None);
        preset.params.track_mut(T1).sync = true;
        assert_holds(preset, |preset| is_the_same_after_a_seek(preset, bar, sevens));
    }
}

/// After a seek a follower knows only the chord of the moment, and so not what rings on from the last.
fn without_tails(params: &mut TrackParams) {
    (params.echoes, params.strum) = Default::default();
}

/// Whether track 1 passes the stated limits of a leader: it starts notes within 40 ms of each other,
/// but not together, or it rests for longer than a seek looks back.
fn is_beyond_following(preset: &Preset, steps: i64, bar_steps: i64) -> bool {
    let mut alone = preset.clone();
    TrackId::all().for_each(|id| alone.params.track_mut(id).mute = id != T1);
    let mut studio = Studio::playing(alone);
    (studio.block, studio.transport.bar_beats) = (4096, Some(bar_steps as f64 / 4.0));
    studio.locate(0.0).steps(steps);
    let onsets: Vec<_> = note_ons(&studio, 0).iter().map(|on| on.0).chain([steps * STEP]).collect();
    let look_back = 512 * preset.params.track(T1).rate.ticks() * STEP / Rate::SIXTEENTH.ticks();
    onsets.windows(2).map(|pair| pair[1] - pair[0]).any(|gap| (1..=40 * 48).contains(&gap) || gap > look_back)
}

fn is_the_same_after_a_seek(preset: &Preset, bar: i64, sevens: bool) -> Result<(), String> {
    // A slide to the same pitch is a tie, and a seek into a tie strikes its second half.
    let mut preset = preset.clone();
    without_slides(&mut preset);
    let bar_steps = if sevens { 14 } else { 16 };
    let play = |from_bar: i64, bars: i64| {
        let mut studio = Studio::playing(preset.clone());
        (studio.block, studio.transport.bar_beats) = (4096, Some(bar_steps as f64 / 4.0));
        studio.locate((from_bar * bar_steps) as f64 / 4.0).steps(bars * bar_steps);
        let mut ons = note_ons(&studio, (bar - from_bar) * bar_steps * STEP);
        // Which member channel is free depends on the notes before.
        if TrackId::all().any(|id| preset.document.track(id).setup.mpe) {
            ons.iter_mut().for_each(|on| on.1[0] = 0x90);
            ons.sort();
        }
        ons
    };
    let (mut through, mut direct) = (play(0, bar + 3), play(bar, 3));
    // The notes of a leader are gathered like a hand's keys, so a chord can be under way at the bar.
    let leader_is_played = |id| {
        let leader = preset.document.track(id).setup.leader();
        leader.is_some_and(|leader| preset.document.track(leader).setup.source != Source::Chords)
    };
    let settled = if preset.active_tracks().any(leader_is_played) { 40 * 48 } else { 0 };
    if settled > 0 && is_beyond_following(&preset, (bar + 3) * bar_steps, bar_steps) {
        return Ok(());
    }
    // What began before the bar can join on its first sample: long notes, and early ones.
    let is_missing =
        |on: &&(i64, Vec<u8>)| !direct.iter().any(|other| other.0 == 0 && other.1[..2] == on.1[..2]);
    if let Some(on) = through.iter().take_while(|on| on.0 == 0 && settled == 0).find(is_missing) {
        return Err(format!("{on:?} is missing at bar {bar}"));
    }
    [&mut through, &mut direct].into_iter().for_each(|ons| ons.retain(|on| on.0 > settled));
    let difference = through.iter().zip(&direct).find(|(a, b)| a != b);
    match through == direct {
        true => Ok(()),
        false => Err(format!("{difference:?}, of {} and {} at bar {bar}", through.len(), direct.len())),
    }
}
