//! The first part of a schedule with the new stops in it, and what that part says about the cost.

use super::problem::Problem;
use crate::routing::Legs;
use crate::schedule::{Activity, CostChange, Kind, Leg, Position, Schedule, Task, Times};
use crate::{Duration, NodeId, Time};

/// It is exact where its legs are. Where they are lower bounds, so is its cost: a vehicle that comes later in
/// truth has only exchanged waiting for driving.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prefix {
    pub(super) position: Position,
    /// The starts of the new stops, once they are passed.
    pub(super) pickup: Time,
    pub(super) dropoff: Time,
    /// The departure from the last stop so far.
    finish: Time,
    /// What it has added to the schedule's vehicle time, and to the other drop-offs.
    vehicle_time: Duration,
    delay: Duration,
}

impl Prefix {
    /// The part of a schedule before a gap.
    #[inline]
    pub(super) fn before(schedule: &Schedule, gap: usize, now: Time) -> Self {
        Self {
            position: schedule.gap_start(gap, now),
            pickup: Time::ZERO,
            dropoff: Time::ZERO,
            finish: Time::ZERO,
            // The first activity's time will be taken off in full, but this part of it is not saved.
            vehicle_time: if gap == 0 { schedule.driven(now) } else { Duration::ZERO },
            delay: Duration::ZERO,
        }
    }

    /// Goes on to one of the new stops.
    #[inline(always)]
    pub(super) fn add_new(&mut self, task: &Task, leg: Leg) -> Times {
        let times = self.add(task, leg);
        if task.kind == Kind::Pickup {
            self.pickup = times.start;
        } else {
            self.dropoff = times.start;
        }
        times
    }

    /// Goes on to one of the schedule's own activities.
    #[inline(always)]
    pub(super) fn add_old(&mut self, activity: &Activity, leg: Leg) -> Times {
        let times = self.add(&activity.task, leg);
        self.vehicle_time = self.vehicle_time - activity.times.vehicle_time;
        if activity.task.kind == Kind::Dropoff {
            self.delay += times.start - activity.times.start;
        }
        times
    }

    /// `add_old` on lower bounds. Returns false if even those miss a limit, here or further on.
    #[inline(always)]
    pub(super) fn add_old_bound(
        &mut self,
        schedule: &Schedule,
        activity: &Activity,
        bounds: &mut impl Legs,
    ) -> bool {
        let Some(mut leg) = activity.drive(&self.position, bounds, Time::NEVER) else { return false };
        if schedule.only_delays && activity.is_stop() && !activity.is_held_back() {
            leg = self.no_sooner(&activity.task, leg, activity.times.arrival);
        }
        self.add_old(activity, leg).arrival.keeps(activity.slack.latest)
    }

    /// A bound on a leg that is known to end no sooner than `arrival`.
    #[inline(always)]
    pub(super) fn no_sooner(&self, task: &Task, leg: Leg, arrival: Time) -> Leg {
        // The arrival at a shared stop lies within the dwell before it, which has been counted already.
        if task.is_shared_with(&self.position) {
            leg
        } else {
            Leg { arrival: leg.arrival.max(arrival), ..leg }
        }
    }

    /// Whether the vehicle leaves `last` just as it did before, so that nothing after it changes.
    #[inline]
    pub(super) fn rejoins(&self, last: &Activity) -> bool {
        self.position == last.position()
    }

    /// The change to the whole schedule, if this part holds both new stops and ends with `last`. It is exact if
    /// the part rejoins the schedule or ends it, and otherwise a lower bound.
    #[inline(always)]
    pub(super) fn change(&self, problem: &Problem, schedule: &Schedule, last: &Activity) -> CostChange {
        let old = last.position();
        let own = self.position;
        let old_finish = schedule.finish(problem.now);
        // Then nothing later is sooner, and a later leg can gain no more than the delay that it starts with.
        let is_no_sooner =
            own.node == old.node && own.ready >= old.ready && own.shared_from >= old.shared_from;
        let mut gain = last.slack.gain;
        if is_no_sooner && gain > Duration::ZERO {
            gain = gain.min(own.ready - old.ready);
        }
        let finish = match last.slack.stop_follows {
            false => self.finish,
            true if own == old => old_finish,
            true if is_no_sooner => old_finish.max(own.ready + last.slack.remaining),
            true => own.ready + last.slack.remaining,
        };
        CostChange {
            added: finish - old_finish,
            vehicle_time: self.vehicle_time - gain,
            delay: if is_no_sooner || !last.slack.stop_follows { self.delay } else { CostChange::UNBOUNDED },
            ..problem.own_change(self.pickup, self.dropoff, finish)
        }
    }

    #[inline(always)]
    fn add(&mut self, task: &Task, leg: Leg) -> Times {
        let times = task.serve(&self.position, leg);
        self.position = task.position_after(self.position.node, &times);
        self.vehicle_time += times.vehicle_time;
        if task.is_stop() {
            self.finish = times.departure;
        }
        times
    }
}

/// One leg, of which a lower bound is known. A drive that the bound does not cover ends after `horizon`.
#[derive(Clone, Copy)]
pub(super) struct LegBound {
    pub(super) least: Duration,
    pub(super) horizon: Time,
}

impl LegBound {
    /// A bound that holds whenever the leg is driven.
    #[inline]
    pub(super) fn always(least: Duration) -> Self {
        Self { least, horizon: Time::NEVER }
    }

    /// The bound on the leg that leads to a task.
    #[inline(always)]
    pub(super) fn leg(mut self, task: &Task, from: &Position) -> Leg {
        task.drive(from, &mut self, Time::NEVER).unwrap_or(Leg { set_off: from.ready, arrival: from.ready })
    }
}

impl Legs for LegBound {
    #[inline(always)]
    fn arrival(&mut self, _from: NodeId, _to: NodeId, depart: Time, _limit: Time) -> Option<Time> {
        Some((depart + self.least).min(self.horizon).max(depart))
    }

    #[inline(always)]
    fn latest_departure(&mut self, _from: NodeId, _to: NodeId, arrival: Time, _floor: Time) -> Option<Time> {
        Some(if arrival <= self.horizon { arrival - self.least } else { arrival })
    }
}
