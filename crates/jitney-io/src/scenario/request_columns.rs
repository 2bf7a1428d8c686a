//! Finds out which column of a requests file holds what.

use super::fields::*;
use super::loads::{self, LoadColumns};
use super::place::PlaceColumns;
use super::reader::Reader;
use super::time_column::TimeColumn;
use super::zones::geojson_path;
use crate::table::{Cells, Column, Field, Hint, Table, Unused, key};
use crate::time::Stamp;
use crate::{Error, Result};

const HINTS: [Hint; 10] = [
    Hint::new(BOOKING_TIME, Cells::Times, &[]),
    Hint::new(
        PASSENGERS,
        Cells::Counts,
        &["passeng", "pax", "rider", "party", "person", "guest", "occupan", "adult"],
    ),
    Hint::new(loads::FIELDS[0], Cells::Counts, &["wheelchair"]),
    Hint::new(LATEST_PICKUP, Cells::Times, &["latest"]),
    Hint::new(DEADLINE, Cells::Times, &["deadline", "due"]),
    Hint::new(ARRIVE_BY, Cells::Times, &["appointment", "appt", "arriv"]),
    Hint::new(EARLIEST_PICKUP, Cells::Times, &["earliest", "scheduled", "desired", "preferred", "promised"]),
    Hint::new(CANCEL_TIME, Cells::Times, &["cancel"]),
    Hint::new(BOARDING_TIME, Cells::Times, &["boarding", "dwell"]),
    Hint::new(MAX_RIDE_TIME, Cells::Times, &["max"]),
];

pub(super) struct RequestColumns {
    pub(super) id: Option<Column>,
    pub(super) time: TimeColumn,
    /// The day of the ride, which may be after that of the booking.
    pub(super) date: Option<Column>,
    pub(super) ends: [PlaceColumns; 2],
    pub(super) passengers: Option<Column>,
    pub(super) loads: LoadColumns,
    pub(super) earliest_pickup: Option<TimeColumn>,
    pub(super) latest_pickup: Option<TimeColumn>,
    pub(super) deadline: Option<TimeColumn>,
    pub(super) arrive_by: Option<TimeColumn>,
    pub(super) cancel_time: Option<TimeColumn>,
    pub(super) max_ride_time: Option<Column>,
    pub(super) boarding_time: Option<Column>,
    pub(super) no_show: Option<Column>,
}

impl RequestColumns {
    pub(super) fn fields() -> impl Iterator<Item = Field> {
        let first = [REQUEST_ID, BOOKING_TIME, PICKUP_TIME, ANY_TIME, DATE, BOOKING_DATE, PASSENGERS];
        let limits = [EARLIEST_PICKUP, LATEST_PICKUP, DEADLINE, ARRIVE_BY, CANCEL_TIME];
        let others = [MAX_RIDE_TIME, BOARDING_TIME, NO_SHOW, TRIP_COUNT];
        let places = ORIGIN.all().chain(DESTINATION.all());
        first.into_iter().chain(places).chain(limits).chain(others).chain(loads::FIELDS)
    }
}

impl Reader<'_> {
    pub(super) fn request_columns(&mut self, table: &Table) -> Result<RequestColumns> {
        refuse_counts(table)?;
        let time = self.time_of_asking(table)?;
        // Polygons often serve only to tell results by zone, so they leave a column of node ids as it is.
        let zones = self.options.zones.as_ref().is_some_and(|source| geojson_path(source).is_none());
        let ends = [
            PlaceColumns::require(table, &ORIGIN, zones)?,
            PlaceColumns::require(table, &DESTINATION, zones)?,
        ];
        if let Some(column) =
            ends.iter().find_map(PlaceColumns::zone_column).filter(|_| self.options.zones.is_none())
        {
            return Err(Error::input(format_args!("the column {:?} holds zones", table.name(column)))
                .with_remedy("Give a table of their centroids with --zones"));
        }
        self.kinds.learn(table)?;
        let dated = |column: Option<Column>| column.map(|column| TimeColumn::new(table, column)).transpose();
        let columns = RequestColumns {
            id: table.find(REQUEST_ID)?,
            time,
            date: table.find(DATE)?.filter(|&date| date != time.time),
            ends,
            passengers: table.find(PASSENGERS)?,
            loads: self.kinds.columns(table)?,
            earliest_pickup: dated(self.earliest_pickup(table, time.time)?)?,
            latest_pickup: dated(table.find(LATEST_PICKUP)?)?,
            deadline: dated(table.find(DEADLINE)?)?,
            arrive_by: dated(table.find(ARRIVE_BY)?)?,
            cancel_time: dated(table.find(CANCEL_TIME)?)?,
            max_ride_time: table.find(MAX_RIDE_TIME)?,
            boarding_time: table.find(BOARDING_TIME)?,
            no_show: table.find(NO_SHOW)?,
        };
        self.unused_request_columns = Unused::of(table).names().map(String::from).collect();
        self.report_unused(table, HINTS.into_iter().chain(time.lacks_dates(table).then_some(DATE_HINT)));
        Ok(columns)
    }

    fn time_of_asking(&mut self, table: &Table) -> Result<TimeColumn> {
        let Some(time) = first_of(table, &[BOOKING_TIME, PICKUP_TIME, ANY_TIME])? else {
            // Some files have the time in the column that they call the date.
            let has_times = |date: &Column| table.sampled(*date).any(|cell| cell.contains(':'));
            let date = first_of(table, &[BOOKING_DATE, DATE])?.filter(has_times);
            return Ok(TimeColumn {
                time: date.map_or_else(|| table.require(BOOKING_TIME), Ok)?,
                date: None,
            });
        };
        let own = TimeColumn::new(table, time)?;
        let leading = TimeColumn::leading(table, time)?;
        let is_pickup = is_pickup_time(table, time);
        if table.is_mapped(DATE) || own.date.is_some() || (is_pickup && !leading.lacks_dates(table)) {
            return Ok(leading);
        }
        let Some(date) = table.find(BOOKING_DATE)? else { return Ok(leading) };
        if is_pickup {
            self.warnings.push(format!(
                "{}: {:?} is taken to be on the day in {:?}. If rides are booked days ahead, add a column pickup_date",
                table.file().display(),
                table.name(time),
                table.name(date),
            ));
        }
        Ok(TimeColumn { time, date: Some(date) })
    }

    /// Beside a time of booking, that of the pickup is the earliest pickup.
    fn earliest_pickup(&mut self, table: &Table, time: Column) -> Result<Option<Column>> {
        let own = table.find(EARLIEST_PICKUP)?;
        if own.is_some() || table.is_mapped(EARLIEST_PICKUP) || is_pickup_time(table, time) {
            return Ok(own);
        }
        let Some(pickup) = table.find(&PICKUP_TIME[1..])? else { return Ok(None) };
        let file = table.file().display();
        let read = format!("{file}: {:?} is read as earliest_pickup", table.name(pickup));
        // People book for whole minutes, and a meter records seconds.
        let clocks = table.sampled(pickup).filter_map(Stamp::from_text);
        if clocks.filter(|stamp| stamp.written.seconds % 60.0 != 0.0).count() * 2
            > table.sampled(pickup).count()
        {
            let remedy = table.how_to_map(EARLIEST_PICKUP[0], "none");
            self.warnings.push(format!("{read}. If it records when the pickup really was, {remedy}"));
        } else {
            self.notes.push(read);
        }
        Ok(Some(pickup))
    }
}

fn first_of(table: &Table, fields: &[Field]) -> Result<Option<Column>> {
    fields.iter().find_map(|field| table.find(field).transpose()).transpose()
}

fn is_pickup_time(table: &Table, column: Column) -> bool {
    PICKUP_TIME[1..].iter().any(|name| key(name) == key(table.name(column)))
}

/// In a table of flows, a row stands for many trips.
fn refuse_counts(table: &Table) -> Result<()> {
    let Some(column) = table.find(TRIP_COUNT)? else { return Ok(()) };
    let is_not_one = |cell: &&str| cell.replace(',', ".").parse::<f64>().is_ok_and(|count| count != 1.0);
    let Some(example) = table.sampled(column).find(is_not_one) else { return Ok(()) };
    let name = table.name(column);
    Err(Error::input("this is a table of counts, and not a list of trips")
        .in_column(name, example)
        .with_remedy(format_args!(
            "Draw trips from it with jitney demand --flows. If the column counts riders who travel together, {}. \
             To ignore it, {}",
            table.how_to_map(PASSENGERS[0], name),
            table.how_to_map(TRIP_COUNT[0], "none"),
        )))
}
