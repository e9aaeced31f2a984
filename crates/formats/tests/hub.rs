//! Hub images.

use alberti_formats::{hub, preset_json};
use alberti_model::arbitrary::{maker, seeded};
use alberti_model::*;
use proptest::prelude::*;

/// An image from another writer, with `fill` wherever the layout says nothing.
fn image(fill: u8) -> Vec<u8> {
    let mut image = vec![fill; hub::SIZE];
    image[0x20..0x26].copy_from_slice(b"Verse\0");
    image[0x1008..0x100C].copy_from_slice(&[0x01, 0x02, 9, 2]);
    image[0x1070..0x1078].copy_from_slice(&[0x42, 5, 0, 0, 0x30, 7, 100, 0]);
    image[0x107C..0x1080].copy_from_slice(&[0x29, 36, 127, 0]);
    image[0x7FFE] = 1;
    image
}

fn sent(preset: &Preset) -> Vec<Vec<u8>> {
    preset.document.programs[1]
        .messages
        .iter()
        .map(|entry| entry.message().unwrap().bytes().to_vec())
        .collect()
}

fn through_a_preset_file(image: &[u8]) -> Vec<u8> {
    let text = preset_json::to_string(&hub::read(image).unwrap().preset);
    hub::write(&preset_json::from_str(&text).unwrap()).bytes
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn our_images_come_back_byte_for_byte(mut maker in maker()) {
        let image = hub::write(&maker.whole_preset()).bytes;
        prop_assert!(through_a_preset_file(&image) == image);
        prop_assert_eq!(&hub::read(&image).unwrap().preset.document.info.metadata, &[]);
    }
}

#[test]
fn every_field_is_read_from_its_address_and_comes_back() {
    for fill in [0, 0xFF] {
        let loaded = hub::read(&image(fill)).unwrap();
        let output = &loaded.preset.document.outputs[1];
        assert_eq!(loaded.remarks, [""; 0]);
        assert_eq!(loaded.preset.document.programs[1].name, "Verse");
        assert_eq!(sent(&loaded.preset), [vec![0xC2, 5], vec![0xB0, 7, 100], vec![0x99, 36, 127]]);
        assert_eq!(output.channels.iter().map(Channel::get).collect::<Vec<_>>(), [1, 10]);
        assert_eq!(
            (output.remap, output.pass_program, output.play_sequence),
            (Some(Channel::DRUMS), false, true)
        );
        assert!(through_a_preset_file(&image(fill)) == image(fill));
    }
}

#[test]
fn old_padding_never_hides_an_edit() {
    let mut preset = hub::read(&image(0xFF)).unwrap().preset;
    preset.document.program_mut(ProgramId::clamped(9)).name = "New".into();
    assert_eq!(&hub::write(&preset).bytes[0x100..0x104], b"New\0");
}

#[test]
fn an_older_image_keeps_names_filters_and_remaps() {
    for unset in [0, 0xFF] {
        let mut old = image(0xFF);
        old[0x1004..0x1008].copy_from_slice(&[0x04, 0x00, 3, 2]);
        old[0x7FFE] = unset;
        let loaded = hub::read(&old).unwrap();
        let document = &loaded.preset.document;
        assert!(loaded.remarks[0].contains("older image"));
        assert_eq!((document.programs[1].name.as_str(), sent(&loaded.preset).len()), ("Verse", 0));
        assert_eq!((document.outputs[1].channels.bits(), document.outputs[1].remap), (4, Channel::new(4)));
        assert!(document.outputs.iter().all(|output| output.pass_program && !output.play_sequence));
    }
}

#[test]
fn an_erased_image_is_empty_and_passes_everything() {
    let loaded = hub::read(&[0xFF; hub::SIZE]).unwrap();
    assert_eq!(loaded.remarks, ["The image is erased: it has no names or sequences."]);
    assert!(loaded.preset.document.programs.iter().all(is_default));
    let passes =
        |output: &Output| output.channels == ChannelSet::ALL && output.remap.is_none() && output.pass_program;
    assert!(loaded.preset.document.outputs.iter().all(passes));
}

#[test]
fn a_truncated_image_is_refused() {
    let error = hub::read(&image(0)[..20_000]).unwrap_err();
    assert_eq!(error.to_string(), "a hub image has 32,768 bytes, but this has 20000: it is cut short");
}

#[test]
fn a_damaged_message_is_skipped_and_the_rest_loads() {
    let mut damaged = image(0);
    (damaged[0x1070], damaged[0x1076]) = (0x72, 200);
    let loaded = hub::read(&damaged).unwrap();
    assert_eq!(sent(&loaded.preset), [[0x99, 36, 127]]);
    assert_eq!(
        loaded.remarks,
        [
            "Message 1 of program 2 (address 1070) was skipped: its type is 7, not 1-4.",
            "Message 2 of program 2 (address 1074) was skipped: a data byte is 200, not 0-127."
        ]
    );
}

#[test]
fn what_the_hub_cannot_hold_is_reported() {
    let mut preset = Preset::default();
    let program = preset.document.program_mut(ProgramId::default());
    program.name = "Café".into();
    program.messages.push(ProgramMessage { kind: ProgramMessageKind::Bend, ..ProgramMessage::default() });
    program.messages.push(ProgramMessage { delay: Delay::clamped(5), ..ProgramMessage::default() });
    let exported = hub::write(&preset);
    assert_eq!((&exported.bytes[..5], exported.bytes[0x1030]), (&b"Caf?\0"[..], 0x30));
    let remarks = exported.remarks.join(" ");
    assert!(
        ["1 message", "1 program name", "tracks, delays"].iter().all(|part| remarks.contains(part)),
        "{remarks}"
    );
}
