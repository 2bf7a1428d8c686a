//! The committing thread.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Instant;

use super::queue::Reply;
use super::shared::Shared;
use crate::Result;
use crate::api::{Event, EventType};
use crate::feed::{Feed, Numbered};
use crate::storage::{Changes, HEARTBEAT, Store, json};

/// What a run of jobs changed, and their answers.
pub(super) struct Batch {
    pub(super) last_step: u64,
    pub(super) changes: Changes,
    pub(super) replies: Vec<Reply>,
}

/// Commits batches in order until there are no more. `archived` follows the last step that is in the tables.
pub(super) fn commit(
    mut store: Store,
    batches: Receiver<Batch>,
    archived: &AtomicU64,
    shared: &Shared,
) -> Result<()> {
    let mut last = 0;
    loop {
        let first = match batches.recv_timeout(HEARTBEAT) {
            Ok(batch) => Some(batch),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => return store.fold(),
        };
        let mut changes = Vec::new();
        let mut events = Vec::new();
        let mut replies = Vec::new();
        for batch in first.into_iter().chain(batches.try_iter()) {
            last = batch.last_step;
            events.extend_from_slice(&batch.changes.events);
            changes.push(batch.changes);
            replies.extend(batch.replies);
        }
        let started = Instant::now();
        let has_writes = !changes.iter().all(Changes::is_empty);
        store_and_publish(&mut store, changes, events, &shared.feed)
            .inspect_err(|_| shared.storage_failed())?;
        if has_writes {
            shared.metrics.commit_seconds.observe(started.elapsed().as_secs_f64());
            shared.metrics.commit_calls.observe(replies.len() as f64);
        }
        if store.is_folded() {
            archived.store(last, Ordering::Release);
        }
        replies.into_iter().for_each(|reply| reply());
    }
}

fn store_and_publish(
    store: &mut Store,
    changes: Vec<Changes>,
    events: Vec<Numbered>,
    feed: &Feed,
) -> Result<()> {
    let erased: HashMap<Arc<str>, u64> = changes.iter().flat_map(|changes| changes.erased.clone()).collect();
    if erased.is_empty() {
        store.commit(changes)?;
        feed.publish(events);
    } else {
        let numbers = feed.naming(&erased, &events);
        let blank = json(&Event { r#type: EventType::Erased, ..Event::default() });
        let more_follow = changes.iter().all(|changes| changes.erased.is_empty() || changes.more_erasures);
        store.commit_erasure(changes, &numbers, blank.get(), more_follow)?;
        feed.publish_blanking(events, &numbers, &blank.into());
    }
    store.purge_if_due()
}
