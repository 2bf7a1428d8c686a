//! An insertion, and how two are compared.

use crate::routing::TravelTimes;
use crate::schedule::{Gaps, Schedule};
use crate::solution::Solution;
use crate::{Booking, Rules, Time, VehicleId};

/// Costs are compared in steps of 2^-16 s, so that rounding in the last digits decides nothing.
const STEPS_PER_SECOND: f64 = 65_536.0;
/// Round costs, which are common, lie well inside a step.
const STEP_OFFSET: f64 = 0.381_966;

/// The one rule for ties: the least cost, then the lowest vehicle id, then the earliest gap for the
/// drop-off, then the earliest gap for the pickup.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank {
    cost: i64,
    vehicle: VehicleId,
    dropoff: u32,
    pickup: u32,
}

impl Rank {
    /// Costs that are this far apart do not tie.
    pub(super) const STEP: f64 = 1.0 / STEPS_PER_SECOND;

    fn new(cost: i64, vehicle: VehicleId, gaps: Gaps) -> Self {
        Self { cost, vehicle, dropoff: gaps.dropoff as u32, pickup: gaps.pickup as u32 }
    }

    /// A rank that is not after that of an insertion into these gaps, whose cost is at least `bound`.
    #[inline]
    pub(super) fn below(bound: f64, vehicle: VehicleId, gaps: Gaps) -> Self {
        Self::new(Self::steps_below(bound), vehicle, gaps)
    }

    /// A cost in whole steps.
    #[inline]
    fn steps(cost: f64) -> i64 {
        let scaled = cost * STEPS_PER_SECOND + STEP_OFFSET;
        let toward_zero = scaled as i64;
        toward_zero.saturating_sub(i64::from(scaled < toward_zero as f64))
    }

    /// A lower bound in whole steps. Rounding cannot lift it above the exact cost.
    #[inline]
    pub(crate) fn steps_below(bound: f64) -> i64 {
        Self::steps(bound - 1e-7)
    }

    pub(crate) fn cost_steps(&self) -> i64 {
        self.cost
    }
}

/// Where a booking's stops go.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Placement {
    pub(crate) schedule: usize,
    /// The old and the new index of a break that moves first, to make room.
    pub(crate) break_move: Option<(usize, usize)>,
    pub(crate) gaps: Gaps,
}

impl Placement {
    pub(crate) fn new(schedule: usize, gaps: Gaps) -> Self {
        Self { schedule, break_move: None, gaps }
    }

    /// How many of a schedule's stops come before the pickup, and before the drop-off.
    pub(crate) fn stop_positions(&self, schedule: &Schedule) -> (usize, usize) {
        let stops_before = |gap: usize| match self.break_move {
            None => schedule.activities[..gap].iter().filter(|activity| activity.is_stop()).count(),
            Some((from, to)) => {
                let others = schedule.activities.iter().enumerate().filter(|(index, _)| *index != from);
                others.take(gap - usize::from(to < gap)).filter(|(_, activity)| activity.is_stop()).count()
            }
        };
        (stops_before(self.gaps.pickup), stops_before(self.gaps.dropoff))
    }

    /// Puts a booking there. A search must have found that feasible.
    pub(crate) fn apply(
        &self,
        booking: &Booking,
        solution: &mut Solution,
        rules: &Rules,
        travel_times: &mut impl TravelTimes,
    ) {
        assert!(self.try_apply(booking, solution, rules, travel_times), "the search has driven every leg");
    }

    /// Puts a booking there. It returns what `Solution::edit` does.
    #[must_use]
    pub(crate) fn try_apply(
        &self,
        booking: &Booking,
        solution: &mut Solution,
        rules: &Rules,
        travel_times: &mut impl TravelTimes,
    ) -> bool {
        let now = solution.now();
        let move_break = |(from, to)| {
            solution.edit(self.schedule, travel_times, |schedule| schedule.reorder(from, to, now))
        };
        self.break_move.is_none_or(move_break)
            && solution.insert(booking, self.schedule, self.gaps, rules, travel_times)
    }
}

/// A feasible insertion.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Insertion {
    pub(crate) vehicle: VehicleId,
    pub(crate) placement: Placement,
    pub(crate) pickup: Time,
    pub(crate) dropoff: Time,
    pub(crate) cost: f64,
}

impl Insertion {
    pub(crate) fn rank(&self) -> Rank {
        Rank::new(Rank::steps(self.cost), self.vehicle, self.placement.gaps)
    }

    /// Replaces `best` by `other` if that is better.
    pub(super) fn keep_better(best: &mut Option<Self>, other: Option<Self>) {
        *best = best.iter().copied().chain(other).min_by_key(Self::rank);
    }
}
