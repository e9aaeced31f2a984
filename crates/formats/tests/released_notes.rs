//! The factory presets of each release give the notes that they gave then. Never regenerate a fixture.

use alberti_model::{Pitch, TrackId, Value};

/// The samples in a quarter note of a render.
const BEAT: f64 = 1_612_800.0;

/// Start, length, pitch, velocity, channel and track.
type Row = (i64, i64, u8, u8, u8, u8);

/// FNV-1a, which unlike the standard library's hash stays the same for ever.
fn fingerprint(bytes: &[u8]) -> String {
    let hash = bytes.iter().fold(0xCBF2_9CE4_8422_2325_u64, |hash, &byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
    });
    format!("{hash:016x}")
}

fn fingerprint_of(rows: impl Iterator<Item = Row>) -> String {
    let mut rows: Vec<_> = rows.collect();
    rows.sort();
    let text: String = rows.iter().map(|(a, b, c, d, e, f)| format!("{a} {b} {c} {d} {e} {f};")).collect();
    fingerprint(text.as_bytes())
}

/// What a fixture holds of a preset: the fingerprint of its file; the number of its notes in 16 bars;
/// and their fingerprints whole, without their lengths, and without any times. The last two leave out
/// the last half of a sixteenth, where an early note of bar 17 could lie.
fn columns(name: &str) -> [String; 5] {
    let text =
        std::fs::read_to_string(format!("{}/../../presets/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let preset = alberti_formats::preset_json::from_str(&text).unwrap();
    let played = alberti_engine::render_held(&preset, &[57, 60, 64, 67].map(Pitch::clamped), 16);
    let exact = |beats: f64| (beats * BEAT).round() as i64;
    let rows: Vec<Row> = played
        .notes()
        .iter()
        .map(|note| {
            let (pitch, velocity, track) =
                (note.pitch.get(), note.velocity.get(), note.track.map_or(0, TrackId::get));
            (exact(note.beat), exact(note.length), pitch, velocity, note.channel.get(), track)
        })
        .collect();
    let inner = || rows.iter().filter(|row| row.0 < exact(played.end - 0.125));
    [
        fingerprint(text.as_bytes()),
        rows.len().to_string(),
        fingerprint_of(rows.iter().copied()),
        fingerprint_of(inner().map(|row| (row.0, 0, row.2, row.3, row.4, row.5))),
        fingerprint_of(inner().map(|row| (0, 0, row.2, row.3, row.4, row.5))),
    ]
}

/// What still holds of a preset whose notes have been corrected. Each is a column of the fixture.
#[derive(Clone, Copy)]
enum Kept {
    Everything = 2,
    Starts = 3,
    Pitches = 4,
}

/// Swing, groove and humanise move a note's end as they would a start there, and keep the hits of a
/// step within it. On a track that keys play, a step on a beat is never early.
const CORRECTED: [(&str, Kept); 10] = [
    ("feel/garage-shuffle.json", Kept::Starts),
    ("feel/pinky-pedal.json", Kept::Starts),
    ("feel/samba-school.json", Kept::Starts),
    ("harmony/deep-house-sevenths.json", Kept::Starts),
    ("harmony/neo-soul-ninths.json", Kept::Starts),
    // Ratchets under a groove.
    ("feel/maybe-ghosts.json", Kept::Pitches),
    ("songs/city-lights.json", Kept::Pitches),
    // Humanised steps on a beat.
    ("feel/down-and-up-strum.json", Kept::Pitches),
    ("feel/human-prelude.json", Kept::Pitches),
    ("harmony/falling-bass-ballad.json", Kept::Pitches),
];

fn check(fixture: &str, presets: usize) {
    assert_eq!(fixture.lines().count(), presets);
    for line in fixture.lines() {
        let (name, then) = line.split_once(' ').unwrap();
        let (then, now): (Vec<_>, _) = (then.split(' ').collect(), columns(name));
        let kept = CORRECTED.iter().find(|entry| entry.0 == name).map_or(Kept::Everything, |entry| entry.1);
        for column in [0, 1, kept as usize] {
            assert_eq!(now[column], then[column], "{name}, column {column}");
        }
    }
}

#[test]
fn the_presets_of_release_1_give_the_notes_that_they_gave_then() {
    check(include_str!("fixtures/release-1-notes.txt"), 108);
}

#[test]
fn the_presets_of_release_2_give_the_notes_that_they_gave_then() {
    check(include_str!("fixtures/release-2-notes.txt"), 160);
}
