//! The quadratic operator, the paper's Algorithm 2. It keeps a compound function between each pair of stops.
//!
//! Corrected: the new riders must fit into each of the gaps i to j, and into no other.

use super::steps::Route;
use crate::insertion::rank::Insertion;
use crate::routing::QueryContext;

/// Two queries for each i, and two more for each pair (i, j).
pub(super) fn best(route: &Route, context: &mut QueryContext) -> Option<Insertion> {
    let mut best = None;
    for i in route.gaps().filter(|&i| route.fits(i)) {
        context.work.insertions += 1;
        let Some(pickup) = route.pick_up(i, context) else { continue };
        Insertion::keep_better(&mut best, route.drop_off(&pickup, i, &pickup.position, context));

        let Some(at_i) = route.reach(i, &pickup.position, context) else { continue };
        for j in (i + 1..=route.stops().len()).take_while(|&j| route.fits(j)) {
            context.work.insertions += 1;
            let Some(arrival) = route.carry(i, j - 1, at_i, context) else { break };
            Insertion::keep_better(
                &mut best,
                route.drop_off(&pickup, j, &route.leave(j - 1, arrival), context),
            );
        }
    }
    best
}
