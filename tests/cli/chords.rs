//! `chords`, `render --chords`, and chord sets as files.

use crate::home::{Home, column};
use serde_json::json;

#[test]
fn a_chart_is_spelt_out_with_a_bar_for_each_chord() {
    let (home, chart) = (Home::new(), "Am7_|_F/A_-_V7");
    assert_eq!(
        home.json(&format!("chords {chart}")),
        [
            json!({"beat": 0.0, "length": 4.0, "name": "Am7", "root": 9, "bass": 9, "notes": [9, 0, 4, 7]}),
            json!({"beat": 4.0, "length": 4.0, "name": "F/A", "root": 5, "bass": 9, "notes": [5, 9, 0]}),
            json!({"beat": 8.0, "length": 4.0, "name": "G7", "root": 7, "bass": 7, "notes": [7, 11, 2, 5]}),
        ]
    );
    let table = home.run("chords Am").succeeds().out;
    assert!(
        table.lines().nth(1).unwrap().split_whitespace().eq(["0.00", "4.00", "Am", "A", "C", "E"]),
        "{table}"
    );
    home.run("chords Am_Fxyz_C").fails_with("Fxyz");
}

#[test]
fn notes_are_named_and_the_bass_settles_a_tie() {
    for (notes, name) in
        [("E4,G4,C5", "C/E"), ("C4,E4,G4,A4", "C6"), ("A3,C4,E4,G4", "Am7"), ("C3,E3,Bb3", "C7")]
    {
        assert_eq!(Home::new().json(&format!("chords --notes {notes}"))[0]["name"], name);
    }
}

#[test]
fn render_holds_each_chord_for_a_bar_and_they_are_heard_again_in_its_file() {
    let home = Home::new();
    let notes = home.json("render --chords Am_F_C_G_Em");
    let roots: Vec<_> = column(&notes, "pitch").iter().step_by(8).map(|pitch| pitch % 12.0).collect();
    assert_eq!((notes.len(), roots), (40, vec![9.0, 5.0, 0.0, 7.0, 4.0]));
    home.run("render --chords Am_F_C_G_Em -o loop.mid").succeeds();
    let heard = home.json("chords loop.mid");
    assert!(heard.iter().map(|chord| &chord["name"]).eq(["Am", "F", "C", "G", "Em"]), "{heard:?}");
    home.run("convert loop.mid --chords -o chords.json").succeeds();
    assert_eq!(column(&home.json("render chords.json"), "length"), [4.0; 15]);
    home.run("render --chords Am_H9").fails_with("H9");
}

#[test]
fn a_chord_set_opens_wherever_a_preset_does() {
    let home = Home::new();
    let ripchord = r#"<ripchord><preset><input note="36"><chord name="C" notes="60;64;67"/></input></preset></ripchord>"#;
    let mpc = r#"{"progression": {"name": "One", "chords": [{"name": "C", "notes": [60, 64, 67]}]}}"#;
    for (name, text) in [("set.rpc", ripchord), ("set.progression", mpc)] {
        std::fs::write(home.path(name), text).unwrap();
        home.run(&format!("convert {name} -o set.json")).succeeds();
        for preset in [name, "set.json"] {
            assert_eq!(
                column(&home.json(&format!("render {preset} --hold 36")), "pitch"),
                [60.0, 64.0, 67.0]
            );
        }
        std::fs::write(home.path(name), &text[..50]).unwrap();
        home.run(&format!("render {name}")).fails_with(name);
    }
}

#[test]
fn tracker_text_says_what_it_cannot_hold_of_chords_and_their_followers() {
    let remarks = Home::new().run("convert Four_Chord_Loop -o loop.txt").succeeds().err;
    for part in ["Chords track has no notes of its own: track 1", "over C major on middle C: track 2"] {
        assert!(remarks.contains(part), "{remarks}");
    }
}
