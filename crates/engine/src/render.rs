//! Playing offline, through the same engine as the plugin.

use crate::engine::Engine;
use crate::event::{Action, Block, Event, Input, Transport};
use crate::outputs::{Outlet, Outlets};
use crate::score::Path;
use crate::sequencer::ArpeggiatorCore;
use crate::settings::free_speed;
use alberti_model::{
    Channel, Data, Destination, Message, OutputId, Performance, Pitch, Preset, TICKS_PER_BEAT, Tempo,
    TimedMessage, TrackId, Value, Velocity, Wide,
};

/// Samples in a quarter note. Every rate, speed and ratchet divides it, so times come out exact.
const GRAIN: f64 = 1_612_800.0;

/// What to play offline.
#[derive(Clone, Debug, PartialEq)]
pub struct Render {
    /// Keys held throughout.
    pub hold: Vec<Pitch>,
    /// What is played, in time order, in quarter notes from the start of the song.
    pub input: Vec<TimedMessage>,
    /// The first bar, counted from 1.
    pub from_bar: u32,
    /// How many bars. Without it: one pass of the longest Notes or Chords track or of the input, or four bars.
    pub bars: Option<u32>,
    /// The tempo, if not the preset's.
    pub tempo: Option<Tempo>,
    /// Whether the transport runs. If not, only keys start anything.
    pub playing: bool,
}

impl Default for Render {
    fn default() -> Self {
        Self { hold: Vec::new(), input: Vec::new(), from_bar: 1, bars: None, tempo: None, playing: true }
    }
}

/// The quarter notes in one pass of a track's pattern or chain.
fn pass_beats(preset: &Preset, id: TrackId, core: &ArpeggiatorCore, tempo: Tempo) -> f64 {
    let (params, path) = (preset.params.track(id), Path::new(preset.params.track(id)));
    let ticks = path.round(&core.score().layout(id, core.params().track(id))).ticks(path.rate) as f64;
    match params.sync {
        true => ticks / TICKS_PER_BEAT as f64,
        false => ticks * free_speed(params, 1.0) * tempo.bpm() / 60.0,
    }
}

/// Writes down what the tracks play and pass, whichever outputs that goes to.
struct Tape {
    /// The song position of sample 0, in quarter notes.
    start: f64,
    block_start: i64,
    /// The sample after the last.
    end: i64,
    /// Notes that began before sample 0, and so must not end on the tape.
    unheard: Vec<(Option<TrackId>, Channel, Pitch)>,
    messages: Vec<TimedMessage>,
    /// It writes down what leaves for the host instead.
    is_routed: bool,
    /// The event that was played last, which is the one that is leaving.
    playing: Option<Event>,
}

impl Outlets for Tape {
    fn send(&mut self, _: Outlet, offset: u32, message: Message) -> bool {
        if self.is_routed {
            let is_it = |event: &Event| {
                event.message.on_channel(Channel::default()) == message.on_channel(Channel::default())
            };
            self.write(offset, message, self.playing.filter(is_it).and_then(|event| event.track));
        }
        true
    }

    fn played(&mut self, event: &Event) {
        self.playing = Some(*event);
        if !self.is_routed {
            self.write(event.offset, event.message, event.track);
        }
    }
}

/// Whether it undoes what a track left behind: a pedal that is down, or a bend.
fn is_tidying(message: Message) -> bool {
    match message {
        Message::Control(_, Data::SUSTAIN | Data::SOSTENUTO, value) => !value.is_down(),
        Message::Bend(_, value) => value == Wide::default(),
        _ => false,
    }
}

impl Tape {
    fn write(&mut self, offset: u32, message: Message, track: Option<TrackId>) {
        let sample = self.block_start + i64::from(offset);
        let belongs = match message {
            Message::NoteOn(channel, pitch, _) if sample < 0 => {
                return self.unheard.push((track, channel, pitch));
            }
            Message::NoteOff(channel, pitch, _) => {
                let early = self.unheard.iter().position(|&note| note == (track, channel, pitch));
                early.map(|index| self.unheard.swap_remove(index)).is_none()
            }
            _ => (0..self.end).contains(&sample) || sample == self.end && is_tidying(message),
        };
        if belongs {
            self.messages.push(TimedMessage { beat: self.start + sample as f64 / GRAIN, track, message });
        }
    }
}

/// Plays so many bars from the top of the song, with these keys held.
pub fn render_held(preset: &Preset, hold: &[Pitch], bars: u32) -> Performance {
    render(preset, &Render { hold: hold.into(), bars: Some(bars), ..Render::default() })
}

/// Plays a preset as a host would, but for its outputs' filters and remaps. Notes still sounding
/// at the end are ended there.
pub fn render(preset: &Preset, settings: &Render) -> Performance {
    play(Engine::new(preset), preset, settings, false)
}

/// Like [`render`], for a file in which each track is by itself: where two play the same note at
/// once, which on one cable is a single note, both keep theirs.
pub fn render_tracks(preset: &Preset, settings: &Render) -> Performance {
    let mut engine = Engine::new(preset);
    engine.core_mut().keep_twin_notes();
    play(engine, preset, settings, false)
}

/// Like [`render`], but gives what leaves through one output: filtered and remapped, with the
/// messages of the programs that fire. The program that the Program parameter names fires first.
pub fn render_through(preset: &Preset, settings: &Render, output: OutputId) -> Performance {
    let mut routed = preset.clone();
    for (id, own) in OutputId::all().zip(&mut routed.document.outputs) {
        own.destination = if id == output { Destination::Host } else { Destination::Off };
    }
    play(Engine::new(&routed), &routed, settings, true)
}

fn play(mut engine: Engine, preset: &Preset, settings: &Render, is_routed: bool) -> Performance {
    engine.set_offline(true);
    let info = &preset.document.info;
    let (tempo, bar) = (settings.tempo.unwrap_or(info.tempo), info.metre.bar_beats());
    let start = f64::from(settings.from_bar.saturating_sub(1)) * bar;
    let fixed_tracks = preset.active_tracks().filter(|&id| !preset.document.track(id).setup.needs_keys());
    let input_end = settings.input.last().map(|last| (last.beat / bar).ceil().max(1.0) * bar - start);
    let longest = fixed_tracks
        .map(|id| pass_beats(preset, id, engine.core(), tempo))
        .chain(input_end)
        .fold(0.0, f64::max);
    let beats = match settings.bars {
        Some(bars) => f64::from(bars) * bar,
        None if longest > 0.0 => longest,
        None => 4.0 * bar,
    };

    let sample_of = |beat: f64| ((beat - start) * GRAIN).round() as i64;
    // Earlier input can leave keys latched or patterns switched, so it is played, unheard.
    let first = settings.input.first().map_or(0, |message| sample_of(message.beat).min(0));
    let held = settings
        .hold
        .iter()
        .map(|&key| (first, Message::NoteOn(Channel::default(), key, Velocity::default())));
    let mut inputs = held.chain(settings.input.iter().map(|m| (sample_of(m.beat), m.message))).peekable();
    let end = sample_of(start + beats);
    if settings.playing {
        engine.core_mut().end_at((start + beats) * TICKS_PER_BEAT as f64);
    }
    let mut tape = Tape {
        start,
        block_start: first,
        end,
        unheard: Vec::new(),
        messages: Vec::new(),
        is_routed,
        playing: None,
    };
    let mut program = preset.params.global.program.filter(|_| is_routed);
    while tape.block_start <= end {
        let from = tape.block_start;
        let frames = (end - from).clamp(1, 64 * GRAIN as i64);
        let due = std::iter::from_fn(|| inputs.next_if(|&(sample, _)| sample < from + frames));
        let mut block_inputs: Vec<_> = match from == end {
            true => vec![Input { offset: 0, action: Action::Panic }],
            false => {
                due.map(|(sample, message)| Input::midi((sample - from).max(0) as u32, message)).collect()
            }
        };
        if let Some(program) = program.take_if(|_| from + frames > 0) {
            let offset = (-from).max(0) as u32;
            let at = block_inputs.partition_point(|input| input.offset < offset);
            block_inputs.insert(at, Input { offset, action: Action::Fire(program) });
        }
        let transport = Transport {
            playing: settings.playing,
            beat: Some(start + from as f64 / GRAIN),
            tempo: Some(tempo.bpm()),
            bar_beats: Some(bar),
            ..Transport::default()
        };
        let block = Block { frames: frames as u32, sample_rate: GRAIN * tempo.bpm() / 60.0, transport };
        engine.process(&block, &block_inputs, &mut tape);
        tape.block_start += frames;
    }
    Performance { messages: tape.messages, start, end: start + beats, tempo, metre: info.metre }
}
