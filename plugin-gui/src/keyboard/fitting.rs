//! Working out the keyboard's version of patterns, off the editor's thread.

use alberti_engine::render_held;
use alberti_hardware::keyboard::{Fitted, Target, fit};
use alberti_model::Preset;
use std::sync::Arc;
use std::thread::JoinHandle;

/// One conversion of some patterns, under way or done.
pub struct Fitting {
    preset: Preset,
    targets: Vec<Target>,
    thread: Option<JoinHandle<Vec<Fitted>>>,
}

impl Fitting {
    pub fn start(preset: &Preset, targets: Vec<Target>) -> Self {
        let (copy, wanted) = (preset.clone(), targets.clone());
        let work = move || wanted.iter().map(|target| fit(&copy, target, &render_held)).collect();
        let thread = std::thread::Builder::new().name("alberti-fit".into()).spawn(work).ok();
        Self { preset: preset.clone(), targets, thread }
    }

    pub fn is_running(&self) -> bool {
        self.thread.is_some()
    }

    /// The result, once.
    pub fn take(&mut self) -> Option<Vec<Fitted>> {
        self.thread.take_if(|thread| thread.is_finished())?.join().ok()
    }

    /// Whether it is of just this target, and nothing that it depends on has changed since.
    pub fn is_of(&self, preset: &Preset, target: &Target) -> bool {
        let (own, other, index) =
            (&self.preset.document, &preset.document, alberti_model::Value::index(target.track));
        self.targets == std::slice::from_ref(target)
            && Arc::ptr_eq(&own.tracks[index], &other.tracks[index])
            && (&own.info, &own.transpose) == (&other.info, &other.transpose)
            && self.preset.params.global == preset.params.global
            && self.preset.params.track(target.track) == preset.params.track(target.track)
    }
}

impl Drop for Fitting {
    /// The host may unload this code next.
    fn drop(&mut self) {
        let _ = self.thread.take().map(JoinHandle::join);
    }
}
