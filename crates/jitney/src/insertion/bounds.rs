//! Quick lower bounds on the cost of a request: for a bucket of gaps, for one gap, and for a pair of gaps.
//!
//! Each takes every leg at a time that no drive can beat. Arriving sooner never makes a later stop later, so
//! a limit that is missed here is missed in truth, and a cost found here is never too high.

use std::ops::Range;

use super::filter::{GapFilter, PassedGap, PickupLimits};
use super::prefix::{LegBound, Prefix};
use super::problem::Problem;
use crate::cache::prefetch;
use crate::routing::{LowerBounds, NodeLabel, Roads, WindowLabels};
use crate::schedule::{Activity, CostChange, Gaps, Position, Schedule, Times};
use crate::solution::{Bucket, Gap, GapClass, GapIndex};
use crate::{Duration, NodeId, Time};

/// The activities after a pickup whose labels are loaded together. Few drop-offs go further back.
const LOOK_AHEAD: usize = 6;

/// What tight labels save one half of a search, in the uses that `Windows` counts.
const USES_OF_A_SEARCH: u32 = 4;

/// The labels of a request's two ends. It is kept between requests for its memory.
#[derive(Clone, Default)]
pub(super) struct RequestLabels {
    to_origin: NodeLabel,
    from_origin: NodeLabel,
    to_destination: NodeLabel,
    from_destination: NodeLabel,
    /// The least drive from the origin to the destination.
    least_drive: Duration,
    /// The least time from the start of the pickup to the drop-off.
    pub(super) least_ride: Duration,
    /// No later pickup keeps both limits.
    last_pickup: Time,
}

impl RequestLabels {
    pub(super) fn prepare(&mut self, problem: &Problem, bounds: &LowerBounds) {
        let roads = &*bounds.roads;
        let trip = trip_labels(problem, bounds);
        trip.set_source(roads, problem.origin(), &mut self.from_origin);
        trip.set_target(roads, problem.destination(), &mut self.to_destination);
        trip.set_source(roads, problem.destination(), &mut self.from_destination);
        self.least_drive = Duration(trip.node_to(roads, problem.origin(), &self.to_destination));
        let is_one_stop = problem.rules.shared_dwell && problem.origin() == problem.destination();
        self.least_ride = if is_one_stop { Duration::ZERO } else { problem.pickup.dwell + self.least_drive };
        self.last_pickup = problem.pickup.limit.min(problem.dropoff.limit - self.least_ride);
        self.approach_labels(problem, bounds).set_target(roads, problem.origin(), &mut self.to_origin);
        for span in [approach_span(problem, self.last_pickup, roads), trip_span(problem)] {
            bounds.want(span.start, span.end, USES_OF_A_SEARCH);
        }
    }

    fn approach_labels<'a>(&self, problem: &Problem, bounds: &'a LowerBounds) -> WindowLabels<'a> {
        let span = approach_span(problem, self.last_pickup, &bounds.roads);
        bounds.labels(span.start, span.end)
    }
}

/// A vehicle that would be too early is held back, so only the drives shortly before the pickup matter.
pub(super) fn approach_span(problem: &Problem, last_pickup: Time, roads: &Roads) -> Range<Time> {
    let from = problem.now.max(problem.pickup.earliest_arrival - roads.usual_drive());
    from..last_pickup.max(from) + Duration::ROUNDING
}

pub(super) fn trip_span(problem: &Problem) -> Range<Time> {
    let ends = problem.dropoff.limit.min(problem.pickup.limit + problem.booking.promise.max_ride_time);
    problem.pickup.earliest.max(problem.now)..ends + Duration::ROUNDING
}

fn trip_labels<'a>(problem: &Problem, bounds: &'a LowerBounds) -> WindowLabels<'a> {
    let span = trip_span(problem);
    bounds.labels(span.start, span.end)
}

/// A gap that may take the pickup, with bounds on the drives to the origin and on to the next activity.
#[derive(Clone, Copy)]
pub(super) struct PickupCandidate {
    pub(super) schedule: u32,
    pub(super) gap: u32,
    approach: Duration,
    onward: Duration,
}

pub(super) struct InsertionBounds<'a> {
    pub(super) problem: &'a Problem<'a>,
    bounds: &'a LowerBounds,
    pub(super) roads: &'a Roads,
    labels: &'a RequestLabels,
    /// Labels for the way to the pickup, which hold from `approach_from` on.
    approach: WindowLabels<'a>,
    approach_from: Time,
    /// Labels for all that follows, which hold until `horizon`.
    trip: WindowLabels<'a>,
    horizon: Time,
}

impl<'a> InsertionBounds<'a> {
    /// `labels` must have been prepared for this problem.
    pub(super) fn new(problem: &'a Problem<'a>, bounds: &'a LowerBounds, labels: &'a RequestLabels) -> Self {
        let approach = labels.approach_labels(problem, bounds);
        let trip = trip_labels(problem, bounds);
        let approach_from = bounds.valid_from(approach);
        Self {
            problem,
            bounds,
            roads: &bounds.roads,
            labels,
            approach,
            approach_from,
            trip,
            horizon: bounds.horizon(trip),
        }
    }

    /// Passes on each bucket within reach of the pickup, with a bound on the approach and on the cost.
    pub(super) fn buckets<'b>(&self, index: &'b GapIndex, mut visit: impl FnMut(&'b Bucket, Duration, f64)) {
        let Problem { now, pickup, .. } = self.problem;
        for (cell, bound) in
            self.approach.cells_to(self.roads, &self.labels.to_origin).into_iter().enumerate()
        {
            let approach = self.valid_approach(bound.into(), *now);
            let start = (*now + approach).max(pickup.earliest);
            if !start.keeps(self.labels.last_pickup) {
                continue;
            }
            for class in GapClass::ALL {
                let bucket = index.bucket(cell, class);
                if !bucket.keys().is_empty() {
                    visit(
                        bucket,
                        approach,
                        self.bucket_change(class, approach, start).cost(self.problem.rules),
                    );
                }
            }
        }
    }

    #[inline]
    pub(super) fn bucket_change(&self, class: GapClass, approach: Duration, start: Time) -> CostChange {
        let Problem { now, pickup, dropoff, .. } = self.problem;
        let own = self.own_change(start);
        match class {
            GapClass::Last => {
                let added = approach + pickup.least_dwell() + self.labels.least_drive + dropoff.least_dwell();
                CostChange { added, vehicle_time: added, ..own }
            }
            // With no wait, the vehicle time grows as the finish does.
            GapClass::Busy if pickup.earliest <= *now => own,
            GapClass::Busy => CostChange { vehicle_time: CostChange::UNBOUNDED, ..own },
            GapClass::Open => {
                let unbounded = CostChange::UNBOUNDED;
                CostChange { added: unbounded, vehicle_time: unbounded, delay: unbounded, ..own }
            }
        }
    }

    /// A filter for the gaps of an index.
    pub(super) fn filter<'b>(&self) -> GapFilter<'b> {
        GapFilter::new(self.trip.cells_from(self.roads, &self.labels.from_origin))
    }

    /// Passes on each gap of these buckets that may take the pickup, with a bound on every insertion that starts there.
    /// Each bucket comes with a bound on its approach.
    pub(super) fn pickups<'b>(
        &self,
        buckets: &[(&'b Bucket, Duration)],
        filter: &mut GapFilter<'b>,
        mut visit: impl FnMut(f64, PickupCandidate),
    ) {
        let limits =
            PickupLimits::new(self.problem, self.labels.last_pickup, self.approach_from, self.horizon);
        for (index, &(bucket, approach)) in buckets.iter().enumerate() {
            buckets.get(index + 2).into_iter().for_each(|next| prefetch(next.0.keys()));
            filter.scan(bucket, &limits, approach.0 as f32);
        }
        let passed = filter.refine(
            &limits,
            self.problem.origin(),
            |nodes| self.nodes_to_origin(nodes),
            |nodes| self.nodes_from_origin(nodes),
        );
        for PassedGap { gap, approach, onward, .. } in passed {
            let from = gap.start(self.problem.now);
            let approach = self.valid_approach(approach.into(), from.ready);
            let onward = Duration(onward.into());
            let pickup = self.pickup_times(&from, approach);
            let next_arrival = self.next_arrival(gap, &pickup, onward);
            let change = self.gap_change(gap, &from, &pickup, next_arrival);
            let is_in_time = pickup.start.keeps(self.labels.last_pickup) && next_arrival.keeps(gap.latest);
            if is_in_time && (gap.stop_follows || change.finish.keeps(gap.latest)) {
                let candidate = PickupCandidate { schedule: gap.schedule, gap: gap.index, approach, onward };
                visit(change.cost(self.problem.rules), candidate);
            }
        }
    }

    #[inline(always)]
    fn pickup_times(&self, from: &Position, approach: Duration) -> Times {
        let pickup = &self.problem.pickup;
        pickup.serve(from, LegBound::always(approach).leg(pickup, from))
    }

    /// A bound on the arrival at the end of a gap that takes the pickup.
    #[inline(always)]
    fn next_arrival(&self, gap: &Gap, pickup: &Times, onward: Duration) -> Time {
        let is_shared = self.problem.pickup.shares_dwell && gap.to == self.problem.origin();
        if is_shared { pickup.start } else { (pickup.departure + onward).min(self.horizon) }
    }

    #[inline(always)]
    fn gap_change(&self, gap: &Gap, from: &Position, pickup: &Times, next_arrival: Time) -> CostChange {
        let dropoff_dwell = self.problem.dropoff.least_dwell();
        let old_finish = gap.finish.max(self.problem.now);
        let mut change = self.own_change(pickup.start);
        // The new stops cost at least their own time, less all that the others could save.
        change.vehicle_time = pickup.vehicle_time + dropoff_dwell - Duration(gap.savings.into());
        if !gap.stop_follows {
            change.vehicle_time += self.labels.least_drive;
        } else {
            // The drop-off lies somewhere on the way to the finish, and takes its dwell.
            change.finish =
                change.finish.max((next_arrival + dropoff_dwell).min(self.horizon) + gap.remaining);
            if gap.only_delays {
                change.finish = change.finish.max(old_finish);
                // A later finish is vehicle time, but for the waits that grow: before the pickup, and before
                // the two legs that change, if those are held back.
                let idle = pickup.departure - from.ready - pickup.vehicle_time
                    + Duration(gap.held_gain.into()) * 2.0;
                change.vehicle_time = change.vehicle_time.max(change.finish - old_finish - idle);
            } else {
                change.delay = CostChange::UNBOUNDED;
            }
        }
        CostChange { added: change.finish - old_finish, ..change }
    }

    /// Passes on each pair of gaps that starts at `candidate` and may be feasible, with a bound on its cost.
    pub(super) fn pairs(
        &self,
        schedule: &Schedule,
        candidate: PickupCandidate,
        mut visit: impl FnMut(Gaps, f64),
    ) {
        let problem = self.problem;
        let first = candidate.gap as usize;
        let ahead =
            schedule.activities[first..].iter().take(LOOK_AHEAD).filter_map(|activity| activity.task.node);
        self.trip.prefetch_nodes_to(self.roads, ahead.clone());
        self.trip.prefetch_nodes_from(self.roads, ahead);

        let mut carrying = Prefix::before(schedule, first, problem.now);
        carrying.add_new(
            &problem.pickup,
            LegBound::always(candidate.approach).leg(&problem.pickup, &carrying.position),
        );
        for gap in problem.dropoff_gaps(schedule, first) {
            let mut to_destination = self.labels.least_drive;
            if gap > first {
                let before = &schedule.activities[gap - 1];
                let mut leg = if gap == first + 1 {
                    self.trip_leg(candidate.onward)
                } else {
                    LegBound::always(before.slack.least)
                };
                let in_time = before.task.earliest.keeps(problem.dropoff.limit)
                    && carrying.add_old_bound(schedule, before, &mut leg);
                let free_from = carrying.position.ready.min(carrying.position.shared_from);
                if !in_time || !free_from.keeps(problem.dropoff.limit) {
                    break;
                }
                to_destination = self.to_destination(before.node);
            }
            if let Some(change) =
                self.pair_change(schedule, carrying, to_destination, &schedule.activities[gap])
            {
                visit(Gaps { pickup: first, dropoff: gap }, change.cost(problem.rules));
            }
        }
    }

    /// A bound on the change if the drop-off comes right after `prefix` and before `next`, unless that misses a limit.
    #[inline(always)]
    fn pair_change(
        &self,
        schedule: &Schedule,
        mut prefix: Prefix,
        to_destination: Duration,
        next: &Activity,
    ) -> Option<CostChange> {
        let dropoff = &self.problem.dropoff;
        let leg = LegBound::always(to_destination).leg(dropoff, &prefix.position);
        let leg = prefix.no_sooner(dropoff, leg, prefix.pickup + self.labels.least_ride);
        if !prefix.add_new(dropoff, leg).start.keeps(dropoff.limit) {
            return None;
        }
        let in_time = match next.task.node {
            // It may be held back until a time that the trip's labels do not cover.
            Some(_) if next.task.earliest_arrival > self.horizon => {
                prefix.add_old_bound(schedule, next, &mut { self.bounds })
            }
            _ => prefix.add_old_bound(schedule, next, &mut self.trip_leg(self.destination_to(next))),
        };
        in_time.then(|| CostChange {
            ride: self.labels.least_ride,
            ..prefix.change(self.problem, schedule, next)
        })
    }

    /// Whether a vehicle that dropped everything could be at the pickup in time.
    pub(super) fn can_reach(&self, schedule: &Schedule) -> bool {
        let from = schedule.gap_start(0, self.problem.now);
        let approach = self.valid_approach(self.to_origin(from.node).0, from.ready);
        self.pickup_times(&from, approach).start.keeps(self.labels.last_pickup)
    }

    pub(super) fn trip_window(&self) -> [f64; 2] {
        [self.trip.window.from, self.trip.window.to]
    }

    /// For each cell, a bound to the origin and one from it.
    pub(super) fn by_cell(&self) -> (Vec<f32>, Vec<f32>) {
        let RequestLabels { to_origin, from_origin, .. } = self.labels;
        (self.approach.cells_to(self.roads, to_origin), self.trip.cells_from(self.roads, from_origin))
    }

    pub(super) fn nodes_to_origin(&self, nodes: &mut [(NodeId, f32)]) {
        self.approach.nodes_to(self.roads, nodes, &self.labels.to_origin);
    }

    pub(super) fn nodes_from_origin(&self, nodes: &mut [(NodeId, f32)]) {
        self.trip.nodes_from(self.roads, &self.labels.from_origin, nodes);
    }

    pub(super) fn last_pickup(&self) -> Time {
        self.labels.last_pickup
    }

    /// This is a bound from the approach labels, and the next four from the trip's.
    #[inline]
    pub(super) fn to_origin(&self, node: NodeId) -> Duration {
        Duration(self.approach.node_to(self.roads, node, &self.labels.to_origin))
    }

    #[inline]
    pub(super) fn origin_to(&self, next: &Activity) -> Duration {
        Duration(
            next.task
                .node
                .map_or(0.0, |node| self.trip.node_from(self.roads, &self.labels.from_origin, node)),
        )
    }

    #[inline]
    pub(super) fn to_destination(&self, node: NodeId) -> Duration {
        Duration(self.trip.node_to(self.roads, node, &self.labels.to_destination))
    }

    #[inline]
    pub(super) fn destination_to(&self, next: &Activity) -> Duration {
        Duration(
            next.task
                .node
                .map_or(0.0, |node| self.trip.node_from(self.roads, &self.labels.from_destination, node)),
        )
    }

    #[inline]
    pub(super) fn between(&self, from: NodeId, to: NodeId) -> Duration {
        Duration(if from == to { 0.0 } else { self.trip.between(self.roads, from, to) })
    }

    #[inline(always)]
    fn valid_approach(&self, bound: f64, ready: Time) -> Duration {
        self.problem.valid_approach(bound, ready, self.approach_from)
    }

    #[inline(always)]
    fn trip_leg(&self, least: Duration) -> LegBound {
        LegBound { least, horizon: self.horizon }
    }

    /// The change that a direct ride from `start` makes by itself.
    #[inline(always)]
    fn own_change(&self, start: Time) -> CostChange {
        let dropoff = start + self.labels.least_ride;
        self.problem.own_change(start, dropoff, dropoff + self.problem.dropoff.dwell)
    }
}
