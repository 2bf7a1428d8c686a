//! Lower bounds on the cost of a ride whose stops are still open: for a bucket of gaps, for a gap, and for a pair.
//!
//! Each takes a leg to or from an end at the least over its stops, with the loosest of their limits. No bound rises as
//! a leg gets shorter or a limit looser, so it holds for every stop. The costs count from door to door, and leave out
//! the stops' prices.

use std::ops::Range;

use super::end::{End, TaskAmong};
use super::partial::Partial;
use super::reach::StopsInReach;
use crate::insertion::bounds::{approach_span, trip_span};
use crate::insertion::filter::{GapFilter, PassedGap, PickupLimits};
use crate::insertion::prefix::LegBound;
use crate::insertion::problem::Problem;
use crate::routing::{LowerBounds, Roads, SetLabel, WindowLabels};
use crate::schedule::{CostChange, Schedule};
use crate::solution::{Bucket, Gap, GapClass, GapIndex};
use crate::{Duration, NodeId, Time};

/// What tight labels save one half of a search, in the uses that `Windows` counts.
const USES_OF_A_SEARCH: u32 = 20;

/// A request's two ends, with their labels.
pub(super) struct Ends {
    pub(super) pickups: End,
    pub(super) dropoffs: End,
    to_pickup: SetLabel,
    from_pickup: SetLabel,
    to_dropoff: SetLabel,
    from_dropoff: SetLabel,
    /// The least drive from each pickup to any drop-off, and the least of those.
    pub(super) drives: Vec<Duration>,
    pub(super) least_drive: Duration,
    /// No later pickup keeps both limits.
    last_pickup: Time,
    /// The times of the drive to the pickup, and of those that follow.
    approach_span: Range<Time>,
    trip_span: Range<Time>,
}

impl Ends {
    /// `problem` is the ride from door to door. It is `None` if the walks leave no time for a ride.
    pub(super) fn new(problem: &Problem, reach: &StopsInReach, bounds: &LowerBounds) -> Option<Self> {
        let Problem { pickup, dropoff, .. } = *problem;
        let roads = &*bounds.roads;
        let pickups = End::new(problem, pickup, &reach.pickups)?;
        let dropoffs = End::new(problem, dropoff, &reach.dropoffs)?;

        let trip_span = trip_span(problem);
        let trip = bounds.labels(trip_span.start, trip_span.end).labels;
        let to_dropoff = SetLabel::to(trip, roads, &dropoffs.nodes);
        let drives: Vec<Duration> =
            pickups.stops.iter().map(|stop| Duration(to_dropoff.node(trip, roads, stop.walk.stop))).collect();
        let least_drive = drives.iter().copied().reduce(Duration::min)?;
        let last_pickup = pickup.limit.min(dropoffs.any().task.limit - pickup.dwell - least_drive);

        let approach_span = approach_span(problem, last_pickup, roads);
        let approach = bounds.labels(approach_span.start, approach_span.end).labels;
        for span in [&approach_span, &trip_span] {
            bounds.want(span.start, span.end, USES_OF_A_SEARCH);
        }
        Some(Self {
            to_pickup: SetLabel::to(approach, roads, &pickups.nodes),
            from_pickup: SetLabel::from(trip, roads, &pickups.nodes),
            to_dropoff,
            from_dropoff: SetLabel::from(trip, roads, &dropoffs.nodes),
            pickups,
            dropoffs,
            drives,
            least_drive,
            last_pickup,
            approach_span,
            trip_span,
        })
    }
}

/// Bounds on the drives into a new stop, and on from it to the activity that follows.
#[derive(Clone, Copy)]
pub(super) struct Detour {
    there: Duration,
    onward: Duration,
}

/// A pickup in a gap, with bounds on its legs.
#[derive(Clone, Copy)]
pub(super) struct Boarding<'a> {
    pickup: TaskAmong<'a>,
    detour: Detour,
}

pub(super) struct StopBounds<'a> {
    problem: &'a Problem<'a>,
    ends: &'a Ends,
    roads: &'a Roads,
    any_pickup: TaskAmong<'a>,
    /// Labels for the way to the pickup, which hold from `approach_from` on.
    approach: WindowLabels<'a>,
    approach_from: Time,
    /// Labels for all that follows, which hold until `horizon`.
    trip: WindowLabels<'a>,
    horizon: Time,
}

impl<'a> StopBounds<'a> {
    pub(super) fn new(problem: &'a Problem<'a>, ends: &'a Ends, bounds: &'a LowerBounds) -> Self {
        let approach = bounds.labels(ends.approach_span.start, ends.approach_span.end);
        let trip = bounds.labels(ends.trip_span.start, ends.trip_span.end);
        Self {
            problem,
            ends,
            roads: &bounds.roads,
            any_pickup: ends.pickups.any(),
            approach,
            approach_from: bounds.valid_from(approach),
            trip,
            horizon: bounds.horizon(trip),
        }
    }

    /// Passes on each bucket within reach of a pickup, with a bound on the approach and on the cost.
    pub(super) fn buckets<'b>(&self, index: &'b GapIndex, mut visit: impl FnMut(&'b Bucket, Duration, f64)) {
        let now = self.problem.now;
        for (cell, bound) in self.ends.to_pickup.cells(&self.approach, self.roads).into_iter().enumerate() {
            let approach = self.valid_approach(bound.into(), now);
            let is_in_reach = self.pickup_start(now + approach).keeps(self.ends.last_pickup);
            for class in GapClass::ALL.into_iter().filter(|_| is_in_reach) {
                let bucket = index.bucket(cell, class);
                if !bucket.keys().is_empty() {
                    visit(bucket, approach, self.bucket_change(class, approach).cost(self.problem.rules));
                }
            }
        }
    }

    fn bucket_change(&self, class: GapClass, approach: Duration) -> CostChange {
        let arrival = self.problem.now + approach;
        let own = self.own_change(self.pickup_start(arrival));
        let unbounded = CostChange::UNBOUNDED;
        match class {
            GapClass::Last => {
                let added = approach + self.least_dwells() + self.ends.least_drive;
                CostChange { added, vehicle_time: added, ..own }
            }
            // The finish gets no sooner, and all of the time until then is vehicle time but for the wait at the pickup.
            GapClass::Busy => CostChange { vehicle_time: Duration::ZERO - self.longest_wait(arrival), ..own },
            GapClass::Open => {
                CostChange { added: unbounded, vehicle_time: unbounded, delay: unbounded, ..own }
            }
        }
    }

    /// A filter for the gaps of an index.
    pub(super) fn filter<'b>(&self) -> GapFilter<'b> {
        GapFilter::new(self.ends.from_pickup.cells(&self.trip, self.roads))
    }

    /// Passes on each gap of a bucket, which is at least `approach` away, that may take a pickup, with a bound on the
    /// cost of every insertion that starts there.
    pub(super) fn gaps<'b>(
        &self,
        bucket: &'b Bucket,
        approach: Duration,
        filter: &mut GapFilter<'b>,
        mut visit: impl FnMut(&'b Gap, Detour, f64),
    ) {
        let Ends { to_pickup, from_pickup, last_pickup, .. } = self.ends;
        let limits = PickupLimits::new(self.problem, *last_pickup, self.approach_from, self.horizon);
        let bound_each = |set: &SetLabel, labels: WindowLabels, nodes: &mut [(NodeId, f32)]| {
            nodes.iter_mut().for_each(|(node, bound)| *bound = set.node(&labels, self.roads, *node) as f32);
        };
        filter.scan(bucket, &limits, approach.0 as f32);
        let passed = filter.refine(
            &limits,
            self.ends.pickups.nodes[0],
            |nodes| bound_each(to_pickup, self.approach, nodes),
            |nodes| bound_each(from_pickup, self.trip, nodes),
        );
        for PassedGap { gap, approach, onward, .. } in passed {
            let from = gap.start(self.problem.now);
            let there = self.valid_approach(approach.into(), from.ready);
            let arrival =
                if there == Duration::ZERO { from.ready.min(from.shared_from) } else { from.ready + there };
            let detour = Detour { there, onward: Duration(onward.into()) };
            if let Some(change) = self.gap_change(gap, arrival, detour) {
                visit(gap, detour, change.cost(self.problem.rules));
            }
        }
    }

    /// A bound on the change if a gap takes a pickup that is reached no sooner than `arrival`, unless that is too late.
    #[inline]
    fn gap_change(&self, gap: &Gap, arrival: Time, Detour { there, onward }: Detour) -> Option<CostChange> {
        let Problem { pickup, dropoff, now, .. } = self.problem;
        let start = self.pickup_start(arrival);
        let may_share = pickup.shares_dwell && onward == Duration::ZERO;
        let next_arrival = if may_share { start } else { (start + pickup.dwell + onward).min(self.horizon) };
        let mut change = self.own_change(start);
        let is_in_time = start.keeps(self.ends.last_pickup) && next_arrival.keeps(gap.latest);
        if !is_in_time || !(gap.stop_follows || change.finish.keeps(gap.latest)) {
            return None;
        }

        let old_finish = gap.finish.max(*now);
        let last_departure = start + self.longest_wait(arrival) + pickup.dwell;
        let covered = onward.min(self.horizon - last_departure).max(Duration::ZERO);
        let drive = match gap.class {
            _ if !gap.stop_follows => self.ends.least_drive,
            GapClass::Busy => covered,
            // The leg to a rest may cost nothing, but then the ride comes before it.
            _ => covered.min(self.ends.least_drive),
        };
        let dwell = if there == Duration::ZERO { pickup.least_dwell() } else { pickup.dwell };
        change.vehicle_time = there + dwell + drive + dropoff.least_dwell() - Duration(gap.savings.into());
        if gap.stop_follows {
            change.finish = change.finish.max(next_arrival + gap.remaining);
            if gap.only_delays {
                change.finish = change.finish.max(old_finish);
            } else {
                change.delay = CostChange::UNBOUNDED;
            }
        }
        change.added = change.finish - old_finish;
        if gap.class == GapClass::Busy {
            change.vehicle_time = change.vehicle_time.max(change.added - self.longest_wait(arrival));
        }
        Some(change)
    }

    /// A pickup at any of the stops from this one on.
    pub(super) fn any_boarding(&self, first: usize, detour: Detour) -> Boarding<'a> {
        Boarding { pickup: self.ends.pickups.any_from(first), detour }
    }

    /// A pickup at one of the stops, unless the vehicle cannot be there in time.
    pub(super) fn boarding(&self, schedule: &Schedule, gap: usize, index: usize) -> Option<Boarding<'a>> {
        let stop = self.ends.pickups.stops[index].walk.stop;
        let from = schedule.gap_start(gap, self.problem.now);
        let there = self.valid_approach(self.approach.between(self.roads, from.node, stop), from.ready);
        (from.ready.min(from.shared_from) + there).keeps(self.ends.last_pickup).then(|| Boarding {
            pickup: self.ends.pickups.one(index),
            detour: Detour { there, onward: self.onward(stop, schedule, gap) },
        })
    }

    /// Passes on each gap that the riders of a pickup in gap `first` may reach in time, with the schedule so far.
    #[inline]
    pub(super) fn carry(
        &self,
        schedule: &Schedule,
        first: usize,
        Boarding { pickup, detour }: &Boarding,
        mut visit: impl FnMut(usize, &Partial),
    ) {
        let Problem { now, dropoff, .. } = self.problem;
        let mut partial = Partial::with_pickup(schedule, first, *now, pickup, detour.there, self.horizon);
        if !partial.prefix.pickup.keeps(self.ends.last_pickup) {
            return;
        }
        for gap in self.problem.dropoff_gaps(schedule, first) {
            if gap > first {
                let before = &schedule.activities[gap - 1];
                let is_in_time = if gap == first + 1 {
                    partial.leave_new(pickup, detour.onward, schedule, before)
                } else {
                    partial.add_old(schedule, before, LegBound::always(before.slack.least))
                };
                let position = &partial.prefix.position;
                if !is_in_time || !position.ready.min(position.shared_from).keeps(dropoff.limit) {
                    return;
                }
            }
            visit(gap, &partial);
        }
    }

    /// The legs of a drop-off in a gap, at any of the stops.
    pub(super) fn any_dropoff(&self, schedule: &Schedule, gap: usize) -> Detour {
        let Ends { to_dropoff, from_dropoff, .. } = self.ends;
        let bound = |set: &SetLabel, node| Duration(set.node(&self.trip, self.roads, node));
        Detour {
            there: node_before(schedule, gap).map_or(Duration::ZERO, |before| bound(to_dropoff, before)),
            onward: schedule.activities[gap]
                .task
                .node
                .map_or(Duration::ZERO, |next| bound(from_dropoff, next)),
        }
    }

    /// The legs of a drop-off in a gap, at one stop.
    pub(super) fn dropoff(&self, schedule: &Schedule, gap: usize, stop: NodeId) -> Detour {
        let there = node_before(schedule, gap).map_or(Duration::ZERO, |before| self.drive(before, stop));
        Detour { there, onward: self.onward(stop, schedule, gap) }
    }

    /// The least drive between two nodes, after the pickup.
    pub(super) fn drive(&self, from: NodeId, to: NodeId) -> Duration {
        Duration(self.trip.between(self.roads, from, to))
    }

    /// A bound on the cost if the drop-off comes right after `partial`, in `gap`, unless that misses a limit. `drive` is
    /// the least from the pickup to the drop-off.
    #[inline]
    pub(super) fn pair(
        &self,
        mut partial: Partial,
        drive: Duration,
        dropoff: &TaskAmong,
        detour: Detour,
        schedule: &Schedule,
        gap: usize,
    ) -> Option<f64> {
        let ride = self.problem.pickup.dwell + drive;
        let there = if partial.is_at_new_stop() { drive } else { detour.there };
        let next = &schedule.activities[gap];
        let is_in_time =
            partial.add_new(dropoff, there, partial.prefix.pickup + ride).keeps(dropoff.task.limit)
                && partial.leave_new(dropoff, detour.onward, schedule, next);
        is_in_time.then(|| {
            CostChange { ride, ..partial.change(self.problem, schedule, next) }.cost(self.problem.rules)
        })
    }

    /// Whether a vehicle that dropped everything could be at a pickup in time.
    pub(super) fn can_reach(&self, schedule: &Schedule) -> bool {
        let from = schedule.gap_start(0, self.problem.now);
        let there = self.ends.to_pickup.node(&self.approach, self.roads, from.node);
        (from.ready.min(from.shared_from) + self.valid_approach(there, from.ready))
            .keeps(self.ends.last_pickup)
    }

    fn onward(&self, stop: NodeId, schedule: &Schedule, gap: usize) -> Duration {
        schedule.activities[gap].task.node.map_or(Duration::ZERO, |next| self.drive(stop, next))
    }

    #[inline(always)]
    fn valid_approach(&self, bound: f64, ready: Time) -> Duration {
        self.problem.valid_approach(bound, ready, self.approach_from)
    }

    #[inline]
    fn pickup_start(&self, arrival: Time) -> Time {
        arrival.max(self.any_pickup.task.earliest)
    }

    /// The longest that a vehicle which could arrive then stands idle for the riders.
    #[inline]
    fn longest_wait(&self, arrival: Time) -> Duration {
        (self.any_pickup.last_earliest - arrival).max(Duration::ZERO)
    }

    fn least_dwells(&self) -> Duration {
        self.problem.pickup.least_dwell() + self.problem.dropoff.least_dwell()
    }

    /// The change that a direct ride from `start` makes by itself.
    #[inline]
    fn own_change(&self, start: Time) -> CostChange {
        let dropoff = start + self.problem.pickup.dwell + self.ends.least_drive;
        self.problem.own_change(start, dropoff, dropoff + self.problem.dropoff.dwell)
    }
}

/// The node of the activity before a gap, if there is one.
fn node_before(schedule: &Schedule, gap: usize) -> Option<NodeId> {
    Some(schedule.activities[gap.checked_sub(1)?].node)
}
