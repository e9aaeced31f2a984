//! The CLAP: the framework's plugin, with `process`, the parameters and `destroy` wrapped.

mod midi_notes;
mod notes;
mod params;

pub(super) use notes::send_note;

use super::Part;
use crate::params::with_param;
use crate::plugin::Alberti;
use crate::store::Store;
use alberti_model::ParamId;
use clap_sys::entry::clap_plugin_entry;
use clap_sys::events::{CLAP_CORE_EVENT_SPACE_ID, CLAP_EVENT_TRANSPORT, clap_event_transport};
use clap_sys::ext::params::CLAP_EXT_PARAMS;
use clap_sys::factory::plugin_factory::{CLAP_PLUGIN_FACTORY_ID, clap_plugin_factory};
use clap_sys::fixedpoint::CLAP_BEATTIME_FACTOR;
use clap_sys::host::clap_host;
use clap_sys::id::clap_id;
use clap_sys::plugin::{clap_plugin, clap_plugin_descriptor};
use clap_sys::process::{CLAP_PROCESS_ERROR, clap_process, clap_process_status};
use clap_sys::version::CLAP_VERSION;
use nice_plug::prelude::{Param, ProcessMode};
use nice_plug::wrapper::clap::{PluginDescriptor, Wrapper};
use std::ffi::{CStr, c_char, c_void};
use std::ptr::{null, null_mut};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, LazyLock};

/// What a CLAP host looks for in the library.
#[unsafe(no_mangle)]
pub static clap_entry: clap_plugin_entry = clap_plugin_entry {
    clap_version: CLAP_VERSION,
    init: Some(init),
    deinit: Some(deinit),
    get_factory: Some(get_factory),
};

static FACTORY: clap_plugin_factory = clap_plugin_factory {
    get_plugin_count: Some(count),
    get_plugin_descriptor: Some(describe),
    create_plugin: Some(create),
};
static DESCRIPTOR: LazyLock<PluginDescriptor> = LazyLock::new(PluginDescriptor::for_plugin::<Alberti>);

/// # Safety
/// `text` is null or a C string.
unsafe fn is(text: *const c_char, expected: &CStr) -> bool {
    !text.is_null() && unsafe { CStr::from_ptr(text) } == expected
}

extern "C" fn init(_path: *const c_char) -> bool {
    nice_plug::wrapper::setup_logger::<Alberti>();
    true
}

extern "C" fn deinit() {}

unsafe extern "C" fn get_factory(id: *const c_char) -> *const c_void {
    if unsafe { is(id, CLAP_PLUGIN_FACTORY_ID) } { (&raw const FACTORY).cast() } else { null() }
}

extern "C" fn count(_: *const clap_plugin_factory) -> u32 {
    1
}

extern "C" fn describe(_: *const clap_plugin_factory, index: u32) -> *const clap_plugin_descriptor {
    if index == 0 { DESCRIPTOR.clap_plugin_descriptor() } else { null() }
}

/// The host holds a pointer to `plugin`, which is therefore one to the whole.
#[repr(C)]
struct Instance {
    /// The framework's own functions find their plugin by `plugin_data`, so most are handed on as they are.
    plugin: clap_plugin,
    framework: clap_plugin,
    store: Arc<Store>,
    /// The id of each parameter, in the order of [`ParamId::all`].
    ids: Box<[clap_id]>,
}

impl Instance {
    /// # Safety
    /// `plugin` came from [`create`] and has not been destroyed.
    unsafe fn of<'a>(plugin: *const clap_plugin) -> &'a Self {
        unsafe { &*plugin.cast() }
    }

    fn wrapper(&self) -> &Wrapper<Alberti> {
        // SAFETY: the framework keeps itself in `plugin_data` until it is destroyed.
        unsafe { &*self.framework.plugin_data.cast() }
    }
}

unsafe extern "C" fn create(
    _: *const clap_plugin_factory,
    host: *const clap_host,
    id: *const c_char,
) -> *const clap_plugin {
    if host.is_null() || !unsafe { is(id, DESCRIPTOR.clap_id()) } {
        return null();
    }
    // SAFETY: the host outlives its plugins.
    let Some((wrapper, store)) = super::with_store(|| unsafe { Wrapper::<Alberti>::new(host) }) else {
        return null();
    };
    let id_of = |id| wrapper.param_ptr_to_hash[&with_param!(store.param(id), param => param.as_ptr())];
    let (ids, framework) = (ParamId::all().map(id_of).collect(), *wrapper.clap_plugin.borrow());
    // The framework's `destroy` takes this reference back.
    let _ = Arc::into_raw(wrapper);
    let as_midi = unsafe { midi_notes::are_needed_by(&*host) };
    let plugin = clap_plugin {
        destroy: Some(destroy),
        process: Some(if as_midi { midi_notes::process_block } else { process_block }),
        get_extension: Some(get_extension),
        ..framework
    };
    Box::into_raw(Box::new(Instance { plugin, framework, store, ids })).cast()
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    // SAFETY: the host destroys a plugin once, and uses it no more.
    let instance = unsafe { Box::from_raw(plugin.cast::<Instance>().cast_mut()) };
    if let Some(destroy) = instance.framework.destroy {
        unsafe { destroy(&instance.framework) };
    }
}

unsafe extern "C" fn get_extension(plugin: *const clap_plugin, id: *const c_char) -> *const c_void {
    if unsafe { is(id, CLAP_EXT_PARAMS) } {
        return (&raw const params::EXTENSION).cast();
    }
    unsafe { Instance::of(plugin).framework.get_extension.map_or(null(), |get| get(plugin, id)) }
}

unsafe extern "C" fn process_block(
    plugin: *const clap_plugin,
    block: *const clap_process,
) -> clap_process_status {
    // SAFETY: both pointers are the host's, and hold for the length of this call.
    let (instance, block) = unsafe { (Instance::of(plugin), block.as_ref()) };
    let (Some(block), Some(process)) = (block, instance.framework.process) else { return CLAP_PROCESS_ERROR };
    let call = &instance.store.call;
    call.begin(instance.wrapper().current_process_mode.load() == ProcessMode::Offline);
    call.clap.store(std::ptr::from_ref(block).cast_mut(), Relaxed);
    // Only an editor makes the framework send parameter values.
    let status = match instance.store.has_had_editor() {
        true => unsafe {
            params::with_tidy_output(instance, block.out_events, |out_events| {
                process(plugin, &clap_process { out_events, ..*block })
            })
        },
        false => unsafe { process(plugin, block) },
    };
    call.clap.store(null_mut(), Relaxed);
    if instance.store.has_unreported() {
        unsafe { params::report(instance, block.out_events, block.frames_count.saturating_sub(1)) };
    }
    status
}

/// What the host says of the song at `offset`, if it has a transport event there.
///
/// # Safety
/// `block` is being processed.
pub(super) unsafe fn moved_at(block: &clap_process, offset: u32) -> Option<Part> {
    let events = unsafe { block.in_events.as_ref() }?;
    let (size, get) = (unsafe { events.size?(events) }, events.get?);
    let event = |index| unsafe { get(events, index).as_ref() };
    // Events are in time order, so the first at `offset` is found by halving.
    let (mut low, mut high) = (0, size);
    while low < high {
        let middle = low + (high - low) / 2;
        if event(middle).is_some_and(|header| header.time < offset) {
            low = middle + 1
        } else {
            high = middle
        }
    }
    let is_transport = |index: &u32| {
        event(*index).is_some_and(|header| {
            (header.space_id, header.type_) == (CLAP_CORE_EVENT_SPACE_ID, CLAP_EVENT_TRANSPORT)
        })
    };
    let here = (low..size).take_while(|&index| event(index).is_some_and(|header| header.time == offset));
    // SAFETY: the header says what kind of event it begins.
    let transport =
        unsafe { &*get(events, here.filter(is_transport).last()?).cast::<clap_event_transport>() };
    let beats = |time: i64| time as f64 / CLAP_BEATTIME_FACTOR as f64;
    Some(Part::Moved(beats(transport.song_pos_beats), beats(transport.bar_start)))
}
