//! A small synth, so that nobody meets silence: a plucked tone, and drums on channel 10.

mod drum;
mod filter;
mod pluck;

use alberti_model::{Channel, Data, Message, Value};
use drum::Drum;
use pluck::Pluck;

const PLUCKS: usize = 32;
const DRUMS: usize = 12;
/// Voices are mixed in pieces of this many samples, so that no buffer depends on the block size.
const PIECE: usize = 64;
/// Below this level a voice is over.
const INAUDIBLE: f32 = 1e-4;

/// What the controllers of one channel do to its voices.
#[derive(Clone, Copy, Debug)]
struct Controls {
    bend_ratio: f32,
    brightness: f32,
    pedal: bool,
}

impl Default for Controls {
    fn default() -> Self {
        Self { bend_ratio: 1.0, brightness: 1.0, pedal: false }
    }
}

pub(crate) struct Preview {
    sample_rate: f32,
    on: bool,
    /// Some voice may be sounding.
    active: bool,
    /// The samples of this block that are done.
    rendered: usize,
    plucks: [Pluck; PLUCKS],
    drums: [Drum; DRUMS],
    controls: [Controls; 16],
}

/// The factor for each sample that makes a level fall to a third in `seconds`.
fn decay(seconds: f32, sample_rate: f32) -> f32 {
    (-1.0 / (seconds * sample_rate)).exp()
}

/// Leaves quiet signals alone and bends loud ones so that they stay below full scale.
fn limit(sample: f32) -> f32 {
    0.95 * sample / (1.0 + sample.powi(4)).sqrt().sqrt()
}

impl Preview {
    pub(crate) fn new(sample_rate: f64) -> Self {
        Self {
            sample_rate: sample_rate as f32,
            on: false,
            active: false,
            rendered: 0,
            plucks: Default::default(),
            drums: Default::default(),
            controls: Default::default(),
        }
    }

    pub(crate) fn silence(&mut self) {
        *self = Self::new(self.sample_rate.into());
    }

    #[inline]
    pub(crate) fn begin_block(&mut self, sample_rate: f64, on: bool) {
        if self.on && !on {
            self.plucks.iter_mut().for_each(Pluck::release);
            self.controls = Default::default();
        }
        (self.sample_rate, self.on, self.rendered) = (sample_rate as f32, on, 0);
    }

    /// Renders up to `offset`, then acts on the message there.
    #[inline]
    pub(crate) fn play(&mut self, offset: u32, message: Message, audio: &mut [&mut [f32]]) {
        if self.on {
            self.render_until(offset, audio);
            self.obey(message);
        }
    }

    fn obey(&mut self, message: Message) {
        match message {
            Message::NoteOn(Channel::DRUMS, pitch, velocity) => {
                self.drums.iter_mut().for_each(|drum| drum.choke_for(pitch, self.sample_rate));
                if let Some(drum) = self.drums.iter_mut().min_by(|a, b| a.level().total_cmp(&b.level())) {
                    drum.strike(pitch, velocity, self.sample_rate);
                }
                self.active = true;
            }
            Message::NoteOn(channel, pitch, velocity) => {
                if let Some(pluck) = self.plucks.iter_mut().min_by(|a, b| a.worth().total_cmp(&b.worth())) {
                    pluck.strike(channel, pitch, velocity);
                }
                self.active = true;
            }
            Message::NoteOff(channel, pitch, _) => {
                self.plucks.iter_mut().filter(|pluck| pluck.key == (channel, pitch)).for_each(Pluck::release);
            }
            Message::Control(channel, Data::SUSTAIN, value) => {
                self.controls[channel.index()].pedal = value.is_down()
            }
            Message::Control(channel, number, value)
                if number.raw() == alberti_model::ControllerA::default().raw() =>
            {
                self.controls[channel.index()].brightness = (f32::from(value.get()) / 32.0 - 2.0).exp2();
            }
            Message::Bend(channel, value) => {
                self.controls[channel.index()].bend_ratio =
                    ((f32::from(value.get()) / 8192.0 - 1.0) / 6.0).exp2();
            }
            _ => {}
        }
    }

    /// Adds the synth to `audio`, from where it left off up to sample `end`.
    #[inline]
    pub(crate) fn render_until(&mut self, end: u32, audio: &mut [&mut [f32]]) {
        while self.active && self.rendered < end as usize {
            self.render_piece((end as usize - self.rendered).min(PIECE), audio);
        }
        self.rendered = self.rendered.max(end as usize);
    }

    fn render_piece(&mut self, length: usize, audio: &mut [&mut [f32]]) {
        let mut mix = [[0.0; 2]; PIECE];
        let mix = &mut mix[..length];
        self.active = false;
        for pluck in self.plucks.iter_mut().filter(|pluck| pluck.worth() > 0.0) {
            pluck.render(mix, self.controls[pluck.key.0.index()], self.sample_rate);
            self.active = true;
        }
        for drum in self.drums.iter_mut().filter(|drum| drum.level() > INAUDIBLE) {
            drum.render(mix);
            self.active = true;
        }
        for (side, channel) in audio.iter_mut().take(2).enumerate() {
            for (sample, frame) in channel.iter_mut().skip(self.rendered).zip(&*mix) {
                let sum = *sample + limit(frame[side]);
                *sample = if sum.is_subnormal() { 0.0 } else { sum };
            }
        }
        self.rendered += length;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::f32::consts::TAU;

    const RATE: f32 = 48_000.0;

    fn sound(messages: &[(u32, [u8; 3])]) -> Vec<f32> {
        let (mut preview, mut left) = (Preview::new(RATE.into()), vec![0.0; 4 * RATE as usize]);
        let end = left.len() as u32;
        preview.begin_block(RATE.into(), true);
        for (offset, bytes) in messages {
            preview.play(*offset, Message::from_bytes(bytes).unwrap(), &mut [&mut left]);
        }
        preview.render_until(end, &mut [&mut left]);
        left
    }

    fn peak(samples: &[f32]) -> f32 {
        samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
    }

    /// The strength of one frequency, through a Hann window.
    fn strength(samples: &[f32], hertz: f32) -> f32 {
        let part = |wave: fn(f32) -> f32| {
            let window = |n: usize| 1.0 - (TAU * n as f32 / samples.len() as f32).cos();
            samples
                .iter()
                .enumerate()
                .map(|(n, x)| x * window(n) * wave(TAU * hertz * n as f32 / RATE))
                .sum::<f32>()
        };
        part(f32::sin).hypot(part(f32::cos))
    }

    #[test]
    fn a_note_starts_on_its_sample_without_a_click_and_dies_away() {
        let samples = sound(&[(1000, [0x90, 57, 127]), (13_000, [0x80, 57, 0])]);
        assert_eq!(peak(&samples[..1000]), 0.0);
        assert!(peak(&samples[1000..1005]) < 0.02 && peak(&samples) > 0.1);
        let steepest =
            |part: &[f32]| peak(&part.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<_>>());
        assert!(steepest(&samples[12_999..14_000]) <= steepest(&samples[11_000..12_999]));
        assert_eq!(peak(&samples[100_000..]), 0.0);
    }

    #[test]
    fn a_high_note_is_in_tune_and_nothing_folds_back_below_it() {
        let samples = &sound(&[(0, [0x90, 105, 127])])[..4096];
        let below = (4..60).map(|step| strength(samples, step as f32 * 50.0)).fold(0.0, f32::max);
        assert!(below < strength(samples, 3520.0) / 300.0, "aliasing is not 50 dB down");
    }

    #[test]
    fn every_drum_sounds_and_ends_and_a_cluster_does_not_clip() {
        for key in 27..88 {
            let samples = sound(&[(0, [0x99, key, 110])]);
            assert!(peak(&samples) > 0.03 && peak(&samples[190_000..]) < 1e-3, "drum {key}");
        }
        assert!(peak(&sound(&(30..100).map(|key| (0, [0x90, key, 127])).collect::<Vec<_>>())) < 1.0);
    }
}
