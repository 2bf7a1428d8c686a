//! The inputs of a day: a network, requests, a fleet and incidents.

use std::path::{Path, PathBuf};

use clap::ArgGroup;
use jitney_io::internal::{Fleet, Inputs, Sample, ScenarioSources};

use super::{CoverageFlags, NetworkFlags, TableFlags};
use crate::failure::Result;
use crate::terminal;

const SELECTING: &str = "Selecting and placing requests";

#[derive(Debug, clap::Args)]
#[command(group(ArgGroup::new("some_fleet").args(["vehicles", "fleet"]).required(true)))]
pub(crate) struct DayFlags {
    #[command(flatten)]
    network: NetworkFlags,

    /// The requests: CSV, Parquet, xlsx, FleetPy demand or MATSim plans
    #[arg(long, value_name = "FILE")]
    requests: PathBuf,

    /// The date from which times count, where the requests have no dates
    #[arg(long, value_name = "DATE")]
    first_day: Option<String>,

    /// The fleet: a table of vehicles, or a MATSim fleet
    #[arg(long, value_name = "FILE")]
    vehicles: Option<PathBuf>,

    /// Place this many vehicles of four seats at a seeded sample of the origins
    #[arg(long, value_name = "COUNT", value_parser = fleet_size())]
    fleet: Option<usize>,

    /// Shifts and breaks, which replace those in the table of vehicles
    #[arg(long, value_name = "FILE")]
    shifts: Option<PathBuf>,

    /// Let a shift in clock times hold on the first day only, and not on every day
    #[arg(long)]
    shifts_once: bool,

    #[command(flatten)]
    coverage: CoverageFlags,

    /// Give every vehicle this many seats
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    capacity: Option<u32>,

    /// The seed of every random draw
    #[arg(long, value_name = "K", default_value_t = 0)]
    pub(crate) seed: u64,

    /// Live traffic: roads that are slower, faster or closed for a while
    #[arg(long, value_name = "FILE")]
    incidents: Option<PathBuf>,

    /// Leave out requests before this time, written as in the file
    #[arg(long, value_name = "TIME", help_heading = SELECTING)]
    from: Option<String>,

    /// Leave out requests from this time on
    #[arg(long, value_name = "TIME", help_heading = SELECTING)]
    until: Option<String>,

    /// Keep a seeded sample of the requests, such as 500 or 10%
    #[arg(long, value_name = "COUNT|SHARE", help_heading = SELECTING)]
    sample: Option<Sample>,

    /// How far a point may lie from its road [default: 250]
    #[arg(long, value_name = "METRES", value_parser = metres, help_heading = SELECTING)]
    max_snap: Option<f64>,

    /// Go on even if most points miss the network
    #[arg(long, help_heading = SELECTING)]
    allow_off_network: bool,

    /// Zones as GeoJSON or a table of centroids, to tell results by and for requests that give zone ids
    #[arg(long, value_name = "FILE", help_heading = SELECTING)]
    zones: Option<PathBuf>,

    #[command(flatten)]
    tables: TableFlags,
}

impl DayFlags {
    /// Reads the files, and prints what the readers have to say of them.
    pub(crate) fn read(&self, fleet_changes: Option<&Path>, out: &Path) -> Result<Inputs> {
        let mut options = self.tables.options();
        options.capacity = self.capacity;
        options.shifts_once = self.shifts_once;
        options.first_day.clone_from(&self.first_day);
        options.seed = self.seed;
        options.from.clone_from(&self.from);
        options.until.clone_from(&self.until);
        options.sample = self.sample;
        options.max_snap = self.max_snap.unwrap_or(options.max_snap);
        options.allow_off_network = self.allow_off_network;
        options.zones = self.zones.as_deref().map(Into::into);
        options.mode = self.network.mode();

        // `jitney size` is given no fleet, and starts from one vehicle.
        let placed = Fleet::Placed(self.fleet.unwrap_or(1));
        let fleet = self.vehicles.as_deref().map_or(placed, |file| Fleet::Table(file.into()));
        let mut sources = ScenarioSources::new(self.requests.as_path(), fleet);
        sources.shifts = self.shifts.as_deref().map(Into::into);
        sources.incidents = self.incidents.as_deref().map(Into::into);
        sources.coverage = self.coverage.sources();
        sources.changes = fleet_changes.map(Into::into);

        let mut inputs = Inputs::read(&self.network.load(&options.table)?, &sources, &options)?;
        // Runs are told apart by their folders, so a comparison of them is too.
        if let Some(name) = out.file_name() {
            inputs.title = name.to_string_lossy().into();
        }
        inputs.day.notes.iter().for_each(terminal::note);
        inputs.day.warnings.iter().for_each(terminal::warn);
        Ok(inputs)
    }
}

pub(crate) fn fleet_size() -> clap::builder::RangedU64ValueParser<usize> {
    (1..=1_000_000).into()
}

pub(crate) fn metres(text: &str) -> Result<f64, &'static str> {
    let number = text.strip_suffix('m').unwrap_or(text).trim().parse().ok();
    number.filter(|metres| *metres >= 0.0).ok_or("give a distance in metres, such as 250")
}
