//! A MIDI file as a Chords track.

use super::fit::{CHAIN_STEPS, fill_patterns};
use crate::hearing::{BEAT_LIMIT, hear_chords};
use crate::{Error, Loaded};
use alberti_model::{
    Chord, ChordSymbol, Preset, Rate, Sound, Source, Step, TICKS_PER_BEAT, TrackId, Value, guess_key,
};

/// Hears the chords of a MIDI file, and gives a preset whose track 1 plays them.
pub fn import_chords(bytes: &[u8]) -> Result<Loaded, Error> {
    let performance = super::read_performance(bytes)?;
    let heard = hear_chords(&performance);
    let last = heard
        .last()
        .ok_or_else(|| Error::new("this MIDI file has no chords: it holds no notes but drums"))?;
    let bar = performance.metre.bar_beats();
    let beats = ((last.beat + last.length) / bar - 1e-9).ceil() * bar;
    let divides = |rate: &Rate| {
        heard.iter().map(|chord| chord.beat).chain([bar]).all(|beat| (beat / rate.beats()).fract() == 0.0)
    };
    let rate = (0..5)
        .filter_map(|halvings| Rate::from_ticks(TICKS_PER_BEAT >> halvings))
        .find(divides)
        .unwrap_or_default();

    let symbols: Vec<_> = heard.iter().filter_map(|heard| heard.chord.map(ChordSymbol::from)).collect();
    let key = guess_key(&symbols);
    let spell =
        |chord: Chord| key.map_or(chord.into(), |(key, scale)| ChordSymbol::spelt_in(chord, key, scale));
    let wanted = (beats / rate.beats()).round() as usize;
    let mut steps = vec![Step::default(); wanted.clamp(1, CHAIN_STEPS)];
    for heard in &heard {
        if let Some(step) = steps.get_mut((heard.beat / rate.beats()).round() as usize) {
            step.chord = Some(heard.chord.map_or(ChordSymbol::NO_CHORD, spell));
        }
    }

    let mut preset = Preset::default();
    fill_patterns(&mut preset, TrackId::FIRST, rate, &steps);
    let setup = &mut preset.document.track_mut(TrackId::FIRST).setup;
    (setup.source, setup.sound, setup.channel) = (Source::Chords, Sound::Pad, Value::new(1));
    let info = preset.document.info_mut();
    (info.tempo, info.metre) = (performance.tempo, performance.metre);
    let is_cut = wanted > CHAIN_STEPS || performance.end > BEAT_LIMIT as f64;
    let remarks = is_cut.then(|| "Only the chords of the first 65,536 beats were taken.".into());
    Ok(Loaded { preset, remarks: remarks.into_iter().collect() })
}
