//! Humanise, groove and density: each is a function of the Seed and a step's place in the song.

use super::dice::Purpose;
use super::track::TrackView;
use crate::time::{floor, nearest_tick};
use alberti_model::{GrooveStep, Rate, TICKS_PER_BEAT, Ticks, Value};

/// At 100 %, Humanise changes a velocity by up to so many percent.
const HUMANISE_VELOCITY: f64 = 16.0;
const SIXTEENTH: Ticks = Rate::SIXTEENTH.ticks();

impl TrackView<'_> {
    /// A number from -1 to 1, times the track's Humanise.
    pub(super) fn wobble(&self, start: Ticks, voice: u8, purpose: Purpose) -> f64 {
        let roll = self.dice(start).and(voice.into()).roll(purpose, 2001) as f64 / 1000.0 - 1.0;
        roll * f64::from(self.params.humanise.get()) / 100.0
    }

    /// A number from 0 to 1 for the step at `line`, by which some steps are chosen to have echoes.
    pub(crate) fn share(&self, line: f64) -> f64 {
        self.dice(nearest_tick(line)).roll(Purpose::Echo, 1 << 20) as f64 / f64::from(1 << 20)
    }

    /// What the groove does to the step at `start`, and how strongly. A groove counts from each bar
    /// line, unless it is a whole number of bars long.
    pub(super) fn groove(&self, start: Ticks) -> (GrooveStep, f64) {
        let (kind, own, bars) = (self.params.groove.kind(), &self.setup().groove, &self.time.bars);
        let from =
            match kind.sixteenths(own) as Ticks * SIXTEENTH {
                length if length == 0 || !self.params.sync => 0,
                length => {
                    let count = length as f64 / bars.length;
                    nearest_tick(bars.line_before(
                        start as f64,
                        if count == floor(count) as f64 { count as u8 } else { 1 },
                    ))
                }
            };
        (
            kind.at(own, (start - from).div_euclid(SIXTEENTH)),
            f64::from(self.params.groove_amount.get()) / 100.0,
        )
    }

    /// An `accent`, in percent, as Humanise and the groove leave it for one voice of the step at `start`.
    #[inline(never)]
    pub(crate) fn loose_accent(&self, accent: u32, start: Ticks, voice: u8) -> u32 {
        let (step, amount) = self.groove(start);
        let grooved = 1.0 + (f64::from(step.velocity.get()) / 100.0 - 1.0) * amount;
        let factor =
            grooved * (1.0 + self.wobble(start, voice, Purpose::Velocity) * HUMANISE_VELOCITY / 100.0);
        ((f64::from(accent) * factor + 0.5) as u32).max(1)
    }

    /// Whether Density leaves the step at `start`. Each step has a threshold of its own: the coarser
    /// the grid that it lies on, the lower, so that about as many percent remain as Density says. `rate` is
    /// that of its pattern.
    #[inline(never)]
    pub(crate) fn is_dense_enough(&self, rate: Rate, start: Ticks, voice: u8) -> bool {
        const BEAT: Ticks = TICKS_PER_BEAT;
        let (density, rate, bars) = (self.params.density.raw(), rate.ticks() as f64, &self.time.bars);
        let (bar, in_bar) = match self.params.sync {
            true => (bars.length, floor(start as f64 - bars.line_before(start as f64, 1) + 0.5)),
            false => ((4 * BEAT) as f64, start.rem_euclid(4 * BEAT)),
        };
        // Each grid, with the next coarser one.
        let grids = [
            (2 * BEAT, 4 * BEAT),
            (BEAT, 2 * BEAT),
            (BEAT / 2, BEAT),
            (BEAT / 3, BEAT),
            (BEAT / 4, BEAT / 2),
            (BEAT / 6, BEAT / 3),
            (BEAT / 8, BEAT / 4),
        ];
        let share = |grid: Ticks| (rate / (grid as f64).min(bar)).min(1.0);
        let (low, high) = match grids.into_iter().find(|grid| in_bar % grid.0 == 0) {
            _ if in_bar == 0 => (0.0, (rate / bar).min(1.0)),
            Some((own, coarser)) => (share(coarser), share(own)),
            None => (share(BEAT / 8), 1.0),
        };
        let roll = self.dice(start).and(voice.into()).roll(Purpose::Density, 1000) as f64 / 1000.0;
        100.0 * (low + roll * (high - low)) < f64::from(density)
    }
}
