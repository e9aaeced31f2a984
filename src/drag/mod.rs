//! What the window needs from the desktop and the framework does not give: files dragged out and
//! dropped in, the size of the screen, and Ctrl+Shift with a letter.
//!
//! Each system has a `Desktop` with the same functions.

mod folder;
#[cfg(target_os = "macos")]
mod native;
#[cfg_attr(windows, path = "windows/mod.rs")]
#[cfg_attr(target_os = "macos", path = "macos.rs")]
#[cfg_attr(not(any(windows, target_os = "macos")), path = "x11/mod.rs")]
mod system;

pub(crate) use folder::show_in_folder;
pub(crate) use system::Desktop;

use std::path::PathBuf;
use std::sync::mpsc::Sender;

/// Something that happened outside the framework's sight. Places are pixels in the window.
#[allow(dead_code, reason = "each system reports its own part")]
pub(crate) enum News {
    /// Files are being dragged over this place, or no longer.
    Hover(Option<[f32; 2]>),
    Drop(Vec<PathBuf>, [f32; 2]),
    /// A letter was pressed with Ctrl, as a capital, and perhaps with Shift.
    Capital {
        letter: char,
        shift: bool,
    },
    /// A drag of this file, which was to start after the frame, did not.
    DragFailed(PathBuf),
    /// The system has taken over the mouse button, whose release the window will not hear of.
    PointerTaken,
}

/// Takes news to the next frame, from any thread.
pub(crate) struct Post {
    pub(crate) sender: Sender<News>,
    pub(crate) repaint: Box<dyn Fn() + Send>,
}

impl Post {
    fn send(&self, news: News) {
        if self.sender.send(news).is_ok() {
            (self.repaint)();
        }
    }
}
