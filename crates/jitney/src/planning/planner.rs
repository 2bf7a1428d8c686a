//! The planner's public calls.

use std::ops::ControlFlow;

use super::budget::Budget;
use super::instance::{Instance, InstanceSolution};
use super::settings::{Planner, PlannerProgress};
use super::{day, team};
use crate::optimize::{Best, MatrixInserter};
use crate::{Outcome, RequestId, Result, Simulation};

impl Planner {
    /// Plans all the trips that a simulation has yet to decide, and then plays the day.
    ///
    /// A trip's `time` is its earliest pickup, unless it has another. The plan rests on the usual
    /// traffic and the first fleet. Incidents, cancellations and changes to the fleet then happen to it, and it is
    /// repaired as in any simulation.
    ///
    /// `progress` is called several times a second. If it breaks, the best plan so far is played.
    pub fn plan(
        &self,
        simulation: Simulation,
        progress: impl FnMut(&PlannerProgress) -> ControlFlow<()>,
    ) -> Outcome {
        day::plan(self, simulation, progress)
    }

    /// Plans an instance. `progress` is as for [`Self::plan`].
    pub fn solve(
        &self,
        instance: &Instance,
        mut progress: impl FnMut(&PlannerProgress) -> ControlFlow<()>,
    ) -> Result<InstanceSolution> {
        instance.check()?;
        let budget = Budget::of(self);
        let rules = Instance::rules();
        let requests: Vec<RequestId> = (0..instance.requests.len() as u64).map(RequestId).collect();
        let mut inserters: Vec<_> = (0..budget.threads)
            .map(|_| MatrixInserter { rules: &rules, matrix: instance.matrix() })
            .collect();
        let report = |found: PlannerProgress, best: Option<&Best>| {
            let cost = best.map_or(0.0, |best| instance.solution(&best.schedules).cost);
            progress(&PlannerProgress { cost, ..found })
        };
        let empty = instance.empty_solution(&rules);
        let best = team::best_plan(self, &budget, empty, &requests, &mut inserters, report);
        Ok(instance.solution(&best.schedules))
    }
}
