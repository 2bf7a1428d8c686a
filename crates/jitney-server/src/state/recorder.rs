//! Collects what must be stored.

use crate::api::Event;
use crate::storage::Changes;
use crate::storage::records::{Counters, Setting};

/// The changes since the last commit, and the counters that number requests, vehicles, incidents and events.
pub(crate) struct Recorder {
    pub(crate) changes: Changes,
    pub(crate) counters: Counters,
    stored_counters: Counters,
    step: u64,
}

impl Recorder {
    pub(crate) fn new(counters: Counters) -> Self {
        Self { changes: Changes::default(), counters, stored_counters: counters, step: 0 }
    }

    /// Numbers an event and adds it to what will be stored.
    pub(crate) fn announce(&mut self, event: &Event) {
        self.counters.events += 1;
        self.changes.push_event(self.counters.events, event);
    }

    /// Steps count from one.
    pub(super) fn next_step(&mut self) -> u64 {
        self.step += 1;
        self.step
    }

    pub(super) fn take_changes(&mut self) -> Changes {
        if self.counters != self.stored_counters {
            self.counters.store(&mut self.changes);
            self.stored_counters = self.counters;
        }
        std::mem::take(&mut self.changes)
    }
}
