//! Erasing closed requests, when asked to and by age.

use std::sync::Arc;

use jitney::{Duration, RequestId, Time};

use super::answers::known;
use crate::Result;
use crate::api::{Answer, Erasure, Moment, Problem};
use crate::calendar::DAY;
use crate::state::ServiceState;
use crate::state::history::LONGEST_TRACK;
use crate::storage::history::{HistoryKind, HistoryRange};
use crate::storage::records::{RequestRecord, Status};
use crate::storage::{Archive, Cursor, Selection};

/// The most old requests that are erased between two calls.
const BATCH: usize = 1000;

/// The time of day of a daily sweep. A day's erasures hold up other writes, so it is at night.
const SWEEP_AT: f64 = 4.0 * 3600.0;

/// Tracks are erased from this long before a ride until this long after, since a vehicle's record may have had it at
/// a stop earlier or later than its driver said.
const TRACK_MARGIN: Duration = Duration::from_minutes(60.0);

pub(crate) fn erase(state: &mut ServiceState, id: Arc<str>, time: Option<Moment>) -> Answer<Erasure> {
    known(state, &id)?;
    state.move_to(state.write_time(time)?);
    let record = known(state, &id)?.clone();
    if record.status.is_open() {
        return Err(Problem::conflict("id", "the booking is open; cancel it, or wait until it is over"));
    }
    state.recorder.changes.erased_history.extend(tracks(&record));
    let erasure = Erasure { id: id.to_string(), erased: true };
    forget(state, id, &record);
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
    let last_track =
        old.iter().flat_map(|(_, record)| tracks(record)).map(|track| track.until).reduce(Time::max);
    for (kind, until) in
        [(HistoryKind::Track, last_track), (HistoryKind::Duty, found_any.then_some(now - keep))]
    {
        let all =
            |until| HistoryRange { kind, vehicle: None, from: Time::ZERO, until, begun_from: Time::ZERO };
        changes.erased_history.extend(until.map(all));
    }
    for (id, record) in old.into_iter().take(BATCH) {
        forget(state, id, &record);
    }
    Ok(found_any)
}

/// The parts of its vehicles' tracks that may show a request's places.
fn tracks(record: &RequestRecord) -> Vec<HistoryRange> {
    let Some([from, until]) = record.time_on_the_road() else { return Vec::new() };
    let track = |vehicle: &Arc<str>| HistoryRange {
        kind: HistoryKind::Track,
        vehicle: Some(vehicle.clone()),
        from: Time::from_seconds(from) - TRACK_MARGIN,
        until: Time::from_seconds(until) + TRACK_MARGIN,
        begun_from: Time::from_seconds(record.time) - TRACK_MARGIN - LONGEST_TRACK,
    };
    record.vehicle.iter().chain(&record.former_vehicles).map(track).collect()
}

fn forget(state: &mut ServiceState, id: Arc<str>, record: &RequestRecord) {
    // The node at which a vehicle still stands would join its track when it drives on.
    for HistoryRange { vehicle, until, .. } in tracks(record) {
        let Some(number) = vehicle.and_then(|vehicle| state.fleet.number(&vehicle).ok()) else { continue };
        let end = until.min(state.dispatcher.now()).seconds();
        let erased_until = &mut state.fleet.member_mut(number).track.erased_until;
        *erased_until = Some(erased_until.map_or(end, |before| before.max(end)));
        state.fleet.changed.insert(number);
    }
    // A vehicle remembers its last stops, in case a report undoes them.
    if state.requests.is_held(&id) {
        state.fleet.changed.extend(state.dispatcher.forget(RequestId(record.number)));
        state.store_vehicles();
    }
    state.recorder.changes.erased.push((id.clone(), state.recorder.counters.events));
    state.requests.erase(id);
}
