//! macOS. This passes `cargo check`, but has never been run.
//!
//! Files cannot be dropped in: the framework's view takes them and passes nothing on.

use super::{News, Post, native};
use objc2::MainThreadMarker;
use objc2_app_kit::NSScreen;
use raw_window_handle::HasWindowHandle;
use std::path::PathBuf;

pub(crate) struct Desktop {
    post: Post,
}

impl Desktop {
    pub(crate) fn attach(_window: &impl HasWindowHandle, post: Post) -> Option<Self> {
        Some(Self { post })
    }

    /// The room for a window, in points.
    pub(crate) fn screen_size(&self, _pixels_per_point: f32) -> Option<[f32; 2]> {
        let size = NSScreen::mainScreen(MainThreadMarker::new()?)?.visibleFrame().size;
        Some([size.width as f32, size.height as f32])
    }

    pub(crate) fn drag(&self, window: &impl HasWindowHandle, file: PathBuf) -> bool {
        let started = MainThreadMarker::new().is_some() && native::start(window, file);
        if started {
            self.post.send(News::PointerTaken);
        }
        started
    }
}
