//! The thread that touches files, so that the editor never waits on one. Jobs run in order.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::JoinHandle;

type Job<T> = Box<dyn FnOnce() -> T + Send>;

pub(super) struct Worker<T> {
    /// Started by the first job.
    thread: Option<(Sender<Job<T>>, JoinHandle<()>)>,
    results: (Sender<T>, Receiver<T>),
    pending: usize,
}

impl<T> Default for Worker<T> {
    fn default() -> Self {
        Self { thread: None, results: channel(), pending: 0 }
    }
}

impl<T: Send + 'static> Worker<T> {
    pub fn run(&mut self, job: impl FnOnce() -> T + Send + 'static) {
        self.forget_dead_thread();
        let (jobs, _) = self.thread.get_or_insert_with(|| {
            let ((jobs, queue), results) = (channel::<Job<T>>(), self.results.0.clone());
            (jobs, std::thread::spawn(move || queue.into_iter().for_each(|job| _ = results.send(job()))))
        });
        self.pending += usize::from(jobs.send(Box::new(job)).is_ok());
    }

    /// The next result, if one is ready.
    pub fn poll(&mut self) -> Option<T> {
        self.forget_dead_thread();
        let result = self.results.1.try_recv().ok()?;
        self.pending = self.pending.saturating_sub(1);
        Some(result)
    }

    pub fn is_busy(&self) -> bool {
        self.pending > 0
    }

    /// A job that panicked must not leave the editor busy for ever.
    fn forget_dead_thread(&mut self) {
        if self.thread.take_if(|(_, thread)| thread.is_finished()).is_some() {
            self.pending = 0;
        }
    }
}

/// A save under way finishes, and no thread outlives the plugin's code.
impl<T> Drop for Worker<T> {
    fn drop(&mut self) {
        if let Some((jobs, thread)) = self.thread.take() {
            drop(jobs);
            let _ = thread.join();
        }
    }
}
