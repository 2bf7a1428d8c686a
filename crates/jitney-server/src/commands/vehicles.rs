//! Adding, changing, showing and removing vehicles.

use std::collections::BTreeMap;
use std::sync::Arc;

use jitney::{EventKind, Load, NodeId, Plan, RequestId, Time, Vehicle, VehicleId};

use crate::api::{
    Answer, Moment, Path, Problem, ProgressBody, Removal, Stop, VehicleBody, VehicleState, VehicleStatus,
    finite,
};
use crate::area::Area;
use crate::state::ServiceState;
use crate::state::fleet::Member;
use crate::storage::records::Setting;

/// A vehicle's plan with the names that go with it. Spelling out a path is slow, so that is left to
/// another thread than the one that decides.
pub(crate) struct VehicleSnapshot {
    id: Arc<str>,
    time: Time,
    plan: Plan,
    requests: Vec<Arc<str>>,
    load: BTreeMap<String, u32>,
}

impl VehicleSnapshot {
    pub(crate) fn describe(self, area: &Area) -> VehicleState {
        let Plan { vehicle, stops, .. } = &self.plan;
        let stop = |(stop, request): (&jitney::Stop, &Arc<str>)| Stop {
            request: request.to_string(),
            kind: stop.kind.into(),
            node: area.name(stop.node),
            position: area.position(stop.node),
            arrival: stop.arrival.seconds(),
            start: stop.start.seconds(),
            departure: stop.departure.seconds(),
        };
        VehicleState {
            id: self.id.to_string(),
            time: self.time.seconds(),
            status: match (self.plan.leaving, stops.is_empty()) {
                (false, _) => VehicleStatus::InService,
                (true, false) => VehicleStatus::Leaving,
                (true, true) => VehicleStatus::Left,
            },
            node: area.name(self.plan.node),
            ready: self.plan.ready.seconds(),
            capacity: vehicle.capacity.get(0),
            load: self.load,
            passengers: self.plan.load.get(0),
            shift_start: vehicle.shift_start.seconds(),
            shift_end: finite(vehicle.shift_end.seconds()),
            depot: vehicle.depot.map(|depot| area.name(depot)),
            stops: stops.iter().zip(&self.requests).map(stop).collect(),
            path: Path::new(&self.plan.path, |node| area.name(node), |node| area.position(node)),
        }
    }
}

pub(crate) fn show(state: &ServiceState, id: &str) -> Answer<VehicleSnapshot> {
    snapshot(state, state.fleet.number(id)?).ok_or_else(|| Problem::not_found("vehicle", id))
}

/// In the order in which they joined.
pub(crate) fn list(state: &ServiceState) -> Vec<VehicleSnapshot> {
    let mut numbers: Vec<_> = state.dispatcher.vehicles().collect();
    numbers.sort_unstable();
    numbers.into_iter().filter_map(|number| snapshot(state, number)).collect()
}

fn snapshot(state: &ServiceState, number: VehicleId) -> Option<VehicleSnapshot> {
    let plan = state.dispatcher.plan(number)?;
    Some(VehicleSnapshot {
        id: state.fleet.id(number).clone(),
        time: state.dispatcher.now(),
        requests: plan.stops.iter().map(|stop| state.requests.id(stop.request).clone()).collect(),
        load: state.load_kinds.named(&plan.vehicle.capacity),
        plan,
    })
}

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
        None => add(state, id.clone(), vehicle)?,
    }
    if kinds.0 != state.load_kinds.0 {
        kinds.store(&mut state.recorder.changes);
        state.load_kinds = kinds;
    }
    Ok((known.is_none(), show(state, &id)?))
}

pub(super) fn add(state: &mut ServiceState, id: Arc<str>, mut vehicle: Vehicle) -> jitney::Result<()> {
    vehicle.id = VehicleId(state.recorder.counters.vehicles);
    state.dispatcher.add_vehicle(vehicle)?;
    state.recorder.counters.vehicles += 1;
    state.fleet.add(vehicle.id, id, Member { placed_at: vehicle.node, bookings: Vec::new() });
    state.fleet.changed.insert(vehicle.id);
    Ok(())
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
        state.fleet.member(number).placed_at = vehicle.node;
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

    let mut before = snapshot(state, number).ok_or(jitney::Error::UnknownVehicle(number))?;
    match state.dispatcher.report_progress(number, node, body.made.as_ref().map(|_| made.as_slice())) {
        Err(jitney::Error::InvalidValue { .. }) => {
            Err(Problem::invalid("made", "a drop-off is listed whose pickup has not been made"))
        }
        Err(error) => Err(error.into()),
        Ok(()) => Ok(snapshot(state, number).unwrap_or_else(|| {
            // That was the last stop of a vehicle that was leaving.
            let plan = &mut before.plan;
            plan.node = node;
            plan.ready = before.time;
            plan.load = Load::default();
            plan.stops = Vec::new();
            plan.path = Vec::new();
            before
        })),
    }
}
