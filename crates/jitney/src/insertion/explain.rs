//! Why a schedule cannot take a request.

use super::evaluate::InsertionEvaluator;
use super::problem::Problem;
use super::rank::Insertion;
use super::searcher::Searcher;
use super::violation::{Limit, Violation};
use crate::routing::QueryContext;
use crate::schedule::{Gaps, Kind};
use crate::solution::Solution;
use crate::{Duration, Load, Time};

const UNREACHABLE: Violation = Violation { limit: Limit::Unreachable, request: None, excess: f64::INFINITY };

/// The best insertion into a schedule, or else why there is none. That is capacity if some insertion lacks only
/// room, and otherwise the worst fault of the insertion with room that comes closest.
pub(crate) fn explain(
    problem: &Problem,
    solution: &Solution,
    number: usize,
    searcher: &mut Searcher,
    context: &mut QueryContext,
) -> Result<Insertion, Violation> {
    let schedule = solution.schedule(number);
    if let Some(best) = searcher.best_among(problem, solution, &[number], context) {
        return Ok(best);
    }
    let activities = &schedule.activities;
    let first = schedule.first_gap(problem.now);
    let last = activities.len() - 1;
    let pair = |gaps: Gaps| InsertionEvaluator::new(problem, schedule, number, gaps, gaps.pickup);
    let alone = |gap| Gaps { pickup: gap, dropoff: gap };

    // The gap at the time of the request seldom misses by much, so it lets most other pairs be given up early.
    let likely = alone(
        activities[..last]
            .partition_point(|activity| activity.times.start <= problem.pickup.earliest)
            .max(first),
    );
    let mut closest = overload(&pair(likely), problem)
        .map_or_else(|| worst_fault(pair(likely), problem, solution, f64::INFINITY, context), |_| None);
    let mut closest_gaps = likely;
    let mut least_overload: Option<Violation> = None;
    for pickup in first..=last {
        for dropoff in (pickup..=last).take_while(|&gap| gap == pickup || activities[gap - 1].is_stop()) {
            let gaps = Gaps { pickup, dropoff };
            if let Some(full) = overload(&pair(gaps), problem) {
                let is_less = least_overload.is_none_or(|known| full.excess < known.excess);
                if is_less && worst_fault(pair(gaps), problem, solution, 0.0, context).is_none() {
                    least_overload = Some(full);
                }
                continue;
            }
            let enough = closest.map_or(f64::INFINITY, |known| known.excess);
            let Some(fault) = worst_fault(pair(gaps), problem, solution, enough, context) else { continue };
            let is_earlier = (pickup, dropoff) < (closest_gaps.pickup, closest_gaps.dropoff);
            if closest.is_none() || fault.excess < enough || (fault.excess == enough && is_earlier) {
                closest = Some(fault);
                closest_gaps = gaps;
            }
        }
    }
    // Even the gap at the end is too small if neither is known.
    Err(least_overload.or(closest).or_else(|| overload(&pair(alone(last)), problem)).unwrap_or(UNREACHABLE))
}

/// The limit that an insertion misses by most. It stops at one that is missed by more than `enough`.
fn worst_fault(
    mut pair: InsertionEvaluator,
    problem: &Problem,
    solution: &Solution,
    enough: f64,
    context: &mut QueryContext,
) -> Option<Violation> {
    let mut worst: Option<Violation> = None;
    while !pair.is_complete() && worst.is_none_or(|worst| worst.excess <= enough) {
        let step = pair.step;
        let limit = pair.limit(step);
        let Some(leg) = pair.next_leg(context, Time::NEVER) else { return Some(UNREACHABLE) };
        let excess = pair.serve(leg);
        if excess > Duration::ROUNDING && worst.is_none_or(|worst| excess.0 > worst.excess) {
            let booking = match pair.old(step) {
                Some(activity) => activity.request().map(|request| solution.booking(request)),
                None => Some(&problem.booking),
            };
            let limit = match (pair.task(step).kind, booking) {
                (Kind::Break, _) => Limit::Break,
                (Kind::Pickup, Some(booking)) if limit >= booking.promise.latest_pickup => {
                    Limit::LatestPickup
                }
                (Kind::Dropoff, Some(booking)) if limit < booking.promise.deadline => Limit::RideTime,
                (_, Some(_)) => Limit::Deadline,
                (_, None) => Limit::ShiftEnd,
            };
            worst = Some(Violation {
                limit,
                request: booking.map(|booking| booking.request.id),
                excess: excess.0,
            });
        }
    }
    worst
}

/// The kind of load that is most over capacity, if any is.
fn overload(pair: &InsertionEvaluator, problem: &Problem) -> Option<Violation> {
    let carried = &pair.schedule.activities[pair.gaps.pickup..=pair.gaps.dropoff];
    let lacking = carried.iter().map(|activity| problem.booking.request.load.minus(&activity.room));
    let (excess, kind) =
        lacking.flat_map(|lack| (0..Load::KINDS).map(move |kind| (lack.get(kind), kind))).max()?;
    (excess > 0).then_some(Violation {
        limit: Limit::Capacity(kind),
        request: None,
        excess: f64::from(excess),
    })
}
