//! A chart that is read is shown so that it reads the same, and each of its chords can be played.
#![no_main]

use alberti_model::{Chart, Key, Pitch, Scale, Value, Voicing};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(chart) = text.parse::<Chart>() else { return };
    assert_eq!(chart.to_string().parse().as_ref(), Ok(&chart));
    let (key, scale) = (Key::from_index(text.len() % 12), Scale::from_index(text.len() % 31));
    for chord in chart.symbols().iter().filter_map(|symbol| symbol.resolve(key, scale)) {
        assert_eq!(chord.name_in(key, scale).parse(), Ok(chord));
        for voicing in Voicing::all() {
            let notes = chord.voiced(voicing, Pitch::from_index(text.len() % 128), true);
            assert!(notes.iter().all(|note| chord.contains(note.raw())));
        }
    }
});
