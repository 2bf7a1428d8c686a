//! Reads the rows of a requests file, and keeps those that are selected.

use jitney::{Duration, Load};

use super::place::Place;
use super::reader::Reader;
use super::request_columns::RequestColumns;
use super::sampler::{Identified, Sampler};
use super::selection::Range;
use super::time_column::TimeColumn;
use super::timeline::Timeline;
use super::unique::UniqueIds;
use crate::table::{Column, Role, Row, Source, Tally};
use crate::time::Stamp;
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
    /// The day of the ride, for the limits that have none.
    pub(super) date: Option<Stamp>,
    pub(super) earliest_pickup: Option<Stamp>,
    pub(super) latest_pickup: Option<Stamp>,
    pub(super) deadline: Option<Stamp>,
    pub(super) arrive_by: Option<Stamp>,
    pub(super) cancel_time: Option<Stamp>,
    pub(super) max_ride_time: Option<Duration>,
    pub(super) boarding_time: Option<Duration>,
    pub(super) no_show: bool,
}

impl Reader<'_> {
    pub(super) fn requests(&mut self, source: &Source) -> Result<(Vec<Draft>, Tally)> {
        let zones =
            self.options.zones.as_ref().map(|zones| self.zones(zones)).transpose()?.unwrap_or_default();
        let plans = self.plans(source)?;
        let table = self.open(plans.as_ref().unwrap_or(source), Role::Requests, RequestColumns::fields())?;
        let range = Range::new(self.options, &mut self.times)?;
        let columns = self.request_columns(&table).map_err(|error| error.in_file(source.name()))?;
        self.has_requests = true;

        let mut sampler = Sampler::new(self.options.sample, self.options.seed);
        // The rows that cannot be compared with the range yet, as their dates still have two meanings.
        let mut undecided = Vec::new();
        let mut ids = UniqueIds::default();
        let mut dated = None;
        let tally = table.for_each(|row| {
            let time = columns.time(row, &mut self.times, &mut dated)?;
            // Rows out of range are dropped as they stream by, unless their dates still have two meanings.
            let is_decided = self.times.is_settled() || range.is_everything();
            if is_decided && !range.contains(time, &self.times)? {
                return Ok(());
            }
            let [origin, destination] =
                columns.ends.each_ref().map(|end| end.read(row, self.places.city, &zones));
            let ends = [origin?, destination?];
            let load = columns.loads.need(row, columns.passengers)?;
            let terms = Some(columns.terms(row, &mut self.times)?).filter(|terms| *terms != Terms::default());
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
        self.settle_times()?;
        for (ordinal, draft) in undecided {
            if range.contains(draft.time, &self.times)? {
                sampler.offer(ordinal, draft);
            }
        }
        let drafts = sampler.finish();
        if drafts.is_empty() && tally.rows > 0 {
            return Err(nothing_left(&tally));
        }
        Ok((drafts, tally))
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

impl RequestColumns {
    /// `dated` is whether the rows so far had dates.
    fn time(&self, row: &Row<'_>, times: &mut Timeline, dated: &mut Option<bool>) -> Result<Stamp> {
        let time = self.time.read(row, times)?;
        if *dated.get_or_insert(time.is_dated()) != time.is_dated() {
            return Err(row
                .error(self.time.time, "some of the requests' times have a date, and others have none")
                .with_remedy("Give a date to all or to none"));
        }
        Ok(time)
    }

    fn terms(&self, row: &Row<'_>, times: &mut Timeline) -> Result<Terms> {
        let mut date = None;
        let mut limit = |column: Option<TimeColumn>| -> Result<Option<Stamp>> {
            let limit = column.map(|column| column.read_any(row, times)).transpose()?.flatten();
            let Some(limit) = limit.filter(|limit| !limit.is_dated()) else { return Ok(limit) };
            let column = row.filled(self.date).or(row.filled(self.time.date));
            date = column.map(|column| times.read_date(row, column)).transpose()?;
            // A bare time of day finds its day later, since that may be the next.
            Ok(Some(date.filter(|_| limit.time_of_day().is_none()).map_or(limit, |date| limit.on(date))))
        };
        let earliest_pickup = limit(self.earliest_pickup)?;
        let latest_pickup = limit(self.latest_pickup)?;
        let deadline = limit(self.deadline)?;
        let arrive_by = limit(self.arrive_by)?;
        let cancel_time = self.cancel_time.filter(|column| column.is_filled(row));
        Ok(Terms {
            date,
            earliest_pickup,
            latest_pickup,
            deadline,
            arrive_by,
            cancel_time: cancel_time.map(|column| column.read_after(self.time, row, times)).transpose()?,
            max_ride_time: row.filled(self.max_ride_time).map(|column| row.duration(column)).transpose()?,
            boarding_time: row
                .filled(self.boarding_time)
                .map(|column| boarding_time(row, column))
                .transpose()?,
            no_show: row.filled(self.no_show).map_or(Ok(false), |column| row.flag(column))?,
        })
    }
}

fn boarding_time(row: &Row<'_>, column: Column) -> Result<Duration> {
    let duration = row.duration(column)?;
    // Other tools give this name to the time of day at which riders board.
    if duration.seconds() > 3600.0 {
        return Err(row.error(column, "this is too long for the time that boarding takes").with_remedy(
            "Write up to an hour, such as 270 or 4m. If the column holds something else, give --column boarding_time=none",
        ));
    }
    Ok(duration)
}
