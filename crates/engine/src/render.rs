//! Playing offline, through the same core as the plugin.

use crate::{Action, ArpeggiatorCore, Block, Event, Input, Transport};
use alberti_model::{
    Channel, Message, Performance, Pitch, Preset, Selection, TICKS_PER_BEAT, Tempo, TimedMessage, TrackId,
    Value, Velocity,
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
    /// How many bars. Without it: one pass of the longest Notes track or of the input, or four bars.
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
    let (params, index) = (preset.params.track(id), core.score().index(id));
    let span = match params.pattern {
        Selection::CHAIN if !index.legs.is_empty() => index.chain,
        _ => index.passes[preset.current_pattern(id).index()].span,
    };
    if params.sync {
        return span.ticks(params.rate) as f64 / TICKS_PER_BEAT as f64;
    }
    let seconds_per_tick = crate::track::Track::free_speed(params, 1.0);
    span.ticks(crate::track::FREE_STEP) as f64 * seconds_per_tick * tempo.bpm() / 60.0
}

/// Plays a preset as a host would. Notes still sounding at the end are ended there.
pub fn render(preset: &Preset, settings: &Render) -> Performance {
    let mut core = ArpeggiatorCore::new(preset);
    let info = &preset.document.info;
    let (tempo, bar) = (settings.tempo.unwrap_or(info.tempo), info.metre.bar_beats());
    let start = f64::from(settings.from_bar.saturating_sub(1)) * bar;
    let fixed_tracks = preset.active_tracks().filter(|&id| !preset.document.track(id).setup.needs_keys());
    let input_end = settings.input.last().map(|last| (last.beat / bar).ceil().max(1.0) * bar - start);
    let longest =
        fixed_tracks.map(|id| pass_beats(preset, id, &core, tempo)).chain(input_end).fold(0.0, f64::max);
    let beats = match settings.bars {
        Some(bars) => f64::from(bars) * bar,
        None if longest > 0.0 => longest,
        None => 4.0 * bar,
    };

    let sample_of = |beat: f64| ((beat - start) * GRAIN).round().max(0.0) as i64;
    let held =
        settings.hold.iter().map(|&key| (0, Message::NoteOn(Channel::default(), key, Velocity::default())));
    let mut inputs = held.chain(settings.input.iter().map(|m| (sample_of(m.beat), m.message))).peekable();
    let mut messages = Vec::new();
    let mut play = |from: i64, frames: i64, inputs: &[Input]| {
        let beat = start + from as f64 / GRAIN;
        let transport = Transport {
            playing: settings.playing,
            beat: Some(beat),
            tempo: Some(tempo.bpm()),
            bar_beats: Some(bar),
            ..Transport::default()
        };
        let block = Block { frames: frames as u32, sample_rate: GRAIN * tempo.bpm() / 60.0, transport };
        let last = inputs.last().is_some_and(|input| input.action == Action::Panic);
        core.process(&block, inputs, &mut |event: Event| {
            let ends = matches!(event.message, Message::NoteOff(..));
            let belongs = !last
                || event.offset == 0
                    && (ends || Some(event.message) == event.message.channel().map(Message::pedal_up));
            if belongs {
                let beat = start + (from + i64::from(event.offset)) as f64 / GRAIN;
                messages.push(TimedMessage { beat, track: event.track, message: event.message });
            }
        });
    };
    let (total, mut from) = (sample_of(start + beats), 0);
    while from < total {
        let frames = (total - from).min(64 * GRAIN as i64);
        let due = std::iter::from_fn(|| inputs.next_if(|&(sample, _)| sample < from + frames));
        let block: Vec<_> =
            due.map(|(sample, message)| Input::midi((sample - from).max(0) as u32, message)).collect();
        play(from, frames, &block);
        from += frames;
    }
    play(total, 1, &[Input { offset: 0, action: Action::Panic }]);
    Performance { messages, start, end: start + beats, tempo, metre: info.metre }
}
