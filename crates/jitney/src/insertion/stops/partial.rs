//! A lower bound on the first part of a schedule whose new stops may each be at one of several nodes.
//!
//! It is a `Prefix` with the loosest tasks. But the vehicle may in truth wait for riders who walk further, and a wait
//! costs nothing. So two bounds on the vehicle time are left: that of the prefix less the longest such wait, and the
//! plain sum of the least legs and dwells, less the old ones and all that the later legs could gain.

use super::end::TaskAmong;
use crate::insertion::prefix::{LegBound, Prefix};
use crate::insertion::problem::Problem;
use crate::schedule::{Activity, CostChange, Leg, Schedule, Task};
use crate::{Duration, NodeId, Time};

#[derive(Clone, Copy)]
pub(super) struct Partial {
    pub(super) prefix: Prefix,
    /// The plain sum so far.
    vehicle_time: Duration,
    /// By how much the riders may make the pickup start later than it does here.
    wait: Duration,
    /// The labels for the legs after the pickup hold until then, however long the vehicle waits there.
    horizon: Time,
}

impl Partial {
    /// A schedule as far as a pickup in `gap`, which is at least `approach` away.
    #[inline]
    pub(super) fn with_pickup(
        schedule: &Schedule,
        gap: usize,
        now: Time,
        pickup: &TaskAmong,
        approach: Duration,
        horizon: Time,
    ) -> Self {
        let vehicle_time = if gap == 0 { schedule.driven(now) } else { Duration::ZERO };
        let prefix = Prefix::before(schedule, gap, now);
        let mut partial = Self { prefix, vehicle_time, wait: Duration::ZERO, horizon };
        let start = partial.add_new(pickup, approach, Time::ZERO);
        partial.wait = (pickup.last_earliest - start).max(Duration::ZERO);
        partial.horizon = horizon - partial.wait;
        partial
    }

    /// Takes over the exact times of the same steps.
    pub(super) fn make_exact(&mut self, exact: &Prefix) {
        let node = self.prefix.position.node;
        self.prefix = *exact;
        self.prefix.position.node = node;
    }

    /// Whether its last step is a new stop.
    #[inline]
    pub(super) fn is_at_new_stop(&self) -> bool {
        self.prefix.position.node == NodeId::NOWHERE
    }

    /// Goes on to a new stop that is at least `least` away, and is reached no sooner than `floor`. Returns its start.
    #[inline]
    pub(super) fn add_new(&mut self, stop: &TaskAmong, least: Duration, floor: Time) -> Time {
        let here = self.prefix.position.node;
        let stays = least == Duration::ZERO && stop.may_be_at(here);
        let task = Task { node: if stays { Some(here) } else { stop.task.node }, ..stop.task };
        let leg = self.count(&task, LegBound::always(least));
        let times = self.prefix.add_new(&task, self.prefix.no_sooner(&task, leg, floor));
        self.prefix.position.node = NodeId::NOWHERE;
        times.start
    }

    /// Goes on from a new stop to an activity that is at least `least` away. Returns false if that misses a limit.
    #[inline]
    pub(super) fn leave_new(
        &mut self,
        stop: &TaskAmong,
        least: Duration,
        schedule: &Schedule,
        next: &Activity,
    ) -> bool {
        if let Some(node) = next.task.node.filter(|&node| least == Duration::ZERO && stop.may_be_at(node)) {
            self.prefix.position.node = node;
        }
        self.add_old(schedule, next, LegBound { least, horizon: self.horizon })
    }

    /// Goes on to one of the schedule's own activities. Returns false if that misses a limit, there or further on.
    #[inline]
    pub(super) fn add_old(&mut self, schedule: &Schedule, activity: &Activity, bound: LegBound) -> bool {
        let mut leg = self.count(&activity.task, bound);
        self.vehicle_time = self.vehicle_time - activity.times.vehicle_time;
        if schedule.only_delays && activity.is_stop() && !activity.is_held_back() {
            leg = self.prefix.no_sooner(&activity.task, leg, activity.times.arrival);
        }
        self.prefix.add_old(activity, leg).arrival.keeps(activity.slack.latest)
    }

    /// A bound on the change to the whole schedule, if this part holds both new stops and ends with `last`.
    #[inline]
    pub(super) fn change(&self, problem: &Problem, schedule: &Schedule, last: &Activity) -> CostChange {
        let change = self.prefix.change(problem, schedule, last);
        let vehicle_time = (self.vehicle_time - last.slack.gain).max(change.vehicle_time - self.wait);
        CostChange { vehicle_time, ..change }
    }

    /// The least leg to a task. Its vehicle time is counted.
    #[inline]
    fn count(&mut self, task: &Task, bound: LegBound) -> Leg {
        let from = &self.prefix.position;
        let leg = bound.leg(task, from);
        if task.is_costed {
            let dwell = if task.is_shared_with(from) { task.own_dwell } else { task.dwell };
            self.vehicle_time += leg.arrival - leg.set_off + dwell;
        }
        leg
    }
}
