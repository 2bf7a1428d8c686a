//! Reads the rows of a requests file, and keeps those that are selected.

use jitney::{Duration, Load};

use super::fields::*;
use super::loads::{self, LoadColumns};
use super::place::{Place, PlaceColumns};
use super::reader::{Reader, require};
use super::sampler::{Identified, Sampler};
use super::selection::Range;
use super::stamp::Stamp;
use super::timeline::Timeline;
use super::unique::UniqueIds;
use crate::table::{Column, Field, Row, Source, Table, Tally};
use crate::time::is_serial_date;
use crate::{Error, Result};

/// A request as its row gives it.
pub(super) struct Draft {
    pub(super) id: String,
    pub(super) time: Stamp,
    pub(super) ends: [Place; 2],
    pub(super) load: Load,
    /// Boxed, since a month of taxi records has millions of rows with none.
    pub(super) terms: Option<Box<Terms>>,
}

impl Identified for Draft {
    fn id(&self) -> &str {
        &self.id
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Terms {
    pub(super) earliest_pickup: Option<Stamp>,
    pub(super) latest_pickup: Option<Stamp>,
    pub(super) deadline: Option<Stamp>,
    pub(super) cancel_time: Option<Stamp>,
    pub(super) max_ride_time: Option<Duration>,
    pub(super) no_show: bool,
}

const TERMS: [Field; 6] = [EARLIEST_PICKUP, LATEST_PICKUP, DEADLINE, CANCEL_TIME, MAX_RIDE_TIME, NO_SHOW];

struct Columns {
    id: Option<Column>,
    time: Column,
    date: Option<Column>,
    ends: [PlaceColumns; 2],
    passengers: Option<Column>,
    loads: LoadColumns,
    /// In the order of [`TERMS`].
    terms: [Option<Column>; 6],
}

impl Reader<'_> {
    pub(super) fn requests(&mut self, source: &Source) -> Result<(Vec<Draft>, Tally)> {
        let range = Range::new(self.options, &mut self.times)?;
        let zones =
            self.options.zones.as_ref().map(|zones| self.zones(zones)).transpose()?.unwrap_or_default();
        let plans = self.plans(source)?;
        let fields =
            [REQUEST_ID, TIME, DATE, PASSENGERS].into_iter().chain(ORIGIN.all()).chain(DESTINATION.all());
        let table = self.open(
            plans.as_ref().unwrap_or(source),
            "requests",
            fields.chain(TERMS).chain(loads::FIELDS),
        )?;
        let columns = self.request_columns(&table).map_err(|error| error.in_file(source.name()))?;
        self.unused_request_columns = table.unused().map(|column| table.name(column).into()).collect();
        self.note_unused(source, &table);

        let mut sampler = Sampler::new(self.options.sample, self.options.seed);
        // The rows that cannot be compared with the range yet, as their dates still have two meanings.
        let mut undecided = Vec::new();
        let mut ids = UniqueIds::default();
        let mut dated = None;
        let tally = table.for_each(|row| {
            let (time, date) = columns.time(row, &mut self.times, &mut dated)?;
            // Rows out of range are dropped as they stream by, unless their dates still have two meanings.
            let is_decided = self.times.is_settled() || range.is_everything();
            if is_decided && !range.contains(time, &self.times)? {
                return Ok(());
            }
            let [origin, destination] =
                columns.ends.each_ref().map(|end| end.read(row, self.places.city, &zones));
            let ends = [origin?, destination?];
            let load = columns.loads.need(row, columns.passengers)?;
            let terms =
                Some(columns.terms(row, &mut self.times, date)?).filter(|terms| *terms != Terms::default());
            let id = match columns.id {
                // Equal ids draw the same lot, so none can be in a sample twice.
                Some(column) if sampler.may_keep(row.id(column)?) => ids.claim(row, column)?,
                Some(column) => row.id(column)?.into(),
                None => row.ordinal().to_string(),
            };
            let draft = Draft { id, time, ends, load, terms: terms.map(Box::new) };
            if is_decided {
                sampler.offer(row.ordinal(), draft);
            } else {
                undecided.push((row.ordinal(), draft));
            }
            Ok(())
        })?;
        self.times.settle()?;
        for (ordinal, draft) in undecided {
            if range.contains(draft.time, &self.times)? {
                sampler.offer(ordinal, draft);
            }
        }
        let drafts = sampler.finish();
        self.check_unit(&drafts).map_err(|error| error.in_file(source.name()))?;
        if drafts.is_empty() && tally.rows > 0 {
            return Err(nothing_left(&tally));
        }
        Ok((drafts, tally))
    }

    fn request_columns(&mut self, table: &Table) -> Result<Columns> {
        let zones = self.options.zones.is_some();
        let time = match (table.find(TIME)?, table.find(DATE)?) {
            // Some files have the time in the column that they call the date.
            (None, Some(date)) if table.sampled(date).any(|cell| cell.contains(':')) => date,
            _ => require(table, TIME, "")?,
        };
        let ends = [
            PlaceColumns::require(table, &ORIGIN, zones, "")?,
            PlaceColumns::require(table, &DESTINATION, zones, "")?,
        ];
        if let Some(column) = ends.iter().find_map(PlaceColumns::zone_column).filter(|_| !zones) {
            return Err(Error::input(format_args!("the column {:?} holds zones", table.name(column)))
                .with_remedy("Give a table of their centroids with --zones"));
        }
        self.kinds.learn(table)?;
        let mut terms = [None; 6];
        for (column, field) in terms.iter_mut().zip(TERMS) {
            *column = table.find(field)?;
        }
        let id = table.find(REQUEST_ID)?;
        let date = table.find(DATE)?;
        let passengers = table.find(PASSENGERS)?;
        Ok(Columns { id, time, date, ends, passengers, loads: self.kinds.columns(table)?, terms })
    }

    /// A spreadsheet that loses a cell's format shows days, and those pass for seconds.
    fn check_unit(&self, drafts: &[Draft]) -> Result<()> {
        let seconds = || drafts.iter().filter_map(|draft| draft.time.plain_seconds());
        let span = seconds().fold(f64::MIN, f64::max) - seconds().fold(f64::MAX, f64::min);
        let finer_than_millis =
            seconds().filter(|time| (time * 1e3 - (time * 1e3).round()).abs() > 1e-4).count();
        let suspect = drafts.len() > 1
            && finer_than_millis * 2 > drafts.len()
            && (seconds().all(|time| time < 1.0) || (span < 62.0 && seconds().all(is_serial_date)));
        match seconds().next().filter(|_| suspect && self.options.time_unit.is_none()) {
            Some(example) => Err(Error::input(format_args!(
                "times such as {example} are ambiguous: they look like a spreadsheet's serial dates, which count days"
            ))
            .with_remedy("Give --time-unit days or --time-unit seconds")),
            None => Ok(()),
        }
    }
}

fn nothing_left(tally: &Tally) -> Error {
    match tally.faults.first().filter(|_| tally.skipped == tally.rows) {
        Some((first, _)) => {
            Error::input(format_args!("no row of the requests can be read. The first: {first}"))
        }
        None => Error::input(format_args!("none of its {} rows is between --from and --until", tally.rows))
            .in_file(&tally.file)
            .with_remedy("Widen the range"),
    }
}

impl Columns {
    /// The time, and the date if that has its own column. `dated` is whether the rows so far had dates.
    fn time(
        &self,
        row: &Row<'_>,
        times: &mut Timeline,
        dated: &mut Option<bool>,
    ) -> Result<(Stamp, Option<Stamp>)> {
        let time = times.read(row, self.time)?;
        let date = row.filled(self.date).filter(|_| !time.is_dated());
        let date = date.map(|date| times.read_date(row, date)).transpose()?;
        let time = date.map_or(time, |date| time.on(date));
        if *dated.get_or_insert(time.is_dated()) != time.is_dated() {
            return Err(row
                .error(self.time, "some of the requests' times have a date, and others have none")
                .with_remedy("Give a date to all or to none"));
        }
        Ok((time, date))
    }

    fn terms(&self, row: &Row<'_>, times: &mut Timeline, date: Option<Stamp>) -> Result<Terms> {
        let [earliest, latest, deadline, cancel, ride, no_show] = self.terms.map(|column| row.filled(column));
        // A bare time of day finds its day later, since that may be the next.
        let on_date = |stamp: Stamp| {
            date.filter(|_| stamp.time_of_day().is_none()).map_or(stamp, |date| stamp.on(date))
        };
        let cancel_time = times.read_optional(row, cancel)?.map(on_date);
        let mut time = |column: Option<Column>| {
            column.map(|column| times.read_any(row, column).map(on_date)).transpose()
        };
        Ok(Terms {
            earliest_pickup: time(earliest)?,
            latest_pickup: time(latest)?,
            deadline: time(deadline)?,
            cancel_time,
            max_ride_time: ride.map(|column| row.duration(column)).transpose()?,
            no_show: no_show.map_or(Ok(false), |column| row.flag(column))?,
        })
    }
}
