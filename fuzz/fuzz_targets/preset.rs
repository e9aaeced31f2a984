//! Whatever is read as a preset is saved and read again unchanged, and can be exported.
#![no_main]

use alberti_formats::{Format, hub, midi::Import, preset_json, tracker};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(loaded) = Format::Preset.read(bytes, Import::default()) else { return };
    assert!(preset_json::from_str(&preset_json::to_string(&loaded.preset)).unwrap() == loaded.preset);
    hub::read(&hub::write(&loaded.preset).bytes).unwrap();
    if let Ok(exported) = tracker::write(&loaded.preset) {
        Format::Tracker.read(&exported.bytes, Import::default()).unwrap();
    }
});
