//! Lines on the screen. There is one for each moment at which any track begins a row, so tracks
//! of different rates stay aligned in time.

use alberti_model::{Pattern, Rate, Ticks, TrackId};
use std::sync::Arc;

/// The pattern that one track shows.
#[derive(Clone)]
pub(super) struct Shown {
    pub track: TrackId,
    pub pattern: Arc<Pattern>,
    pub rate: Rate,
}

#[derive(Default)]
pub(super) struct Timeline {
    pub tracks: Vec<Shown>,
    /// The time of each line, and then the end of the longest track.
    ticks: Vec<Ticks>,
    /// For each track the line of each row, and then of its end.
    lines: Vec<Vec<usize>>,
}

impl Timeline {
    /// Lays the lines out again, unless these are the very patterns that it has.
    pub fn update(&mut self, tracks: Vec<Shown>) {
        let same = |(a, b): (&Shown, &Shown)| {
            (a.track, a.rate) == (b.track, b.rate) && Arc::ptr_eq(&a.pattern, &b.pattern)
        };
        if tracks.len() == self.tracks.len() && tracks.iter().zip(&self.tracks).all(same) {
            return;
        }
        let starts = |shown: &Shown| {
            let ends = shown.pattern.steps().iter().scan(0, |now, step| {
                *now += step.ticks(shown.rate);
                Some(*now)
            });
            std::iter::once(0).chain(ends).collect::<Vec<_>>()
        };
        let starts: Vec<_> = tracks.iter().map(starts).collect();
        self.ticks = starts.concat();
        self.ticks.sort();
        self.ticks.dedup();
        let line = |tick: &Ticks| self.ticks.partition_point(|other| other < tick);
        self.lines = starts.iter().map(|starts| starts.iter().map(line).collect()).collect();
        self.tracks = tracks;
    }

    pub fn line_count(&self) -> usize {
        self.ticks.len().saturating_sub(1)
    }

    pub fn tick(&self, line: usize) -> Ticks {
        self.ticks[line]
    }

    /// The line on which a row of the track in `column` begins; for the row after the last, its end.
    pub fn line(&self, column: usize, row: usize) -> usize {
        self.lines[column][row.min(self.lines[column].len() - 1)]
    }

    /// The row of the track in `column` that covers a line, or its last.
    pub fn row(&self, column: usize, line: usize) -> usize {
        let lines = &self.lines[column];
        (lines.partition_point(|&start| start <= line) - 1).min(lines.len() - 2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alberti_model::{StepCount, Value};

    #[test]
    fn triplets_and_eighths_share_only_the_lines_of_their_beats() {
        let shown = |number, rate: &str, steps| Shown {
            track: TrackId::clamped(number),
            pattern: Arc::new(Pattern::new(StepCount::of(steps))),
            rate: rate.parse().unwrap(),
        };
        let mut timeline = Timeline::default();
        timeline.update(vec![shown(1, "1/8", 3), shown(2, "1/8T", 6)]);
        assert_eq!(timeline.ticks, [0, 32, 48, 64, 96, 128, 144, 160, 192]);
        assert_eq!((timeline.line(0, 2), timeline.line(1, 3)), (4, 4));
        assert_eq!((timeline.row(0, 3), timeline.row(0, 7), timeline.row(1, 2)), (1, 2, 1));
    }
}
