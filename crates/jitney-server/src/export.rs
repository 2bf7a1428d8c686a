//! Reads one day out of a database, in the form of a simulated one.

use std::sync::Arc;

use jitney::{Ending, Load, Network, NodeId, Reason, Request, RequestId, Rules, Time, Trip, Vehicle};
use jitney_io::City;
use jitney_io::internal::{Inputs, LoadedScenario};

use crate::calendar::{self, DAY};
use crate::state::convert;
use crate::storage::records::{
    CalendarRecord, Decision, LoadKinds, NetworkRecord, RequestRecord, RulesRecord, Status, VehicleRecord,
};
use crate::storage::{Archive, Cursor, Location, Selection, Table};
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
        add_fleet(&mut loaded, archive, &closed, network)?;
        let endings = closed
            .iter()
            .map(|(id, record)| add_trip(&mut loaded, id, record, network))
            .collect::<Result<_>>()?;

        let mut rules = Rules::default();
        for (rule, value) in archive.setting::<RulesRecord>()?.into_iter().flat_map(|stored| stored.0) {
            rules.set(&rule.replace('_', "-"), &value).map_err(Error::input)?;
        }
        let mut inputs = Inputs::new(city, loaded).map_err(Error::input)?;
        inputs.title = format!("The service on {name}");
        Ok(Self { inputs, rules, endings })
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

/// The fleet as it is now, and those that served the day and have left since. One with no list of shifts is on duty
/// from the day's first stop to its last.
fn add_fleet(
    loaded: &mut LoadedScenario,
    archive: &mut Archive,
    requests: &[(Arc<str>, RequestRecord)],
    network: &Network,
) -> Result<()> {
    let served =
        || requests.iter().map(|(_, record)| record).filter(|record| record.status == Status::Served);
    let first_stop = served().filter_map(|record| record.picked_up).reduce(f64::min).unwrap_or(0.0);
    let last_stop = served().filter_map(|record| record.dropped_off).fold(first_stop, f64::max);
    let mut add = |id: &str, node: &str, capacity: Load, shifts: Vec<jitney::Shift>| {
        if loaded.vehicle_ids.number(id).is_none() {
            let mut vehicle = Vehicle::new(loaded.vehicle_ids.assign(id), convert::node(network, node)?, 0);
            vehicle.capacity = capacity;
            vehicle.shift_start = Time::from_seconds(first_stop);
            vehicle.shift_end = Time::from_seconds(last_stop);
            loaded.scenario.vehicles.push(vehicle);
            loaded.scenario.shifts.extend(shifts.into_iter().map(|shift| (vehicle.id, shift)));
        }
        Ok::<_, Error>(())
    };
    let mut present: Vec<(_, VehicleRecord)> = archive.records(Table::Vehicles, None)?;
    present.sort_by_key(|(_, record)| record.number);
    for (id, record) in &present {
        add(
            id,
            &record.node,
            convert::load(&record.capacity),
            record.shifts.iter().map(convert::shift).collect(),
        )?;
    }
    // What a vehicle that has left could carry is not kept, so it counts as the largest that is still there.
    let seats = present.iter().filter_map(|(_, record)| record.capacity.first().copied()).max().unwrap_or(0);
    for (id, node) in
        served().filter_map(|record| record.vehicle.as_deref().zip(record.destination.as_deref()))
    {
        add(id, node, Load::seats(seats), Vec::new())?;
    }
    Ok(())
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

fn rejected_request(record: &RequestRecord, network: &Network) -> Request {
    let node =
        |name: &Option<String>| name.as_ref().and_then(|name| network.node(name)).unwrap_or(NodeId::NOWHERE);
    let mut request = Request::new(RequestId(record.number), node(&record.origin), node(&record.destination));
    let body: serde_json::Value = serde_json::from_str(record.body.get()).unwrap_or_default();
    request.load = Load::seats(body["passengers"].as_u64().unwrap_or(1) as u32);
    request.earliest_pickup = record.wanted.map(Time::from_seconds);
    request
}
