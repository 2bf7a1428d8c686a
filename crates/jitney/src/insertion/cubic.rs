//! The cubic operator, the paper's Algorithm 1. It keeps no functions, and holds under every rule.

use super::{Drive, Insertion, Problem};
use crate::fleet::Route;
use crate::routing::Navigator;

/// Drives the whole new route for each pair (i, j), as far as its first missed limit.
pub(super) fn best(problem: &Problem, route: &Route, navigator: &mut Navigator) -> Option<Insertion> {
    let (first, n) = (route.first_gap(problem.now), route.stops.len());
    let mut best = None;
    for i in first..=n {
        for j in (i..=n).take_while(|&j| problem.fits(route, j)) {
            navigator.work.insertions += 1;
            Insertion::keep_better(&mut best, Drive::new(problem, route, (i, j), first).run(navigator));
        }
    }
    best
}
