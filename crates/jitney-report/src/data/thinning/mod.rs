//! Keeps the page of a large run small enough to send, by replaying an even sample of it.

use std::borrow::Cow;

use jitney::{FleetChange, Scenario, Vehicle, VehicleId};
use serde::Serialize;

use super::columns::Columns;
use super::day::Day;
use super::rows::{Incident, Period, Request, Stop};
use super::track::{Track, Visit};

/// In base64, with the modules and the plots, this stays below 15 MB.
pub(crate) const MOST_BYTES: usize = 10_500_000;
/// About as many rides as fit in that space, with their tracks.
const MOST_TRACKED_TRIPS: usize = 200_000;

/// The vehicles whose tracks a report wants: all of them, or an even sample if the run is very large. Pass
/// them to `Simulation::record_tracks`.
pub fn vehicles_to_track(scenario: &Scenario) -> Vec<VehicleId> {
    let share = MOST_TRACKED_TRIPS as f64 / scenario.trips.len().max(MOST_TRACKED_TRIPS) as f64;
    let mut sample = Sample::new(share);
    fleet(scenario).map(|(_, vehicle)| vehicle.id).filter(|_| sample.takes_next()).collect()
}

/// Every vehicle with the time at which it joins, in the order of `Outcome::vehicles`.
pub(crate) fn fleet(scenario: &Scenario) -> impl Iterator<Item = (f64, &Vehicle)> {
    let joining = scenario.changes.iter().filter_map(|(time, change)| match change {
        FleetChange::Join(vehicle) => Some((time.seconds(), vehicle)),
        _ => None,
    });
    scenario.vehicles.iter().map(|vehicle| (0.0, vehicle)).chain(joining)
}

/// Takes the first item, and from then on evenly spaced ones.
struct Sample {
    share: f64,
    owed: f64,
}

impl Sample {
    fn new(share: f64) -> Self {
        Self { share, owed: if share > 0.0 { 1.0 } else { 0.0 } }
    }

    fn takes_next(&mut self) -> bool {
        let takes = self.owed >= 1.0;
        self.owed += self.share - f64::from(takes);
        takes
    }
}

/// How much of a run its map shows, each as `[shown, all]`.
#[derive(Debug, PartialEq, Serialize)]
pub(crate) struct Shown {
    vehicles: [usize; 2],
    requests: [usize; 2],
    nodes: [usize; 2],
}

/// The data for the map: `whole`, which is all of `day`, if it fits, and otherwise a sample that does.
pub(crate) fn fit<'a>(day: &Day, whole: &'a [u8], most_bytes: usize) -> (Cow<'a, [u8]>, Shown) {
    let shown = |part: &Day| Shown {
        vehicles: [part.tracks.iter().filter(|track| track.is_recorded()).count(), day.vehicles.len()],
        requests: [part.requests.len(), day.requests.len()],
        nodes: [part.roads.len(), day.roads.len()],
    };
    if whole.len() <= most_bytes {
        return (whole.into(), shown(day));
    }
    let mut roads = Columns::default();
    day.roads.write(&mut roads);
    roads.put_json("scenery", &day.scenery);
    let road_bytes = roads.pack().len();
    let keep_roads = road_bytes <= most_bytes / 2;
    let fixed = if keep_roads { road_bytes } else { 0 };
    let mut share = 1.0;
    let mut size = whole.len();
    loop {
        // Aiming a little low mostly saves a second try.
        share *= 0.9 * (most_bytes - fixed) as f64 / (size - fixed) as f64;
        if share < 1e-6 {
            share = 0.0;
        }
        let mut part = sample(day, share);
        if !keep_roads {
            drop_unused_roads(&mut part);
        }
        let bytes = part.to_bytes();
        size = bytes.len();
        if size <= most_bytes || share == 0.0 {
            return (bytes.into(), shown(&part));
        }
    }
}

/// New numbers for the items that are kept.
fn renumber(kept: impl Iterator<Item = bool>) -> Vec<Option<u32>> {
    let mut numbers = 0..;
    kept.map(|kept| if kept { numbers.next() } else { None }).collect()
}

fn keep<T: Clone>(items: &[T], renumbered: &[Option<u32>]) -> Vec<T> {
    items
        .iter()
        .zip(renumbered)
        .filter(|(_, number)| number.is_some())
        .map(|(item, _)| item.clone())
        .collect()
}

/// A share of the tracked vehicles with all their riders, and as large a share of the other requests.
fn sample(day: &Day, share: f64) -> Day {
    let mut of_vehicles = Sample::new(share);
    let none_tracked = !day.tracks.iter().any(Track::is_recorded);
    let is_wanted = |track: &Track| none_tracked || track.is_recorded();
    let vehicles = renumber(day.tracks.iter().map(|track| is_wanted(track) && of_vehicles.takes_next()));
    let routes = day.routes().zip(&vehicles).filter(|(_, number)| number.is_some());
    let stops: Vec<_> = routes.flat_map(|(route, _)| route).collect();
    let mut at_a_stop = vec![false; day.requests.len()];
    for stop in &stops {
        at_a_stop[stop.request as usize] = true;
    }
    let tracked = day.tracks.iter().filter(|track| is_wanted(track)).count();
    let mut of_unserved = Sample::new(share * tracked.max(1) as f64 / day.vehicles.len().max(1) as f64);
    let is_kept = |(request, stopped): (&Request, bool)| {
        stopped || (request.vehicle.is_none() && of_unserved.takes_next())
    };
    let requests = renumber(day.requests.iter().zip(at_a_stop).map(is_kept));

    let mut kept_requests = keep(&day.requests, &requests);
    for request in &mut kept_requests {
        request.vehicle = request.vehicle.and_then(|vehicle| vehicles[vehicle as usize]);
    }
    let renumbered = |stop: &Stop| Some(Stop { request: requests[stop.request as usize]?, ..*stop });
    let of_kept = |period: &Period| Some(Period { vehicle: vehicles[period.vehicle as usize]?, ..*period });
    Day {
        about: day.about.clone(),
        roads: day.roads.clone(),
        scenery: day.scenery.clone(),
        incidents: day.incidents.clone(),
        outcomes: day.outcomes.clone(),
        request_ids: keep(&day.request_ids, &requests),
        requests: kept_requests,
        vehicle_ids: keep(&day.vehicle_ids, &vehicles),
        vehicles: keep(&day.vehicles, &vehicles),
        tracks: keep(&day.tracks, &vehicles),
        stops: stops.into_iter().filter_map(renumbered).collect(),
        periods: day.periods.iter().filter_map(of_kept).collect(),
    }
}

fn drop_unused_roads(day: &mut Day) {
    let paths: Vec<_> = day.tracks.iter().map(|track| track.visits(&day.roads).unwrap_or_default()).collect();
    let ends = day.requests.iter().flat_map(|request| [request.origin, request.destination]).flatten();
    let mut used = vec![false; day.roads.len()];
    for node in paths.iter().flatten().map(|visit| visit.node).chain(ends) {
        used[node as usize] = true;
    }
    let nodes = renumber(used.into_iter());
    let new = |node: u32| nodes[node as usize];
    day.roads = day.roads.part(&nodes);
    for (track, path) in day.tracks.iter_mut().zip(&paths) {
        let visits = path.iter().map(|visit| Visit { node: new(visit.node).unwrap_or_default(), ..*visit });
        *track = Track::new(&day.roads, visits);
    }
    for request in &mut day.requests {
        request.origin = request.origin.and_then(new);
        request.destination = request.destination.and_then(new);
    }
    let moved = |incident: &Incident| {
        Some(Incident { from: new(incident.from)?, to: new(incident.to)?, ..*incident })
    };
    day.incidents = day.incidents.iter().filter_map(moved).collect();
}

#[cfg(test)]
mod tests;
