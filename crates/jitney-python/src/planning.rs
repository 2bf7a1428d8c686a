//! A day or a benchmark instance that is planned in advance.

use std::path::PathBuf;

use jitney::Planner;
use jitney_io::internal::{Benchmark, OutputFolder, USUAL_TIME_LIMIT, parse_time_limit};
use pyo3::prelude::*;

use crate::background;
use crate::errors::{Failure, Result};
use crate::network::Network;
use crate::results::Results;
use crate::settings::Settings;
use crate::simulation::{Day, Recording, Tables};

/// How to search.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Search {
    time_limit: Option<String>,
    iterations: Option<u64>,
    fewest_vehicles: bool,
    threads: Option<i64>,
}

impl Search {
    /// A planner for the threads of the current pool.
    fn planner(&self, seed: u64) -> Result<Planner> {
        let mut planner = Planner::default();
        let time_limit = self.time_limit.as_deref().map(parse_time_limit).transpose()?;
        planner.time_limit = time_limit.or(self.iterations.is_none().then_some(USUAL_TIME_LIMIT));
        planner.iterations = self.iterations;
        planner.fewest_vehicles = self.fewest_vehicles;
        planner.seed = seed;
        planner.threads = rayon::current_num_threads();
        Ok(planner)
    }
}

/// `progress` is told how many requests the best plan so far serves, and of how many.
#[pyfunction]
pub(crate) fn plan(
    py: Python<'_>,
    network: Network,
    tables: Tables,
    settings: Settings,
    recording: Recording,
    search: Search,
    progress: Option<&Bound<'_, PyAny>>,
) -> Result<Results> {
    let day = Day::new(tables, settings)?;
    background::run(py, search.threads, progress, move |shared| {
        let planner = search.planner(day.settings.options.seed)?;
        let run = day.read(&network, recording)?;
        let prepared = network.prepared(run.first_day())?;
        let results =
            run.plan(&planner, prepared, |best| shared.report(best.served, best.served + best.unserved))?;
        Ok(Results::new(results, &network))
    })
}

/// Writes the files of the best plan into `folder`, and returns its routes. `flags` are those that would give the same
/// search, as a JSON object, and `progress` is as for `plan`.
#[pyfunction]
pub(crate) fn plan_instance(
    py: Python<'_>,
    path: PathBuf,
    seed: u64,
    search: Search,
    flags: &str,
    folder: PathBuf,
    progress: Option<&Bound<'_, PyAny>>,
) -> Result<Vec<Vec<usize>>> {
    let flags = serde_json::from_str(flags).map_err(Failure::other)?;
    let (benchmark, plan) = background::run(py, search.threads, progress, move |shared| {
        let benchmark = Benchmark::read(&path)?;
        let plan = benchmark
            .plan(&search.planner(seed)?, |best| shared.report(best.served, best.served + best.unserved))?;
        Ok((benchmark, plan))
    })?;
    benchmark.write(&plan, &flags, &mut OutputFolder::replace(folder, &[])?)?;
    Ok(plan.solution.routes)
}
