//! Identifying a keyboard, and working on its slots.

use crate::bench::*;
use alberti_hardware::keyboard::*;
use std::path::Path;

fn records(folder: &Path) -> Records {
    Records::in_folder(folder.into(), |path: &Path, bytes: &[u8]| std::fs::write(path, bytes))
}

fn send(keyboard: &mut Keyboard, slot: Slot, named: &NamedPreset) -> Option<NamedPreset> {
    let backup = keyboard.send(slot, named, &Progress::default()).unwrap();
    backup.map(|path| NamedPreset::from_json(&std::fs::read(path).unwrap()).unwrap())
}

const WRITABLE: [(Firmware, u8); 2] = [(Firmware::March2026, 48), (Firmware::Pooled, 119)];

#[test]
fn old_firmware_is_only_asked_what_it_is() {
    let december = Bench::new(Firmware::December2025);
    assert!(matches!(december.try_connect(Records::in_memory()), Err(Error::NoPresetSync)));
    assert_eq!(december.commands(), [0x00, 0xC9]);
    let january = Bench::new(Firmware::January2026);
    assert!(matches!(january.try_connect(Records::in_memory()), Err(Error::TooOld)));
    assert_eq!(january.commands(), [0x00, 0xC9, 0xC7, 0xC0]);
}

#[test]
fn an_unknown_or_silent_device_is_only_asked_what_it_is() {
    let faults = (4..32).map(|at| Fault::GarbleReply(at, 2)).chain([Fault::LoseReply, Fault::Refuse]);
    for fault in faults {
        let bench = Bench::new(Firmware::March2026);
        bench.wire().faults = vec![(0..usize::MAX, fault)];
        let result = bench.try_connect(Records::in_memory());
        assert!(matches!(result, Err(Error::Unknown(_) | Error::Silent(_))), "{fault:?}");
        assert!(bench.commands().iter().all(|command| [0x00, 0xC9].contains(command)));
    }
}

#[test]
fn what_cannot_go_into_a_slot_is_refused_before_any_frame() {
    let bench = Bench::new(Firmware::March2026);
    let mut keyboard = bench.connect(Records::in_memory());
    let mut error = |slot, named| keyboard.send(slot, &named, &Progress::default()).unwrap_err().to_string();
    assert!(error(arp(47), run(Kind::Arp, 1, 1)).contains("arps in 48-67"));
    assert!(error(arp(116), run(Kind::Arp, 1, 1)).contains("not a user slot"));
    assert!(error(seq(116), run(Kind::Arp, 1, 1)).contains("only seq presets"));
    assert!(error(arp(48), run(Kind::Arp, 65, 1)).contains("is 64"));
    assert!(matches!(keyboard.clear(arp(0)), Err(Error::NotUserSlot { .. })));
    assert!(matches!(keyboard.copy(arp(0), seq(116)), Err(Error::WrongKind(_))));
    assert!(bench.commands().is_empty());
}

#[test]
fn pooled_firmware_returns_what_was_sent_and_keeps_arps_and_sequences_apart() {
    let bench = Bench::new(Firmware::Pooled);
    let presets = [(arp(120), run(Kind::Arp, 255, 1)), (seq(120), run(Kind::Seq, 9, 2))];
    for (slot, named) in &presets {
        send(&mut bench.connect(Records::in_memory()), *slot, named);
    }
    let mut stranger = bench.connect(Records::in_memory());
    for (slot, named) in presets {
        let received = stranger.receive(slot).unwrap();
        assert_eq!((received.named.preset, received.from_record), (named.preset, false));
    }
    assert_eq!(stranger.pool().unwrap(), Some(Pool { free: 3897 - 264, size: 3897 }));
}

#[test]
fn march_firmware_is_answered_from_the_record_while_the_header_agrees() {
    let (bench, folder) = (Bench::new(Firmware::March2026), tempfile::tempdir().unwrap());
    send(&mut bench.connect(records(folder.path())), arp(48), &run(Kind::Arp, 9, 1));
    assert!(folder.path().join("keyboard/2026-03----bench/arp-48.json").exists());
    let mut later = bench.connect(records(folder.path()));
    let received = later.receive(arp(48)).unwrap();
    assert_eq!((received.named, received.from_record), (run(Kind::Arp, 9, 1), true));
    send(&mut bench.connect(Records::in_memory()), arp(48), &run(Kind::Arp, 10, 1));
    assert!(matches!(later.receive(arp(48)), Err(Error::NoRecord(_))));
    assert!(matches!(later.receive(arp(49)), Err(Error::Empty(_))));
    assert!(!bench.commands().contains(&0xCE));
}

#[test]
fn whatever_overwrites_a_slot_backs_it_up_first() {
    for (firmware, id) in WRITABLE {
        let (bench, folder) = (Bench::new(firmware), tempfile::tempdir().unwrap());
        let mut keyboard = bench.connect(records(folder.path()));
        let [a, b, c] = [1, 2, 3].map(|velocity| run(Kind::Arp, 12, velocity));
        let read = |path: Option<_>| {
            NamedPreset::from_json(&std::fs::read::<std::path::PathBuf>(path.unwrap()).unwrap())
        };
        assert_eq!(send(&mut keyboard, arp(id), &a), None);
        assert_eq!(send(&mut keyboard, arp(id), &b), Some(a));
        send(&mut keyboard, arp(id + 1), &c);
        assert_eq!(read(keyboard.copy(arp(id + 1), arp(id)).unwrap()), Ok(b));
        assert_eq!(keyboard.receive(arp(id)).unwrap().named, c);
        assert_eq!(read(keyboard.clear(arp(id)).unwrap()), Ok(c));
        let slots = keyboard.slots(&Progress::default()).unwrap();
        let filled: Vec<_> =
            slots.iter().filter(|state| state.header.is_some()).map(|state| state.slot).collect();
        assert_eq!(filled, [arp(id + 1)]);
    }
}

#[test]
fn a_slot_that_cannot_be_backed_up_is_left_alone() {
    let (bench, folder) = (Bench::new(Firmware::Pooled), tempfile::tempdir().unwrap());
    send(&mut bench.connect(Records::in_memory()), arp(119), &run(Kind::Arp, 3, 1));
    let old = bench.contents(arp(119));
    let mut keyboard =
        bench.connect(Records::in_folder(folder.path().into(), |_: &Path, _: &[u8]| Err("disk full")));
    let error = keyboard.send(arp(119), &run(Kind::Arp, 3, 2), &Progress::default()).unwrap_err();
    assert!(error.to_string().ends_with("left alone: disk full"));
    assert_eq!(bench.contents(arp(119)), old);
}

#[test]
fn an_unconfirmed_upload_drops_the_record_that_may_now_be_wrong() {
    let bench = Bench::new(Firmware::March2026);
    let mut keyboard = bench.connect(Records::in_memory());
    send(&mut keyboard, arp(48), &run(Kind::Arp, 3, 1));
    let save = bench.wire().sent.len() + 3;
    bench.wire().faults = vec![(save..save + 3, Fault::LoseReply)];
    let result = keyboard.send(arp(48), &run(Kind::Arp, 3, 2), &Progress::default());
    assert!(matches!(result, Err(Error::Unconfirmed { .. })));
    assert!(matches!(keyboard.receive(arp(48)), Err(Error::NoRecord(_))));
}

#[test]
fn a_full_pool_is_named() {
    let mut keyboard = Bench::new(Firmware::Pooled).connect(Records::in_memory());
    for id in (119..134).chain([119]) {
        send(&mut keyboard, arp(id), &run(Kind::Arp, 255, 1));
    }
    let result = keyboard.send(arp(140), &run(Kind::Arp, 73, 1), &Progress::default());
    assert!(matches!(result, Err(Error::PoolFull { needed: 73, free: 72 })));
}

#[test]
fn playing_reloads_the_slot_and_never_names_a_blank_one() {
    for (firmware, id) in WRITABLE {
        let bench = Bench::new(firmware);
        let mut keyboard = bench.connect(Records::in_memory());
        assert!(matches!(keyboard.play(arp(id), 0), Err(Error::Empty(_))));
        assert_eq!(bench.commands(), [0xC0]);
        let json = run(Kind::Arp, 3, 1).to_json().replace("\"notes\"", "\"mode\": 3, \"notes\"");
        send(&mut keyboard, arp(id), &NamedPreset::from_json(json.as_bytes()).unwrap());
        keyboard.play(arp(id), 0).unwrap();
        let loads: Vec<_> =
            bench.wire().sent.iter().filter(|frame| frame[3] == 0xC3).map(|frame| frame[4]).collect();
        assert_eq!(loads, [0, id]);
        let state = || bench.connect(Records::in_memory()).identity().state;
        assert_eq!((state().running, state().selected, state().mode), (true, id, Mode::Independent));
        keyboard.stop().unwrap();
        assert!(!state().running);
    }
}
