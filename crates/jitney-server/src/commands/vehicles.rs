//! Adding, changing and removing vehicles.

use std::sync::Arc;

use jitney::{Booking, EventKind, NodeId, RequestId, Time, Vehicle, VehicleId, VehicleState};

use super::plans::{VehicleSnapshot, show};
use super::progress;
use crate::access::Access;
use crate::api::{
    Answer, Event, EventType, Id, Moment, Problem, ProgressBody, Removal, VehicleBody, VehicleStatus,
};
use crate::state::fleet::Member;
use crate::state::{ServiceState, convert, history};
use crate::storage::records::{Evidence, Setting};

/// Adds or changes a vehicle. The flag says whether it is new.
pub(crate) fn put(
    state: &mut ServiceState,
    id: Arc<str>,
    body: &VehicleBody,
) -> Answer<(bool, VehicleSnapshot)> {
    if body.id.as_ref().is_some_and(|given| given.0 != id) {
        return Err(Problem::invalid("id", "the id in the body differs from the one in the path"));
    }
    let write = state.write_time(body.time)?;
    let node = match state.fleet.number(&id) {
        Ok(number) if !body.place().is_given() => state.fleet.member(number).placed_at,
        _ => state.area.require(&body.place())?,
    };
    let kinds = state.load_kinds.extended(&body.load)?;
    let mut vehicle = Vehicle::new(VehicleId(0), node, 0);
    vehicle.capacity = kinds.load(body.capacity, &body.load)?;
    vehicle.shift_start = write.optional("shift_start", body.shift_start)?.unwrap_or(Time::ZERO);
    vehicle.shift_end = write.optional("shift_end", body.shift_end)?.unwrap_or(Time::NEVER);
    vehicle.depot = body.depot.as_ref().map(|depot| state.area.node("depot", &depot.0)).transpose()?;
    let area = |id: &Id| {
        let unknown = || Problem::invalid("area", format_args!("the service has no area {:?}", id.0));
        state.area.rules.coverage.area_number(&id.0).ok_or_else(unknown)
    };
    vehicle.area = body.area.as_ref().map(area).transpose()?;
    vehicle.check(state.area.network())?;
    state.move_to(write);
    // One that was leaving may have left just now, which frees its id.
    state.store_vehicles();

    let known = state.fleet.number(&id).ok();
    match known {
        Some(number) => change(state, number, vehicle)?,
        None => _ = add(state, id.clone(), vehicle)?,
    }
    if kinds.0 != state.load_kinds.0 {
        kinds.store(&mut state.recorder.changes);
        state.load_kinds = kinds;
    }
    Ok((known.is_none(), show(state, &id)?))
}

pub(super) fn add(state: &mut ServiceState, id: Arc<str>, mut vehicle: Vehicle) -> jitney::Result<VehicleId> {
    vehicle.id = VehicleId(state.recorder.counters.vehicles);
    state.dispatcher.add_vehicle(vehicle)?;
    state.recorder.counters.vehicles += 1;
    state.fleet.add(vehicle.id, id, Member::new(vehicle.node));
    state.fleet.changed.insert(vehicle.id);
    Ok(vehicle.id)
}

fn change(state: &mut ServiceState, number: VehicleId, mut vehicle: Vehicle) -> Answer<()> {
    vehicle.id = number;
    let plan = state.dispatcher.plan(number).ok_or(jitney::Error::UnknownVehicle(number))?;
    // A retry must not pull a moving vehicle back to where it was first put.
    let moves = vehicle.node != state.fleet.member(number).placed_at;
    // The move comes second, and must not fail after the rest has been changed.
    let next: Option<NodeId> = plan.stops.first().map(|stop| stop.node).or(vehicle.depot);
    if let Some(next) = next.filter(|_| moves) {
        state.router.arrival(vehicle.node, next, Time::ZERO)?.ok_or(jitney::Error::CutOff(number))?;
    }
    state.dispatcher.update_vehicle(vehicle)?;
    state.fleet.changed.insert(number);
    if moves {
        state.dispatcher.report_progress(number, vehicle.node, None)?;
        state.note_evidence(number, Evidence::Corrected);
        state.fleet.member_mut(number).placed_at = vehicle.node;
    }
    Ok(())
}

pub(crate) fn remove(state: &mut ServiceState, id: &str, time: Option<Moment>) -> Answer<Removal> {
    let number = state.fleet.number(id)?;
    state.move_to(state.write_time(time)?);
    if let Some(vehicle) = state.dispatcher.state(number).filter(|vehicle| !vehicle.leaving) {
        state.dispatcher.remove_vehicle(number)?;
        note_removal(state, &vehicle);
    }
    let status =
        if state.dispatcher.state(number).is_some() { VehicleStatus::Leaving } else { VehicleStatus::Left };
    Ok(record_removal(state, id, status))
}

/// Takes a vehicle out of the fleet where it stands, after what `body` reports of it.
pub(crate) fn break_down(
    state: &mut ServiceState,
    id: &str,
    body: &ProgressBody,
    access: &Access,
) -> Answer<Removal> {
    let number = state.fleet.number(id)?;
    if body.place().is_given() || body.made.as_ref().is_some_and(|made| !made.is_empty()) {
        progress::report(state, id, body, access)?;
    } else {
        state.move_to(state.report_time(body.time)?);
    }
    let Some(vehicle) = state.dispatcher.state(number) else {
        return Ok(record_removal(state, id, VehicleStatus::Left));
    };
    let is_on_board = |booking: &&Booking| {
        booking.picked_up.is_some() && vehicle.stops.iter().any(|stop| stop.0 == booking.request.id)
    };
    let on_board: Vec<RequestId> =
        vehicle.bookings.iter().filter(is_on_board).map(|booking| booking.request.id).collect();
    state.dispatcher.break_down(number)?;
    note_removal(state, &vehicle);
    let node = state.area.name(vehicle.node);
    state.recorder.announce(&Event {
        r#type: EventType::Breakdown,
        time: Some(state.dispatcher.now().seconds()),
        vehicle: Some(id),
        node: Some(&node),
        ..Event::default()
    });
    for request in on_board {
        let fetched =
            state.dispatcher.ride(request).map(|ride| convert::booking_record(&ride.booking, &state.area));
        state.requests.update(&state.requests.id(request).clone(), |record| {
            record.keep_first_terms();
            record.left_at = Some(node.clone());
            record.booking = fetched.or(record.booking.take());
        });
    }
    Ok(record_removal(state, id, VehicleStatus::Left))
}

fn note_removal(state: &mut ServiceState, before: &VehicleState) {
    let row = history::removal_row(state.fleet.id(before.vehicle.id), before, state.dispatcher.now());
    state.recorder.changes.history.push(row);
}

/// Records the events of a vehicle's removal, and lists what they say of its riders.
fn record_removal(state: &mut ServiceState, id: &str, status: VehicleStatus) -> Removal {
    let mut removal = Removal { id: id.into(), status, reassigned: Vec::new(), stranded: Vec::new() };
    for event in state.dispatcher.take_events() {
        // Other vehicles' riders may have moved too, to make room.
        let own = |request| {
            let text = state.requests.id(request);
            let record = state.requests.get(text);
            record.filter(|record| record.vehicle.as_deref() == Some(id)).map(|_| text.to_string())
        };
        match event.kind {
            EventKind::Reassigned(request) => removal.reassigned.extend(own(request)),
            EventKind::Stranded(request) => removal.stranded.extend(own(request)),
            _ => {}
        }
        state.record_event(&event);
    }
    removal
}
