//! Notes as plain MIDI, for Qtractor. It takes a CLAP note's velocity, which is at most 1.0, for a
//! MIDI velocity, and so the next plugin on the track would hear nothing.

use alberti_model::{Data, Value};
use clap_sys::events::{
    CLAP_EVENT_MIDI, CLAP_EVENT_NOTE_OFF, CLAP_EVENT_NOTE_ON, clap_event_header, clap_event_midi,
    clap_event_note, clap_output_events,
};
use clap_sys::host::clap_host;
use clap_sys::plugin::clap_plugin;
use clap_sys::process::{CLAP_PROCESS_ERROR, clap_process, clap_process_status};

/// # Safety
/// `host` is a host's description of itself.
pub(super) unsafe fn are_needed_by(host: &clap_host) -> bool {
    unsafe { super::is(host.name, c"qtractorClapPlugin") }
}

/// Takes the place of [`super::process_block`], so that other hosts pay nothing.
pub(super) unsafe extern "C" fn process_block(
    plugin: *const clap_plugin,
    block: *const clap_process,
) -> clap_process_status {
    // SAFETY: both pointers are the host's, and hold for the length of this call.
    let Some(block) = (unsafe { block.as_ref() }) else { return CLAP_PROCESS_ERROR };
    let list = clap_output_events { ctx: block.out_events.cast_mut().cast(), try_push: Some(push) };
    unsafe { super::process_block(plugin, &clap_process { out_events: &list, ..*block }) }
}

unsafe extern "C" fn push(list: *const clap_output_events, event: *const clap_event_header) -> bool {
    // SAFETY: the list is the one made above, and an event is of the kind that its header says.
    unsafe {
        let host = (*list).ctx.cast_const().cast::<clap_output_events>();
        let Some(push) = host.as_ref().and_then(|host| host.try_push) else { return false };
        let status = match (*event).type_ {
            CLAP_EVENT_NOTE_ON => 0x90,
            CLAP_EVENT_NOTE_OFF => 0x80,
            _ => return push(host, event),
        };
        let note = &*event.cast::<clap_event_note>();
        let velocity = (note.velocity * f64::from(Data::SPEC.max)).round() as u8;
        let midi = clap_event_midi {
            header: clap_event_header {
                size: size_of::<clap_event_midi>() as u32,
                type_: CLAP_EVENT_MIDI,
                ..note.header
            },
            port_index: 0,
            data: [status | note.channel as u8, note.key as u8, velocity],
        };
        push(host, (&raw const midi).cast())
    }
}
