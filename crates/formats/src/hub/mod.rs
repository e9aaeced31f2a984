//! The memory image of the MIDI hub at github.com/jcpst/midi_hub: program names, their messages
//! and four outputs. It is a file format only; that project has no firmware or transfer protocol.

mod padding;
mod read;
mod write;

pub use read::read;
pub use write::write;

pub use padding::PADDING_KEY;

use alberti_model::ProgramMessageKind;

/// The bytes in an image.
pub const SIZE: usize = 0x8000;

const NAME_SIZE: usize = 32;
const OUTPUTS_AT: usize = 0x1000;
const OUTPUT_SIZE: usize = 8;
const OLD_OUTPUT_SIZE: usize = 4;
const MESSAGES_AT: usize = 0x1030;
const MESSAGE_SIZE: usize = 4;
const PROGRAM_SIZE: usize = 16 * MESSAGE_SIZE;
const LAYOUT_FLAG_AT: usize = 0x7FFE;
const ERASED: u8 = 0xFF;
const NO_REMAP: u8 = 0xFF;
const PASS_ORIGINAL: u8 = 1;
const PLAY_SEQUENCE: u8 = 2;

/// The kinds of message that have the type numbers 1 to 4.
const KINDS: [ProgramMessageKind; 4] = [
    ProgramMessageKind::NoteOff,
    ProgramMessageKind::NoteOn,
    ProgramMessageKind::Control,
    ProgramMessageKind::Program,
];
