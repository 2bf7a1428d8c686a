//! Erasing closed requests, when asked to and by age.

use std::sync::Arc;

use jitney::{Duration, RequestId};

use crate::Result;
use crate::api::{Answer, Erasure, Moment, Problem};
use crate::calendar::DAY;
use crate::state::ServiceState;
use crate::storage::records::Status;
use crate::storage::{Archive, Cursor, Selection};

/// The most old requests that are erased between two calls.
const BATCH: usize = 1000;

/// The time of day of a daily sweep. Purging a large SQLite file holds up writes, so it is at night.
const SWEEP_AT: f64 = 4.0 * 3600.0;

pub(crate) fn erase(state: &mut ServiceState, id: Arc<str>, time: Option<Moment>) -> Answer<Erasure> {
    super::requests::known(state, &id)?;
    state.move_to(state.write_time(time)?);
    let record = super::requests::known(state, &id)?;
    if record.status.is_open() {
        return Err(Problem::conflict("id", "the booking is open; cancel it, or wait until it is over"));
    }
    let number = RequestId(record.number);
    let erasure = Erasure { id: id.to_string(), erased: true };
    forget(state, id, number);
    state.recorder.changes.more_erasures = false;
    Ok(erasure)
}

/// Erases some of the closed requests that are older than `--keep`, if a sweep is due. Returns whether there were
/// any. A sweep comes at the start, and then 24 times in each `--keep`, but at least once a day.
pub(crate) fn erase_old(state: &mut ServiceState, archive: &mut Archive) -> Result<bool> {
    let now = state.dispatcher.now();
    let Some(keep) = state.area.keep.filter(|_| state.next_sweep <= now) else { return Ok(false) };
    let selection = Selection {
        statuses: Status::ALL.into_iter().filter(|status| !status.is_open()).collect(),
        vehicle: None,
        after: Cursor::START,
        before: Cursor::before((now - keep).seconds()),
        limit: BATCH + 1,
    };
    let old = state.requests.select(&selection, archive)?;
    let more_follow = old.len() > BATCH;
    if !more_follow {
        let period = (keep.seconds() / 24.0).clamp(1.0, DAY);
        state.next_sweep =
            now + Duration::from_seconds(period - (now.seconds() - SWEEP_AT).rem_euclid(period));
    }
    let found_any = !old.is_empty();
    let changes = &mut state.recorder.changes;
    changes.more_erasures = more_follow && changes.erased.is_empty();
    for (id, record) in old.into_iter().take(BATCH) {
        forget(state, id, RequestId(record.number));
    }
    Ok(found_any)
}

fn forget(state: &mut ServiceState, id: Arc<str>, number: RequestId) {
    // A vehicle remembers its last stops, in case a report undoes them.
    if state.requests.is_held(&id) {
        state.fleet.changed.extend(state.dispatcher.forget(number));
        state.store_vehicles();
    }
    state.recorder.changes.erased.push((id.clone(), state.recorder.counters.events));
    state.requests.erase(id);
}
