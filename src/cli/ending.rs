//! Saving the standalone as it runs, and ending it with nothing lost and no note left sounding.

use super::memory::Memory;
use crate::plugin::STANDALONE_STORE;
use crate::store::Store;
use alberti_engine::Action;
use alberti_engine::link::Command;
use alberti_model::{GlobalParam, ParamId};
use anyhow::Result;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

/// The most work that a crash can cost.
const SAVE_EVERY: Duration = Duration::from_secs(1);
/// Long enough for a block of any usual size, in which the note-offs go out.
const LAST_BLOCK: Duration = Duration::from_millis(200);
/// How long the audio system then gets to stop.
const STOP_WITHIN: Duration = Duration::from_secs(1);

/// What is left to do when the window closes.
static ON_CLOSE: Mutex<Option<Box<dyn FnOnce() + Send>>> = Mutex::new(None);

/// Each channel here carries no message: dropping its sender is the signal.
pub(super) struct Ending {
    saver: JoinHandle<Result<()>>,
    framework_runs: Sender<()>,
}

impl Ending {
    /// Saves each change to `memory` until the window closes.
    pub(super) fn prepare(mut memory: Memory) -> Self {
        let [(window_is_open, closed), (sounds, silent), (framework_runs, ended)] =
            [(); 3].map(|()| channel());
        *ON_CLOSE.lock().unwrap_or_else(PoisonError::into_inner) = Some(Box::new(move || {
            drop(window_is_open);
            let _ = silent.recv();
        }));
        let saver = std::thread::spawn(move || {
            let mut save = || STANDALONE_STORE.get().map_or(Ok(()), |store| memory.keep(store));
            while closed.recv_timeout(SAVE_EVERY) == Err(RecvTimeoutError::Timeout) {
                if let (Err(error), Some(store)) = (save(), STANDALONE_STORE.get()) {
                    store.extras().notice =
                        Some(format!("This will not be here at the next start: {error:#}"));
                }
            }
            let saved = save();
            STANDALONE_STORE.get().inspect(|store| fall_silent(store));
            drop(sounds);
            // The framework leaves JACK from two threads at once, which now and then wait for ever.
            if ended.recv_timeout(STOP_WITHIN) == Err(RecvTimeoutError::Timeout) {
                let saved = saved.inspect_err(|error| eprintln!("alberti: {error:#}"));
                std::process::exit(saved.is_err().into());
            }
            saved
        });
        Self { saver, framework_runs }
    }

    /// To call when the framework has returned. Says whether the last save worked.
    pub(super) fn finish(self) -> Result<()> {
        drop(self.framework_runs);
        window_closed();
        self.saver.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

/// Has the standalone save and fall silent while its audio still runs. In a plugin it does nothing.
pub(crate) fn window_closed() {
    let on_close = ON_CLOSE.lock().unwrap_or_else(PoisonError::into_inner).take();
    on_close.into_iter().for_each(|on_close| on_close());
}

fn fall_silent(store: &Store) {
    // Bypass keeps the patterns from going on under JACK's transport.
    store.param(ParamId::Global(GlobalParam::Bypass)).set(1);
    store.remote.send(Command::Do(Action::Panic));
    std::thread::sleep(LAST_BLOCK);
    // The store is in a static, and so is never dropped.
    store.ports.close();
}
