//! Many instances, and the extremes of sample rate and block size.

use crate::daw::vst3::{self, Vst3};
use crate::daw::{Daw, LARGEST_BLOCK};
use alberti_model::arbitrary::Maker;

#[test]
fn sixty_four_instances_come_and_go_in_any_order() {
    let (mut maker, mut daws) = (Maker::new(64), Vec::new());
    for _ in 0..3 {
        while daws.len() < 64 {
            let key = 40 + maker.below(60) as u8;
            daws.extend(Daw::both_at(48_000.0).map(|mut daw| {
                daw.press(&[key]);
                (key, daw)
            }));
        }
        for _ in 0..40 {
            for (key, daw) in &mut daws {
                assert!(daw.wait(700).pitches().iter().all(|pitch| pitch == key));
                assert_eq!(daw.times(), (0..daw.now).step_by(12_000).collect::<Vec<_>>());
            }
            daws.swap_remove(maker.below(daws.len()));
        }
    }
}

#[test]
fn every_sample_rate_and_block_size_gives_the_nearest_samples() {
    for rate in [8000.0, 11_025.0, 44_100.0, 96_000.0, 192_000.0, 384_000.0] {
        for block in [1, 2, 37, 1024, LARGEST_BLOCK] {
            for mut daw in Daw::both_at(rate) {
                let step: f64 = rate * 60.0 / 293.0 / 16.0;
                let steps = if block < 10 { 4 } else { 100 };
                daw.block = block;
                daw.set("T1 Rate", "1/64")
                    .set("Preview", "On")
                    .tempo(293.0)
                    .press(&[60, 127])
                    .wait((step * f64::from(steps)) as i64 - 1);
                let exact: Vec<_> = (0..steps).map(|n| (step * f64::from(n)).round() as i64).collect();
                assert_eq!(daw.times(), exact, "{rate} Hz in blocks of {block}");
                daw.release(&[60, 127]).wait(1).assert_tidy();
            }
        }
    }
}

#[test]
fn a_host_thread_can_end_after_the_host_has_unloaded_the_plugin() {
    // A copy of its own, which no other test keeps loaded.
    let folder = tempfile::tempdir().unwrap();
    let bundle = vst3::bundle(folder.path());
    let play =
        move || Daw::new(Box::new(Vst3::from(&bundle, 48_000.0)), 48_000.0).press(&[60]).steps(1).pitches();
    assert_eq!(std::thread::spawn(play).join().unwrap(), [60]);
}
