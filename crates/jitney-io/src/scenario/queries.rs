//! Reads route queries.

use jiff::civil::Date;
use jitney::{Network, NodeId, Time};

use super::InputOptions;
use super::fields::{DATE, DATE_HINT, DEPART, FROM, TO};
use super::reader::Reader;
use super::time_column::TimeColumn;
use crate::table::write::{Layout, Table};
use crate::table::{Role, Source};
use crate::time::Calendar;
use crate::{City, Error, Result};

/// What [`read_queries`] found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LoadedQueries {
    /// From, to and departure, in file order.
    pub queries: Vec<(NodeId, NodeId, Time)>,
    /// The calendar, if the file had clock times.
    pub calendar: Option<Calendar>,
    /// What the user should be told.
    pub warnings: Vec<String>,
}

impl LoadedQueries {
    /// The date from which the times count, if it is known.
    pub fn first_day(&self) -> Option<Date> {
        self.calendar.as_ref()?.first_day()
    }
}

/// Reads a table of `from,to,depart`.
pub fn read_queries(source: impl Into<Source>, city: &City, options: &InputOptions) -> Result<LoadedQueries> {
    let mut reader = Reader::new(city, options)?;
    let table = reader.open(&source.into(), Role::Queries, [FROM, TO, DEPART, DATE])?;
    let from = table.require(FROM)?;
    let to = table.require(TO)?;
    let depart = TimeColumn::leading(&table, table.require(DEPART)?)?;
    reader.report_unused(&table, depart.lacks_dates(&table).then_some(DATE_HINT));
    let mut drafts = Vec::new();
    let mut tally = table.for_each(|row| {
        let from = reader.places.node(row, from)?;
        let to = reader.places.node(row, to)?;
        drafts.push((row.line(), from, to, depart.read(row, &mut reader.times)?));
        Ok(())
    })?;
    reader.settle_times()?;
    let mut queries = Vec::with_capacity(drafts.len());
    for (line, from, to, depart) in drafts {
        match reader.times.time(depart) {
            time if time <= Time::MAX => queries.push((from, to, time)),
            _ => tally.refuse(line, Error::input("this date is more than 31 years after the first"))?,
        }
    }
    reader.finish(tally);
    Ok(LoadedQueries { queries, calendar: reader.times.calendar(), warnings: reader.into_warnings() })
}

/// What `jitney route` prints: each query with its arrival, which is empty where there is no path.
pub fn answers_table<'a>(
    network: &'a Network,
    asked: &'a LoadedQueries,
    arrivals: &'a [Option<Time>],
) -> Table<'a> {
    let mut layout = Layout::<(&(NodeId, NodeId, Time), &Option<Time>)>::new()
        .text("from", |(query, _)| network.name(query.0))
        .text("to", |(query, _)| network.name(query.1))
        .number("depart", |(query, _)| query.2)
        .number("arrive", |(_, arrival)| **arrival);
    if let Some(calendar) = &asked.calendar {
        layout = layout
            .formatted("depart_clock", |(query, _)| Some(calendar.format(query.2)))
            .formatted("arrive_clock", |(_, arrival)| arrival.map(|time| calendar.format(time)));
    }
    layout.of(asked.queries.iter().zip(arrivals))
}
