//! What a VST3 host looks for in the library: a factory, and each system's calls on loading it.

use super::Component;
use crate::plugin::Alberti;
use nice_plug::wrapper::vst3::PluginInfo;
use nice_plug::wrapper::vst3::vst3::Steinberg::*;
use nice_plug::wrapper::vst3::vst3::{Class, ComPtr, ComWrapper};
use std::ffi::c_void;

struct Factory(PluginInfo);

impl Class for Factory {
    type Interfaces = (IPluginFactory, IPluginFactory2, IPluginFactory3);
}

/// Answers a question about the class at `index`, of which there is only the first.
///
/// # Safety
/// `answer` is null or has room for a `T`.
unsafe fn tell<T>(index: i32, answer: *mut T, value: T) -> tresult {
    if index != 0 || answer.is_null() {
        return kInvalidArgument;
    }
    unsafe { answer.write(value) };
    kResultOk
}

impl IPluginFactoryTrait for Factory {
    unsafe fn getFactoryInfo(&self, info: *mut PFactoryInfo) -> tresult {
        unsafe { tell(0, info, self.0.create_factory_info()) }
    }

    unsafe fn countClasses(&self) -> i32 {
        1
    }

    unsafe fn getClassInfo(&self, index: i32, info: *mut PClassInfo) -> tresult {
        unsafe { tell(index, info, self.0.create_class_info()) }
    }

    unsafe fn createInstance(
        &self,
        class: FIDString,
        interface: FIDString,
        made: *mut *mut c_void,
    ) -> tresult {
        // SAFETY: an id is sixteen bytes.
        let is_ours = unsafe { class.cast::<[u8; 16]>().as_ref() } == Some(self.0.cid);
        let component = (is_ours && !interface.is_null() && !made.is_null()).then(Component::new).flatten();
        let Some(unknown) =
            component.and_then(|component| ComWrapper::new(component).to_com_ptr::<FUnknown>())
        else {
            return kInvalidArgument;
        };
        // SAFETY: `unknown` is a live object, and the query gives the host a reference of its own.
        unsafe { ((*(*unknown.as_ptr()).vtbl).queryInterface)(unknown.as_ptr(), interface.cast(), made) }
    }
}

impl IPluginFactory2Trait for Factory {
    unsafe fn getClassInfo2(&self, index: i32, info: *mut PClassInfo2) -> tresult {
        unsafe { tell(index, info, self.0.create_class_info_2()) }
    }
}

impl IPluginFactory3Trait for Factory {
    unsafe fn getClassInfoUnicode(&self, index: i32, info: *mut PClassInfoW) -> tresult {
        unsafe { tell(index, info, self.0.create_class_info_unicode()) }
    }

    unsafe fn setHostContext(&self, _: *mut FUnknown) -> tresult {
        kResultOk
    }
}

/// Gives the host a factory.
#[unsafe(no_mangle)]
pub extern "system" fn GetPluginFactory() -> *mut c_void {
    let factory =
        ComWrapper::new(Factory(PluginInfo::for_plugin::<Alberti>())).to_com_ptr::<IPluginFactory>();
    factory.map_or(std::ptr::null_mut(), ComPtr::into_raw).cast()
}

macro_rules! loading_calls {
    ($system:meta, $abi:literal, $entry:ident($($handle:ty)?), $exit:ident) => {
        /// The host has loaded the library.
        #[cfg($system)]
        #[unsafe(no_mangle)]
        pub extern $abi fn $entry($(_: $handle)?) -> bool {
            nice_plug::wrapper::setup_logger::<Alberti>();
            true
        }

        /// The host is about to unload the library.
        #[cfg($system)]
        #[unsafe(no_mangle)]
        pub extern $abi fn $exit() -> bool {
            true
        }
    };
}

loading_calls!(all(unix, not(target_os = "macos")), "C", ModuleEntry(*mut c_void), ModuleExit);
loading_calls!(target_os = "macos", "C", bundleEntry(*mut c_void), bundleExit);
loading_calls!(windows, "system", InitDll(), ExitDll);
