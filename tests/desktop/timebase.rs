//! A JACK timebase master.

use jack::jack_sys::{self, jack_nframes_t, jack_position_t, jack_transport_state_t};
use jack::{AsyncClient, Client, ClientOptions};

unsafe extern "C" fn seven_eight(
    _: jack_transport_state_t,
    _: jack_nframes_t,
    position: *mut jack_position_t,
    _: i32,
    _: *mut std::ffi::c_void,
) {
    // SAFETY: JACK hands over the position to fill in.
    let position = unsafe { &mut *position };
    let (eighths, within) = (position.frame / 12_000, position.frame % 12_000);
    (position.bar, position.beat, position.tick) =
        (eighths as i32 / 7 + 1, eighths as i32 % 7 + 1, (within * 1920 / 12_000) as i32);
    (position.beats_per_bar, position.beat_type, position.ticks_per_beat) = (7.0, 8.0, 1920.0);
    (position.beats_per_minute, position.valid) = (240.0, jack_sys::JackPositionBBT);
}

/// Starts the transport from the top in 7/8, at 240 eighths a minute. It is master until dropped.
pub fn roll_in_seven_eight() -> AsyncClient<(), ()> {
    let (client, _) = Client::new("master", ClientOptions::NO_START_SERVER).unwrap();
    // SAFETY: the client is open, and the callback needs no argument.
    assert_eq!(
        unsafe {
            jack_sys::jack_set_timebase_callback(client.raw(), 0, Some(seven_eight), std::ptr::null_mut())
        },
        0
    );
    let master = client.activate_async((), ()).unwrap();
    let transport = master.as_client().transport();
    transport.locate(0).unwrap();
    crate::machine::wait_for("the position", || transport.query().unwrap().pos.bbt());
    transport.start().unwrap();
    master
}
