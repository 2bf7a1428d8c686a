//! The linear operator, the paper's Algorithm 3. It keeps two compound functions for each stop.
//!
//! Travel times are FIFO, so of all pickups before a stop, the one that reaches it first is best for every
//! later drop-off. One pass carries that pickup along.
//!
//! Corrected: a gap that cannot take the pickup may still take the drop-off; a gap in which the riders do not
//! fit ends the carried pickup; and the case i = j is tried at every gap, whichever pickup is carried.

use super::{Compounds, Insertion, Problem};
use crate::fleet::Route;
use crate::routing::Navigator;
use crate::{Duration, Time};

/// The best pickup so far, which is the paper's `plc`.
#[derive(Clone, Copy)]
struct Carried {
    gap: usize,
    pickup: Time,
    /// The arrival, with the new riders, at the last stop passed.
    arrival: Time,
}

/// At most six queries for each gap.
pub(super) fn best(
    problem: &Problem,
    route: &Route,
    compounds: &Compounds,
    navigator: &mut Navigator,
) -> Option<Insertion> {
    let (mut best, mut carried): (Option<Insertion>, Option<Carried>) = (None, None);
    // Each pickup that was carried until the pickup in gap k overtook it, with that k.
    let mut overtaken: Vec<(Carried, usize)> = Vec::new();
    for k in route.first_gap(problem.now)..=route.stops.len() {
        navigator.work.insertions += 1;
        if !problem.fits(route, k) {
            carried = None;
            continue;
        }

        // The drop-off in this gap, after the carried pickup and after a pickup in this gap too.
        if let Some(Carried { gap, pickup, arrival }) = carried {
            let before = &route.stops[k - 1].terms;
            let from = (before.node, before.leave(arrival));
            Insertion::keep_better(
                &mut best,
                problem.drop_off((route, compounds), ((gap, k), pickup), from, navigator),
            );
        }
        let here = problem.pick_up(route, k, navigator);
        if let Some(pickup) = here {
            let from = (problem.pickup.node, problem.pickup.leave(pickup));
            Insertion::keep_better(
                &mut best,
                problem.drop_off((route, compounds), ((k, k), pickup), from, navigator),
            );
        }

        // On to stop k, with whichever of the two pickups gets there first.
        let Some(next) = route.stops.get(k) else { break };
        carried = carried.and_then(|old| {
            Some(Carried { arrival: compounds.carry(route, (k - 1, k), old.arrival, navigator)?, ..old })
        });
        if let Some(pickup) = here
            && let Some(arrival) = navigator.arrival(
                problem.pickup.node,
                next.terms.node,
                problem.pickup.leave(pickup),
                compounds.latest(route, k),
            )
            && carried.is_none_or(|old| arrival + Duration::ROUNDING < old.arrival)
        {
            overtaken.extend(carried.replace(Carried { gap: k, pickup, arrival }).map(|old| (old, k)));
        }
    }

    // A wait further on can level an overtaken pickup with the best, and a tie goes to the earlier gap.
    while let Some(found) = best.filter(|found| found.gaps.0 < found.gaps.1)
        && let Some(&(old, k)) = overtaken.iter().find(|entry| entry.1 == found.gaps.0)
        && let (j, before) = (found.gaps.1, &route.stops[found.gaps.1 - 1].terms)
        && let Some(arrival) =
            (k..j - 1).try_fold(old.arrival, |time, at| compounds.carry(route, (at, at + 1), time, navigator))
        && let from = (before.node, before.leave(arrival))
        && let Some(tied) = problem.drop_off((route, compounds), ((old.gap, j), old.pickup), from, navigator)
        && tied.rank() < found.rank()
    {
        best = Some(tied);
    }
    best
}
