//! The entry points that hosts load. Each wraps the framework's CLAP or VST3, and puts right what
//! that gets wrong or leaves out:
//!
//! - With sample-accurate automation it splits a block, and gives the later parts a wrong position.
//! - It tells the plugin of offline rendering late, or not at all.
//! - It can tell the host of a parameter's change only while the editor is open.
//! - It gives the values of stepped CLAP parameters with a rounding error.

pub(crate) mod clap;
pub(crate) mod vst3;

use crate::store::Store;
use alberti_model::Message;
use clap_sys::process::clap_process;
use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicU32};

/// What the wrapper knows of the host's call to process. Only the audio thread uses it.
#[derive(Default)]
pub(crate) struct HostCall {
    /// Samples of the host's block that the plugin has played.
    played: AtomicU32,
    /// Where in it the part that is being played begins.
    part_start: AtomicU32,
    offline: AtomicBool,
    /// The CLAP host's block, while it is being played.
    clap: AtomicPtr<clap_process>,
}

/// What the framework hands the plugin as a block.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Part {
    /// The host's block, or the first part of it.
    First,
    /// A later part, split off for automation.
    Later,
    /// A later part, at which a CLAP host gave this position and bar start, in quarter notes.
    Moved(f64, f64),
}

impl HostCall {
    #[inline]
    fn begin(&self, offline: bool) {
        self.played.store(0, Relaxed);
        self.offline.store(offline, Relaxed);
    }

    #[inline]
    pub(crate) fn is_offline(&self) -> bool {
        self.offline.load(Relaxed)
    }

    /// Says which part of the host's block the next `frames` samples are.
    #[inline]
    pub(crate) fn next_part(&self, frames: u32) -> Part {
        let offset = self.played.load(Relaxed);
        self.played.store(offset.saturating_add(frames), Relaxed);
        self.part_start.store(offset, Relaxed);
        if offset == 0 {
            return Part::First;
        }
        // SAFETY: the pointer is set only for the length of the host's call, which we are inside.
        let process = unsafe { self.clap.load(Relaxed).as_ref() };
        // SAFETY: as above, and the host's events live as long.
        process.and_then(|process| unsafe { clap::moved_at(process, offset) }).unwrap_or(Part::Later)
    }

    /// Hands a note-on or note-off straight to a CLAP host, which takes a third of the instructions
    /// that the framework needs. Says whether the host took it; `None` leaves it to the framework.
    #[inline(always)]
    pub(crate) fn send_clap_note(&self, offset: u32, message: Message) -> Option<bool> {
        // SAFETY: the pointer is set only for the length of the host's call, which we are inside.
        unsafe {
            clap::send_note(
                self.clap.load(Relaxed).as_ref()?,
                self.part_start.load(Relaxed) + offset,
                message,
            )
        }
    }
}

thread_local! {
    /// Where the plugin that is being made leaves its store. It is a pointer, as a thread-local with
    /// a destructor would keep the library from being unloaded.
    static WANTED: Cell<*mut Option<Arc<Store>>> = const { Cell::new(std::ptr::null_mut()) };
}

/// Has the framework `make` a plugin, which it gives us no way to reach, and gets that plugin's store.
fn with_store<T>(make: impl FnOnce() -> T) -> Option<(T, Arc<Store>)> {
    // Hosts make plugins on their main thread, and nowhere else are we sure to get on to it.
    #[cfg(target_os = "macos")]
    if objc2::MainThreadMarker::new().is_some() {
        alberti_hardware::ports::make_first_client();
    }
    let mut store = None;
    WANTED.set(&raw mut store);
    let made = make();
    WANTED.set(std::ptr::null_mut());
    Some((made, store?))
}

/// Called by each new plugin, for the wrapper that is making it, if one is.
pub(crate) fn offer_store(store: &Arc<Store>) {
    // SAFETY: the pointer is set only while `with_store` waits for `make`, on this thread.
    if let Some(wanted) = unsafe { WANTED.get().as_mut() } {
        *wanted = Some(store.clone());
    }
}
