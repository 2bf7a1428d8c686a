//! Traffic as factors on travel times, by hour and road class: from a table, or assumed.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::Path;

use jitney::TravelTime;

use super::by_day::ByDay;
use crate::Result;
use crate::error::shorten;
use crate::network::log::Log;
use crate::network::profiles::{rounded, sampled_by_day};
use crate::network::{City, cells};
use crate::table::{Field, TableOptions, key};
use crate::time::Weekdays;

pub(super) const HOUR: Field = &["hour", "hour_of_day"];
const CLASS: Field = &["road_class", "class", "highway", "road_type"];
const FACTOR: Field = &["factor", "travel_time_factor"];
const SPEED_FACTOR: Field = &["speed_factor"];
pub(super) const ANY_FACTOR: [Field; 2] = [FACTOR, SPEED_FACTOR];

/// The assumed day: hours, and the share of the peak's delay at each.
const RUSH_HOURS: [(f64, f64); 6] =
    [(6.0, 0.0), (8.0, 1.0), (10.0, 0.3), (15.0, 0.3), (17.5, 1.0), (20.0, 0.0)];

/// Factors by hour, under the key of their class. The empty key stands for every other class.
#[derive(Default)]
pub(super) struct Factors(HashMap<String, ByDay<[Option<f64>; 24]>>);

impl Factors {
    pub(super) fn read(
        &mut self,
        path: &Path,
        city: &City,
        options: &TableOptions,
        log: &mut Log,
    ) -> Result<()> {
        let table =
            log.open(&path.into(), &[HOUR, CLASS, FACTOR, SPEED_FACTOR, Weekdays::COLUMN], options)?;
        let days = table.find(Weekdays::COLUMN)?;
        let hour = table.require(HOUR)?;
        let class = table.find(CLASS)?;
        let (factor, is_speed) = match table.find(FACTOR)? {
            Some(column) => (column, false),
            None => (table.require(SPEED_FACTOR)?, true),
        };
        // Taking a class column of another name for none would put one class's factors on all.
        if class.is_none() && table.columns().count() > 2 + usize::from(days.is_some()) {
            table.require(CLASS)?;
        }
        log.warn_of_unused(&table, &[]);
        log.warn_of_days(&table);
        let classes: HashSet<_> = city.roads.iter().map(|road| road.class.as_deref()).collect();
        let known: HashSet<String> = classes.into_iter().flat_map(keys).collect();
        let mut matched = 0;
        let mut unknown = BTreeSet::new();
        let rows = log.rows(table, |row| {
            let hour = cells::hour(row, hour)?;
            let value = cells::factor(row, factor)?;
            let value = if is_speed { 1.0 / value } else { value };
            let name = row.filled(class).map_or("", |column| row.text(column));
            let class =
                Some(key(name)).filter(|key| !matches!(key.as_str(), "all" | "default")).unwrap_or_default();
            let is_known = known.contains(&class);
            let mut clashes = false;
            let set = |hours: &mut [Option<f64>; 24]| clashes |= *hours[hour].get_or_insert(value) != value;
            self.0.entry(class).or_default().update(row.weekdays(days)?, set);
            if clashes {
                let error = row.error(factor, "an earlier row gives this hour and class another factor");
                return Err(error.with_remedy("Keep one of them"));
            }
            matched += u64::from(is_known);
            unknown.extend((!is_known && unknown.len() < 10).then(|| shorten(name)));
            Ok(())
        })?;
        log.matched(path, "rows", matched, rows, "a road class");
        if !unknown.is_empty() {
            log.warn(format_args!(
                "{}: no road is of the classes {:?}",
                path.display(),
                Vec::from_iter(unknown)
            ));
        }
        Ok(())
    }

    /// A constant travel time through the day, if any row is for this class.
    pub(super) fn scale(&self, usual: &TravelTime, class: Option<&str>) -> Result<Option<TravelTime>> {
        if self.0.is_empty() {
            return Ok(None);
        }
        let tables: Vec<_> = keys(class).iter().filter_map(|key| self.0.get(key)).collect();
        if tables.is_empty() {
            return Ok(None);
        }
        let factor = |day, hour: usize| tables.iter().find_map(|hours| hours.on(day)[hour]).unwrap_or(1.0);
        let factors = |day| (0..24).map(move |hour| (middle_of(hour), factor(day, hour)));
        scaled(usual, tables.iter().any(|hours| hours.is_weekly()), factors).map(Some)
    }
}

/// The keys that a class answers to, the closest first: `primary_link` follows `primary` unless it has rows.
fn keys(class: Option<&str>) -> [String; 3] {
    let own = key(class.unwrap_or_default().trim_start_matches("highway."));
    let parent = own.strip_suffix("link").unwrap_or(&own).to_owned();
    [own, parent, String::new()]
}

/// A constant travel time with the assumed peaks, which delay through traffic most.
pub(super) fn rush_hour(usual: &TravelTime, class: Option<&str>) -> Result<TravelTime> {
    let delay = match keys(class)[1].as_str() {
        "motorway" | "trunk" | "primary" => 0.8,
        "residential" | "livingstreet" | "service" | "unclassified" | "track" | "pedestrian" => 0.2,
        _ => 0.5,
    };
    scaled(usual, false, |_| RUSH_HOURS.iter().map(|(hour, share)| (hour * 3600.0, 1.0 + delay * share)))
}

/// `factors` gives those of a day, each with its time.
fn scaled<Day>(usual: &TravelTime, is_weekly: bool, factors: impl Fn(u8) -> Day) -> Result<TravelTime>
where
    Day: Iterator<Item = (f64, f64)>,
{
    let seconds = usual.free_flow().seconds();
    let samples = |day| factors(day).map(|(time, factor)| (time, rounded(seconds * factor))).collect();
    Ok(sampled_by_day(is_weekly, samples)?.unwrap_or_else(|| usual.clone()))
}

/// Hourly values hold at the middle of their hour.
pub(super) fn middle_of(hour: usize) -> f64 {
    (hour as f64 + 0.5) * 3600.0
}
