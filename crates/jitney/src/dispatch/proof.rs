//! Turns a candidate's bound into its exact cost, one query at a time.

use rustc_hash::FxHashMap;

use crate::insertion::{Drive, Problem, Tally};
use crate::routing::{Navigator, Outlook};
use crate::{Duration, StopKind, Time};

/// What the queries for one request have shown so far.
pub(super) struct Prover<'a> {
    problem: &'a Problem<'a>,
    least_ride: Duration,
    /// Departures from the origin, each with its earliest arrival at the destination.
    rides: Vec<(Time, Time)>,
    /// The earliest departure so far from a stop with the new riders on board, by route and stop.
    carried: FxHashMap<(u32, usize), Time>,
}

impl<'a> Prover<'a> {
    pub(super) fn new(problem: &'a Problem<'a>, least_ride: Duration, direct: Option<(Time, Time)>) -> Self {
        Self { problem, least_ride, rides: direct.into_iter().collect(), carried: FxHashMap::default() }
    }

    /// A lower bound on the cost, from the exact times so far and the tightest labels for each new leg.
    /// `None` if even those miss a limit.
    pub(super) fn bound(&self, drive: &Drive, outlook: &Outlook) -> Option<f64> {
        let (problem, (pickup_step, dropoff_step)) = (self.problem, (drive.gaps.0, drive.gaps.1 + 1));
        let passed = |step| if step < drive.step { drive.start(step) } else { Time::ZERO };
        let (mut pickup, mut dropoff) = (passed(pickup_step), passed(dropoff_step));
        let (mut node, mut clock, mut delay) = (drive.node, drive.clock, drive.delay);
        for step in drive.step..drive.steps() {
            let (terms, old) = (drive.terms(step), drive.old(step));
            let mut arrival = match old {
                Some(stop) if keeps_leg(drive, step) => clock + stop.least,
                _ => outlook.soonest(node, terms.node, clock),
            };
            if step == dropoff_step && problem.only_delays {
                arrival = arrival.max(self.ride_floor(pickup + problem.pickup.dwell));
            }
            if let Some(stop) = old {
                arrival = if problem.only_delays { arrival.max(stop.arrival) } else { arrival };
                if !arrival.keeps(stop.latest) {
                    return None;
                }
                delay += if stop.kind == StopKind::Dropoff { arrival - stop.arrival } else { Duration::ZERO };
            }
            let start = arrival.max(terms.earliest);
            if !start.keeps(drive.limit(step)) {
                return None;
            }
            pickup = if step == pickup_step { start } else { pickup };
            dropoff = if step == dropoff_step { start } else { dropoff };
            (node, clock) = (terms.node, start + terms.dwell);
        }
        let ride = if pickup_step < drive.step { dropoff - pickup } else { self.least_ride };
        let added = clock - drive.route.finish(problem.now);
        clock
            .keeps(drive.route.end_limit)
            .then(|| problem.cost(&Tally { pickup, dropoff, ride, finish: clock, added, delay }))
    }

    /// Drives the next leg exactly. Returns false if that misses a limit.
    pub(super) fn step(&mut self, drive: &mut Drive, navigator: &mut Navigator) -> bool {
        let (step, old) = (drive.step, drive.old(drive.step));
        let unchanged = || {
            keeps_leg(drive, step)
                && drive.old(step - 1).is_some_and(|before| before.departure() == drive.clock)
        };
        let arrival = match old {
            Some(stop) if unchanged() => stop.arrival,
            _ => {
                let limit = old.map_or(Time::NEVER, |stop| stop.latest).min(drive.limit(step));
                let Some(found) = navigator.recall(drive.node, drive.terms(step).node, drive.clock, limit)
                else {
                    return false;
                };
                found.arrival
            }
        };
        if drive.gaps.0 == drive.gaps.1 && step == drive.gaps.1 + 1 {
            self.rides.push((drive.clock, arrival));
        }
        drive.serve(arrival).is_none()
    }

    /// The linear operator's step: whether another pickup leaves the stop just served sooner, with the new
    /// riders on board. That one then does at least as well for every later drop-off.
    pub(super) fn is_overtaken(&mut self, drive: &Drive, route: u32) -> bool {
        let carrying = drive.gaps.0 + 1 < drive.step && drive.step <= drive.gaps.1 + 1;
        if !carrying || !self.problem.earlier_is_better(drive.route) {
            return false;
        }
        let best = self.carried.entry((route, drive.step)).or_insert(drive.clock);
        *best = best.min(drive.clock);
        *best < drive.clock
    }

    /// Leaving the origin later never reaches the destination sooner, whatever stops lie between.
    fn ride_floor(&self, depart: Time) -> Time {
        let earlier = self.rides.iter().filter(|ride| ride.0 <= depart);
        earlier.fold(Time::ZERO, |floor, ride| floor.max(ride.1))
    }
}

/// Whether the leg to an old stop still starts at the stop that it did.
fn keeps_leg(drive: &Drive, step: usize) -> bool {
    step != drive.gaps.0 + 1 && step != drive.gaps.1 + 2
}
