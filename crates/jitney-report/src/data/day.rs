//! All of a run's tables together.

use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::columns::{Columns, damaged};
use super::roads::Roads;
use super::rows::{Incident, Period, Request, Stop, Vehicle};
use super::scenery::Scenery;
use super::track::Track;
use crate::{Error, Result};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct About {
    pub(crate) title: String,
    pub(crate) credit: Option<String>,
    pub(crate) crs: Option<String>,
    pub(crate) summary: Map<String, Value>,
    /// Whether the run was read back from its CSV files, which lack the roads and the shifts.
    pub(crate) from_files: bool,
    /// The service by hour and by zone, each as an object of columns.
    pub(crate) breakdown: Value,
}

impl About {
    pub(crate) fn new(summary_json: &str) -> Result<Self> {
        let mut summary: Map<_, _> =
            serde_json::from_str(summary_json).map_err(|error| Error::Summary(error.to_string()))?;
        // The page is sent on, and the folders of its author's machine are nobody else's business.
        summary.remove("settings");
        let paths =
            summary.get("inputs").and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_str);
        let folders = paths
            .filter_map(|path| Some(path.strip_suffix(Path::new(path).file_name()?.to_str()?)?.to_owned()));
        let mut folders: Vec<_> = folders.filter(|folder| folder.len() > 1).collect();
        folders.sort_by_key(|folder| std::cmp::Reverse(folder.len()));
        for list in ["inputs", "notes", "warnings"] {
            for item in summary.get_mut(list).and_then(Value::as_array_mut).into_iter().flatten() {
                if let Value::String(text) = item {
                    folders.iter().for_each(|folder| *text = text.replace(folder, ""));
                }
            }
        }
        Ok(Self { summary, ..Self::default() })
    }
}

/// What became of a request, in the words of `requests.csv`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct RequestOutcome {
    pub(crate) status: String,
    pub(crate) reason: Option<String>,
}

impl RequestOutcome {
    /// Its place in `outcomes`, to which it is added if it is new.
    pub(crate) fn number(outcomes: &mut Vec<Self>, status: &str, reason: Option<&str>) -> u32 {
        let known =
            outcomes.iter().position(|known| known.status == status && known.reason.as_deref() == reason);
        known.unwrap_or_else(|| {
            outcomes.push(Self { status: status.into(), reason: reason.map(Into::into) });
            outcomes.len() - 1
        }) as u32
    }
}

/// Rows refer to each other, and to the nodes of `roads`, by position.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Day {
    pub(crate) about: About,
    pub(crate) roads: Roads,
    pub(crate) scenery: Scenery,
    pub(crate) incidents: Vec<Incident>,
    pub(crate) outcomes: Vec<RequestOutcome>,
    pub(crate) request_ids: Vec<String>,
    pub(crate) requests: Vec<Request>,
    pub(crate) vehicle_ids: Vec<String>,
    pub(crate) vehicles: Vec<Vehicle>,
    pub(crate) tracks: Vec<Track>,
    pub(crate) stops: Vec<Stop>,
    pub(crate) periods: Vec<Period>,
}

impl Day {
    pub(crate) fn outcome(&self, request: &Request) -> &RequestOutcome {
        &self.outcomes[request.ending as usize]
    }

    /// Each vehicle's stops, in the order of the vehicles.
    pub(crate) fn routes(&self) -> impl Iterator<Item = &[Stop]> {
        let mut rest = self.stops.as_slice();
        self.vehicles.iter().map(move |vehicle| rest.split_off(..vehicle.stops as usize).unwrap_or_default())
    }

    /// The listed shifts and the breaks of the vehicle at this position.
    pub(crate) fn periods_of(&self, vehicle: usize) -> &[Period] {
        let first = self.periods.partition_point(|period| (period.vehicle as usize) < vehicle);
        let count = self.periods[first..].partition_point(|period| period.vehicle as usize == vehicle);
        &self.periods[first..first + count]
    }

    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        let mut columns = Columns::default();
        columns.put_json("about", &self.about);
        self.roads.write(&mut columns);
        columns.put_json("scenery", &self.scenery);
        Incident::write(&self.incidents, &mut columns);
        columns.put_json("endings", &self.outcomes);
        columns.put_json("request.id", &self.request_ids);
        Request::write(&self.requests, &mut columns);
        columns.put_json("vehicle.id", &self.vehicle_ids);
        Vehicle::write(&self.vehicles, &mut columns);
        Track::write(&self.tracks, &mut columns);
        Stop::write(&self.stops, &mut columns);
        Period::write(&self.periods, &mut columns);
        columns.pack()
    }

    pub(crate) fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let columns = Columns::unpack(bytes)?;
        let roads = Roads::read(&columns)?;
        let day = Self {
            about: columns.json("about")?,
            scenery: if columns.has("scenery") { columns.json("scenery")? } else { Scenery::default() },
            incidents: Incident::read(&columns)?,
            outcomes: columns.json("endings")?,
            request_ids: columns.json("request.id")?,
            requests: Request::read(&columns)?,
            vehicle_ids: columns.json("vehicle.id")?,
            vehicles: Vehicle::read(&columns)?,
            tracks: Track::read(&columns, &roads)?,
            stops: Stop::read(&columns)?,
            periods: Period::read(&columns)?,
            roads,
        };
        if day.references_hold() { Ok(day) } else { Err(damaged("the references between tables")) }
    }

    fn references_hold(&self) -> bool {
        let below = |index: u32, count: usize| (index as usize) < count;
        let is_node = |node| below(node, self.roads.len());
        let lengths_agree = self.request_ids.len() == self.requests.len()
            && self.vehicle_ids.len() == self.vehicles.len()
            && self.tracks.len() == self.vehicles.len()
            && self.vehicles.iter().map(|vehicle| vehicle.stops as usize).sum::<usize>() == self.stops.len();
        let request_holds = |request: &Request| {
            below(request.ending, self.outcomes.len())
                && request.vehicle.is_none_or(|vehicle| below(vehicle, self.vehicles.len()))
                && [request.origin, request.destination, request.door_from, request.door_to]
                    .into_iter()
                    .flatten()
                    .all(is_node)
        };
        lengths_agree
            && self.stops.iter().all(|stop| below(stop.request, self.requests.len()))
            && self.periods.iter().all(|period| below(period.vehicle, self.vehicles.len()))
            && self.incidents.iter().all(|incident| is_node(incident.from) && is_node(incident.to))
            && self.requests.iter().all(request_holds)
    }
}
