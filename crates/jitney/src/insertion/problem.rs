//! What is to be inserted, and how insertions are compared.

use crate::fleet::{Route, Terms};
use crate::routing::Navigator;
use crate::{Booking, Duration, NodeId, Objective, Rules, StopKind, Time, VehicleId};

/// Costs are compared in steps of 2^-16 s, so that rounding in the last digits decides nothing.
const STEPS_PER_SECOND: f64 = 65_536.0;
/// Round costs, which are common, lie well inside a step.
const STEP_OFFSET: f64 = 0.381_966;

/// A request to be placed, at one moment and under one set of rules.
pub(crate) struct Problem<'a> {
    pub(crate) rules: &'a Rules,
    pub(crate) now: Time,
    pub(crate) booking: Booking,
    pub(crate) pickup: Terms,
    pub(crate) dropoff: Terms,
    /// Whether a new stop can only delay the later ones. A stop-only node can open a faster way.
    pub(crate) only_delays: bool,
}

/// The times of a new route that its cost depends on. No cost falls as one of them rises, so lower bounds
/// on them give a lower bound on the cost.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tally {
    pub(crate) pickup: Time,
    pub(crate) dropoff: Time,
    pub(crate) ride: Duration,
    pub(crate) finish: Time,
    /// How much later the route finishes.
    pub(crate) added: Duration,
    /// The sum of the delays to the other drop-offs.
    pub(crate) delay: Duration,
}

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
    pub(crate) fn new(cost: i64, vehicle: VehicleId, (pickup, dropoff): (usize, usize)) -> Self {
        Self { cost, vehicle, dropoff: dropoff as u32, pickup: pickup as u32 }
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

/// A feasible insertion.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Insertion {
    pub(crate) vehicle: VehicleId,
    pub(crate) gaps: (usize, usize),
    pub(crate) pickup: Time,
    pub(crate) dropoff: Time,
    pub(crate) cost: f64,
}

impl Insertion {
    pub(crate) fn rank(&self) -> Rank {
        Rank::new(Rank::steps(self.cost), self.vehicle, self.gaps)
    }

    /// Replaces `best` by `other` if that is better.
    pub(super) fn keep_better(best: &mut Option<Self>, other: Option<Self>) {
        *best = best.iter().copied().chain(other).min_by_key(Self::rank);
    }
}

impl<'a> Problem<'a> {
    pub(crate) fn new(rules: &'a Rules, now: Time, booking: Booking, navigator: &Navigator) -> Self {
        let [pickup, dropoff] =
            [StopKind::Pickup, StopKind::Dropoff].map(|kind| Terms::new(&booking, kind, rules));
        let pickup = Terms { limit: pickup.limit.min(dropoff.limit), ..pickup };
        Self {
            rules,
            now,
            booking,
            pickup,
            dropoff,
            only_delays: !navigator.outlook.roads.junctions.has_stop_only,
        }
    }

    /// Whether the new riders fit into a gap.
    #[inline]
    pub(crate) fn fits(&self, route: &Route, gap: usize) -> bool {
        self.booking.request.load.fits_in(route.room(gap))
    }

    /// The quadratic and linear operators rest on this: of two ways to reach a stop with the new riders on
    /// board, the earlier is never worse. A limit on ride time or a sum of delays makes the past matter too.
    pub(crate) fn earlier_is_better(&self, route: &Route) -> bool {
        self.earlier_is_better_for_all() && route.stops.iter().all(|stop| stop.ride_limit.is_none())
    }

    /// `earlier_is_better`, as far as the request and the rules go.
    pub(crate) fn earlier_is_better_for_all(&self) -> bool {
        self.rules.objective != Objective::Weighted
            && !self.booking.promise.max_ride_time.is_finite()
            && self.only_delays
    }

    #[inline]
    pub(crate) fn cost(&self, tally: &Tally) -> f64 {
        let rules = self.rules;
        match rules.objective {
            Objective::AddedTime => tally.added.0,
            Objective::FinishTime => tally.finish.0,
            Objective::Weighted => {
                // The wait and the ride add up to the whole trip. Pricing that as far as both weights go
                // keeps a bound tight while the pickup time is still open.
                let (shared, earliest) = (rules.wait_weight.min(rules.ride_weight), self.pickup.earliest);
                let own = (tally.dropoff - earliest) * shared
                    + (tally.pickup - earliest) * (rules.wait_weight - shared)
                    + tally.ride * (rules.ride_weight - shared);
                (own + tally.added * rules.vehicle_weight + tally.delay * rules.delay_weight).0
            }
        }
    }

    /// The start of the pickup if it goes into `gap`, by one query.
    pub(super) fn pick_up(&self, route: &Route, gap: usize, navigator: &mut Navigator) -> Option<Time> {
        let (from, depart) = route.gap_start(gap, self.now);
        let start =
            navigator.arrival(from, self.pickup.node, depart, self.pickup.limit)?.max(self.pickup.earliest);
        start.keeps(self.pickup.limit).then_some(start)
    }

    /// Completes an insertion that leaves `from` at `leave` for the drop-off: one query there, one on to the
    /// next stop, and that stop's compound function to the finish.
    pub(super) fn drop_off(
        &self,
        (route, compounds): (&Route, &super::Compounds),
        (gaps, pickup): ((usize, usize), Time),
        (from, leave): (NodeId, Time),
        navigator: &mut Navigator,
    ) -> Option<Insertion> {
        let dropoff = navigator.arrival(from, self.dropoff.node, leave, self.dropoff.limit)?;
        let (mut last, mut finish) = (self.dropoff.node, self.dropoff.leave(dropoff));
        if let (Some(next), Some(end)) = (route.stops.get(gaps.1), route.stops.last()) {
            let arrival =
                navigator.arrival(last, next.terms.node, finish, compounds.latest(route, gaps.1))?;
            let at_end = compounds.carry(route, (gaps.1, route.stops.len() - 1), arrival, navigator)?;
            (last, finish) = (end.terms.node, end.terms.leave(at_end));
        }
        route.end(navigator, last, finish, route.end_limit)?;
        let added = finish - route.finish(self.now);
        let tally = Tally { pickup, dropoff, ride: dropoff - pickup, finish, added, delay: Duration::ZERO };
        Some(Insertion { vehicle: route.vehicle.id, gaps, pickup, dropoff, cost: self.cost(&tally) })
    }
}
