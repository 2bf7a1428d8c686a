//! How a planner ranks whole plans.

use std::cmp::Ordering;

use crate::Rules;
use crate::schedule::Schedule;
use crate::solution::Solution;

/// How good a plan is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Score {
    pub(crate) unserved: usize,
    pub(crate) vehicles: usize,
    pub(crate) cost: f64,
}

/// What counts once as many as possible are served.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    LeastCost,
    FewestVehicles,
}

impl Goal {
    pub(crate) fn compare(self, a: &Score, b: &Score) -> Ordering {
        let vehicles =
            if self == Self::FewestVehicles { a.vehicles.cmp(&b.vehicles) } else { Ordering::Equal };
        a.unserved.cmp(&b.unserved).then(vehicles).then(a.cost.total_cmp(&b.cost))
    }
}

/// The best plan so far.
#[derive(Clone)]
pub(crate) struct Best {
    pub(crate) score: Score,
    pub(crate) schedules: Vec<Schedule>,
}

pub(super) fn total_cost(solution: &Solution, rules: &Rules) -> f64 {
    solution.schedules().iter().map(|schedule| schedule.cost(solution.now()).total(rules)).sum()
}

/// How many vehicles have a stop.
pub(super) fn vehicles(solution: &Solution) -> usize {
    solution.schedules().iter().filter(|schedule| schedule.has_stops()).count()
}
