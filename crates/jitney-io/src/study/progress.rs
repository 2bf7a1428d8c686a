//! Tells a listener how far a run has come, and lets it stop the run.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use crate::{Error, Result};

/// Reports progress often enough for the eye, and too seldom to slow the work.
pub(crate) struct Progress<'a> {
    pub(crate) done: usize,
    total: usize,
    due: Instant,
    listener: &'a mut dyn FnMut(usize, usize) -> ControlFlow<()>,
}

impl<'a> Progress<'a> {
    pub(crate) fn new(total: usize, listener: &'a mut dyn FnMut(usize, usize) -> ControlFlow<()>) -> Self {
        Self { done: 0, total, due: Instant::now(), listener }
    }

    pub(crate) fn report(&mut self) -> Result<()> {
        let now = Instant::now();
        if now >= self.due {
            self.due = now + Duration::from_millis(50);
            if (self.listener)(self.done, self.total).is_break() {
                return Err(Error::failure("the run was interrupted"));
            }
        }
        Ok(())
    }
}
