//! Reads and writes the table of a fleet.

use jiff::civil::Date;
use jitney::{Duration, Load, Network, NodeId, Time, Vehicle, VehicleId};

use super::InputOptions;
use super::fields::*;
use super::loads::{self, LoadColumns};
use super::place::PlaceColumns;
use super::reader::{Reader, require};
use super::stamp::Stamp;
use super::timeline::Timeline;
use super::unique::UniqueIds;
use crate::ids::Ids;
use crate::table::write::{self, Layout};
use crate::table::{Column, Field, Row, Source, Table, key};
use crate::time::Calendar;
use crate::{City, Error, Result};

/// What [`read_vehicles`] found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LoadedFleet {
    /// In file order. `VehicleId(i)` is the one at index `i`.
    pub vehicles: Vec<Vehicle>,
    /// The id of each.
    pub ids: Ids<VehicleId>,
    /// The column names of the kinds of load from 1 up.
    pub load_kinds: Vec<String>,
    /// The calendar, if the shifts had clock times. Its first day is that of the earliest date.
    pub calendar: Option<Calendar>,
    /// What the user should be told.
    pub warnings: Vec<String>,
}

impl LoadedFleet {
    /// The day from which the shifts count, if they were given with dates.
    pub fn first_day(&self) -> Option<Date> {
        self.calendar.as_ref()?.first_day()
    }

    /// The vehicles, with shifts that count from the first day of `calendar`. Shifts without dates do already.
    pub fn vehicles_on(&self, calendar: &Calendar) -> Vec<Vehicle> {
        let own_day = self.first_day().filter(|_| calendar.is_dated());
        let later = own_day.map_or(Duration::ZERO, |day| calendar.time(day.into()) - Time::ZERO);
        let mut vehicles = self.vehicles.clone();
        for vehicle in &mut vehicles {
            // Zero is also what a vehicle with no start to its shift has.
            if vehicle.shift_start > Time::ZERO {
                vehicle.shift_start = (vehicle.shift_start + later).max(Time::ZERO);
            }
            vehicle.shift_end = (vehicle.shift_end + later).max(Time::ZERO);
        }
        vehicles
    }
}

/// Reads a table of vehicles or a MATSim fleet, with no requests beside it.
pub fn read_vehicles(source: impl Into<Source>, city: &City, options: &InputOptions) -> Result<LoadedFleet> {
    let mut reader = Reader::new(city, options)?;
    let (vehicles, ids) = reader.vehicles(&source.into(), true)?;
    let load_kinds = std::mem::take(&mut reader.kinds.0);
    let calendar = reader.times.calendar();
    Ok(LoadedFleet { vehicles, ids, load_kinds, calendar, warnings: reader.into_warnings() })
}

/// The columns that describe a vehicle, here and where one joins under way.
pub(super) struct VehicleColumns {
    capacity: Option<Column>,
    loads: LoadColumns,
    depot: Option<PlaceColumns>,
    shift: [Option<Column>; 2],
}

/// A vehicle whose shift is not yet on the run's axis.
pub(super) struct Draft {
    vehicle: Vehicle,
    shift: [Option<Stamp>; 2],
}

impl VehicleColumns {
    pub(super) fn fields() -> impl Iterator<Item = Field> {
        [CAPACITY, SHIFT_START, SHIFT_END]
            .into_iter()
            .chain(POSITION.all())
            .chain(DEPOT.all())
            .chain(loads::FIELDS)
    }

    pub(super) fn find(table: &Table, reader: &Reader<'_>) -> Result<Self> {
        Ok(Self {
            capacity: table.find(CAPACITY)?,
            loads: reader.kinds.columns(table)?,
            depot: PlaceColumns::find(table, &DEPOT, false)?,
            shift: [table.find(SHIFT_START)?, table.find(SHIFT_END)?],
        })
    }

    pub(super) fn read(&self, row: &Row<'_>, node: NodeId, reader: &mut Reader<'_>) -> Result<Draft> {
        let seats = match (reader.options.capacity, self.capacity) {
            (Some(seats), _) => seats,
            (None, Some(column)) => loads::seats(row, column)?,
            (None, None) => {
                return Err(Error::input("a vehicle needs a capacity")
                    .with_remedy("Add that column, or give --capacity"));
            }
        };
        let mut vehicle = Vehicle::new(VehicleId(0), node, seats);
        vehicle.capacity = self.loads.room(row, Load::seats(seats))?;
        let depot = self.depot.as_ref().filter(|depot| depot.is_filled(row));
        vehicle.depot = depot.map(|depot| depot.read_node(row, &reader.places)).transpose()?;
        let [start, end] = self.shift.map(|column| reader.times.read_optional(row, column));
        Ok(Draft { vehicle, shift: [start?, end?] })
    }
}

impl Draft {
    /// The shift starts at `joins` unless the row says otherwise.
    pub(super) fn finish(self, id: VehicleId, joins: Time, times: &Timeline) -> Result<Vehicle> {
        let Self { mut vehicle, shift: [start, end] } = self;
        vehicle.id = id;
        let start = start.map_or(joins, |start| times.time(start));
        let end = end.map(|end| times.end_of_span(start, end, "shift_end", "shift_start")).transpose()?;
        vehicle.shift_start = Timeline::clamp(start);
        vehicle.shift_end = end.map_or(Time::NEVER, Timeline::clamp);
        Ok(vehicle)
    }
}

impl Reader<'_> {
    /// With `defines_kinds`, the file's columns say which kinds of load there are. Else the requests' have.
    pub(super) fn vehicles(
        &mut self,
        source: &Source,
        defines_kinds: bool,
    ) -> Result<(Vec<Vehicle>, Ids<VehicleId>)> {
        let converted = self.matsim_fleet(source)?;
        let fields = [VEHICLE_ID].into_iter().chain(VehicleColumns::fields());
        let table = self.open(converted.as_ref().unwrap_or(source), "vehicles", fields)?;
        if defines_kinds {
            self.kinds.learn(&table).map_err(|error| error.in_file(source.name()))?;
        }
        let id = require(&table, VEHICLE_ID, "vehicles.")?;
        let position = PlaceColumns::require(&table, &POSITION, false, "vehicles.")?;
        let columns = VehicleColumns::find(&table, self)?;
        if columns.capacity.is_none() && self.options.capacity.is_none() {
            let remedy = "Name it with --column vehicles.capacity=NAME, or give --capacity";
            return Err(table.missing("\"capacity\"").with_remedy(remedy));
        }
        self.note_unused(source, &table);
        self.warn_of_shared_columns(source, &table);

        let mut drafts = Vec::new();
        let mut claimed = UniqueIds::default();
        let mut tally = table.for_each(|row| {
            let draft = columns.read(row, position.read_node(row, &self.places)?, self)?;
            drafts.push((row.line(), claimed.claim(row, id)?, draft));
            Ok(())
        })?;
        self.times.settle()?;
        let mut vehicles = Vec::new();
        let mut ids = Ids::default();
        for (line, id, draft) in drafts {
            match draft.finish(ids.next_number(), Time::ZERO, &self.times) {
                Ok(vehicle) => {
                    vehicles.push(vehicle);
                    ids.insert(vehicle.id, id.into());
                }
                Err(error) => tally.refuse(line, error)?,
            }
        }
        if vehicles.is_empty() {
            self.warn(source, "it lists no vehicles");
        }
        self.finish(tally);
        Ok((vehicles, ids))
    }

    /// A count that both files carry may be meant as a capacity, but only the user can say so.
    fn warn_of_shared_columns(&mut self, source: &Source, table: &Table) {
        let is_count = |&column: &Column| {
            let mut cells = table.sampled(column).filter(|cell| !cell.is_empty()).peekable();
            cells.peek().is_some() && cells.all(|cell| cell.parse::<u8>().is_ok())
        };
        for name in table.unused().filter(is_count).map(|column| table.name(column)) {
            let kind = key(name);
            if !kind.is_empty() && self.unused_request_columns.iter().any(|other| key(other) == kind) {
                let warning = format!(
                    "the column {name:?}, which the requests have too, is ignored; if it is a kind of capacity, \
                     call it load_{kind} in both"
                );
                self.warn(source, warning);
            }
        }
    }
}

/// A fleet that is always on duty, as `--vehicles` reads it. Its ids are its numbers.
pub(crate) fn fleet_table<'a>(
    network: &'a Network,
    vehicles: &'a [Vehicle],
    load_kinds: &[String],
) -> write::Table<'a> {
    let seats = Layout::<&Vehicle>::new()
        .formatted("id", |vehicle| Some(vehicle.id.to_string()))
        .text("node", |vehicle| network.name(vehicle.node))
        .count("capacity", |vehicle| vehicle.capacity.get(0));
    let add = |layout: Layout<'a, &'a Vehicle>, (name, kind): (&String, usize)| {
        layout.count(name, move |vehicle| vehicle.capacity.get(kind))
    };
    load_kinds.iter().zip(1..).fold(seats, add).of(vehicles.iter())
}
