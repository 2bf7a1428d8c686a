//! Turns a simulation's outcome into the report's tables.

use std::collections::HashMap;

use jitney::{
    FleetChange, Network, NodeId, Outcome, Scenario, Status, StopKind, Trip, TripOutcome, VehicleId,
    VehicleOutcome,
};
use rayon::prelude::*;

use crate::data::day::{About, Day, Ending};
use crate::data::roads::Roads;
use crate::data::rows::{Incident, Request, Stop, Vehicle};
use crate::data::thinning::fleet;
use crate::data::track::{Track, Visit};
use crate::{Error, Result, Run};

/// Collects what a [`Run`] needs. Start from [`Run::builder`].
#[derive(Debug)]
#[must_use]
pub struct RunBuilder<'a> {
    network: &'a Network,
    scenario: &'a Scenario,
    outcome: &'a Outcome,
    request_ids: Option<Vec<String>>,
    vehicle_ids: Option<Vec<String>>,
    about: About,
}

impl<'a> RunBuilder<'a> {
    pub(crate) fn new(network: &'a Network, scenario: &'a Scenario, outcome: &'a Outcome) -> Self {
        let about = About { title: "jitney".into(), ..About::default() };
        Self { network, scenario, outcome, request_ids: None, vehicle_ids: None, about }
    }

    /// The requests' ids as text, in the order of the scenario's trips. By default they are their numbers.
    pub fn request_ids(self, ids: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self { request_ids: Some(ids.into_iter().map(|id| id.as_ref().into()).collect()), ..self }
    }

    /// The vehicles' ids as text, indexed by [`VehicleId`]. By default they are their numbers.
    pub fn vehicle_ids(self, ids: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self { vehicle_ids: Some(ids.into_iter().map(|id| id.as_ref().into()).collect()), ..self }
    }

    /// The page's heading, and the run's name in a comparison.
    pub fn title(mut self, title: impl Into<String>) -> Self {
        self.about.title = title.into();
        self
    }

    /// Whom the map must credit for the roads.
    pub fn credit(mut self, credit: Option<&str>) -> Self {
        self.about.credit = credit.map(Into::into);
        self
    }

    /// The projection of a network in metres, such as `EPSG:32632`. [`Run::crs`] gives it back.
    pub fn crs(mut self, crs: Option<&str>) -> Self {
        self.about.crs = crs.map(Into::into);
        self
    }

    /// Makes the run, on the current rayon pool. The page takes its headline figures and rules from
    /// `summary_json`, the text of `summary.json`, so the two cannot disagree.
    pub fn build(mut self, summary_json: &str) -> Result<Run> {
        let (network, scenario, outcome) = (self.network, self.scenario, self.outcome);
        self.about.summary = About::new(summary_json)?.summary;
        if scenario.trips.len() != outcome.trips.len() {
            return Err(Error::Mismatch("scenario"));
        }
        let numbers = || scenario.trips.iter().map(|trip| trip.request.id.to_string()).collect();
        let request_ids = self.request_ids.unwrap_or_else(numbers);
        if request_ids.len() != outcome.trips.len() {
            return Err(Error::Mismatch("request ids"));
        }
        let name = |vehicle: &VehicleOutcome| match &self.vehicle_ids {
            Some(ids) => ids.get(vehicle.id.0 as usize).cloned().ok_or(Error::Mismatch("vehicle ids")),
            None => Ok(vehicle.id.to_string()),
        };
        let vehicle_ids = outcome.vehicles.iter().map(name).collect::<Result<_>>()?;

        let (map, tables) =
            rayon::join(|| roads_and_tracks(network, outcome), || tables(network, scenario, outcome));
        let ((roads, tracks), Tables { endings, requests, vehicles, stops }) = (map?, tables?);
        let incidents =
            scenario.incidents.iter().filter_map(|incident| incident_row(network, incident)).collect();
        let about = self.about;
        Ok(Run::new(Day {
            about,
            roads,
            incidents,
            endings,
            request_ids,
            requests,
            vehicle_ids,
            vehicles,
            tracks,
            stops,
        }))
    }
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
    endings: Vec<Ending>,
    requests: Vec<Request>,
    vehicles: Vec<Vehicle>,
    stops: Vec<Stop>,
}

fn tables(network: &Network, scenario: &Scenario, outcome: &Outcome) -> Result<Tables> {
    let mut tables = Tables::default();
    for (trip, result) in scenario.trips.iter().zip(&outcome.trips) {
        let ending = ending_number(&mut tables.endings, result.status);
        tables.requests.push(Request { ending, ..request_row(network, trip, result) });
    }

    let trip_numbers: HashMap<_, _> = scenario.trips.iter().map(|trip| trip.request.id).zip(0u32..).collect();
    let members: HashMap<_, _> = fleet(scenario).map(|member| (member.1.id, member)).collect();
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
            let (pickup, dwell) = (stop.kind == StopKind::Pickup, (stop.departure - stop.start).seconds());
            load = row.load_after(pickup, load);
            if let Some(ride) = row.ride.filter(|_| pickup) {
                row.vehicle = Some(number);
                row.detour = row.direct.map(|direct| (ride - dwell - direct).max(0.0));
            }
            tables.stops.push(Stop { request, pickup, start: stop.start.seconds(), dwell, load }.rounded());
        }
        let &(joined, vehicle) = members.get(&driven.id).ok_or(Error::Mismatch("scenario"))?;
        let left = leaving.get(&driven.id).copied().filter(|&left| left >= joined);
        let off_duty = vehicle.shift_end.seconds().min(left.unwrap_or(f64::INFINITY));
        let last_stop = driven.stops.last().map_or(0.0, |stop| stop.departure.seconds());
        let row = Vehicle {
            capacity: vehicle.capacity.get(0),
            on_duty: vehicle.shift_start.seconds().max(joined),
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

fn ending_number(endings: &mut Vec<Ending>, status: Status) -> u32 {
    let (status, reason) = match status {
        Status::Served { .. } => ("served", None),
        Status::Rejected(reason) => ("rejected", Some(reason.as_str())),
        Status::Stranded => ("rejected", Some("stranded")),
        Status::NoShow => ("cancelled", Some("no-show")),
        _ => ("cancelled", None),
    };
    Ending::number(endings, status, reason)
}

fn request_row(network: &Network, trip: &Trip, result: &TripOutcome) -> Request {
    let mut row = Request {
        time: trip.time.seconds(),
        origin: on_network(network, trip.request.origin),
        destination: on_network(network, trip.request.destination),
        passengers: trip.request.load.get(0),
        ..Request::default()
    };
    let earliest = result.promise.map_or(trip.time, |promise| promise.earliest);
    row.notice = (earliest - trip.time).seconds();
    if let Some(promise) = result.promise {
        row.max_wait = finite((promise.latest_pickup - earliest).seconds());
        row.max_trip = finite((promise.deadline - earliest).seconds());
        row.max_ride = finite(promise.max_ride_time.seconds());
        row.direct = finite(promise.direct.seconds());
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
        end: incident.end.min(jitney::Time::MAX).seconds(),
        travel_time: incident.travel_time.map(jitney::Duration::seconds),
    };
    Some(row.rounded())
}
