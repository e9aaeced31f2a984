//! A DAW in miniature, around the plugin that cargo built. In a debug build that plugin aborts on
//! any allocation in its process call, so every test here checks for that too.
#![allow(dead_code, reason = "each test program uses its own part")]

pub mod clap;
pub mod vst3;

use alberti_engine::{Block, Transport};
use alberti_formats::preset_json;
use alberti_model::{Message, ParamId, Preset, TrackParam, Value};
use serde_json::json;
use std::collections::BTreeSet;
use std::path::PathBuf;

/// A sixteenth at 120 BPM and 48 kHz.
pub const STEP: i64 = 6000;
pub const BEAT: i64 = 4 * STEP;
pub const MS: i64 = 48;
pub const LARGEST_BLOCK: u32 = 8192;

/// The plugin library that cargo built for this run.
pub fn library() -> PathBuf {
    let name = format!("{}alberti{}", std::env::consts::DLL_PREFIX, std::env::consts::DLL_SUFFIX);
    std::env::current_exe().unwrap().with_file_name(name)
}

/// One plugin format.
pub trait Plugin {
    fn process(&mut self, block: &Block, input: &[(u32, [u8; 3])]) -> Vec<(u32, Message)>;
    /// Automates a parameter at a sample of the next block.
    fn set_at(&mut self, offset: u32, name: &str, text: &str);
    fn text(&mut self, name: &str) -> String;
    fn save(&mut self) -> serde_json::Value;
    /// Says whether the plugin took it.
    fn load(&mut self, state: &[u8]) -> bool;
    /// Whether the host tells the plugin of a loop, rather than splitting its block there.
    fn announces_loops(&self) -> bool;
}

/// What a host would have saved for `preset`.
pub fn state_of(preset: &Preset) -> serde_json::Value {
    let entry = |id: ParamId| {
        let raw = preset.params.get(id);
        let value = match id {
            ParamId::Track(_, TrackParam::FreeRate) => json!({ "f32": raw as f32 / 100.0 }),
            _ if id.spec().is_switch() => json!({ "bool": raw != 0 }),
            _ => json!({ "i32": raw }),
        };
        (id.id(), value)
    };
    let params: serde_json::Map<_, _> = ParamId::all().map(entry).collect();
    let document = preset_json::to_string(&Preset { document: preset.document.clone(), ..Preset::default() });
    json!({ "version": "0.1.0", "params": params, "fields": { "document": document } })
}

/// A preset from the inside of its file.
pub fn preset(json: &str) -> Preset {
    preset_json::from_str(&format!(r#"{{"version": 2, {json}}}"#)).unwrap()
}

/// A preset from the inside of its file's `tracks`.
pub fn tracks(json: &str) -> Preset {
    preset(&format!(r#""tracks": {{{json}}}"#))
}

/// The notes that are on, which must each start once and end once.
#[derive(Default)]
pub struct Sounding(pub BTreeSet<(usize, u8)>);

impl Sounding {
    #[track_caller]
    pub fn hear(&mut self, message: Message) {
        match message {
            Message::NoteOn(channel, pitch, _) => {
                assert!(self.0.insert((channel.index(), pitch.get())), "{message} twice")
            }
            Message::NoteOff(channel, pitch, _) => {
                assert!(self.0.remove(&(channel.index(), pitch.get())), "stray {message}")
            }
            _ => {}
        }
    }
}

pub struct Daw<P: ?Sized = dyn Plugin> {
    pub plugin: Box<P>,
    pub transport: Transport,
    pub sample_rate: f64,
    pub block: u32,
    pub now: i64,
    pub sent: Vec<(i64, Message)>,
    /// The sample and beat from which the position counts.
    anchor: (i64, f64),
    queue: Vec<(i64, [u8; 3])>,
    automation: Vec<(i64, &'static str, &'static str)>,
    /// Every so many blocks, the position is that of the block before.
    pub stale_every: Option<u32>,
    /// How many blocks have been played, and the position of the last.
    last_block: (u32, f64),
}

impl Daw {
    /// A new instance of the CLAP and of the VST3.
    pub fn both_at(sample_rate: f64) -> [Self; 2] {
        let plugins: [Box<dyn Plugin>; 2] =
            [Box::new(clap::Clap::new(sample_rate)), Box::new(vst3::Vst3::new(sample_rate))];
        plugins.map(|plugin| Self::new(plugin, sample_rate))
    }

    /// Both formats, playing Up in sixteenths at half gate.
    pub fn both() -> [Self; 2] {
        Self::both_at(48_000.0).map(Self::in_sixteenths)
    }

    pub fn both_with(preset: &Preset) -> [Self; 2] {
        Self::both_at(48_000.0).map(|daw| daw.with(preset))
    }
}

impl Daw<clap::Clap> {
    pub fn clap() -> Self {
        Self::new(Box::new(clap::Clap::new(48_000.0)), 48_000.0)
    }
}

impl<P: Plugin + ?Sized> Daw<P> {
    pub fn new(plugin: Box<P>, sample_rate: f64) -> Self {
        let transport =
            Transport { playing: true, tempo: Some(120.0), bar_beats: Some(4.0), ..Transport::default() };
        Self {
            plugin,
            transport,
            sample_rate,
            block: 512,
            now: 0,
            sent: Vec::new(),
            anchor: (0, 0.0),
            queue: Vec::new(),
            automation: Vec::new(),
            stale_every: None,
            last_block: (0, 0.0),
        }
    }

    pub fn in_sixteenths(mut self) -> Self {
        self.set("T1 Rate", "1/16").set("T1 Gate", "50");
        self
    }

    pub fn with(mut self, preset: &Preset) -> Self {
        self.load(&state_of(preset));
        self
    }

    pub fn load(&mut self, state: &serde_json::Value) -> &mut Self {
        assert!(self.plugin.load(state.to_string().as_bytes()));
        self
    }

    pub fn set(&mut self, name: &str, text: &str) -> &mut Self {
        self.plugin.set_at(0, name, text);
        self
    }

    /// Automates a parameter so many samples from now.
    pub fn set_after(&mut self, samples: i64, name: &'static str, text: &'static str) -> &mut Self {
        self.automation.push((self.now + samples, name, text));
        self
    }

    /// Presses keys one after another, so many milliseconds apart.
    pub fn roll_chord(&mut self, keys: &[u8], apart: i64) -> &mut Self {
        keys.iter().zip(0..).fold(self, |daw, (&key, nth)| daw.after(nth * apart * MS, [0x90, key, 100]))
    }

    /// The pitches that have started and not ended, lowest first.
    pub fn sounding(&self) -> Vec<u8> {
        let pitches = self.notes().into_iter().filter(|note| note.2 < 0).map(|note| note.1);
        pitches.collect::<BTreeSet<_>>().into_iter().collect()
    }

    fn samples_per_beat(&self) -> f64 {
        self.sample_rate * 60.0 / self.transport.tempo.unwrap()
    }

    pub fn beat(&self) -> f64 {
        self.anchor.1
            + if self.transport.playing {
                (self.now - self.anchor.0) as f64 / self.samples_per_beat()
            } else {
                0.0
            }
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

    /// Queues a message for so many samples from now.
    pub fn after(&mut self, samples: i64, bytes: [u8; 3]) -> &mut Self {
        let at = self.now + samples;
        self.queue.insert(self.queue.partition_point(|other| other.0 <= at), (at, bytes));
        self
    }

    pub fn midi(&mut self, bytes: [u8; 3]) -> &mut Self {
        self.after(0, bytes)
    }

    pub fn press(&mut self, keys: &[u8]) -> &mut Self {
        keys.iter().fold(self, |daw, &key| daw.midi([0x90, key, 100]))
    }

    pub fn release(&mut self, keys: &[u8]) -> &mut Self {
        keys.iter().fold(self, |daw, &key| daw.midi([0x80, key, 0]))
    }

    pub fn wait(&mut self, samples: i64) -> &mut Self {
        let end = self.now + samples;
        while self.now < end {
            let mut frames = (end - self.now).min(self.block.into());
            if let Some((from, to)) = self.transport.looping {
                if self.beat() >= to - 1e-9 {
                    self.locate(self.beat() - (to - from));
                }
                if !self.plugin.announces_loops() {
                    frames = frames.min(((to - self.beat()) * self.samples_per_beat()).round() as i64);
                }
            }
            let count = self.last_block.0 + 1;
            let is_stale = self.stale_every.is_some_and(|every| count.is_multiple_of(every));
            self.last_block = (count, if is_stale { self.last_block.1 } else { self.beat() });
            let (now, transport) = (self.now, Transport { beat: Some(self.last_block.1), ..self.transport });
            for (at, name, text) in self.automation.extract_if(.., |change| change.0 < now + frames) {
                self.plugin.set_at((at - now) as u32, name, text);
            }
            let due = self.queue.partition_point(|&(sample, _)| sample < now + frames);
            let input: Vec<_> =
                self.queue.drain(..due).map(|(at, bytes)| ((at - now) as u32, bytes)).collect();
            let block = Block { frames: frames as u32, sample_rate: self.sample_rate, transport };
            let output = self.plugin.process(&block, &input);
            self.sent.extend(output.into_iter().map(|(offset, message)| (now + i64::from(offset), message)));
            self.now += frames;
        }
        self
    }

    pub fn steps(&mut self, steps: i64) -> &mut Self {
        self.wait(steps * STEP)
    }

    /// Start, pitch and length; a note that is still sounding has the length -1.
    pub fn notes(&self) -> Vec<(i64, u8, i64)> {
        let mut notes: Vec<(i64, u8, i64)> = Vec::new();
        for &(sample, message) in &self.sent {
            match message {
                Message::NoteOn(_, pitch, _) => notes.push((sample, pitch.get(), -1)),
                Message::NoteOff(_, pitch, _) => {
                    let note = notes.iter_mut().rfind(|note| note.1 == pitch.get() && note.2 < 0).unwrap();
                    note.2 = sample - note.0;
                }
                _ => {}
            }
        }
        notes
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
        self.bytes().iter().filter(|bytes| bytes[0] & 0xF0 == 0x90).map(|bytes| bytes[2]).collect()
    }

    pub fn bytes(&self) -> Vec<Vec<u8>> {
        self.sent.iter().map(|(_, message)| message.bytes().to_vec()).collect()
    }

    /// Checks that the output is in time order and that each note-on has had exactly one note-off.
    #[track_caller]
    pub fn assert_tidy(&self) {
        assert!(self.sent.is_sorted_by_key(|sent| sent.0), "out of time order");
        let mut sounding = Sounding::default();
        self.sent.iter().for_each(|&(_, message)| sounding.hear(message));
        assert!(sounding.0.is_empty(), "hanging: {:?}", sounding.0);
    }
}
