//! The little of COM that dragging needs. `windows-sys` declares functions, but no interfaces.

use std::ffi::c_void;
use std::ptr::null_mut;
use windows_sys::Win32::Foundation::{E_NOINTERFACE, S_OK};
use windows_sys::core::{GUID, HRESULT, IID_IUnknown, IUnknown_Vtbl};

/// A COM object, which begins with a pointer to its table of functions.
pub(super) type Object = *mut c_void;

/// The table of an interface: `IUnknown`'s functions, and then as many of its own as we use.
#[repr(C)]
pub(super) struct Table<T> {
    pub(super) unknown: IUnknown_Vtbl,
    pub(super) own: T,
}

/// `STGMEDIUM`.
#[repr(C)]
pub(super) struct Medium {
    pub(super) kind: u32,
    pub(super) handle: *mut c_void,
    pub(super) owner: Object,
}

// `windows-sys` has these three only together with the rest of COM.
#[link(name = "ole32")]
unsafe extern "system" {
    pub(super) fn DoDragDrop(data: Object, source: Object, allowed: u32, effect: &mut u32) -> HRESULT;
    pub(super) fn ReleaseStgMedium(medium: &mut Medium);
}

#[link(name = "shell32")]
unsafe extern "system" {
    pub(super) fn SHCreateItemFromParsingName(
        path: *const u16,
        context: Object,
        id: &GUID,
        item: &mut Object,
    ) -> HRESULT;
}

/// The id of one of OLE's interfaces, which differ only in their first part.
pub(super) const fn ole_id(number: u32) -> GUID {
    GUID { data1: number, ..IID_IUnknown }
}

/// # Safety
/// `object` is alive, and `T` is how its interface's functions begin.
pub(super) unsafe fn table<'a, T>(object: Object) -> &'a Table<T> {
    unsafe { *object.cast::<&Table<T>>() }
}

/// Gives up a reference.
///
/// # Safety
/// The caller has one.
pub(super) unsafe fn release(object: Object) {
    unsafe { (table::<()>(object).unknown.Release)(object) };
}

/// `QueryInterface` for an object whose one interface is `ole_id(NUMBER)`.
pub(super) unsafe extern "system" fn query<const NUMBER: u32>(
    this: Object,
    id: *const GUID,
    found: *mut Object,
) -> HRESULT {
    let parts = |id: GUID| (id.data1, id.data2, id.data3, id.data4);
    // SAFETY: COM passes live pointers.
    unsafe {
        if ![IID_IUnknown, ole_id(NUMBER)].map(parts).contains(&parts(*id)) {
            *found = null_mut();
            return E_NOINTERFACE;
        }
        (table::<()>(this).unknown.AddRef)(this);
        *found = this;
    }
    S_OK
}
