//! Notes for a CLAP host.

use alberti_model::{Message, Value};
use clap_sys::events::{
    CLAP_CORE_EVENT_SPACE_ID, CLAP_EVENT_NOTE_OFF, CLAP_EVENT_NOTE_ON, clap_event_header, clap_event_note,
};
use clap_sys::process::clap_process;

/// Sends a note-on or note-off at sample `time`, and says whether the host took it. `None` for any
/// other message, or if the host takes no events.
///
/// # Safety
/// `block` is being processed.
#[inline(always)]
pub(crate) unsafe fn send_note(block: &clap_process, time: u32, message: Message) -> Option<bool> {
    let (type_, channel, pitch, velocity) = match message {
        Message::NoteOn(channel, pitch, velocity) => (CLAP_EVENT_NOTE_ON, channel, pitch, velocity.get()),
        Message::NoteOff(channel, pitch, velocity) => (CLAP_EVENT_NOTE_OFF, channel, pitch, velocity.get()),
        _ => return None,
    };
    let size = size_of::<clap_event_note>() as u32;
    let note = clap_event_note {
        header: clap_event_header { size, time, space_id: CLAP_CORE_EVENT_SPACE_ID, type_, flags: 0 },
        note_id: -1,
        port_index: 0,
        channel: channel.index() as i16,
        key: pitch.get().into(),
        velocity: f64::from(velocity) / 127.0,
    };
    // SAFETY: the host's list lives as long as its block, and copies the event.
    unsafe { Some(block.out_events.as_ref()?.try_push?(block.out_events, (&raw const note).cast())) }
}
