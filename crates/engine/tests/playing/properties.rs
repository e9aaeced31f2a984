//! What holds for any preset and any playing.

use crate::shrink::assert_holds;
use crate::studio::*;
use alberti_engine::Action;
use alberti_model::arbitrary::{Maker, maker, seeded};
use alberti_model::*;
use proptest::prelude::*;

/// Plays at random, the same way for the same `maker`, then lets go of everything without a panic.
/// Every parameter moves meanwhile. If the engine `forgets`, it loses its caches on random samples.
fn jam(preset: &Preset, mut maker: Maker, mut blocks: impl FnMut() -> u32, forgets: Option<Maker>) -> Studio {
    let mut studio = Studio::stopped(preset.clone());
    studio.forgets = forgets;
    studio.sample_rate = [8000.0, 44_100.0, 48_000.0][maker.below(3)];
    for _ in 0..60 {
        let (channel, key) = (maker.below(2) as u8, 58 + maker.below(7) as u8);
        let after = maker.below(2000) as i64;
        let midi = |bytes: [u8; 3]| Action::Midi(Message::from_bytes(&bytes).unwrap());
        match maker.below(29) {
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
            17 if maker.one_in(3) => studio.edit(true, |preset| *preset = maker.extreme_preset()),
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
            // A chord as a pianist changes to it: spread, overlapping the last, and pedalled just after.
            _ => {
                let mut spread = |most: usize| maker.below(most) as i64 * (after % 2);
                (58..72).for_each(|old| _ = studio.after(spread(2500), midi([0x80, old, 0])));
                [key + 3, key, key + 7]
                    .into_iter()
                    .for_each(|key| _ = studio.after(spread(1900), midi([0x90, key, 100])));
                studio
                    .after(spread(3000), midi([0xB0, 64, 0]))
                    .after(3000 + spread(900), midi([0xB0, 64, 127 * (key % 2)]))
            }
        };
        studio.block = blocks();
        studio.wait(maker.below(6000) as i64 * i64::from(!maker.one_in(4)));
    }
    studio
        .wait(4000)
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

/// Whether two studios have sent the same, and if not, where they first differ.
fn same(studios: [Studio; 2]) -> Result<(), String> {
    let [a, b] = studios.map(|studio| studio.log.sent);
    let place = (0..a.len().max(b.len())).find(|&place| a.get(place) != b.get(place));
    let around = |sent: &[(i64, _, Message)], place: usize| {
        let near = sent.iter().skip(place.saturating_sub(4)).take(place.min(4) + 3);
        near.map(|(sample, _, message)| format!("{sample}: {message}; ")).collect::<String>()
    };
    place.map_or(Ok(()), |place| Err(format!("\n{}\n{}", around(&a, place), around(&b, place))))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn each_note_on_has_one_note_off_in_time_order_and_nothing_allocates(mut maker in maker()) {
        assert_holds(maker.extreme_preset(), |preset| {
            let mut sizes = maker.clone();
            jam(preset, maker.clone(), || 1 + sizes.below(3000) as u32, None).check_tidy()
        });
    }

    #[test]
    fn the_block_size_does_not_change_the_output(mut maker in maker(), size in 7..300_u32) {
        assert_holds(maker.extreme_preset(), |preset| {
            same([size, 8192].map(|size| jam(preset, maker.clone(), || size, None)))
        });
    }

    #[test]
    fn throwing_the_caches_away_does_not_change_the_output(mut maker in maker(), samples in maker()) {
        assert_holds(maker.extreme_preset(), |preset| {
            same([Some(samples.clone()), None].map(|forgets| jam(preset, maker.clone(), || 8192, forgets)))
        });
    }

    #[test]
    fn a_song_under_a_chord_is_the_same_without_caches(mut maker in maker(), samples in maker(), start in 0..64_i32) {
        assert_holds(maker.extreme_preset(), |preset| {
            same([Some(samples.clone()), None].map(|forgets| {
                let mut studio = Studio::playing(preset.clone());
                studio.forgets = forgets;
                studio.locate(start.into()).steps(20).roll_chord(&[64, 57, 60], 9).steps(20);
                studio
            }))
        });
    }

    #[test]
    fn a_loop_plays_the_same_in_any_block_size(mut maker in maker(), size in 50..3000_u32) {
        let (start, length) = (f64::from(maker.between(0, 8)), f64::from(maker.between(1, 12)) / 2.0);
        assert_holds(maker.extreme_preset(), |preset| {
            same([size, 12_000].map(|block| {
                let mut studio = Studio::playing(preset.clone());
                (studio.block, studio.transport.looping) = (block, Some((start, start + length)));
                studio.locate(start).press(&[60, 63, 67]).steps(56);
                studio
            }))
        });
    }
}
