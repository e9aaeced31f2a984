//! With Lock on, every factory preset plays the same over a clip of chords, wherever the host starts.

use alberti_engine::{Block, Engine, Event, Input, Outlet, Outlets, Transport};
use alberti_formats::factory;
use alberti_model::{Message, Order, Preset, Source, TrackId, Value};
use std::collections::{BTreeMap, BTreeSet};

/// The samples in a beat. The sample rate is chosen to make it so at the preset's tempo.
const BEAT: i64 = 26_880;
const CHORDS: [&[u8]; 5] =
    [&[57, 60, 64], &[53, 57, 60, 65], &[48, 55, 64], &[55, 59, 62, 65], &[52, 56, 59]];
/// Where the chord changes, in half bars. Bar 3 begins inside a chord, and bars 6 and 18 with one.
const CHANGES: [i64; 20] = [0, 2, 6, 8, 10, 13, 14, 16, 18, 20, 24, 26, 28, 30, 32, 34, 36, 37, 40, 44];

/// Its times are samples from the start of the song.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Note {
    start: i64,
    end: i64,
    track: Option<TrackId>,
    channel: u8,
    pitch: u8,
    velocity: u8,
}

/// Writes down what the tracks play, whichever outputs that goes to.
#[derive(Default)]
struct Tape {
    block_start: i64,
    notes: Vec<Note>,
    /// The place in `notes` of what sounds on each channel and pitch.
    sounding: BTreeMap<(Option<TrackId>, u8, u8), usize>,
}

impl Outlets for Tape {
    fn send(&mut self, _: Outlet, _: u32, _: Message) -> bool {
        true
    }

    fn played(&mut self, event: &Event) {
        let (now, track) = (self.block_start + i64::from(event.offset), event.track);
        match event.message {
            Message::NoteOn(channel, pitch, velocity) => {
                let (channel, pitch, velocity) = (channel.get(), pitch.get(), velocity.get());
                self.sounding.insert((track, channel, pitch), self.notes.len());
                self.notes.push(Note { start: now, end: i64::MAX, track, channel, pitch, velocity });
            }
            Message::NoteOff(channel, pitch, _) => {
                if let Some(place) = self.sounding.remove(&(track, channel.get(), pitch.get())) {
                    self.notes[place].end = now;
                }
            }
            _ => {}
        }
    }
}

fn bar_of(preset: &Preset) -> i64 {
    (preset.document.info.metre.bar_beats() * BEAT as f64) as i64
}

/// Plays the clip from `start` to `end`, as a host does: the keys that are down at the start are sent there.
/// The member channels of an MPE zone count as one, as a note just gets whichever has been quiet for longest.
fn play(preset: &Preset, start: i64, end: i64) -> Vec<Note> {
    let (info, bar) = (&preset.document.info, bar_of(preset));
    let mut clip = Vec::new();
    for (span, chord) in CHANGES.windows(2).zip(CHORDS.iter().cycle()) {
        let (down, up) = ((span[0] * bar / 2).max(start), span[1] * bar / 2);
        if down < up {
            clip.extend(chord.iter().map(|&key| (down, [0x90, key, 100])));
            clip.extend(chord.iter().map(|&key| (up, [0x80, key, 0])));
        }
    }
    let (mut engine, mut tape) = (Engine::new(preset), Tape { block_start: start, ..Tape::default() });
    while tape.block_start < end {
        let (from, frames) = (tape.block_start, (end - tape.block_start).min(BEAT));
        let due = clip.iter().filter(|(at, _)| (from..from + frames).contains(at));
        let inputs: Vec<_> = due
            .map(|(at, bytes)| Input::midi((at - from) as u32, Message::from_bytes(bytes).unwrap()))
            .collect();
        let transport = Transport {
            playing: true,
            beat: Some(from as f64 / BEAT as f64),
            tempo: Some(info.tempo.bpm()),
            bar_beats: Some(info.metre.bar_beats()),
            ..Transport::default()
        };
        let sample_rate = BEAT as f64 * info.tempo.bpm() / 60.0;
        engine.process(&Block { frames: frames as u32, sample_rate, transport }, &inputs, &mut tape);
        tape.block_start += frames;
    }
    let is_mpe = |note: &&mut Note| note.track.is_some_and(|id| preset.document.track(id).setup.mpe);
    tape.notes.iter_mut().filter(is_mpe).for_each(|note| note.channel = 2);
    tape.notes
}

/// Those that begin after `start` and before `end`, cut off there.
fn between(notes: &[Note], start: i64, end: i64) -> BTreeSet<Note> {
    let inside = notes.iter().filter(|note| start < note.start && note.start < end);
    inside.map(|&note| Note { end: note.end.min(end), ..note }).collect()
}

/// What is wrong with a preset from each start, if anything.
fn faults(factory_preset: &Preset) -> Vec<String> {
    let mut preset = factory_preset.clone();
    TrackId::all().for_each(|id| preset.params.track_mut(id).lock = true);
    let mut dry = preset.clone();
    TrackId::all().for_each(|id| dry.params.track_mut(id).echoes = Value::clamped(0));
    let bar = bar_of(&preset);
    let through = play(&preset, 0, 20 * bar);
    let without_echoes = if dry == preset { through.clone() } else { play(&dry, 0, 20 * bar) };

    let fault = |start: i64| {
        let end = start + 3 * bar;
        let (expected, got) =
            (between(&through, start, end), between(&play(&preset, start, end), start, end));
        // Whether it can be the echo of a note that was struck by `latest`.
        let is_echo = |note: &Note, struck: &[Note], latest: i64| {
            let Some(params) = note.track.map(|id| preset.params.track(id)) else { return false };
            let reach = f64::from(params.echoes.get()) * params.echo_time.beats() * BEAT as f64;
            note.start <= latest + reach.ceil() as i64
                && !struck.iter().any(|own| Note { end: note.end, ..*own } == *note)
        };
        let missing = expected.difference(&got).find(|note| !is_echo(note, &without_echoes, start));

        // A host sends a chord that began earlier just like one that begins at the start. So a track that
        // passes keys cannot help strumming and echoing it.
        let is_mid_chord = !CHANGES.iter().any(|change| change * bar / 2 == start);
        let passes_keys = |id| {
            preset.params.track(id).order == Order::Off
                && preset.document.track(id).setup.source == Source::Arp
        };
        let is_of_the_resent_chord = |note: &Note| {
            let is_its_rest = |whole: &Note| {
                whole.start < start && Note { start: note.start, end: whole.end.min(end), ..*whole } == *note
            };
            is_mid_chord
                && note.track.is_some_and(passes_keys)
                && (through.iter().any(is_its_rest) || is_echo(note, &play(&dry, start, end), start + BEAT))
        };
        let extra = got.difference(&expected).find(|note| !is_of_the_resent_chord(note));
        let (name, beat) = (&preset.document.info.name, start as f64 / BEAT as f64);
        missing.or(extra).map(|_| format!("{name}, from beat {beat}: lacks {missing:?}, adds {extra:?}"))
    };
    [2 * bar, 5 * bar, 17 * bar, 4 * bar + BEAT, 11 * bar + BEAT].into_iter().filter_map(fault).collect()
}

#[test]
fn every_locked_factory_preset_gives_the_same_notes_from_any_start() {
    let faults: Vec<_> = factory::presets().iter().flat_map(faults).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
