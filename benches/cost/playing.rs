//! The audio thread's work, in the core alone and in the whole built CLAP.

use crate::daw::{clap::Clap, state_of};
use crate::music::{self, Music};
use alberti_engine::{ArpeggiatorCore, Block, Event, Input, Transport};
use alberti_model::Message;
use std::hint::black_box;
use std::time::{Duration, Instant};

pub const SAMPLE_RATE: f64 = 48_000.0;

#[derive(Clone, Copy, Debug)]
pub enum Level {
    Core,
    Clap,
}

impl Level {
    /// The function that callgrind counts, with all that it calls.
    pub fn function(self) -> &'static str {
        match self {
            Self::Core => "*play_core*",
            Self::Clap => "*wrapper::clap::process_block",
        }
    }
}

pub struct Case {
    pub name: String,
    pub level: Level,
    pub frames: u32,
    /// Instructions a block.
    pub goal: Option<u32>,
    music: Music,
    /// Every block jumps to this bar.
    seek: Option<u32>,
}

/// The cases whose difference is the cost of notes, and how many more notes the second has in a block.
pub fn few_and_many_notes() -> ([&'static str; 2], f64) {
    let (full, light) = (16.0 * 8.0 * 16.0 * 300.0 / 60.0, 4.0 * 120.0 / 60.0);
    (["Clap, light, 512", "Clap, 16 x 8 voices at 1/64, 300 BPM, 512"], (full - light) * 512.0 / SAMPLE_RATE)
}

pub fn cases() -> Vec<Case> {
    let case = |level, what: &str, music: &Music, frames, goal| Case {
        name: format!("{level:?}, {what}, {frames}"),
        level,
        frames,
        goal,
        music: music.clone(),
        seek: None,
    };
    let (light, heavy, full) = (music::light(), music::heavy(), music::song(16, 16, "1/64", 300.0));
    let seek = |bar| Case {
        seek: Some(bar),
        ..case(Level::Core, &format!("seek to bar {bar}"), &music::winding_song(), 64, None)
    };
    vec![
        case(Level::Core, "light", &light, 64, Some(350)),
        case(Level::Core, "light", &light, 512, Some(450)),
        case(Level::Core, "heavy", &heavy, 64, Some(1000)),
        case(Level::Core, "heavy", &heavy, 512, Some(3000)),
        case(Level::Clap, "light", &light, 64, Some(1400)),
        case(Level::Clap, "light", &light, 512, Some(2200)),
        case(Level::Clap, "16 x 8 voices at 1/64, 300 BPM", &full, 64, None),
        case(Level::Clap, "16 x 8 voices at 1/64, 300 BPM", &full, 512, None),
        case(Level::Clap, "harmony, strum, echo and MPE", &music::everything(), 64, None),
        case(Level::Clap, "harmony, strum, echo and MPE", &music::everything(), 512, None),
        seek(10),
        seek(10_000),
        case(Level::Core, "16 steps", &music::song(1, 16, "1/64", 300.0), 512, None),
        case(Level::Core, "4096 steps", &music::song(1, 4096, "1/64", 300.0), 512, None),
    ]
}

#[inline(never)]
fn play_core(core: &mut ArpeggiatorCore, block: &Block, inputs: &[Input], events: &mut Vec<Event>) {
    core.process(block, inputs, events);
}

impl Case {
    /// Plays a minute, the first block with its keys included. Returns the blocks and their time.
    pub fn play(&self) -> (u32, Duration) {
        let keys = self.music.keys.iter().map(|&key| [0x90, key, 100]);
        match self.level {
            Level::Core => {
                let (mut core, mut events) =
                    (ArpeggiatorCore::new(&self.music.preset), Vec::with_capacity(4096));
                let mut inputs: Vec<_> =
                    keys.map(|bytes| Input::midi(0, Message::from_bytes(&bytes).unwrap())).collect();
                self.drive(|block| {
                    events.clear();
                    play_core(&mut core, black_box(block), black_box(&inputs), &mut events);
                    inputs.clear();
                    events.len()
                })
            }
            Level::Clap => {
                let (mut clap, mut input) =
                    (Clap::new(SAMPLE_RATE), keys.map(|bytes| (0, bytes)).collect::<Vec<_>>());
                assert!(clap.main.load(state_of(&self.music.preset).to_string().as_bytes()));
                self.drive(|block| clap.audio.process(block, &std::mem::take(&mut input)).len())
            }
        }
    }

    fn drive(&self, mut process: impl FnMut(&Block) -> usize) -> (u32, Duration) {
        let (frames, tempo) = (self.frames, self.music.tempo);
        let blocks = if self.seek.is_some() { 500 } else { 60 * SAMPLE_RATE as u32 / frames };
        let block = |number: u32| {
            let beat = match self.seek {
                Some(bar) => f64::from(4 * (bar - 1) + number % 2),
                None => f64::from(number * frames) / SAMPLE_RATE * tempo / 60.0,
            };
            let (bar_beats, bar_start) = (Some(4.0), Some((beat / 4.0).floor() * 4.0));
            let transport = Transport {
                playing: true,
                beat: Some(beat),
                tempo: Some(tempo),
                bar_beats,
                bar_start,
                looping: None,
            };
            Block { frames, sample_rate: SAMPLE_RATE, transport }
        };
        let start = Instant::now();
        let events: usize = (0..blocks).map(|number| process(&block(number))).sum();
        let time = start.elapsed();
        assert!(events >= 2 * 479, "{} played too little", self.name);
        (blocks, time)
    }
}
