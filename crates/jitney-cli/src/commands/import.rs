//! `jitney import`.

use std::path::PathBuf;

use crate::failure::Result;
use crate::flags::{RoadFlags, TextFlags, ThreadFlags};
use crate::terminal;

/// Convert a network to jitney's own folder, and say what was kept and dropped
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  jitney import city.osm.pbf --speeds hourly.csv --out city")]
pub(crate) struct Args {
    /// An OpenStreetMap extract (PBF or XML), a TPGR file, a FleetPy network folder, a MATSim or SUMO
    /// network, OSMnx's GraphML, or one of jitney's own folders
    source: PathBuf,

    /// The folder to write. An earlier import there is replaced
    #[arg(long, value_name = "NETWORK")]
    out: PathBuf,

    #[command(flatten)]
    roads: RoadFlags,

    #[command(flatten)]
    tables: TextFlags,

    #[command(flatten)]
    threads: ThreadFlags,
}

pub(crate) fn run(args: Args) -> Result {
    let city = args.threads.install(|| args.roads.load(&args.source, &args.tables.options()))?;
    city.write(&args.out)?;
    let edges = city.network().edges();
    let total = format!(
        "Wrote {} nodes and {} edges ({:.1} km; {} with traffic) to {}",
        city.network().nodes().len(),
        edges.len(),
        edges.iter().fold(0.0, |sum, edge| sum + edge.length_m) / 1000.0,
        edges.iter().filter(|edge| !edge.travel_time.is_constant()).count(),
        args.out.display(),
    );
    let credit = city.credit().map(|credit| format!("Data {credit}"));
    city.notes().iter().chain(&credit).chain([&total]).try_for_each(terminal::print)
}
