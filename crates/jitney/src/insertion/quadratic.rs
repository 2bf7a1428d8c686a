//! The quadratic operator, the paper's Algorithm 2. It keeps a compound function between each pair of stops.
//!
//! Corrected: the new riders must fit into each of the gaps i to j, and into no other.

use super::{Compounds, Insertion, Problem};
use crate::fleet::Route;
use crate::routing::Navigator;

/// Two queries for each i, and two more for each pair (i, j).
pub(super) fn best(
    problem: &Problem,
    route: &Route,
    compounds: &Compounds,
    navigator: &mut Navigator,
) -> Option<Insertion> {
    let n = route.stops.len();
    let mut best = None;
    for i in (route.first_gap(problem.now)..=n).filter(|&i| problem.fits(route, i)) {
        navigator.work.insertions += 1;
        let Some(pickup) = problem.pick_up(route, i, navigator) else { continue };
        let (origin, leave) = (problem.pickup.node, problem.pickup.leave(pickup));
        Insertion::keep_better(
            &mut best,
            problem.drop_off((route, compounds), ((i, i), pickup), (origin, leave), navigator),
        );

        let onward = |next: &crate::fleet::Waypoint| {
            navigator.arrival(origin, next.terms.node, leave, compounds.latest(route, i))
        };
        let Some(at_i) = route.stops.get(i).and_then(onward) else { continue };
        for j in (i + 1..=n).take_while(|&j| problem.fits(route, j)) {
            navigator.work.insertions += 1;
            let Some(arrival) = compounds.carry(route, (i, j - 1), at_i, navigator) else { break };
            let before = &route.stops[j - 1].terms;
            let from = (before.node, before.leave(arrival));
            Insertion::keep_better(
                &mut best,
                problem.drop_off((route, compounds), ((i, j), pickup), from, navigator),
            );
        }
    }
    best
}
