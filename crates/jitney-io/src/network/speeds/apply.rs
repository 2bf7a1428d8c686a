//! Lays the files of traffic over a network, each in its place in the order of precedence.

use std::path::Path;

use super::factors::{self, Factors};
use super::file::{Layout, SpeedFile};
use super::hourly::Hourly;
use super::osrm::Snapshots;
use crate::network::{City, NetworkOptions, fleetpy, matsim};
use crate::{Error, Result};

/// Applies `files`. FleetPy's folders of travel times are looked for in `root`, or beside their dynamics file.
pub(in crate::network) fn apply(
    mut city: City,
    files: &[SpeedFile],
    root: Option<&Path>,
    options: &NetworkOptions,
) -> Result<City> {
    let tables = &options.table_options();
    let mut steps =
        files.iter().filter(|file| matches!(file.layout, Layout::ChangeEvents | Layout::Dynamics));
    match (steps.next(), steps.next()) {
        (_, Some(second)) => {
            let error = Error::input("only one file of change events or dynamics can apply");
            return Err(error.with_remedy("Merge them").in_file(&second.path));
        }
        (Some(SpeedFile { path, layout: Layout::ChangeEvents }), _) => {
            city = matsim::apply_changes(city, path)?
        }
        (Some(SpeedFile { path, .. }), _) => {
            city = fleetpy::apply_dynamics(city, path, root.or(path.parent()).unwrap_or(path), tables)?;
        }
        (None, _) => {}
    }

    let mut log = std::mem::take(&mut city.log);
    let mut hourly = Hourly::default();
    let mut snapshots = Snapshots::default();
    let mut factors = Factors::default();
    for SpeedFile { path, layout } in files {
        match *layout {
            Layout::Hourly => hourly.read(path, &city, tables, &mut log)?,
            Layout::Osrm(time) => snapshots.read(path, time, &city, tables, &mut log)?,
            Layout::Factors => factors.read(path, &city, tables, &mut log)?,
            Layout::ChangeEvents | Layout::Dynamics => {}
        }
    }
    snapshots.check(&mut log);
    city.log = log;
    if files.iter().all(|file| matches!(file.layout, Layout::ChangeEvents | Layout::Dynamics))
        && !options.rush_hour
    {
        return Ok(city);
    }

    let roads = city.roads.clone();
    let marks = city.marks.clone();
    let mut closed = 0;
    let mut assumed = 0;
    let mut kept = 0;
    let mut city = city.with_travel_times(|id, edge| {
        // The wait for a road that is closed at some hours is no traffic.
        if marks.joins_versions(edge) && !edge.travel_time.is_constant() {
            return Ok(Some(edge.travel_time.clone()));
        }
        let Some(mut usual) = snapshots.all_day(id, edge)? else {
            closed += 1;
            return Ok(None);
        };
        let class = roads[id.index()].class.as_deref();
        if !usual.is_constant() {
            kept += 1;
        } else if let Some(scaled) = factors.scale(&usual, class)? {
            usual = scaled;
        } else if options.rush_hour {
            assumed += 1;
            usual = factors::rush_hour(&usual, class)?;
        }
        let measured = snapshots.over(id, edge, hourly.over(id, edge, usual)?)?;
        closed += usize::from(measured.is_none());
        Ok(measured)
    })?;
    city.log.count("Edges dropped, as closed all day by a speed of 0", closed);
    city.log.count("Edges with assumed rush hours", assumed);
    city.about.assumed_traffic |= assumed > 0;
    if kept > 0 && (options.rush_hour || files.iter().any(|file| file.layout == Layout::Factors)) {
        city.log.warn(format_args!(
            "{kept} edges have traffic already, so no factor or rush hour applies to them"
        ));
    }
    Ok(city)
}
