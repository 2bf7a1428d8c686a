//! Adding, changing and removing vehicles.

use std::sync::Arc;

use jitney::{EventKind, NodeId, RequestId, Time, Vehicle, VehicleId};

use super::plans::{VehicleSnapshot, show, snapshot};
use crate::api::{Answer, Moment, Problem, ProgressBody, Removal, VehicleBody, VehicleStatus};
use crate::state::ServiceState;
use crate::state::fleet::Member;
use crate::storage::records::Setting;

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
        state.area.router.arrival(vehicle.node, next, Time::ZERO)?.ok_or(jitney::Error::CutOff(number))?;
    }
    state.dispatcher.update_vehicle(vehicle)?;
    state.fleet.changed.insert(number);
    if moves {
        state.dispatcher.report_progress(number, vehicle.node, None)?;
        state.fleet.member_mut(number).placed_at = vehicle.node;
    }
    Ok(())
}

pub(crate) fn remove(state: &mut ServiceState, id: &str, time: Option<Moment>) -> Answer<Removal> {
    let number = state.fleet.number(id)?;
    state.move_to(state.write_time(time)?);
    if state.dispatcher.state(number).is_some_and(|vehicle| !vehicle.leaving) {
        state.dispatcher.remove_vehicle(number)?;
    }
    let status =
        if state.dispatcher.state(number).is_some() { VehicleStatus::Leaving } else { VehicleStatus::Left };
    let mut removal = Removal { id: id.into(), status, reassigned: Vec::new(), stranded: Vec::new() };
    for event in state.dispatcher.take_events() {
        match event.kind {
            EventKind::Reassigned(request) => removal.reassigned.push(state.requests.id(request).to_string()),
            EventKind::Stranded(request) => removal.stranded.push(state.requests.id(request).to_string()),
            _ => {}
        }
        state.record_event(&event);
    }
    Ok(removal)
}

pub(crate) fn report_progress(
    state: &mut ServiceState,
    id: &str,
    body: &ProgressBody,
) -> Answer<VehicleSnapshot> {
    let number = state.fleet.number(id)?;
    let write = state.write_time(body.time)?;
    let node = state.area.require(&body.place())?;
    let mut made = Vec::new();
    for (index, stop) in body.made.iter().flatten().enumerate() {
        let record =
            state.requests.get(&stop.request.0).filter(|record| record.vehicle.as_deref() == Some(id));
        let Some(record) = record else {
            let detail = format!("request {:?} is not one of this vehicle's", stop.request.0);
            return Err(Problem::invalid(format!("made[{index}].request"), detail));
        };
        made.push((RequestId(record.number), stop.kind.into()));
    }
    state.move_to(write);

    let before = snapshot(state, number).ok_or(jitney::Error::UnknownVehicle(number))?;
    match state.dispatcher.report_progress(number, node, body.made.as_ref().map(|_| made.as_slice())) {
        Err(jitney::Error::InvalidValue { .. }) => {
            Err(Problem::invalid("made", "a drop-off is listed whose pickup has not been made"))
        }
        Err(error) => Err(error.into()),
        Ok(()) => Ok(snapshot(state, number).unwrap_or_else(|| before.left_at(node))),
    }
}
