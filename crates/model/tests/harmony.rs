//! Naming, voicing and following chords, and the chords of a key.

use alberti_model::arbitrary::{Maker, maker, seeded};
use alberti_model::*;
use proptest::prelude::*;
use std::collections::HashSet;

fn key(name: &str) -> Key {
    name.parse().unwrap()
}

fn chord(name: &str) -> Chord {
    name.parse().unwrap()
}

fn keys(names: &str) -> Vec<Pitch> {
    names.split_whitespace().map(|name| name.parse().unwrap()).collect()
}

fn numbers(pitches: &[Pitch]) -> Vec<i32> {
    pitches.iter().map(|pitch| pitch.raw()).collect()
}

fn symbols(chart: &str) -> Vec<ChordSymbol> {
    chart.parse::<Chart>().unwrap().symbols().into()
}

fn any_chord(maker: &mut Maker) -> Chord {
    let kind = ChordType::all().nth(maker.below(ChordType::all().len())).unwrap();
    let chord = Chord::new(maker.value(), kind);
    if maker.one_in(3) { chord.over(maker.value()) } else { chord }
}

#[test]
fn held_keys_are_named_and_the_bass_settles_a_tie() {
    for (held, name) in [
        ("C4 E4 G4 A4", "C6"),
        ("A3 C4 E4 G4", "Am7"),
        ("E4 G4 C5", "C/E"),
        ("C5 G3 E4 C4", "C/G"),
        ("C4 E4 A4", "Am/C"),
        ("D4 F4 B4", "Bdim/D"),
        ("E3 G3 B3 C4", "Cmaj7/E"),
        ("F3 G3 B3 D4", "G7/F"),
        ("C3 E3 Bb3", "C7"),
        ("C3 Eb3 Bb3 D4", "Cm9"),
        ("C3 Bb3 E4 A4", "C13"),
        ("C3 E3 Bb3 D#4", "C7#9"),
        ("C4 D4 G4", "Csus2"),
        ("G3 C4 D4", "Gsus4"),
        ("G2 F3 A3 C4", "F/G"),
        ("E4 G#4 C5", "Eaug"),
        ("C4 E4", "C"),
        ("A3 C4", "Am"),
        ("C4 G4", "C5"),
        ("G3 C4", "C5/G"),
    ] {
        assert_eq!(Chord::of_keys(keys(held)), Some(chord(name)), "{held}");
    }
    for held in ["", "C4", "C3 C4", "C4 C#4 D4"] {
        assert_eq!(Chord::of_keys(keys(held)), None, "{held}");
    }
}

#[test]
fn every_type_in_root_position_is_named_with_its_own_notes() {
    for (place, kind) in ChordType::all().enumerate() {
        let played = Chord::new(key("Eb"), kind);
        let named = Chord::of_keys(played.voiced(Voicing::Close, Pitch::MIDDLE_C, false)).unwrap();
        assert!((0..12).all(|number| named.contains(number) == played.contains(number)), "{played}: {named}");
        assert!(place >= 50 || named == played, "{played}: {named}");
    }
}

#[test]
fn any_keys_have_a_nearest_chord_on_one_of_them() {
    for bits in 1..4096 {
        let held: Vec<_> =
            (0..12).filter(|at| bits >> at & 1 == 1).map(|at| Pitch::clamped(60 + at)).collect();
        let nearest = Chord::nearest(held.clone()).unwrap();
        assert!(bits >> nearest.root().get() & 1 == 1 && nearest.bass().raw() == held[0].raw() % 12);
    }
    assert_eq!(Chord::nearest([]), None);
    assert_eq!(Chord::nearest(keys("D4")), Some(chord("D")));
    assert_eq!(Chord::nearest(keys("C3 Bb3")), Some(chord("C7")));
    assert_eq!(Chord::nearest_in(keys("D4"), key("C"), Scale::Major), Some(chord("Dm")));
}

#[test]
fn voicings_lie_around_the_register() {
    let voiced = |name, voicing, bass| numbers(&chord(name).voiced(voicing, Pitch::MIDDLE_C, bass));
    let smooth = ["C", "F", "G", "Am"].map(|name| voiced(name, Voicing::Smooth, false));
    assert_eq!(smooth, [[60, 64, 67], [60, 65, 69], [59, 62, 67], [60, 64, 69]]);
    assert_eq!(voiced("G9", Voicing::Close, false), [55, 59, 62, 65, 69]);
    assert_eq!(voiced("C", Voicing::Open, false), [48, 55, 64]);
    assert_eq!(voiced("C6", Voicing::Drop2, false), [55, 60, 64, 69]);
    assert_eq!(voiced("C/E", Voicing::Smooth, false), [52, 60, 64, 67]);
    assert_eq!(voiced("G/B", Voicing::Smooth, false), [59, 62, 67]);
    assert_eq!(voiced("Am", Voicing::Smooth, true), [45, 60, 64, 69]);
}

#[test]
fn a_line_is_fitted_role_to_role_and_passing_notes_go_to_the_scale() {
    let fitted = |line, from, to, tonic, scale| {
        let fit = |pitch: Pitch| Pitch::clamped(chord(to).fit(chord(from), pitch.raw(), key(tonic), scale));
        keys(line).into_iter().map(fit).collect::<Vec<_>>()
    };
    assert_eq!(fitted("C3 E3 G3", "C", "Fm", "C", Scale::Chromatic), keys("F3 Ab3 C4"));
    assert_eq!(fitted("C3 E3 G3 Bb3", "C7", "Bm7b5", "C", Scale::Major), keys("B2 D3 F3 A3"));
    assert_eq!(fitted("C3 E3 G3 Bb3", "C7", "G", "C", Scale::Major), keys("G2 B2 D3 G3"));
    let run = "C4 D4 E4 F4 G4 A4 B4 C5";
    assert_eq!(fitted(run, "C", "F", "C", Scale::Major), keys("F4 G4 A4 B4 C5 D5 E5 F5"));
    assert_eq!(fitted(run, "C", "Em", "C", Scale::Major), keys("E4 F4 G4 A4 B4 C5 D5 E5"));
    assert_eq!(fitted(run, "C", "A7", "D", Scale::Minor), keys("A3 Bb3 C#4 D4 E4 F4 G4 A4"));
    assert_eq!(fitted(run, "C", "G7", "C", Scale::Chromatic), keys("G3 A3 B3 C4 D4 E4 F4 G4"));
    assert_eq!(fitted("C#4 F#4", "C", "C", "C", Scale::Major), keys("C#4 F#4"));
}

#[test]
fn notes_step_by_scale_degrees() {
    let step = |number, degrees| Scale::Major.set().step(key("C"), number, degrees);
    assert_eq!([step(60, 2), step(64, 1), step(60, -1), step(62, 7), step(-1, 1)], [64, 65, 59, 74, 0]);
    assert_eq!([step(61, 1), step(61, 0)], [63, 61]);
    assert_eq!(Scale::MinorPentatonic.set().step(key("A"), 57, -6), 43);
    assert_eq!(Scale::Chromatic.set().step(key("E"), 60, -5), 55);
}

#[test]
fn one_key_stacks_the_chord_of_the_scale() {
    let stack =
        |scale: Scale, number, notes| numbers(&scale.set().stack(key("C"), Pitch::clamped(number), notes));
    assert_eq!(stack(Scale::Major, 62, 4), [62, 65, 69, 72]);
    assert_eq!(stack(Scale::Chromatic, 71, 3), [71, 74, 77]);
    assert_eq!(stack(Scale::MinorPentatonic, 60, 3), [60, 63, 67]);
    assert_eq!(stack(Scale::WholeTone, 62, 3), [62, 66, 70]);
    assert_eq!(stack(Scale::Major, 70, 3), [70, 74, 77]);
    assert_eq!(stack(Scale::Major, 66, 3), [66, 69, 72]);
    assert_eq!(stack(Scale::Major, 122, 9), [122, 125]);
}

#[test]
fn a_key_lists_its_chords_by_name_and_by_numeral() {
    let (names, numerals): (Vec<_>, Vec<_>) =
        Scale::Minor.set().chords(key("G"), false).iter().map(|chord| (chord.name, chord.numeral)).unzip();
    assert_eq!((names, numerals), (symbols("Gm Adim Bb Cm Dm Eb F"), symbols("i ii° III iv v VI VII")));
    for scale in Scale::all() {
        for ScaleChord { name, numeral, .. } in
            [false, true].map(|sevenths| scale.set().chords(key("E"), sevenths)).concat()
        {
            assert_eq!(name.resolve(key("E"), scale), numeral.resolve(key("E"), scale), "{scale} {numeral}");
            assert_eq!(symbols(&format!("{name} {numeral}")), [name, numeral]);
        }
    }
}

#[test]
fn a_memory_keeps_twelve_notes_a_key_in_order() {
    let (mut memory, c4) = (ChordMemory::default(), Pitch::MIDDLE_C);
    assert_eq!(memory.set(c4, "C", keys("G4 C4 E4 C4")), 0);
    assert_eq!((memory.name(c4), memory.get(c4)), (Some("C"), Some(&Pitch::C_MAJOR[..])));
    assert_eq!(memory.set(c4, "", Pitch::all().take(14)), 2);
    memory.set(c4, "", []);
    assert!(memory.is_empty() && memory.get(c4).is_none());
}

#[test]
fn the_key_is_guessed_from_the_chords() {
    for (chart, tonic, scale) in [
        ("Am F C G", "A", Scale::Minor),
        ("C G Am F", "C", Scale::Major),
        ("Fm7 Bb7 Ebmaj7", "Eb", Scale::Major),
        ("Dm Gm A7", "D", Scale::Minor),
        ("E", "E", Scale::Major),
    ] {
        assert_eq!(guess_key(&symbols(chart)), Some((key(tonic), scale)), "{chart}");
    }
    assert_eq!(guess_key(&symbols("I V N.C.")), None);
}

#[test]
fn suggestions_lead_on_from_the_last_chord() {
    let next = |chart, scale| next_chords(&symbols(chart), key("C"), scale);
    assert_eq!(next("Fm7 Bb7", Scale::Chromatic)[0].to_string(), "Ebmaj7");
    assert_eq!(next("C E7", Scale::Major)[0].to_string(), "Am7");
    assert!(next("Am F C", Scale::Chromatic)[..2].contains(&symbols("G")[0]));
    assert_eq!(next_chords(&[], key("D"), Scale::Minor)[0].to_string(), "Dm");
    for scale in Scale::all() {
        let suggested: HashSet<_> = next("F#", scale).into_iter().collect();
        assert!(suggested.len() == 6 && !suggested.contains(&symbols("F#")[0]), "{scale}");
    }
}

#[test]
fn there_are_a_hundred_progressions_and_no_two_alike() {
    let all = Progression::all();
    assert!(all.len() >= 100);
    let (mut names, mut chords) = (HashSet::new(), HashSet::new());
    for progression in all {
        assert!(progression.numerals.iter().all(|symbol| symbol.is_numeral()), "{}", progression.name);
        assert!(names.insert(progression.name), "{}", progression.name);
        assert!(chords.insert(progression.in_key(key("C"))), "{}", progression.name);
    }
    assert_eq!(all[0].in_key(key("Eb")), symbols("Eb Bb Cm Ab"));
}

proptest! {
    #![proptest_config(seeded(2048))]

    #[test]
    fn a_voicing_ascends_and_has_the_chords_tones_over_its_bass(mut maker in maker()) {
        let (chord, add_bass) = (any_chord(&mut maker), maker.one_in(2));
        let notes = numbers(&chord.voiced(maker.value(), maker.value(), add_bass));
        prop_assert!(notes.is_sorted_by(|a, b| a < b));
        prop_assert!((0..12).all(|class| chord.contains(class) == notes.iter().any(|note| note % 12 == class)));
        prop_assert!(notes[0] % 12 == chord.bass().raw() || !add_bass && chord.bass() == chord.root());
    }

    #[test]
    fn a_fitted_line_keeps_its_contour_and_register(mut maker in maker()) {
        let (from, to) = (any_chord(&mut maker), any_chord(&mut maker));
        let (key, scale): (Key, Scale) = (maker.value(), maker.value());
        let line: Vec<_> = (48..73).map(|number| to.fit(from, number, key, scale)).collect();
        prop_assert!(line.is_sorted(), "{} to {} in {} {}: {:?}", from, to, key, scale, line);
        prop_assert!(line.iter().zip(48..).all(|(moved, number)| (moved - number).abs() < 12));
        let is_same = (from.root(), from.kind()) == (to.root(), to.kind());
        prop_assert!(is_same || line.iter().all(|&note| to.contains(note) || scale.contains(key, note)));
    }

    #[test]
    fn stepping_back_returns_to_a_note_of_the_scale(mut maker in maker()) {
        let (key, scale): (Key, Scale) = (maker.value(), maker.value());
        let (start, degrees) = (scale.snap(key, maker.between(-20, 140)), maker.between(-48, 48));
        let moved = scale.set().step(key, start, degrees);
        prop_assert!(scale.contains(key, moved));
        prop_assert_eq!(scale.set().step(key, moved, -degrees), start);
    }
}
