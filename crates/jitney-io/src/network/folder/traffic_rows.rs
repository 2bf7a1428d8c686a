//! Makes each edge's travel time of its rows in the table of traffic.

use std::collections::HashMap;

use jitney::{Duration, Time, TravelTime};

use crate::network::week::{DayPoints, join_days};
use crate::time::{DAY, Weekdays};
use crate::{Error, Result};

/// One row, in seconds.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub(super) time: f64,
    pub(super) seconds: f64,
    pub(super) line: u64,
}

pub(super) struct TrafficRows {
    /// The name of the column of travel times.
    column: String,
    /// For each edge, the rows with no days.
    other_days: Vec<Vec<Corner>>,
    /// For each edge that has rows with days, those of each day from Monday.
    by_day: HashMap<usize, [Vec<Corner>; 7]>,
}

impl TrafficRows {
    pub(super) fn new(edges: usize, column: &str) -> Self {
        Self { column: column.into(), other_days: vec![Vec::new(); edges], by_day: HashMap::new() }
    }

    /// With days, 24:00 is the end of each. With none, it is 00:00.
    pub(super) fn add(&mut self, edge: usize, corner: Corner, days: Option<Weekdays>) {
        let Some(days) = days else {
            return self.other_days[edge].push(Corner { time: corner.time % DAY, ..corner });
        };
        let week = self.by_day.entry(edge).or_default();
        days.numbers().for_each(|day| week[usize::from(day)].push(corner));
    }

    pub(super) fn has(&self, edge: usize) -> bool {
        !self.other_days[edge].is_empty() || self.by_day.contains_key(&edge)
    }

    /// The travel time of an edge that has rows. On a day for which it has none, it takes `usual` seconds.
    pub(super) fn travel_time(&mut self, edge: usize, usual: f64) -> Result<TravelTime> {
        let remedy = "Keep one of them. Traffic repeats daily, so 0 and 86400 are the same time";
        let mut other_days = points(&mut self.other_days[edge], &self.column, remedy)?;
        let Some(week) = self.by_day.get_mut(&edge) else {
            let point = |(time, seconds)| (Time::from_seconds(time), Duration::from_seconds(seconds));
            return Ok(TravelTime::daily(other_days.into_iter().map(point))?);
        };
        if other_days.is_empty() {
            other_days.push((0.0, usual));
        }
        let mut days = std::array::from_fn(|_| other_days.clone());
        for (day, rows) in days.iter_mut().zip(week).filter(|(_, rows)| !rows.is_empty()) {
            *day = points(rows, &self.column, "Keep one of them, or give them days that do not overlap")?;
        }
        join_days(days)
    }
}

fn points(rows: &mut [Corner], column: &str, remedy: &str) -> Result<DayPoints> {
    rows.sort_by(|a, b| a.time.total_cmp(&b.time));
    let clashes = |pair: &&[Corner]| pair[0].time == pair[1].time && pair[0].seconds != pair[1].seconds;
    if let Some([first, second]) = rows.windows(2).find(clashes) {
        let problem = format!("line {} gives this edge another travel time at that time of day", first.line);
        let error = Error::input(problem).with_remedy(remedy);
        return Err(error.in_column(column, &second.seconds.to_string()).at_line(second.line));
    }
    let mut points: DayPoints = rows.iter().map(|row| (row.time, row.seconds)).collect();
    points.dedup();
    Ok(points)
}
