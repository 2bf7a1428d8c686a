//! Between the engine's types and the stored records.

use jitney::{
    Booking, BreakWindow, Duration, Incident, Load, Network, NodeId, PassedStop, Promise, Request, RequestId,
    Rest, Shift, Time, Vehicle, VehicleId, VehicleState, Visit, Walks,
};

use super::fleet::Member;
use super::paths;
use super::request_cache::RequestCache;
use crate::api::finite;
use crate::area::Area;
use crate::storage::records::{
    BookingRecord, BreakRecord, IncidentRecord, IncidentReport, RequestRecord, RestRecord, ShiftRecord,
    StopKind, VehicleRecord, WalksRecord,
};
use crate::{Error, Result};

fn limit(seconds: Option<f64>) -> Time {
    seconds.map_or(Time::NEVER, Time::from_seconds)
}

impl From<jitney::StopKind> for StopKind {
    fn from(kind: jitney::StopKind) -> Self {
        if kind == jitney::StopKind::Pickup { Self::Pickup } else { Self::Dropoff }
    }
}

impl From<StopKind> for jitney::StopKind {
    fn from(kind: StopKind) -> Self {
        if kind == StopKind::Pickup { Self::Pickup } else { Self::Dropoff }
    }
}

pub(super) fn amounts(load: &Load) -> Vec<u32> {
    let used = (1..Load::KINDS).rfind(|&kind| load.get(kind) > 0).unwrap_or(0);
    (0..=used).map(|kind| load.get(kind)).collect()
}

pub(crate) fn load(amounts: &[u32]) -> Load {
    (0..Load::KINDS).zip(amounts).fold(Load::default(), |load, (kind, &amount)| load.with(kind, amount))
}

pub(crate) fn node(network: &Network, name: &str) -> Result<NodeId> {
    let unknown = || Error::input(format_args!("it refers to the node {name:?}, which this network lacks"));
    network.node(name).ok_or_else(unknown)
}

fn walks_record(walks: Walks, area: &Area) -> WalksRecord {
    let stop_id = |node| area.rules.coverage.stop_id(node).map_or_else(|| area.name(node), String::from);
    WalksRecord {
        doors: walks.doors.map(|node| area.name(node)),
        stops: walks.stops.map(stop_id),
        seconds: [walks.to_pickup, walks.from_dropoff].map(Duration::seconds),
    }
}

/// Gives a booking other stops. Its limits stay the same at the doors.
pub(super) fn change_stops(record: &mut RequestRecord, walks: Walks, area: &Area) {
    record.keep_first_terms();
    [record.origin, record.destination] = walks.stops.map(|node| Some(area.name(node)));
    let Some(booking) = &mut record.booking else { return };
    let [to_pickup, from_dropoff] =
        booking.walks.replace(walks_record(walks, area)).map_or([0.0; 2], |old| old.seconds);
    booking.earliest = booking.earliest - to_pickup + walks.to_pickup.seconds();
    booking.deadline =
        booking.deadline.map(|deadline| deadline + from_dropoff - walks.from_dropoff.seconds());
}

/// A door that a new network lacks counts as its stop.
fn walks(record: &WalksRecord, stops: [NodeId; 2], network: &Network) -> Walks {
    let [to_pickup, from_dropoff] = record.seconds.map(Duration::from_seconds);
    let doors = [0, 1].map(|end| network.node(&record.doors[end]).unwrap_or(stops[end]));
    Walks { doors, stops, to_pickup, from_dropoff }
}

/// The number of a stored vehicle's area, which the service must still have.
fn area_number(id: &str, area: &Area) -> Result<u32> {
    area.rules.coverage.area_number(id).ok_or_else(|| {
        Error::input(format_args!(
            "a stored vehicle serves only the area {id:?}. Give --area a file that has it"
        ))
    })
}

pub(crate) fn booking_record(booking: &Booking, area: &Area) -> BookingRecord {
    let Booking { request, promise, .. } = booking;
    BookingRecord {
        load: amounts(&request.load),
        told_pickup: promise.told_pickup.map(Time::seconds),
        arrive_by: request.arrive_by.map(Time::seconds),
        boarding_time: request.boarding_time.seconds(),
        pinned: booking.pinned,
        walks: promise.walks.map(|walks| walks_record(walks, area)),
        earliest: promise.earliest.seconds(),
        latest_pickup: finite(promise.latest_pickup.seconds()),
        deadline: finite(promise.deadline.seconds()),
        max_ride_time: finite(promise.max_ride_time.seconds()),
        direct: promise.direct.seconds(),
    }
}

pub(crate) fn booking(id: &str, record: Option<&RequestRecord>, network: &Network) -> Result<Booking> {
    let Some(
        record @ RequestRecord {
            number,
            origin: Some(origin),
            destination: Some(destination),
            booking: Some(stored),
            picked_up,
            ..
        },
    ) = record
    else {
        return Err(Error::fault(format_args!(
            "a vehicle has a stop for request {id:?}, whose booking is missing"
        )));
    };
    let mut promise =
        Promise::new(Time::from_seconds(stored.earliest), Duration::from_seconds(stored.direct));
    promise.latest_pickup = limit(stored.latest_pickup);
    promise.deadline = limit(stored.deadline);
    promise.max_ride_time = stored.max_ride_time.map_or(Duration::UNLIMITED, Duration::from_seconds);
    promise.told_pickup = record.told_pickup().map(Time::from_seconds);
    let origin = node(network, record.left_at.as_ref().unwrap_or(origin))?;
    let mut request = Request::new(RequestId(*number), origin, node(network, destination)?);
    request.arrive_by = stored.arrive_by.map(Time::from_seconds);
    request.boarding_time = Duration::from_seconds(stored.boarding_time);
    request.load = load(&stored.load);
    promise.walks = stored.walks.as_ref().map(|record| walks(record, [origin, request.destination], network));
    let mut booking = Booking::new(request, promise);
    booking.picked_up = picked_up.map(Time::from_seconds);
    booking.pinned = stored.pinned;
    Ok(booking)
}

fn break_record(window: BreakWindow) -> BreakRecord {
    BreakRecord {
        earliest: window.earliest.seconds(),
        latest: window.latest.seconds(),
        duration: window.duration.seconds(),
    }
}

fn break_window(record: BreakRecord) -> BreakWindow {
    let [earliest, latest] = [record.earliest, record.latest].map(Time::from_seconds);
    BreakWindow::new(earliest, latest, Duration::from_seconds(record.duration))
}

pub(super) fn shift_record(shift: &Shift) -> ShiftRecord {
    ShiftRecord {
        start: shift.start.seconds(),
        end: finite(shift.end.seconds()),
        days: shift.days,
        r#break: shift.break_window.map(break_record),
    }
}

pub(crate) fn shift(record: &ShiftRecord) -> Shift {
    let mut shift = Shift::once(Time::from_seconds(record.start), limit(record.end));
    shift.days = record.days;
    shift.break_window = record.r#break.map(break_window);
    shift
}

fn rest_record(rest: Rest) -> RestRecord {
    match rest {
        Rest::Break(window) => RestRecord::Break(break_record(window)),
        Rest::ShiftEnd { end, next_start } => {
            RestRecord::ShiftEnd { end: finite(end.seconds()), next_start: finite(next_start.seconds()) }
        }
        _ => unreachable!("the service goes with exactly one version of the engine, which has no other rest"),
    }
}

fn rest(record: &RestRecord) -> Rest {
    match *record {
        RestRecord::Break(window) => Rest::Break(break_window(window)),
        RestRecord::ShiftEnd { end, next_start } => {
            Rest::ShiftEnd { end: limit(end), next_start: limit(next_start) }
        }
    }
}

pub(crate) fn vehicle_record(
    state: &VehicleState,
    member: &Member,
    area: &Area,
    requests: &RequestCache,
) -> VehicleRecord {
    let id = |request| requests.id(request).clone();
    let VehicleState { vehicle, odometer, stops, unconfirmed, .. } = state;
    VehicleRecord {
        number: vehicle.id.0,
        placed_at: area.name(member.placed_at),
        break_until: member.break_until.map(Time::seconds),
        track: member.track,
        capacity: amounts(&vehicle.capacity),
        shift_start: vehicle.shift_start.seconds(),
        shift_end: finite(vehicle.shift_end.seconds()),
        depot: vehicle.depot.map(|depot| area.name(depot)),
        area: vehicle.area.and_then(|number| area.rules.coverage.area_id(number)).map(String::from),
        node: area.name(state.node),
        ready: state.ready.seconds(),
        set_off: state.set_off.seconds(),
        stops: stops.iter().map(|&(request, kind)| (id(request), kind.into())).collect(),
        unconfirmed: unconfirmed
            .iter()
            .map(|stop| (id(stop.request), stop.kind.into(), stop.start.seconds()))
            .collect(),
        heading: state.heading.map(|heading| area.name(heading)),
        leaving: state.leaving,
        odometer: [odometer.total_m, odometer.empty_m, odometer.repositioning_m],
        reached: state.reached.map(Time::seconds),
        last_left: state
            .last_left
            .map(|left| (area.name(left.node), left.arrival.seconds(), left.departure.seconds())),
        path: paths::encode(&state.path, area.network()).unwrap_or_default(),
        shared_from: state.shared_from.map(Time::seconds),
        shifts: state.shifts.iter().map(shift_record).collect(),
        rests: state.rests.iter().map(|&(position, rest)| (position, rest_record(rest))).collect(),
    }
}

pub(crate) fn vehicle_state(
    record: &VehicleRecord,
    area: &Area,
    requests: &RequestCache,
) -> Result<VehicleState> {
    let optional = |name: &Option<String>| name.as_ref().map(|name| node(area.network(), name)).transpose();
    // A new network may lack nodes that are no longer needed: where it was first put, and where it was idling to.
    let here = node(area.network(), &record.node)?;
    let placed_at = node(area.network(), &record.placed_at).unwrap_or(here);
    let mut vehicle = Vehicle::new(VehicleId(record.number), placed_at, 0);
    vehicle.capacity = load(&record.capacity);
    vehicle.area = record.area.as_ref().map(|id| area_number(id, area)).transpose()?;
    vehicle.shift_start = Time::from_seconds(record.shift_start);
    vehicle.shift_end = limit(record.shift_end);
    vehicle.depot = optional(&record.depot)?;

    let mut state = VehicleState::new(vehicle, here, Time::from_seconds(record.ready));
    state.set_off = Time::from_seconds(record.set_off);
    state.heading = optional(&record.heading).unwrap_or_default();
    state.shared_from = record.shared_from.map(Time::from_seconds);
    state.reached = record.reached.map(Time::from_seconds);
    state.last_left = record.last_left.as_ref().and_then(|(name, arrival, departure)| {
        Some(Visit::new(
            area.network().node(name)?,
            Time::from_seconds(*arrival),
            Time::from_seconds(*departure),
        ))
    });
    state.path = paths::decode(here, &record.path, area.network()).unwrap_or_default();
    state.shifts = record.shifts.iter().map(shift).collect();
    state.rests = record.rests.iter().map(|(position, stored)| (*position, rest(stored))).collect();
    state.leaving = record.leaving;
    [state.odometer.total_m, state.odometer.empty_m, state.odometer.repositioning_m] = record.odometer;
    let mut number = |id: &str| {
        let booking = booking(id, requests.get(id), area.network())?;
        if state.bookings.iter().all(|known| known.request.id != booking.request.id) {
            state.bookings.push(booking);
        }
        Ok::<_, Error>(booking.request.id)
    };
    for (id, kind, start) in &record.unconfirmed {
        // A ride that is over needs its nodes no more.
        let Ok(request) = number(id) else { continue };
        state.unconfirmed.push(PassedStop::new(request, (*kind).into(), Time::from_seconds(*start)));
    }
    for (id, kind) in &record.stops {
        state.stops.push((number(id)?, (*kind).into()));
    }
    Ok(state)
}

pub(crate) fn incident_record(
    number: u64,
    incident: &Incident,
    report: &IncidentReport,
    area: &Area,
) -> IncidentRecord {
    IncidentRecord {
        report: Some(report.clone()),
        number,
        from: area.name(incident.from),
        to: area.name(incident.to),
        start: incident.start.seconds(),
        end: incident.end.seconds(),
        travel_time: incident.travel_time.map(Duration::seconds),
    }
}

pub(crate) fn incident(record: &IncidentRecord, area: &Area) -> Result<Incident> {
    let start = Time::from_seconds(record.start);
    let end = Time::from_seconds(record.end);
    let mut incident =
        Incident::closure(node(area.network(), &record.from)?, node(area.network(), &record.to)?, start, end);
    incident.travel_time = record.travel_time.map(Duration::from_seconds);
    incident.check(area.network()).map_err(Error::input)?;
    Ok(incident)
}
