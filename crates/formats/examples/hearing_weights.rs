//! Fits the weights of chord hearing to POP909-CL, and prints them as `src/hearing/weights.rs`.
//!
//! `cargo run --release -p alberti-formats --example hearing_weights -- POP909_processed 1 600`
//!
//! Each song is searched twice, once steered toward its labels and once away from them. The weights
//! then move toward the evidence for the first result and away from that for the second.

#[path = "../src/hearing/evidence.rs"]
mod evidence;
mod pop909;
#[path = "../src/hearing/roll.rs"]
#[expect(dead_code, reason = "only part of it is needed for fitting")]
mod roll;
#[path = "../src/hearing/search.rs"]
mod search;

use search::{Guess, KINDS, Span, Tally, Weights};

const ROUNDS: usize = 8;
const STEP: f32 = 0.15;
/// What a beat that differs from its label adds to a score, in the two searches. The first is not
/// infinite, so that labels which the notes do not bear out are let go.
const TOWARD: f32 = -4.0;
const AWAY: f32 = 1.0;

struct Lesson {
    beats: Vec<evidence::Beat>,
    bar: usize,
    labels: Vec<Option<u16>>,
}

impl Lesson {
    fn of(song: &pop909::Song) -> Self {
        let notes = roll::pitched_notes(&song.music);
        let grid = roll::Grid::of(&song.music, &notes);
        let label = |beat: usize| *song.labels.get(((beat as f64 + 0.5) * grid.beat) as usize)?;
        let beats = evidence::of(&roll::Roll::of(&notes, grid), grid);
        Self { beats, bar: grid.bar, labels: (0..grid.count).map(label).collect() }
    }

    fn search(&self, weights: &Weights, for_each_wrong_beat: f32) -> Vec<Span> {
        let classes: [[u16; KINDS]; 12] = std::array::from_fn(|root| {
            std::array::from_fn(|kind| pop909::classes(Guess { root, kind }.chord()))
        });
        search::best_spans(&self.beats, self.bar, weights, |beats, guess| {
            let wrong = self.labels[beats]
                .iter()
                .flatten()
                .filter(|&&label| label != classes[guess.root][guess.kind]);
            wrong.count() as f32 * for_each_wrong_beat
        })
    }

    /// Adds to each weight of `total` the evidence that it multiplies in the score of `spans`.
    fn add_evidence(&self, spans: &[Span], sign: f32, total: &mut Weights) {
        for &Span { start, end, guess } in spans {
            let mut tally = Tally::default();
            self.beats[start..end].iter().for_each(|beat| tally.add(beat));
            for (above, &role) in guess.roles().iter().enumerate() {
                for (row, measure) in total.roles.iter_mut().zip(tally.measures((guess.root + above) % 12)) {
                    row[role as usize] += sign * measure;
                }
            }
            total.kinds[guess.kind][0] += sign;
            total.kinds[guess.kind][1] += sign * (end - start) as f32;
            total.start.iter_mut().zip(self.beats[start].start).for_each(|(sum, value)| *sum += sign * value);
            total.lengths[search::length_class(end - start, self.bar)] += sign;
        }
        for pair in spans.windows(2) {
            total.root_moves[(12 + pair[1].guess.root - pair[0].guess.root) % 12] += sign;
        }
    }
}

fn values(weights: &mut Weights) -> impl Iterator<Item = &mut f32> {
    let Weights { roles, kinds, start, lengths, root_moves } = weights;
    [roles.as_flattened_mut(), kinds.as_flattened_mut(), start, lengths, root_moves].into_iter().flatten()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let lessons: Vec<_> = pop909::songs_from_arguments()?.iter().map(Lesson::of).collect();
    let [mut weights, mut squares, mut average] = <[Weights; 3]>::default();
    for round in 0..ROUNDS {
        for lesson in &lessons {
            let mut slope = Weights::default();
            lesson.add_evidence(&lesson.search(&weights, TOWARD), 1.0, &mut slope);
            lesson.add_evidence(&lesson.search(&weights, AWAY), -1.0, &mut slope);
            // AdaGrad: a weight that has been pushed a lot moves less.
            for ((weight, square), slope) in
                values(&mut weights).zip(values(&mut squares)).zip(values(&mut slope))
            {
                *square += *slope * *slope;
                *weight += STEP * *slope / (*square + 1.0).sqrt();
            }
            // The average over the second half is steadier than the last weights.
            if round >= ROUNDS / 2 {
                let count = (ROUNDS / 2 * lessons.len()) as f32;
                values(&mut average)
                    .zip(values(&mut weights))
                    .for_each(|(sum, weight)| *sum += *weight / count);
            }
        }
    }
    let Weights { roles, kinds, start, lengths, root_moves } = average;
    println!(
        "//! Written by `examples/hearing_weights.rs`, which fitted these to songs 001-600 of POP909-CL\n\
         //! (Wang and others, 2020; labels corrected by musicians for Yao and others, 2025; MIT licence).\n\n\
         use super::search::Weights;\n\n\
         pub(super) const FITTED: Weights = Weights {{ roles: {roles:.2?}, kinds: {kinds:.2?}, start: {start:.2?}, \
         lengths: {lengths:.2?}, root_moves: {root_moves:.2?} }};"
    );
    Ok(())
}
