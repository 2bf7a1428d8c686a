//! `jitney serve`.

use std::collections::HashMap;
use std::net::{SocketAddr, ToSocketAddrs};
use std::path::{Path, PathBuf};

use jitney::{Duration, NodeId, Rules};
use jitney_io::City;
use jitney_io::internal::{
    InputOptions, LoadedCoverage, LoadedFleet, Source, live_scenery, read_fleet, read_vehicles,
};
use jitney_server::{Clock, Service, Settings};
use tracing_subscriber::filter::LevelFilter;

use crate::failure::{Failure, Result};
use crate::flags::{CoverageFlags, NetworkFlags, RuleFlags, TableFlags, metres};
use crate::terminal;

const HEADING: &str = "Service";

/// Take bookings over HTTP, and keep them through a crash
///
/// With JITNEY_TOKEN set, every route that shows or changes data needs it as a bearer token. Without it, the
/// service listens on loopback only.
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  jitney serve --network city --vehicles fleet.csv\n  \
    JITNEY_TOKEN=... jitney serve --network city --listen 0.0.0.0:8080 \\\n    --database postgres://jitney@db/rides")]
pub(crate) struct Args {
    #[command(flatten)]
    network: NetworkFlags,

    /// The fleet for a new database; one that is in use keeps its own
    #[arg(long, value_name = "FILE")]
    vehicles: Option<PathBuf>,

    /// Shifts and breaks for the vehicles of a new database
    #[arg(long, value_name = "FILE", requires = "vehicles")]
    shifts: Option<PathBuf>,

    #[command(flatten)]
    coverage: CoverageFlags,

    /// How far a point may lie from its node [default: 250]
    #[arg(long, value_name = "METRES", value_parser = metres)]
    max_snap: Option<f64>,

    #[command(flatten)]
    service: ServiceFlags,

    #[command(flatten)]
    tables: TableFlags,

    #[command(flatten)]
    rules: RuleFlags,
}

/// The flags that `jitney demo --serve` has too.
#[derive(Debug, clap::Args)]
pub(crate) struct ServiceFlags {
    /// An SQLite file or a postgres:// URL, whose password may come from PGPASSWORD [default: jitney.db]
    #[arg(long, value_name = "PATH|URL", help_heading = HEADING)]
    database: Option<String>,

    /// The address and port; port 0 takes a free one
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1:8080", value_parser = address, help_heading = HEADING)]
    listen: SocketAddr,

    /// Follow real time, or the time that each write carries
    #[arg(long, value_name = "CLOCK", default_value = "wall", value_parser = ["wall", "manual"], help_heading = HEADING)]
    clock: String,

    /// The date from whose midnight a new database counts seconds [default: today, or the first date sent]
    #[arg(long, value_name = "DATE", help_heading = HEADING)]
    first_day: Option<String>,

    /// Move a database over to changed roads or traffic, keeping its bookings
    #[arg(long, help_heading = HEADING)]
    adopt_network: bool,

    /// Let only a driver's report make a stop; an overdue vehicle's plan slips with the clock
    #[arg(long, value_name = "on|off", num_args = 0..=1, default_value = "off", default_missing_value = "on",
        value_parser = ["on", "off"], hide_possible_values = true, help_heading = HEADING)]
    confirm_stops: String,

    /// Let an incident count from when it is entered; with off, plans ignore it until it starts
    #[arg(long, value_name = "on|off", num_args = 0..=1, default_value = "on", default_missing_value = "on",
        value_parser = ["on", "off"], hide_possible_values = true, help_heading = HEADING)]
    incidents_ahead: String,

    /// More tokens, one a line: `operator TOKEN`, `booking TOKEN` or `driver TOKEN VEHICLE`
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    tokens: Option<PathBuf>,

    /// Erase closed requests this long after their pickup time, such as 90d [default: never]
    #[arg(long, value_name = "DURATION", value_parser = age, help_heading = HEADING)]
    keep: Option<Duration>,

    /// How much to log, as lines of JSON on standard error; debug has every call
    #[arg(long, value_name = "off|error|warn|info|debug", default_value = "info", help_heading = HEADING)]
    log_level: LevelFilter,
}

pub(crate) fn run(args: Args) -> Result {
    let mut options = args.tables.options();
    options.max_snap = args.max_snap.unwrap_or(options.max_snap);
    let shifts = args.shifts.map(Source::from);
    let start_on = |network: &NetworkFlags| {
        let city = network.load(&options.table)?;
        let LoadedCoverage { coverage, stop_names, warnings } =
            args.coverage.sources().read(&city, &options)?;
        warnings.iter().for_each(terminal::warn);
        let mut rules = args.rules.rules.clone();
        rules.coverage = coverage.clone();
        let mut options = options.clone();
        options.coverage = coverage;
        let fleet = args.vehicles.as_ref().map(|file| read_fleet(file, shifts.as_ref(), &city, &options));
        Ok::<_, Failure>(start(city, fleet.transpose()?, stop_names, &options, rules, &args.service))
    };
    let refusal = match start_on(&args.network)? {
        Err(error) if error.is_other_network() => error,
        started => return serve(started),
    };
    // The first release read OpenStreetMap in another way, and its databases keep that network.
    let Some(legacy) = args.network.with_legacy_osm() else { return serve(Err(refusal)) };
    match start_on(&legacy)? {
        Err(error) if error.is_other_network() => serve(Err(refusal)),
        Err(error) => serve(Err(error)),
        Ok(service) => {
            terminal::note(
                "the database keeps the first release's reading of this map. To move to today's, give --adopt-network",
            );
            serve(Ok(service))
        }
    }
}

/// The demo starts afresh each time, unless it is given a database.
pub(super) fn demo(city: City, vehicles: &Path, rules: Rules, mut flags: ServiceFlags) -> Result {
    let folder = tempfile::tempdir()
        .map_err(|error| Failure::other(format_args!("cannot make a temporary folder: {error}")))?;
    flags.database.get_or_insert_with(|| folder.path().join("demo.db").display().to_string());
    let options = InputOptions::default();
    let fleet = read_vehicles(vehicles, &city, &options)?;
    serve(start(city, Some(fleet), HashMap::new(), &options, rules, &flags))
}

fn start(
    city: City,
    fleet: Option<LoadedFleet>,
    stop_names: HashMap<NodeId, String>,
    options: &InputOptions,
    rules: Rules,
    flags: &ServiceFlags,
) -> jitney_server::Result<Service> {
    fleet.iter().flat_map(|fleet| &fleet.warnings).for_each(terminal::warn);
    let roads = jitney_report::live_roads(city.network(), &live_scenery(&city, &stop_names), city.credit());
    let mut settings = Settings::new(city)
        .rules(rules)
        .fleet(fleet)
        .stop_names(stop_names)
        .listen(flags.listen)
        .clock(if flags.clock == "manual" { Clock::Manual } else { Clock::Wall })
        .first_day(flags.first_day.clone())
        .adopt_network(flags.adopt_network)
        .confirm_stops(flags.confirm_stops == "on")
        .incidents_ahead(flags.incidents_ahead == "on")
        .token_file(flags.tokens.clone())
        .keep(flags.keep)
        .max_snap(options.max_snap)
        .token(std::env::var_os("JITNEY_TOKEN").map(|token| token.to_string_lossy().into()))
        .live_map(jitney_report::live_html(), roads, jitney_report::driver_html());
    if let Some(database) = &flags.database {
        settings = settings.database(database);
    }

    // A program that embeds jitney may have a subscriber already, and then that one gets the logs.
    let logs =
        tracing_subscriber::fmt().json().flatten_event(true).with_target(false).log_internal_errors(false);
    let _ = logs.with_max_level(flags.log_level).with_writer(std::io::stderr).try_init();
    settings.start()
}

/// Serves until the process is told to stop.
fn serve(started: jitney_server::Result<Service>) -> Result {
    // The service is no less useful if nobody reads its standard output.
    let announce = |address| drop(terminal::print(format_args!("Serving on http://{address}/")));
    Ok(started?.run_until_signal(announce)?)
}

/// A bare number is refused, since `90` for 90 days would erase all but the last 90 seconds.
fn age(text: &str) -> Result<Duration, &'static str> {
    let age = match text.strip_suffix('d') {
        Some(days) => format!("{days}h").parse().map(|hours: Duration| hours * 24.0).ok(),
        None => text.parse().ok().filter(|_| text.ends_with(char::is_alphabetic)),
    };
    age.ok_or("give a duration with its unit, such as 90d or 12h, or none")
}

fn address(text: &str) -> Result<SocketAddr, &'static str> {
    let found = text.to_socket_addrs().ok().and_then(|addresses| addresses.min_by_key(SocketAddr::is_ipv6));
    found.ok_or("give a host and a port, such as 127.0.0.1:8080")
}
