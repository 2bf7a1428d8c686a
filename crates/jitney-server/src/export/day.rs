//! A day's requests and rules.

use std::collections::HashMap;
use std::sync::Arc;

use jitney::{
    Ending, Load, Network, NodeId, Reason, Request, RequestId, Rules, Time, Trip, VehicleHistory, VehicleId,
};
use jitney_io::City;
use jitney_io::internal::{Inputs, LoadedScenario};

use super::fleet::add_fleet;
use crate::calendar::{self, DAY};
use crate::state::convert;
use crate::storage::records::{
    CalendarRecord, Decision, LoadKinds, NetworkRecord, RequestRecord, RulesRecord, Status,
};
use crate::storage::{Archive, Cursor, Location, Selection};
use crate::{Error, Result};

const PAGE: usize = 10_000;
const REASONS: [Reason; 8] = [
    Reason::OffNetwork,
    Reason::Unreachable,
    Reason::TooManyPassengers,
    Reason::ImpossibleDeadline,
    Reason::NoVehicle,
    Reason::OutsideArea,
    Reason::NoStop,
    Reason::Walkable,
];

/// The closed requests of one day of a service, with its fleet.
pub struct RecordedDay {
    /// The requests and the vehicles.
    pub inputs: Inputs,
    /// The rules that the service last ran under.
    pub rules: Rules,
    /// What became of each request.
    pub endings: Vec<Ending>,
    /// What each vehicle did between its stops.
    pub histories: HashMap<VehicleId, VehicleHistory>,
}

impl RecordedDay {
    /// `database` may be in use. `day` is a date, or a day's number from 0.
    pub fn read(city: &City, database: &str, day: &str) -> Result<Self> {
        let location = Location::for_reading(database)?;
        let read =
            Archive::open(&location).and_then(|mut archive| Self::from_archive(city, &mut archive, day));
        read.map_err(|error| error.within(format_args!("the database {location}")))
    }

    fn from_archive(city: &City, archive: &mut Archive, day: &str) -> Result<Self> {
        let mut loaded = LoadedScenario::default();
        if !archive.check_readable()? {
            loaded.notes.push(
                "the last second of the service's writes is still in its journal, and is left out".into(),
            );
        }
        if archive.setting::<NetworkRecord>()?.is_some_and(|stored| stored.fingerprint != city.fingerprint())
        {
            loaded.warnings.push("the service last ran on other roads or traffic than these".into());
        }
        loaded.calendar = archive.setting()?.as_ref().map(CalendarRecord::restore).transpose()?;
        loaded.load_kinds = archive.setting::<LoadKinds>()?.unwrap_or_default().0;
        let day = calendar::day_number(day, loaded.calendar.as_ref())?;
        let date = loaded.calendar.as_ref().and_then(|calendar| calendar::date_of_day(calendar, day));
        let name = date.map_or_else(|| format!("day {day}"), |date| date.to_string());

        let (open, closed): (Vec<_>, Vec<_>) =
            requests(archive, day)?.into_iter().partition(|(_, record)| record.status.is_open());
        if closed.is_empty() {
            return Err(Error::input(format_args!(
                "it has no closed request on {name}; choose another --day"
            )));
        } else if !open.is_empty() {
            loaded.warnings.push(format!("{} bookings are still open, and are left out", open.len()));
        }
        let network = city.network();
        let histories = add_fleet(&mut loaded, archive, day, &closed, network)?;
        let endings = closed
            .iter()
            .map(|(id, record)| add_trip(&mut loaded, id, record, network))
            .collect::<Result<_>>()?;
        loaded.name_stops(closed.iter().flat_map(|(_, record)| listed_stops(record, network)).collect());

        let mut rules = Rules::default();
        for (rule, value) in archive.setting::<RulesRecord>()?.into_iter().flat_map(|stored| stored.0) {
            rules.set(&rule.replace('_', "-"), &value).map_err(Error::input)?;
        }
        let mut inputs = Inputs::new(city, loaded).map_err(Error::input)?;
        inputs.title = format!("The service on {name}");
        Ok(Self { inputs, rules, endings, histories })
    }
}

/// Those that are due on a day, in the order of their decisions.
fn requests(archive: &mut Archive, day: u32) -> Result<Vec<(Arc<str>, RequestRecord)>> {
    let [after, before] = [day, day + 1].map(|day| Cursor::before(f64::from(day) * DAY));
    let mut selection = Selection { statuses: Status::ALL.into(), vehicle: None, after, before, limit: PAGE };
    let mut found = Vec::new();
    loop {
        let page = archive.requests(&selection)?;
        let Some((_, last)) = page.last() else { break };
        selection.after = Cursor::of(last);
        found.extend(page);
    }
    // A running service may have moved one to a later page meanwhile.
    found.sort_by_key(|(_, record)| record.number);
    found.dedup_by_key(|(_, record)| record.number);
    Ok(found)
}

fn add_trip(
    loaded: &mut LoadedScenario,
    id: &str,
    record: &RequestRecord,
    network: &Network,
) -> Result<Ending> {
    let number = loaded.request_ids.assign(id);
    let booking = record.booking.as_ref().map(|_| convert::booking(id, Some(record), network)).transpose()?;
    let mut request = booking.map_or_else(|| rejected_request(record, network), |booking| booking.request);
    request.id = number;
    let promise = booking.map(|booking| booking.promise);
    request.earliest_pickup =
        promise.map(|promise| promise.door_to_door().earliest).or(request.earliest_pickup);
    if let Some(walks) = promise.and_then(|promise| promise.walks) {
        [request.origin, request.destination] = walks.doors;
    }
    let mut trip = Trip::new(Time::from_seconds(record.time), request);
    trip.cancel_time = record.closed.filter(|_| record.status == Status::Cancelled).map(Time::from_seconds);
    trip.no_show = record.status == Status::NoShow;
    loaded.scenario.trips.push(trip);

    let vehicle = record.vehicle.as_deref().and_then(|vehicle| loaded.vehicle_ids.number(vehicle));
    if let (Some(promise), Some(vehicle), Some(pickup), Some(dropoff)) =
        (promise, vehicle, record.picked_up, record.dropped_off)
    {
        return Ok(Ending::Served(promise, vehicle, [pickup, dropoff].map(Time::from_seconds)));
    }
    let status = match (&record.decision, record.status) {
        (Decision::Rejected { reason }, _) => jitney::Status::Rejected(
            REASONS.into_iter().find(|known| known.as_str() == reason).unwrap_or(Reason::Invalid),
        ),
        (_, Status::NoShow) => jitney::Status::NoShow,
        (_, Status::Stranded) => jitney::Status::Stranded,
        _ => jitney::Status::Cancelled,
    };
    Ok(Ending::Unserved(promise, status))
}

/// The nodes and ids of a request's stops. A mere meeting point has its node's name for an id.
fn listed_stops(record: &RequestRecord, network: &Network) -> Vec<(NodeId, String)> {
    let walks = record.booking.as_ref().and_then(|booking| booking.walks.as_ref());
    let nodes = [&record.origin, &record.destination].into_iter().flatten();
    let stops = nodes.zip(walks.into_iter().flat_map(|walks| &walks.stops));
    let listed = stops.filter(|(node, id)| node != id);
    listed.filter_map(|(node, id)| Some((network.node(node)?, id.clone()))).collect()
}

fn rejected_request(record: &RequestRecord, network: &Network) -> Request {
    let node =
        |name: &Option<String>| name.as_ref().and_then(|name| network.node(name)).unwrap_or(NodeId::NOWHERE);
    let mut request = Request::new(RequestId(record.number), node(&record.origin), node(&record.destination));
    let body: serde_json::Value = serde_json::from_str(record.body.get()).unwrap_or_default();
    request.load = Load::seats(body["passengers"].as_u64().unwrap_or(1) as u32);
    request.earliest_pickup = record.wanted.map(Time::from_seconds);
    request
}
