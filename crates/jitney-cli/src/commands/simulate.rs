//! `jitney simulate`.

use std::path::{Path, PathBuf};

use jitney::Rules;
use jitney_io::internal::{GivenSettings, Inputs, OutputFolder, Prepared, Results};

use crate::failure::Result;
use crate::flags::{DayFlags, OutputFlags, RunFlags};
use crate::{figures, progress, terminal};

/// Dispatch a day of requests, and write what became of each
#[derive(Debug, clap::Args)]
#[command(after_help = r"Examples:
  jitney simulate --network city.osm.pbf --requests trips.csv --fleet 50 \
    --out run
  jitney simulate --network city --requests trips.csv --vehicles vans.csv \
    --max-wait 5m --rebalance --out run")]
pub(crate) struct Args {
    /// The folder for the results, which replace those of an earlier run
    #[arg(long, value_name = "DIR")]
    out: PathBuf,

    #[command(flatten)]
    day: DayFlags,

    #[command(flatten)]
    run: RunFlags,
}

pub(crate) fn run(Args { out, day, run }: Args, given: GivenSettings) -> Result {
    run.threads.install(|| {
        let inputs = day.read(run.fleet_changes.as_deref(), &out)?;
        simulate(inputs, run.rules.rules, given, &run.outputs, &out)
    })
}

/// Runs the day, writes its results, and prints its figures.
pub(super) fn simulate(
    inputs: Inputs,
    rules: Rules,
    given: GivenSettings,
    outputs: &OutputFlags,
    out: &Path,
) -> Result {
    let network = inputs.network.clone();
    let mut folder = OutputFolder::replace(out, &inputs.files())?;
    let run = outputs.run(inputs, rules)?.given(given);
    run.check(&folder)?;
    let results =
        run.simulate(&progress::prepare(&network, Prepared::for_one_run), progress::bar("requests"))?;
    results.write(&mut folder)?;
    tell(&results, outputs, out)
}

/// Prints a run's figures, with the notes and warnings that were not yet printed when its inputs were read.
pub(super) fn tell(results: &Results, outputs: &OutputFlags, out: &Path) -> Result {
    let summary = results.summary();
    let told_notes = results.inputs().day.notes.len();
    let told_warnings = results.inputs().warnings().count();
    summary.notes.iter().skip(told_notes).for_each(terminal::note);
    summary.warnings.iter().skip(told_warnings).for_each(terminal::warn);
    for explanation in results.explanations() {
        terminal::print(format_args!("{}\n", explanation.describe(results.inputs())))?;
    }
    let hint = if outputs.no_report { "" } else { ". Open report.html there in a browser" };
    terminal::print(format_args!("{}\nThe results are in {}{hint}.", figures::table(summary), out.display()))
}
