//! Whatever is read as a chord set from a Ripchord preset has chords, all within the limits.
#![no_main]

use alberti_formats::chord_set::{self, ChordSetFormat};
use alberti_model::ChordMemory;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = chord_set::sniff(bytes);
    let Ok(set) = ChordSetFormat::Ripchord.read(bytes) else { return };
    assert!(!set.memory.is_empty());
    for (_, name, notes) in set.memory.iter() {
        assert!(name.chars().count() <= ChordMemory::NAME_LIMIT);
        assert!((1..=ChordMemory::NOTE_LIMIT).contains(&notes.len()));
    }
});
