//! Hourly speeds by OpenStreetMap node pair, in the layout of Uber Movement.

use std::collections::HashMap;
use std::path::Path;

use jitney::{Edge, EdgeId, TravelTime};

use super::by_day::ByDay;
use super::factors::{HOUR, middle_of};
use super::stretch;
use crate::Result;
use crate::network::files::has_column;
use crate::network::log::Log;
use crate::network::profiles::{on_day, rounded, sampled_by_day};
use crate::network::{City, cells};
use crate::table::{Field, TableOptions};
use crate::time::Weekdays;

const START: Field = &["osm_start_node_id", "from", "from_node", "from_node_id", "from_osm_id"];
const END: Field = &["osm_end_node_id", "to", "to_node", "to_node_id", "to_osm_id"];
const KMH: Field = &["speed_kph_mean", "speed_kmh_mean", "speed_kph", "speed_kmh", "speed_kph_p50"];
const MPH: Field = &["speed_mph_mean", "speed_mph", "speed_mph_p50"];

/// Without hours, a table of nodes and speeds is an OSRM file that was given a header.
pub(super) fn fits(path: &Path, options: &TableOptions) -> bool {
    let has = |field| has_column(path, field, options);
    has(&START[..1]) || (has(START) && has(HOUR))
}

/// For each edge and hour, the sum of the rows' seconds per metre, and their number.
#[derive(Default)]
pub(super) struct Hourly(HashMap<EdgeId, ByDay<[(f64, u32); 24]>>);

impl Hourly {
    pub(super) fn read(
        &mut self,
        path: &Path,
        city: &City,
        options: &TableOptions,
        log: &mut Log,
    ) -> Result<()> {
        let table = log.open(&path.into(), &[HOUR, START, END, KMH, MPH, Weekdays::COLUMN], options)?;
        let days = table.find(Weekdays::COLUMN)?;
        let hour = table.require(HOUR)?;
        let ends = [table.require(START)?, table.require(END)?];
        let (speed, metres_per_second) = match (table.find(KMH)?, table.find(MPH)?) {
            (Some(column), _) => (column, 1.0 / 3.6),
            (_, Some(column)) => (column, 0.447_04),
            _ => {
                let error = table.missing("\"speed_kph_mean\" or \"speed_mph_mean\"");
                return Err(error.with_remedy("Rename the column of speeds, so that it tells their unit"));
            }
        };
        log.warn_of_weekdays(&table);
        let mut stretches = HashMap::new();
        let mut matched = 0;
        let mut blank = 0;
        let rows = log.rows(table, |row| {
            let hour = cells::hour(row, hour)?;
            let days = row.weekdays(days)?;
            let pair = cells::known_ends(row, ends, &city.network)?;
            let speed = row.filled(Some(speed)).map(|column| cells::speed(row, column)).transpose()?;
            // A mean of nothing is left empty or written as 0, and is no closure.
            let Some(speed) = speed.filter(|&speed| speed >= 0.001) else {
                blank += 1;
                return Ok(());
            };
            let Some(pair) = pair else { return Ok(()) };
            let edges = stretches.entry(pair).or_insert_with(|| stretch::edges(city, pair));
            matched += u64::from(!edges.is_empty());
            for &edge in &*edges {
                self.0.entry(edge).or_default().update(days, |hours| {
                    let (pace, count) = &mut hours[hour];
                    *pace += 1.0 / (speed * metres_per_second);
                    *count = count.saturating_add(1);
                });
            }
            Ok(())
        })?;
        log.matched(path, "rows", matched, rows, "a road");
        log.count("  rows with no speed", blank);
        Ok(())
    }

    /// The mean travel time of each hour that has rows, and the usual one in the others.
    pub(super) fn over(&self, id: EdgeId, edge: &Edge, usual: TravelTime) -> Result<TravelTime> {
        let Some(hours) = self.0.get(&id) else { return Ok(usual) };
        let sample = |day, hour: usize| match hours.on(day)[hour] {
            (_, 0) => on_day(&usual, day, middle_of(hour)),
            (pace, count) => edge.length_m * pace / f64::from(count),
        };
        let samples = |day| (0..24).map(|hour| (middle_of(hour), rounded(sample(day, hour)))).collect();
        Ok(sampled_by_day(hours.is_weekly() || usual.is_weekly(), samples)?.unwrap_or(usual))
    }
}
