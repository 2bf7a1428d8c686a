//! Reads and writes the table of a fleet.

use jitney::{Load, Network, NodeId, Time, Vehicle, VehicleId};

use super::fields::*;
use super::loads::{self, LoadColumns};
use super::place::PlaceColumns;
use super::reader::Reader;
use super::shift::{self, ShiftColumns, ShiftDraft};
use super::timeline::Timeline;
use super::unique::UniqueIds;
use crate::ids::Ids;
use crate::table::write::{self, Layout};
use crate::table::{Cells, Column, Field, Hint, Role, Row, Source, Table, key};
use crate::{Error, Result};

const HINTS: [Hint; 5] = [
    Hint::new(CAPACITY, Cells::Counts, &[]),
    Hint::new(loads::FIELDS[0], Cells::Counts, &["wheelchair"]),
    Hint::new(SHIFT_END, Cells::Times, &["end", "until", "finish"]),
    Hint::new(SHIFT_START, Cells::Times, &["start", "begin", "shift"]),
    Hint::new(DEPOT.node, Cells::Any, &["garage"]),
];

/// The columns that describe a vehicle, here and where one joins under way.
pub(super) struct VehicleColumns {
    capacity: Option<Column>,
    loads: LoadColumns,
    depot: Option<PlaceColumns>,
    shift: ShiftColumns,
    area: Option<Column>,
}

/// A vehicle whose shift is not yet on the run's axis.
pub(super) struct Draft {
    vehicle: Vehicle,
    shift: ShiftDraft,
}

impl VehicleColumns {
    pub(super) fn fields() -> impl Iterator<Item = Field> {
        [CAPACITY, SHIFT_START, SHIFT_END, AREA]
            .into_iter()
            .chain(shift::FIELDS)
            .chain(POSITION.all())
            .chain(DEPOT.all())
            .chain(loads::FIELDS)
    }

    pub(super) fn find(table: &Table, reader: &Reader<'_>) -> Result<Self> {
        Ok(Self {
            capacity: table.find(CAPACITY)?,
            loads: reader.kinds.columns(table)?,
            depot: PlaceColumns::find(table, &DEPOT, false)?,
            shift: ShiftColumns::find(table, [SHIFT_START, SHIFT_END])?,
            area: if reader.coverage.areas.is_empty() { None } else { table.find(AREA)? },
        })
    }

    /// What the table's other columns may hold.
    pub(super) fn hints(&self, table: &Table) -> impl Iterator<Item = Hint> + use<> {
        let date = self.shift.lacks_dates(table).then_some(DATE_HINT);
        // A vehicle's length is no break's.
        let [days, _, rest] = shift::HINTS;
        [days, rest].into_iter().chain(date).chain(HINTS)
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
        let area = |column| {
            let number = row.lookup(column, |id| reader.coverage.area_number(id))?;
            let remedy = "Give the id of a feature there, or leave the cell empty for all of them";
            number.ok_or_else(|| {
                row.error(column, "the file of --area has no such polygon").with_remedy(remedy)
            })
        };
        vehicle.area = row.filled(self.area).map(area).transpose()?;
        Ok(Draft { vehicle, shift: self.shift.read(row, &mut reader.times)? })
    }
}

impl Reader<'_> {
    /// The vehicle that enters the fleet at `joins`. Its shift is added to the rota.
    pub(super) fn enlist(&mut self, draft: Draft, id: VehicleId, joins: Time) -> Result<Vehicle> {
        let shift = self.finish_shift(draft.shift, joins)?;
        self.rota.join(id, joins, shift);
        let mut vehicle = draft.vehicle;
        vehicle.id = id;
        vehicle.shift_start = shift.first.start;
        vehicle.shift_end =
            if shift.first.end == Time::NEVER { Time::NEVER } else { Timeline::clamp(shift.first.end) };
        Ok(vehicle)
    }

    pub(super) fn vehicles(&mut self, source: &Source) -> Result<(Vec<Vehicle>, Ids<VehicleId>)> {
        let converted = self.matsim_fleet(source)?;
        let fields = [VEHICLE_ID].into_iter().chain(VehicleColumns::fields());
        let table = self.open(converted.as_ref().unwrap_or(source), Role::Vehicles, fields)?;
        if !self.has_requests {
            self.kinds.learn(&table).map_err(|error| error.in_file(source.name()))?;
        }
        let id = table.require(VEHICLE_ID)?;
        let position = PlaceColumns::require(&table, &POSITION, false)?;
        let columns = VehicleColumns::find(&table, self)?;
        if columns.capacity.is_none() && self.options.capacity.is_none() {
            let remedy = "Name it with --column vehicles.capacity=NAME, or give --capacity";
            return Err(table.missing("\"capacity\"").with_remedy(remedy));
        }
        self.report_unused(&table, columns.hints(&table));
        self.warn_of_shared_columns(source, &table);

        let mut drafts = Vec::new();
        let mut claimed = UniqueIds::default();
        let mut tally = table.for_each(|row| {
            let draft = columns.read(row, position.read_node(row, &self.places)?, self)?;
            drafts.push((row.line(), claimed.claim(row, id)?, draft));
            Ok(())
        })?;
        self.settle_times()?;
        let mut vehicles = Vec::new();
        let mut ids = Ids::default();
        for (line, id, draft) in drafts {
            match self.enlist(draft, ids.next_number(), Time::ZERO) {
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
