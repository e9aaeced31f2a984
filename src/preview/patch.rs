//! What tells the melodic sounds apart.

use alberti_model::Sound;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Wave {
    Saw,
    /// A saw with a sine beneath it, for weight.
    Round,
    Pulse,
    /// A sine that modulates itself while the strike lasts.
    Tine,
}

/// Times are in seconds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Patch {
    pub(super) wave: Wave,
    /// How far the left and the right oscillator are out of tune, as a share of the frequency.
    pub(super) detune: f32,
    /// The filter's cutoff in hertz above twice the note: at rest, and what a full strike adds.
    pub(super) cutoff: (f32, f32),
    /// The lower, the more the filter rings.
    pub(super) damping: f32,
    pub(super) attack: f32,
    /// How long the strike lasts.
    pub(super) decay: f32,
    /// The share of the level that outlasts the strike.
    pub(super) sustain: f32,
    pub(super) release: f32,
    /// A sound that glides plays overlapping notes with one voice.
    pub(super) glide: Option<f32>,
    pub(super) level: f32,
}

const PLUCK: Patch = Patch {
    wave: Wave::Saw,
    detune: 0.0025,
    cutoff: (350.0, 4200.0),
    damping: 1.1,
    attack: 0.0015,
    decay: 0.16,
    sustain: 0.5,
    release: 0.06,
    glide: None,
    level: 0.2,
};
const BASS: Patch = Patch {
    wave: Wave::Round,
    detune: 0.0,
    cutoff: (160.0, 1100.0),
    damping: 0.9,
    decay: 0.12,
    sustain: 0.75,
    release: 0.02,
    glide: Some(0.025),
    level: 0.22,
    ..PLUCK
};
const PAD: Patch = Patch {
    detune: 0.004,
    cutoff: (700.0, 600.0),
    damping: 1.3,
    attack: 0.07,
    decay: 1.2,
    sustain: 0.9,
    release: 0.28,
    level: 0.11,
    ..PLUCK
};
const KEYS: Patch = Patch {
    wave: Wave::Tine,
    detune: 0.0012,
    cutoff: (2500.0, 5000.0),
    damping: 1.4,
    decay: 0.55,
    sustain: 0.22,
    release: 0.07,
    level: 0.17,
    ..PLUCK
};
const LEAD: Patch = Patch {
    wave: Wave::Pulse,
    cutoff: (1500.0, 2200.0),
    damping: 0.8,
    attack: 0.004,
    decay: 0.3,
    sustain: 0.85,
    glide: Some(0.035),
    level: 0.13,
    ..PLUCK
};
const ACID: Patch = Patch {
    detune: 0.0,
    cutoff: (180.0, 2900.0),
    damping: 0.2,
    decay: 0.11,
    sustain: 0.8,
    release: 0.012,
    glide: Some(0.03),
    level: 0.19,
    ..PLUCK
};

impl Patch {
    pub(super) fn of(sound: Sound) -> &'static Self {
        match sound {
            Sound::Bass => &BASS,
            Sound::Pad => &PAD,
            Sound::Keys => &KEYS,
            Sound::Lead => &LEAD,
            Sound::Acid => &ACID,
            _ => &PLUCK,
        }
    }
}
