//! The VST3: the framework's component, with `process` and its set-up wrapped.

pub(crate) mod entry;
mod forwarded;

use crate::plugin::Alberti;
use crate::store::Store;
use nice_plug::wrapper::vst3::Wrapper;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::ChannelContext::IInfoListener;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::*;
use nice_plug::wrapper::vst3::vst3::Steinberg::{kResultOk, tresult};
use nice_plug::wrapper::vst3::vst3::{Class, ComRef};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

struct Component {
    framework: Wrapper<Alberti>,
    store: Arc<Store>,
    /// The host set processing up for an offline render.
    set_up_offline: AtomicBool,
}

impl Class for Component {
    type Interfaces = (
        IComponent,
        IEditController,
        IAudioProcessor,
        IMidiMapping,
        INoteExpressionController,
        IProcessContextRequirements,
        IUnitInfo,
        IInfoListener,
    );
}

/// The enum's type differs from one system to the next.
fn is_offline(mode: i32) -> bool {
    i64::from(mode) == i64::from(ProcessModes_::kOffline)
}

impl Component {
    fn new() -> Option<Self> {
        let (framework, store) = super::with_store(Wrapper::new)?;
        Some(Self { framework, store, set_up_offline: AtomicBool::new(false) })
    }

    /// # Safety
    /// `setup` is null or the host's.
    unsafe fn set_up(&self, setup: *mut ProcessSetup) -> tresult {
        let offline = unsafe { setup.as_ref() }.is_some_and(|setup| is_offline(setup.processMode));
        self.set_up_offline.store(offline, Relaxed);
        unsafe { self.framework.setupProcessing(setup) }
    }

    /// # Safety
    /// `data` is null or the host's.
    unsafe fn process_block(&self, data: *mut ProcessData) -> tresult {
        let Some(&ProcessData { processMode, numSamples, outputParameterChanges, .. }) =
            (unsafe { data.as_ref() })
        else {
            return unsafe { self.framework.process(data) };
        };
        self.store.call.begin(is_offline(processMode) || self.set_up_offline.load(Relaxed));
        let result = unsafe { self.framework.process(data) };
        if self.store.has_unreported()
            && let Some(changes) = unsafe { ComRef::from_raw(outputParameterChanges) }
        {
            self.report(changes, (numSamples - 1).max(0));
        }
        result
    }

    /// Tells the host of the parameters that a scene, a key or a learnt controller has moved.
    fn report(&self, changes: ComRef<IParameterChanges>, offset: i32) {
        // SAFETY: the host's list lives for this call, and an all-zero `ParameterInfo` is valid.
        self.store.report(|id| unsafe {
            let (mut info, mut index) = (std::mem::zeroed(), 0);
            self.framework.getParameterInfo(Store::host_index(id) as i32, &mut info);
            let queue = ComRef::from_raw(changes.addParameterData(&info.id, &mut index));
            queue.is_some_and(|queue| {
                queue.addPoint(offset, self.store.param(id).share(), &mut index) == kResultOk
            })
        });
    }
}
