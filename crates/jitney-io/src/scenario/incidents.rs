//! Reads live traffic.

use jitney::{Duration, Incident, TravelTime};

use super::fields::{END, FROM, START, TO, TRAVEL_TIME};
use super::reader::{Reader, require};
use super::timeline::Timeline;
use crate::table::{Column, Row, Source};
use crate::{Error, Result};

impl Reader<'_> {
    pub(super) fn incidents(&mut self, source: &Source) -> Result<Vec<Incident>> {
        let fields = [FROM, TO, START, END, TRAVEL_TIME];
        let table = self.open(source, "incidents", fields)?;
        let [from, to, start, end, travel_time] = fields.map(|field| require(&table, field, "incidents."));
        let from = from?;
        let to = to?;
        let start = start?;
        let end = end?;
        let travel_time = travel_time?;
        let mut drafts = Vec::new();
        let mut tally = table.for_each(|row| {
            let pairs = self.places.city.node_pairs(self.places.node(row, from)?, self.places.node(row, to)?);
            if pairs.is_empty() {
                return Err(row
                    .error(to, "no edge leads straight to this node from the other")
                    .with_remedy("Name the two ends of one edge, in its direction"));
            }
            let span = [self.times.read(row, start)?, self.times.read(row, end)?];
            drafts.push((row.line(), pairs, span, read_travel_time(row, travel_time)?));
            Ok(())
        })?;
        self.times.settle()?;
        let mut incidents = Vec::new();
        for (line, pairs, [start, end], travel_time) in drafts {
            let start = self.times.time(start);
            match self.times.end_of_span(start, end, "end", "start") {
                Ok(end) => incidents.extend(pairs.into_iter().map(|(from, to)| {
                    let mut incident =
                        Incident::closure(from, to, Timeline::clamp(start), Timeline::clamp(end));
                    incident.travel_time = travel_time;
                    incident
                })),
                Err(error) => tally.refuse(line, error)?,
            }
        }
        self.finish(tally);
        Ok(incidents)
    }
}

fn read_travel_time(row: &Row<'_>, column: Column) -> Result<Option<Duration>> {
    if row.text(column).eq_ignore_ascii_case("closed") {
        return Ok(None);
    }
    let most = TravelTime::MAX.seconds();
    let advise = |error: Error| match error.is_skippable() {
        true => error.with_remedy(format_args!("Write seconds from 0 to {most}, or closed")),
        false => error,
    };
    row.number_in(column, 0.0, most).map(|seconds| Some(Duration::from_seconds(seconds))).map_err(advise)
}
