//! The field's public benchmark instances: reads one, plans it, and writes its solution.

mod formats;
mod lines;
mod stops;

use std::io::Read;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::Instant;

use jitney::{Instance, InstanceSolution, Planner, PlannerProgress};

use self::formats::Format;
use super::GivenSettings;
use super::planning::PlanSearch;
use crate::file::{OutputFolder, unpack};
use crate::{Error, Result};

const SOLUTION: &str = "solution.txt";
const SUMMARY: &str = "summary.json";

/// An instance, as its file has it.
#[derive(Clone, Debug)]
pub struct Benchmark {
    path: PathBuf,
    format: Format,
    instance: Instance,
}

/// The best plan that was found for a [`Benchmark`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BenchmarkPlan {
    /// Its routes and their cost.
    pub solution: InstanceSolution,
    /// How it was found.
    pub search: PlanSearch,
}

impl Benchmark {
    /// Tells the format by the file's content.
    pub fn read(path: &Path) -> Result<Self> {
        let mut bytes = Vec::new();
        unpack::open(path)?.read_to_end(&mut bytes).map_err(|error| Error::reading(path, &error))?;
        let (format, instance) =
            formats::parse(&encoding_rs::UTF_8.decode(&bytes).0).map_err(|error| error.in_file(path))?;
        Ok(Self { path: path.into(), format, instance })
    }

    /// How many requests it has.
    pub fn requests(&self) -> usize {
        self.instance.requests.len()
    }

    /// Plans it for the objective of its own set. If `listener` breaks, the best plan so far is returned.
    pub fn plan(
        &self,
        planner: &Planner,
        mut listener: impl FnMut(&PlannerProgress) -> ControlFlow<()>,
    ) -> Result<BenchmarkPlan> {
        let mut planner = planner.clone();
        planner.fewest_vehicles |= self.format.wants_fewest_vehicles();
        let mut search = PlanSearch::new(&planner);
        let start = Instant::now();
        let solved = planner.solve(&self.instance, |progress| search.note(progress, listener(progress)));
        search.seconds = start.elapsed().as_secs_f64();
        Ok(BenchmarkPlan {
            solution: solved.map_err(|error| Error::from(error).in_file(&self.path))?,
            search,
        })
    }

    /// What to tell the user if the plan leaves requests out.
    pub fn warning(&self, plan: &BenchmarkPlan) -> Option<String> {
        let unserved = &plan.solution.unserved;
        let pickup = self.instance.requests[*unserved.first()?].pickup;
        Some(format!(
            "{} of {} requests found no place, such as the one picked up at stop {pickup}, so this is no whole solution. \
             Search for longer, or check that the instance has one",
            unserved.len(),
            self.requests()
        ))
    }

    /// Checks, before the work is done, that [`Self::write`] would overwrite nothing that it must not.
    pub fn check(folder: &OutputFolder) -> Result<()> {
        [SOLUTION, SUMMARY].into_iter().try_for_each(|name| folder.check(name))
    }

    /// Writes `solution.txt` and `summary.json`, and commits them.
    pub fn write(
        &self,
        plan: &BenchmarkPlan,
        settings: &GivenSettings,
        folder: &mut OutputFolder,
    ) -> Result<()> {
        let InstanceSolution { routes, unserved, cost, .. } = &plan.solution;
        folder.write(SOLUTION, |out| {
            for (route, number) in routes.iter().zip(1..) {
                let stops: String = route.iter().map(|stop| format!(" {stop}")).collect();
                writeln!(out, "Route {number}:{stops}")?;
            }
            Ok(())
        })?;
        let summary = serde_json::json!({
            "version": env!("CARGO_PKG_VERSION"),
            "format": self.format.name(),
            "requests": self.requests(),
            "served": self.requests() - unserved.len(),
            "rejected": unserved.len(),
            "vehicles_used": routes.len(),
            "cost": cost,
            "plan": plan.search,
            "settings": settings,
            "warnings": Vec::from_iter(self.warning(plan)),
        });
        folder.write(SUMMARY, |out| writeln!(out, "{summary:#}"))?;
        folder.commit()
    }
}
