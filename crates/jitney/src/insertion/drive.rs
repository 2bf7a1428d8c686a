//! Drives one candidate route, stop by stop, under every rule.

use super::{Insertion, Problem, Tally};
use crate::fleet::{Route, Terms, Waypoint};
use crate::routing::Navigator;
use crate::{Duration, Limit, NodeId, StopKind, Time, Violation};

/// A route with the new stops in two of its gaps, driven as far as `step`. Steps number the new route's stops.
#[derive(Clone)]
pub(crate) struct Drive<'a> {
    problem: &'a Problem<'a>,
    pub(crate) route: &'a Route,
    pub(crate) gaps: (usize, usize),
    pub(crate) step: usize,
    /// Where the vehicle is, and when it leaves.
    pub(crate) node: NodeId,
    pub(crate) clock: Time,
    /// The sum of the delays to the other drop-offs so far.
    pub(crate) delay: Duration,
    /// The start of each stop from `first` on.
    first: usize,
    starts: Vec<Time>,
}

impl<'a> Drive<'a> {
    /// Starts in gap `from`, which is not after the pickup's.
    pub(crate) fn new(problem: &'a Problem<'a>, route: &'a Route, gaps: (usize, usize), from: usize) -> Self {
        let (node, clock) = route.gap_start(from, problem.now);
        Self {
            problem,
            route,
            gaps,
            step: from,
            node,
            clock,
            delay: Duration::ZERO,
            first: from,
            starts: Vec::new(),
        }
    }

    pub(crate) fn steps(&self) -> usize {
        self.route.stops.len() + 2
    }

    /// The stop at a step, if it is one of the route's own.
    #[inline]
    pub(crate) fn old(&self, step: usize) -> Option<&'a Waypoint> {
        let (pickup, dropoff) = (self.gaps.0, self.gaps.1 + 1);
        let is_new = step == pickup || step == dropoff;
        (!is_new).then(|| &self.route.stops[step - usize::from(step > pickup) - usize::from(step > dropoff)])
    }

    #[inline]
    pub(crate) fn terms(&self, step: usize) -> &'a Terms {
        let new = if step == self.gaps.0 { &self.problem.pickup } else { &self.problem.dropoff };
        self.old(step).map_or(new, |stop| &stop.terms)
    }

    /// The start of a stop that has been passed.
    pub(crate) fn start(&self, step: usize) -> Time {
        step.checked_sub(self.first)
            .map_or_else(|| self.route.stops[step].start(), |index| self.starts[index])
    }

    /// For a drop-off with a limit on ride time: the step of its pickup, and the limit.
    #[inline]
    pub(crate) fn ride_limit(&self, step: usize) -> Option<(usize, Duration)> {
        match self.old(step) {
            Some(stop) => stop.ride_limit.map(|(at, limit)| {
                (at + usize::from(at >= self.gaps.0) + usize::from(at >= self.gaps.1), limit)
            }),
            None => {
                (step != self.gaps.0).then_some((self.gaps.0, self.problem.booking.promise.max_ride_time))
            }
        }
    }

    /// The limit on a step's start, as far as the steps so far settle it.
    #[inline]
    pub(crate) fn limit(&self, step: usize) -> Time {
        let settled = self.ride_limit(step).filter(|&(pickup, _)| pickup < self.step);
        settled.map_or(Time::NEVER, |(pickup, limit)| self.start(pickup) + limit).min(self.terms(step).limit)
    }

    /// Serves the next stop, arriving at `arrival`. Returns the limit that this misses most, if any.
    pub(crate) fn serve(&mut self, arrival: Time) -> Option<Violation> {
        let (terms, old, limit) = (self.terms(self.step), self.old(self.step), self.limit(self.step));
        let start = arrival.max(terms.earliest);
        let is_pickup = old.map_or(self.step == self.gaps.0, |stop| stop.kind == StopKind::Pickup);
        if let (Some(stop), false) = (old, is_pickup) {
            self.delay += start - stop.start();
        }
        self.starts.push(start);
        (self.step, self.node, self.clock) = (self.step + 1, terms.node, terms.leave(arrival));
        (!start.keeps(limit)).then(|| {
            let booking = old.map_or(&self.problem.booking, |stop| &stop.booking);
            let kind = match is_pickup {
                true if limit >= booking.promise.latest_pickup => Limit::LatestPickup,
                false if limit < booking.promise.deadline => Limit::RideTime,
                _ => Limit::Deadline,
            };
            Violation { limit: kind, request: Some(booking.request.id), excess: (start - limit).0 }
        })
    }

    /// Drives the rest with one query for each leg.
    pub(crate) fn run(mut self, navigator: &mut Navigator) -> Option<Insertion> {
        while self.step < self.steps() {
            let arrival = navigator.arrival(
                self.node,
                self.terms(self.step).node,
                self.clock,
                self.limit(self.step),
            )?;
            if self.serve(arrival).is_some() {
                return None;
            }
        }
        self.close(navigator)
    }

    /// The insertion, once all stops are served, if the shift can still end in time.
    pub(crate) fn close(&self, navigator: &mut Navigator) -> Option<Insertion> {
        self.route.end(navigator, self.node, self.clock, self.route.end_limit)?;
        let (pickup, dropoff) = (self.start(self.gaps.0), self.start(self.gaps.1 + 1));
        let added = self.clock - self.route.finish(self.problem.now);
        let tally =
            Tally { pickup, dropoff, ride: dropoff - pickup, finish: self.clock, added, delay: self.delay };
        Some(Insertion {
            vehicle: self.route.vehicle.id,
            gaps: self.gaps,
            pickup,
            dropoff,
            cost: self.problem.cost(&tally),
        })
    }
}
