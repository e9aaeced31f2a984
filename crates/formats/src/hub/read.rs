//! Reading a hub image, of either layout.

use super::*;
use crate::{Error, Loaded, remarks};
use alberti_model::{Channel, ChannelSet, Data, OutputId, Preset, ProgramId, ProgramMessage, TrackId, Value};

/// Reads an image into a preset with no tracks. What is damaged is skipped and told in remarks.
pub fn read(image: &[u8]) -> Result<Loaded, Error> {
    if image.len() != SIZE {
        let fault = if image.len() < SIZE { "it is cut short" } else { "it is too long" };
        return Err(Error::new(format!(
            "a hub image has 32,768 bytes, but this has {}: {fault}",
            image.len()
        )));
    }
    let Loaded { mut preset, remarks: damage } = decode(image);
    let mut remarks = Vec::new();
    if image.iter().all(|&byte| byte == ERASED) {
        remarks.push("The image is erased: it has no names or sequences.".into());
    } else if !has_sequences(image) {
        remarks
            .push("This is an older image with no sequences; each output passes the Program Change.".into());
    } else if damage.is_empty() {
        let runs = padding::describe(image, &write(&preset).bytes);
        if !runs.is_empty() {
            preset.document.info_mut().metadata.push((PADDING_KEY.into(), runs));
        }
    }
    remarks.extend(remarks::shortened(damage));
    Ok(Loaded { preset, remarks })
}

fn has_sequences(image: &[u8]) -> bool {
    !matches!(image[LAYOUT_FLAG_AT], 0 | ERASED)
}

/// What an image of the right size says, and its damage.
pub(super) fn decode(image: &[u8]) -> Loaded {
    let (mut preset, mut damage) = (Preset::default(), Vec::new());
    preset.remove_track(TrackId::default());
    let is_current = has_sequences(image);
    for id in OutputId::all() {
        let at = OUTPUTS_AT + id.index() * if is_current { OUTPUT_SIZE } else { OLD_OUTPUT_SIZE };
        let (remap, flags) = (image[at + 2], if is_current { image[at + 3] } else { PASS_ORIGINAL });
        let output = &mut preset.document.outputs[id.index()];
        output.channels = ChannelSet::from_bits(u16::from_le_bytes([image[at], image[at + 1]]));
        output.remap = Channel::new(i32::from(remap) + 1);
        (output.pass_program, output.play_sequence) =
            (flags & PASS_ORIGINAL != 0, flags & PLAY_SEQUENCE != 0);
        if output.remap.is_none() && remap != NO_REMAP {
            damage.push(format!(
                "Output {id} (address {at:04X}) has remap {remap}, not 0-15 or 255; it has none now."
            ));
        }
    }
    for id in ProgramId::all() {
        let program = preset.document.program_mut(id);
        let at = id.index() * NAME_SIZE;
        let name = image[at..at + NAME_SIZE].iter().take_while(|&&byte| byte != 0 && byte != ERASED);
        let legible = |&byte: &u8| if (b' '..=b'~').contains(&byte) { char::from(byte) } else { '?' };
        program.name = name.clone().take(NAME_SIZE - 1).map(legible).collect();
        if !name.copied().eq(program.name.bytes()) {
            let name = &program.name;
            damage.push(format!(
                "The name of program {id} (address {at:04X}) is damaged; it was read as \"{name}\"."
            ));
        }
        for slot in (0..PROGRAM_SIZE / MESSAGE_SIZE).filter(|_| is_current) {
            let at = MESSAGES_AT + id.index() * PROGRAM_SIZE + slot * MESSAGE_SIZE;
            match message(&image[at..at + MESSAGE_SIZE]) {
                Ok(Some(message)) => _ = program.messages.push(message),
                Ok(None) => {}
                Err(fault) => {
                    let number = slot + 1;
                    damage.push(format!(
                        "Message {number} of program {id} (address {at:04X}) was skipped: {fault}."
                    ));
                }
            }
        }
    }
    Loaded { preset, remarks: damage }
}

fn message(bytes: &[u8]) -> Result<Option<ProgramMessage>, String> {
    let number = usize::from(bytes[0] >> 4);
    if number == 0 || bytes == [ERASED; MESSAGE_SIZE] {
        return Ok(None);
    }
    let kind = *KINDS.get(number - 1).ok_or_else(|| format!("its type is {number}, not 1-4"))?;
    let data = |byte: u8| Data::new(byte.into()).ok_or_else(|| format!("a data byte is {byte}, not 0-127"));
    Ok(Some(ProgramMessage {
        kind,
        channel: Channel::from_index(usize::from(bytes[0] & 15)),
        data1: data(bytes[1])?,
        // A Program Change has no second byte to be damaged.
        data2: if kind == ProgramMessageKind::Program {
            data(bytes[2]).unwrap_or_default()
        } else {
            data(bytes[2])?
        },
        ..ProgramMessage::default()
    }))
}
