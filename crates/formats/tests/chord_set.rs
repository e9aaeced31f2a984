//! Ripchord and MPC chord sets, and chords as they are saved in JSON.

use alberti_formats::chord_set::ChordSetFormat::{Mpc, Ripchord};
use alberti_formats::chord_set::{ChordSet, ChordSetFormat, SIZE_LIMIT, sniff};
use alberti_formats::{factory, preset_json};
use alberti_model::arbitrary::{maker, seeded};
use alberti_model::*;
use proptest::prelude::*;

const RIPCHORD: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<ripchord>
  <preset>
    <input note="48"><chord name="C" notes="60;64;67"/></input>
    <input note="50"><chord name="D&#233;j&#224; &amp; vu" notes="69;62;65"/></input>
  </preset>
</ripchord>"#;

const MPC: &str = r#"{"progression": {"name": "Two", "rootNote": "Eb", "scale": "Pentatonic Minor",
  "recordingOctave": 2, "chords": [
    {"name": "Ebm", "role": "Root", "notes": [51, 58, 66]},
    {"name": "Gb", "role": "Normal", "notes": [54, 58, 61]}]}}"#;

fn chords(set: &ChordSet) -> Vec<String> {
    let line = |(key, name, notes): (Pitch, &str, &[Pitch])| {
        format!("{} {name} {:?}", key.get(), notes.iter().map(|note| note.get()).collect::<Vec<_>>())
    };
    set.memory.iter().map(line).collect()
}

fn fault(format: ChordSetFormat, text: &str) -> String {
    format.read(text.as_bytes()).unwrap_err().to_string()
}

fn assert_remarks(set: &ChordSet, parts: &[&str]) {
    assert_eq!(set.remarks.len(), parts.len(), "{:?}", set.remarks);
    for (remark, part) in set.remarks.iter().zip(parts) {
        assert!(remark.contains(part), "{remark}");
    }
}

#[test]
fn a_ripchord_preset_puts_each_chord_on_its_key() {
    let set = Ripchord.read(RIPCHORD.as_bytes()).unwrap();
    assert_eq!(chords(&set), ["48 C [60, 64, 67]", "50 Déjà & vu [62, 65, 69]"]);
    assert_remarks(&set, &[]);
}

#[test]
fn an_mpc_progression_fills_the_keys_from_36() {
    let set = Mpc.read(MPC.as_bytes()).unwrap();
    assert_eq!(chords(&set), ["36 Ebm [51, 58, 66]", "37 Gb [54, 58, 61]"]);
    assert_eq!((set.name.as_str(), set.key, set.scale), ("Two", Key::new(3), Some(Scale::MinorPentatonic)));
    assert_remarks(&set, &[]);
}

#[test]
fn both_are_recognised_and_read_in_any_encoding() {
    for (format, text) in [(Ripchord, RIPCHORD), (Mpc, MPC)] {
        let marked = format!("\u{FEFF}{}\0", text.replace('\n', "\r\n"));
        let wide: Vec<_> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [text.as_bytes(), marked.as_bytes(), &wide] {
            assert_eq!((sniff(bytes), format.read(bytes)), (Some(format), format.read(text.as_bytes())));
        }
    }
    assert_eq!(ChordSetFormat::of("Soul.RPC".as_ref()), Some(Ripchord));
    let preset = preset_json::to_string(&factory::presets()[0]);
    for other in
        [&preset, r#"{"version": 1, "info": {"progression": "x"}}"#, "<html/>", "title:<ripchord>", ""]
    {
        assert_eq!(sniff(other.as_bytes()), None, "{other}");
    }
}

#[test]
fn an_odd_ripchord_preset_loads_and_says_what_was_dropped() {
    let text = r#"<!DOCTYPE ripchord><!-- old --><ripchord><KeyboardMapping name="Old" colour="red">
        <mapping note=" 40 "><chord notes='60; 64;;200;' name='R&B'></chord><extra/></mapping>
        <mapping note="41"><chord name="" notes=""/></mapping>
        <mapping note="42"/>
        <mapping note="43"><chord notes="1"/></mapping>
        <mapping note="43"><chord notes="1;2;3;4;5;6;7;8;9;10;11;12;13"/></mapping>
        <mapping note="128"><chord notes="60"/></mapping>
        </KeyboardMapping></ripchord> </preset></ripchord>"#;
    let set = Ripchord.read(text.as_bytes()).unwrap();
    assert_eq!(set.name, "Old");
    assert_eq!(chords(&set), ["40 R&B [60, 64]", "43  [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]"]);
    let told =
        ["200", "F2 has no notes", "F#2 has no notes", "last was kept", "lowest 12", "key 128", "follows"];
    assert_remarks(&set, &told);
}

#[test]
fn an_odd_progression_loads_and_says_what_was_dropped() {
    let text = r#"{"by": "me", "progression": {"name": "a\",]", "scale": "Gypsy", "rootNote": null, "chords": [
        {"name": 7, "notes": [60.0, "64", -1,],}, {"notes": []}, {"notes": [62]},],},} junk"#;
    assert_eq!(sniff(text.as_bytes()), Some(Mpc));
    let set = Mpc.read(text.as_bytes()).unwrap();
    assert_eq!((set.name.as_str(), set.key, set.scale), ("a\",]", None, None));
    assert_eq!(chords(&set), ["36 7 [60, 64]", "38  [62]"]);
    assert_remarks(&set, &["-1", "C#2 has no notes", "Gypsy", "follows"]);

    let many = format!(r#"{{"progression": {{"chords": [{}]}}}}"#, r#"{"notes": [60]},"#.repeat(100));
    let set = Mpc.read(many.as_bytes()).unwrap();
    assert_eq!(set.memory.len(), 92);
    assert_remarks(&set, &["8 chords"]);
}

#[test]
fn a_bad_file_names_its_fault_and_line() {
    for (format, text, start) in [
        (Ripchord, RIPCHORD.replace("62", "sixty"), "line 5: `sixty` is not a note"),
        (Ripchord, RIPCHORD.replace(" note=\"48\"", ""), "line 4: `<input>` has no `note`"),
        (Ripchord, RIPCHORD.replace("\"48\"", "48"), "line 4: an attribute is malformed"),
        (Ripchord, RIPCHORD.replace("</preset>", "</set>"), "line 6: this is not sound XML"),
        (Ripchord, RIPCHORD.replace("</ripchord>", ""), "line 7: the file ends too soon: `</ripchord>`"),
        (Ripchord, "<svg/>".into(), "line 1: this is not a Ripchord preset"),
        (Ripchord, "<ripchord/>".into(), "there are no chords"),
        (Ripchord, MPC.into(), "this is not a Ripchord preset"),
        (Mpc, MPC.replace("61", "61.5"), "line 4, at progression.chords[1].notes[2]: `61.5` is not a note"),
        (Mpc, MPC.replace("chords", "pads"), "line 4, at progression: missing field `chords`"),
        (Mpc, MPC.replace("]}}", ""), "line 4, at progression.chords: the file ends too soon"),
        (Mpc, "{}".into(), "line 1: missing field `progression`"),
        (Mpc, " \n".into(), "the file is empty"),
    ] {
        assert!(fault(format, &text).starts_with(start), "{}", fault(format, &text));
    }
}

#[test]
fn a_huge_or_deep_file_is_refused_with_its_limit() {
    assert!(fault(Mpc, &" ".repeat(SIZE_LIMIT + 1)).contains("the limit is 1 MiB"));
    assert!(fault(Mpc, &format!("{{\"x\": {}", "[".repeat(500_000))).contains("the limit is 32 levels"));
    assert!(
        fault(Ripchord, &format!("<ripchord>{}", "<a>".repeat(300_000))).contains("the limit is 32 levels")
    );
    let bomb = r#"<!DOCTYPE r [<!ENTITY a "ha"><!ENTITY b "&a;&a;&a;">]><ripchord>&b;</ripchord>"#;
    assert!(fault(Ripchord, bomb).contains("XML entities"));
}

#[test]
fn a_memory_is_saved_by_key_name_and_read_in_shorter_forms() {
    let read = |json: &str| serde_json::from_str::<ChordMemory>(json).map_err(|error| error.to_string());
    let memory = read(r#"{"50": [65, "D4"], "C3": {"name": "C", "notes": ["C4", "E4"]}}"#).unwrap();
    let saved = serde_json::to_string(&memory).unwrap();
    assert_eq!(saved, r#"{"C3":{"name":"C","notes":["C4","E4"]},"D3":{"notes":["D4","F4"]}}"#);
    assert_eq!(read(&saved), Ok(memory));
    assert!(read(r#"{"C3": [60], "48": [62]}"#).unwrap_err().contains("duplicate field `C3`"));
    assert!(read(r#"{"C3": [1,2,3,4,5,6,7,8,9,10,11,12,13]}"#).unwrap_err().contains("the limit is 12"));
    assert!(read(r#"{"C3": ["H4"]}"#).unwrap_err().contains("H4"));
}

#[test]
fn a_chord_symbol_is_saved_as_its_text() {
    let symbols: Vec<ChordSymbol> = serde_json::from_str(r#"["A#-7", "bVII", "N.C."]"#).unwrap();
    assert_eq!(serde_json::to_string(&symbols).unwrap(), r#"["A#m7","bVII","N.C."]"#);
    assert!(
        serde_json::from_str::<Chord>(r#""H7""#).unwrap_err().to_string().contains("`H7` is not a chord")
    );
}

proptest! {
    #![proptest_config(seeded(1024))]

    #[test]
    fn a_mangled_set_is_an_error_or_has_chords(mut maker in maker()) {
        for (format, text) in [(Ripchord, RIPCHORD), (Mpc, MPC)] {
            let mut bytes = text.as_bytes().to_vec();
            for _ in 0..maker.between(1, 4) {
                let (at, from) = (maker.below(bytes.len()), maker.below(bytes.len()));
                bytes[at] = if maker.one_in(4) { maker.below(256) as u8 } else { bytes[from] };
            }
            match format.read(&bytes) {
                Ok(set) => prop_assert!(!set.memory.is_empty()),
                Err(error) => prop_assert!(!error.to_string().contains(char::is_control)),
            }
        }
    }
}
