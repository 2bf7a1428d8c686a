//! Where a service runs.

use std::path::PathBuf;

use jitney_io::internal::CoverageSources;

#[derive(Debug, clap::Args)]
pub(crate) struct CoverageFlags {
    /// Riders walk to and from stops: a table, a GTFS feed, MATSim's stops, or any for every node
    #[arg(long, value_name = "FILE|any")]
    stops: Option<PathBuf>,

    /// GeoJSON polygons, one of which must hold both ends of a ride
    #[arg(long, value_name = "FILE")]
    area: Option<PathBuf>,
}

impl CoverageFlags {
    pub(crate) fn sources(&self) -> CoverageSources {
        CoverageSources { stops: self.stops.as_deref().map(Into::into), area: self.area.clone() }
    }
}
