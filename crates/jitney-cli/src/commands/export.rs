//! `jitney export`.

use std::path::PathBuf;

use jitney_io::internal::{OutputFolder, Prepared, Run};
use jitney_server::RecordedDay;

use crate::failure::Result;
use crate::flags::{CostFlags, NetworkFlags, TableFlags};
use crate::{figures, progress, terminal};

/// Write a day of the service as the files and the report of a run
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  jitney export --network city --day 2030-05-01 --out wednesday")]
pub(crate) struct Args {
    /// A date, or a day's number from 0
    #[arg(long, value_name = "DATE")]
    day: String,

    /// The folder for the results, which replace those of an earlier run
    #[arg(long, value_name = "DIR")]
    out: PathBuf,

    /// The service's SQLite file or postgres:// URL, which may be in use
    #[arg(long, value_name = "PATH|URL", default_value = "jitney.db")]
    database: String,

    /// Also write tracks.csv, with every node that each vehicle visited
    #[arg(long)]
    tracks: bool,

    #[command(flatten)]
    network: NetworkFlags,

    #[command(flatten)]
    tables: TableFlags,

    #[command(flatten)]
    costs: CostFlags,
}

pub(crate) fn run(args: Args) -> Result {
    let city = args.network.load(&args.tables.options().table)?;
    let RecordedDay { inputs, rules, endings, histories } =
        RecordedDay::read(&city, &args.database, &args.day)?;
    inputs.day.notes.iter().for_each(terminal::note);
    inputs.day.warnings.iter().for_each(terminal::warn);
    let database = Some(PathBuf::from(&args.database)).filter(|file| file.exists());
    let sources: Vec<PathBuf> = inputs.files().into_iter().chain(database).collect();
    let mut folder = OutputFolder::replace(&args.out, &sources)?;
    let network = inputs.network.clone();
    let run = Run::new(inputs, rules).rates(args.costs.rates()).tracks(args.tracks);
    run.check(&folder)?;
    let results = run.recorded(&endings, &histories, &progress::prepare(&network, Prepared::for_one_run))?;
    results.write(&mut folder)?;
    let table = figures::table(results.summary());
    terminal::print(format_args!("{table}\nThe results are in {}.", args.out.display()))
}
