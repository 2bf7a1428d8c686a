//! The steps that the quadratic and linear operators share.

use super::compounds::Compounds;
use crate::Time;
use crate::insertion::problem::Problem;
use crate::insertion::rank::{Insertion, Placement};
use crate::routing::{QueryContext, Uncached};
use crate::schedule::{Activity, CostChange, Gaps, Position, Schedule, Task, Times};

/// A request and one route: a schedule that holds only stops before its end.
pub(super) struct Route<'a> {
    pub(super) problem: &'a Problem<'a>,
    pub(super) schedule: &'a Schedule,
    pub(super) number: usize,
    pub(super) compounds: &'a Compounds,
}

/// A pickup in some gap.
#[derive(Clone, Copy)]
pub(super) struct Pickup {
    pub(super) gap: usize,
    start: Time,
    pub(super) position: Position,
}

impl Route<'_> {
    pub(super) fn stops(&self) -> &[Activity] {
        &self.schedule.activities[..self.schedule.activities.len() - 1]
    }

    /// The gaps that can take a stop.
    pub(super) fn gaps(&self) -> std::ops::RangeInclusive<usize> {
        self.schedule.first_gap(self.problem.now)..=self.stops().len()
    }

    pub(super) fn fits(&self, gap: usize) -> bool {
        self.problem.fits_before(&self.schedule.activities[gap])
    }

    /// The pickup if it goes into `gap`, by one query.
    pub(super) fn pick_up(&self, gap: usize, context: &mut QueryContext) -> Option<Pickup> {
        let task = &self.problem.pickup;
        let times = visit(task, &self.schedule.gap_start(gap, self.problem.now), task.limit, context)?;
        Some(Pickup { gap, start: times.start, position: task.position_after(self.problem.origin(), &times) })
    }

    /// The arrival at stop `k` from a new stop, by one query, if that keeps every later limit.
    pub(super) fn reach(&self, k: usize, from: &Position, context: &mut QueryContext) -> Option<Time> {
        context.uncached_arrival(
            from.node,
            self.stops().get(k)?.node,
            from.ready,
            self.compounds.latest(self.stops(), k),
        )
    }

    /// The arrival at stop `to`, given that at stop `from`, by a compound function.
    pub(super) fn carry(
        &self,
        from: usize,
        to: usize,
        arrival: Time,
        context: &mut QueryContext,
    ) -> Option<Time> {
        self.compounds.carry(self.stops(), from, to, arrival, context)
    }

    /// Where stop `k` leaves a vehicle that arrives at `arrival`.
    pub(super) fn leave(&self, k: usize, arrival: Time) -> Position {
        let stop = &self.stops()[k];
        stop.task.position_after(stop.node, &stop.task.serve_at(arrival))
    }

    /// Completes an insertion that goes on from `from` to a drop-off in gap `j`: one query there, one on to the
    /// next stop, and that stop's compound function to the finish.
    pub(super) fn drop_off(
        &self,
        pickup: &Pickup,
        j: usize,
        from: &Position,
        context: &mut QueryContext,
    ) -> Option<Insertion> {
        let Problem { dropoff: task, now, rules, .. } = self.problem;
        let dropoff = visit(task, from, task.limit, context)?;
        let mut finish = task.position_after(from.node, &dropoff);
        if j < self.stops().len() {
            let last = self.stops().len() - 1;
            let arrival = self.reach(j, &finish, context)?;
            finish = self.leave(last, self.carry(j, last, arrival, context)?);
        }
        let end = &self.schedule.end().task;
        visit(end, &finish, end.limit, context)?;
        // Under `vehicle-time`, these operators run only where no vehicle waits.
        let added = finish.ready - self.schedule.finish(*now);
        let change = CostChange {
            added,
            vehicle_time: added,
            ..self.problem.own_change(pickup.start, dropoff.start, finish.ready)
        };
        Some(Insertion {
            vehicle: self.schedule.vehicle,
            placement: Placement::new(self.number, Gaps { pickup: pickup.gap, dropoff: j }),
            pickup: pickup.start,
            dropoff: dropoff.start,
            cost: change.cost(rules),
        })
    }
}

/// The times of a task, if they keep `limit`.
fn visit(task: &Task, from: &Position, limit: Time, context: &mut QueryContext) -> Option<Times> {
    let times = task.serve(from, task.drive(from, &mut Uncached(context), limit)?);
    task.limited_time(&times).keeps(limit).then_some(times)
}
