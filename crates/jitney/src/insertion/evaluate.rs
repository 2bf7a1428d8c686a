//! Turns one insertion's bound into its exact cost, one leg at a time.

use super::prefix::{LegBound, Prefix};
use super::problem::Problem;
use super::rank::{Insertion, Placement};
use crate::routing::Legs;
use crate::schedule::{Activity, CostChange, Gaps, Kind, Leg, Schedule, Task};
use crate::{Duration, Time};

/// A schedule with the new stops in two of its gaps, timed exactly as far as `step`. Steps number the activities
/// of the new schedule.
#[derive(Clone)]
pub(super) struct InsertionEvaluator<'a> {
    problem: &'a Problem<'a>,
    pub(super) schedule: &'a Schedule,
    pub(super) number: usize,
    pub(super) gaps: Gaps,
    pub(super) step: usize,
    pub(super) prefix: Prefix,
    /// The step and the start of each old pickup so far, where a limit on ride time may need them.
    pickups: Vec<(usize, Time)>,
    /// Whether one of those starts sooner than before, so that its ride may grow even if nothing else changes.
    has_sooner_pickup: bool,
    /// Whether the rest of the schedule is known.
    is_complete: bool,
}

impl<'a> InsertionEvaluator<'a> {
    /// Starts in gap `from`, which is not after the pickup's.
    pub(super) fn new(
        problem: &'a Problem<'a>,
        schedule: &'a Schedule,
        number: usize,
        gaps: Gaps,
        from: usize,
    ) -> Self {
        let prefix = Prefix::before(schedule, from, problem.now);
        Self {
            problem,
            schedule,
            number,
            gaps,
            step: from,
            prefix,
            pickups: Vec::new(),
            has_sooner_pickup: false,
            is_complete: false,
        }
    }

    pub(super) fn is_complete(&self) -> bool {
        self.is_complete
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.step == self.schedule.activities.len() + 2
    }

    pub(super) fn dropoff_step(&self) -> usize {
        self.gaps.dropoff + 1
    }

    /// The activity at a step, if it is one of the schedule's own.
    #[inline]
    pub(super) fn old(&self, step: usize) -> Option<&'a Activity> {
        let is_new = step == self.gaps.pickup || step == self.dropoff_step();
        let new_before = usize::from(step > self.gaps.pickup) + usize::from(step > self.dropoff_step());
        (!is_new).then(|| &self.schedule.activities[step - new_before])
    }

    #[inline]
    pub(super) fn task(&self, step: usize) -> &'a Task {
        let new = if step == self.gaps.pickup { &self.problem.pickup } else { &self.problem.dropoff };
        self.old(step).map_or(new, |activity| &activity.task)
    }

    /// The limit on a step, as far as the steps so far settle it.
    #[inline]
    pub(super) fn limit(&self, step: usize) -> Time {
        self.task(step).limit.min(self.ride_deadline(step).unwrap_or(Time::NEVER))
    }

    /// For a drop-off with a limit on ride time, the time at which that ends, once its pickup has been timed.
    #[inline]
    fn ride_deadline(&self, step: usize) -> Option<Time> {
        let Some(activity) = self.old(step) else {
            let is_riding = step != self.gaps.pickup && self.gaps.pickup < self.step;
            return is_riding.then(|| self.prefix.pickup + self.problem.booking.promise.max_ride_time);
        };
        let ride = activity.ride_limit.filter(|_| self.schedule.has_ride_limits)?;
        if ride.pickup < self.gaps.pickup {
            return Some(self.schedule.activities[ride.pickup].times.start + ride.limit);
        }
        let pickup_step = ride.pickup + 1 + usize::from(ride.pickup >= self.gaps.dropoff);
        self.pickups.iter().rfind(|pickup| pickup.0 == pickup_step).map(|pickup| pickup.1 + ride.limit)
    }

    /// Whether the next step needs no query.
    #[inline]
    pub(super) fn is_next_free(&self) -> bool {
        self.task(self.step).node.is_none_or(|node| node == self.prefix.position.node)
    }

    /// Times the next step exactly. Returns false if that misses a limit, there or further on.
    pub(super) fn advance(&mut self, legs: &mut impl Legs) -> bool {
        let old = self.old(self.step);
        let limit = self.limit(self.step).min(old.map_or(Time::NEVER, |activity| activity.slack.latest));
        let leg = self.next_leg(legs, limit).filter(|leg| leg.arrival.keeps(limit));
        leg.is_some_and(|leg| self.serve(leg) <= Duration::ROUNDING)
    }

    /// The leg of the next step.
    #[inline]
    pub(super) fn next_leg(&self, legs: &mut impl Legs, limit: Time) -> Option<Leg> {
        match self.old(self.step) {
            Some(activity) => activity.drive(&self.prefix.position, legs, limit),
            None => self.task(self.step).drive(&self.prefix.position, legs, limit),
        }
    }

    /// Takes the next step by way of `leg`. Returns by how much it misses its limit.
    pub(super) fn serve(&mut self, leg: Leg) -> Duration {
        let task = self.task(self.step);
        let limit = self.limit(self.step);
        let old = self.old(self.step);
        let times = match old {
            Some(activity) => self.prefix.add_old(activity, leg),
            None => self.prefix.add_new(task, leg),
        };
        if let Some(activity) = old.filter(|_| self.schedule.has_ride_limits && task.kind == Kind::Pickup) {
            self.pickups.push((self.step, times.start));
            self.has_sooner_pickup |= times.start < activity.times.start;
        }
        let is_past_dropoff = self.step > self.dropoff_step();
        let rejoins = is_past_dropoff
            && !self.has_sooner_pickup
            && old.is_some_and(|activity| self.prefix.rejoins(activity));
        self.step += 1;
        self.is_complete = rejoins || self.is_at_end();
        task.limited_time(&times) - limit
    }

    /// A lower bound on the cost, from the exact times so far and `bounds` for each new leg. `None` if even those
    /// miss a limit. `soonest_dropoff` gives a bound on the drop-off for a pickup that starts at some time.
    pub(super) fn bound(
        &self,
        bounds: &mut impl Legs,
        least_ride: Duration,
        soonest_dropoff: impl Fn(Time) -> Time,
    ) -> Option<f64> {
        let mut prefix = self.prefix;
        let mut step = self.step;
        let last = loop {
            let task = self.task(step);
            if let Some(activity) = self.old(step) {
                let is_new_leg = step == self.gaps.pickup + 1 || step == self.dropoff_step() + 1;
                let in_time = match is_new_leg {
                    true => prefix.add_old_bound(self.schedule, activity, bounds),
                    false => prefix.add_old_bound(
                        self.schedule,
                        activity,
                        &mut LegBound::always(activity.slack.least),
                    ),
                };
                let too_long = |deadline| {
                    !(prefix.position.ready - task.dwell).min(prefix.position.shared_from).keeps(deadline)
                };
                if !in_time || self.ride_deadline(step).is_some_and(too_long) {
                    return None;
                }
                let is_end = step > self.schedule.activities.len();
                if is_end || (step > self.dropoff_step() && prefix.rejoins(activity)) {
                    break activity;
                }
            } else {
                let mut leg = task.drive(&prefix.position, bounds, Time::NEVER)?;
                if step == self.dropoff_step() {
                    leg = prefix.no_sooner(task, leg, soonest_dropoff(prefix.pickup));
                }
                if !prefix.add_new(task, leg).start.keeps(self.limit(step)) {
                    return None;
                }
            }
            step += 1;
        };
        let change = prefix.change(self.problem, self.schedule, last);
        let ride = if self.gaps.pickup < self.step { change.ride } else { least_ride };
        Some(CostChange { ride, ..change }.cost(self.problem.rules))
    }

    /// The insertion, once it is complete.
    pub(super) fn insertion(&self) -> Insertion {
        debug_assert!(self.is_complete);
        let last = &self.schedule.activities[self.step - 3];
        Insertion {
            vehicle: self.schedule.vehicle,
            placement: Placement::new(self.number, self.gaps),
            pickup: self.prefix.pickup,
            dropoff: self.prefix.dropoff,
            cost: self.prefix.change(self.problem, self.schedule, last).cost(self.problem.rules),
        }
    }
}
