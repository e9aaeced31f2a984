//! The melodic voice: two oscillators, one to each side, through a closing filter.

use super::filter::{Filter, Tuning};
use super::patch::{Patch, Wave};
use super::strip::Controls;
use super::{INAUDIBLE, decay};
use alberti_model::{Channel, Pitch, Sound, Velocity};
use std::f32::consts::TAU;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Voice {
    pub(super) key: (Channel, Pitch),
    /// The index of its strip.
    pub(super) strip: usize,
    /// The semitones that a note expression adds.
    pub(super) tuning: f32,
    sound: Sound,
    held: bool,
    /// Its note began before this sample.
    is_under_way: bool,
    strength: f32,
    /// Falls from 1 after the strike, and takes the filter and part of the level with it.
    bite: f32,
    /// Follows its target smoothly, even when the voice is stolen, so nothing clicks.
    level: f32,
    /// Its frequency over its note's, which moves to 1 as it glides there.
    glide: f32,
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

#[inline]
fn oscillator(wave: Wave, phase: f32, step: f32, bite: f32) -> f32 {
    match wave {
        Wave::Saw => saw(phase, step),
        Wave::Round => 0.7 * saw(phase, step) - 0.8 * (TAU * phase).sin(),
        Wave::Pulse => saw(phase, step) - saw((phase + 0.4).fract(), step),
        // High notes get less, as their overtones would fold back.
        Wave::Tine => {
            (TAU * phase + (0.3 + 2.2 * bite) * (1.0 - 12.0 * step).max(0.0) * (TAU * phase).sin()).sin()
        }
    }
}

impl Voice {
    pub(super) fn strike(&mut self, strip: usize, sound: Sound, key: (Channel, Pitch), velocity: Velocity) {
        let (level, phases, filters) = (self.level, self.phases, self.filters);
        let fresh =
            Self { phases: [0.5, if Patch::of(sound).detune > 0.0 { 0.62 } else { 0.5 }], ..Self::default() };
        let old = if self.worth() == 0.0 { fresh } else { Self { level, phases, filters, ..fresh } };
        let strength = f32::from(velocity.get()) / 127.0;
        *self = Self { strip, sound, key, strength, held: true, bite: 1.0, glide: 1.0, ..old };
        if Patch::of(sound).detune == 0.0 {
            // Out of step, two oscillators of one pitch would thin each other out for good.
            self.phases[1] = self.phases[0];
        }
    }

    /// Whether the next note of this strip is played by gliding there. The notes of a chord are not.
    pub(super) fn glides_for(&self, strip: usize) -> bool {
        self.held && self.is_under_way && self.strip == strip && Patch::of(self.sound).glide.is_some()
    }

    pub(super) fn glide_to(&mut self, key: (Channel, Pitch)) {
        self.glide *= ((f32::from(self.key.1.get()) - f32::from(key.1.get())) / 12.0).exp2();
        (self.key, self.tuning, self.is_under_way) = (key, 0.0, false);
    }

    pub(super) fn release(&mut self) {
        self.held = false;
    }

    /// How much it would be missed; 0 if it is silent.
    pub(super) fn worth(&self) -> f32 {
        f32::from(self.held) + if self.level > INAUDIBLE { self.level } else { 0.0 }
    }

    pub(super) fn render(
        &mut self,
        mix: &mut [[f32; 2]],
        controls: Controls,
        gains: [f32; 2],
        sample_rate: f32,
    ) {
        let patch = Patch::of(self.sound);
        let semitones = f32::from(self.key.1.get()) - 69.0 + controls.bend + self.tuning;
        let hertz = 440.0 * (semitones / 12.0).exp2();
        let force = self.strength.powi(2);
        let opened = hertz * self.glide + patch.cutoff.0 + patch.cutoff.1 * force * self.bite;
        let tuning =
            Tuning::new(hertz * self.glide + opened * controls.opening(), patch.damping, sample_rate);
        let steps = [1.0 - patch.detune, 1.0 + patch.detune].map(|detune| hertz * detune / sample_rate);
        let sounding = self.held || controls.pedal && self.level > INAUDIBLE;
        let peak = if sounding { patch.level * self.strength * (0.4 + 0.6 * self.strength) } else { 0.0 };
        let follow = 1.0 - decay(if sounding { patch.attack } else { patch.release }, sample_rate);
        let (fade, glide) = (decay(patch.decay, sample_rate), decay(patch.glide.unwrap_or(1.0), sample_rate));
        for frame in mix {
            self.bite = (self.bite * fade).max(INAUDIBLE);
            self.level += (peak * (patch.sustain + (1.0 - patch.sustain) * self.bite) - self.level) * follow;
            self.glide =
                if (self.glide - 1.0).abs() > INAUDIBLE { 1.0 + (self.glide - 1.0) * glide } else { 1.0 };
            let [left, right] = [0, 1].map(|side| {
                let step = (steps[side] * self.glide).min(0.49);
                self.phases[side] += step;
                self.phases[side] -= f32::from(self.phases[side] >= 1.0);
                let wave = oscillator(patch.wave, self.phases[side], step, force * self.bite);
                self.filters[side].run(wave, tuning).0 * self.level
            });
            frame[0] += (0.75 * left + 0.25 * right) * gains[0];
            frame[1] += (0.25 * left + 0.75 * right) * gains[1];
        }
        self.is_under_way = true;
    }
}
