//! Hearing the chords of a piece of music, beat by beat.
//!
//! A part that plays nothing but chords is taken at its word (`blocks`). Elsewhere each beat gives
//! `evidence` for each pitch class, and `search` finds the run of chords that explains it best.

mod blocks;
mod evidence;
mod roll;
mod search;
mod weights;

use alberti_model::{Chord, Key, Performance, Value};
use roll::{Grid, Roll};
use search::Span;
use std::ops::Range;

/// How many beats are listened to. What comes after them is left out.
pub const BEAT_LIMIT: usize = roll::BEAT_LIMIT;

/// A stretch of music with one chord.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct HeardChord {
    /// Quarter notes from the start of the song.
    pub beat: f64,
    /// How many quarter notes it lasts.
    pub length: f64,
    /// `None` before the first note, and in a silence of a bar or more.
    pub chord: Option<Chord>,
}

/// The chords from the start of a performance to the end of its last note, with no gaps and no two
/// neighbours alike. Drums are ignored, and with no other notes there are no chords.
///
/// Chords change on the beat: a quarter note, a dotted quarter in metres such as 6/8, and an eighth
/// in metres such as 7/8.
pub fn hear_chords(performance: &Performance) -> Vec<HeardChord> {
    let notes = roll::pitched_notes(performance);
    let grid = Grid::of(performance, &notes);
    let roll = Roll::of(&notes, grid);
    let spans = search::best_spans(&evidence::of(&roll, grid), grid.bar, &weights::FITTED, |_, _| 0.0);
    let mut chords = chords_by_beat(&spans, &roll, grid.bar);
    blocks::overrule(&mut chords, &notes, &roll, grid);
    mark_silences(&mut chords, &roll, grid.bar);

    let mut at = 0;
    let heard = chords.chunk_by(|a, b| a == b).map(|run| {
        let beat = grid.start + at as f64 * grid.beat;
        at += run.len();
        HeardChord { beat, length: run.len() as f64 * grid.beat, chord: run[0] }
    });
    heard.collect()
}

fn chords_by_beat(spans: &[Span], roll: &Roll, bar: usize) -> Vec<Option<Chord>> {
    let runs = spans.chunk_by(|a, b| a.guess == b.guess);
    let runs: Vec<_> = runs.map(|run| (run[0].start..run[run.len() - 1].end, run[0].guess.chord())).collect();
    let broken: Vec<_> = runs.iter().map(|(beats, _)| broken_chords(roll, beats.clone(), bar)).collect();
    // In music that is only broken chords, no note is a passing note, so every note counts.
    let is_broken = broken.iter().flatten().count() * 10 >= runs.len() * 8 && roll.moves_by_single_leaps();

    let mut chords = Vec::new();
    for ((beats, guessed), broken) in runs.into_iter().zip(broken) {
        let whole = || vec![(beats.clone(), guessed)];
        for (beats, chord) in broken.filter(|_| is_broken).unwrap_or_else(whole) {
            chords.resize(beats.end, Some(with_bass(chord, roll, beats)));
        }
    }
    chords
}

/// The chord that all the notes of each bar make, or else all the notes of these beats.
fn broken_chords(roll: &Roll, beats: Range<usize>, bar: usize) -> Option<Vec<(Range<usize>, Chord)>> {
    let named = |beats: Range<usize>| {
        let keys = Some(roll.during(beats.clone())).filter(|keys| (3..=5).contains(&keys.class_count()))?;
        Some((beats, Chord::of_keys(keys.pitches())?))
    };
    let bars = beats.start / bar..beats.end.div_ceil(bar);
    let parts = bars.map(|index| beats.start.max(index * bar)..beats.end.min((index + 1) * bar));
    parts.map(named).collect::<Option<_>>().or_else(|| Some(vec![named(beats)?]))
}

/// Only a chord tone that is lowest from the first beat on makes an inversion. A later one is
/// the bass passing through.
fn with_bass(chord: Chord, roll: &Roll, beats: Range<usize>) -> Chord {
    let [first, lowest] = [beats.start..beats.start + 1, beats].map(|beats| roll.during(beats).lowest());
    let bass = first.filter(|&first| Some(first) == lowest && chord.contains(first.raw()));
    bass.map_or(chord, |bass| chord.over(Key::from_index(bass.index() % 12)))
}

/// A short rest belongs to the chord before it.
fn mark_silences(chords: &mut [Option<Chord>], roll: &Roll, bar: usize) {
    let silent: Vec<_> = (0..chords.len()).map(|beat| roll.during(beat..beat + 1).is_empty()).collect();
    let mut at = 0;
    for run in silent.chunk_by(|a, b| a == b) {
        if run[0] {
            let held = if at == 0 || run.len() >= bar.max(3) { None } else { chords[at - 1] };
            chords[at..at + run.len()].fill(held);
        }
        at += run.len();
    }
}
