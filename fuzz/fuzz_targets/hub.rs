//! An image that is read with no remark is written back byte for byte.
#![no_main]

use alberti_formats::hub;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = hub::read(bytes);
    // Few inputs have the right size, so each is also taken as changes to a sound image.
    let mut image = hub::write(&alberti_model::Preset::default()).bytes;
    for &[high, low, byte] in bytes.as_chunks().0 {
        image[usize::from(u16::from_be_bytes([high, low])) % hub::SIZE] = byte;
    }
    let loaded = hub::read(&image).unwrap();
    let written = hub::write(&loaded.preset).bytes;
    assert!(!loaded.remarks.is_empty() || written == image);
    assert!(hub::read(&written).unwrap().remarks.is_empty());
});
