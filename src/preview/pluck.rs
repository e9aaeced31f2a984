//! The melodic voice: two detuned saws, one to each side, through a closing filter.

use super::filter::{Filter, Tuning};
use super::{Controls, INAUDIBLE, decay};
use alberti_model::{Channel, Pitch, Velocity};

const DETUNE: [f32; 2] = [0.9975, 1.0025];

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Pluck {
    pub(super) key: (Channel, Pitch),
    held: bool,
    strength: f32,
    /// Falls from 1 after the strike, and takes the filter and part of the level with it.
    bite: f32,
    /// Follows its target smoothly, even when the voice is stolen, so nothing clicks.
    level: f32,
    phases: [f32; 2],
    filters: [Filter; 2],
}

/// A saw whose jump is rounded over two samples, which keeps its harmonics from folding back.
#[inline]
fn saw(phase: f32, step: f32) -> f32 {
    let rounding = if phase < step {
        (1.0 - phase / step).powi(2)
    } else if phase > 1.0 - step {
        -(1.0 - (1.0 - phase) / step).powi(2)
    } else {
        0.0
    };
    2.0 * phase - 1.0 + rounding
}

impl Pluck {
    pub(super) fn strike(&mut self, channel: Channel, pitch: Pitch, velocity: Velocity) {
        if self.worth() == 0.0 {
            *self = Self { phases: [0.5, 0.62], ..Self::default() };
        }
        (self.key, self.held, self.bite) = ((channel, pitch), true, 1.0);
        self.strength = f32::from(velocity.get()) / 127.0;
    }

    pub(super) fn release(&mut self) {
        self.held = false;
    }

    /// How much it would be missed; 0 if it is silent.
    pub(super) fn worth(&self) -> f32 {
        f32::from(self.held) + if self.level > INAUDIBLE { self.level } else { 0.0 }
    }

    pub(super) fn render(&mut self, mix: &mut [[f32; 2]], controls: Controls, sample_rate: f32) {
        let hertz = 440.0 * ((f32::from(self.key.1.get()) - 69.0) / 12.0).exp2() * controls.bend_ratio;
        let cutoff =
            hertz + (hertz + 350.0 + 4200.0 * self.strength.powi(2) * self.bite) * controls.brightness;
        let tuning = Tuning::new(cutoff, 1.1, sample_rate);
        let steps = DETUNE.map(|detune| (hertz * detune / sample_rate).min(0.49));
        let sounding = self.held || controls.pedal && self.level > INAUDIBLE;
        let peak = if sounding { 0.2 * self.strength * (0.4 + 0.6 * self.strength) } else { 0.0 };
        let follow = 1.0 - decay(if sounding { 0.0015 } else { 0.06 }, sample_rate);
        let fade = decay(0.16, sample_rate);
        for frame in mix {
            self.bite = (self.bite * fade).max(INAUDIBLE);
            self.level += (peak * (0.5 + 0.5 * self.bite) - self.level) * follow;
            let [left, right] = [0, 1].map(|side| {
                self.phases[side] += steps[side];
                self.phases[side] -= f32::from(self.phases[side] >= 1.0);
                self.filters[side].run(saw(self.phases[side], steps[side]), tuning).0 * self.level
            });
            frame[0] += 0.75 * left + 0.25 * right;
            frame[1] += 0.25 * left + 0.75 * right;
        }
    }
}
