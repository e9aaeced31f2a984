//! Patterns into keyboard presets, and back.

use alberti_engine::{Render, render};
use alberti_hardware::keyboard::*;
use alberti_model::arbitrary::{maker, seeded};
use alberti_model::*;
use proptest::prelude::*;

const TRACK: TrackId = TrackId::FIRST;

fn play(preset: &Preset, hold: &[Pitch], bars: u32) -> Performance {
    render(preset, &Render { hold: hold.into(), bars: Some(bars), ..Render::default() })
}

fn chord() -> Vec<Pitch> {
    [60, 64, 67].map(Pitch::clamped).into()
}

fn fitted(preset: &Preset) -> Fitted {
    let pattern = PatternId::default();
    fit(preset, &Target { track: TRACK, pattern, chord: chord(), generation: Generation::March2026 }, &play)
}

/// A track of sixteenths. Steps are apart by spaces: `.` rests, `,` joins a chord, `:` gives a length.
fn drawn(source: Source, steps: &str) -> Preset {
    let mut preset = Preset::default();
    preset.document.track_mut(TRACK).setup.source = source;
    let params = preset.params.track_mut(TRACK);
    (params.order, params.rate) = (Order::Off, Rate::SIXTEENTH);
    *pattern(&mut preset) = Pattern::new(StepCount::of(steps.split_whitespace().count()));
    for (step, text) in pattern(&mut preset).steps_mut().iter_mut().zip(steps.split_whitespace()) {
        for note in text.split(',').filter(|&note| note != ".") {
            let (tone, length) = note.split_once(':').unwrap_or((note, "1"));
            step.add(Note { length: length.parse().unwrap(), ..Note::new(tone.parse().unwrap()) });
        }
    }
    preset
}

fn pattern(preset: &mut Preset) -> &mut Pattern {
    preset.pattern_mut(TRACK, PatternId::default())
}

fn with(mut preset: Preset, name: &str, value: &str) -> Preset {
    let id = ParamId::try_from(name.to_owned()).unwrap();
    preset.params.set(id, id.spec().check(value).unwrap());
    preset
}

fn with_lane(mut preset: Preset, lane: LaneKind, value: &str) -> Preset {
    pattern(&mut preset).set_lane_value(lane, 0, lane.spec().check(value).unwrap());
    preset
}

/// Each note as `step:semitones`, with `~` for a tie.
fn spelled(fitted: &Fitted) -> String {
    let spell = |note: &KeyboardNote| {
        format!("{}:{}{}", note.step, if note.tie { "~" } else { "" }, note.semitones())
    };
    fitted.preset.notes().iter().map(spell).collect::<Vec<_>>().join(" ")
}

#[test]
fn long_notes_become_ties_and_come_back_as_drawn() {
    let mut preset = drawn(Source::Notes, "G4,C4:3 . . . D#3 D#3 . B6");
    let fitted = fitted(&preset);
    assert_eq!(spelled(&fitted), "0:67 0:60 1:~60 2:~60 4:51 5:51 7:95");
    assert_eq!(fitted.preset.header().to_string(), "7 notes, 8 steps of 1/16, gate 80 %");
    assert_eq!(fitted.losses, []);
    assert_eq!(Imported::new(&fitted.preset).pattern, *pattern(&mut preset));
}

#[test]
fn intervals_keep_their_sign_and_the_keyboards_whole_range() {
    let mut preset = drawn(Source::Intervals, "+0 -5,+16 -107 +95,-13");
    let fitted = fitted(&preset);
    assert_eq!((spelled(&fitted), &fitted.losses[..]), ("0:0 1:-5 1:16 2:-107 3:95 3:-13".into(), &[][..]));
    assert_eq!(Imported::new(&fitted.preset).pattern, *pattern(&mut preset));
}

#[test]
fn an_arp_track_is_fixed_over_the_chord_for_one_turn_of_its_order() {
    let fitted = fitted(&with(with(Preset::default(), "T1 Order", "Up-Down"), "T1 Octaves", "+1"));
    assert_eq!(spelled(&fitted), "0:0 1:4 2:7 3:4 4:12 5:16 6:19 7:16");
    assert_eq!((fitted.preset.header().length, fitted.losses), (8, vec![]));
}

#[test]
fn a_keys_track_is_fixed_over_the_chord() {
    assert_eq!(spelled(&fitted(&drawn(Source::Keys, "K1 K3 K2-1 K4"))), "0:0 1:7 2:-8 3:12");
}

#[test]
fn what_plain_notes_can_carry_is_written_into_them() {
    let mut preset =
        with_lane(with(drawn(Source::Notes, "C4 D4 E4"), "T1 Rate", "1/8"), LaneKind::Transpose, "12");
    pattern(&mut preset).direction = Direction::PingPong;
    let fitted = fitted(&with(preset, "T1 Transpose", "1"));
    assert_eq!((spelled(&fitted), &fitted.losses[..]), ("0:73 1:63 2:65 3:63".into(), &[][..]));
    assert_eq!(fitted.remarks, ["Transpose lane: written into the notes."]);
}

#[test]
fn a_half_note_rate_becomes_tied_quarters() {
    let fitted = fitted(&with(drawn(Source::Notes, "C4 D4"), "T1 Rate", "1/2"));
    assert_eq!(fitted.preset.header().to_string(), "4 notes, 4 steps of 1/4, gate 60 %");
    assert_eq!(fitted.losses, []);
}

#[test]
fn each_thing_that_does_not_fit_is_listed_and_nothing_else() {
    let two = || drawn(Source::Notes, "C4 D4");
    let rate = |text: &str| text.parse::<Rate>().unwrap();
    let cases = [
        (drawn(Source::Intervals, &"+0,+7 ".repeat(40)), vec![Loss::TooManyNotes(80, 64)]),
        (drawn(Source::Notes, &"C4 . . ".repeat(43).replacen("C4 .", "C4 D4", 1)), vec![Loss::TooLong(129)]),
        (drawn(Source::Notes, "B6 C7 G9"), vec![Loss::TooHigh(2)]),
        (drawn(Source::Intervals, "+96 -108"), vec![Loss::TooWide(2)]),
        (with(drawn(Source::Intervals, "+127 +0"), "T1 Transpose", "9"), vec![Loss::TooWide(1)]),
        (drawn(Source::Intervals, "+0:2 . +3 +4"), vec![Loss::Lengths(1)]),
        (with(two(), "T1 Swing", "30"), vec![Loss::Swing(Swing::clamped(30))]),
        (with(two(), "T1 Rate", "1/32T"), vec![Loss::Rate(rate("1/32T"), rate("1/16T"))]),
        (with(two(), "T1 Sync", "Off"), vec![Loss::FreeRate(FreeRate::default(), Rate::EIGHTH)]),
        (with(drawn(Source::Notes, "C4,E4 ."), "T1 Order", "Up"), vec![Loss::StepArpeggio]),
        (with(drawn(Source::Intervals, "+1"), "Scale", "Major"), vec![Loss::Scale("Major".parse().unwrap())]),
        (with_lane(two(), LaneKind::CcA, "5"), vec![Loss::Lane(LaneKind::CcA)]),
        (with_lane(two(), LaneKind::Nudge, "-20"), vec![Loss::Lane(LaneKind::Nudge)]),
        (with_lane(two(), LaneKind::Ratchet, "4"), vec![Loss::Lane(LaneKind::Ratchet)]),
        (with_lane(two(), LaneKind::Gate, "20"), vec![Loss::Lane(LaneKind::Gate), Loss::Lengths(1)]),
        (with_lane(two(), LaneKind::Chance, "50"), vec![Loss::Lane(LaneKind::Chance), Loss::Varies]),
        (with(Preset::default(), "T1 Order", "Dice"), vec![Loss::Varies]),
    ];
    for (preset, losses) in cases {
        assert_eq!(fitted(&preset).losses, losses);
    }
}

#[test]
fn an_import_lists_what_alberti_cannot_hold() {
    let note = |step, semitone, tie| KeyboardNote { step, velocity: 9, semitone, octave: 5, tie };
    let notes = (0..10).map(|semitone| note(1, semitone, false)).chain([note(0, 0, true)]).collect();
    let preset =
        KeyboardPreset::new(Kind::Seq, 2, 0, KeyboardRate::new(0, 0).unwrap(), Mode::Newest, notes).unwrap();
    assert_eq!(
        Imported::new(&preset).losses,
        [Loss::CrowdedSteps(2, 8), Loss::ZeroGate, Loss::TieAcrossLoop]
    );
}

/// Start, pitch and velocity, and length, of the notes in the first bars.
fn heard(preset: &Preset, hold: &[Pitch], beats: f64) -> Vec<((i64, Pitch, Velocity), f64)> {
    let bars = (2.0 * beats / preset.document.info.metre.bar_beats()).ceil() as u32;
    let notes = play(preset, hold, bars).notes().into_iter().filter(|note| note.beat < beats - 0.001);
    let mut notes: Vec<_> =
        notes.map(|n| (((n.beat * 96.0).round() as i64, n.pitch, n.velocity), n.length)).collect();
    notes.sort_by_key(|note| note.0);
    notes
}

/// A random track, with each of its troubles removed by chance so that some fit.
fn tamed(mut wild: Preset, track: TrackId, keep: u32) -> Preset {
    let mut preset = Preset::default();
    wild.params.track_mut(track).pattern = PatternId::default().into();
    preset.copy_track(TRACK, &wild, track);
    let mut bits = (0..).map(|bit| keep >> bit & 1 == 1);
    for lane in LaneKind::all().filter(|_| !bits.next().unwrap()) {
        pattern(&mut preset).clear_lane(lane);
    }
    if !bits.next().unwrap() {
        for step in pattern(&mut preset).steps_mut() {
            let notes = step.notes().to_vec();
            *step = Step::default();
            for note in notes {
                step.add(Note { velocity: note.velocity, ..Note::new(note.tone) });
            }
        }
    }
    let params = preset.params.track_mut(TRACK);
    (params.on, params.mute, params.sync, params.swing) = (true, false, true, Swing::default());
    let setup = &mut preset.document.track_mut(TRACK).setup;
    let old = std::mem::take(setup);
    (setup.source, setup.velocity) = (old.source, old.velocity);
    // Out at the ends of MIDI's range the keyboard and Alberti both clamp, each in its own way.
    setup.out_of_range = if setup.source == Source::Intervals { OutOfRange::Clamp } else { OutOfRange::Skip };
    preset
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn any_pattern_fits_into_a_preset_that_the_keyboard_takes(mut maker in maker()) {
        let preset = maker.preset();
        for track in preset.active_tracks() {
            let generation = Generation::March2026;
            let target = Target { track, pattern: preset.current_pattern(track), chord: chord(), generation };
            let named = NamedPreset { name: String::new(), preset: fit(&preset, &target, &play).preset };
            let slot = generation.user_slots(named.preset.kind()).next().unwrap();
            prop_assert!(generation.check(slot, &named.preset).is_ok());
            prop_assert_eq!(NamedPreset::from_json(named.to_json().as_bytes()), Ok(named));
        }
    }
}

#[test]
fn where_no_loss_is_listed_the_keyboards_version_sounds_the_same() {
    let lossless = std::cell::Cell::new(0);
    proptest!(seeded(2000), |(mut maker in maker(), keep: [u32; 3])| {
        let wild = maker.preset();
        let track = wild.active_tracks().next().unwrap_or(TRACK);
        let preset = tamed(wild, track, keep[0] & keep[1] & keep[2]);
        let fitted = fitted(&preset);
        let imported = Imported::new(&fitted.preset);
        if fitted.losses.is_empty() && imported.losses.is_empty() && !fitted.preset.notes().is_empty() {
            lossless.set(lossless.get() + 1);
            let source = preset.document.track(TRACK).setup.source;
            let keys = match source {
                Source::Notes | Source::Chords => [0, 0],
                Source::Intervals => [1, 1],
                _ => [3, 1],
            };
            let ours = heard(&preset, &chord()[..keys[0]], 200.0);
            let theirs = heard(&imported.to_preset(""), &chord()[..keys[1]], 200.0);
            prop_assert_eq!(ours.len(), theirs.len(), "{:?} {:?} {:?}", source, preset.params.track(TRACK), fitted.preset);
            for (a, b) in ours.iter().zip(&theirs) {
                prop_assert!(a.0 == b.0 && (a.1 - b.1).abs() < 0.016, "{source}: {a:?} and {b:?}");
            }
        }
    });
    assert!(lossless.get() > 50, "only {} patterns fitted", lossless.get());
}
