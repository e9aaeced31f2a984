//! A two-pole state-variable filter that stays stable while its cutoff moves.

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tuning {
    gain: f32,
    damping: f32,
    scale: f32,
}

impl Tuning {
    pub(super) fn new(hertz: f32, damping: f32, sample_rate: f32) -> Self {
        let gain = (std::f32::consts::PI * (hertz / sample_rate).min(0.42)).tan();
        Self { gain, damping, scale: 1.0 / (1.0 + gain * (gain + damping)) }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Filter {
    band: f32,
    low: f32,
}

impl Filter {
    /// The low-pass and band-pass outputs.
    #[inline]
    pub(super) fn run(&mut self, input: f32, Tuning { gain, damping, scale }: Tuning) -> (f32, f32) {
        let high = (input - (gain + damping) * self.band - self.low) * scale;
        let band = gain * high + self.band;
        let low = gain * band + self.low;
        (self.band, self.low) = (gain * high + band, gain * band + low);
        (low, band)
    }
}
