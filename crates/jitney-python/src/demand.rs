//! Assumed demand.

use std::path::PathBuf;

use jitney_io::internal::{Demand, DemandSource, parse_share};
use pyo3::prelude::*;

use crate::background;
use crate::errors::{Failure, Result};
use crate::network::Network;
use crate::settings::Settings;
use crate::table::{Columns, Table, export};

/// The arguments of `jitney.demand`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct GivenDemand {
    trips: Option<usize>,
    flows: Option<Table>,
    zones: Option<Table>,
    area: Option<PathBuf>,
    booked_ahead: String,
}

/// The trips, what was assumed, and the warnings.
#[pyfunction]
pub(crate) fn demand(
    py: Python<'_>,
    network: Network,
    given: GivenDemand,
    settings: Settings,
) -> Result<(Columns<'_>, Vec<String>, Vec<String>)> {
    let mut demand = Demand::new(match (given.trips, given.flows, given.zones) {
        (Some(count), None, None) => DemandSource::Trips(count),
        (None, Some(flows), Some(zones)) => DemandSource::Flows { flows: flows.0, zones: zones.0 },
        _ => return Err(Failure::input("give either a number of trips, or both flows and zones")),
    });
    demand.area = given.area;
    demand.booked_ahead = parse_share(&given.booked_ahead).map_err(|error| {
        Failure::input(format_args!("booked_ahead is {}, but {error}", given.booked_ahead))
    })?;
    let drawn = background::run(py, None, None, move |_| Ok(demand.draw(&network.city, &settings.options)?))?;
    let columns = export(py, drawn.table().columns())?;
    Ok((columns, drawn.notes, drawn.warnings))
}
