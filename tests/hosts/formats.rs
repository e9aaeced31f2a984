//! What a host sees of either format: the same notes, the parameters, and the audio.

use crate::daw::{BEAT, Daw, MS, Plugin};
use alberti_formats::factory;
use alberti_model::ParamId;
use alberti_model::arbitrary::Maker;
use clack_host::events::event_types::{MidiSysExEvent, NoteOffEvent};
use clack_host::prelude::Pckn;

#[test]
fn both_formats_give_the_same_notes_on_the_same_samples() {
    let presets = (0..8).map(|seed| Maker::new(seed).preset()).chain(factory::presets().iter().cloned());
    let mut daws = Daw::both_at(48_000.0);
    for preset in presets {
        let [clap, vst3] = daws.each_mut().map(|daw| {
            daw.block = 2000;
            daw.load(&crate::daw::state_of(&preset)).locate(0.0).press(&[57, 60, 64]).wait(8 * BEAT);
            // A note that has only just started gets 10 ms.
            std::mem::take(&mut daw.release(&[57, 60, 64]).wait(11 * MS).sent)
        });
        let difference = clap.iter().zip(&vst3).find(|(a, b)| a != b);
        assert!(clap == vst3, "{}: {difference:?}", preset.document.info.name);
        assert!(
            !clap.is_empty() || preset.document.info.name.is_empty() || preset.active_tracks().count() == 0
        );
    }
}

#[test]
fn parameters_have_their_published_names_ids_and_defaults() {
    let published = include_str!("../fixtures/parameters.txt");
    for mut daw in Daw::both_at(48_000.0) {
        let state = daw.plugin.save();
        for line in published.lines() {
            let [id, name, default] = line.split('\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
            assert!(state["params"].get(id).is_some(), "{id}");
            // One of each kind is enough to ask the host for, which is slow.
            if !name.starts_with('T') || name.starts_with("T1 ") || name.starts_with("T16 ") {
                assert_eq!(daw.plugin.text(name), default, "{name}");
            }
        }
    }
    assert_eq!(published.lines().count(), ParamId::COUNT);
    // Some hosts address a parameter by its place, so the hidden one stays right after release 1's.
    let mut names: Vec<_> = published.lines().map(|line| line.split('\t').nth(1).unwrap()).collect();
    names.insert(248, "Edited");
    assert!(Daw::clap().plugin.main.listing().iter().map(|param| &param.0).eq(names));
}

#[test]
fn a_parameter_takes_its_own_text_with_or_without_the_unit() {
    let mut daw = Daw::clap();
    for (name, typed, shown) in [
        ("T1 Gate", "150 %", "150 %"),
        ("T2 Gate", "25", "25 %"),
        ("T1 Free Rate", "12.5 Hz", "12.5 Hz"),
        ("T2 Free Rate", "0.5", "0.5 Hz"),
        ("T1 Rate", "1/8d", "1/8D"),
        ("T1 Pattern", "Chain", "Chain"),
        ("T1 Octaves", "±2", "±2"),
        ("T1 Order", "Up & Down", "Up & Down"),
    ] {
        assert_eq!(daw.set(name, typed).wait(1).plugin.text(name), shown);
    }
}

#[test]
fn bypass_ends_our_note_and_passes_everything() {
    for mut daw in Daw::both() {
        daw.press(&[60, 64])
            .wait(1000)
            .set("Bypass", "On")
            .wait(1000)
            .press(&[72])
            .wait(10)
            .midi([0xB0, 64, 127]);
        let bytes = daw.wait(10).midi([0x80, 72, 33]).steps(4).bytes();
        assert_eq!(bytes, [[0x90, 60, 100], [0x80, 60, 0], [0x90, 72, 100], [0xB0, 64, 127], [0x80, 72, 33]]);
    }
}

#[test]
fn controllers_and_bend_pass_at_their_own_sample() {
    for mut daw in Daw::both() {
        daw.after(100, [0xB2, 1, 64]).after(200, [0xE0, 5, 70]).after(300, [0xE0, 0, 64]).wait(512);
        let sent: Vec<_> = daw.sent.iter().map(|(at, message)| (*at, message.bytes().to_vec())).collect();
        assert_eq!(sent, [(100, vec![0xB2, 1, 64]), (200, vec![0xE0, 5, 70]), (300, vec![0xE0, 0, 64])]);
    }
}

#[test]
fn a_wildcard_note_off_releases_every_key() {
    let mut daw = Daw::clap().in_sixteenths();
    daw.press(&[60, 64]).wait(7000).plugin.audio.events.push(&NoteOffEvent::new(0, Pckn::match_all(), 0.0));
    assert_eq!(daw.steps(4).notes(), [(0, 60, 3000), (6000, 64, 1000)]);
}

#[test]
fn audio_passes_untouched_until_the_preview_joins_it() {
    let mut daw = Daw::clap();
    daw.plugin.audio.input[0].fill(0.25);
    daw.plugin.audio.input[1].fill(f32::MIN_POSITIVE / 2.0);
    daw.press(&[60]).wait(512);
    assert_eq!(daw.plugin.audio.output.each_ref().map(|channel| &channel[..512]), [[0.25; 512], [0.0; 512]]);
    daw.set("Preview", "On").wait(12_800);
    assert!(daw.plugin.audio.output[1][..512].iter().any(|sample| sample.abs() > 0.01));
}

#[cfg(unix)]
#[test]
fn mido_reads_from_an_export_the_notes_that_the_plugin_sent() {
    use alberti_model::Message;
    const READER: &str = "
import mido, sys
file, tick = mido.MidiFile(sys.argv[1]), 0
for message in mido.merge_tracks(file.tracks):
    tick += message.time
    if message.type in ('note_on', 'note_off'):
        print(tick / file.ticks_per_beat, *message.bytes())";
    let folder = tempfile::tempdir().unwrap();
    for name in ["Night Drive", "Trap Rolls", "Raindrops", "Shuffle Steps"] {
        let mut daw = Daw::clap().with(factory::find(name).unwrap());
        daw.transport.bar_beats = Some(factory::find(name).unwrap().document.info.metre.bar_beats());
        let length = (8.0 * daw.transport.bar_beats.unwrap()) as i64 * BEAT;
        daw.press(&[57, 60, 64]).wait(length).release(&[57, 60, 64]).set("Bypass", "On").wait(1);
        let is_note = |sent: &&(i64, Message)| matches!(sent.1, Message::NoteOn(..) | Message::NoteOff(..));
        let mut sent: Vec<_> =
            daw.sent.iter().filter(is_note).map(|(at, message)| (message.bytes().to_vec(), *at)).collect();

        let path = folder.path().join("export.mid");
        let render = ["render", name, "--hold", "57,60,64", "--bars", "8", "--bpm", "120", "-o"];
        assert!(
            std::process::Command::new(env!("CARGO_BIN_EXE_alberti"))
                .args(render)
                .arg(&path)
                .output()
                .unwrap()
                .status
                .success()
        );
        // Debian installs mido for its own Python, which need not be the first on the path.
        let output =
            std::process::Command::new("/usr/bin/python3").args(["-c", READER]).arg(&path).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let line = |line: &str| {
            let (beat, bytes) = line.split_once(' ').unwrap();
            let bytes: Vec<u8> = bytes.split(' ').map(|byte| byte.parse().unwrap()).collect();
            (bytes, (beat.parse::<f64>().unwrap() * BEAT as f64).round() as i64)
        };
        let mut read: Vec<_> = String::from_utf8(output.stdout).unwrap().lines().map(line).collect();

        sent.sort();
        read.sort();
        assert!(
            sent.len() > 30 && sent.len() == read.len(),
            "{name}: {} sent, {} read",
            sent.len(),
            read.len()
        );
        for (sent, read) in sent.iter().zip(&read) {
            // A file has 960 ticks in a beat, and so is right to half of one.
            assert!(
                sent.0 == read.0 && (sent.1 - read.1).abs() <= BEAT / 1920 + 1,
                "{name}: {sent:?}, {read:?}"
            );
        }
    }
}

#[test]
fn a_block_full_of_sysex_passes_through_whole_and_in_order() {
    let message = |n: usize| [vec![0xF0], vec![(n % 128) as u8; n % 255], vec![0xF7]].concat();
    let messages: Vec<_> = (0..1000).map(message).collect();
    let mut daw = Daw::clap();
    for bytes in &messages {
        // SAFETY: the bytes outlive the block.
        daw.plugin.audio.events.push(&unsafe { MidiSysExEvent::new(0, 0, bytes) });
    }
    assert!(daw.wait(64).plugin.audio.queue.sysex == messages);
}
