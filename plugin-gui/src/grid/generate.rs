//! Makes up a pattern.

use alberti_model::{Key, Note, Pattern, Scale, ScaleSet, Source, Tone, TrackSetup, Trig, Value, Velocity};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use std::hash::BuildHasher;

/// A number that differs every time.
pub fn new_seed() -> u64 {
    std::hash::RandomState::new().hash_one(0)
}

/// The rows that a new pattern may use: those of the scale, around the notes that are there.
fn palette(pattern: &Pattern, setup: &TrackSetup, (key, scale): (Key, ScaleSet)) -> Vec<i32> {
    let mut used: Vec<_> = pattern.notes().map(|(_, note)| note.tone.row(setup.source)).collect();
    used.sort_unstable();
    used.dedup();
    if setup.is_drums() {
        return if used.is_empty() { vec![36, 38, 42] } else { used };
    }
    let home = Tone::Interval(Value::clamped(0)).row(setup.source);
    let low = used.first().copied().unwrap_or(home).min(Tone::rows(setup.source).end() - 12);
    let high = used.last().copied().unwrap_or(home).max(low + 12);
    // A chromatic scramble is rarely what anyone wants.
    let scale = if scale == Scale::Chromatic { Scale::MinorPentatonic.set() } else { scale };
    let fits = |row: &i32| match setup.source {
        Source::Keys => row.rem_euclid(Tone::octave_rows(Source::Keys)) < 3,
        Source::Intervals => scale.contains(Default::default(), *row),
        _ => scale.contains(key, *row),
    };
    (low..=high).filter(fits).collect()
}

/// Replaces the steps with random ones, `density` (0 to 1) of them sounding. A melody mostly moves
/// by small steps, and beats are likelier and louder than what lies between.
pub fn randomise(pattern: &mut Pattern, setup: &TrackSetup, key: (Key, ScaleSet), density: f64) {
    let mut random = SmallRng::seed_from_u64(new_seed());
    let rows = palette(pattern, setup, key);
    let mut place = 0_usize;
    for (index, step) in pattern.steps_mut().iter_mut().enumerate() {
        let on_beat = index % 4 == 0;
        let likelihood = if on_beat { density.sqrt() } else { density };
        if matches!(setup.source, Source::Arp | Source::Chords) {
            step.trig = if random.random_bool(likelihood) { Trig::On } else { Trig::Off };
            continue;
        }
        step.clear();
        place = place.saturating_add_signed(random.random_range(-2..=2_i32) as isize).min(rows.len() - 1);
        if random.random_bool(0.2) {
            place = random.random_range(0..rows.len());
        }
        let (candidates, likelihood) =
            if setup.is_drums() { (&rows[..], likelihood * 0.6) } else { (&rows[place..=place], likelihood) };
        for &row in candidates {
            if random.random_bool(likelihood) {
                let velocity =
                    Velocity::clamped(random.random_range(70..=100) + if on_beat { 15 } else { 0 });
                step.add(Note { velocity, ..Note::new(Tone::from_row(setup.source, row)) });
            }
        }
    }
}
