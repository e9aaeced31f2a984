//! What is played.

use alberti_model::*;

#[derive(Clone)]
pub struct Music {
    pub preset: Preset,
    pub keys: Vec<u8>,
    pub tempo: f64,
}

fn arpeggio(order: Order, rate: &str, keys: Vec<u8>) -> Music {
    let mut preset = Preset::default();
    let track = preset.params.track_mut(TrackId::FIRST);
    (track.order, track.rate) = (order, rate.parse().unwrap());
    Music { preset, keys, tempo: 120.0 }
}

pub fn light() -> Music {
    arpeggio(Order::Up, "1/16", vec![60, 64, 67, 71])
}

pub fn heavy() -> Music {
    arpeggio(Order::Chord, "1/64", (48..80).collect())
}

/// Notes tracks, each on its own channel, with eight notes on every step.
pub fn song(tracks: usize, steps: usize, rate: &str, tempo: f64) -> Music {
    let mut pattern = Pattern::new(StepCount::of(steps));
    for (step, voice) in (0..steps).flat_map(|step| (0..8).map(move |voice| (step, voice))) {
        pattern.add_note(step, Note::new(Tone::Fixed(Pitch::from_index(48 + 4 * voice + step % 4))));
    }
    let mut preset = Preset::default();
    for id in TrackId::all().take(tracks) {
        let (setup, params) = (&mut preset.document.track_mut(id).setup, preset.params.track_mut(id));
        (setup.source, setup.channel) = (Source::Notes, Some(Channel::from_index(id.index())));
        (params.on, params.order, params.rate) = (true, Order::Off, rate.parse().unwrap());
        *preset.pattern_mut(id, PatternId::default()) = pattern.clone();
    }
    Music { preset, keys: Vec::new(), tempo }
}

/// A song whose position takes work to find: chains, steps of their own length, and odd lanes.
pub fn winding_song() -> Music {
    let mut music = song(16, 16, "1/16", 120.0);
    for id in TrackId::all() {
        let track = music.preset.document.track_mut(id);
        let pattern = track.pattern_mut(PatternId::default());
        (pattern.steps_mut()[3].value, pattern.steps_mut()[4].value) =
            ("1/16D".parse().ok(), "1/32".parse().ok());
        pattern.set_lane_length(LaneKind::Accent, Some(StepCount::of(7)));
        pattern.set_lane_value(LaneKind::Accent, 2, 50);
        (0..64).for_each(|_| _ = track.chain.push(ChainEntry::default()));
        music.preset.params.track_mut(id).pattern = Selection::CHAIN;
    }
    music
}

/// A Chords track and fifteen that follow it in sixteenths, all strummed, echoed and sent as MPE.
pub fn everything() -> Music {
    let mut preset = Preset::default();
    for id in TrackId::all() {
        let (setup, params) = (&mut preset.document.track_mut(id).setup, preset.params.track_mut(id));
        (setup.mpe, setup.keys_from, setup.chord_rhythm) = (true, Some(TrackId::FIRST), true);
        (params.on, params.order, params.rate) = (true, Order::Chord, Rate::SIXTEENTH);
        (params.strum, params.echoes) = (Value::clamped(5 + id.raw()), Value::clamped(3));
        (params.echo_shift, params.transpose) = (Value::clamped(5), Value::clamped(3 * id.raw() - 24));
    }
    let setup = &mut preset.document.track_mut(TrackId::FIRST).setup;
    (setup.source, setup.keys_from) = (Source::Chords, None);
    let steps = preset.pattern_mut(TrackId::FIRST, PatternId::default()).steps_mut();
    for (beat, chord) in ["Am7", "Fmaj7", "C6", "G7"].into_iter().enumerate() {
        steps[4 * beat].chord = chord.parse().ok();
    }
    Music { preset, keys: Vec::new(), tempo: 120.0 }
}

/// Turns a track into an arpeggio in sixteenths over the notes of `leader`.
fn follow(preset: &mut Preset, id: TrackId, leader: TrackId) {
    *preset.document.track_mut(id) = Track::default();
    let (setup, params) = (&mut preset.document.track_mut(id).setup, preset.params.track_mut(id));
    (setup.keys_from, setup.channel) = (Some(leader), Some(Channel::from_index(id.index())));
    (params.on, params.order, params.rate) = (true, Order::Up, Rate::SIXTEENTH);
}

/// Eight Notes tracks of eight voices, with a follower each.
pub fn leaders() -> Music {
    let mut music = song(8, 16, "1/16", 120.0);
    TrackId::all().zip(TrackId::all().skip(8)).for_each(|(leader, id)| follow(&mut music.preset, id, leader));
    music
}

/// Sixteen Notes tracks with a note on every sixteenth, and eight echoes of each.
pub fn echoes() -> Music {
    let mut music = song(16, 16, "1/16", 120.0);
    for id in TrackId::all() {
        let pattern = music.preset.pattern_mut(id, PatternId::default());
        *pattern = Pattern::new(StepCount::of(16));
        (0..16).for_each(|step| {
            _ = pattern.add_note(step, Note::new(Tone::Fixed(Pitch::from_index(48 + step))))
        });
        music.preset.params.track_mut(id).echoes = Value::clamped(8);
    }
    music
}

/// A Chords track with one chord of 64 bars, and fifteen followers with eight echoes.
pub fn long_chord() -> Music {
    let mut preset = Preset::default();
    preset.document.track_mut(TrackId::FIRST).setup.source = Source::Chords;
    preset.params.track_mut(TrackId::FIRST).rate = Rate::SIXTEENTH;
    let pattern = preset.pattern_mut(TrackId::FIRST, PatternId::default());
    *pattern = Pattern::new(StepCount::of(64 * 16));
    pattern.steps_mut()[0].chord = "Am7".parse().ok();
    for id in TrackId::all().skip(1) {
        follow(&mut preset, id, TrackId::FIRST);
        preset.params.track_mut(id).echoes = Value::clamped(8);
    }
    Music { preset, keys: Vec::new(), tempo: 120.0 }
}

/// A Notes track of one step, whose notes last so many `steps`.
fn one_step(pitches: &[usize], steps: &str, order: Order, rate: &str) -> Music {
    let mut music = arpeggio(order, rate, Vec::new());
    music.preset.document.track_mut(TrackId::FIRST).setup.source = Source::Notes;
    let pattern = music.preset.pattern_mut(TrackId::FIRST, PatternId::default());
    *pattern = Pattern::new(StepCount::of(1));
    for &pitch in pitches {
        let tone = Tone::Fixed(Pitch::from_index(pitch));
        pattern.add_note(0, Note { length: steps.parse().unwrap(), ..Note::new(tone) });
    }
    music
}

/// Every step begins an arpeggio of 4,096 steps, with eight notes to the step.
pub fn long_notes() -> Music {
    let mut music = one_step(&[60, 64], "4096", Order::Up, "1/16");
    music.preset.params.track_mut(TrackId::FIRST).speed = Value::clamped(8);
    music
}

/// A follower of a track whose Rate is the slowest, and whose pattern has a quick one of its own.
pub fn slow_leader() -> Music {
    let mut music = one_step(&[60, 64, 67], "1", Order::Off, "4/1");
    music.preset.pattern_mut(TrackId::FIRST, PatternId::default()).rate = "1/64".parse().ok();
    follow(&mut music.preset, TrackId::from_index(1), TrackId::FIRST);
    music
}
