//! MIDI files in and out, judged by what the engine then plays.

use alberti_engine::{Render, render};
use alberti_formats::midi::{self, Import};
use alberti_formats::{Loaded, factory, open_file};
use alberti_model::arbitrary::{maker, seeded};
use alberti_model::*;
use proptest::prelude::*;
use std::path::Path;

/// Beat, length, pitch, velocity and channel.
type Heard = (f64, f64, u8, u8, u8);

fn heard(performance: &Performance) -> Vec<Heard> {
    let mut notes: Vec<_> = performance
        .notes()
        .iter()
        .map(|note| (note.beat, note.length, note.pitch.get(), note.velocity.get(), note.channel.get()))
        .collect();
    notes.sort_by(|a, b| (a.4, a.2).cmp(&(b.4, b.2)).then(a.0.total_cmp(&b.0)));
    notes
}

fn played(loaded: &Loaded) -> Vec<Heard> {
    heard(&render(&loaded.preset, &Render::default()))
}

fn is_near(a: &Heard, b: &Heard) -> bool {
    (a.0 - b.0).abs() <= 1.0 / 96.0 && (a.1 - b.1).abs() <= 1.0 / 96.0 && (a.2, a.3, a.4) == (b.2, b.3, b.4)
}

#[track_caller]
fn assert_same(got: &[Heard], wanted: &[Heard]) {
    assert_eq!(got.iter().zip(wanted).find(|(a, b)| !is_near(a, b)), None);
    assert_eq!(got.len(), wanted.len());
}

/// A file with a track for each list of notes.
fn file_of(tracks: &[Vec<Heard>]) -> Vec<u8> {
    let mut messages = Vec::new();
    for (id, notes) in TrackId::all().zip(tracks) {
        for &(beat, length, pitch, velocity, channel) in notes {
            let (channel, pitch) = (Channel::clamped(channel.into()), Pitch::clamped(pitch.into()));
            let on = Message::NoteOn(channel, pitch, Velocity::clamped(velocity.into()));
            messages.push(TimedMessage { beat, track: Some(id), message: on });
            messages.push(TimedMessage {
                beat: beat + length,
                track: Some(id),
                message: Message::off(channel, pitch),
            });
        }
    }
    messages.sort_by(|a, b| a.beat.total_cmp(&b.beat));
    midi::write(&Performance { messages, ..Performance::default() }, &Document::default())
}

fn import(notes: &[Heard]) -> Loaded {
    midi::import(&file_of(&[notes.to_vec()]), Import::default()).unwrap()
}

/// A format 0 file of 96 ticks a quarter with these events.
fn raw_file(events: &[u8]) -> Vec<u8> {
    [b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk", &(events.len() as u32).to_be_bytes()[..], events].concat()
}

fn rate(loaded: &Loaded) -> String {
    loaded.preset.params.tracks[0].rate.to_string()
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn played_timing_and_velocities_survive(mut maker in maker()) {
        let tracks: Vec<Vec<Heard>> = (1..=maker.between(1, 4) as u8).map(|channel| {
            (30..maker.between(31, 90) as u8).map(|pitch| {
                let (beat, length) = (maker.between(0, 8000), maker.between(1, 3000));
                (f64::from(beat) / 960.0, f64::from(length) / 960.0, pitch, maker.between(1, 127) as u8, channel)
            }).collect()
        }).collect();
        let loaded = midi::import(&file_of(&tracks), Import::default()).unwrap();
        assert_same(&played(&loaded), &tracks.concat());
        let lengths: Vec<_> = loaded.preset.active_tracks().map(|id| loaded.preset.pattern(id, PatternId::default()).length()).collect();
        prop_assert!(lengths.iter().all(|&length| length == lengths[0]));
    }
}

#[test]
fn an_export_holds_what_the_engine_played_from_its_first_bar() {
    let preset = factory::find("Night Drive").unwrap();
    let performance = render(preset, &Render { from_bar: 3, bars: Some(2), ..Render::default() });
    let back = midi::read_performance(&midi::write(&performance, &preset.document)).unwrap();
    let shifted: Vec<_> = heard(&performance).into_iter().map(|n| (n.0 - 8.0, n.1, n.2, n.3, n.4)).collect();
    assert!(shifted.len() > 50);
    assert_same(&heard(&back), &shifted);
    assert_eq!((back.end, back.tempo), (8.0, preset.document.info.tempo));

    let captured = midi::import_performance(&performance, &preset.document, Import::default()).unwrap();
    assert_same(&played(&captured), &shifted);
    assert_eq!(captured.preset.document.tracks[1].setup.name, "Bass");
}

#[test]
fn the_step_size_fits_the_music() {
    let every = |step: f64| (0..12).map(|n| (f64::from(n) * step, 0.05, 60, 100, 1)).collect::<Vec<_>>();
    for (step, wanted) in [(2.0, "1/4"), (0.5, "1/8"), (1.0 / 3.0, "1/8T"), (0.125, "1/32"), (0.31, "1/16")] {
        assert_eq!(rate(&import(&every(step))), wanted);
    }
}

#[test]
fn long_music_gets_longer_steps_and_then_a_chain() {
    for (last, wanted, chain) in [(1500.25, "1/8", 0), (16_000.25, "1/1", 0), (20_000.25, "1/8", 10)] {
        let notes = [(0.25, 1.0, 60, 100, 1), (last, 1.0, 62, 90, 1)];
        let loaded = import(&notes);
        assert_same(&played(&loaded), &notes);
        assert_eq!((rate(&loaded), loaded.preset.document.tracks[0].chain.len()), (wanted.into(), chain));
    }
}

#[test]
fn quantising_moves_both_ends() {
    let file = file_of(&[vec![(0.46, 0.1, 60, 70, 1), (1.1, 0.9, 62, 80, 1)]]);
    let loaded = midi::import(&file, Import { quantise: Some(Rate::EIGHTH) }).unwrap();
    assert_eq!(played(&loaded), [(0.5, 0.5, 60, 70, 1), (1.0, 1.0, 62, 80, 1)]);
}

#[test]
fn a_chord_of_more_than_eight_takes_another_track() {
    let chord: Vec<_> = (40..52).map(|pitch| (0.0, 1.0, pitch, 100, 3)).collect();
    let loaded = import(&chord);
    assert_same(&played(&loaded), &chord);
    assert!(loaded.remarks[0].contains("takes 2 tracks"), "{:?}", loaded.remarks);
}

#[test]
fn a_seventeenth_part_is_reported() {
    let two = |channel| [(0.0, 1.0, 60, 100, channel), (1.0, 1.0, 60, 100, channel)];
    let file = file_of(&[vec![(0.0, 1.0, 72, 100, 1)], (1..=16).flat_map(two).collect()]);
    let loaded = midi::import(&file, Import::default()).unwrap();
    assert_eq!(played(&loaded).len(), 32);
    assert!(loaded.remarks[0].starts_with("Left out: 1 note of"), "{:?}", loaded.remarks);
}

#[test]
fn what_is_not_a_note_is_counted() {
    let events = b"\0\xC0\x05\0\xB0\x40\x7F\0\x90\x3C\x64\x10\xFF\x51\x03\x07\0\0\x10\xFF\x51\x03\x08\0\0\0\xFF\x05\x02la\x40\x3C\0";
    let loaded = midi::import(&raw_file(events), Import::default()).unwrap();
    assert_eq!(played(&loaded), [(0.0, 1.0, 60, 100, 1)]);
    assert!(loaded.remarks[0].ends_with("Left out: 1 tempo change."), "{:?}", loaded.remarks);
    assert_eq!(loaded.remarks[1], "Left out: 1 program change, 1 text or lyric event.");
}

#[test]
fn damage_is_placed_and_the_rest_is_kept() {
    let file = raw_file(b"\0\x90\x3C\x64\x60\x3C\0\0\x90\xFF\x64");
    let loaded = midi::import(&file, Import::default()).unwrap();
    assert_eq!(played(&loaded), [(0.0, 1.0, 60, 100, 1)]);
    assert_eq!(loaded.remarks, ["The file's track 1 is damaged at byte 29; it was read up to there."]);
    let cut = midi::import(&file[..30], Import::default()).unwrap();
    assert!(cut.remarks[0].starts_with("The file ends in the middle of its track 1"));
    let error = |bytes: &[u8]| midi::import(bytes, Import::default()).unwrap_err().to_string();
    assert_eq!(error(&raw_file(b"\0\xFF\x2F\0")), "this MIDI file has no notes");
    assert_eq!(error(&file[..10]), "byte 0: the header is cut short");
}

#[test]
#[ignore = "reads ../shared"]
fn public_files_play_their_expected_notes() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/midi-files");
    let expected: serde_json::Value =
        serde_json::from_slice(&std::fs::read(folder.join("expected.json")).unwrap()).unwrap();
    for (name, facts) in expected["files"].as_object().unwrap() {
        println!("{name}");
        let opened = open_file(&folder.join(name), Import::default());
        if facts["note_count"] == 0 {
            assert!(opened.unwrap_err().to_string().ends_with("has no notes"));
            continue;
        }
        let notes = played(&opened.unwrap());
        // The one file in clock time has a tick a millisecond, and so 500 to a beat.
        let quarter = facts["division"]["ticks_per_quarter"].as_f64().unwrap_or(500.0);
        assert_eq!(facts["note_count"], notes.len());
        for note in facts["first_notes"].as_array().unwrap() {
            let [tick, length, pitch, velocity, channel] =
                ["tick", "length", "pitch", "velocity", "channel"].map(|key| note[key].as_f64().unwrap());
            let wanted = (tick / quarter, length / quarter, pitch as u8, velocity as u8, channel as u8 + 1);
            assert!(notes.iter().any(|note| is_near(note, &wanted)), "{wanted:?} is missing");
        }
        let end = notes.iter().map(|note| note.0 + note.1).fold(0.0, f64::max);
        assert!((end - facts["last_note_end"].as_f64().unwrap() / quarter).abs() <= 1.0 / 96.0);
        assert_same(
            &notes,
            &heard(&midi::read_performance(&std::fs::read(folder.join(name)).unwrap()).unwrap()),
        );
    }
}

#[test]
fn the_metronome_of_an_export_clicks_on_the_metres_beat() {
    for (metre, clocks) in
        [("4/4", 24), ("3/4", 24), ("6/8", 36), ("12/8", 36), ("7/8", 12), ("2/2", 48), ("9/16", 18)]
    {
        let performance =
            Performance { metre: metre.to_owned().try_into().unwrap(), ..Performance::default() };
        let bytes = midi::write(&performance, &Document::default());
        let signature = bytes.windows(7).find(|event| event[..3] == [0xFF, 0x58, 4]).unwrap();
        assert_eq!(signature[5], clocks, "{metre}");
    }
}
