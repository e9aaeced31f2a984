//! Reading and writing chords, numerals and charts.

use alberti_model::arbitrary::{maker, seeded};
use alberti_model::*;
use proptest::prelude::*;

fn key(name: &str) -> Key {
    name.parse().unwrap()
}

fn tones(symbol: &str) -> Vec<u8> {
    let mut tones: Vec<_> =
        symbol.parse::<Chord>().unwrap().pitch_classes().iter().map(|k| k.get()).collect();
    tones.sort_unstable();
    tones
}

fn named(chart: &str, tonic: &str, scale: Scale) -> String {
    let chart: Chart = chart.parse().unwrap();
    let names: Vec<_> = chart.symbols().iter().map(|s| s.named_in(key(tonic), scale).to_string()).collect();
    names.join(" ")
}

fn chart(text: &str) -> String {
    text.parse::<Chart>().map_or_else(|error| error, |chart| chart.to_string())
}

#[test]
fn every_spelling_of_a_chord_gives_its_tones() {
    let cases: &[(&str, &[u8])] = &[
        ("C c CM Cmaj Cma Cmajor B# Dbb", &[0, 4, 7]),
        ("Cm cm Cmin Cmi C- C− CMIN Cminor", &[0, 3, 7]),
        ("Cdim C° Co Cº Cmb5 Cm(b5) Cm-5", &[0, 3, 6]),
        ("Caug C+ C+5 C(#5) C5+", &[0, 4, 8]),
        ("C5 C(no3) Comit3 C(no3rd)", &[0, 7]),
        ("Csus Csus4 C4 C(sus4)", &[0, 5, 7]),
        ("Csus2", &[0, 2, 7]),
        ("Csus2sus4 Csus24 Csus4add9", &[0, 2, 5, 7]),
        ("C7 Cdom7 C⁷ C(7)", &[0, 4, 7, 10]),
        ("Cmaj7 CM7 Cma7 CMaj7 CMA7 CΔ CΔ7 C△7 C∆ C^ C^7 C7M Cj7 C(maj7)", &[0, 4, 7, 11]),
        ("Cm7 Cmin7 Cmi7 C-7 C–7 CMI7", &[0, 3, 7, 10]),
        ("Cm7b5 Cø Cø7 CØ7 Ch7 C-7♭5 Cm7(b5) Cm7-5 Cm7/5-", &[0, 3, 6, 10]),
        ("Cdim7 C°7 Co7", &[0, 3, 6, 9]),
        ("CmM7 Cm(maj7) Cmmaj7 Cminmaj7 C-Δ7 C-^ Cm/maj7 Cm#7 Cm(M7) Cm7M", &[0, 3, 7, 11]),
        ("C6 CM6 Cmaj6 Cadd6 Cadd13", &[0, 4, 7, 9]),
        ("C6/9 C69 C6add9 C6(9) C6/9/E", &[0, 2, 4, 7, 9]),
        ("Cadd9 Cadd2 C2 C(9) C(add9) Cadd(9) CMadd9", &[0, 2, 4, 7]),
        ("Cmadd9 Cm(add9) C-add9 Cm(9)", &[0, 2, 3, 7]),
        ("C7sus4 C7sus Csus7 C7/4", &[0, 5, 7, 10]),
        ("C7#5 C+7 C7+ Caug7 C7aug C7+5 C7(♯5)", &[0, 4, 8, 10]),
        ("Cmaj7#5 C+M7 Caugmaj7 CΔ#5", &[0, 4, 8, 11]),
        ("C9 C7(9) C7/9 C7add9", &[0, 2, 4, 7, 10]),
        ("Cmaj9 CΔ9 C^9 C7M(9)", &[0, 2, 4, 7, 11]),
        ("C7b9 C7(b9) C7-9 C7/b9", &[0, 1, 4, 7, 10]),
        ("C7(b9,#11) C7#11b9 C7(#11)(b9) C7(b9#11)", &[0, 1, 4, 6, 7, 10]),
        ("C7#5b9 C7b9#5 C+7b9", &[0, 1, 4, 8, 10]),
        ("C7alt Calt", &[0, 1, 3, 4, 8, 10]),
        ("C13", &[0, 2, 4, 7, 9, 10]),
        ("C13b9", &[0, 1, 4, 7, 9, 10]),
        ("Cm11", &[0, 2, 3, 5, 7, 10]),
        ("Cmaj13(#9,no5)", &[0, 3, 4, 9, 11]),
        ("C°7(maj7)", &[0, 3, 6, 9, 11]),
    ];
    for (spellings, expected) in cases {
        for spelling in spellings.split(' ') {
            assert_eq!(tones(spelling), *expected, "{spelling}");
        }
    }
}

#[test]
fn every_type_has_its_own_name_on_every_root_and_bass() {
    assert!(ChordType::all().len() >= 60);
    for kind in ChordType::all() {
        assert_eq!(ChordType::all().filter(|&other| other == kind).count(), 1, "{kind}");
        for (root, bass) in Key::all().flat_map(|root| Key::all().map(move |bass| (root, bass))) {
            let chord = Chord::new(root, kind).over(bass);
            assert_eq!(chord.to_string().parse(), Ok(chord));
        }
    }
}

#[test]
fn tones_come_in_role_order_and_a_foreign_bass_last() {
    let chord: Chord = "D9/G".parse().unwrap();
    assert_eq!(chord.pitch_classes().as_slice(), ["D", "F#", "A", "C", "E"].map(key));
    assert_eq!(chord.pitch_classes_with_bass().as_slice(), ["D", "F#", "A", "C", "E", "G"].map(key));
    assert!(chord.contains(55) && chord.contains(-6) && !chord.contains(65));
}

#[test]
fn a_bad_symbol_is_named() {
    let bad =
        "H7 Cx Cmm C77 C8 C1 C/ C/H C/9 C7(b9 C7) C() Cadd Csus3 Cmaj7b Cb3 VIII Iv I6/4 V65 dim 7 é C7//E";
    for text in bad.split(' ') {
        let error = text.parse::<ChordSymbol>().expect_err(text);
        assert!(error.starts_with(&format!("`{text}` is not a chord: ")), "{error}");
    }
    assert!("C13(b9,#9,add9,#11,b13)".parse::<Chord>().unwrap_err().contains("at most 8 tones"));
    assert!("V7".parse::<Chord>().unwrap_err().contains("by name"));
}

#[test]
fn a_symbol_keeps_its_sharp_or_flat() {
    assert_eq!(chart("A#m bb7 G♭Δ/b♭ Cb nc iim7b5 V7/ii"), "A#m Bb7 Gbmaj7/Bb Cb N.C. iiø7 V7/ii");
    let moved = |text: &str, by| text.parse::<ChordSymbol>().unwrap().transposed(by).to_string();
    assert_eq!([moved("C/E", 3), moved("A#", -12), moved("vi", 3)], ["Eb/G", "A#", "vi"]);
}

#[test]
fn numerals_follow_key_and_scale() {
    let major = "I ii7 V7 vi vii° iiø7 bVII bVI bIII V/V V7/ii vii°7/V IV/5 I/3 #iv° IIm7 I6/9";
    let in_c = "C Dm7 G7 Am Bdim Dm7b5 Bb Ab Eb D A7 F#dim7 F/G C/E F#dim Dm7 C6/9";
    assert_eq!(named(major, "C", Scale::Major), in_c);
    assert_eq!(named(major, "C", Scale::Chromatic), in_c);
    let minor = "i III bIII VI bVI VII bVII V v vii°7 #vii° bII";
    for scale in [Scale::Minor, Scale::MinorPentatonic, Scale::Blues] {
        assert_eq!(named(minor, "A", scale), "Am C C F F G G E Em G#dim7 G#dim Bb");
    }
    assert_eq!(named("i IV vi° VII", "D", Scale::Dorian), "Dm G Bdim C");
    assert_eq!(ChordSymbol::NO_CHORD.resolve(key("C"), Scale::Major), None);
}

#[test]
fn names_take_the_sharps_or_flats_of_the_key() {
    assert_eq!(named("I iii IV V/7 vii°", "F#", Scale::Major), "F# A#m B C#/E# E#dim");
    assert_eq!(named("I ii IV bVII", "Db", Scale::Major), "Db Ebm Gb B");
    assert_eq!(named("i III V/#7 VI", "C#", Scale::Minor), "C#m E G#/B# A");
    assert_eq!(chart("Db Eb F# Ab Bb C#m G#m E/G#"), {
        let chords = ["C#", "D#", "Gb", "G#", "A#", "Dbm", "Abm", "E/Ab"];
        chords.map(|name| name.parse::<Chord>().unwrap().to_string()).join(" ")
    });
}

#[test]
fn a_chart_is_parted_as_people_type_it() {
    for text in [
        "Am F C G",
        "| Am | F | C | G |",
        "Am,F, C ,G,",
        "Am - F – C — G",
        "Am-F-C-G",
        "Am–F–C–G",
        "\u{FEFF}Am\tF\r\n\r\nC\u{A0}G\r",
        "|: Am / / / | F | C G :||",
        "[Am] [F] -> C → G",
    ] {
        assert_eq!(chart(text), "Am F C G", "{text:?}");
    }
    assert_eq!(
        chart("C- C-7 - D-7-G7 % C7(b9, #11),F I-V-vi-bVII"),
        "Cm Cm7 Dm7 G7 G7 C7b9#11 F I V vi bVII"
    );
}

#[test]
fn a_bad_chart_says_where_and_why() {
    assert_eq!(chart("Am F Cxyz G"), "chord 3: `Cxyz` is not a chord: `xyz` is not understood");
    assert!(chart("Am F\nC H7").starts_with("line 2, chord 4: `H7` is not a chord"));
    assert!(chart("% C").contains("no chord before it"));
    assert!(chart(" | | ").contains("no chords"));
    assert_eq!("C ".repeat(Chart::LIMIT).parse::<Chart>().unwrap().symbols().len(), Chart::LIMIT);
    assert!(chart(&"C-".repeat(1_000_000)).contains("the limit is 4,096"));
    assert!(chart(&"(".repeat(1_000_000)).len() < 200);
}

proptest! {
    #![proptest_config(seeded(4096))]

    #[test]
    fn whatever_is_read_is_shown_so_that_it_reads_the_same(mut maker in maker()) {
        let roots = ["C", "bb", "F#", "V", "ii", "bVII", "vii"];
        let parts: Vec<_> = "m maj Δ ø ° + - b # 2 4 5 6 7 9 11 13 sus add no3 no5 alt ( ) , / /E /V /5".split(' ').collect();
        let mut text = roots[maker.below(roots.len())].to_string();
        for _ in 0..maker.below(6) {
            text += parts[maker.below(parts.len())];
        }
        if let Ok(chart) = text.parse::<Chart>() {
            prop_assert_eq!(chart.to_string().parse(), Ok(chart), "{}", text);
        }
    }

    #[test]
    fn a_name_in_any_key_is_the_same_chord(mut maker in maker()) {
        let kind = ChordType::all().nth(maker.below(ChordType::all().len())).unwrap();
        let chord = Chord::new(maker.value(), kind).over(maker.value());
        let name = chord.name_in(maker.value(), maker.value::<alberti_model::Scale>());
        prop_assert!(!name.contains("##") && !name[1..].starts_with("bb"), "{}", name);
        prop_assert_eq!(name.parse(), Ok(chord));
    }
}
