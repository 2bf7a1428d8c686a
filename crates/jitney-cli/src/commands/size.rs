//! `jitney size`.

use std::path::PathBuf;

use jitney_io::internal::{
    GivenSettings, OutputFolder, Prepared, SizeFigures, SizedDay, Sizing, parse_share,
};

use crate::failure::{Failure, Result};
use crate::figures::{percent, span};
use crate::flags::{CostFlags, DayFlags, RuleFlags, ThreadFlags, fleet_size, presets};
use crate::{progress, terminal};

/// The flags of a day that the search sets itself.
const OF_A_GIVEN_FLEET: [&str; 4] = ["vehicles", "fleet", "shifts", "shifts_once"];

/// Find the smallest fleet that serves a share of the requests
#[derive(Debug, clap::Args)]
#[command(after_help = r"Example:
  jitney size --network city.osm.pbf --requests trips.csv --target 95% \
    --cost-per-hour 40 --out study")]
#[command(mut_group("some_fleet", |group| group.required(false)))]
#[command(mut_args(|flag| if OF_A_GIVEN_FLEET.contains(&flag.get_id().as_str()) { flag.hide(true) } else { flag }))]
pub(crate) struct Args {
    /// The folder for sizes.csv, summary.json and report.html
    #[arg(long, value_name = "DIR")]
    out: PathBuf,

    /// The share of the requests to serve, such as 95%
    #[arg(long, value_name = "SHARE", value_parser = parse_share)]
    target: f64,

    /// How often to run each size, with its vehicles placed anew; the mean must meet the target
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u16).range(1..=1000))]
    seeds: u16,

    /// Try no more vehicles than this [default: as many as there are requests]
    #[arg(long, value_name = "COUNT", value_parser = fleet_size())]
    largest: Option<usize>,

    #[command(flatten)]
    day: DayFlags,

    #[command(flatten)]
    costs: CostFlags,

    #[command(flatten)]
    threads: ThreadFlags,

    #[command(flatten)]
    rules: RuleFlags<{ presets::RECOMMENDED }>,
}

pub(crate) fn run(args: Args, given: GivenSettings) -> Result {
    if let Some(flag) = OF_A_GIVEN_FLEET.iter().find(|&&flag| given.contains_key(flag)) {
        return Err(Failure::input(format_args!(
            "jitney size places its own vehicles, so it takes no --{}. Use jitney simulate for a given fleet",
            flag.replace('_', "-")
        )));
    }
    let seeds = (0..u64::from(args.seeds)).map(|offset| args.day.seed.wrapping_add(offset));
    let mut sizing = Sizing::new(args.target, seeds.collect(), args.largest)?;
    args.threads.install(|| {
        let inputs = args.day.read(None, &args.out)?;
        let mut folder = OutputFolder::replace(&args.out, &inputs.files())?;
        Sizing::check(&folder)?;
        let prepared = progress::prepare(&inputs.network, Prepared::new);
        let day = SizedDay {
            inputs: &inputs,
            prepared: &prepared,
            rules: &args.rules.rules,
            rates: args.costs.rates(),
        };
        sizing.run(day, &|fleet, share| {
            terminal::note(format_args!("A fleet of {fleet} served {}", percent(share)))
        })?;
        sizing.write(&inputs.title, &given, &mut folder)?;

        sizing.warnings().iter().skip(inputs.warnings().count()).for_each(terminal::warn);
        let fleet = sizing.fleet()?;
        terminal::print(format_args!(
            "{}\nA fleet of {fleet} serves {}, and is the smallest to meet the target.\n\
             The results are in {}. Open report.html there in a browser.",
            table(&sizing.sizes()),
            percent(sizing.served_share(fleet)),
            args.out.display()
        ))
    })
}

fn table(sizes: &[SizeFigures]) -> String {
    let line = |[fleet, served, wait, cost]: [&str; 4]| {
        format!("{fleet:>8}{served:>9}{wait:>11}{cost:>16}").trim_end().to_owned() + "\n"
    };
    let has_costs = sizes.iter().any(|size| size.cost_per_ride.is_some());
    let mut text = line(["Vehicles", "Served", "Wait", if has_costs { "Cost of a ride" } else { "" }]);
    for size in sizes {
        text += &line([
            &size.fleet.to_string(),
            &size.served_share.map(|share| percent(share.mean)).unwrap_or_default(),
            &size.wait_s.map(|wait| span(wait.mean)).unwrap_or_default(),
            &size.cost_per_ride.map(|cost| format!("{:.2}", cost.mean)).unwrap_or_default(),
        ]);
    }
    text
}
