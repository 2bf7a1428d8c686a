//! FleetPy's network folders.

mod dynamics;

use std::path::Path;

pub(super) use dynamics::{SIMULATION_TIME, apply_dynamics, apply_own_traffic};

use self::dynamics::{FROM, TO};
use super::city::{About, Road};
use super::draft::{Draft, constant};
use super::log::Log;
use super::{City, cells, files};
use crate::table::{Field, TableOptions};
use crate::{Error, Result};

pub(super) const NODE: Field = &["node_index"];
const STOP_ONLY: Field = &["is_stop_only"];
const X: Field = &["pos_x"];
const Y: Field = &["pos_y"];
const DISTANCE: Field = &["distance"];
const TRAVEL_TIME: Field = &["travel_time"];

/// Reads the folder `base` of a network.
pub(super) fn read(base: &Path, mut about: About, options: &TableOptions) -> Result<City> {
    let mut log = Log::default();
    let crs = base.join("crs.info");
    if about.crs.is_none() && crs.is_file() {
        log.read(&crs);
        let parsed = files::small_text(&crs)?.parse();
        about.crs = parsed.map_err(|error: Error| log.warn(error.in_file(&crs))).ok();
    }
    let mut draft = Draft::with_x_and_y(about);

    let table = log.open(&base.join("nodes.csv").into(), &[NODE, STOP_ONLY, X, Y], options)?;
    let id = table.require(NODE)?;
    let axes = [table.require(X)?, table.require(Y)?];
    let stop_only = table.find(STOP_ONLY)?;
    let mut stops = 0;
    log.rows(table, |row| {
        // FleetPy numbers its nodes, so anything else is no node: a row of totals, say.
        row.number(id)?;
        let stop_only = row.filled(stop_only).map_or(Ok(false), |column| row.flag(column))?;
        let position = cells::position(row, axes, draft.coordinates)?;
        cells::add_node(&mut draft, (row, id), row.id(id)?, position, stop_only)?;
        stops += usize::from(stop_only);
        Ok(())
    })?;
    log.count("Stop-only nodes, which no path passes through", stops);

    let table = log.open(&base.join("edges.csv").into(), &[FROM, TO, DISTANCE, TRAVEL_TIME], options)?;
    let ends = [table.require(FROM)?, table.require(TO)?];
    let distance = table.require(DISTANCE)?;
    let travel_time = table.require(TRAVEL_TIME)?;
    log.rows(table, |row| {
        let ends = cells::ends(row, ends, |name| draft.builder.node(name))?;
        let length_m = cells::metres(row, distance)?;
        let seconds = cells::seconds(row, travel_time)?;
        draft.add_edge(ends, length_m, constant(seconds)?, Road::default()).map(drop)
    })?;
    Ok(draft.finish(log))
}
