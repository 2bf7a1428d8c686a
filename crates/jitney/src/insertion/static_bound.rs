//! A lower bound on the cost of a request in a schedule that has yet to be timed on static travel times.
//!
//! Timed so, a stop may be late, and its limit is then its own time, which is not known here. But new stops that
//! take time delay each later one until the vehicle has to wait, and a delayed stop must keep its promise.

use super::bounds::InsertionBounds;
use super::prefix::LegBound;
use crate::schedule::{Activity, Position, Schedule, Task};
use crate::solution::GapClass;
use crate::{Duration, Time};

/// A delay this long is more than rounding.
pub(super) const CLEAR_DELAY: Duration = Duration(1e-3);

/// Moves a position past a task that is at least so far away. Returns the start of the task.
#[inline(always)]
pub(super) fn go_to(position: &mut Position, task: &Task, least: Duration) -> Time {
    let times = task.serve(position, LegBound::always(least).leg(task, position));
    *position = task.position_after(position.node, &times);
    times.start
}

/// A vehicle on its way through a schedule, at times that it cannot beat.
#[derive(Clone, Copy)]
struct Progress {
    position: Position,
    /// Whether it is certainly later than it would be without the new stops.
    is_delayed: bool,
}

impl Progress {
    /// Returns false if that certainly misses the activity's limit.
    #[inline(always)]
    fn go_to_old(&mut self, activity: &Activity, least: Duration) -> bool {
        let start = go_to(&mut self.position, &activity.task, least);
        self.is_delayed &= start > activity.task.earliest + CLEAR_DELAY;
        !self.is_delayed || start.keeps(activity.promised)
    }
}

/// The bounds on one schedule's own legs, each worked out when it is first needed.
struct OwnLegs<'a> {
    bounds: &'a InsertionBounds<'a>,
    schedule: &'a Schedule,
    known: &'a mut Vec<Duration>,
}

impl OwnLegs<'_> {
    /// The leg to an activity.
    fn least(&mut self, index: usize) -> Duration {
        let activities = &self.schedule.activities;
        for next in self.known.len()..=index {
            let from = next.checked_sub(1).map_or(self.schedule.start.node, |before| activities[before].node);
            let to = activities[next].task.node.unwrap_or(from);
            self.known.push(self.bounds.between(from, to));
        }
        self.known[index]
    }

    /// Whether the activities from `first` on may keep their limits.
    fn may_finish(&mut self, mut progress: Progress, first: usize) -> bool {
        let mut later = self.schedule.activities.iter().enumerate().skip(first);
        later.all(|(index, activity)| !progress.is_delayed || progress.go_to_old(activity, self.least(index)))
    }
}

impl InsertionBounds<'_> {
    /// A rest takes place wherever the vehicle is, and an overdue stop keeps the times that it has.
    pub(super) fn has_known_legs(&self, schedule: &Schedule) -> bool {
        let activities = &schedule.activities;
        let is_overdue = activities[0].is_stop() && activities[0].times.start < self.problem.now;
        !is_overdue && activities[..activities.len() - 1].iter().all(|activity| activity.task.node.is_some())
    }

    /// Whether the new stops make no other stop sooner.
    fn only_delays(&self) -> bool {
        let ends = [self.problem.origin(), self.problem.destination()];
        !self.problem.rules.shared_dwell && !ends.iter().any(|&node| self.roads.network.is_stop_only(node))
    }

    /// Whether each of them certainly delays the next activity.
    pub(super) fn delays(&self) -> bool {
        self.only_delays() && self.problem.pickup.dwell.min(self.problem.dropoff.dwell) > CLEAR_DELAY
    }

    /// A bound on the cost of a pickup at `start`, in a schedule's last gap or in another.
    pub(super) fn static_cost(&self, is_last: bool, approach: Duration, start: Time) -> f64 {
        let class = match is_last {
            true => GapClass::Last,
            false if self.only_delays() => GapClass::Busy,
            false => GapClass::Open,
        };
        self.bucket_change(class, approach, start).cost(self.problem.rules)
    }

    /// `None` if the request certainly has no place in the schedule. `legs` is working memory.
    pub(super) fn before_retiming(&self, schedule: &Schedule, legs: &mut Vec<Duration>) -> Option<f64> {
        let problem = self.problem;
        let activities = &schedule.activities;
        let last = activities.len() - 1;
        if !self.has_known_legs(schedule) {
            return Some(f64::NEG_INFINITY);
        }
        let delays = self.delays();

        legs.clear();
        let mut legs = OwnLegs { bounds: self, schedule, known: legs };
        let mut before = Progress { position: schedule.gap_start(0, problem.now), is_delayed: false };
        let mut least = None;
        for (first, next) in activities.iter().enumerate() {
            let approach = self.to_origin(before.position.node);
            let mut carrying = Progress { is_delayed: delays, ..before };
            let pickup = go_to(&mut carrying.position, &problem.pickup, approach);
            // No later gap is nearer in time.
            if !pickup.keeps(self.last_pickup()) {
                break;
            } else if self.may_drop_off(carrying, first, delays, &mut legs) {
                let cost = self.static_cost(first == last, approach, pickup);
                least = Some(least.map_or(cost, |least: f64| least.min(cost)));
            }
            go_to(&mut before.position, &next.task, legs.least(first));
        }
        least
    }

    /// Whether some gap may take the drop-off, after a pickup in gap `first`.
    fn may_drop_off(&self, mut carrying: Progress, first: usize, delays: bool, legs: &mut OwnLegs) -> bool {
        let problem = self.problem;
        let schedule = legs.schedule;
        for gap in problem.dropoff_gaps(schedule, first) {
            let next = &schedule.activities[gap];
            let leg = if gap == first { self.origin_to(next) } else { legs.least(gap) };
            let mut passing = carrying;
            // A drop-off before the next activity would only make that later.
            if !passing.go_to_old(next, leg) {
                return false;
            }
            let mut alighted = Progress { is_delayed: delays, ..carrying };
            let dropoff =
                go_to(&mut alighted.position, &problem.dropoff, self.to_destination(carrying.position.node));
            if dropoff.keeps(problem.dropoff.limit)
                && alighted.go_to_old(next, self.destination_to(next))
                && legs.may_finish(alighted, gap + 1)
            {
                return true;
            }
            carrying = passing;
            if !carrying.position.ready.min(carrying.position.shared_from).keeps(problem.dropoff.limit) {
                return false;
            }
        }
        false
    }
}
