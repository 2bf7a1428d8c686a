//! Runs one of the paper's operators on whole schedules, and keeps the functions that it needs.

use std::time::{Duration, Instant};

use super::compounds::Compounds;
use super::steps::Route;
use super::{cubic, linear, quadratic};
use crate::Algorithm;
use crate::insertion::problem::Problem;
use crate::insertion::rank::Insertion;
use crate::routing::QueryContext;
use crate::schedule::Schedule;

#[derive(Clone)]
pub(crate) struct Operator {
    pub(crate) algorithm: Algorithm,
    /// By schedule number. A schedule's are built when it is first searched.
    compounds: Vec<Compounds>,
    /// The memory that they take, and the time spent building them.
    pub(crate) bytes: usize,
    pub(crate) building: Duration,
}

impl Operator {
    pub(crate) fn new(algorithm: Algorithm) -> Self {
        Self { algorithm, compounds: Vec::new(), bytes: 0, building: Duration::ZERO }
    }

    /// Drops all functions, because travel times have changed.
    pub(crate) fn clear(&mut self) {
        self.compounds.clear();
        self.bytes = 0;
    }

    /// Whether the argument of the quadratic and linear operators holds. They know no breaks, and one shift.
    pub(crate) fn holds_for(problem: &Problem, schedule: &Schedule) -> bool {
        problem.earlier_is_better(schedule) && schedule.stops().count() + 1 == schedule.activities.len()
    }

    /// The best insertion into one schedule. Where a rule breaks the operator's argument, all pairs are driven.
    pub(crate) fn best(
        &mut self,
        problem: &Problem,
        schedule: &Schedule,
        number: usize,
        context: &mut QueryContext,
    ) -> Option<Insertion> {
        let has_profiles = !context.is_static() && context.is_continuous();
        if self.algorithm == Algorithm::Cubic || !Self::holds_for(problem, schedule) || !has_profiles {
            return cubic::best(problem, schedule, number, context);
        }
        self.compounds.resize_with(self.compounds.len().max(number + 1), Compounds::default);
        let compounds = &mut self.compounds[number];
        if !compounds.is_for(schedule) {
            let clock = Instant::now();
            self.bytes -= compounds.bytes();
            compounds.update(self.algorithm, schedule, context);
            self.bytes += compounds.bytes();
            self.building += clock.elapsed();
        }
        let route = Route { problem, schedule, number, compounds };
        if self.algorithm == Algorithm::Quadratic {
            quadratic::best(&route, context)
        } else {
            linear::best(&route, context)
        }
    }

    /// The best insertion into each of the `count` best schedules, with no bounds.
    pub(crate) fn best_of_all(
        &mut self,
        problem: &Problem,
        schedules: &[Schedule],
        count: usize,
        context: &mut QueryContext,
    ) -> Vec<Insertion> {
        let serving = schedules
            .iter()
            .enumerate()
            .filter(|(_, schedule)| schedule.in_service && problem.permits(schedule));
        let mut found: Vec<_> =
            serving.filter_map(|(number, schedule)| self.best(problem, schedule, number, context)).collect();
        found.sort_by_key(Insertion::rank);
        found.truncate(count);
        found
    }
}
