//! Loads a road network for the [`jitney`] dispatcher, and finds the node for a point on it.
//!
//! [`City::load`] reads jitney's own folder, OpenStreetMap, TPGR, FleetPy, MATSim, SUMO and GraphML.
//!
//! ```
//! use jitney::{Router, Time};
//! use jitney_io::{City, NetworkOptions, Point, Snapper};
//!
//! # let temporary = tempfile::tempdir()?;
//! # let folder = temporary.path();
//! std::fs::write(folder.join("nodes.csv"), "id,lon,lat\nquay,7.42,43.73\nhill,7.43,43.74\n")?;
//! let edges = "from,to,length_m,travel_time_s\nquay,hill,1400,180\nhill,quay,1400,150\n";
//! std::fs::write(folder.join("edges.csv"), edges)?;
//!
//! let city = City::load(folder, &NetworkOptions::default())?;
//! city.warnings().iter().for_each(|warning| eprintln!("{warning}"));
//!
//! let snapper = Snapper::new(&city, 250.0);
//! let from = snapper.snap(Point::LonLat([7.4203, 43.7301]))?.ok_or("no road is near")?;
//! let to = city.network().node("hill").ok_or("no such node")?;
//! let arrival = Router::new(city.network()).arrival(from, to, Time::from_seconds(28_800.0))?;
//! assert_eq!(arrival, Some(Time::from_seconds(28_980.0)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The default features `parquet` and `xlsx` add those kinds of table, as for [`NetworkOptions::speeds`].
//!
//! What these pages show is stable. Hidden items serve jitney's other crates, and may change in any release.

// What the four jobs share.
mod error;
mod file;
mod ids;
mod letters;
mod matsim;
mod time;
mod words;

// The four jobs. A study reads a scenario, which lies on a network, and all of them read tables.
mod network;
mod scenario;
mod study;
mod table;

pub use error::{Error, Result};
pub use network::snap::{Point, Snapper};
pub use network::{City, NetworkOptions};

/// What the command, the service and the Python package share: readers of requests and fleets, whole runs, and
/// their writers. It has no promise of stability, and may change in any release.
#[doc(hidden)]
pub mod internal {

    pub use crate::file::OutputFolder;
    pub use crate::ids::Ids;
    pub use crate::network::Crs;
    pub use crate::scenario::{
        CoverageSources, Fleet, InputOptions, LoadedCoverage, LoadedFleet, LoadedQueries, LoadedScenario,
        Sample, ScenarioSources, answers_table, read_fleet, read_queries, read_vehicles,
    };
    pub use crate::study::{
        Benchmark, Demand, DemandSource, Distribution, DrawnDemand, Experiment, Findings, GivenSettings,
        Inputs, Prepared, PreparedByDay, Rates, Results, Run, SizeFigures, SizedDay, Sizing, Summary, Sweep,
        USUAL_TIME_LIMIT, live_scenery, parse_share, parse_time_limit, write_demo,
    };
    pub use crate::table::write::{Column, Table};
    pub use crate::table::{DecimalMark, Source, TableOptions, Tally, TextColumn, TimeUnitFlag};
    pub use crate::time::{Calendar, DateOrder, Weekdays};
}
