//! Dragging a file out. The shell makes the data, so it looks as if it came from Explorer.

use super::com::{self, DoDragDrop, Object, SHCreateItemFromParsingName, Table};
use std::os::windows::ffi::OsStrExt;
use std::path::Path;
use std::ptr::null_mut;
use windows_sys::Win32::Foundation::{
    DRAGDROP_S_CANCEL, DRAGDROP_S_DROP, DRAGDROP_S_USEDEFAULTCURSORS, S_OK,
};
use windows_sys::Win32::System::Ole::DROPEFFECT_COPY;
use windows_sys::Win32::System::SystemServices::MK_LBUTTON;
use windows_sys::Win32::UI::Shell::BHID_DataObject;
use windows_sys::core::{BOOL, GUID, HRESULT, IUnknown_Vtbl};

const SHELL_ITEM: GUID = GUID::from_u128(0x43826d1e_e718_42ee_bc55_a1e261c37bfe);
const DATA_OBJECT: GUID = com::ole_id(0x10E);

/// The first function of `IShellItem`.
type BindToHandler = unsafe extern "system" fn(Object, Object, &GUID, &GUID, &mut Object) -> HRESULT;

/// `IDropSource`.
#[repr(C)]
struct Functions {
    should_continue: extern "system" fn(Object, BOOL, u32) -> HRESULT,
    give_feedback: extern "system" fn(Object, u32) -> HRESULT,
}

/// The source has no state, so this one serves for every drag and counts no references.
static SOURCE: &Table<Functions> = &Table {
    unknown: IUnknown_Vtbl { QueryInterface: com::query::<0x121>, AddRef: count, Release: count },
    own: Functions { should_continue, give_feedback },
};

/// Returns when the drag is over, and says whether there was one. The framework has set OLE up.
pub(super) fn drag(file: &Path) -> bool {
    let path: Vec<_> = file.as_os_str().encode_wide().chain([0]).collect();
    let (mut item, mut data, mut effect) = (null_mut(), null_mut(), 0);
    // SAFETY: the path ends in a zero, and each object is used only if it was made, and released once.
    unsafe {
        if SHCreateItemFromParsingName(path.as_ptr(), null_mut(), &SHELL_ITEM, &mut item) != S_OK {
            return false;
        }
        let bound = (com::table::<BindToHandler>(item).own)(
            item,
            null_mut(),
            &BHID_DataObject,
            &DATA_OBJECT,
            &mut data,
        );
        com::release(item);
        if bound != S_OK {
            return false;
        }
        let ending = DoDragDrop(data, (&raw const SOURCE).cast_mut().cast(), DROPEFFECT_COPY, &mut effect);
        com::release(data);
        matches!(ending, DRAGDROP_S_DROP | DRAGDROP_S_CANCEL)
    }
}

extern "system" fn count(_: Object) -> u32 {
    1
}

extern "system" fn should_continue(_: Object, escape: BOOL, buttons: u32) -> HRESULT {
    match (escape, buttons & MK_LBUTTON) {
        (0, 0) => DRAGDROP_S_DROP,
        (0, _) => S_OK,
        _ => DRAGDROP_S_CANCEL,
    }
}

extern "system" fn give_feedback(_: Object, _: u32) -> HRESULT {
    DRAGDROP_S_USEDEFAULTCURSORS
}
