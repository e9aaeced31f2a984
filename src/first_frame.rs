//! Makes sure that an X11 window draws its first frame.
//!
//! The framework asks the server to say when a frame is due, and asks no more until it has the
//! answer. But it listens only once the window is shown, so if showing takes a moment, the answer is
//! lost and the window stays black. Anyone can have the server answer again, and the framework
//! ignores an answer that it has had.

use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread::JoinHandle;
use std::time::Duration;
use x11rb::protocol::present::ConnectionExt;

/// The number of the framework's first question.
const FIRST_SERIAL: u32 = 0;
const INTERVAL: Duration = Duration::from_millis(100);

/// The id of an X11 window.
pub(crate) fn window_id(window: &impl HasWindowHandle) -> Option<u32> {
    match window.window_handle().ok()?.as_raw() {
        RawWindowHandle::Xcb(handle) => Some(handle.window.get()),
        RawWindowHandle::Xlib(handle) => handle.window.try_into().ok(),
        _ => None,
    }
}

/// Has the server repeat its answer, until this is dropped.
pub(crate) struct Reminder(Option<(Sender<()>, JoinHandle<Option<()>>)>);

impl Reminder {
    pub(crate) fn start(window: &impl HasWindowHandle) -> Option<Self> {
        let (window, (stop, stopped)) = (window_id(window)?, channel());
        let remind = move || {
            let mut server = None;
            while stopped.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                // Mostly the frame comes sooner, and no connection is needed.
                let connection = server.take().or_else(|| Some(x11rb::connect(None).ok()?.0))?;
                connection.present_notify_msc(window, FIRST_SERIAL, 0, 1, 0).ok()?.check().ok()?;
                server = Some(connection);
            }
            Some(())
        };
        let thread = std::thread::Builder::new().name("alberti-first-frame".into()).spawn(remind).ok()?;
        Some(Self(Some((stop, thread))))
    }
}

/// No thread outlives the plugin's code.
impl Drop for Reminder {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.0.take() {
            drop(stop);
            let _ = thread.join();
        }
    }
}
