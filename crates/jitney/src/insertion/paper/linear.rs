//! The linear operator, the paper's Algorithm 3. It keeps two compound functions for each stop.
//!
//! Travel times are FIFO, so of all pickups before a stop, the one that reaches it first is best for every
//! later drop-off. One pass carries that pickup along.
//!
//! Corrected: a gap that cannot take the pickup may still take the drop-off; a gap in which the riders do not
//! fit ends the carried pickup; and the case i = j is tried at every gap, whichever pickup is carried.

use super::steps::{Pickup, Route};
use crate::insertion::rank::Insertion;
use crate::routing::QueryContext;
use crate::schedule::Gaps;
use crate::{Duration, Time};

/// The best pickup so far, which is the paper's `plc`.
#[derive(Clone, Copy)]
struct Carried {
    pickup: Pickup,
    /// The arrival, with the new riders, at the last stop passed.
    arrival: Time,
}

/// At most six queries for each gap.
pub(super) fn best(route: &Route, context: &mut QueryContext) -> Option<Insertion> {
    let mut best: Option<Insertion> = None;
    let mut carried: Option<Carried> = None;
    // Each pickup that was carried until the pickup in gap k overtook it, with that k.
    let mut overtaken: Vec<(Carried, usize)> = Vec::new();
    for k in route.gaps() {
        context.work.insertions += 1;
        if !route.fits(k) {
            carried = None;
            continue;
        }

        // The drop-off in this gap, after the carried pickup and after a pickup in this gap too.
        if let Some(Carried { pickup, arrival }) = carried {
            Insertion::keep_better(
                &mut best,
                route.drop_off(&pickup, k, &route.leave(k - 1, arrival), context),
            );
        }
        let here = route.pick_up(k, context);
        if let Some(pickup) = here {
            Insertion::keep_better(&mut best, route.drop_off(&pickup, k, &pickup.position, context));
        }
        if k == route.stops().len() {
            break;
        }

        // On to stop k, with whichever of the two pickups gets there first.
        carried = carried
            .and_then(|old| Some(Carried { arrival: route.carry(k - 1, k, old.arrival, context)?, ..old }));
        if let Some(pickup) = here
            && let Some(arrival) = route.reach(k, &pickup.position, context)
            && carried.is_none_or(|old| arrival + Duration::ROUNDING < old.arrival)
        {
            overtaken.extend(carried.replace(Carried { pickup, arrival }).map(|old| (old, k)));
        }
    }
    while let Some(tied) = best.and_then(|found| earlier_tie(route, &found, &overtaken, context)) {
        best = Some(tied);
    }
    best
}

/// A wait further on can level an overtaken pickup with the best, and a tie goes to the earlier gap.
fn earlier_tie(
    route: &Route,
    found: &Insertion,
    overtaken: &[(Carried, usize)],
    context: &mut QueryContext,
) -> Option<Insertion> {
    let Gaps { pickup: i, dropoff: j } = found.placement.gaps;
    let (old, _) = overtaken.iter().find(|entry| entry.1 == i && i < j)?;
    let arrival = (i..j - 1).try_fold(old.arrival, |time, k| route.carry(k, k + 1, time, context))?;
    let tied = route.drop_off(&old.pickup, j, &route.leave(j - 1, arrival), context)?;
    (tied.rank() < found.rank()).then_some(tied)
}
