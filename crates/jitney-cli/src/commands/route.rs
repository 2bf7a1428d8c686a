//! `jitney route`.

use std::io;
use std::path::PathBuf;
use std::time::Instant;

use jitney_io::Error;
use jitney_io::internal::{Prepared, answers_table, read_queries};

use crate::failure::Result;
use crate::flags::{NetworkFlags, TableFlags, ThreadFlags};
use crate::{progress, single_file, terminal};

/// Print the earliest arrival for each query, as CSV
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  jitney route --network city --queries queries.csv > answers.csv")]
pub(crate) struct Args {
    #[command(flatten)]
    network: NetworkFlags,

    /// A table with the columns from, to and depart
    #[arg(long, value_name = "FILE")]
    queries: PathBuf,

    /// The date from which times count, where the queries have no dates
    #[arg(long, value_name = "DATE")]
    first_day: Option<String>,

    /// Write prepare_seconds and query_seconds to this file, as JSON
    #[arg(long, value_name = "FILE")]
    stats: Option<PathBuf>,

    #[command(flatten)]
    threads: ThreadFlags,

    #[command(flatten)]
    tables: TableFlags,
}

pub(crate) fn run(args: Args) -> Result {
    args.threads.install(|| {
        let mut options = args.tables.options();
        options.first_day.clone_from(&args.first_day);
        let city = args.network.load(&options.table)?;
        if let Some(stats) = &args.stats {
            single_file::refuse_input(stats, "--stats", city.files().iter().chain([&args.queries]))?;
        }
        let loaded = read_queries(args.queries.as_path(), &city, &options)?;
        loaded.warnings.iter().for_each(terminal::warn);

        let prepared = progress::prepare(&city.network_from(loaded.first_day())?, Prepared::new);
        let start = Instant::now();
        let arrivals = prepared.router().arrivals(&loaded.queries)?;
        let stats = serde_json::json!({
            "query_seconds": start.elapsed().as_secs_f64(),
            "prepare_seconds": prepared.elapsed().as_secs_f64(),
            "queries": arrivals.len(),
        });
        if let Some(path) = &args.stats {
            std::fs::write(path, format!("{stats:#}\n")).map_err(|error| Error::writing(path, &error))?;
        }
        terminal::printed(
            answers_table(city.network(), &loaded, &arrivals).write_csv(&mut io::stdout().lock()),
        )
    })
}
