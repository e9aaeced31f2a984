//! Files as people save them, and bytes that nobody should.

use alberti_engine::{Render, render};
use alberti_formats::midi::Import;
use alberti_formats::{Format, factory, file, open_file};
use alberti_model::arbitrary::{maker, seeded};
use proptest::prelude::*;
use std::fs;

const PRESET: &str = include_str!("fixtures/version-1.json");
const SONG: &str = "title:Étude\n\nMélodie\n\n2 48 52\n3 == ..\n";

fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{FEFF}{text}");
    vec![
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        marked.into(),
        text.chars().map(|c| c as u8).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', " \t\n\n  ").into(),
        text.trim_end().into(),
    ]
}

#[test]
fn encodings_line_ends_spaces_and_extensions_make_no_difference() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("a.JSON", PRESET), ("a.json.txt", PRESET), ("a", PRESET), ("a.TXT", SONG)] {
        let path = folder.path().join(name);
        let read = |bytes: &[u8]| {
            fs::write(&path, bytes).unwrap();
            open_file(&path, Import::default()).unwrap().preset
        };
        let clean = read(text.as_bytes());
        saved_forms(text).iter().for_each(|bytes| assert_eq!(read(bytes), clean));
    }
}

#[test]
fn names_of_values_may_have_any_case_and_stray_spaces() {
    let edits = [
        ("Dorian", " DORIAN "),
        ("\"version\": 1", "\"version\": 1.0"),
        ("Ping-Pong", "ping pong"),
        ("C#4 vel=90", " db4  VEL = 90"),
        ("Not 1", "not 1"),
    ];
    let edited = edits.iter().fold(PRESET.to_owned(), |text, (from, to)| text.replace(from, to));
    let read = |text: &str| Format::Preset.read(text.as_bytes(), Import::default()).unwrap();
    assert_eq!(read(&edited), read(PRESET));
}

#[test]
fn a_stray_byte_in_utf_8_is_placed_rather_than_misread() {
    let error = Format::Tracker.read(&[SONG.as_bytes(), b"Caf\xE9"].concat(), Import::default()).unwrap_err();
    assert_eq!(
        error.to_string(),
        "line 7: this is not valid UTF-8 text: it may be in another encoding, so save it as UTF-8"
    );
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("huge.mid");
    fs::File::create(&path).unwrap().set_len(file::SIZE_LIMIT as u64 + 1).unwrap();
    let error = open_file(&path, Import::default()).unwrap_err().to_string();
    assert!(error.ends_with("huge.mid: too large: the limit is 64 MiB"), "{error}");
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn a_mangled_file_is_an_error_or_a_preset_within_the_limits(mut maker in maker()) {
        let preset = factory::find("Night Drive").unwrap();
        for format in Format::ALL {
            let play = || render(preset, &Render { bars: Some(1), ..Render::default() });
            let mut bytes = format.write(preset, play).unwrap().bytes;
            for _ in 0..maker.between(1, 6) {
                let (at, from) = (maker.below(bytes.len()), maker.below(bytes.len()));
                match maker.below(8) {
                    0 => bytes.truncate(at + 1),
                    1 => bytes.insert(at, bytes[from]),
                    2..=4 => bytes[at] = bytes[from],
                    _ => bytes[at] = maker.below(256) as u8,
                }
            }
            for loaded in Format::ALL.into_iter().flat_map(|reader| reader.read(&bytes, Import::default())) {
                prop_assert!(loaded.preset.document.check_size().is_ok());
            }
        }
    }
}
