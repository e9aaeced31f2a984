//! Pattern tools and the undo history.

use alberti_model::arbitrary::{maker, seeded};
use alberti_model::*;
use proptest::prelude::*;

fn trigs(pattern: &Pattern) -> String {
    pattern.steps().iter().map(|step| ['x', '.', '-'][step.trig.index()]).collect()
}

fn note(name: &str, steps: f64) -> Note {
    Note { length: NoteLength::from_steps(steps), ..Note::new(name.parse().unwrap()) }
}

fn spans(pattern: &Pattern) -> Vec<(usize, f64)> {
    pattern.notes().map(|(step, note)| (step, note.length.steps())).collect()
}

#[test]
fn euclid_spreads_three_hits_over_eight_as_a_tresillo() {
    let mut pattern = Pattern::new(StepCount::of(8));
    pattern.euclid(Source::Arp, note("C4", 1.0).tone, 3, 0);
    assert_eq!(trigs(&pattern), "x..x..x.");
    pattern.euclid(Source::Arp, note("C4", 1.0).tone, 3, 2);
    assert_eq!(trigs(&pattern), "x.x..x..");
}

#[test]
fn reverse_mirrors_long_notes_and_ties() {
    let mut pattern = Pattern::new(StepCount::of(8));
    pattern.add_note(0, note("C4", 3.0));
    pattern.add_note(3, note("E4", 1.0));
    for (index, trig) in [(1, Trig::Tie), (2, Trig::Tie), (3, Trig::Off)] {
        pattern.steps_mut()[index].trig = trig;
    }
    pattern.reverse();
    assert_eq!(spans(&pattern), [(4, 1.0), (5, 3.0)]);
    assert_eq!(trigs(&pattern), "xxxx.x--");
}

#[test]
fn lanes_move_with_the_steps_unless_they_have_their_own_length() {
    let mut pattern = Pattern::new(StepCount::of(4));
    pattern.set_lane_length(LaneKind::Transpose, Some(StepCount::of(3)));
    pattern.set_lane_value(LaneKind::Transpose, 0, 7);
    pattern.set_lane_value(LaneKind::Accent, 3, 50);
    pattern.rotate(1);
    assert!(pattern.double());
    assert_eq!(pattern.lane(LaneKind::Accent).values(), [50, 100, 100, 100, 50]);
    assert_eq!(pattern.lane(LaneKind::Transpose).values(), [7]);
}

#[test]
fn a_note_grows_over_an_inserted_step_and_shrinks_over_a_deleted_one() {
    let mut pattern = Pattern::new(StepCount::of(4));
    pattern.add_note(0, note("C4", 2.0));
    pattern.add_note(2, note("E4", 1.0));
    pattern.insert_step(1);
    assert_eq!(spans(&pattern), [(0, 3.0), (3, 1.0)]);
    pattern.delete_step(2);
    assert_eq!(spans(&pattern), [(0, 2.0), (2, 1.0)]);
}

#[test]
fn the_oldest_step_is_dropped_past_8192() {
    let (mut preset, mut history) = (Preset::default(), History::default());
    for seed in 1..=8200 {
        history.edit(&mut preset, "Seed", |p| p.params.global.seed = Seed::clamped(seed)).unwrap();
        history.end_gesture(&preset);
    }
    assert_eq!(std::iter::from_fn(|| history.undo(&mut preset)).count(), 8192);
    assert_eq!(preset.params.global.seed.get(), 8);
}

#[test]
fn undo_leaves_alone_what_the_host_automated_meanwhile() {
    let (mut preset, mut history) = (Preset::default(), History::default());
    history.edit(&mut preset, "Gate", |p| p.params.tracks[0].gate = Gate::clamped(10)).unwrap();
    preset.params.tracks[0].swing = Swing::clamped(30);
    history.edit(&mut preset, "Gate", |p| p.params.tracks[0].gate = Gate::clamped(20)).unwrap();
    history.undo(&mut preset);
    assert_eq!((preset.params.tracks[0].gate.get(), preset.params.tracks[0].swing.get()), (80, 30));
}

#[test]
fn an_edit_past_the_step_limit_is_refused_whole() {
    let (mut preset, mut history) = (Preset::default(), History::default());
    let mut grow = |index: usize| {
        let (track, slot) = (TrackId::from_index(index / 16), PatternId::from_index(index % 16));
        history.edit(&mut preset, "Length", |p| p.pattern_mut(track, slot).resize(StepCount::of(4096)))
    };
    assert!((0..32).all(|index| grow(index).is_ok()));
    assert_eq!(grow(32), Err(TooManySteps));
    assert!(preset.pattern(TrackId::from_index(2), PatternId::default()).is_blank());
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_edits_undo_to_each_earlier_preset_and_redo_to_each_later_one(mut maker in maker()) {
        let (mut preset, mut history) = (maker.preset(), History::default());
        let mut states = vec![preset.clone()];
        for _ in 0..30 {
            for _ in 0..=maker.below(3) {
                history.edit(&mut preset, "Edit", |p| if maker.one_in(30) { p.load(&maker.whole_preset()) } else { maker.edit(p) }).unwrap();
            }
            history.end_gesture(&preset);
            if states.last() != Some(&preset) {
                states.push(preset.clone());
            }
        }
        for earlier in states.iter().rev().skip(1) {
            history.undo(&mut preset);
            prop_assert!(preset == *earlier);
        }
        prop_assert!(history.undo(&mut preset).is_none());
        for later in &states[1..] {
            history.redo(&mut preset);
            prop_assert!(preset == *later);
        }
    }
}
