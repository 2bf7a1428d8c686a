//! How a network is to be read.

use std::path::PathBuf;

use super::city::About;
use super::reading::Reading;
use crate::Result;
use crate::table::TableOptions;
use crate::time::time_zone;

/// What a network's files leave open, and the traffic to put on it. Start from the default, and set the fields
/// that you need. Messages name them by their flags.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct NetworkOptions {
    /// `--speeds`: files of traffic. An OSRM speed file takes its time of day after its path: `am.csv@08:00`.
    pub speeds: Vec<PathBuf>,
    /// `--rush-hour`: assume two daily peaks on every road that has no other traffic.
    pub rush_hour: bool,
    /// `--crs`: the system of `x` and `y`, such as `EPSG:32632`. It overrides what the files say.
    pub crs: Option<String>,
    /// `--time-zone`: the zone whose clock the traffic follows, such as `Europe/Vienna`.
    pub time_zone: Option<String>,
    /// `--mode`: the mode whose links a MATSim network keeps, besides those for cars, drt and taxis.
    pub mode: Option<String>,
    /// `--profile`: `car`, `taxi` or `bus`, for the roads of OpenStreetMap, SUMO and GraphML that may be used.
    pub profile: Option<String>,
    /// `--osm`: `likely` for travel times with delays, which is the default, `at-limit` for those at the speed limit,
    /// or `legacy` for the network that the first release made of a map.
    pub osm: Option<String>,
    /// `--snap-to-nodes`: points snap to the nearest node, and not to the nearest road.
    pub snap_to_nodes: bool,
    /// The credit that the data's licence asks for, where the format does not tell it.
    pub credit: Option<String>,
    /// How to read the network's tables. `columns` and `sheet`, which are meant for requests, do not apply.
    #[doc(hidden)]
    pub tables: TableOptions,
}

impl NetworkOptions {
    pub(super) fn about(&self) -> Result<About> {
        Ok(About {
            crs: self.crs.as_deref().map(str::parse).transpose()?,
            time_zone: self.time_zone.as_deref().map(time_zone).transpose()?,
            credit: self.credit.clone(),
            assumed_traffic: false,
            snap_to_nodes: self.snap_to_nodes,
        })
    }

    pub(super) fn reading(&self) -> Result<Reading> {
        Ok(Reading {
            profile: self.profile.as_deref().map(str::parse).transpose()?.unwrap_or_default(),
            osm: self.osm.as_deref().map(str::parse).transpose()?.unwrap_or_default(),
        })
    }

    pub(super) fn table_options(&self) -> TableOptions {
        TableOptions { columns: Vec::new(), sheet: None, ..self.tables.clone() }
    }
}
