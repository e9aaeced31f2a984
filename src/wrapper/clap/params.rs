//! The CLAP's parameters: whole values for stepped ones, and the engine's changes told to the host.

use super::Instance;
use crate::params::{HostParam, with_param};
use clap_sys::events::{
    CLAP_CORE_EVENT_SPACE_ID, CLAP_EVENT_DONT_RECORD, CLAP_EVENT_PARAM_GESTURE_BEGIN,
    CLAP_EVENT_PARAM_GESTURE_END, CLAP_EVENT_PARAM_VALUE, clap_event_header, clap_event_param_gesture,
    clap_event_param_value, clap_input_events, clap_output_events,
};
use clap_sys::ext::params::{CLAP_EXT_PARAMS, clap_param_info, clap_plugin_params};
use clap_sys::id::clap_id;
use clap_sys::plugin::clap_plugin;
use nice_plug::prelude::Param;
use std::cell::Cell;
use std::ffi::c_char;

pub(super) static EXTENSION: clap_plugin_params = clap_plugin_params {
    count: Some(count),
    get_info: Some(get_info),
    get_value: Some(get_value),
    value_to_text: Some(value_to_text),
    text_to_value: Some(text_to_value),
    flush: Some(flush),
};

impl Instance {
    fn framework_params(&self) -> Option<&clap_plugin_params> {
        // SAFETY: the framework's extensions live as long as its plugin.
        unsafe {
            self.framework.get_extension?(&self.framework, CLAP_EXT_PARAMS.as_ptr())
                .cast::<clap_plugin_params>()
                .as_ref()
        }
    }

    /// The framework keeps a value as an `f32` share of its range, so it comes back slightly off.
    fn exact(&self, id: clap_id, value: f64) -> f64 {
        let param = self.ids.iter().position(|&own| own == id).map(|index| self.store.param_at(index));
        if matches!(param, Some(HostParam::Hertz(_))) { value } else { value.round() }
    }
}

/// Calls the framework's function of the same name, or gives the default if there is none.
macro_rules! framework {
    ($plugin:ident.$name:ident($($argument:expr),*)) => {
        // SAFETY: the host's arguments are handed on as they came.
        unsafe {
            let function = Instance::of($plugin).framework_params().and_then(|params| params.$name);
            function.map(|function| function($plugin, $($argument),*)).unwrap_or_default()
        }
    };
}

unsafe extern "C" fn count(plugin: *const clap_plugin) -> u32 {
    framework!(plugin.count())
}

unsafe extern "C" fn get_info(plugin: *const clap_plugin, index: u32, info: *mut clap_param_info) -> bool {
    let found = index < unsafe { count(plugin) } && framework!(plugin.get_info(index, info));
    if found {
        unsafe { (*info).default_value = Instance::of(plugin).exact((*info).id, (*info).default_value) };
    }
    found
}

unsafe extern "C" fn get_value(plugin: *const clap_plugin, id: clap_id, value: *mut f64) -> bool {
    let found = framework!(plugin.get_value(id, value));
    if found {
        unsafe { *value = Instance::of(plugin).exact(id, *value) };
    }
    found
}

unsafe extern "C" fn value_to_text(
    plugin: *const clap_plugin,
    id: clap_id,
    value: f64,
    text: *mut c_char,
    size: u32,
) -> bool {
    framework!(plugin.value_to_text(id, value, text, size))
}

unsafe extern "C" fn text_to_value(
    plugin: *const clap_plugin,
    id: clap_id,
    text: *const c_char,
    value: *mut f64,
) -> bool {
    let understood = framework!(plugin.text_to_value(id, text, value));
    if understood {
        unsafe { *value = Instance::of(plugin).exact(id, *value) };
    }
    understood
}

unsafe extern "C" fn flush(
    plugin: *const clap_plugin,
    input: *const clap_input_events,
    output: *const clap_output_events,
) {
    let flush = |output| framework!(plugin.flush(input, output));
    unsafe {
        with_tidy_output(Instance::of(plugin), output, flush);
        report(Instance::of(plugin), output, 0);
    }
}

struct Tidy<'a> {
    instance: &'a Instance,
    host: &'a clap_output_events,
    /// The time of the latest event so far.
    latest: Cell<u32>,
}

/// Calls `run` with a list that hands events on to the `host`, the editor's with exact values and in
/// time order. The framework sends those last, but dated at the block's start.
///
/// # Safety
/// `host` is null or the host's list for this call.
pub(super) unsafe fn with_tidy_output<T>(
    instance: &Instance,
    host: *const clap_output_events,
    run: impl FnOnce(*const clap_output_events) -> T,
) -> T {
    let Some(host) = (unsafe { host.as_ref() }) else { return run(host) };
    let tidy = Tidy { instance, host, latest: Cell::new(0) };
    run(&clap_output_events { ctx: (&raw const tidy).cast_mut().cast(), try_push: Some(push_tidily) })
}

unsafe extern "C" fn push_tidily(list: *const clap_output_events, event: *const clap_event_header) -> bool {
    // SAFETY: the list is the one made above, and an event is of the kind that its header says.
    unsafe {
        let tidy = &*(*list).ctx.cast::<Tidy>();
        let Some(push) = tidy.host.try_push else { return false };
        let header = clap_event_header { time: (*event).time.max(tidy.latest.get()), ..*event };
        tidy.latest.set(header.time);
        match header.type_ {
            CLAP_EVENT_PARAM_VALUE => {
                let sent = *event.cast::<clap_event_param_value>();
                let exact = clap_event_param_value {
                    header,
                    value: tidy.instance.exact(sent.param_id, sent.value),
                    ..sent
                };
                push(tidy.host, (&raw const exact).cast())
            }
            CLAP_EVENT_PARAM_GESTURE_BEGIN | CLAP_EVENT_PARAM_GESTURE_END => {
                let gesture =
                    clap_event_param_gesture { header, ..*event.cast::<clap_event_param_gesture>() };
                push(tidy.host, (&raw const gesture).cast())
            }
            _ => push(tidy.host, event),
        }
    }
}

/// Tells the host of the parameters that a scene, a key or a learnt controller has moved.
///
/// # Safety
/// `host` is null or the host's list for this call.
pub(super) unsafe fn report(instance: &Instance, host: *const clap_output_events, time: u32) {
    let Some(push) = unsafe { host.as_ref() }.and_then(|host| host.try_push) else { return };
    instance.store.report(|id| {
        let (param_id, param) = (instance.ids[id.index()], instance.store.param(id));
        let steps = with_param!(param, param => param.step_count()).unwrap_or(1);
        let event = clap_event_param_value {
            header: clap_event_header {
                size: size_of::<clap_event_param_value>() as u32,
                time,
                space_id: CLAP_CORE_EVENT_SPACE_ID,
                type_: CLAP_EVENT_PARAM_VALUE,
                // The host records the MIDI that caused it. As automation too, it would act twice.
                flags: CLAP_EVENT_DONT_RECORD,
            },
            param_id,
            cookie: std::ptr::null_mut(),
            note_id: -1,
            port_index: -1,
            channel: -1,
            key: -1,
            value: instance.exact(param_id, param.share() * steps as f64),
        };
        // SAFETY: the host copies the event.
        unsafe { push(host, (&raw const event).cast()) }
    });
}
