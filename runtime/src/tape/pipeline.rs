//! Runs jobs on the other cores and hands back their results in order.

use std::collections::VecDeque;
use std::io;
use std::sync::mpsc::{Receiver, sync_channel};
use std::sync::{Mutex, PoisonError};

#[derive(Debug)]
pub(super) struct Pipeline<T> {
    /// The mutex is never contended. It lets a drive be `Sync`.
    pending: VecDeque<Mutex<Receiver<T>>>,
}

impl<T> Default for Pipeline<T> {
    fn default() -> Self {
        Self { pending: VecDeque::new() }
    }
}

impl<T: Send + 'static> Pipeline<T> {
    /// Enough jobs to keep a few cores busy, and few enough to bound memory.
    const DEPTH: usize = 6;

    pub(super) fn is_full(&self) -> bool {
        self.pending.len() >= Self::DEPTH
    }

    pub(super) fn push(&mut self, job: impl FnOnce() -> T + Send + 'static) {
        let (sender, receiver) = sync_channel(1);
        // Sending fails if the job was cancelled, which is harmless.
        let run = move || drop(sender.send(job()));
        // On a pool thread, run the job at once. Waiting for the same pool could deadlock.
        if rayon::current_thread_index().is_some() {
            run();
        } else {
            rayon::spawn(run);
        }
        self.pending.push_back(Mutex::new(receiver));
    }

    /// Waits for the oldest job.
    pub(super) fn pop(&mut self) -> io::Result<Option<T>> {
        let wait = |oldest: Mutex<Receiver<T>>| {
            let receiver = oldest.into_inner().unwrap_or_else(PoisonError::into_inner);
            receiver.recv().map_err(io::Error::other)
        };
        self.pending.pop_front().map(wait).transpose()
    }

    pub(super) fn cancel(&mut self) {
        self.pending.clear();
    }
}
