//! The dearest blocks: those of 64 samples after a jump, a loop or an edit.

use crate::callgrind;
use crate::music::{self, Music};
use crate::playing::SAMPLE_RATE;
use alberti_engine::{ArpeggiatorCore, Block, Event, Input, Score, Transport};
use alberti_model::{LaneKind, Message, Preset, TrackId, Value, arbitrary::Maker};
use std::sync::Arc;

/// The function that callgrind counts, once for each call.
const FUNCTION: &str = "cost::dearest::play_block";
/// What comes before each block that is counted, in the order of the calls.
const CAUSES: [&str; 6] = ["start", "jump", "jump", "loop", "knob", "edit"];
const RANDOM_PRESETS: u64 = 1000;

const FRAMES: u32 = 64;

pub struct Case {
    pub name: &'static str,
    /// Instructions a block.
    goal: u32,
    music: fn() -> Box<dyn Iterator<Item = Music>>,
}

pub fn cases() -> Vec<Case> {
    fn one(music: Music) -> Box<dyn Iterator<Item = Music>> {
        Box::new(std::iter::once(music))
    }
    let case = |name, music| Case { name, goal: 1_500_000, music };
    vec![
        case("8 leaders of 8 voices, each followed", || one(music::leaders())),
        case("16 tracks with 8 echoes", || one(music::echoes())),
        case("15 followers with echoes, 64-bar chord", || one(music::long_chord())),
        case("arpeggios of 4,096 steps", || one(music::long_notes())),
        case("a slow leader with a quick pattern", || one(music::slow_leader())),
        Case {
            name: "1,000 random presets",
            goal: 5_000_000,
            music: || Box::new((0..RANDOM_PRESETS).map(random)),
        },
    ]
}

fn random(seed: u64) -> Music {
    Music { preset: Maker::new(seed).extreme_preset(), keys: vec![48, 60, 64, 67], tempo: 120.0 }
}

impl Case {
    /// Prints the dearest of its blocks.
    pub fn report(&self) {
        let Some(counts) = callgrind::each_call(self.name, FUNCTION) else { return };
        let (call, count) = counts.iter().enumerate().max_by_key(|(_, count)| **count).unwrap();
        let (preset, cause) = (call / CAUSES.len(), CAUSES[call % CAUSES.len()]);
        let (name, goal) = (format!("dearest: {}", self.name), self.goal);
        println!("{name:48} {count:>8} of {goal} ({cause}, preset {preset})");
    }

    /// Calls [`FUNCTION`] once for each of the [`CAUSES`], for each of its presets.
    pub fn play(&self) {
        let events: usize = (self.music)().map(play).sum();
        assert!(events > 0, "{} played nothing", self.name);
    }
}

fn play(Music { mut preset, keys, tempo }: Music) -> usize {
    let keys = keys.iter().map(|&key| Input::midi(0, Message::from_bytes(&[0x90, key, 100]).unwrap()));
    let core = ArpeggiatorCore::new(&preset);
    let mut host = Host { core, tempo, beat: 4.0 * 299.0, events: Vec::with_capacity(1 << 16), played: 0 };
    host.count(&keys.collect::<Vec<_>>(), |_| {});
    // Far into the song, between the steps of a long chord's last bar, and a loop's way back.
    for beat in [4.0 * 1999.0, 4.0 * 63.0 + 2.3, 4.0 * 62.0] {
        host.beat = beat;
        host.count(&[], |_| {});
    }
    preset.params.tracks.iter_mut().for_each(|track| track.swing = Value::clamped(track.swing.raw() + 1));
    host.count(&[], |core| core.set_params(&preset.params));
    let mut score = edited(preset);
    host.count(&[], |core| core.swap_score(&mut score));
    host.played
}

/// The score after an edit of every track's first step.
fn edited(mut preset: Preset) -> Arc<Score> {
    for id in TrackId::all() {
        preset.pattern_mut(id, Default::default()).set_lane_value(LaneKind::Accent, 0, 50);
    }
    Arc::new(Score::new(preset.document))
}

struct Host {
    core: ArpeggiatorCore,
    tempo: f64,
    beat: f64,
    events: Vec<Event>,
    played: usize,
}

impl Host {
    /// Plays a block that is counted with its `change`, and a quarter of a second that is not.
    fn count(&mut self, inputs: &[Input], mut change: impl FnMut(&mut ArpeggiatorCore)) {
        let block = self.next_block(FRAMES);
        play_block(&mut self.core, &mut change, &block, inputs, &mut self.events);
        let block = self.next_block(12_000);
        self.core.process(&block, &[], &mut self.events);
        self.played += self.events.drain(..).count();
    }

    fn next_block(&mut self, frames: u32) -> Block {
        let (beat, tempo) = (Some(self.beat), Some(self.tempo));
        self.beat += f64::from(frames) / SAMPLE_RATE * self.tempo / 60.0;
        let transport = Transport { playing: true, beat, tempo, ..Transport::default() };
        Block { frames, sample_rate: SAMPLE_RATE, transport }
    }
}

#[inline(never)]
fn play_block(
    core: &mut ArpeggiatorCore,
    change: &mut dyn FnMut(&mut ArpeggiatorCore),
    block: &Block,
    inputs: &[Input],
    events: &mut Vec<Event>,
) {
    change(core);
    core.process(block, inputs, events);
    // A tail call would hide the end of this function from callgrind.
    std::hint::black_box(events);
}
