//! Every frame of an upload fails in every way, in turn.

use crate::bench::*;
use alberti_hardware::keyboard::*;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Holds {
    Old,
    New,
    Mix,
}

/// An upload over a preset with the same header, so that reading the header back proves nothing.
struct Upload {
    slot: Slot,
    before: Simulator,
    old: Vec<u8>,
    new: Vec<u8>,
    frames: Vec<Frame>,
}

impl Upload {
    fn on_both_generations() -> [Self; 2] {
        [(Firmware::March2026, arp(50)), (Firmware::Pooled, arp(120))].map(|(firmware, slot)| {
            let bench = Bench::new(firmware);
            let send = |velocity| {
                let mut keyboard = bench.connect(Records::in_memory());
                keyboard.send(slot, &run(Kind::Arp, 20, velocity), &Progress::default()).unwrap();
                bench.contents(slot)
            };
            let old = send(40);
            let before = bench.wire().simulator.clone();
            let new = send(90);
            assert_ne!(old, new);
            Self { slot, before, old, new, frames: bench.wire().sent.clone() }
        })
    }

    fn with(&self, faults: &[(Range<usize>, Fault)]) -> (Holds, Result<(), Error>) {
        let bench = Bench::around(self.before.clone());
        let mut keyboard = bench.connect(Records::in_memory());
        bench.wire().faults = faults.to_vec();
        let progress = bench.wire().progress.clone();
        let result = keyboard.send(self.slot, &run(Kind::Arp, 20, 90), &progress).map(drop);
        assert!(bench.wire().sent.len() <= 3 * self.frames.len(), "retries are bounded: {faults:?}");
        let holds = match bench.contents(self.slot) {
            contents if contents == self.old => Holds::Old,
            contents if contents == self.new => Holds::New,
            _ => Holds::Mix,
        };
        (holds, result)
    }

    /// Checks that the slot is whole and that the result tells the truth about it.
    fn honestly(&self, faults: &[(Range<usize>, Fault)]) -> Result<(), Error> {
        let (holds, result) = self.with(faults);
        let allowed: &[_] = match &result {
            Ok(()) => &[Holds::New],
            Err(Error::Unconfirmed { .. }) => &[Holds::Old, Holds::New],
            Err(_) => &[Holds::Old],
        };
        assert!(allowed.contains(&holds), "{}: {faults:?} left {holds:?} with {result:?}", self.slot);
        result
    }

    fn places(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        (0..self.frames.len()).map(|at| at..at + 1)
    }
}

const PASSING: [Fault; 5] =
    [Fault::LoseRequest, Fault::LoseReply, Fault::Delay(1), Fault::Delay(2), Fault::Refuse];

fn bits(bytes: usize) -> impl Iterator<Item = (usize, u8)> {
    (0..bytes).flat_map(|at| (0..8).map(move |bit| (at, 1 << bit)))
}

#[test]
fn one_lost_late_or_refused_frame_is_retried_to_success() {
    for upload in Upload::on_both_generations() {
        for (place, fault) in upload.places().flat_map(|place| PASSING.map(|fault| (place.clone(), fault))) {
            upload.honestly(&[(place, fault)]).unwrap();
        }
    }
}

#[test]
fn a_fault_that_lasts_is_an_error_and_leaves_the_slot_whole() {
    for upload in Upload::on_both_generations() {
        for (at, fault) in (0..upload.frames.len()).flat_map(|at| PASSING.map(|fault| (at, fault))) {
            upload.honestly(&[(at..usize::MAX, fault)]).unwrap_err();
        }
    }
}

#[test]
fn any_two_faults_leave_the_slot_whole() {
    let faults = || PASSING.into_iter().chain([Fault::UnplugAfter, Fault::Cancel]);
    for upload in Upload::on_both_generations() {
        for (first, gap) in (0..upload.frames.len()).flat_map(|at| (1..9).map(move |gap| (at, gap))) {
            for (a, b) in faults().flat_map(|a| faults().map(move |b| (a, b))) {
                let _ = upload.honestly(&[(first..first + 1, a), (first + gap..first + gap + 1, b)]);
            }
        }
    }
}

#[test]
fn unplugging_at_any_point_is_an_error_and_leaves_the_slot_whole() {
    for upload in Upload::on_both_generations() {
        for fault in [Fault::UnplugBefore, Fault::UnplugAfter] {
            for place in upload.places() {
                assert!(upload.honestly(&[(place, fault)]).unwrap_err().is_disconnection());
            }
        }
    }
}

#[test]
fn cancelling_keeps_the_old_preset_until_the_save_is_due() {
    for upload in Upload::on_both_generations() {
        let save = upload.frames.iter().position(|frame| frame[3] == 0xC2).unwrap();
        for place in upload.places() {
            let result = upload.honestly(&[(place.clone(), Fault::Cancel)]);
            assert_eq!(matches!(result, Err(Error::Cancelled)), place.end < save, "{place:?}: {result:?}");
        }
    }
}

#[test]
fn any_flipped_bit_of_a_reply_is_survived() {
    for upload in Upload::on_both_generations() {
        for (place, (at, bit)) in upload.places().flat_map(|place| bits(32).map(move |b| (place.clone(), b)))
        {
            upload.honestly(&[(place, Fault::GarbleReply(at, bit))]).unwrap();
        }
    }
}

#[test]
fn any_flipped_bit_of_a_sysex_request_is_survived() {
    for upload in Upload::on_both_generations() {
        for (place, (at, bit)) in upload.places().flat_map(|place| bits(45).map(move |b| (place.clone(), b)))
        {
            upload.honestly(&[(place, Fault::GarbleSysEx(at, bit))]).unwrap();
        }
    }
}

/// Only a link without a checksum can do this, and both USB and our SysEx have one.
#[test]
fn a_flipped_bit_of_a_bare_request_goes_unseen_only_in_a_chunks_index_on_2026_03() {
    let [march, pooled] = Upload::on_both_generations();
    let unseen = |upload: &Upload| {
        let mut unseen = std::collections::BTreeSet::new();
        for (place, (at, bit)) in upload.places().flat_map(|place| bits(32).map(move |b| (place.clone(), b)))
        {
            let (holds, result) = upload.with(&[(place.clone(), Fault::GarbleRequest(at, bit))]);
            if holds != Holds::New || result.is_err() {
                unseen.insert((upload.frames[place.start][3], at));
            }
        }
        Vec::from_iter(unseen)
    };
    // The reply overwrites that byte with the count, and the notes cannot be read back.
    assert_eq!(unseen(&march), [(0xCB, 5)]);
    assert_eq!(unseen(&pooled), []);
}
