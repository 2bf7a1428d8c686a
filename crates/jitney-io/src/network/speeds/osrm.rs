//! OSRM's segment speed files. They have no header and no times, so each is a snapshot of one time of day.

use std::collections::HashMap;
use std::path::Path;

use jitney::{Edge, EdgeId, TravelTime};

use crate::network::log::Log;
use crate::network::profiles::{at_speed, on_day, rounded, sampled, sampled_by_day};
use crate::network::{City, cells};
use crate::table::{Field, Table, TableOptions};
use crate::words::count;
use crate::{Error, Result};

const FROM: Field = &["from_osm_id"];
const TO: Field = &["to_osm_id"];
const KMH: Field = &["speed_kmh"];

/// Metres a second. As in OSRM, the last row for an edge wins.
type Speeds = HashMap<EdgeId, f64>;

#[derive(Default)]
pub(super) struct Snapshots {
    all_day: Speeds,
    /// In order of time.
    timed: Vec<(f64, Speeds)>,
}

impl Snapshots {
    pub(super) fn read(
        &mut self,
        path: &Path,
        time: Option<f64>,
        city: &City,
        options: &TableOptions,
        log: &mut Log,
    ) -> Result<()> {
        let table = Table::open_headerless(&path.into(), &[FROM, TO, KMH], options)?;
        let ends = [table.require(FROM)?, table.require(TO)?];
        let kmh = table.require(KMH)?;
        let speeds = self.at(time);
        let mut rows = 0;
        let mut matched = 0;
        let mut rates = 0;
        let mut above_data = true;
        log.rows(table, |row| {
            above_data &=
                !ends.iter().any(|&end| row.text(end).parse::<f64>().is_ok()) && row.number(kmh).is_err();
            if above_data {
                // People add a title or a header. One that names another unit than km/h must not pass.
                let name = row.text(kmh).to_lowercase();
                let fits =
                    matches!(name.as_str(), "" | "speed") || name.contains("km") || name.contains("kph");
                let has_more = row.further_cells().any(|name| !is_rate_or_comment(name));
                let fits = fits && (name.is_empty() || !has_more);
                return if fits { Ok(()) } else { Err(unknown_layout(path).fatal()) };
            }
            let numbers =
                row.further_cells().filter(|cell| cell.starts_with(|first: char| first.is_ascii_digit()));
            match numbers.map(|cell| cell.contains(':')).collect::<Vec<_>>()[..] {
                [] => {}
                [false] => rates += 1,
                _ => return Err(further_values().fatal()),
            }
            let speed = cells::speed(row, kmh)? / 3.6;
            if let Some([from, to]) = cells::known_ends(row, ends, &city.network)? {
                matched += u64::from(
                    city.edges_between(from, to).map(|edge| speeds.insert(edge, speed)).count() > 0,
                );
            }
            rows += 1;
            Ok(())
        })?;
        if above_data {
            return Err(unknown_layout(path));
        }
        log.matched(path, "rows", matched, rows, "an edge");
        if time.is_none() {
            let file = path.display();
            log.warn(format_args!(
                "{file} has no time of day, so it holds all day. To give one, write {file}@08:00"
            ));
        }
        if rates > 0 {
            log.warn(format_args!(
                "{}: the fourth value in {} is ignored, as OSRM's rate is no speed. If it is the hour, add the header \
                 from,to,speed_kmh,hour",
                path.display(),
                count(rates, "row"),
            ));
        }
        Ok(())
    }

    fn at(&mut self, time: Option<f64>) -> &mut Speeds {
        let Some(time) = time else { return &mut self.all_day };
        let index = self.timed.binary_search_by(|known| known.0.total_cmp(&time)).unwrap_or_else(|index| {
            self.timed.insert(index, (time, Speeds::new()));
            index
        });
        &mut self.timed[index].1
    }

    pub(super) fn check(&self, log: &mut Log) {
        if self.timed.len() == 1 {
            log.warn("OSRM speeds are given for only one time of day, so they hold all day. Add a file for another");
        }
    }

    /// An edge's travel time under the files that have no time, or `None` if they close it.
    pub(super) fn all_day(&self, id: EdgeId, edge: &Edge) -> Result<Option<TravelTime>> {
        match self.all_day.get(&id) {
            Some(&speed) => sampled(&[(0.0, at_speed(edge.length_m, speed))]),
            None => Ok(Some(edge.travel_time.clone())),
        }
    }

    /// An edge's travel time through the snapshots, or `None` if all close it. In one that leaves it out,
    /// it takes its usual time.
    pub(super) fn over(&self, id: EdgeId, edge: &Edge, usual: TravelTime) -> Result<Option<TravelTime>> {
        if !self.timed.iter().any(|(_, speeds)| speeds.contains_key(&id)) {
            return Ok(Some(usual));
        }
        let sample = |day, (time, speeds): &(f64, Speeds)| match speeds.get(&id) {
            Some(&speed) => (*time, at_speed(edge.length_m, speed)),
            None => (*time, rounded(on_day(&usual, day, *time))),
        };
        sampled_by_day(usual.is_weekly(), |day| self.timed.iter().map(|timed| sample(day, timed)).collect())
    }
}

/// Whether OSRM's own files may have a column of this name after the speed.
fn is_rate_or_comment(name: &str) -> bool {
    ["rate", "weight", "comment", "note", "name"].iter().any(|word| name.to_lowercase().contains(word))
}

fn further_values() -> Error {
    Error::input("this row has further values after its speed, but a file with no header holds one speed for each edge")
        .with_remedy("Give each hour a row, below the header from,to,speed_kmh,hour")
}

/// An OSRM file has no header, so a file is taken for one when no other layout fits.
pub(super) fn unknown_layout(path: &Path) -> Error {
    Error::input("it holds no traffic in a known layout").in_file(path).with_remedy(
        "Give a table with from, to, hour and speed_kmh; one with hour, \
         road_class and factor; an OSRM speed file; MATSim change events; or a FleetPy dynamics file",
    )
}
