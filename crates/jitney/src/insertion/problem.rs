//! What is to be inserted.

use crate::schedule::{Activity, CostChange, Schedule, ScheduleCost, Task};
use crate::{Booking, Duration, NodeId, Objective, Rules, StopKind, Time};

/// A request to be placed, at one moment and under one set of rules.
#[derive(Clone)]
pub(crate) struct Problem<'a> {
    pub(crate) rules: &'a Rules,
    pub(crate) now: Time,
    pub(crate) booking: Booking,
    pub(super) pickup: Task,
    pub(super) dropoff: Task,
    /// The exact arrival at the destination for a departure at the earliest pickup, if that is known.
    pub(crate) direct_arrival: Option<Time>,
    /// An insertion that costs more than this is of no use.
    pub(crate) cutoff: f64,
}

impl<'a> Problem<'a> {
    pub(crate) fn new(rules: &'a Rules, now: Time, booking: Booking) -> Self {
        let dropoff = Task::stop(&booking, StopKind::Dropoff, rules);
        let mut pickup = Task::stop(&booking, StopKind::Pickup, rules);
        pickup.limit = pickup.limit.min(dropoff.limit);
        Self { rules, now, booking, pickup, dropoff, direct_arrival: None, cutoff: f64::INFINITY }
    }

    #[inline]
    pub(super) fn origin(&self) -> NodeId {
        self.booking.request.origin
    }

    #[inline]
    pub(super) fn destination(&self) -> NodeId {
        self.booking.request.destination
    }

    /// A bound from labels that hold from `approach_from` on, for a vehicle that is free from `ready` on. One that sets
    /// off before they hold, and is not too early, has driven for all the time since they do.
    #[inline(always)]
    pub(super) fn valid_approach(&self, bound: f64, ready: Time, approach_from: Time) -> Duration {
        if ready >= approach_from {
            Duration(bound)
        } else {
            Duration(bound).min(self.longest_approach(approach_from))
        }
    }

    /// The most that `valid_approach` gives a vehicle that sets off before the labels hold.
    #[inline(always)]
    pub(super) fn longest_approach(&self, approach_from: Time) -> Duration {
        self.pickup.earliest_arrival - approach_from
    }

    /// Whether the request lies in the area of a schedule's vehicle.
    #[inline]
    pub(super) fn permits(&self, schedule: &Schedule) -> bool {
        self.rules.coverage.permits(schedule.area, &self.booking)
    }

    /// Whether the new riders fit into the gap before an activity.
    #[inline]
    pub(super) fn fits_before(&self, activity: &Activity) -> bool {
        self.booking.request.load.fits_in(&activity.room)
    }

    /// The gaps that can take the drop-off after a pickup in gap `pickup`: the riders fit, and pass only stops.
    #[inline]
    pub(super) fn dropoff_gaps(&self, schedule: &Schedule, pickup: usize) -> impl Iterator<Item = usize> {
        let activities = &schedule.activities;
        (pickup..activities.len()).take_while(move |&gap| {
            (gap == pickup || activities[gap - 1].is_stop()) && self.fits_before(&activities[gap])
        })
    }

    /// The quadratic and linear operators rest on this: of two ways to reach a stop with the new riders on
    /// board, the earlier is never worse. A limit on ride time, a sum of delays, a shared dwell, or a wait that
    /// costs nothing makes the past matter too.
    pub(super) fn earlier_is_better(&self, schedule: &Schedule) -> bool {
        let waits_matter =
            self.rules.objective == Objective::VehicleTime && schedule.activities[0].slack.waits;
        self.earlier_is_better_for_all() && schedule.only_delays && !schedule.has_ride_limits && !waits_matter
    }

    /// `earlier_is_better`, as far as the request and the rules go.
    pub(super) fn earlier_is_better_for_all(&self) -> bool {
        let counts_finish = match self.rules.objective {
            Objective::AddedTime | Objective::FinishTime => true,
            Objective::VehicleTime => self.pickup.earliest <= self.now,
            Objective::Weighted | Objective::WeightedAddedTime => false,
        };
        counts_finish && !self.booking.promise.max_ride_time.is_finite() && !self.rules.shared_dwell
    }

    /// The cost of the request in a schedule that has it, worked out anew from what that cost `before`.
    pub(crate) fn cost_of(&self, before: &ScheduleCost, schedule: &Schedule) -> f64 {
        let start = |kind| {
            schedule
                .find(self.booking.request.id, kind)
                .map_or(Time::NEVER, |index| schedule.activities[index].times.start)
        };
        let dropoff = start(StopKind::Dropoff);
        let mut after = schedule.cost(self.now);
        after.dropoffs = after.dropoffs - (dropoff - Time::ZERO);
        self.own_change(start(StopKind::Pickup), dropoff, after.finish)
            .between(before, &after)
            .cost(self.rules)
    }

    /// The change that a ride at these times makes, if it changes nothing else and adds nothing to the schedule.
    #[inline(always)]
    pub(super) fn own_change(&self, pickup: Time, dropoff: Time, finish: Time) -> CostChange {
        CostChange {
            wait: pickup - self.pickup.earliest,
            trip: dropoff - self.pickup.earliest,
            ride: dropoff - pickup,
            finish,
            added: Duration::ZERO,
            vehicle_time: Duration::ZERO,
            delay: Duration::ZERO,
        }
    }
}
