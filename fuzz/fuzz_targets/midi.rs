//! An imported MIDI file is a preset within the limits, and no note is lost without a remark.
#![no_main]

use alberti_formats::midi::{self, Import};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(performance) = midi::read_performance(bytes) else { return };
    let quantise = bytes.len().is_multiple_of(4).then(|| "1/8T".parse().unwrap());
    let Ok(loaded) = midi::import(bytes, Import { quantise }) else { return };
    let document = &loaded.preset.document;
    document.check_size().unwrap();
    let patterns = document.tracks.iter().flat_map(|track| &track.patterns);
    let kept: usize = patterns.map(|pattern| pattern.notes().count()).sum();
    let told =
        loaded.remarks.iter().any(|remark| remark.contains("16 tracks") || remark.contains("more like"));
    assert!(kept == performance.notes().len() || told);
});
