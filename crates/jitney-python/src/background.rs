//! Runs long work on other threads, while the calling one waits without the GIL and listens for Ctrl-C.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use pyo3::prelude::*;

use crate::errors::{Failure, Result};

const TICK: Duration = Duration::from_millis(50);
const MOST_THREADS: i64 = 1024;

/// What the work and the waiting thread tell each other.
#[derive(Default)]
pub(crate) struct Progress {
    done: AtomicUsize,
    total: AtomicUsize,
    abandoned: AtomicBool,
}

impl Progress {
    /// Reports progress, and learns whether anyone is still waiting.
    pub(crate) fn report(&self, done: usize, total: usize) -> ControlFlow<()> {
        self.done.store(done, Relaxed);
        self.total.store(total, Relaxed);
        if self.abandoned.load(Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// Runs `work` on a pool of its own, and calls `progress(done, total)` meanwhile.
///
/// An exception from a signal handler or from `progress` is raised at once. The work then stops at its next
/// [`Progress::report`], or runs to its end unheeded, so it must not write files.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    threads: Option<i64>,
    progress: Option<&Bound<'_, PyAny>>,
    work: impl FnOnce(&Progress) -> Result<T> + Send + 'static,
) -> Result<T> {
    let shared = Arc::new(Progress::default());
    let (sender, mut receiver) = mpsc::channel();
    let workers = Arc::clone(&shared);
    pool(threads)?.spawn(move || {
        // A panic that reached the pool would abort the interpreter.
        if let Ok(outcome) = catch_unwind(AssertUnwindSafe(|| work(&workers))) {
            sender.send(outcome).ok();
        }
    });
    loop {
        let waiting = &mut receiver;
        match py.detach(move || waiting.recv_timeout(TICK)) {
            Ok(outcome) => return outcome,
            Err(RecvTimeoutError::Disconnected) => {
                return Err(Failure::other("jitney has a bug, which it has described on standard error"));
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
        let counts = (shared.done.load(Relaxed), shared.total.load(Relaxed));
        let told =
            py.check_signals().and_then(|()| progress.map(|listener| listener.call1(counts)).transpose());
        told.inspect_err(|_| shared.abandoned.store(true, Relaxed))?;
    }
}

/// The global pool can be sized only once, and is dead in the child of a fork.
fn pool(threads: Option<i64>) -> Result<rayon::ThreadPool> {
    if let Some(count) = threads.filter(|count| !(1..=MOST_THREADS).contains(count)) {
        return Err(Failure::input(format_args!("threads is {count}, but must be from 1 to {MOST_THREADS}")));
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0) as usize).stack_size(8 << 20);
    pool.build().map_err(|error| Failure::other(format_args!("cannot start threads: {error}")))
}
