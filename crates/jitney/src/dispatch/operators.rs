//! Runs one of the paper's operators on whole routes, and keeps the functions that it needs.

use std::time::{Duration, Instant};

use crate::Algorithm;
use crate::fleet::Route;
use crate::insertion::{self, Compounds, Insertion, Problem};
use crate::routing::Navigator;

pub(super) struct Operator {
    pub(super) algorithm: Algorithm,
    /// By route number. A route's are built when it is first searched.
    compounds: Vec<Compounds>,
    /// The memory that they take, and the time spent building them.
    pub(super) bytes: usize,
    pub(super) building: Duration,
}

impl Operator {
    pub(super) fn new(algorithm: Algorithm) -> Self {
        Self { algorithm, compounds: Vec::new(), bytes: 0, building: Duration::ZERO }
    }

    /// Drops all functions, because travel times have changed.
    pub(super) fn forget(&mut self) {
        self.compounds.clear();
        self.bytes = 0;
    }

    /// The best insertion into one route. Where a rule breaks the operator's argument, all pairs are driven.
    pub(super) fn best(
        &mut self,
        problem: &Problem,
        route: &Route,
        number: usize,
        navigator: &mut Navigator,
    ) -> Option<Insertion> {
        let usable = problem.earlier_is_better(route) && !navigator.is_frozen();
        let algorithm = if usable { self.algorithm } else { Algorithm::Cubic };
        self.compounds.resize_with(self.compounds.len().max(number + 1), Compounds::default);
        let compounds = &mut self.compounds[number];
        if algorithm != Algorithm::Cubic && !compounds.is_for(route) {
            let (clock, before) = (Instant::now(), compounds.bytes());
            compounds.update(algorithm, route, navigator);
            self.bytes = self.bytes + compounds.bytes() - before;
            self.building += clock.elapsed();
        }
        insertion::best(algorithm, problem, route, compounds, navigator)
    }

    /// The best insertion into each of the `count` best routes, with no bounds.
    pub(super) fn best_of_all(
        &mut self,
        problem: &Problem,
        routes: &[Route],
        count: usize,
        navigator: &mut Navigator,
    ) -> Vec<Insertion> {
        let serving = routes.iter().enumerate().filter(|(_, route)| !route.leaving);
        let mut found: Vec<_> =
            serving.filter_map(|(number, route)| self.best(problem, route, number, navigator)).collect();
        found.sort_by_key(Insertion::rank);
        found.truncate(count);
        found
    }
}
