//! Reads flows between zones, as a long table or a square matrix.

use std::collections::{BTreeSet, HashMap};

use super::InputOptions;
use super::reader::Reader;
use super::zone::Zone;
use crate::table::{Cells, Column, Field, Hint, Role, Row, Source, Table, Tally};
use crate::{City, Error, Result};

const ORIGIN: Field = &["origin", "origin_zone", "from", "from_zone", "o"];
const DESTINATION: Field = &["destination", "destination_zone", "to", "to_zone", "dest", "d"];
const TRIPS: Field = &["trips", "flow", "count", "volume", "demand"];
const HOUR: Field = &["hour"];
const SAME_ZONES: &str = "Use the ids or the names that --zones has, and leave out any totals";
/// Hours count on past 24, for flows over up to a year.
const LAST_HOUR: f64 = 8783.0;

/// How many trips go from one zone to another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flow {
    /// The origin's and the destination's place in the list of zones.
    pub(crate) ends: [usize; 2],
    pub(crate) trips: f64,
    /// The hour in which they start, if it is given.
    pub(crate) hour: Option<u32>,
}

/// Flows with their zones, and what the user should be told of the two files.
pub(crate) struct LoadedFlows {
    pub(crate) zones: Vec<Zone>,
    pub(crate) flows: Vec<Flow>,
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<String>,
}

pub(crate) fn read_flows(
    flows: &Source,
    zones: &Source,
    city: &City,
    options: &InputOptions,
) -> Result<LoadedFlows> {
    let mut reader = Reader::new(city, options)?;
    reader.zones(zones)?;
    let zones = std::mem::take(&mut reader.zone_list);
    let index = ZoneIndex::new(&zones);
    let table = reader.open(flows, Role::Flows, [ORIGIN, DESTINATION, TRIPS, HOUR])?;
    let is_long =
        table.find(TRIPS)?.is_some() || (table.find(ORIGIN)?.is_some() && table.find(DESTINATION)?.is_some());
    let is_matrix = !is_long || table.names().skip(1).all(|name| index.find(name).is_some());
    let read = if is_matrix { matrix(table, &index, &zones) } else { reader.long_table(table, &index) };
    let (flows, tally) = read.map_err(|error| error.in_file(flows.name()))?;
    reader.finish(tally);
    let notes = std::mem::take(&mut reader.notes);
    Ok(LoadedFlows { zones, flows, notes, warnings: reader.into_warnings() })
}

/// Finds a zone by its id, or else by a name that no other zone has.
struct ZoneIndex<'a>(HashMap<&'a str, Option<usize>>);

impl<'a> ZoneIndex<'a> {
    fn new(zones: &'a [Zone]) -> Self {
        let mut known = HashMap::new();
        for (index, zone) in zones.iter().enumerate() {
            known.entry(zone.label()).and_modify(|shared| *shared = None).or_insert(Some(index));
        }
        known.extend(zones.iter().enumerate().map(|(index, zone)| (zone.id.as_str(), Some(index))));
        Self(known)
    }

    fn find(&self, text: &str) -> Option<usize> {
        *self.0.get(text)?
    }

    fn read(&self, row: &Row<'_>, column: Column) -> Result<usize> {
        row.lookup(column, |text| self.find(text))?.ok_or_else(|| {
            let is_shared = self.0.contains_key(row.text(column));
            let problem = if is_shared { "several zones have this name" } else { "there is no such zone" };
            row.error(column, problem).with_remedy(SAME_ZONES)
        })
    }
}

impl Reader<'_> {
    fn long_table(&mut self, table: Table, index: &ZoneIndex<'_>) -> Result<(Vec<Flow>, Tally)> {
        let origin = table.require(ORIGIN)?;
        let destination = table.require(DESTINATION)?;
        let trips = table.require(TRIPS)?;
        let hour = table.find(HOUR)?;
        self.report_unused(&table, [Hint::new(HOUR, Cells::Times, &["hour", "time", "period", "depart"])]);
        let mut flows = Vec::new();
        let tally = table.for_each(|row| {
            flows.push(Flow {
                ends: [index.read(row, origin)?, index.read(row, destination)?],
                trips: read_trips(row, trips)?,
                hour: row.filled(hour).map(|hour| read_hour(row, hour)).transpose()?,
            });
            Ok(())
        })?;
        Ok((flows, tally))
    }
}

/// The first column names the origins, and the header the destinations.
fn matrix(table: Table, index: &ZoneIndex<'_>, zones: &[Zone]) -> Result<(Vec<Flow>, Tally)> {
    let columns: Vec<(Column, &str)> = table.columns().collect();
    let origin = columns[0].0;
    let destination = |&(column, name): &(Column, &str)| match index
        .find(name)
        .or_else(|| index.find(name.strip_suffix(".0")?))
    {
        Some(zone) => Ok((column, zone)),
        None => Err(Error::input(format_args!(
            "it is read as a matrix, but there is no zone {name:?} as in its header"
        ))
        .with_remedy(format_args!(
            "{SAME_ZONES}. A long table needs the columns origin, destination and trips"
        ))),
    };
    // A separator at the end of each line makes a column with no name.
    let nameless: Vec<Column> = columns[1..].iter().filter(|own| own.1.is_empty()).map(|own| own.0).collect();
    let named = columns[1..].iter().filter(|(_, name)| !name.is_empty());
    let destinations = named.map(destination).collect::<Result<Vec<_>>>()?;
    let mut origins = Vec::new();
    let mut flows = Vec::new();
    let tally = table.for_each(|row| {
        let from = index.read(row, origin)?;
        if let Some(column) = nameless.iter().find_map(|&column| row.filled(Some(column))) {
            return Err(row.error(column, "the header has no zone above this value").with_remedy(SAME_ZONES));
        }
        origins.push(from);
        let filled = destinations.iter().filter(|&&(column, _)| row.filled(Some(column)).is_some());
        let flow = |&(column, to): &(Column, usize)| {
            Ok(Flow { ends: [from, to], trips: read_trips(row, column)?, hour: None })
        };
        flows.extend(filled.map(flow).collect::<Result<Vec<_>>>()?);
        Ok(())
    })?;
    let destinations: Vec<usize> = destinations.into_iter().map(|(_, zone)| zone).collect();
    check_square(&origins, &destinations, zones)?;
    Ok((flows, tally))
}

fn check_square(rows: &[usize], columns: &[usize], zones: &[Zone]) -> Result<()> {
    let times = |list: &[usize], zone: usize| list.iter().filter(|&&listed| listed == zone).count();
    let all: BTreeSet<usize> = rows.iter().chain(columns).copied().collect();
    let Some(odd) = all.into_iter().find(|&zone| times(rows, zone) != 1 || times(columns, zone) != 1) else {
        return Ok(());
    };
    Err(Error::input(format_args!(
        "the matrix is not square: it has {} rows and {} columns of zones, of which zone {:?} has {} and {}",
        rows.len(),
        columns.len(),
        zones[odd].id,
        times(rows, odd),
        times(columns, odd)
    ))
    .with_remedy("Give each zone one row and one column"))
}

fn read_trips(row: &Row<'_>, column: Column) -> Result<f64> {
    match row.number(column)? {
        ..0.0 => Err(row
            .error(column, "a flow cannot be negative")
            .with_remedy("Write a number of trips from 0 up")),
        trips => Ok(trips),
    }
}

fn read_hour(row: &Row<'_>, column: Column) -> Result<u32> {
    let hour = match row.text(column).split_once(':') {
        Some((hour, "00" | "00:00")) => hour.parse().unwrap_or(f64::NAN),
        Some(_) => f64::NAN,
        None => row.number(column)?,
    };
    if hour.fract() != 0.0 || !(0.0..=LAST_HOUR).contains(&hour) {
        return Err(row
            .error(column, "this is not a whole hour")
            .with_remedy("Write 7 or 07:00 for the hour from 07:00 to 08:00"));
    }
    Ok(hour as u32)
}
