//! `jitney plan`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use jitney::Planner;
use jitney_io::internal::{
    Benchmark, GivenSettings, OutputFolder, Prepared, USUAL_TIME_LIMIT, parse_time_limit,
};

use super::simulate::tell;
use crate::failure::{Failure, Result};
use crate::flags::{DayFlags, ProblemFlags, RunFlags};
use crate::{progress, terminal};

/// The flags that mean something for an instance, which brings its own fleet and rules.
const FOR_AN_INSTANCE: [&str; 5] = ["instance", "time_limit", "iterations", "seed", "fewest_vehicles"];

/// Plan a whole day whose requests are all known, and write a run sheet for each driver
#[derive(Debug, clap::Args)]
#[command(after_help = r"Examples:
  jitney plan --network city.osm.pbf --requests trips.csv --vehicles vans.csv \
    --time-limit 2m --out tomorrow
  jitney plan --instance instance.txt --iterations 1000 --out solved")]
#[command(mut_arg("explain", |flag| flag.hide(true)))]
#[command(mut_arg("threads", |flag| flag.help("How many threads search; more find a better plan in the same time [default: one for each core]")))]
pub(crate) struct Args {
    /// The folder for the results, which replace those of an earlier run
    #[arg(long, value_name = "DIR")]
    out: PathBuf,

    #[command(flatten)]
    problem: ProblemFlags,

    /// How long to search; Ctrl-C ends it sooner, with the best plan so far [default: 30s]
    #[arg(long, value_name = "DURATION", value_parser = parse_time_limit)]
    time_limit: Option<Duration>,

    /// In place of a time: search for this many steps, so that the same --seed gives the same plan
    #[arg(long, value_name = "N", conflicts_with = "time_limit")]
    iterations: Option<u64>,

    /// Use as few vehicles as serve the most requests, and only then lower the cost
    #[arg(long)]
    fewest_vehicles: bool,

    #[command(flatten)]
    run: RunFlags,
}

pub(crate) fn run(args: Args, given: GivenSettings) -> Result {
    args.run.threads.install(|| match &args.problem {
        ProblemFlags::Day(day) => plan_day(&args, day, given),
        ProblemFlags::Instance { file, seed } => plan_instance(&args, file, *seed, &given),
    })
}

impl Args {
    fn planner(&self, seed: u64) -> Planner {
        let mut planner = Planner::default();
        planner.iterations = self.iterations;
        planner.time_limit = self.time_limit.or(self.iterations.is_none().then_some(USUAL_TIME_LIMIT));
        planner.seed = seed;
        planner.threads = rayon::current_num_threads();
        planner.fewest_vehicles = self.fewest_vehicles;
        planner
    }
}

fn plan_day(args: &Args, day: &DayFlags, given: GivenSettings) -> Result {
    if given.contains_key("explain") {
        return Err(Failure::input(
            "--explain tells of one decision, and a plan is made as a whole. requests.csv has the reason for each request that is left out",
        ));
    }
    let out = &args.out;
    let RunFlags { fleet_changes, outputs, rules, .. } = &args.run;
    let inputs = day.read(fleet_changes.as_deref(), out)?;
    let network = inputs.network.clone();
    let mut folder = OutputFolder::replace(out, &inputs.files())?;
    let run = outputs.run(inputs, rules.rules.clone())?.given(given);
    run.check(&folder)?;
    let prepared = progress::prepare(&network, Prepared::new);
    let results = run.plan(&args.planner(day.seed), &prepared, progress::best_plan()?)?;
    results.write(&mut folder)?;
    tell(&results, outputs, out)?;
    terminal::print("run_sheets.html has a page for each driver.")
}

fn plan_instance(args: &Args, file: &Path, seed: u64, given: &GivenSettings) -> Result {
    if let Some(flag) = given.keys().find(|flag| !FOR_AN_INSTANCE.contains(&flag.as_str())) {
        let flag = flag.replace('_', "-");
        return Err(Failure::input(format_args!(
            "an instance brings its own fleet and rules, so --instance takes no --{flag}"
        )));
    }
    let benchmark = Benchmark::read(file)?;
    let mut folder = OutputFolder::replace(&args.out, &[file.into()])?;
    Benchmark::check(&folder)?;
    let plan = benchmark.plan(&args.planner(seed), progress::best_plan()?)?;
    benchmark.write(&plan, given, &mut folder)?;
    benchmark.warning(&plan).iter().for_each(terminal::warn);
    terminal::print(format_args!(
        "Served     {} of {} requests\nVehicles   {}\nCost       {:.2}\n\nThe routes are in {}.",
        benchmark.requests() - plan.solution.unserved.len(),
        benchmark.requests(),
        plan.solution.routes.len(),
        plan.solution.cost,
        args.out.join("solution.txt").display()
    ))
}
