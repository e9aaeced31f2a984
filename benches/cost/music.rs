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
