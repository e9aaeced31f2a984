//! The VST3, in vst3-host.

use super::{LARGEST_BLOCK, Plugin, library};
use alberti_engine::Block;
use alberti_model::{Message, ParamId};
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, PoisonError};
use vst3_host::{AudioBuffers, MidiChannel, MidiEvent, TransportPosition, Vst3Host};

/// Lays the library out as a VST3 bundle in `folder`.
pub fn bundle(folder: &Path) -> PathBuf {
    let bundle = folder.join("Alberti.vst3");
    let (system, name) = if cfg!(windows) { ("win", "Alberti.vst3") } else { ("linux", "Alberti.so") };
    let inside = bundle.join(format!("Contents/{}-{system}", std::env::consts::ARCH));
    let _ = std::fs::remove_dir_all(&bundle);
    std::fs::create_dir_all(&inside).unwrap();
    std::fs::copy(library(), inside.join(name)).unwrap();
    bundle
}

pub struct Vst3(pub vst3_host::Plugin);

impl Vst3 {
    pub fn new(sample_rate: f64) -> Self {
        static BUNDLE: LazyLock<Mutex<PathBuf>> = LazyLock::new(|| {
            Mutex::new(bundle(&Path::new(env!("CARGO_TARGET_TMPDIR")).join(env!("CARGO_CRATE_NAME"))))
        });
        Self::from(&BUNDLE.lock().unwrap_or_else(PoisonError::into_inner), sample_rate)
    }

    pub fn from(bundle: &Path, sample_rate: f64) -> Self {
        let mut host =
            Vst3Host::builder().sample_rate(sample_rate).block_size(LARGEST_BLOCK as usize).build().unwrap();
        let mut plugin = host.load_plugin(bundle).unwrap();
        plugin.start_processing().unwrap();
        Self(plugin)
    }
}

fn event_of([status, data1, data2]: [u8; 3]) -> MidiEvent {
    let channel = MidiChannel::from_index(status & 15).unwrap();
    match status >> 4 {
        0x8 => MidiEvent::NoteOff { channel, note: data1, velocity: data2 },
        0x9 => MidiEvent::NoteOn { channel, note: data1, velocity: data2 },
        0xB => MidiEvent::ControlChange { channel, controller: data1, value: data2 },
        0xD => MidiEvent::ChannelAftertouch { channel, pressure: data1 },
        0xE => MidiEvent::PitchBend { channel, value: u16::from(data1) | u16::from(data2) << 7 },
        _ => panic!("a VST3 cannot receive {status:02X}"),
    }
}

fn message_of(event: MidiEvent) -> Message {
    let (status, channel, data1, data2) = match event {
        MidiEvent::NoteOff { channel, note, velocity } => (0x80, channel, note, velocity),
        MidiEvent::NoteOn { channel, note, velocity } => (0x90, channel, note, velocity),
        MidiEvent::ControlChange { channel, controller, value } => (0xB0, channel, controller, value),
        MidiEvent::ProgramChange { channel, program } => (0xC0, channel, program, 0),
        MidiEvent::ChannelAftertouch { channel, pressure } => (0xD0, channel, pressure, 0),
        MidiEvent::PitchBend { channel, value } => (0xE0, channel, value as u8 & 127, (value >> 7) as u8),
        _ => panic!("unexpected {event:?}"),
    };
    Message::from_bytes(&[status | channel.as_index(), data1, data2]).unwrap()
}

impl Plugin for Vst3 {
    fn process(&mut self, block: &Block, input: &[(u32, [u8; 3])]) -> Vec<(u32, Message)> {
        let (plugin, transport) = (&mut self.0, block.transport);
        let (tempo, quarter_notes) = (transport.tempo.unwrap(), transport.beat.unwrap());
        plugin.set_tempo(tempo).unwrap();
        plugin.set_playing(transport.playing).unwrap();
        plugin.set_time_signature((transport.bar_beats.unwrap() * 2.0) as i32, 8).unwrap();
        let samples = (quarter_notes * 60.0 / tempo * block.sample_rate) as i64;
        plugin.set_transport_position(TransportPosition { samples, quarter_notes }).unwrap();
        for &(offset, bytes) in input {
            plugin.send_midi_event_at(event_of(bytes), offset as i32).unwrap();
        }
        plugin.process_audio(&mut AudioBuffers::new(2, 2, block.frames as usize, block.sample_rate)).unwrap();
        let events = plugin.take_output_events();
        events
            .iter()
            .map(|event| (event.sample_offset as u32, message_of(event.to_midi().unwrap())))
            .collect()
    }

    fn set_at(&mut self, offset: u32, name: &str, text: &str) {
        let spec = ParamId::try_from(name.to_owned()).unwrap().spec();
        let share = f64::from(spec.check(text).unwrap() - spec.min) / f64::from(spec.max - spec.min);
        let id = self.0.find_parameter(name).unwrap().id;
        match offset {
            0 => self.0.set_parameter(id, share).unwrap(),
            _ => self.0.set_parameter_at(id, share, offset as i32).unwrap(),
        }
    }

    fn text(&mut self, name: &str) -> String {
        let id = self.0.find_parameter(name).unwrap().id;
        self.0.format_parameter(id, self.0.get_parameter(id).unwrap()).unwrap()
    }

    fn save(&mut self) -> serde_json::Value {
        // The host wraps the plugin's state in a header of its own.
        let wrapped = self.0.save_state().unwrap();
        let start = wrapped.windows(10).position(|window| window == br#"{"version""#).unwrap();
        serde_json::from_slice(&wrapped[start..]).unwrap()
    }

    fn load(&mut self, state: &[u8]) -> bool {
        self.0.load_state(state).is_ok()
    }

    fn announces_loops(&self) -> bool {
        false
    }
}
