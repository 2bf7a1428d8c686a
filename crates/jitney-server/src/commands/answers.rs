//! What is said of a request: its first answer, and where it stands now.

use jiff::SignedDuration;
use jitney::{RequestId, Time};

use crate::api::{Answer, Problem, RequestState};
use crate::state::{ServiceState, convert};
use crate::storage::records::{Decision, RequestRecord, Status};

pub(super) fn first_answer(state: &ServiceState, id: Option<&str>, record: &RequestRecord) -> RequestState {
    let first = record.as_first_answered();
    let record = first.as_ref().unwrap_or(record);
    match &record.decision {
        Decision::Accepted { vehicle, pickup_time, dropoff_time } => describe(
            state,
            id,
            record,
            Status::Accepted,
            Some(vehicle),
            [Some(*pickup_time), Some(*dropoff_time)],
        ),
        Decision::Rejected { .. } => describe(state, id, record, Status::Rejected, None, [None; 2]),
    }
}

pub(crate) fn show(state: &ServiceState, id: &str) -> Answer<RequestState> {
    Ok(present(state, id, known(state, id)?))
}

/// Where a request stands now.
pub(super) fn present(state: &ServiceState, id: &str, record: &RequestRecord) -> RequestState {
    let ride = state.dispatcher.ride(RequestId(record.number));
    let times = ride.map_or([record.picked_up, record.dropped_off], |ride| {
        [Some(ride.pickup_time.seconds()), Some(ride.dropoff_time.seconds())]
    });
    let shown = describe(state, Some(id), record, record.status, record.vehicle.as_deref(), times);
    RequestState { late_s: ride.map(|ride| ride.lateness.seconds()), ..shown }
}

fn describe(
    state: &ServiceState,
    id: Option<&str>,
    record: &RequestRecord,
    status: Status,
    vehicle: Option<&str>,
    [pickup_time, dropoff_time]: [Option<f64>; 2],
) -> RequestState {
    let pickup_at = pickup_time.and_then(|time| state.clock.instant(Time::from_seconds(time)));
    // A ride takes as long as it takes, also where the clocks change on the way.
    let length = dropoff_time.zip(pickup_time).map(|(end, start)| SignedDuration::from_secs_f64(end - start));
    let dropoff_at = if state.area.confirm_stops && status == Status::Served {
        dropoff_time.and_then(|reported| state.clock.instant(Time::from_seconds(reported)))
    } else {
        pickup_at.zip(length).and_then(|(start, length)| start.checked_add(length).ok())
    };
    let booking = record.booking.as_ref();
    let load = booking.map(|booking| convert::load(&booking.load));
    let walks = booking.and_then(|booking| booking.walks.as_ref());
    RequestState {
        id: id.map(String::from),
        status,
        vehicle: vehicle.map(String::from),
        pickup_time,
        dropoff_time,
        reason: match &record.decision {
            Decision::Rejected { reason } => Some(reason.clone()),
            Decision::Accepted { .. } => None,
        },
        time: record.time,
        origin: record.origin.clone(),
        destination: record.destination.clone(),
        latest_pickup: booking.and_then(|booking| booking.latest_pickup),
        deadline: booking.and_then(|booking| booking.deadline),
        late_s: None,
        pickup_at: state.clock.rfc3339(pickup_at),
        dropoff_at: state.clock.rfc3339(dropoff_at),
        told_pickup: record.told_pickup(),
        earliest_pickup: booking.map(|booking| booking.earliest).or(record.wanted),
        arrive_by: booking.and_then(|booking| booking.arrive_by),
        passengers: load.map(|load| load.get(0)),
        load: load.map(|load| state.load_kinds.needed(&load)).unwrap_or_default(),
        note: record.note.clone(),
        pinned: booking.is_some_and(|booking| booking.pinned),
        left_at: record.left_at.clone(),
        pickup_stop: walks.map(|walks| walks.stops[0].clone()),
        dropoff_stop: walks.map(|walks| walks.stops[1].clone()),
        walk_start: walks.map(|walks| walks.doors[0].clone()),
        walk_end: walks.map(|walks| walks.doors[1].clone()),
        walk_to_s: walks.map(|walks| walks.seconds[0]),
        walk_from_s: walks.map(|walks| walks.seconds[1]),
    }
}

pub(super) fn known<'a>(state: &'a ServiceState, id: &str) -> Answer<&'a RequestRecord> {
    state.requests.get(id).ok_or_else(|| Problem::not_found("request", id))
}
