//! Windows. This has been run under Wine only.
//!
//! A subclass of the editor's window starts each drag: that runs a message loop of its own, which
//! must not happen inside the framework's drawing.

mod com;
mod keys;
mod source;
mod target;

use super::{News, Post};
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use std::num::NonZeroIsize;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, WPARAM};
use windows_sys::Win32::Graphics::Gdi::{
    GetMonitorInfoW, MONITOR_DEFAULTTONEAREST, MONITORINFO, MonitorFromWindow,
};
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{GetKeyState, VK_CONTROL, VK_SHIFT};
use windows_sys::Win32::UI::Shell::{DefSubclassProc, RemoveWindowSubclass, SetWindowSubclass};
use windows_sys::Win32::UI::WindowsAndMessaging::{PostMessageW, WM_APP, WM_LBUTTONUP, WM_NCDESTROY};

const START_DRAG: u32 = WM_APP + 0xA1B;
const SUBCLASS: usize = 1;

struct Shared {
    post: Mutex<Post>,
    to_drag: Mutex<Option<PathBuf>>,
}

pub(crate) struct Desktop {
    window: NonZeroIsize,
    shared: Arc<Shared>,
    /// Ctrl+Shift+Z was down in the last frame.
    was_redo: bool,
}

impl Desktop {
    pub(crate) fn attach(window: &impl HasWindowHandle, post: Post) -> Option<Self> {
        let RawWindowHandle::Win32(handle) = window.window_handle().ok()?.as_raw() else { return None };
        let (hwnd, shared) =
            (handle.hwnd.get() as HWND, Arc::new(Shared { post: post.into(), to_drag: Mutex::default() }));
        let owned = Arc::into_raw(shared.clone());
        // SAFETY: the window is alive and this is its thread. The subclass owns `owned` until the
        // window is destroyed.
        unsafe {
            if SetWindowSubclass(hwnd, Some(listen), SUBCLASS, owned as usize) == 0 {
                drop(Arc::from_raw(owned));
                return None;
            }
            target::register(hwnd, shared.clone());
            keys::start(hwnd);
        }
        Some(Self { window: handle.hwnd, shared, was_redo: false })
    }

    /// The room for a window, in points.
    pub(crate) fn screen_size(&self, pixels_per_point: f32) -> Option<[f32; 2]> {
        let mut info = MONITORINFO { cbSize: size_of::<MONITORINFO>() as u32, ..Default::default() };
        // SAFETY: `info` says how large it is, and any handle yields some monitor.
        let found = unsafe {
            GetMonitorInfoW(MonitorFromWindow(self.window.get() as HWND, MONITOR_DEFAULTTONEAREST), &mut info)
        };
        let room = info.rcWork;
        (found != 0).then(|| {
            [room.right - room.left, room.bottom - room.top].map(|side| side as f32 / pixels_per_point)
        })
    }

    pub(crate) fn drag(&self, _window: &impl HasWindowHandle, file: PathBuf) -> bool {
        self.shared.to_drag.lock().is_ok_and(|mut waiting| {
            *waiting = Some(file);
            // SAFETY: the message carries no pointer.
            unsafe { PostMessageW(self.window.get() as HWND, START_DRAG, 0, 0) != 0 }
        })
    }

    /// The framework takes key messages before the window gets them, but draws a frame for each.
    pub(crate) fn look_at_keys(&mut self) {
        // SAFETY: it only reads this thread's state of the keys.
        let is_redo =
            [VK_CONTROL, VK_SHIFT, b'Z'.into()].into_iter().all(|key| unsafe { GetKeyState(key.into()) } < 0);
        if !std::mem::replace(&mut self.was_redo, is_redo) && is_redo {
            self.shared.send(News::Capital { letter: 'Z', shift: true });
        }
    }
}

impl Shared {
    fn send(&self, news: News) {
        if let Ok(post) = self.post.lock() {
            post.send(news);
        }
    }
}

unsafe extern "system" fn listen(
    hwnd: HWND,
    message: u32,
    wide: WPARAM,
    long: LPARAM,
    _: usize,
    data: usize,
) -> LRESULT {
    let owned = data as *const Shared;
    // SAFETY: `owned` is the `Arc` that `attach` gave up, which only the last message drops. That
    // message may come during a drag, which therefore holds a reference of its own.
    unsafe {
        match message {
            START_DRAG => {
                Arc::increment_strong_count(owned);
                let shared = Arc::from_raw(owned);
                if let Some(file) = shared.to_drag.lock().ok().and_then(|mut waiting| waiting.take()) {
                    if !source::drag(&file) {
                        shared.send(News::DragFailed(file));
                    }
                    // The drag has swallowed the button's release.
                    PostMessageW(hwnd, WM_LBUTTONUP, 0, 0);
                }
            }
            WM_NCDESTROY => {
                keys::stop(hwnd);
                RemoveWindowSubclass(hwnd, Some(listen), SUBCLASS);
                drop(Arc::from_raw(owned));
                return DefSubclassProc(hwnd, message, wide, long);
            }
            _ => return DefSubclassProc(hwnd, message, wide, long),
        }
    }
    0
}
