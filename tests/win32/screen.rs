//! Windows, the mouse and the keyboard. A plugin's editor lives on the test's own thread, so that
//! thread handles messages whenever it waits.

use crate::desk::{Desk, Mirror};
use alberti_model::Preset;
use egui::{PointerButton, Pos2};
use std::ptr::{null, null_mut};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::sleep;
use std::time::{Duration, Instant};
use windows_sys::Win32::Foundation::{HWND, POINT};
use windows_sys::Win32::Graphics::Gdi::ClientToScreen;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::*;
use windows_sys::Win32::UI::WindowsAndMessaging::*;
use windows_sys::w;

/// The size at which a new editor opens.
pub const SIZE: [u32; 2] = [1120, 700];
/// Time for a software renderer to draw a frame.
const FRAME: Duration = Duration::from_millis(300);

/// There is one mouse, so the tests take turns.
pub fn turn() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Polls until `ready` yields something. The limit is generous, as it only ends a hang.
#[track_caller]
pub fn wait_for<T>(what: &str, mut ready: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + Duration::from_secs(120);
    loop {
        if let Some(value) = ready() {
            return value;
        }
        assert!(Instant::now() < deadline, "gave up waiting for {what}");
        // The editor's timer can keep the queue from ever being empty.
        for _ in 0..16 {
            let mut message = MSG::default();
            // SAFETY: the message is the system's own.
            unsafe {
                if PeekMessageW(&mut message, null_mut(), 0, 0, PM_REMOVE) == 0 {
                    sleep(Duration::from_millis(2));
                    continue;
                }
                TranslateMessage(&message);
                DispatchMessageW(&message);
            }
        }
    }
}

/// Moves the user's hands on a thread of their own, as a drag takes this one over until it ends.
fn meanwhile(hands: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        let hands = scope.spawn(hands);
        wait_for("the gesture to end", || hands.is_finished().then_some(()));
    });
}

fn send(input: INPUT) {
    // SAFETY: it is told the size of the one input.
    assert_eq!(unsafe { SendInput(1, &input, size_of::<INPUT>() as i32) }, 1);
}

fn mouse(flags: MOUSE_EVENT_FLAGS, [dx, dy]: [i32; 2]) {
    let mi = MOUSEINPUT { dx, dy, dwFlags: flags, ..Default::default() };
    send(INPUT { r#type: INPUT_MOUSE, Anonymous: INPUT_0 { mi } });
    sleep(FRAME);
}

fn key(code: VIRTUAL_KEY, scan: u16, flags: KEYBD_EVENT_FLAGS) {
    for flags in [flags, flags | KEYEVENTF_KEYUP] {
        let ki = KEYBDINPUT { wVk: code, wScan: scan, dwFlags: flags, ..Default::default() };
        send(INPUT { r#type: INPUT_KEYBOARD, Anonymous: INPUT_0 { ki } });
        sleep(FRAME / 6);
    }
}

#[derive(Clone, Copy)]
pub struct Window(pub HWND);

impl Window {
    /// An empty window, such as a host puts an editor in.
    pub fn open([x, y]: [i32; 2], size: [u32; 2]) -> Self {
        let ([width, height], style) =
            (size.map(|side| side as i32), WS_POPUP | WS_VISIBLE | WS_CLIPCHILDREN);
        let none = null_mut();
        // SAFETY: the class is the system's, and needs none of the pointers.
        unsafe {
            let window = CreateWindowExW(
                0,
                w!("#32770"),
                w!("Host"),
                style,
                x,
                y,
                width,
                height,
                none,
                none,
                none,
                null(),
            );
            assert!(!window.is_null());
            SetForegroundWindow(window);
            Self(window)
        }
    }

    /// The standalone's window, once it shows.
    pub fn of_standalone() -> Option<Self> {
        // SAFETY: both calls take any handle, and the title ends in a zero.
        unsafe {
            Some(FindWindowW(null(), w!("Alberti"))).filter(|&window| IsWindowVisible(window) != 0).map(Self)
        }
    }

    pub fn child(self) -> Option<Self> {
        // SAFETY: it takes any handle.
        Some(unsafe { GetWindow(self.0, GW_CHILD) }).filter(|child| !child.is_null()).map(Self)
    }

    pub fn close(self) {
        // SAFETY: the message carries no pointer.
        assert_ne!(unsafe { PostMessageW(self.0, WM_CLOSE, 0, 0) }, 0);
    }

    /// A desk whose every gesture is repeated in this window.
    pub fn desk(self, preset: &Preset) -> Desk {
        let mut desk = Desk::with(preset, SIZE.map(|side| side as f32));
        self.pause();
        desk.mirror = Some(Box::new(self));
        desk
    }

    /// A point of the window, in the 65,536ths of the screen that the mouse counts in.
    fn place_of(self, point: &Pos2) -> [i32; 2] {
        let mut point = POINT { x: point.x as i32, y: point.y as i32 };
        // SAFETY: they write only to `point`.
        unsafe {
            ClientToScreen(self.0, &mut point);
            [(point.x, SM_CXSCREEN), (point.y, SM_CYSCREEN)]
                .map(|(pixel, side)| (pixel * 65_536 + 32_768) / GetSystemMetrics(side))
        }
    }
}

impl Mirror for Window {
    fn drag(&self, button: PointerButton, path: &[Pos2]) {
        let (down, up) = match button {
            PointerButton::Secondary => (MOUSEEVENTF_RIGHTDOWN, MOUSEEVENTF_RIGHTUP),
            _ => (MOUSEEVENTF_LEFTDOWN, MOUSEEVENTF_LEFTUP),
        };
        let path: Vec<_> = path.iter().map(|point| self.place_of(point)).collect();
        meanwhile(|| {
            for (index, &place) in path.iter().enumerate() {
                mouse(MOUSEEVENTF_MOVE | MOUSEEVENTF_ABSOLUTE, place);
                if index == 0 {
                    mouse(down, [0; 2]);
                }
            }
            mouse(up, [0; 2]);
            sleep(FRAME);
        });
    }

    fn enter(&self, text: &str) {
        meanwhile(|| {
            text.encode_utf16().for_each(|unit| key(0, unit, KEYEVENTF_UNICODE));
            sleep(FRAME);
            key(VK_RETURN, 0x1C, 0);
            sleep(FRAME);
        });
    }

    fn pause(&self) {
        meanwhile(|| sleep(4 * FRAME));
    }
}
