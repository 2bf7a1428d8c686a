//! FleetPy's traffic: folders of travel times, or factors, each from a second of the day on.

use std::path::{Path, PathBuf};

use crate::Result;
use crate::network::day_times::DayTimes;
use crate::network::files::{entries, has_column};
use crate::network::profiles::{rounded, stepped};
use crate::network::{City, cells};
use crate::table::{Field, TableOptions};
use crate::time::DAY;

pub(in crate::network) const SIMULATION_TIME: Field = &["simulation_time"];
pub(super) const FROM: Field = &["from_node"];
pub(super) const TO: Field = &["to_node"];
const FOLDER: Field = &["travel_time_folder"];
const FACTOR: Field = &["travel_time_factor"];
const EDGE_TIME: Field = &["edge_tt"];
const TABLE: &str = "edges_td_att.csv";

/// Applies what a network's folder holds: folders named for their second, or else its only dynamics file.
pub(in crate::network) fn apply_own_traffic(
    mut city: City,
    root: &Path,
    options: &TableOptions,
) -> Result<City> {
    let second =
        |path: &Path| path.file_name()?.to_str()?.parse::<u32>().ok().filter(|_| path.join(TABLE).exists());
    let folders: Vec<_> =
        entries(root).into_iter().filter_map(|path| Some((second(&path)?.into(), path))).collect();
    let mut files = entries(root);
    files.retain(|path| {
        path.extension().is_some_and(|end| end == "csv") && has_column(path, SIMULATION_TIME, options)
    });
    if let ([file], []) = (&files[..], &folders[..]) {
        return apply_dynamics(city, file, root, options);
    }
    files.iter().for_each(|file| city.log.unused(file));
    if folders.is_empty() { Ok(city) } else { apply_folders(city, root, folders, options) }
}

/// Applies a dynamics file. The folders that it names lie in `root`.
pub(in crate::network) fn apply_dynamics(
    mut city: City,
    path: &Path,
    root: &Path,
    options: &TableOptions,
) -> Result<City> {
    let table = city.log.open(&path.into(), &[SIMULATION_TIME, FOLDER, FACTOR], options)?;
    let time = table.require(SIMULATION_TIME)?;
    let mut times = DayTimes::new(options, city.time_zone());
    if let Some(column) = table.find(FOLDER)? {
        let mut folders = Vec::new();
        city.log.rows(table, |row| {
            let folder =
                row.lookup(column, |name| Some(root.join(name)).filter(|path| path.join(TABLE).exists()))?;
            let missing = || {
                let problem = format!("{} has no such folder with a file {TABLE}", root.display());
                row.error(column, problem).with_remedy("Add it, or correct the name")
            };
            folders.push((times.read(row, time)?, folder.ok_or_else(missing)?));
            Ok(())
        })?;
        times.check(&mut city.log)?;
        return apply_folders(city, path, folders, options);
    }
    let factor = table.require(FACTOR)?;
    let mut factors = Vec::new();
    city.log.rows(table, |row| {
        factors.push((times.read(row, time)?, cells::factor(row, factor)?));
        Ok(())
    })?;
    times.check(&mut city.log)?;
    factors.sort_by(|a, b| a.0.total_cmp(&b.0));
    city.log.note(format_args!("{}: {} factors apply to every edge", path.display(), factors.len()));
    city.log.too_late(path, factors.iter().filter(|step| step.0 >= DAY).count());
    city.with_travel_times(|_, edge| {
        let usual = edge.travel_time.free_flow().seconds();
        stepped(usual, factors.iter().map(|&(time, factor)| (time, rounded(usual * factor))))
    })
}

/// An edge that a folder leaves out keeps the time that it had.
fn apply_folders(
    mut city: City,
    source: &Path,
    mut folders: Vec<(f64, PathBuf)>,
    options: &TableOptions,
) -> Result<City> {
    folders.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut log = std::mem::take(&mut city.log);
    let mut steps = vec![Vec::new(); city.roads.len()];
    let mut rows = 0;
    let mut matched = 0;
    for (time, folder) in folders.iter().filter(|folder| folder.0 < DAY) {
        let table = log.open(&folder.join(TABLE).into(), &[FROM, TO, EDGE_TIME], options)?;
        let ends = [table.require(FROM)?, table.require(TO)?];
        let seconds = table.require(EDGE_TIME)?;
        rows += log.rows(table, |row| {
            let seconds = cells::seconds(row, seconds)?;
            if let Some([from, to]) = cells::known_ends(row, ends, &city.network)? {
                let edges = city.edges_between(from, to);
                matched +=
                    u64::from(edges.map(|edge| steps[edge.index()].push((*time, seconds))).count() > 0);
            }
            Ok(())
        })?;
    }
    log.count("Folders of travel times", folders.len());
    log.matched(source, "rows", matched, rows, "an edge");
    log.too_late(source, folders.iter().filter(|folder| folder.0 >= DAY).count());
    City { log, ..city }.with_travel_times(|id, edge| match &steps[id.index()][..] {
        [] => Ok(Some(edge.travel_time.clone())),
        steps => stepped(edge.travel_time.free_flow().seconds(), steps.iter().copied()),
    })
}
