//! The drum voice: a falling sine and a band of noise, mixed to suit each General MIDI key.

use super::filter::{Filter, Tuning};
use super::{INAUDIBLE, decay};
use alberti_model::{Pitch, Velocity};

const OPEN_HAT: u8 = 46;

/// A part of a drum: its frequency, level, and seconds to fade.
type Part = (f32, f32, f32);
const NONE: Part = (1000.0, 0.0, 0.01);

/// The sine, how far above its pitch it starts, and the noise.
fn recipe(key: u8) -> (Part, f32, Part) {
    let tuned = |base: f32, from: u8| base * ((f32::from(key) - f32::from(from)) / 12.0).exp2();
    match key {
        0..=36 => ((50.0, 0.62, 0.11), 3.2, (2500.0, 0.1, 0.004)),
        37 => ((820.0, 0.2, 0.012), 0.3, (3200.0, 0.2, 0.006)),
        38 | 40 => ((185.0, 0.25, 0.05), 0.6, (3800.0, 0.42, 0.06)),
        39 => (NONE, 0.0, (1400.0, 0.8, 0.05)),
        42 | 44 | 54 | 69 | 70 | 82 => (NONE, 0.0, (9500.0, 0.2, 0.018)),
        OPEN_HAT => (NONE, 0.0, (9000.0, 0.16, 0.13)),
        49 | 52 | 55 | 57 => (NONE, 0.0, (6200.0, 0.18, 0.45)),
        51 | 53 | 59 => ((3150.0, 0.02, 0.25), 0.0, (8000.0, 0.08, 0.25)),
        41..=50 => ((tuned(88.0, 41), 0.36, 0.13), 0.7, (1800.0, 0.08, 0.01)),
        _ => ((tuned(260.0, 60), 0.22, 0.05), 0.25, (4200.0, 0.08, 0.008)),
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Drum {
    /// The index of its strip.
    pub(super) strip: usize,
    key: u8,
    phase: f32,
    step: f32,
    /// The sine's level, its extra pitch, and the noise's level, each with its fade per sample.
    envelopes: [(f32, f32); 3],
    noise: u32,
    tuning: Tuning,
    filter: Filter,
}

impl Drum {
    pub(super) fn level(&self) -> f32 {
        self.envelopes[0].0 + self.envelopes[2].0
    }

    pub(super) fn strike(&mut self, strip: usize, pitch: Pitch, velocity: Velocity, sample_rate: f32) {
        let (tone, sweep, noise) = recipe(pitch.get());
        let strength = (f32::from(velocity.get()) / 127.0).powf(1.5);
        let envelope = |(_, level, seconds): Part| (level * strength, decay(seconds, sample_rate));
        *self = Self {
            strip,
            key: pitch.get(),
            step: (tone.0 / sample_rate).min(0.1),
            envelopes: [envelope(tone), (sweep, decay(0.018, sample_rate)), envelope(noise)],
            noise: self.noise,
            tuning: Tuning::new(noise.0, 0.9, sample_rate),
            ..Self::default()
        };
    }

    /// Any hi-hat closes an open one.
    pub(super) fn choke_for(&mut self, pitch: Pitch, sample_rate: f32) {
        if self.key == OPEN_HAT && matches!(pitch.get(), 42 | 44 | OPEN_HAT) {
            self.envelopes[2].1 = decay(0.004, sample_rate);
        }
    }

    pub(super) fn render(&mut self, mix: &mut [[f32; 2]], gains: [f32; 2]) {
        for frame in mix {
            let [tone, sweep, hiss] = self.envelopes.each_mut().map(|(level, fade)| {
                *level = if *level > INAUDIBLE / 4.0 { *level * *fade } else { 0.0 };
                *level
            });
            self.noise = self.noise.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            let noise = self.filter.run(self.noise as i32 as f32 / i32::MAX as f32, self.tuning).1;
            let sample = (self.phase * std::f32::consts::TAU).sin() * tone + noise * hiss;
            self.phase = (self.phase + self.step * (1.0 + sweep)).fract();
            frame.iter_mut().zip(gains).for_each(|(side, gain)| *side += sample * gain);
        }
    }
}
