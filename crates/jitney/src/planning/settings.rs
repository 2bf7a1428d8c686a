//! What a caller tells a planner, and what it hears while the search runs.

use std::time::Duration;

/// Plans trips that are all known in advance. It serves as many as it can, and then at the least cost.
///
/// Start from [`Planner::default`], and set the fields that you need. With neither limit, it searches for a minute.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Planner {
    /// The search ends after this time. The first plan is always finished.
    pub time_limit: Option<Duration>,
    /// The search ends after this many reworks. With no time limit it then runs on one thread, and gives the same
    /// plan for the same seed.
    pub iterations: Option<u64>,
    /// The start of its random draws.
    pub seed: u64,
    /// How many threads search.
    pub threads: usize,
    /// Whether the number of vehicles ranks before the cost.
    pub fewest_vehicles: bool,
}

impl Default for Planner {
    fn default() -> Self {
        Self { time_limit: None, iterations: None, seed: 0, threads: 1, fewest_vehicles: false }
    }
}

/// The best plan so far.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlannerProgress {
    /// The time since planning began.
    pub elapsed: Duration,
    /// The reworks that have been tried, on all threads.
    pub iterations: u64,
    /// The trips that it serves.
    pub served: usize,
    /// The trips that it does not.
    pub unserved: usize,
    /// The vehicles that have a stop. It is zero while the first plan is being made.
    pub vehicles: usize,
    /// Its cost, in seconds. It is zero while the first plan is being made.
    pub cost: f64,
}
