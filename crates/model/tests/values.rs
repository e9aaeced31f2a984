//! Values read their own text, and the tables hold what they should.

use alberti_model::*;

fn reads_its_own_text(spec: &Spec, name: &str) {
    for raw in spec.min..=spec.max.min(spec.min + 6000) {
        let text = spec.text(raw);
        assert_eq!(spec.parse(&text), Some(raw), "{name}: {text}");
        let bare = text.strip_suffix(spec.unit).unwrap_or(&text).to_uppercase();
        assert_eq!(spec.parse(&format!(" {bare} ")), Some(raw), "{name}: {bare}");
    }
}

#[test]
fn every_value_reads_its_own_text_with_or_without_the_unit_in_any_case() {
    ParamId::all().take(24).for_each(|id| reads_its_own_text(&id.spec(), &id.name()));
    LaneKind::all().for_each(|kind| reads_its_own_text(kind.spec(), kind.name()));
    for spec in [Pitch::SPEC, NoteLength::SPEC, Offset::SPEC, Tempo::SPEC, BeatUnit::SPEC] {
        reads_its_own_text(&spec, "other");
    }
}

#[test]
fn a_value_out_of_range_is_refused_with_the_range() {
    assert_eq!("201".parse::<Gate>(), Err("`201` is not valid here: expected 1 % to 200 %".into()));
    assert_eq!(LaneKind::Gate.spec().expected(), "Track, or 1 % to 200 %");
    assert!("nan".parse::<FreeRate>().is_err());
    assert!("17".parse::<Selection>().is_err());
}

#[test]
fn middle_c_is_c4_and_flats_are_read() {
    let number = |name: &str| name.parse::<Pitch>().map(Pitch::get).ok();
    assert_eq!(
        ["C4", "db4", "Bb3", "b3", "C-1", "G9", "G#9"].map(number),
        [60, 61, 58, 59, 0, 127, 128].map(|n| (n < 128).then_some(n))
    );
}

#[test]
fn rates_run_from_slow_to_fast_and_have_their_lengths() {
    let ticks: Vec<_> = Rate::all().map(Rate::ticks).collect();
    assert!(ticks.is_sorted_by(|a, b| a > b));
    let beats = |name: &str| name.parse::<Rate>().unwrap().beats();
    assert_eq!(["4/1", "1/8D", "1/8T", "1/64"].map(beats), [16.0, 0.75, 1.0 / 3.0, 0.0625]);
}

#[test]
fn scales_differ_and_snap_to_the_nearer_lower_note() {
    let notes = |scale: Scale| (0..12).filter(|&n| scale.contains(Key::default(), n)).collect::<Vec<_>>();
    let distinct: std::collections::BTreeSet<_> = Scale::all().map(notes).collect();
    assert_eq!(distinct.len(), 32);
    let d: Key = "D".parse().unwrap();
    assert_eq!([60, 61, 65, 66].map(|n| Scale::Major.snap(d, n)), [59, 61, 64, 66]);
}

#[test]
fn notes_outside_midi_clamp_fold_or_skip() {
    let fit = |rule: OutOfRange| [-1, 60, 130].map(|n| rule.fit(n).map(Pitch::get));
    assert_eq!(fit(OutOfRange::Clamp), [Some(0), Some(60), Some(127)]);
    assert_eq!(fit(OutOfRange::Fold), [Some(11), Some(60), Some(118)]);
    assert_eq!(fit(OutOfRange::Skip), [None, Some(60), None]);
}

#[test]
fn a_controller_reaches_both_ends_of_every_parameter() {
    for param in ParamId::all().filter(|&id| id != ParamId::Global(GlobalParam::Program)) {
        let binding = Binding { channel: Channel::default(), controller: Data::default(), param };
        let ends = [0, 127].map(|position| binding.value(Data::clamped(position)));
        assert_eq!(ends, [param.spec().min, param.spec().max], "{}", param.name());
    }
}
