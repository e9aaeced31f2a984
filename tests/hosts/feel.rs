//! Figures, and what happens to a note once it is chosen, on the built CLAP.

use crate::daw::{BEAT, Daw, MS, STEP, clap::Clap, tracks};
use alberti_model::{GrooveKind, Value};
use std::collections::BTreeSet;

const TRIAD: &[u8] = &[60, 64, 67];
const FOUR: &[u8] = &[60, 61, 62, 63];

/// Up in sixteenths at half gate, with these of track 1's parameters.
fn with(settings: &[(&str, &str)]) -> Daw<Clap> {
    let mut daw = Daw::clap().in_sixteenths();
    settings.iter().for_each(|(name, value)| _ = daw.set(&format!("T1 {name}"), value));
    daw
}

/// The keys that play, as digits from the lowest.
fn order(daw: &mut Daw<Clap>, keys: &[u8], steps: usize) -> String {
    daw.press(keys).steps(steps as i64).pitches().iter().map(|pitch| (pitch - 60).to_string()).collect()
}

#[test]
fn each_figure_plays_its_order_whatever_order_says() {
    for (figure, keys, cycle) in [
        ("Thumb Up", 4, "010203"),
        ("Thumb Up-Down", 4, "01020302"),
        ("Pinky Up", 4, "031323"),
        ("Pinky Up-Down", 4, "03132313"),
        ("Converge & Diverge", 4, "031213"),
        ("Alberti Bass", 3, "0212"),
    ] {
        for by_order in ["Down", "Off"] {
            let mut daw = with(&[("Figure", figure), ("Order", by_order)]);
            assert_eq!(order(&mut daw, &FOUR[..keys], 2 * cycle.len()), cycle.repeat(2), "{figure}");
        }
    }
}

#[test]
fn random_once_repeats_one_shuffle_which_the_seed_decides() {
    let shuffle = |seed| order(with(&[("Figure", "Random Once")]).set("Seed", seed), FOUR, 12);
    let shuffles = ["0", "1", "2", "3"].map(shuffle);
    for played in &shuffles {
        assert!(
            *played == played[..4].repeat(3) && played.chars().collect::<BTreeSet<_>>().len() == 4,
            "{played}"
        );
    }
    assert!(shuffles.iter().any(|other| *other != shuffles[0]));
}

#[test]
fn nearest_pitch_enters_a_new_chord_where_it_left_the_last() {
    let mut daw = with(&[("Figure", "Nearest Pitch")]);
    daw.press(TRIAD).wait(3 * STEP - 2000).release(TRIAD).wait(2000).press(&[53, 57, 65, 72]);
    assert_eq!(daw.steps(1).pitches(), [60, 64, 67, 65]);
}

#[test]
fn a_melodic_walk_mostly_moves_to_a_neighbour_and_reaches_every_key() {
    let pitches = with(&[("Figure", "Melodic Walk")]).press(&[60, 61, 62, 63, 64, 65]).steps(200).pitches();
    let near = pitches.windows(2).filter(|pair| pair[0].abs_diff(pair[1]) == 1).count();
    assert!((100..190).contains(&near) && pitches.iter().collect::<BTreeSet<_>>().len() == 6, "{near}");
}

#[test]
fn a_drawn_order_names_keys_from_the_lowest() {
    let drawn =
        r#""1": {"setup": {"drawn_order": [3, 1, 1, 4]}, "params": {"figure": "Drawn", "rate": "1/16"}}"#;
    assert_eq!(order(&mut Daw::clap().with(&tracks(drawn)), FOUR, 8), "20032003");
}

#[test]
fn inversion_offset_and_repeats_combine() {
    let mut daw = with(&[("Inversion", "1"), ("Offset", "1"), ("Repeats", "2")]);
    assert_eq!(daw.press(TRIAD).steps(8).pitches(), [67, 67, 72, 72, 64, 64, 67, 67]);
}

#[test]
fn a_strum_goes_up_or_down_and_can_alternate() {
    let strummed = |strum, alternate| {
        let settings =
            [("Order", "Chord"), ("Rate", "1/4"), ("Strum", strum), ("Strum Alternate", alternate)];
        with(&settings).press(TRIAD).wait(2 * BEAT).onsets()
    };
    let run = |start: i64, gap: i64, pitches: [u8; 3]| {
        [0, 1, 2].map(|nth| (start + nth as i64 * gap * MS, pitches[nth]))
    };
    let (up, down) = ([60, 64, 67], [67, 64, 60]);
    assert_eq!(strummed("30", "Off"), [run(0, 30, up), run(BEAT, 30, up)].concat());
    assert_eq!(strummed("-100", "Off"), [run(0, 100, down), run(BEAT, 100, down)].concat());
    assert_eq!(strummed("30", "On"), [run(0, 30, up), run(BEAT, 30, down)].concat());
}

#[test]
fn lifting_the_keys_cancels_the_rest_of_a_strum() {
    for order in ["Chord", "Off"] {
        let mut daw = with(&[("Order", order), ("Rate", "1/1"), ("Strum", "100")]);
        daw.press(TRIAD).wait(150 * MS).release(TRIAD).wait(BEAT).assert_tidy();
        assert_eq!(daw.pitches(), [60, 64], "{order}");
    }
}

fn echoing() -> Daw<Clap> {
    with(&[
        ("Rate", "1/1"),
        ("Gate", "5"),
        ("Echoes", "3"),
        ("Echo Time", "1/8"),
        ("Echo Shift", "7"),
        ("Echo Level", "50"),
    ])
}

#[test]
fn echoes_shift_fade_and_outlast_the_key() {
    let mut daw = echoing();
    daw.press(&[60]).steps(1).release(&[60]).steps(15).assert_tidy();
    assert_eq!(daw.onsets(), [(0, 60), (2 * STEP, 67), (4 * STEP, 74), (6 * STEP, 81)]);
    assert_eq!(daw.velocities(), [100, 50, 25, 13]);
}

#[test]
fn a_stop_ends_the_echoes() {
    let mut daw = echoing();
    daw.press(&[60]).steps(1).release(&[60]).wait(STEP + 100).roll(false).steps(15).assert_tidy();
    assert_eq!(daw.notes()[1..], [(2 * STEP, 67, 100)]);
}

#[test]
fn a_jump_ends_an_echo_even_as_a_new_chord_comes() {
    let mut daw = echoing();
    daw.press(&[60]).steps(1).release(&[60]).wait(STEP + 1000).locate(64.0).press(&[50]).steps(1);
    assert_eq!(daw.notes()[1], (2 * STEP, 67, 1000));
}

#[test]
fn when_there_is_no_room_echoes_are_dropped_and_played_notes_are_not() {
    let played = |echoes| {
        let settings = [
            ("Order", "Chord"),
            ("Rate", "1/64"),
            ("Echo Time", "1/2"),
            ("Echo Shift", "24"),
            ("Echoes", echoes),
        ];
        let mut daw = with(&settings);
        daw.press(&(20..44).collect::<Vec<_>>()).wait(8 * BEAT).release(&(20..44).collect::<Vec<_>>());
        daw.roll(false).wait(1).assert_tidy();
        daw.onsets().into_iter().partition::<Vec<_>, _>(|note| note.1 < 44)
    };
    let ((dry, _), (wet, echoes)) = (played("0"), played("8"));
    assert_eq!(wet, dry);
    assert!((1..dry.len() / 2).contains(&echoes.len()), "{} of {}", echoes.len(), dry.len());
}

#[test]
fn humanise_is_early_and_late_within_its_bounds_and_the_same_from_any_start() {
    for (amount, bound) in [("100", 20 * MS), ("50", 10 * MS)] {
        let mut daw = with(&[("Humanise", amount), ("Retrigger", "Off")]);
        let (times, velocities) = (daw.press(&[60]).steps(128).times(), daw.velocities());
        let shifts = || times.iter().zip(0..).map(|(time, step)| time - step * STEP);
        let (earliest, latest) = (shifts().min().unwrap(), shifts().max().unwrap());
        assert!((-bound..-bound / 2).contains(&earliest) && (bound / 2..=bound).contains(&latest));
        assert!(velocities.iter().collect::<BTreeSet<_>>().len() > 8);

        let mut later = with(&[("Humanise", amount), ("Retrigger", "Off")]);
        let rest = later.locate(16.0).press(&[60]).steps(32).times();
        assert!(rest[1..31].iter().map(|time| time + 64 * STEP).eq(times[65..95].iter().copied()));
    }
}

#[test]
fn a_dozen_grooves_each_play_in_their_own_way_and_at_no_amount_straight() {
    let play = |groove: &str, amount| {
        with(&[("Groove", groove), ("Groove Amount", amount)]).press(&[60]).steps(32).sent.clone()
    };
    let straight = play("Off", "100");
    let mut heard = vec![straight.clone()];
    for groove in GrooveKind::all().filter(|kind| !matches!(kind, GrooveKind::Off | GrooveKind::Own)) {
        let played = play(groove.name(), "100");
        assert!(!heard.contains(&played) && play(groove.name(), "0") == straight, "{groove}");
        heard.push(played);
    }
    assert!(heard.len() > 12);
}

#[test]
fn lowering_density_only_takes_notes_away_and_weak_beats_first() {
    let notes = |density| BTreeSet::from_iter(with(&[("Density", density)]).press(TRIAD).steps(128).onsets());
    let thinned = ["100", "70", "50", "30", "10", "0"].map(notes);
    assert!(thinned.windows(2).all(|pair| pair[1].is_subset(&pair[0]) && pair[1].len() < pair[0].len()));
    assert_eq!((thinned[0].len(), thinned[5].len()), (128, 0));
    assert!(thinned[2].iter().map(|note| note.0).eq((0..64).map(|eighth| 2 * eighth * STEP)));
    assert_eq!(thinned[3].iter().filter(|note| note.0 % BEAT == 0).count(), 32);
}

#[test]
fn density_counts_the_steps_of_a_pattern_with_its_own_rate() {
    let own = r#""1": {"params": {"rate": "1/2", "density": 50}, "patterns": {"1": {"rate": "1/16"}}}"#;
    let times = Daw::clap().with(&tracks(own)).press(TRIAD).steps(64).times();
    assert_eq!(times, with(&[("Density", "50")]).press(TRIAD).steps(64).times());
}
