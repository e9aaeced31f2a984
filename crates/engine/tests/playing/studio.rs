//! A host in miniature. Every block runs with allocation forbidden.

use alberti_engine::{Action, Block, Engine, Event, Input, Outlet, Outlets, Score, Transport};
use alberti_model::arbitrary::Maker;
use alberti_model::*;
use std::collections::BTreeMap;
use std::sync::Arc;

pub const T1: TrackId = TrackId::FIRST;
/// A sixteenth at 120 BPM and 48 kHz.
pub const STEP: i64 = 6000;
pub const MS: i64 = 48;

pub struct Studio {
    pub engine: Engine,
    pub preset: Preset,
    pub transport: Transport,
    pub sample_rate: f64,
    pub block: u32,
    pub now: i64,
    pub log: Log,
    /// If given, it chooses the size of each block, and the engine forgets its caches before each.
    pub forgets: Option<Maker>,
    /// The sample and beat from which the position counts.
    anchor: (i64, f64),
    queue: Vec<(i64, Action)>,
}

#[derive(Default)]
pub struct Log {
    pub sent: Vec<(i64, Outlet, Message)>,
    /// What the core played, before any output.
    pub played: Vec<(i64, Event)>,
    pub refuse: bool,
    block_start: i64,
}

impl Outlets for Log {
    fn send(&mut self, outlet: Outlet, offset: u32, message: Message) -> bool {
        if !self.refuse {
            nice_assert_no_alloc::permit_alloc(|| {
                self.sent.push((self.block_start + i64::from(offset), outlet, message))
            });
        }
        !self.refuse
    }

    fn played(&mut self, event: &Event) {
        nice_assert_no_alloc::permit_alloc(|| {
            self.played.push((self.block_start + i64::from(event.offset), *event))
        });
    }
}

/// Track 1 as an Arp track in sixteenths at half gate, with changes written as `Gate=100 Order=Down`.
pub fn arp(settings: &str) -> Preset {
    let mut preset = Preset::default();
    for setting in "Rate=1/16 Gate=50".split(' ').chain(settings.split_whitespace()) {
        let (id, raw) = param(setting);
        preset.params.set(id, raw);
    }
    preset
}

fn param(setting: &str) -> (ParamId, i32) {
    let (name, value) = setting.split_once('=').unwrap();
    let id =
        name.parse().map(|param| ParamId::Track(T1, param)).or(name.parse().map(ParamId::Global)).unwrap();
    (id, id.spec().check(value).unwrap())
}

/// Steps written as `C4 . E4,G4*2`: a rest, a chord, a length.
pub fn pattern(steps: &str) -> Pattern {
    let mut pattern = Pattern::new(StepCount::of(steps.split(' ').count()));
    for (index, step) in steps.split(' ').enumerate().filter(|(_, step)| *step != ".") {
        let (tones, length) = step.split_once('*').unwrap_or((step, "1"));
        for tone in tones.split(',') {
            pattern.add_note(
                index,
                Note { length: length.parse().unwrap(), ..Note::new(tone.parse().unwrap()) },
            );
        }
    }
    pattern
}

pub fn drawn(source: Source, steps: &str, settings: &str) -> Preset {
    let mut preset = arp(&format!("Order=Off {settings}"));
    preset.document.track_mut(T1).setup.source = source;
    *first(&mut preset) = pattern(steps);
    preset
}

pub fn first(preset: &mut Preset) -> &mut Pattern {
    preset.pattern_mut(T1, PatternId::default())
}

/// Fills a lane from values written as `100,50,.`.
pub fn lane(preset: &mut Preset, kind: LaneKind, values: &str) {
    for (index, value) in values.split(',').enumerate().filter(|(_, value)| *value != ".") {
        first(preset).set_lane_value(kind, index, kind.spec().check(value).unwrap());
    }
}

pub fn without_slides(preset: &mut Preset) {
    for id in TrackId::all().take(4) {
        PatternId::all().take(3).for_each(|slot| preset.pattern_mut(id, slot).clear_lane(LaneKind::Slide));
    }
}

impl Studio {
    pub fn stopped(preset: Preset) -> Self {
        Self {
            engine: Engine::new(&preset),
            preset,
            transport: Transport { tempo: Some(120.0), ..Transport::default() },
            sample_rate: 48_000.0,
            block: 512,
            now: 0,
            log: Log::default(),
            forgets: None,
            anchor: (0, 0.0),
            queue: Vec::new(),
        }
    }

    pub fn playing(preset: Preset) -> Self {
        let mut studio = Self::stopped(preset);
        studio.transport.playing = true;
        studio
    }

    pub fn beat(&self) -> f64 {
        let moved = (self.now - self.anchor.0) as f64 * self.transport.tempo.unwrap_or(120.0)
            / 60.0
            / self.sample_rate;
        self.anchor.1 + if self.transport.playing { moved } else { 0.0 }
    }

    pub fn locate(&mut self, beat: f64) -> &mut Self {
        self.anchor = (self.now, beat);
        self
    }

    pub fn roll(&mut self, playing: bool) -> &mut Self {
        self.locate(self.beat()).transport.playing = playing;
        self
    }

    pub fn tempo(&mut self, bpm: f64) -> &mut Self {
        self.locate(self.beat()).transport.tempo = Some(bpm);
        self
    }

    pub fn set(&mut self, setting: &str) -> &mut Self {
        let (id, raw) = param(setting);
        self.edit(false, |preset| preset.params.set(id, raw))
    }

    pub fn edit(&mut self, new_preset: bool, edit: impl FnOnce(&mut Preset)) -> &mut Self {
        self.preset.params = *self.engine.core().params();
        edit(&mut self.preset);
        let (old, document) = (self.engine.core().score(), self.preset.document.clone());
        let mut score: Arc<Score> =
            Arc::new(if new_preset { old.replaced(document) } else { old.edited(document) });
        nice_assert_no_alloc::assert_no_alloc(|| {
            self.engine.core_mut().set_params(&self.preset.params);
            self.engine.swap_score(&mut score);
        });
        self
    }

    pub fn after(&mut self, samples: i64, action: Action) -> &mut Self {
        self.queue.push((self.now + samples, action));
        self.queue.sort_by_key(|&(sample, _)| sample);
        self
    }

    pub fn midi(&mut self, bytes: &[u8]) -> &mut Self {
        self.after(0, Action::Midi(Message::from_bytes(bytes).unwrap()))
    }

    pub fn press(&mut self, keys: &[u8]) -> &mut Self {
        keys.iter().fold(self, |studio, &key| studio.midi(&[0x90, key, 100]))
    }

    /// Presses keys one after another, so many milliseconds apart.
    pub fn roll_chord(&mut self, keys: &[u8], apart: i64) -> &mut Self {
        let press = |key| Action::Midi(Message::from_bytes(&[0x90, key, 100]).unwrap());
        keys.iter().zip(0..).fold(self, |studio, (&key, nth)| studio.after(nth * apart * MS, press(key)))
    }

    pub fn release(&mut self, keys: &[u8]) -> &mut Self {
        keys.iter().fold(self, |studio, &key| studio.midi(&[0x80, key, 0]))
    }

    pub fn wait(&mut self, samples: i64) -> &mut Self {
        let end = self.now + samples;
        while self.now < end {
            let mut frames = (end - self.now).min(self.block.into());
            if let Some(maker) = &mut self.forgets {
                frames = frames.min(1 + maker.below(3000) as i64);
                self.engine.core_mut().forget_caches();
            }
            let due = self.queue.partition_point(|&(sample, _)| sample < self.now + frames);
            let now = self.now;
            let inputs: Vec<_> = self
                .queue
                .drain(..due)
                .map(|(at, action)| Input { offset: (at - now) as u32, action })
                .collect();
            let beat = match self.transport.looping {
                Some((start, end)) if self.anchor.1 < end && self.beat() >= end => {
                    start + (self.beat() - start) % (end - start)
                }
                _ => self.beat(),
            };
            let transport = Transport { beat: Some(beat), ..self.transport };
            let block = Block { frames: frames as u32, sample_rate: self.sample_rate, transport };
            self.log.block_start = now;
            nice_assert_no_alloc::assert_no_alloc(|| self.engine.process(&block, &inputs, &mut self.log));
            self.now += frames;
        }
        self
    }

    pub fn steps(&mut self, steps: i64) -> &mut Self {
        self.wait(steps * STEP)
    }

    pub fn onsets(&self) -> Vec<(i64, u8)> {
        self.notes().iter().map(|&(start, pitch, _)| (start, pitch)).collect()
    }

    pub fn times(&self) -> Vec<i64> {
        self.notes().iter().map(|note| note.0).collect()
    }

    pub fn pitches(&self) -> Vec<u8> {
        self.notes().iter().map(|note| note.1).collect()
    }

    pub fn velocities(&self) -> Vec<u8> {
        let velocity = |sent: &(i64, Outlet, Message)| match sent.2 {
            Message::NoteOn(_, _, velocity) => Some(velocity.get()),
            _ => None,
        };
        self.log.sent.iter().filter_map(velocity).collect()
    }

    /// Start, pitch and length; a note that is still sounding has the length -1.
    pub fn notes(&self) -> Vec<(i64, u8, i64)> {
        let mut notes: Vec<(i64, u8, i64)> = Vec::new();
        for &(sample, _, message) in &self.log.sent {
            match message {
                Message::NoteOn(_, pitch, _) => notes.push((sample, pitch.get(), -1)),
                Message::NoteOff(_, pitch, _) => {
                    if let Some(note) = notes.iter_mut().rfind(|note| note.1 == pitch.get() && note.2 < 0) {
                        note.2 = sample - note.0;
                    }
                }
                _ => {}
            }
        }
        notes
    }

    pub fn bytes(&self, outlet: Outlet) -> Vec<(i64, Vec<u8>)> {
        self.log
            .sent
            .iter()
            .filter(|sent| sent.1 == outlet)
            .map(|sent| (sent.0, sent.2.bytes().to_vec()))
            .collect()
    }

    #[track_caller]
    pub fn assert_tidy(&self) {
        self.check_tidy().unwrap();
    }

    /// Checks that the output is in time order and that each note-on has exactly one note-off.
    pub fn check_tidy(&self) -> Result<(), String> {
        if !self.log.sent.is_sorted_by_key(|sent| sent.0) {
            return Err("out of time order".into());
        }
        let (mut sounding, mut pedals) = (BTreeMap::new(), BTreeMap::new());
        for &(sample, outlet, message) in &self.log.sent {
            match message {
                Message::NoteOn(channel, pitch, _)
                    if sounding.insert((outlet, channel, pitch), sample).is_some() =>
                {
                    return Err(format!("{message} twice at {sample}"));
                }
                Message::NoteOff(channel, pitch, _)
                    if sounding.remove(&(outlet, channel, pitch)).is_none() =>
                {
                    return Err(format!("stray {message} at {sample}"));
                }
                Message::Control(channel, Data::SUSTAIN, value) if value.is_down() => {
                    _ = pedals.insert((outlet, channel), sample)
                }
                Message::Control(channel, Data::SUSTAIN, _) => _ = pedals.remove(&(outlet, channel)),
                _ => {}
            }
        }
        if sounding.is_empty() && pedals.is_empty() {
            Ok(())
        } else {
            Err(format!("hanging: {sounding:?} {pedals:?}"))
        }
    }
}
