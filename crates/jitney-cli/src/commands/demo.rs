//! `jitney demo`.

use std::path::PathBuf;

use jitney_io::internal::{Fleet, GivenSettings, InputOptions, Inputs, ScenarioSources, write_demo};
use jitney_io::{City, NetworkOptions};

use super::serve::ServiceFlags;
use crate::failure::Result;
use crate::flags::{OutputFlags, RuleFlags, ThreadFlags, fleet_size};
use crate::terminal;

/// Generate a city with a river and rush hours, and dispatch a day in it
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  jitney demo
  jitney demo --fleet 60 --rebalance --out smaller-fleet
  jitney demo --serve")]
#[command(mut_group("ServiceFlags", |group| group.requires("serve")))]
pub(crate) struct Args {
    /// The folder for the results; the city's own files go into its folder `inputs`
    #[arg(long, value_name = "DIR", default_value = "jitney-demo")]
    out: PathBuf,

    /// How many requests the day has
    #[arg(long, value_name = "COUNT", default_value_t = 8000)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    trips: u32,

    /// How many vehicles serve them
    #[arg(long, value_name = "COUNT", default_value_t = 80, value_parser = fleet_size())]
    fleet: usize,

    /// Take bookings in the city on a live map, in place of the day; they last only with --database
    #[arg(long, conflicts_with_all = ["tracks", "no_report", "explain"], help_heading = "Service")]
    serve: bool,

    #[command(flatten)]
    service: ServiceFlags,

    #[command(flatten)]
    threads: ThreadFlags,

    #[command(flatten)]
    outputs: OutputFlags,

    #[command(flatten)]
    rules: RuleFlags,
}

pub(crate) fn run(args: Args, mut given: GivenSettings) -> Result {
    args.threads.install(|| {
        let folder = args.out.join("inputs");
        let [network, requests, vehicles] =
            ["network", "requests.csv", "vehicles.csv"].map(|name| folder.join(name));
        write_demo(&folder, args.trips as usize, args.fleet)?;

        // The day is read back from its files, so that `jitney simulate` on them gives just these results.
        let city = City::load(&network, &NetworkOptions::default())?;
        if args.serve {
            return super::serve::demo(city, &vehicles, args.rules.rules, args.service);
        }
        let sources = ScenarioSources::new(requests.as_path(), Fleet::Table(vehicles.as_path().into()));
        let mut inputs = Inputs::read(&city, &sources, &InputOptions::default())?;
        inputs.title = "A day in the demo city".into();
        given.retain(|name, _| name != "trips" && name != "fleet");
        for (name, path) in [("network", &network), ("requests", &requests), ("vehicles", &vehicles)] {
            given.insert(name.into(), path.to_string_lossy().into());
        }
        super::simulate::simulate(inputs, args.rules.rules, given, &args.outputs, &args.out)?;

        let [network, requests, vehicles] = [&network, &requests, &vehicles].map(|path| path.display());
        terminal::print(format_args!(
            "\nIts inputs are yours to copy and change. For example, try a shorter wait:\n  \
             jitney simulate --network {network} --requests {requests} \\\n    \
             --vehicles {vehicles} --max-wait 5m --out shorter-wait"
        ))
    })
}
