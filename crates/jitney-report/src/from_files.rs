//! A run read back from its CSV files, for a folder that has no report data. They hold no roads or paths, so
//! its report has everything but the map.

use std::collections::HashMap;

use jitney::{NetworkBuilder, NodeId};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::data::day::{About, Day, RequestOutcome};
use crate::data::roads::Roads;
use crate::data::rows::{Request, Stop, Vehicle};
use crate::data::track::Track;
use crate::{Error, Result};

const SUMMARY: &str = "summary.json";
const REQUESTS: &str = "requests.csv";
const STOPS: &str = "stops.csv";
const VEHICLES: &str = "vehicle_totals.csv";

/// The text of the files that every run writes, for [`Report::from_files`](crate::Report::from_files).
#[derive(Clone, Debug)]
pub struct ResultFiles {
    summary: String,
    requests: String,
    stops: String,
    vehicles: String,
}

impl ResultFiles {
    /// Asks `text` for each file by its name, such as `summary.json`.
    pub fn read<E>(mut text: impl FnMut(&str) -> Result<String, E>) -> Result<Self, E> {
        Ok(Self {
            summary: text(SUMMARY)?,
            requests: text(REQUESTS)?,
            stops: text(STOPS)?,
            vehicles: text(VEHICLES)?,
        })
    }
}

#[derive(Deserialize)]
struct RequestLine {
    id: String,
    status: String,
    reason: Option<String>,
    vehicle: Option<String>,
    time: f64,
    origin: Option<String>,
    destination: Option<String>,
    passengers: u32,
    earliest_pickup: Option<f64>,
    latest_pickup: Option<f64>,
    deadline: Option<f64>,
    max_ride_time_s: Option<f64>,
    cancel_time: Option<f64>,
    direct_s: Option<f64>,
    wait_s: Option<f64>,
    ride_s: Option<f64>,
    detour_s: Option<f64>,
    late_s: Option<f64>,
    pooled: Option<u8>,
    told_pickup: Option<f64>,
}

#[derive(Deserialize)]
struct StopLine {
    vehicle: String,
    request: String,
    kind: String,
    arrival: f64,
    start: f64,
    departure: f64,
}

#[derive(Deserialize)]
struct VehicleLine {
    vehicle: String,
    capacity: u32,
    distance_m: f64,
    empty_m: f64,
}

pub(crate) fn read_day(title: &str, files: &ResultFiles) -> Result<Day> {
    let about = About { title: title.into(), from_files: true, ..About::new(&files.summary)? };
    let request_lines: Vec<RequestLine> = lines(REQUESTS, &files.requests)?;
    let vehicle_lines: Vec<VehicleLine> = lines(VEHICLES, &files.vehicles)?;
    let request_numbers: HashMap<_, _> = request_lines.iter().map(|line| &line.id).zip(0u32..).collect();
    let vehicle_numbers: HashMap<_, _> = vehicle_lines.iter().map(|line| &line.vehicle).zip(0u32..).collect();

    let mut nodes = NetworkBuilder::default();
    let mut outcomes = Vec::new();
    let mut requests = Vec::new();
    for line in &request_lines {
        let mut node = |name: &Option<String>| {
            let name = unguard(name.as_ref()?);
            let id = nodes.node(name).or_else(|| nodes.add_node(name, None).ok());
            id.map(NodeId::index).map(|index| index as u32)
        };
        let row = Request {
            origin: node(&line.origin),
            destination: node(&line.destination),
            ending: RequestOutcome::number(&mut outcomes, &line.status, line.reason.as_deref()),
            vehicle: line.vehicle.as_ref().and_then(|id| vehicle_numbers.get(id).copied()),
            ..request_row(line)
        };
        requests.push(row.rounded());
    }

    let mut routes = vec![Vec::new(); vehicle_lines.len()];
    for line in lines::<StopLine>(STOPS, &files.stops)? {
        let Some((&vehicle, &request)) =
            vehicle_numbers.get(&line.vehicle).zip(request_numbers.get(&line.request))
        else {
            let problem = format!("the stop of {:?} for {:?} is not of this run", line.vehicle, line.request);
            return Err(Error::ResultFile(STOPS, problem));
        };
        let route = &mut routes[vehicle as usize];
        let pickup = line.kind == "pickup";
        let load =
            requests[request as usize].load_after(pickup, route.last().map_or(0, |stop: &Stop| stop.load));
        let dwell = line.departure - line.start;
        let waited = Some(line.start - line.arrival);
        route
            .push(Stop { request, pickup, start: line.start, dwell, load, approach: None, waited }.rounded());
    }
    let vehicle = |(line, route): (&VehicleLine, &Vec<Stop>)| {
        let &VehicleLine { capacity, distance_m, empty_m, .. } = line;
        Vehicle { capacity, distance_m, empty_m, stops: route.len() as u32, ..Vehicle::default() }.rounded()
    };
    Ok(Day {
        about,
        roads: Roads::new(&nodes.build()),
        scenery: Default::default(),
        incidents: Vec::new(),
        outcomes,
        request_ids: request_lines.iter().map(|line| unguard(&line.id).into()).collect(),
        requests,
        vehicle_ids: vehicle_lines.iter().map(|line| unguard(&line.vehicle).into()).collect(),
        vehicles: vehicle_lines.iter().zip(&routes).map(vehicle).collect(),
        tracks: vec![Track::default(); routes.len()],
        stops: routes.concat(),
        periods: Vec::new(),
    })
}

fn lines<T: DeserializeOwned>(name: &'static str, text: &str) -> Result<Vec<T>> {
    let lines = csv::Reader::from_reader(text.as_bytes()).into_deserialize().collect::<csv::Result<_>>();
    lines.map_err(|error| Error::ResultFile(name, error.to_string()))
}

/// Drops the apostrophe that keeps a spreadsheet from running a cell as a formula.
fn unguard(cell: &str) -> &str {
    let is_formula =
        |text: &&str| text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    cell.strip_prefix('\'').filter(is_formula).unwrap_or(cell)
}

fn request_row(line: &RequestLine) -> Request {
    let earliest = line.earliest_pickup.map_or(line.time, |earliest| earliest.max(line.time));
    let cancelled = line.cancel_time.filter(|_| line.status == "cancelled" && line.reason.is_none());
    Request {
        time: line.time,
        passengers: line.passengers,
        notice: earliest - line.time,
        max_wait: line.latest_pickup.map(|latest| latest - earliest),
        max_trip: line.deadline.map(|deadline| deadline - earliest),
        max_ride: line.max_ride_time_s,
        direct: line.direct_s,
        cancelled_after: cancelled.map(|time| time - line.time),
        wait: line.wait_s,
        ride: line.ride_s,
        detour: line.detour_s,
        late: Request::visibly_late(line.late_s.unwrap_or_default()),
        pooled: line.pooled == Some(1),
        told: line.told_pickup.map(|told| told - earliest),
        ..Request::default()
    }
}
