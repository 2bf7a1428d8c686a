//! `jitney demand`.

use std::path::PathBuf;

use clap::ArgGroup;
use jitney_io::internal::{Demand, DemandSource, parse_share};

use crate::failure::Result;
use crate::flags::{NetworkFlags, TableFlags};
use crate::{single_file, terminal};

/// Make up a day of requests, from the map alone or from flows between zones
#[derive(Debug, clap::Args)]
#[command(after_help = r"Examples:
  jitney demand --network city.osm.pbf --trips 800 --out assumed.csv
  jitney demand --network city.osm.pbf --flows flows.csv \
    --zones districts.geojson --out assumed.csv")]
#[command(group(ArgGroup::new("source").args(["trips", "flows"]).required(true)))]
pub(crate) struct Args {
    #[command(flatten)]
    network: NetworkFlags,

    /// How many trips to draw, where the map has homes, work and shops
    #[arg(long, value_name = "COUNT")]
    trips: Option<usize>,

    /// In place of --trips: a table of origin, destination, trips and optionally hour, or a square matrix
    #[arg(long, value_name = "FILE", requires = "zones")]
    flows: Option<PathBuf>,

    /// The zones of the flows: GeoJSON polygons, or a table of centroids or nodes
    #[arg(long, value_name = "FILE", conflicts_with = "trips")]
    zones: Option<PathBuf>,

    /// The requests file to write
    #[arg(long, value_name = "FILE")]
    out: PathBuf,

    /// GeoJSON polygons within which every trip starts and ends
    #[arg(long, value_name = "FILE")]
    area: Option<PathBuf>,

    /// The share of trips that are booked up to four hours ahead, such as 30%
    #[arg(long, value_name = "SHARE", default_value = "0", value_parser = parse_share)]
    booked_ahead: f64,

    /// The seed of every random draw
    #[arg(long, value_name = "K", default_value_t = 0)]
    seed: u64,

    #[command(flatten)]
    tables: TableFlags,
}

pub(crate) fn run(args: Args) -> Result {
    let mut options = args.tables.options();
    options.seed = args.seed;
    let city = args.network.load(&options.table)?;
    let given = [&args.flows, &args.zones, &args.area].into_iter().flatten();
    single_file::refuse_input(&args.out, "--out", city.files().iter().chain(given))?;

    let mut demand = Demand::new(match args.flows.as_deref().zip(args.zones.as_deref()) {
        Some((flows, zones)) => DemandSource::Flows { flows: flows.into(), zones: zones.into() },
        None => DemandSource::Trips(args.trips.unwrap_or_default()),
    });
    demand.area = args.area;
    demand.booked_ahead = args.booked_ahead;
    let drawn = demand.draw(&city, &options)?;
    drawn.warnings.iter().for_each(terminal::warn);
    single_file::write(&args.out, |out| drawn.table().write_csv(out))?;
    drawn.notes.iter().for_each(terminal::note);
    terminal::print(format_args!("Wrote {} trips to {}", drawn.count(), args.out.display()))
}
