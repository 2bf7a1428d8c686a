//! What a schedule costs, and what a change to one does.

use crate::{Duration, Objective, Rules, Time};

/// The sums that the objectives are made of.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct ScheduleCost {
    /// Driving and dwelling from now on.
    pub(crate) vehicle_time: Duration,
    /// The last stop's departure, or the moment at which an idle vehicle can set off.
    pub(crate) finish: Time,
    /// The sum of the starts of all drop-offs.
    pub(crate) dropoffs: Duration,
    /// The sum of the starts of all pickups, and of how long their riders wait for them.
    pub(crate) pickups: Duration,
    pub(crate) waits: Duration,
    /// The walks of those riders.
    pub(crate) walking: Duration,
}

impl ScheduleCost {
    /// What the whole schedule costs under an objective. Only its changes mean anything.
    pub(crate) fn total(&self, rules: &Rules) -> f64 {
        let riders = self.waits * rules.wait_weight + (self.dropoffs - self.pickups) * rules.ride_weight;
        let rides = match rules.objective {
            Objective::VehicleTime => self.vehicle_time.0,
            Objective::AddedTime | Objective::FinishTime => self.finish.0,
            Objective::Weighted => self.vehicle_time.0 * rules.vehicle_weight + riders.0,
            Objective::WeightedAddedTime => self.finish.0 * rules.vehicle_weight + riders.0,
        };
        rides + self.walking.0 * rules.walk_weight
    }
}

/// What the cost of one more request in a schedule depends on. No cost falls as one of these rises, so lower
/// bounds on them give a lower bound on the cost.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CostChange {
    /// From the new request's earliest pickup to its pickup, and to its drop-off.
    pub(crate) wait: Duration,
    pub(crate) trip: Duration,
    pub(crate) ride: Duration,
    pub(crate) finish: Time,
    /// How much later the schedule finishes.
    pub(crate) added: Duration,
    /// How much more the vehicle drives and dwells.
    pub(crate) vehicle_time: Duration,
    /// The sum of the delays to the other drop-offs.
    pub(crate) delay: Duration,
}

impl CostChange {
    /// A lower bound that says nothing. It is finite, so that a weight of zero cancels it.
    pub(crate) const UNBOUNDED: Duration = Duration(-1e12);

    /// The same, with the difference between two states of a schedule as what it does to the vehicle and to others.
    pub(crate) fn between(self, before: &ScheduleCost, after: &ScheduleCost) -> Self {
        Self {
            added: after.finish - before.finish,
            vehicle_time: after.vehicle_time - before.vehicle_time,
            delay: after.dropoffs - before.dropoffs,
            ..self
        }
    }

    #[inline(always)]
    pub(crate) fn cost(&self, rules: &Rules) -> f64 {
        match rules.objective {
            Objective::VehicleTime => self.vehicle_time.0,
            Objective::AddedTime => self.added.0,
            Objective::FinishTime => self.finish.0,
            Objective::Weighted => self.weighted(self.vehicle_time, rules),
            Objective::WeightedAddedTime => self.weighted(self.added, rules),
        }
    }

    #[inline(always)]
    fn weighted(&self, vehicle: Duration, rules: &Rules) -> f64 {
        // The wait and the ride add up to the whole trip. Pricing that as far as both weights go keeps a bound
        // tight while the pickup time is still open.
        let shared = rules.wait_weight.min(rules.ride_weight);
        let own = self.trip * shared
            + self.wait * (rules.wait_weight - shared)
            + self.ride * (rules.ride_weight - shared);
        (own + vehicle * rules.vehicle_weight + self.delay * rules.delay_weight).0
    }
}
