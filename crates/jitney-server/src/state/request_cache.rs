//! The requests in memory: those that a vehicle refers to, and those that the archive may not have yet.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

use jitney::RequestId;
use jitney_io::internal::Ids;

use crate::Result;
use crate::storage::records::{RequestRecord, Status};
use crate::storage::{Archive, Changes, Table};

struct Entry {
    record: RequestRecord,
    /// The step that last stored it.
    step: u64,
}

#[derive(Default)]
pub(crate) struct RequestCache {
    entries: HashMap<Arc<str>, Entry>,
    /// The ids of the requests that the engine knows.
    held: Ids<RequestId>,
    changed: Vec<Arc<str>>,
    /// Entries to drop once the archive has them, oldest first.
    evictable: VecDeque<Arc<str>>,
    open: usize,
}

impl RequestCache {
    pub(crate) fn get(&self, id: &str) -> Option<&RequestRecord> {
        self.entries.get(id).map(|entry| &entry.record)
    }

    /// The text id of a request that the engine has named.
    pub(crate) fn id(&self, number: RequestId) -> &Arc<str> {
        self.held.text(number)
    }

    pub(crate) fn open_bookings(&self) -> usize {
        self.open
    }

    /// Takes in a request that was just decided.
    pub(crate) fn add(&mut self, id: Arc<str>, record: RequestRecord) {
        self.changed.push(id.clone());
        if record.status == Status::Rejected {
            self.cache_until_archived(id, record)
        } else {
            self.hold(id, record)
        }
    }

    /// Takes in a request that a vehicle refers to.
    pub(crate) fn hold(&mut self, id: Arc<str>, record: RequestRecord) {
        self.open += usize::from(is_open(&record));
        self.held.insert(RequestId(record.number), id.clone());
        self.entries.insert(id, Entry { record, step: 0 });
    }

    fn cache_until_archived(&mut self, id: Arc<str>, record: RequestRecord) {
        self.evictable.push_back(id.clone());
        self.entries.insert(id, Entry { record, step: 0 });
    }

    pub(crate) fn update(&mut self, number: RequestId, change: impl FnOnce(&mut RequestRecord)) {
        let id = self.held.text(number);
        let record = &mut self.entries.get_mut(id).expect("a held request has an entry").record;
        self.open -= usize::from(is_open(record));
        change(record);
        self.open += usize::from(is_open(record));
        self.changed.push(id.clone());
    }

    /// The engine has forgotten this request.
    pub(crate) fn release(&mut self, number: RequestId) {
        self.evictable.extend(self.held.remove(number));
    }

    pub(crate) fn store(&mut self, step: u64, changes: &mut Changes) {
        for id in self.changed.drain(..) {
            if let Some(entry) = self.entries.get_mut(&id).filter(|entry| entry.step != step) {
                entry.step = step;
                changes.put(Table::Requests, id, &entry.record);
            }
        }
    }

    /// Fetches those of these requests that are not in memory, and evicts finished ones that the archive has
    /// had since step `archived`. Every id that a job will ask for must pass through here first.
    pub(crate) fn prefetch(&mut self, ids: &[&str], archive: &mut Archive, archived: u64) -> Result<()> {
        while let Some(id) = self.evictable.front() {
            if self.entries.get(id).is_some_and(|entry| entry.step > archived) {
                break;
            }
            self.entries.remove(id);
            self.evictable.pop_front();
        }
        let mut missing: Vec<&str> =
            ids.iter().copied().filter(|id| !self.entries.contains_key(*id)).collect();
        missing.sort_unstable();
        missing.dedup();
        if !missing.is_empty() {
            for (id, record) in archive.records(Table::Requests, Some(&missing))? {
                self.cache_until_archived(id, record);
            }
        }
        Ok(())
    }
}

fn is_open(record: &RequestRecord) -> bool {
    matches!(record.status, Status::Accepted | Status::OnBoard)
}
