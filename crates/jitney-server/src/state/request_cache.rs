//! The requests in memory: those that a vehicle refers to, and those that the archive may not have yet.

use std::collections::{HashMap, HashSet, VecDeque};
use std::sync::Arc;

use jitney::{RequestId, VehicleState};
use jitney_io::internal::Ids;

use crate::Result;
use crate::storage::records::{RequestRecord, Status};
use crate::storage::{Archive, Changes, Cursor, Selection, Table};

struct Entry {
    /// `None` once it is erased.
    record: Option<RequestRecord>,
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
        self.entries.get(id)?.record.as_ref()
    }

    /// The text id of a request that the engine has named.
    pub(crate) fn id(&self, number: RequestId) -> &Arc<str> {
        self.held.text(number)
    }

    pub(crate) fn is_held(&self, id: &str) -> bool {
        self.held.number(id).is_some()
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
        self.open += usize::from(record.status.is_open());
        self.held.insert(RequestId(record.number), id.clone());
        self.entries.insert(id, Entry { record: Some(record), step: 0 });
    }

    /// Deletes a closed request that the engine has forgotten.
    pub(crate) fn erase(&mut self, id: Arc<str>) {
        self.changed.push(id.clone());
        self.evictable.push_back(id.clone());
        self.entries.insert(id, Entry { record: None, step: 0 });
    }

    /// The requests of a selection, in order. Those in memory are newer than the archive's.
    pub(crate) fn select(
        &self,
        selection: &Selection,
        archive: &mut Archive,
    ) -> Result<Vec<(Arc<str>, RequestRecord)>> {
        // Every open booking is in memory.
        let mut rest = selection.clone();
        rest.statuses.retain(|status| !status.is_open());
        let mut stored = Vec::new();
        loop {
            let rows = archive.requests(&rest)?;
            let next = rows.last().filter(|_| rows.len() == rest.limit).map(|(_, last)| Cursor::of(last));
            stored.extend(rows.into_iter().filter(|(id, _)| !self.entries.contains_key(id)));
            match next {
                Some(next) if stored.len() < selection.limit => rest.after = next,
                _ => break,
            }
        }
        let cached = self.entries.iter().filter_map(|(id, entry)| Some((id, entry.record.as_ref()?)));
        let mut found: Vec<_> = cached.filter(|(_, record)| selection.holds(record)).collect();
        found.extend(stored.iter().map(|(id, record)| (id, record)));
        found.sort_by_cached_key(|(_, record)| Cursor::of(record));
        Ok(found.into_iter().take(selection.limit).map(|(id, record)| (id.clone(), record.clone())).collect())
    }

    fn cache_until_archived(&mut self, id: Arc<str>, record: RequestRecord) {
        self.evictable.push_back(id.clone());
        self.entries.insert(id, Entry { record: Some(record), step: 0 });
    }

    /// Changes a request that is in memory.
    pub(crate) fn update(&mut self, id: &Arc<str>, change: impl FnOnce(&mut RequestRecord)) {
        let record = self.entries.get_mut(id).and_then(|entry| entry.record.as_mut());
        let record = record.expect("a request is held or fetched before it is changed");
        self.open -= usize::from(record.status.is_open());
        change(record);
        self.open += usize::from(record.status.is_open());
        self.changed.push(id.clone());
    }

    /// Holds a closed request that is in memory. Returns its number, unless it was held already.
    pub(super) fn hold_again(&mut self, id: &Arc<str>) -> Option<RequestId> {
        let number = RequestId(self.get(id).filter(|_| !self.is_held(id))?.number);
        self.held.insert(number, id.clone());
        Some(number)
    }

    /// The engine has forgotten this request.
    pub(crate) fn release(&mut self, number: RequestId) {
        self.evictable.extend(self.held.remove(number));
    }

    /// Releases the requests that these vehicles were restored without.
    pub(crate) fn release_all_but(&mut self, vehicles: &[VehicleState]) {
        let bookings = vehicles.iter().flat_map(|vehicle| &vehicle.bookings);
        let kept: HashSet<RequestId> = bookings.map(|booking| booking.request.id).collect();
        let held: Vec<RequestId> = self.held.iter().map(|(number, _)| number).collect();
        held.into_iter().filter(|number| !kept.contains(number)).for_each(|number| self.release(number));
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
            // One that was on its way out may have been opened or booked again.
            if !self.is_held(id) {
                if self.entries.get(id).is_some_and(|entry| entry.step > archived) {
                    break;
                }
                self.entries.remove(id);
            }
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
