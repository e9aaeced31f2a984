//! Humanise, groove and density: each is a function of the Seed and a step's place in the song.

use crate::time::floor;
use crate::tracks::{Context, Purpose};
use alberti_model::{GrooveStep, Rate, TICKS_PER_BEAT, Ticks, Value};

/// At 100 %, Humanise moves a step by up to this either way, and its velocity by so many percent.
const HUMANISE_MS: u8 = 20;
const HUMANISE_VELOCITY: f64 = 16.0;
const SIXTEENTH: Ticks = Rate::SIXTEENTH.ticks();

/// A number from -1 to 1, times the track's Humanise.
fn wobble(cx: &Context, start: Ticks, voice: u8, purpose: Purpose) -> f64 {
    let roll = cx.dice(start).and(voice.into()).roll(purpose, 2001) as f64 / 1000.0 - 1.0;
    roll * f64::from(cx.params.humanise.get()) / 100.0
}

fn groove(cx: &Context, start: Ticks) -> (GrooveStep, f64) {
    let step = cx.params.groove.kind().at(&cx.track.setup.groove, start.div_euclid(SIXTEENTH));
    (step, f64::from(cx.params.groove_amount.get()) / 100.0)
}

/// The ticks by which the step at `start`, of this `length`, is late. Steps keep their order.
pub(crate) fn lateness(cx: &Context, start: Ticks, length: Ticks) -> f64 {
    let (step, amount) = groove(cx, start);
    let grooved = f64::from(step.timing.get()) / 100.0 * amount * SIXTEENTH as f64;
    let most = 0.45 * length as f64;
    grooved.clamp(-0.5 * length as f64, 0.5 * length as f64)
        + wobble(cx, start, 0, Purpose::Timing) * cx.ticks(HUMANISE_MS).min(most)
}

/// The factor on the velocity of one voice of that step.
pub(crate) fn loudness(cx: &Context, start: Ticks, voice: u8) -> f64 {
    let (step, amount) = groove(cx, start);
    let grooved = 1.0 + (f64::from(step.velocity.get()) / 100.0 - 1.0) * amount;
    grooved * (1.0 + wobble(cx, start, voice, Purpose::Velocity) * HUMANISE_VELOCITY / 100.0)
}

/// Whether Density leaves the step at `start`. Each step has a threshold of its own: the coarser
/// the grid that it lies on, the lower, so that about as many percent remain as Density says. `rate` is
/// that of its pattern.
pub(crate) fn is_dense_enough(cx: &Context, rate: Rate, start: Ticks, voice: u8) -> bool {
    const BEAT: Ticks = TICKS_PER_BEAT;
    let (density, rate) = (cx.params.density.raw(), rate.ticks() as f64);
    if density == 100 {
        return true;
    }
    let (bar, in_bar) = match cx.params.sync {
        true => {
            (cx.clock.bars.length, floor(start as f64 - cx.clock.bars.line_before(start as f64, 1) + 0.5))
        }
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
    let roll = cx.dice(start).and(voice.into()).roll(Purpose::Density, 1000) as f64 / 1000.0;
    100.0 * (low + roll * (high - low)) < f64::from(density)
}
