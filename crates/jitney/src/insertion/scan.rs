//! A plain pass over the gaps of a draft, with each leg at its lower bound.
//!
//! On fixed travel times the bounds are the legs themselves, so the pass is exact but for the limits that putting off
//! a pickup could keep. It lets those pass if they hold without waits, and the caller retimes the draft to be sure.

use super::problem::Problem;
use crate::routing::TravelTimes;
use crate::schedule::{Activity, Gaps, Schedule};
use crate::{Duration, NodeId, Time};

/// A vehicle on its way with the new riders on board.
#[derive(Clone, Copy)]
struct Carrying {
    node: NodeId,
    departure: Time,
    /// The time since the start of the pickup, less all waits.
    ride: Duration,
    /// The vehicle time that the pickup has added, and the part of that which lies in the present gap.
    added: Duration,
    added_here: Duration,
}

/// Passes on each pair of gaps that may be feasible and adds less vehicle time than the cutoff, with that time.
/// `visit` returns the cutoff from then on, and so does this function.
#[inline]
pub(crate) fn scan(
    problem: &Problem,
    schedule: &Schedule,
    travel_times: &impl TravelTimes,
    mut cutoff: f64,
    mut visit: impl FnMut(Gaps, f64) -> f64,
) -> f64 {
    if !problem.permits(schedule) {
        return cutoff;
    }
    let Problem { pickup, dropoff, now, .. } = problem;
    let activities = &schedule.activities[..];
    let max_ride = problem.booking.promise.max_ride_time + Duration::ROUNDING;
    let least = |from, to| travel_times.least(from, to, pickup.earliest, dropoff.limit);
    let least_to = |from, next: &Activity| next.task.node.map_or(Duration::ZERO, |to| least(from, to));
    let first_open =
        activities.partition_point(|next| !(pickup.earliest + pickup.dwell).keeps(next.slack.latest));

    for first in first_open.max(schedule.first_gap(*now))..activities.len() {
        let from = schedule.gap_start(first, *now);
        let next = &activities[first];
        if !from.ready.keeps(pickup.limit) {
            break;
        }
        let approach = least(from.node, problem.origin());
        let boarded = pickup.serve_at(from.ready + approach);
        let onward = least_to(problem.origin(), next);
        let added = approach + pickup.dwell + onward - next.drive_time();
        let is_in_time =
            boarded.start.keeps(pickup.limit) & (boarded.departure + onward).keeps(next.slack.latest);
        let is_useful =
            ((added + dropoff.dwell).0 < cutoff) & (added <= next.slack.ride_room + Duration::ROUNDING);
        if !(is_in_time & is_useful) {
            continue;
        }

        let mut carrying = Carrying {
            node: problem.origin(),
            departure: boarded.departure,
            ride: pickup.dwell,
            added,
            added_here: added,
        };
        for (gap, next) in activities.iter().enumerate().skip(first) {
            if !problem.fits_before(next) {
                break;
            }
            let leg = if gap == first { onward } else { next.slack.least };
            let to_destination = least(carrying.node, problem.destination());
            let from_destination = least_to(problem.destination(), next);
            let detour = to_destination + dropoff.dwell + from_destination - leg;
            let cost = (carrying.added + detour).0;
            if cost < cutoff {
                let alighted = dropoff.serve_at(carrying.departure + to_destination);
                let is_in_time = alighted.start.keeps(dropoff.limit)
                    & (alighted.departure + from_destination).keeps(next.slack.latest);
                let keeps_rides = (carrying.ride + to_destination <= max_ride)
                    & (carrying.added_here + detour <= next.slack.ride_room + Duration::ROUNDING);
                if is_in_time & keeps_rides {
                    cutoff = visit(Gaps { pickup: first, dropoff: gap }, cost);
                }
            }

            let arrival = carrying.departure + leg;
            carrying = Carrying {
                node: next.node,
                departure: next.task.serve_at(arrival).departure,
                ride: carrying.ride + leg + next.task.dwell,
                added: carrying.added,
                added_here: Duration::ZERO,
            };
            let can_go_on = arrival.keeps(next.slack.latest) & carrying.departure.keeps(dropoff.limit);
            if !(next.is_stop() & can_go_on & (carrying.ride <= max_ride)) {
                break;
            }
        }
    }
    cutoff
}
