//! Turns a simulation's outcome into the report's tables.

use std::collections::HashMap;

use jitney::{
    FleetChange, Network, NodeId, Outcome, Scenario, Status, StopKind, Time, Trip, TripOutcome, VehicleId,
    VehicleOutcome,
};
use rayon::prelude::*;

use crate::data::day::{About, Day, RequestOutcome};
use crate::data::roads::Roads;
use crate::data::rows::{Incident, Period, Request, Stop, Vehicle};
use crate::data::scenery::Scenery;
use crate::data::thinning::fleet;
use crate::data::track::{Track, Visit};
use crate::{Error, Result};

/// What a [`Report`](crate::Report) is made from.
#[derive(Clone, Copy, Debug)]
pub struct SimulatedDay<'a> {
    /// The page's heading, and the run's name in a comparison.
    pub title: &'a str,
    /// The roads.
    pub network: &'a Network,
    /// Whom the map must credit for them.
    pub credit: Option<&'a str>,
    /// The projection of their `x` and `y`, such as `EPSG:32632`.
    pub crs: Option<&'a str>,
    /// What was simulated.
    pub scenario: &'a Scenario,
    /// In the order of the scenario's trips.
    pub request_ids: &'a [String],
    /// Indexed by [`VehicleId`].
    pub vehicle_ids: &'a [String],
    /// The map shows the vehicles whose tracks it has: see [`vehicles_to_track`](crate::vehicles_to_track).
    pub outcome: &'a Outcome,
    /// The start and end of each shift in the run, for the vehicles that have a list of shifts.
    pub shifts: &'a HashMap<VehicleId, Vec<(Time, Time)>>,
    /// Names and water, for the map.
    pub scenery: &'a Scenery,
    /// The service by hour and by zone: `hours` and `zones`, each an object of the columns of its CSV file.
    pub breakdown: &'a serde_json::Value,
    /// The text of `summary.json`. The page takes its figures and rules from it, so the two cannot disagree.
    pub summary_json: &'a str,
}

pub(crate) fn tabulate(day: SimulatedDay<'_>) -> Result<Day> {
    let SimulatedDay { network, scenario, outcome, .. } = day;
    let credit = day.credit.map(String::from);
    let crs = day.crs.map(String::from);
    let about = About {
        title: day.title.into(),
        credit,
        crs,
        breakdown: day.breakdown.clone(),
        ..About::new(day.summary_json)?
    };
    if [scenario.trips.len(), day.request_ids.len()] != [outcome.trips.len(); 2] {
        return Err(Error::Mismatch("requests"));
    }
    let name = |vehicle: &VehicleOutcome| day.vehicle_ids.get(vehicle.id.0 as usize).cloned();
    let vehicle_ids =
        outcome.vehicles.iter().map(name).collect::<Option<_>>().ok_or(Error::Mismatch("vehicles"))?;

    let (map, tables) = rayon::join(|| roads_and_tracks(network, outcome), || tables(day));
    let (mut roads, tracks) = map?;
    roads.name_streets(&day.scenery.edge_streets);
    let Tables { outcomes, requests, vehicles, stops } = tables?;
    let incidents =
        scenario.incidents.iter().filter_map(|incident| incident_row(network, incident)).collect();
    Ok(Day {
        about,
        roads,
        scenery: day.scenery.stored(),
        incidents,
        outcomes,
        request_ids: day.request_ids.to_vec(),
        requests,
        vehicle_ids,
        vehicles,
        tracks,
        stops,
        periods: outcome
            .vehicles
            .iter()
            .zip(0..)
            .flat_map(|(driven, number)| periods(day, driven, number))
            .collect(),
    })
}

fn periods(day: SimulatedDay<'_>, driven: &VehicleOutcome, vehicle: u32) -> Vec<Period> {
    let row = |start: Time, end: Time, is_break| {
        Period { vehicle, start: start.seconds(), end: finite(end.seconds()), is_break }.rounded()
    };
    let shifts = day.shifts.get(&driven.id).into_iter().flatten().map(|&(start, end)| row(start, end, false));
    let mut rows: Vec<_> =
        shifts.chain(driven.breaks.iter().map(|taken| row(taken.start, taken.end, true))).collect();
    rows.sort_by(|a, b| a.start.total_cmp(&b.start));
    rows
}

/// For how long a vehicle had been driving without a halt when it arrived at this time.
fn approach(track: &[jitney::Visit], arrival: Time) -> Option<f64> {
    let (here, before) =
        track[..track.partition_point(|visit| (visit.arrival - arrival).seconds() < 1e-3)].split_last()?;
    let halt = before.iter().rfind(|visit| visit.departure > visit.arrival).or(before.first());
    let was_driving = (arrival - here.arrival).seconds() < 1e-3;
    Some(halt.filter(|_| was_driving).map_or(0.0, |halt| (arrival - halt.departure).seconds()))
}

fn on_network(network: &Network, node: NodeId) -> Option<u32> {
    (node.index() < network.nodes().len()).then_some(node.index() as u32)
}

fn roads_and_tracks(network: &Network, outcome: &Outcome) -> Result<(Roads, Vec<Track>)> {
    let roads = Roads::new(network);
    let track = |vehicle: &VehicleOutcome| {
        if vehicle.track.iter().any(|visit| visit.node.index() >= roads.len()) {
            return Err(Error::Mismatch("network"));
        }
        let visits = vehicle.track.iter().map(|visit| Visit {
            node: visit.node.index() as u32,
            arrival: visit.arrival.seconds(),
            departure: visit.departure.seconds(),
        });
        Ok(Track::new(&roads, visits))
    };
    let tracks = outcome.vehicles.par_iter().map(track).collect::<Result<_>>()?;
    Ok((roads, tracks))
}

#[derive(Default)]
struct Tables {
    outcomes: Vec<RequestOutcome>,
    requests: Vec<Request>,
    vehicles: Vec<Vehicle>,
    stops: Vec<Stop>,
}

fn tables(day: SimulatedDay<'_>) -> Result<Tables> {
    let SimulatedDay { network, scenario, outcome, shifts, .. } = day;
    let mut tables = Tables::default();
    for (trip, result) in scenario.trips.iter().zip(&outcome.trips) {
        let (status, reason) = status_and_reason(result.status);
        let ending = RequestOutcome::number(&mut tables.outcomes, status, reason);
        tables.requests.push(Request { ending, ..request_row(network, trip, result) });
    }

    let trip_numbers: HashMap<_, _> = scenario.trips.iter().map(|trip| trip.request.id).zip(0u32..).collect();
    let members: HashMap<_, _> = fleet(scenario).map(|member| (member.1.id, member)).collect();
    // Listed shifts replace a vehicle's own. One with none in the run is never on duty.
    let span = |vehicle: &jitney::Vehicle| match shifts.get(&vehicle.id).map(Vec::as_slice) {
        None => [vehicle.shift_start, vehicle.shift_end],
        Some([]) => [Time::ZERO; 2],
        Some(listed) => [listed[0].0, listed[listed.len() - 1].1],
    };
    // A vehicle that leaves and comes back is on the map from its first shift to its last.
    let mut on_duty = HashMap::new();
    for (joined, vehicle) in fleet(scenario) {
        on_duty.entry(vehicle.id).or_insert(span(vehicle)[0].seconds().max(joined));
    }
    let mut leaving = HashMap::<VehicleId, f64>::new();
    for (time, change) in &scenario.changes {
        if let FleetChange::Leave(id) = change {
            leaving.insert(*id, time.seconds());
        }
    }
    for (driven, number) in outcome.vehicles.iter().zip(0..) {
        let mut load = 0u32;
        for stop in &driven.stops {
            let request = *trip_numbers.get(&stop.request).ok_or(Error::Mismatch("scenario"))?;
            let row = &mut tables.requests[request as usize];
            let pickup = stop.kind == StopKind::Pickup;
            let dwell = (stop.departure - stop.start).seconds();
            let approach = if load == 0 { approach(&driven.track, stop.arrival) } else { None };
            let waited = Some((stop.start - stop.arrival).seconds());
            load = row.load_after(pickup, load);
            if let Some(ride) = row.ride.filter(|_| pickup) {
                row.vehicle = Some(number);
                row.detour = row.direct.map(|direct| (ride - dwell - direct).max(0.0));
            }
            tables.stops.push(
                Stop { request, pickup, start: stop.start.seconds(), dwell, load, approach, waited }
                    .rounded(),
            );
        }
        let &(joined, vehicle) = members.get(&driven.id).ok_or(Error::Mismatch("scenario"))?;
        let left = leaving.get(&driven.id).copied().filter(|&left| left >= joined);
        let off_duty = span(vehicle)[1].seconds().min(left.unwrap_or(f64::INFINITY));
        let last_stop = driven.stops.last().map_or(0.0, |stop| stop.departure.seconds());
        let row = Vehicle {
            capacity: vehicle.capacity.get(0),
            on_duty: on_duty[&driven.id],
            off_duty: finite(off_duty.max(last_stop)),
            distance_m: driven.odometer.total_m,
            empty_m: driven.odometer.empty_m,
            stops: driven.stops.len() as u32,
        };
        tables.vehicles.push(row.rounded());
    }
    tables.requests.par_iter_mut().for_each(|row| *row = row.rounded());
    Ok(tables)
}

fn finite(seconds: f64) -> Option<f64> {
    seconds.is_finite().then_some(seconds)
}

/// What became of a request, in the words of the columns `status` and `reason` of `requests.csv`.
pub fn status_and_reason(status: Status) -> (&'static str, Option<&'static str>) {
    match status {
        Status::Served { .. } => ("served", None),
        Status::Cancelled => ("cancelled", None),
        Status::NoShow => ("cancelled", Some("no-show")),
        Status::Rejected(reason) => ("rejected", Some(reason.as_str())),
        // Riders whom the fleet let down count against it.
        Status::Stranded => ("rejected", Some("stranded")),
        _ => ("rejected", None),
    }
}

fn request_row(network: &Network, trip: &Trip, result: &TripOutcome) -> Request {
    let mut row = Request {
        time: trip.time.seconds(),
        origin: on_network(network, trip.request.origin),
        destination: on_network(network, trip.request.destination),
        passengers: trip.request.load.get(0),
        ..Request::default()
    };
    // Riders who were never accepted walk nowhere.
    let promise = result
        .promise
        .map(|promise| if promise.told_pickup.is_some() { promise } else { promise.door_to_door() });
    if let Some(walks) = promise.and_then(|promise| promise.walks) {
        [row.door_from, row.door_to] = [row.origin, row.destination];
        [row.origin, row.destination] = walks.stops.map(|stop| on_network(network, stop));
    }
    let earliest = promise.map_or(trip.time, |promise| promise.earliest);
    row.notice = (earliest - trip.time).seconds();
    if let Some(promise) = promise {
        row.max_wait = finite((promise.latest_pickup - earliest).seconds());
        row.max_trip = finite((promise.deadline - earliest).seconds());
        row.max_ride = finite(promise.max_ride_time.seconds());
        row.direct = finite(promise.direct.seconds());
        row.told = promise.told_pickup.map(|told| (told - earliest).seconds());
    }
    match result.status {
        Status::Served { pickup_time, dropoff_time, lateness, pooled, .. } => {
            row.wait = Some((pickup_time - earliest).seconds());
            row.ride = Some((dropoff_time - pickup_time).seconds());
            row.late = Request::visibly_late(lateness.seconds());
            row.pooled = pooled;
        }
        Status::Cancelled => row.cancelled_after = trip.cancel_time.map(|time| (time - trip.time).seconds()),
        _ => {}
    }
    row
}

fn incident_row(network: &Network, incident: &jitney::Incident) -> Option<Incident> {
    let row = Incident {
        from: on_network(network, incident.from)?,
        to: on_network(network, incident.to)?,
        start: incident.start.seconds(),
        end: incident.end.min(Time::MAX).seconds(),
        travel_time: incident.travel_time.map(jitney::Duration::seconds),
    };
    Some(row.rounded())
}
