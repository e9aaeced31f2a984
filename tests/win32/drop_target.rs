//! A window that takes dropped files, as a DAW's arrangement does.

use crate::screen::Window;
use std::ffi::{OsString, c_void};
use std::os::windows::ffi::OsStringExt;
use std::path::PathBuf;
use std::ptr::null_mut;
use std::sync::Mutex;
use windows_sys::Win32::Foundation::{E_NOINTERFACE, POINTL, S_OK};
use windows_sys::Win32::System::Ole::{CF_HDROP, DROPEFFECT_COPY, OleInitialize, RegisterDragDrop};
use windows_sys::Win32::UI::Shell::DragQueryFileW;
use windows_sys::core::{GUID, HRESULT};

/// The file that was dropped last.
pub static DROPPED: Mutex<Option<PathBuf>> = Mutex::new(None);

/// A COM object, which begins with a pointer to its functions.
type Object = *mut *const *const c_void;

pub fn accept_files(window: Window) {
    // `IDropTarget`'s functions, in its order.
    let functions =
        [query as *const c_void, count as _, count as _, enter as _, over as _, leave as _, land as _];
    let target: Object = Box::leak(Box::new(Box::leak(Box::new(functions)).as_ptr()));
    // SAFETY: the object and its functions are never freed.
    unsafe {
        OleInitialize(null_mut());
        assert_eq!(RegisterDragDrop(window.0, target.cast()), S_OK);
    }
}

unsafe extern "system" fn query(this: Object, id: &GUID, found: &mut Object) -> HRESULT {
    // The ids of `IUnknown` and `IDropTarget` differ only in their first part.
    let is_ours = matches!(id.data1, 0 | 0x122);
    *found = if is_ours { this } else { null_mut() };
    if is_ours { S_OK } else { E_NOINTERFACE }
}

extern "system" fn count(_: Object) -> u32 {
    1
}

extern "system" fn enter(this: Object, _: Object, keys: u32, place: POINTL, effect: &mut u32) -> HRESULT {
    over(this, keys, place, effect)
}

extern "system" fn over(_: Object, _: u32, _: POINTL, effect: &mut u32) -> HRESULT {
    *effect = DROPEFFECT_COPY;
    S_OK
}

extern "system" fn leave(_: Object) -> HRESULT {
    S_OK
}

unsafe extern "system" fn land(
    this: Object,
    data: Object,
    keys: u32,
    place: POINTL,
    effect: &mut u32,
) -> HRESULT {
    #[repr(C)]
    struct Format(u16, usize, u32, i32, u32);
    type GetData = unsafe extern "system" fn(Object, &Format, &mut [*mut c_void; 3]) -> HRESULT;
    // A list of files, for any device, whole, in global memory.
    let (format, mut medium, mut name) = (Format(CF_HDROP, 0, 1, -1, 1), [null_mut(); 3], [0; 1024]);
    // SAFETY: `GetData` is the fourth function of `IDataObject`, and the medium's second word its memory.
    unsafe {
        if std::mem::transmute::<*const c_void, GetData>(*(*data).add(3))(data, &format, &mut medium) == S_OK
        {
            let length = DragQueryFileW(medium[1], 0, name.as_mut_ptr(), name.len() as u32);
            *DROPPED.lock().unwrap() = Some(OsString::from_wide(&name[..length as usize]).into());
        }
    }
    over(this, keys, place, effect)
}
