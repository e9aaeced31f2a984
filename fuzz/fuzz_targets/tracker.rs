//! Whatever is read as tracker text is written as text that reads and writes the same again.
#![no_main]

use alberti_formats::{Format, midi::Import, tracker};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(loaded) = Format::Tracker.read(bytes, Import::default()) else { return };
    let once = tracker::write(&loaded.preset).unwrap().bytes;
    let again = Format::Tracker.read(&once, Import::default()).unwrap();
    assert_eq!(tracker::write(&again.preset).unwrap().bytes, once);
});
