//! Tracker text.

use alberti_engine::{Render, render};
use alberti_formats::{factory, preset_json, tracker};
use alberti_model::arbitrary::{Maker, maker, seeded};
use alberti_model::*;
use proptest::prelude::*;

const SONG: &str =
    "title:Two: bars\n\nLead\n\n2 48 52 55\n2 == ==\n3 50\n3 ..\n2 52\n\nBass\n\n1 05\n1 == 24\n";

fn written(preset: &Preset) -> (String, Vec<String>) {
    let exported = tracker::write(preset).unwrap();
    (String::from_utf8(exported.bytes).unwrap(), exported.remarks)
}

fn notes(preset: &Preset) -> Vec<(f64, f64, u8)> {
    let mut notes: Vec<_> = render(preset, &Render::default())
        .notes()
        .iter()
        .map(|n| (n.beat, n.length, n.pitch.get()))
        .collect();
    notes.sort_by(|a, b| a.partial_cmp(b).unwrap());
    notes
}

/// A song as the writer spells it. `full` leaves no cell silent.
fn song(maker: &mut Maker, tracks: usize, rows: usize, full: bool) -> String {
    let mut text = String::from("by:nobody\n");
    for track in 0..tracks {
        text += &format!("\nPart {track}\n\n");
        let mut sounding = [false; 8];
        for _ in 0..rows {
            let mut row = if full { "4".into() } else { maker.below(7).to_string() };
            for (column, sounding) in sounding.iter_mut().enumerate() {
                let choice = if full { 0 } else { maker.below(3) };
                *sounding = choice == 0 || choice == 1 && *sounding;
                row += &match choice {
                    0 => format!(" {:02}", column * 12 + maker.below(12)),
                    _ if *sounding => " ==".into(),
                    _ => " ..".into(),
                };
            }
            let row = row.trim_end_matches(" ..");
            text += &format!("{row}{}\n", if row.len() == 1 { " .." } else { "" });
        }
    }
    text
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn text_comes_back_exactly(mut maker in maker(), tracks in 1..=15_usize, rows in 1..40_usize) {
        let text = song(&mut maker, tracks, rows, false);
        let loaded = tracker::read(&text).unwrap();
        prop_assert_eq!(loaded.remarks, [""; 0]);
        prop_assert_eq!(written(&loaded.preset).0, text);
    }

    #[test]
    fn any_preset_is_written_as_text_that_reads_back(mut maker in maker()) {
        let mut preset = maker.whole_preset();
        preset.params.tracks[0].on = true;
        preset.document.track_mut(TrackId::FIRST).setup.source = Source::Notes;
        let (text, _) = written(&preset);
        prop_assert_eq!(written(&tracker::read(&text).unwrap().preset).0, text);
    }
}

#[test]
fn tracks_start_together_and_advance_by_their_own_rows() {
    let preset = tracker::read(SONG).unwrap().preset;
    let wanted = [
        (0.0, 1.0, 67),
        (0.0, 2.0, 60),
        (0.0, 2.0, 64),
        (0.0, 4.0, 17),
        (2.0, 0.5, 62),
        (2.0, 2.0, 36),
        (3.0, 1.0, 64),
    ];
    assert_eq!(notes(&preset), wanted);
    assert_eq!(preset.document.info.metadata, [("title".into(), "Two: bars".into())]);
    assert_eq!(written(&preset).0, SONG);
    assert_eq!(tracker::read(&SONG.replace("05", " 5")).unwrap().preset, preset);
}

#[test]
fn a_mistake_gets_its_line_and_what_was_expected() {
    for (text, wanted) in [
        ("A\n7 48", "line 2: `7` is not a duration: expected 0 (whole note) to 6"),
        ("A\n\n2 48 100", "line 3: cell 2 is `100`: expected a note from 0 to 99, `==` or `..`"),
        ("A\n2 1 2 3 4 5 6 7 8 9", "line 2: too many cells: the limit is 8"),
        ("2 48", "line 1: expected a track's name"),
        ("A\n2 48\n== 50", "line 3: expected a duration"),
        ("Dear diary", "there are no rows"),
        (&format!("A\n{}", "2 48\n".repeat(4097)), "line 4098: too many rows: the limit is 4,096"),
        (&"A\n2 48\n".repeat(17), "line 33: too many tracks: the limit is 16"),
    ] {
        let error = tracker::read(text).unwrap_err().to_string();
        assert!(error.starts_with(wanted), "{error}");
    }
}

#[test]
fn what_seqt_ignores_is_reported() {
    let remarks = tracker::read("A\n2 ==\nnote:late\n2 48").unwrap().remarks;
    assert_eq!(
        remarks,
        [
            "Line 3: `key:value` inside a track was ignored.",
            "Line 2: `==` with no note to sustain was read as silence."
        ]
    );
}

#[test]
fn dotted_rows_are_tied_and_triplets_do_not_drift() {
    let mut preset = tracker::read("A\n2 48\n2 50\n2 52").unwrap().preset;
    preset.params.tracks[0].rate = "1/4D".parse().unwrap();
    assert_eq!(written(&preset), ("A\n\n2 48\n3 ==\n2 50\n3 ==\n2 52\n3 ==\n".into(), vec![]));
    preset.params.tracks[0].rate = "1/8T".parse().unwrap();
    let (text, remarks) = written(&preset);
    let back = notes(&tracker::read(&text).unwrap().preset);
    assert_eq!(back, [(0.0, 0.3125, 60), (0.3125, 0.375, 62), (0.6875, 0.3125, 64)]);
    assert_eq!(remarks, ["Rounded to sixty-fourths, as seqt has no triplets: 3 steps."]);
}

#[test]
fn an_export_keeps_to_seqts_limits_and_says_what_that_cost() {
    let mut preset = tracker::read(&"A\n2 99 48\n".repeat(16)).unwrap().preset;
    preset.params.tracks[0].transpose = Transpose::clamped(1);
    preset.document.track_mut(TrackId::FIRST).setup.name = "808: é".repeat(9);
    preset.document.info_mut().metadata = vec![("key".into(), "é".repeat(20)); 20];
    let (text, remarks) = written(&preset);
    let records: Vec<_> = text.lines().filter(|line| line.starts_with(char::is_alphabetic)).collect();
    assert_eq!(records.len(), 32);
    assert!(records.iter().all(|record| record.replace(':', "").len() <= 29));
    assert!(records.iter().all(|record| record.contains(':') || record.len() <= 28));
    assert!(text.contains("Track 808  é") && text.contains("\n2 .. 49\n"));
    let remarks = remarks.join("\n");
    for part in ["15 tracks: track 16", "D#8: 1 note", "1 track name, 20 metadata lines"] {
        assert!(remarks.contains(part), "{remarks}");
    }
    let (_, remarks) = written(factory::find("Night Drive").unwrap());
    assert!(remarks[0].contains("velocities, channels, the tempo"), "{remarks:?}");
}

#[test]
fn the_fullest_song_loads_plays_and_saves() {
    let text = song(&mut Maker::new(1), 15, 4096, true);
    let preset = tracker::read(&text).unwrap().preset;
    assert_eq!(render(&preset, &Render::default()).notes().len(), 15 * 4096 * 8);
    let saved = preset_json::from_str(&preset_json::to_string(&preset)).unwrap();
    assert!(written(&saved).0 == text);
}

#[test]
fn the_first_tracks_name_may_begin_with_a_digit_and_a_name_is_cut_to_28_bytes() {
    for name in ["303 Bass", "808", "2 Step Garage"] {
        let preset = tracker::read(&format!("{name}\n2 48\n")).unwrap().preset;
        assert_eq!(preset.document.track(TrackId::FIRST).setup.name, name);
    }
    let preset = tracker::read(&format!("{}\n2 48\n", "x".repeat(29))).unwrap().preset;
    assert_eq!(written(&preset).0.lines().next(), Some(&*"x".repeat(28)));
}

#[test]
fn lock_to_song_is_named_as_left_out_and_changes_no_row() {
    let mut preset = preset_json::from_str(
        r#"{"version": 3, "tracks": {"1": {"setup": {"source": "Keys"}, "patterns": {"1": {"steps": {"1": ["K1"]}}}}}}"#,
    )
    .unwrap();
    let (text, remarks) = written(&preset);
    assert!(!remarks.concat().contains("Lock to song"));
    preset.params.tracks[0].lock = true;
    let (locked_text, remarks) = written(&preset);
    assert_eq!(locked_text, text);
    assert!(
        remarks.concat().contains("Lock to song") && !remarks.concat().contains("rotation"),
        "{remarks:?}"
    );
}
