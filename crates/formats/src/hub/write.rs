//! Writing a hub image.

use super::*;
use crate::{Exported, remarks};
use alberti_model::{Document, OutputId, Preset, Value, is_default};

/// Writes a preset's programs and outputs in the current layout.
pub fn write(preset: &Preset) -> Exported {
    let document = &preset.document;
    let mut image = vec![ERASED; SIZE];
    image[..OUTPUTS_AT + OutputId::COUNT * OUTPUT_SIZE].fill(0);
    image[MESSAGES_AT..][..document.programs.len() * PROGRAM_SIZE].fill(0);
    image[LAYOUT_FLAG_AT] = 1;
    for (output, bytes) in document.outputs.iter().zip(image[OUTPUTS_AT..].chunks_mut(OUTPUT_SIZE)) {
        bytes[..2].copy_from_slice(&output.channels.bits().to_le_bytes());
        bytes[2] = output.remap.map_or(NO_REMAP, |channel| channel.index() as u8);
        bytes[3] =
            u8::from(output.pass_program) * PASS_ORIGINAL + u8::from(output.play_sequence) * PLAY_SEQUENCE;
    }
    let (mut renamed, mut foreign) = (0, 0);
    for (index, program) in document.programs.iter().enumerate() {
        let ascii = program.name.chars().map(|c| if (' '..='~').contains(&c) { c as u8 } else { b'?' });
        let name: Vec<u8> = ascii.take(NAME_SIZE - 1).collect();
        renamed += usize::from(name != program.name.as_bytes());
        image[index * NAME_SIZE..][..name.len()].copy_from_slice(&name);
        let encoded = program.messages.iter().filter_map(|message| {
            let number = KINDS.iter().position(|&kind| kind == message.kind)? as u8 + 1;
            Some([number << 4 | message.channel.index() as u8, message.data1.get(), message.data2.get(), 0])
        });
        let bytes: Vec<u8> = encoded.flatten().collect();
        foreign += program.messages.len() - bytes.len() / MESSAGE_SIZE;
        image[MESSAGES_AT + index * PROGRAM_SIZE..][..bytes.len()].copy_from_slice(&bytes);
    }

    let runs = document.info.metadata.iter().find(|(key, _)| key == PADDING_KEY);
    let restored = runs.and_then(|(_, runs)| padding::restore(runs, &image));
    // After an edit, the old padding may lie where something now has meaning.
    let restored = restored.filter(|restored| read::decode(restored) == read::decode(&image));
    let programs = || document.programs.iter();
    let initial = Document::default().outputs;
    let unheld = [
        (preset.active_tracks().next().is_some(), "tracks"),
        (
            programs().any(|program| program.messages.iter().any(|message| !is_default(&message.delay))),
            "delays",
        ),
        (programs().any(|program| !program.scene.is_empty()), "scenes"),
        (
            document.outputs.iter().zip(&initial).any(|(a, b)| a.destination != b.destination),
            "where outputs go",
        ),
        (document.outputs.iter().any(|output| output.clock), "MIDI clock"),
        (!document.bindings.is_empty(), "MIDI learn"),
        (runs.is_some() && restored.is_none(), "the unused bytes of the imported image"),
    ];
    let remarks = [
        remarks::counted("Left out, as the hub sends no bend or pressure", [(foreign, "message")]),
        remarks::counted("Changed to at most 31 ASCII characters", [(renamed, "program name")]),
        remarks::list("A hub image has no place for", unheld),
    ];
    Exported { bytes: restored.unwrap_or(image), remarks: remarks.into_iter().flatten().collect() }
}
