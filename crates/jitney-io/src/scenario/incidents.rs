//! Reads live traffic.

use jitney::{Duration, Incident, TravelTime};

use super::fields::{DATE, DATE_HINT, END, FROM, START, TO, TRAVEL_TIME};
use super::period::Period;
use super::reader::Reader;
use super::time_column::TimeColumn;
use super::timeline::Timeline;
use crate::table::{Column, Role, Row, Source};
use crate::words::count;
use crate::{Error, Result};

impl Reader<'_> {
    pub(super) fn incidents(&mut self, source: &Source, period: Option<Period>) -> Result<Vec<Incident>> {
        let table = self.open(source, Role::Incidents, [FROM, TO, START, END, TRAVEL_TIME, DATE])?;
        let from = table.require(FROM)?;
        let to = table.require(TO)?;
        let start = TimeColumn::leading(&table, table.require(START)?)?;
        let end = TimeColumn::new(&table, table.require(END)?)?;
        let travel_time = table.require(TRAVEL_TIME)?;
        self.report_unused(&table, start.lacks_dates(&table).then_some(DATE_HINT));
        let mut drafts = Vec::new();
        let mut tally = table.for_each(|row| {
            let pairs = self.places.city.node_pairs(self.places.node(row, from)?, self.places.node(row, to)?);
            if pairs.is_empty() {
                return Err(row
                    .error(to, "no edge leads straight to this node from the other")
                    .with_remedy("Name the two ends of one edge, in its direction"));
            }
            let span = [start.read(row, &mut self.times)?, end.read_after(start, row, &mut self.times)?];
            drafts.push((row.line(), pairs, span, read_travel_time(row, travel_time)?));
            Ok(())
        })?;
        self.settle_times()?;
        let starts = drafts.iter().map(|(_, _, [start, _], _)| *start);
        if let Some(warning) = period.and_then(|period| period.undated(starts, "incident")) {
            self.warn(source, warning);
        }
        let mut incidents = Vec::new();
        let mut outside = Vec::new();
        for (line, pairs, [written, end], travel_time) in drafts {
            let start = self.times.time(written);
            let end = match self.times.end_of_span(start, Some(written), end, ["start", "end"]) {
                Ok(end) => end,
                Err(error) => {
                    tally.refuse(line, error)?;
                    continue;
                }
            };
            outside.extend(period.is_some_and(|period| !period.touches(start, end)).then_some(line));
            incidents.extend(pairs.into_iter().map(|(from, to)| {
                let mut incident = Incident::closure(from, to, Timeline::clamp(start), Timeline::clamp(end));
                incident.travel_time = travel_time;
                incident
            }));
        }
        // Where only some requests are chosen, some incidents are bound to lie beyond them.
        let is_expected = self.options.is_partial() && (outside.len() as u64) < tally.rows - tally.skipped;
        if let Some(first) = outside.first().filter(|_| !is_expected) {
            let warning = format!(
                "{} will touch no ride, being over before the first request or hours after the last; the first is \
                 in {} {first}. Check the times, and give the requests and the incidents their dates",
                count(outside.len() as u64, "incident"),
                tally.unit,
            );
            self.warn(source, warning);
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
    row.check_unit(column)?;
    row.travel_seconds(column).map(|seconds| Some(Duration::from_seconds(seconds))).map_err(advise)
}
