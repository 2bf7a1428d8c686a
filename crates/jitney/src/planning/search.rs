//! One thread's course through a budget: first fewer vehicles, if that is wanted, and then a lower cost.

use std::time::Instant;

use super::budget::Budget;
use crate::optimize::{Annealer, Goal, Inserter};

/// The first and the last temperature, and the penalty for leaving a booking out, in the annealer's units.
const HOTTEST: f64 = 2.2;
const COOLEST: f64 = 0.05;
const PENALTY: f64 = 4.0;
/// The iterations for each booking from which a search starts at the full heat.
const AMPLE_ITERATIONS: f64 = 200.0;

/// The last temperature is at most this share of the first.
const LEAST_COOLING: f64 = 0.1;
/// The temperature and the penalty while vehicles are taken away.
const FLEET_TEMPERATURE: f64 = 2.0;
const FLEET_PENALTY: f64 = 3.0;
/// The most of the budget that this may take.
const FLEET_SHARE: f64 = 0.6;
/// One fleet size is given up after this share of the budget, unless it has come within so many bookings.
const PATIENCE: f64 = 0.15;
const NEARLY_ALL: usize = 2;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Phase {
    /// It takes a vehicle away whenever it serves as many as the best plan. It last did so at this share of the budget.
    Fleet { since: f64 },
    /// It cools from this share of the budget on.
    Cost { since: f64 },
}

#[derive(Clone)]
pub(super) struct Search {
    pub(super) annealer: Annealer,
    pub(super) phase: Phase,
    pub(super) iterations: u64,
    /// The fewest that have been left out since a vehicle was last taken away.
    fewest_out: usize,
    begun: f64,
}

impl Search {
    pub(super) fn new(annealer: Annealer, goal: Goal, spent: f64) -> Self {
        let phase = match goal {
            Goal::FewestVehicles => Phase::Fleet { since: spent },
            Goal::LeastCost => Phase::Cost { since: spent },
        };
        Self { fewest_out: 0, annealer, phase, iterations: 0, begun: spent }
    }

    /// Goes on from where another is, with its own draws and its own count.
    pub(super) fn follow(&mut self, other: &Self) {
        let rng = self.annealer.rng.fork();
        *self = Self { iterations: self.iterations, ..other.clone() };
        self.annealer.rng = rng;
    }

    /// Searches until a moment, or the end of the budget. Where it pauses has no effect on its course.
    pub(super) fn run(&mut self, inserter: &mut impl Inserter, budget: &Budget, pause: Instant) {
        loop {
            let spent = budget.spent(self.iterations);
            if spent >= 1.0 || Instant::now() >= pause {
                return;
            }
            self.iterations += 1;
            match self.phase {
                Phase::Fleet { since } => self.reduce_fleet(inserter, since, spent),
                Phase::Cost { since } => {
                    let temperature = self.temperature(spent, (spent - since) / (1.0 - since));
                    self.annealer.step(inserter, temperature, PENALTY);
                }
            }
        }
    }

    /// It falls by the same factor in each part of the phase. A search that has few iterations for each booking could
    /// not undo what heat does, so it starts cooler.
    fn temperature(&self, spent: f64, progress: f64) -> f64 {
        let expected = self.iterations as f64 * (1.0 - self.begun) / (spent - self.begun).max(1e-9);
        let for_each = expected / self.annealer.bookings().max(1) as f64;
        let hottest = HOTTEST * (for_each / AMPLE_ITERATIONS).min(1.0);
        hottest * (COOLEST / hottest).min(LEAST_COOLING).powf(progress)
    }

    fn reduce_fleet(&mut self, inserter: &mut impl Inserter, since: f64, spent: f64) {
        let annealer = &mut self.annealer;
        let out = annealer.unserved.len().saturating_sub(annealer.best.score.unserved);
        self.fewest_out = self.fewest_out.min(out);
        let patience = if self.fewest_out > NEARLY_ALL { PATIENCE } else { 1.0 };
        let gives_up = spent > FLEET_SHARE || spent - since > patience;
        if out > 0 && !gives_up {
            return annealer.step(inserter, FLEET_TEMPERATURE, FLEET_PENALTY);
        } else if !gives_up && annealer.drop_vehicle(inserter) {
            self.fewest_out = usize::MAX;
            self.phase = Phase::Fleet { since: spent };
            return;
        }
        let best = annealer.best.clone();
        annealer.restart_from(&best, inserter.rules());
        annealer.restrict(|_, schedule| schedule.has_stops() || best.score.unserved > 0);
        self.phase = Phase::Cost { since: spent };
    }
}
