//! Typing accented letters, and others that no single key gives.
//!
//! The framework takes key messages from the queue with a hook, before the host has had Windows turn
//! them into characters. A hook of ours, which is newer and so runs first, has that done.

use std::cell::Cell;
use std::ptr::null_mut;
use windows_sys::Win32::Foundation::{HANDLE, HWND, LPARAM, LRESULT, WPARAM};
use windows_sys::Win32::System::Threading::GetCurrentThreadId;
use windows_sys::Win32::UI::WindowsAndMessaging::{
    CallNextHookEx, GetPropW, HC_ACTION, HHOOK, MSG, PM_REMOVE, RemovePropW, SetPropW, SetWindowsHookExW,
    TranslateMessage, UnhookWindowsHookEx, WH_GETMESSAGE, WM_KEYDOWN,
};
use windows_sys::core::PCWSTR;

/// The property that marks our windows. Its value is an address in this library, as the CLAP and
/// the VST3 may each have a hook.
const MARK: PCWSTR = windows_sys::w!("Alberti keys");

fn this_library() -> HANDLE {
    static ANCHOR: u8 = 0;
    (&raw const ANCHOR).cast_mut().cast()
}

thread_local! {
    /// The one hook, and how many windows need it.
    static HOOK: Cell<(HHOOK, usize)> = const { Cell::new((null_mut(), 0)) };
}

/// # Safety
/// `window` is alive, this is its thread, and [`stop`] is called before it is gone.
pub(super) unsafe fn start(window: HWND) {
    let (mut hook, windows) = HOOK.get();
    unsafe {
        SetPropW(window, MARK, this_library());
        if windows == 0 {
            hook = SetWindowsHookExW(WH_GETMESSAGE, Some(translate), null_mut(), GetCurrentThreadId());
        }
    }
    HOOK.set((hook, windows + 1));
}

/// # Safety
/// `window` was given to [`start`] on this thread.
pub(super) unsafe fn stop(window: HWND) {
    let (hook, windows) = HOOK.get();
    unsafe {
        RemovePropW(window, MARK);
        if windows == 1 {
            UnhookWindowsHookEx(hook);
        }
    }
    HOOK.set((hook, windows.saturating_sub(1)));
}

unsafe extern "system" fn translate(code: i32, removal: WPARAM, data: LPARAM) -> LRESULT {
    // SAFETY: with `HC_ACTION`, the data of this kind of hook is a message.
    unsafe {
        if code == HC_ACTION as i32 && removal == PM_REMOVE as usize {
            let message = data as *const MSG;
            if (*message).message == WM_KEYDOWN && GetPropW((*message).hwnd, MARK) == this_library() {
                TranslateMessage(message);
            }
        }
        CallNextHookEx(null_mut(), code, removal, data)
    }
}
