//! A small synth, so that nobody meets silence: each track has a sound, a level and a place.

mod drum;
mod filter;
mod patch;
mod strip;
#[cfg(test)]
mod tests;
mod voice;

use alberti_engine::Event;
use alberti_model::{Document, Expression, Message, Sound, TrackId, Value};
use drum::Drum;
use strip::Strip;
use voice::Voice;

const VOICES: usize = 64;
const DRUMS: usize = 16;
/// The strip of what belongs to no track: notes and controllers that only pass through.
const THROUGH: usize = TrackId::COUNT;
/// A mix that is louder than this is turned down.
const CEILING: f32 = 0.85;
/// Voices are mixed in pieces of this many samples, so that no buffer depends on the block size.
const PIECE: usize = 64;
/// Below this level a voice is over.
const INAUDIBLE: f32 = 1e-4;

pub(crate) struct Preview {
    sample_rate: f32,
    on: bool,
    /// Some voice may be sounding.
    active: bool,
    /// The samples of this block that are done.
    rendered: usize,
    /// The peak of the mix, which falls slowly.
    loudness: f32,
    /// The samples until it begins to fall. Without that pause, every crest of a bass would be flattened.
    hold: u32,
    voices: [Voice; VOICES],
    drums: [Drum; DRUMS],
    strips: [Strip; THROUGH + 1],
}

/// The factor for each sample that makes a level fall to a third in `seconds`.
fn decay(seconds: f32, sample_rate: f32) -> f32 {
    (-1.0 / (seconds * sample_rate)).exp()
}

impl Preview {
    pub(crate) fn new(document: &Document) -> Self {
        let mut preview = Self {
            sample_rate: 48_000.0,
            on: false,
            active: false,
            rendered: 0,
            loudness: 0.0,
            hold: 0,
            voices: [Voice::default(); VOICES],
            drums: Default::default(),
            strips: Default::default(),
        };
        preview.set_up(document);
        preview
    }

    /// Takes each track's sound, level and pan.
    pub(crate) fn set_up(&mut self, document: &Document) {
        TrackId::all().for_each(|id| self.strips[id.index()].set_up(&document.track(id).setup));
    }

    pub(crate) fn silence(&mut self) {
        (self.voices, self.drums, self.loudness) = ([Voice::default(); VOICES], Default::default(), 0.0);
        self.let_go();
    }

    fn let_go(&mut self) {
        self.voices.iter_mut().for_each(Voice::release);
        self.strips.iter_mut().for_each(|strip| strip.controls = Default::default());
    }

    #[inline]
    pub(crate) fn begin_block(&mut self, sample_rate: f64, on: bool) {
        if self.on && !on {
            self.let_go();
        }
        (self.sample_rate, self.on, self.rendered) = (sample_rate as f32, on, 0);
    }

    /// Renders up to the event, then acts on it.
    #[inline(always)]
    pub(crate) fn play(&mut self, event: &Event, audio: &mut [&mut [f32]]) {
        if self.on {
            self.hear(event.offset, event.track, event.message, audio);
        }
    }

    /// The same, for the parts of an event.
    #[inline(never)]
    pub(crate) fn hear(
        &mut self,
        offset: u32,
        track: Option<TrackId>,
        message: Message,
        audio: &mut [&mut [f32]],
    ) {
        self.render_until(offset, audio);
        let (strip, voices) = (track.map_or(THROUGH, Value::index), self.voices.iter_mut());
        match message {
            Message::NoteOn(channel, pitch, velocity) => {
                let sound = self.strips[strip].sound_on(channel);
                if sound == Sound::Kit {
                    self.drums.iter_mut().for_each(|drum| drum.choke_for(pitch, self.sample_rate));
                    if let Some(drum) = self.drums.iter_mut().min_by(|a, b| a.level().total_cmp(&b.level())) {
                        drum.strike(strip, pitch, velocity, self.sample_rate);
                    }
                } else if let Some(voice) = self.voices.iter_mut().find(|voice| voice.glides_for(strip)) {
                    voice.glide_to((channel, pitch));
                } else if let Some(voice) =
                    self.voices.iter_mut().min_by(|a, b| a.worth().total_cmp(&b.worth()))
                {
                    voice.strike(strip, sound, (channel, pitch), velocity);
                }
                self.active = true;
            }
            Message::NoteOff(channel, pitch, _) => {
                voices.filter(|voice| voice.key == (channel, pitch)).for_each(Voice::release);
            }
            Message::Expression(channel, pitch, Expression::Tuning, amount) if amount.get().is_finite() => {
                let semitones = amount.get().clamp(-120.0, 120.0);
                voices
                    .filter(|voice| voice.key == (channel, pitch))
                    .for_each(|voice| voice.tuning = semitones);
            }
            other => self.strips[strip].obey(other),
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
        for voice in self.voices.iter_mut().filter(|voice| voice.worth() > 0.0) {
            let (strip, channel) = (&self.strips[voice.strip], voice.key.0);
            let mut controls = strip.controls_on(channel);
            if voice.strip != THROUGH {
                // The player's wheel and pedal act on every track of their channel, or zone.
                let channel = if strip.is_member(channel) { Default::default() } else { channel };
                controls = controls.and(self.strips[THROUGH].controls_on(channel));
            }
            voice.render(mix, controls, strip.gains, self.sample_rate);
            self.active = true;
        }
        for drum in self.drums.iter_mut().filter(|drum| drum.level() > INAUDIBLE) {
            drum.render(mix, self.strips[drum.strip].gains);
            self.active = true;
        }
        let (fall, hold) = (decay(0.4, self.sample_rate), (0.15 * self.sample_rate) as u32);
        for frame in mix.iter_mut() {
            let peak = frame[0].abs().max(frame[1].abs());
            self.hold = if peak > 0.9 * self.loudness { hold } else { self.hold.saturating_sub(1) };
            self.loudness = (self.loudness * if self.hold > 0 { 1.0 } else { fall }).max(peak).max(CEILING);
            *frame = frame.map(|side| side * CEILING / self.loudness);
        }
        for (side, channel) in audio.iter_mut().take(2).enumerate() {
            for (sample, frame) in channel.iter_mut().skip(self.rendered).zip(&*mix) {
                let sum = *sample + frame[side];
                *sample = if sum.is_subnormal() { 0.0 } else { sum };
            }
        }
        self.rendered += length;
    }
}
