//! Why a request got the answer that it did.

use super::{Dispatcher, Limit, Rejection, Verdict, Violation};
use crate::fleet::Route;
use crate::insertion::{Drive, Insertion, Problem};
use crate::routing::Navigator;
use crate::{Duration, Load, Request, Time};

impl Dispatcher {
    /// How the `count` vehicles nearest to a request's origin fare with it, nearest first, in the real traffic.
    /// Nothing is booked.
    pub fn explain(&mut self, request: &Request, count: usize) -> Result<Vec<Verdict>, Rejection> {
        let booking = self.admit(request)?;
        let (now, navigator) = (self.now, &mut self.navigator);
        let approach = |(_, route): (usize, &'_ Route)| {
            let (node, ready) = route.gap_start(0, now);
            (
                navigator
                    .arrival(node, request.origin, ready, Time::NEVER)
                    .map_or(Duration::UNLIMITED, |time| time - now),
                route.vehicle.id,
            )
        };
        let mut nearest: Vec<_> = self.fleet.in_service().map(approach).collect();
        nearest.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
        nearest.truncate(count);

        let problem = Problem::new(&self.rules, now, booking, &self.navigator);
        let judge =
            |&(_, id): &_| judge(&problem, &self.fleet.routes[self.fleet.numbers[&id]], &mut self.navigator);
        let results: Vec<_> = nearest.iter().map(judge).collect();
        let verdict = |((approach, vehicle), result): (_, Result<Insertion, Violation>)| Verdict {
            vehicle,
            approach,
            result: result.map(|insertion| self.offer(&booking, &insertion)),
        };
        Ok(nearest.into_iter().zip(results).map(verdict).collect())
    }
}

/// The best insertion into a route, or else why there is none. That is capacity if some insertion lacks only
/// room, and otherwise the worst fault of the insertion with room that comes closest.
fn judge(problem: &Problem, route: &Route, navigator: &mut Navigator) -> Result<Insertion, Violation> {
    let (first, n) = (route.first_gap(problem.now), route.stops.len());
    let (mut best, mut timely, mut roomy) = (None, None, None);
    let keep_least = |known: &mut Option<Violation>, other: Violation| {
        *known = known.filter(|known| known.excess <= other.excess).or(Some(other))
    };
    for gaps in (first..=n).flat_map(|i| (i..=n).map(move |j| (i, j))) {
        match (
            drive_through(Drive::new(problem, route, gaps, gaps.0), navigator),
            overload(problem, route, gaps),
        ) {
            (Ok(insertion), None) => best = best.into_iter().chain([insertion]).min_by_key(Insertion::rank),
            (Err(late), None) => keep_least(&mut roomy, late),
            (Ok(_), Some(full)) => keep_least(&mut timely, full),
            (Err(_), Some(_)) => {}
        }
    }
    // Even the gap at the end is too small if neither is known.
    let fault = timely.or(roomy).or_else(|| overload(problem, route, (n, n)));
    best.ok_or_else(|| fault.unwrap_or(UNREACHABLE))
}

const UNREACHABLE: Violation = Violation { limit: Limit::Unreachable, request: None, excess: f64::INFINITY };

/// Drives past every missed limit, to find the one that is missed by most.
fn drive_through(mut drive: Drive, navigator: &mut Navigator) -> Result<Insertion, Violation> {
    let mut faults = Vec::new();
    while drive.step < drive.steps() {
        let arrival = navigator.arrival(drive.node, drive.terms(drive.step).node, drive.clock, Time::NEVER);
        faults.extend(drive.serve(arrival.ok_or(UNREACHABLE)?));
    }
    let end = drive.route.end(navigator, drive.node, drive.clock, Time::NEVER).ok_or(UNREACHABLE)?;
    if !end.keeps(drive.route.end_limit) {
        faults.push(Violation {
            limit: Limit::ShiftEnd,
            request: None,
            excess: (end - drive.route.end_limit).0,
        });
    }
    match faults.into_iter().rev().max_by(|a, b| a.excess.total_cmp(&b.excess)) {
        Some(worst) => Err(worst),
        None => drive.close(navigator).ok_or(UNREACHABLE),
    }
}

/// The kind of load that is most over capacity, if any is.
fn overload(problem: &Problem, route: &Route, (i, j): (usize, usize)) -> Option<Violation> {
    let lacking = (i..=j).map(|gap| problem.booking.request.load.minus(route.room(gap)));
    let (excess, kind) =
        lacking.flat_map(|lack| (0..Load::KINDS).map(move |kind| (lack.get(kind), kind))).max()?;
    (excess > 0).then_some(Violation {
        limit: Limit::Capacity(kind),
        request: None,
        excess: f64::from(excess),
    })
}
