//! Deciding and closing requests.

use std::sync::Arc;

use jitney::{Booking, Duration, EventKind, NodeId, Quote, Rejection, Request, RequestId, Time};
use serde_json::{Map, Value};

use super::answers::{first_answer, known, show};
use crate::Clock;
use crate::access::Access;
use crate::api::{Answer, Event, EventType, Moment, Problem, RequestBody, RequestState};
use crate::state::clock::WriteTime;
use crate::state::{ServiceState, convert};
use crate::storage::Json;
use crate::storage::records::{Decision, RequestRecord, Status};

/// Decides and books a request, or repeats the first answer to it. The flag says whether it is new.
/// `given` is the body as [`RequestBody::given`] has it.
pub(crate) fn decide(
    state: &mut ServiceState,
    id: Arc<str>,
    body: &RequestBody,
    given: Json,
) -> Answer<(bool, RequestState)> {
    if let Some(record) = state.requests.get(&id) {
        if let Some(field) = difference(&record.body, &given) {
            let detail = format!("the id {id:?} is taken by a request with another {field}");
            return Err(Problem::conflict("id", detail));
        }
        return Ok((false, first_answer(state, Some(&id), record)));
    }
    if state.area.clock == Clock::Manual && body.time.is_none() {
        return Err(Problem::invalid("time", "under the manual clock, a request needs a time"));
    }
    let request = receive(state, body)?;
    let outcome = state.dispatcher.dispatch(&request);
    let record = RequestRecord { body: given, ..new_record(state, body, &request, &outcome) };
    let mut event = Event {
        time: Some(record.time),
        request: Some(&id),
        vehicle: record.vehicle.as_deref(),
        origin: record.origin.as_deref(),
        destination: record.destination.as_deref(),
        ..Event::default()
    };
    match &outcome {
        Ok(quote) => {
            state.fleet.changed.insert(quote.vehicle);
            state.recorder.counters.accepted += 1;
            event.r#type = EventType::Accepted;
        }
        Err(rejection) => {
            state.recorder.counters.rejected += 1;
            event.r#type = EventType::Rejected;
            event.reason = Some(rejection.reason.as_str());
        }
    }
    state.recorder.announce(&event);
    let answer = first_answer(state, Some(&id), &record);
    state.requests.add(id, record);
    // `accepted` has already told subscribers that this vehicle's plan changed.
    let booked = outcome.ok().map(|quote| quote.vehicle);
    for event in state.dispatcher.take_events() {
        let is_announced = event.kind == EventKind::Replanned && Some(event.vehicle) == booked;
        if !is_announced {
            state.record_event(&event);
        }
    }
    Ok((true, answer))
}

pub(crate) fn quote(state: &mut ServiceState, body: &RequestBody) -> Answer<RequestState> {
    let request = receive(state, body)?;
    Ok(offer(state, body, &request))
}

pub(super) fn offer(state: &mut ServiceState, body: &RequestBody, request: &Request) -> RequestState {
    let outcome = state.dispatcher.quote(request);
    let record = new_record(state, body, request, &outcome);
    first_answer(state, body.id.as_ref().map(|id| &*id.0), &record)
}

/// Checks a body, and then moves the clock to its time.
pub(super) fn receive(state: &mut ServiceState, body: &RequestBody) -> Answer<Request> {
    let write = state.write_time(body.time)?;
    let number = RequestId(state.recorder.counters.accepted + state.recorder.counters.rejected);
    let request = read(state, number, body, &write)?;
    state.move_to(write);
    Ok(request)
}

pub(super) fn read(
    state: &ServiceState,
    number: RequestId,
    body: &RequestBody,
    write: &WriteTime,
) -> Answer<Request> {
    let mut request = Request::new(
        number,
        state.area.locate(&body.origin())?.unwrap_or(NodeId::NOWHERE),
        state.area.locate(&body.destination())?.unwrap_or(NodeId::NOWHERE),
    );
    request.load = state.load_kinds.load(body.passengers.unwrap_or(1), &body.load)?;
    request.earliest_pickup = write.optional("earliest_pickup", body.earliest_pickup)?;
    request.latest_pickup = write.optional("latest_pickup", body.latest_pickup)?;
    request.deadline = write.optional("deadline", body.deadline)?;
    if body.max_ride_time_s.is_some_and(|seconds| seconds < 0.0) {
        return Err(Problem::invalid("max_ride_time_s", "max_ride_time_s must be 0 or more"));
    }
    request.max_ride_time = body.max_ride_time_s.map(Duration::from_seconds);
    request.arrive_by = write.optional("arrive_by", body.arrive_by)?;
    request.boarding_time = Duration::from_seconds(body.boarding_time.unwrap_or(0.0));
    if !(0.0..=86_400.0).contains(&request.boarding_time.seconds()) {
        return Err(Problem::invalid("boarding_time", "boarding_time must be from 0 to 86400 seconds"));
    } else if body.note.as_ref().is_some_and(|note| note.chars().count() > 1000) {
        return Err(Problem::invalid("note", "a note may have up to 1000 characters"));
    }
    Ok(request)
}

fn new_record(
    state: &ServiceState,
    body: &RequestBody,
    request: &Request,
    outcome: &Result<Quote, Rejection>,
) -> RequestRecord {
    let name = |node| (node != NodeId::NOWHERE).then(|| state.area.name(node));
    let quote = outcome.as_ref().ok();
    let request = quote.map_or(request, |quote| &quote.request);
    RequestRecord {
        number: request.id.0,
        body: Json::default(),
        time: state.dispatcher.now().seconds(),
        origin: name(request.origin),
        destination: name(request.destination),
        decision: match outcome {
            Ok(quote) => Decision::Accepted {
                vehicle: state.fleet.id(quote.vehicle).clone(),
                pickup_time: quote.pickup_time.seconds(),
                dropoff_time: quote.dropoff_time.seconds(),
            },
            Err(rejection) => Decision::Rejected { reason: rejection.reason.as_str().into() },
        },
        status: if outcome.is_ok() { Status::Accepted } else { Status::Rejected },
        vehicle: quote.map(|quote| state.fleet.id(quote.vehicle).clone()),
        picked_up: None,
        dropped_off: None,
        booking: quote
            .map(|quote| convert::booking_record(&Booking::new(*request, quote.promise), &state.area)),
        changed_body: None,
        note: body.note.clone(),
        wanted: request.earliest_pickup.or(request.arrive_by).filter(|_| quote.is_none()).map(Time::seconds),
        closed: None,
        late: 0.0,
        former_vehicles: Vec::new(),
        left_at: None,
        first_terms: None,
    }
}

/// Closes a booking as [`Status::Cancelled`] or [`Status::NoShow`]. Doing so again changes nothing.
pub(crate) fn close(
    state: &mut ServiceState,
    id: &str,
    time: Option<Moment>,
    status: Status,
    access: &Access,
) -> Answer<RequestState> {
    if let Access::Driver(vehicle) = access
        && !state.requests.get(id).is_some_and(|record| record.was_with(vehicle))
    {
        return Err(Problem::forbidden("a driver's token is only for the riders of its own vehicle"));
    }
    let record = known(state, id)?;
    if record.status != status {
        let number = RequestId(record.number);
        let write = if status == Status::NoShow { state.report_time(time) } else { state.write_time(time) };
        state.move_to(write?);
        match status {
            Status::NoShow => state.dispatcher.no_show(number)?,
            _ => state.dispatcher.cancel(number)?,
        }
        state.record_events();
    }
    show(state, id)
}

/// A field in which two bodies differ.
fn difference(first: &Json, second: &Json) -> Option<String> {
    let first = fields(first);
    let second = fields(second);
    first.keys().chain(second.keys()).find(|&field| first.get(field) != second.get(field)).cloned()
}

pub(super) fn fields(body: &Json) -> Map<String, Value> {
    serde_json::from_str(body.get()).unwrap_or_default()
}
