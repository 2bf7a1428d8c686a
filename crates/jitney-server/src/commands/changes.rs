//! Changing, moving and pinning a booking.

use std::sync::Arc;

use axum::http::StatusCode;
use jitney::{Change, Rejection, RequestId, VehicleId};
use serde_json::{Map, Value};

use super::answers::{known, show};
use super::requests::{fields, read};
use crate::api::{Answer, BookingChange, Event, EventType, Problem, RequestBody, RequestState};
use crate::state::{ServiceState, convert};
use crate::storage::json;
use crate::storage::records::{RequestRecord, Status};

/// The fields that leave a promise as it is. The first needs no new place in a plan either.
const SAME_PROMISE: [&str; 4] = ["note", "passengers", "load", "boarding_time"];

/// Which of a request's fields differ after a change.
struct Difference {
    any: bool,
    needs_place: bool,
    needs_promise: bool,
    origin: bool,
}

impl Difference {
    fn between(old: &Map<String, Value>, new: &Map<String, Value>) -> Self {
        let names = || old.keys().chain(new.keys()).filter(|&name| old.get(name) != new.get(name));
        Self {
            any: old != new,
            needs_place: names().any(|name| name != SAME_PROMISE[0]),
            needs_promise: names().any(|name| !SAME_PROMISE.contains(&name.as_str())),
            origin: names().any(|name| name.starts_with("origin")),
        }
    }
}

/// Makes the whole change, or none of it. Sending it again changes nothing.
pub(crate) fn change(
    state: &mut ServiceState,
    id: &Arc<str>,
    change: &BookingChange,
) -> Answer<RequestState> {
    let record = known(state, id)?;
    let number = RequestId(record.number);
    let old = fields(record.changed_body.as_ref().unwrap_or(&record.body));
    let new = change.applied_to(&old);
    let difference = Difference::between(&old, &new);
    let body: RequestBody = serde_json::from_value(new.clone().into())
        .map_err(|error| Problem::new(StatusCode::UNPROCESSABLE_ENTITY, error))?;
    let write = state.write_time(change.body.time)?;
    let mut request = read(state, number, &body, &write)?;
    let mut left_at = record.left_at.clone().filter(|_| !difference.origin);
    if let Some(node) = &left_at {
        request.origin = state.area.node("origin", node)?;
    }
    let wanted = change.body.vehicle.as_ref().map(|vehicle| vehicle_number(state, &vehicle.0)).transpose()?;
    state.move_to(write);

    let status = known(state, id)?.status;
    let ride = state.dispatcher.ride(number).filter(|_| status.is_open());
    let was_pinned = ride.is_some_and(|ride| ride.booking.pinned);
    let pinned = change.body.pinned.unwrap_or(was_pinned);
    let moves = ride.is_none_or(|ride| wanted.is_some_and(|vehicle| vehicle != ride.vehicle));
    let needs_place = moves || difference.needs_place;
    check_status(status, needs_place)?;
    if !needs_place && !difference.any && pinned == was_pinned {
        return show(state, id);
    } else if needs_place {
        let kept = ride.filter(|_| !difference.needs_promise).map(|ride| ride.booking);
        if let Some(kept) = kept {
            request.origin = kept.request.origin;
            request.destination = kept.request.destination;
        }
        let vehicle = wanted.or(ride.filter(|_| pinned && was_pinned).map(|ride| ride.vehicle));
        let change = Change { request, promise: kept.map(|kept| kept.promise), vehicle, pinned };
        state.dispatcher.change(&change).map_err(|rejection| refusal(&rejection, vehicle.is_some()))?;
        // With new stops, riders whom a breakdown left behind walk on from there.
        let placed = state.dispatcher.ride(number).map(|ride| ride.booking);
        if let Some(placed) = placed.filter(|placed| kept.is_none() && placed.promise.walks.is_some()) {
            request = placed.request;
            left_at = None;
        }
    } else {
        state.dispatcher.pin(number, pinned)?;
    }

    // A ride of no length that starts at once is over already.
    let ride = state.dispatcher.ride(number);
    let ends = [request.origin, request.destination].map(|node| needs_place.then(|| state.area.name(node)));
    let booking = ride.map(|ride| convert::booking_record(&ride.booking, &state.area));
    state.requests.update(id, |record| {
        record.keep_first_terms();
        record.changed_body = Some(json(&new));
        record.note = body.note;
        record.booking = booking.or(record.booking.take());
        move_ends(record, ends, left_at);
    });
    announce(state, id);
    show(state, id)
}

fn vehicle_number(state: &ServiceState, id: &str) -> Answer<VehicleId> {
    state.fleet.number(id).map_err(|unknown| Problem::invalid("vehicle", unknown))
}

fn check_status(status: Status, needs_place: bool) -> Answer<()> {
    match status {
        Status::OnBoard if needs_place => {
            Err(Problem::conflict("id", "the riders are on board, so only the note and the pin can change"))
        }
        Status::Accepted | Status::OnBoard | Status::Stranded => Ok(()),
        _ => {
            Err(Problem::conflict("id", format_args!("the request is {}; book a new ride", status.as_str())))
        }
    }
}

fn refusal(rejection: &Rejection, is_for_one_vehicle: bool) -> Problem {
    let by = if is_for_one_vehicle { " by that vehicle" } else { "" };
    let detail =
        format!("the ride could not be served like that{by} ({}), so it stands as it was", rejection.reason);
    Problem::new(StatusCode::CONFLICT, detail)
}

/// Riders who are fetched from a breakdown keep the origin that they set out from.
fn move_ends(
    record: &mut RequestRecord,
    [origin, destination]: [Option<String>; 2],
    left_at: Option<String>,
) {
    record.origin = origin.filter(|_| left_at.is_none()).or(record.origin.take());
    record.destination = destination.or(record.destination.take());
    record.left_at = left_at;
}

/// Records the engine's events, and then tells of the change itself.
fn announce(state: &mut ServiceState, id: &Arc<str>) {
    let events = state.dispatcher.take_events();
    if let Some(first) = events.first() {
        state.reopen(id, first.vehicle);
    }
    events.iter().for_each(|event| state.record_event(event));
    let Some(record) = state.requests.get(id) else { return };
    state.recorder.announce(&Event {
        r#type: EventType::Changed,
        time: Some(state.dispatcher.now().seconds()),
        request: Some(id),
        vehicle: record.vehicle.as_deref(),
        origin: record.origin.as_deref(),
        destination: record.destination.as_deref(),
        ..Event::default()
    });
}
