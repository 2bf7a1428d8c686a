//! The road network, and the traffic on it.

use std::path::{Path, PathBuf};

use jitney_io::internal::TableOptions;
use jitney_io::{City, NetworkOptions};

use crate::failure::Result;
use crate::terminal;

/// `--network`, and how to read it.
#[derive(Clone, Debug, clap::Args)]
pub(crate) struct NetworkFlags {
    /// The roads: jitney's own folder, an OpenStreetMap extract, or a TPGR, FleetPy, MATSim, SUMO or GraphML network
    #[arg(long, value_name = "PATH")]
    network: PathBuf,

    #[command(flatten)]
    roads: RoadFlags,
}

impl NetworkFlags {
    pub(crate) fn mode(&self) -> Option<String> {
        self.roads.mode.clone()
    }

    /// The same flags with `--osm legacy`, if they name a map as the first release's could.
    pub(crate) fn with_legacy_osm(&self) -> Option<Self> {
        let is_plain = self.roads.osm.is_none() && self.roads.profile.is_none();
        let mut legacy = self.clone();
        legacy.roads.osm = Some("legacy".into());
        (is_plain && City::is_osm_extract(&self.network)).then_some(legacy)
    }

    /// Reads the network and prints its warnings, and how well any speeds matched.
    pub(crate) fn load(&self, tables: &TableOptions) -> Result<City> {
        let city = self.roads.load(&self.network, tables)?;
        if !self.roads.speeds.is_empty() {
            city.notes().iter().for_each(terminal::note);
        }
        Ok(city)
    }
}

/// How to read a network.
#[derive(Clone, Debug, clap::Args)]
pub(crate) struct RoadFlags {
    /// Traffic: hourly speeds by node pair, OSRM speeds with their time (am.csv@08:00), factors by hour and
    /// road class, MATSim change events or FleetPy dynamics; may be repeated
    #[arg(long, value_name = "FILE", help_heading = "Network")]
    speeds: Vec<PathBuf>,

    /// Assume a morning and an evening peak on every road that has no other traffic
    #[arg(long, help_heading = "Network")]
    rush_hour: bool,

    /// The system of the network's x and y, such as EPSG:32632, so that lon and lat can be used with it
    #[arg(long, value_name = "CODE", help_heading = "Network")]
    crs: Option<String>,

    /// The network's local clock, such as America/New_York, for times that carry a zone
    #[arg(long, value_name = "NAME", help_heading = "Network")]
    time_zone: Option<String>,

    /// The MATSim mode of the service: its links are kept, and its legs become requests [default: drt and taxi]
    #[arg(long, value_name = "NAME", help_heading = "Network")]
    mode: Option<String>,

    /// The vehicles' rights and size, which decide the roads of a map that they may use [default: car]
    #[arg(long, value_name = "car|taxi|bus", help_heading = "Network")]
    profile: Option<String>,

    /// OpenStreetMap's travel times: with delays, at the speed limit, or the whole map as the first release read it
    /// [default: likely]
    #[arg(long, value_name = "likely|at-limit|legacy", help_heading = "Network")]
    osm: Option<String>,

    /// Snap points to the nearest node, and not to the nearest road
    #[arg(long, help_heading = "Network")]
    snap_to_nodes: bool,
}

impl RoadFlags {
    /// Reads a network and prints its warnings.
    pub(crate) fn load(&self, path: &Path, tables: &TableOptions) -> Result<City> {
        let mut options = NetworkOptions::default();
        options.speeds.clone_from(&self.speeds);
        options.rush_hour = self.rush_hour;
        options.crs.clone_from(&self.crs);
        options.time_zone.clone_from(&self.time_zone);
        options.mode.clone_from(&self.mode);
        options.profile.clone_from(&self.profile);
        options.osm.clone_from(&self.osm);
        options.snap_to_nodes = self.snap_to_nodes;
        options.tables.clone_from(tables);
        let city = City::load(path, &options)?;
        city.warnings().iter().for_each(terminal::warn);
        Ok(city)
    }
}
