//! Taking files that are dropped on the window.

use super::com::{self, Medium, Object, ReleaseStgMedium, Table};
use super::{News, Shared};
use std::cell::Cell;
use std::ffi::{OsString, c_void};
use std::os::windows::ffi::OsStringExt;
use std::path::PathBuf;
use std::ptr::null_mut;
use std::rc::Rc;
use std::sync::Arc;
use windows_sys::Win32::Foundation::{HWND, POINT, S_OK};
use windows_sys::Win32::Graphics::Gdi::ScreenToClient;
use windows_sys::Win32::System::Ole::{
    CF_HDROP, DROPEFFECT_COPY, DROPEFFECT_NONE, RegisterDragDrop, RevokeDragDrop,
};
use windows_sys::Win32::UI::Shell::DragQueryFileW;
use windows_sys::core::{HRESULT, IUnknown_Vtbl};

/// `IDropTarget`.
#[repr(C)]
struct Functions {
    enter: unsafe extern "system" fn(&Target, Object, u32, POINT, &mut u32) -> HRESULT,
    hover: extern "system" fn(&Target, u32, POINT, &mut u32) -> HRESULT,
    leave: extern "system" fn(&Target) -> HRESULT,
    land: unsafe extern "system" fn(&Target, Object, u32, POINT, &mut u32) -> HRESULT,
}

static TABLE: Table<Functions> = Table {
    unknown: IUnknown_Vtbl { QueryInterface: com::query::<0x122>, AddRef: keep, Release: let_go },
    own: Functions { enter, hover, leave, land },
};

/// It lives in an `Rc`, whose count is COM's. OLE calls it only on the window's thread.
#[repr(C)]
struct Target {
    table: &'static Table<Functions>,
    window: HWND,
    shared: Arc<Shared>,
    /// What is being dragged over the window holds files.
    has_files: Cell<bool>,
}

/// Replaces the framework's target, which would take the files and pass nothing on. The framework
/// removes ours when the window closes.
///
/// # Safety
/// `window` is alive, and this is its thread.
pub(super) unsafe fn register(window: HWND, shared: Arc<Shared>) {
    let target = Rc::into_raw(Rc::new(Target { table: &TABLE, window, shared, has_files: false.into() }));
    // SAFETY: OLE takes a reference of its own.
    unsafe {
        RevokeDragDrop(window);
        RegisterDragDrop(window, target.cast_mut().cast());
        drop(Rc::from_raw(target));
    }
}

// The counts that these two return are only for debugging.
unsafe extern "system" fn keep(this: Object) -> u32 {
    unsafe { Rc::<Target>::increment_strong_count(this.cast()) };
    2
}

unsafe extern "system" fn let_go(this: Object) -> u32 {
    unsafe { Rc::<Target>::decrement_strong_count(this.cast()) };
    1
}

impl Target {
    fn in_window(&self, mut on_screen: POINT) -> [f32; 2] {
        // SAFETY: it writes only to the point.
        unsafe { ScreenToClient(self.window, &mut on_screen) };
        [on_screen.x as f32, on_screen.y as f32]
    }

    fn effect(&self) -> u32 {
        if self.has_files.get() { DROPEFFECT_COPY } else { DROPEFFECT_NONE }
    }
}

unsafe extern "system" fn enter(
    this: &Target,
    data: Object,
    keys: u32,
    at: POINT,
    effect: &mut u32,
) -> HRESULT {
    this.has_files.set(!unsafe { files_in(data) }.is_empty());
    hover(this, keys, at, effect)
}

extern "system" fn hover(this: &Target, _: u32, at: POINT, effect: &mut u32) -> HRESULT {
    this.shared.send(News::Hover(this.has_files.get().then(|| this.in_window(at))));
    *effect &= this.effect();
    S_OK
}

extern "system" fn leave(this: &Target) -> HRESULT {
    this.shared.send(News::Hover(None));
    S_OK
}

unsafe extern "system" fn land(this: &Target, data: Object, _: u32, at: POINT, effect: &mut u32) -> HRESULT {
    this.shared.send(News::Drop(unsafe { files_in(data) }, this.in_window(at)));
    *effect &= this.effect();
    S_OK
}

/// `FORMATETC`.
#[repr(C)]
struct Format {
    kind: u16,
    device: *mut c_void,
    aspect: u32,
    part: i32,
    media: u32,
}

/// The first function of `IDataObject`.
type GetData = unsafe extern "system" fn(Object, &Format, &mut Medium) -> HRESULT;

/// # Safety
/// `data` is a live `IDataObject`.
unsafe fn files_in(data: Object) -> Vec<PathBuf> {
    // The content itself, all of it, in global memory.
    let format = Format { kind: CF_HDROP, device: null_mut(), aspect: 1, part: -1, media: 1 };
    let mut medium = Medium { kind: 0, handle: null_mut(), owner: null_mut() };
    // SAFETY: the handle is a list of files until it is released, and each buffer is as long as said.
    unsafe {
        if (com::table::<GetData>(data).own)(data, &format, &mut medium) != S_OK {
            return Vec::new();
        }
        let path = |index| {
            let mut name = vec![0; DragQueryFileW(medium.handle, index, null_mut(), 0) as usize + 1];
            let length = DragQueryFileW(medium.handle, index, name.as_mut_ptr(), name.len() as u32);
            PathBuf::from(OsString::from_wide(&name[..length as usize]))
        };
        let files = (0..DragQueryFileW(medium.handle, u32::MAX, null_mut(), 0)).map(path).collect();
        ReleaseStgMedium(&mut medium);
        files
    }
}
