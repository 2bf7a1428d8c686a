//! A day that is planned in advance.

use jitney::Planner;
use jitney_io::internal::{USUAL_TIME_LIMIT, parse_time_limit};
use pyo3::prelude::*;

use crate::background;
use crate::errors::Result;
use crate::network::Network;
use crate::settings::Settings;
use crate::simulation::{Day, Recording, Results, Tables};

/// How to search.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Search {
    time_limit: Option<String>,
    iterations: Option<u64>,
    fewest_vehicles: bool,
    threads: Option<i64>,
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
    let mut planner = Planner::default();
    let time_limit = search.time_limit.as_deref().map(parse_time_limit).transpose()?;
    planner.time_limit = time_limit.or(search.iterations.is_none().then_some(USUAL_TIME_LIMIT));
    planner.iterations = search.iterations;
    planner.fewest_vehicles = search.fewest_vehicles;
    planner.seed = settings.options.seed;
    let day = Day::new(tables, settings)?;
    background::run(py, search.threads, progress, move |shared| {
        planner.threads = rayon::current_num_threads();
        let run = day.read(&network, recording)?;
        let prepared = network.prepared(run.first_day())?;
        let results =
            run.plan(&planner, prepared, |best| shared.report(best.served, best.served + best.unserved))?;
        Ok(Results(results.into()))
    })
}
