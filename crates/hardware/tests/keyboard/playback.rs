//! An imported preset, played by the engine, against what the firmware's own code played.

use crate::bench::*;
use alberti_engine::{Render, render};
use alberti_hardware::keyboard::Imported;
use alberti_model::{
    Channel, Follow, Message, Performance, Pitch, Tempo, TimedMessage, TrackId, Value, Velocity,
};
use serde_json::Value as Json;

/// The vectors whose notes Alberti does not follow, and why.
const NOT_FOLLOWED: [(&str, &str); 3] = [
    ("mode_chord_advanced", "mode 4 plays only a step's first note, and rests upset its timing"),
    ("dec_octave_defect", "2025-12 reads the octave from the semitone's bits"),
    ("dec_rounding", "2025-12 truncates the tempo and every step, and so drifts"),
];

/// Start and length in milliseconds, and pitch; in order.
fn notes(performance: &Performance, before: f64) -> Vec<(f64, f64, u8)> {
    let ms = 60_000.0 / performance.tempo.bpm();
    let notes =
        performance.notes().into_iter().map(|note| (note.beat * ms, note.length * ms, note.pitch.get()));
    let mut notes: Vec<_> = notes.filter(|note| note.0 < before).collect();
    notes.sort_by(|a, b| (a.2, a.0).partial_cmp(&(b.2, b.0)).unwrap());
    notes
}

fn key(ms: &Json, pitch: &Json, down: bool, tempo: Tempo) -> TimedMessage {
    let (channel, pitch) = (Channel::default(), Pitch::clamped(pitch.as_i64().unwrap() as i32));
    let message = if down {
        Message::NoteOn(channel, pitch, Velocity::default())
    } else {
        Message::off(channel, pitch)
    };
    TimedMessage { beat: ms.as_f64().unwrap() * tempo.bpm() / 60_000.0, track: None, message }
}

fn difference(vector: &Json) -> Option<String> {
    let tempo = Tempo::from_bpm(vector["bpm"].as_f64().unwrap());
    let duration = vector["duration_ms"].as_f64().unwrap();
    let december = vector["firmware"] == "2025-12";
    let mut json = vector["preset"].clone();
    json["mode"] = vector["mode"].as_u64().unwrap_or(0).into();
    let mut preset = Imported::new(&recorded_preset(&json).preset).to_preset("");
    if december {
        let follow = [Follow::Lowest, Follow::All, Follow::Rotate][vector["mode"].as_u64().unwrap() as usize];
        preset.document.track_mut(TrackId::FIRST).setup.follow = follow;
    }
    let keys = vector["keys"].as_array().into_iter().flatten();
    // Alberti ends its notes when the last key comes up; the keyboard lets them run out.
    let releases: Vec<_> =
        keys.clone().filter(|k| k["down"] == false).filter_map(|k| k["ms"].as_f64()).collect();
    let input: Vec<_> = keys.map(|k| key(&k["ms"], &k["note"], k["down"] == true, tempo)).collect();
    // The keyboard's arp has no song to follow: it starts on the key.
    let settings =
        Render { playing: input.is_empty(), input, bars: Some(2), tempo: Some(tempo), ..Render::default() };
    let ours = notes(&render(&preset, &settings), duration - 0.001);
    let events = vector["events"].as_array().unwrap().iter();
    let messages = events.map(|event| key(&event[0], &event[2], event[1] == "on", tempo)).collect();
    let end = duration * tempo.bpm() / 60_000.0;
    let theirs = notes(&Performance { messages, tempo, end, ..Performance::default() }, duration);

    // The firmware rounds down each step's start, each loop, and the gate twice. Alberti's least gate is 1 %.
    let loop_ms = preset
        .pattern(TrackId::FIRST, Default::default())
        .ticks(preset.params.track(TrackId::FIRST).rate) as f64
        / 96.0
        * 60_000.0
        / tempo.bpm();
    let agree = |(a, b): (&(f64, f64, u8), &(f64, f64, u8))| {
        let early = (-1e-3..1.0 + (a.0 / loop_ms).floor()).contains(&(a.0 - b.0));
        let cut_off = b.0 + b.1 >= duration - 1e-3 || releases.iter().any(|up| (a.0 + a.1 - up).abs() < 1e-3);
        a.2 == b.2 && early && (cut_off || (a.1 - b.1).abs() < 2.0)
    };
    (ours.len() != theirs.len() || !ours.iter().zip(&theirs).all(agree))
        .then(|| format!("{ours:.1?}\n{theirs:.1?}"))
}

#[test]
#[ignore = "reads ../shared"]
fn imported_presets_play_the_firmwares_pitches_at_its_times() {
    let recording = recording("playback.json");
    let vectors = recording["vectors"].as_array().unwrap();
    assert_eq!(vectors.len(), 31);
    let mut wrong = Vec::new();
    for vector in vectors {
        match (difference(vector), NOT_FOLLOWED.iter().find(|(id, _)| vector["id"] == *id)) {
            (Some(difference), None) => wrong.push(format!("{}:\n{difference}", vector["id"])),
            (None, Some((id, reason))) => {
                wrong.push(format!("{id} is followed after all, although {reason}"))
            }
            _ => {}
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
