//! How long a planner searches, and what the summary says of its search.

use std::ops::ControlFlow;

use jitney::{Planner, PlannerProgress};
use serde::Serialize;

use crate::{Error, Result};

/// How long to search where neither a time nor a number of iterations is given.
pub const USUAL_TIME_LIMIT: std::time::Duration = std::time::Duration::from_secs(30);

/// Reads a limit on the time of a search, such as `90s` or `5m`.
pub fn parse_time_limit(text: &str) -> Result<std::time::Duration> {
    let seconds = text
        .trim()
        .parse()
        .map(jitney::Duration::seconds)
        .ok()
        .filter(|seconds| *seconds > 0.0 && *seconds < 1e9);
    let limit = seconds.map(std::time::Duration::from_secs_f64);
    limit.ok_or_else(|| Error::input("a time limit must be a duration above zero, such as 90s or 5m"))
}

/// `plan` in `summary.json`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PlanSearch {
    /// The wall time of the search.
    pub seconds: f64,
    /// How many iterations it had made when it last reported.
    pub iterations: u64,
    /// Whether the number of vehicles ranked before the cost.
    pub fewest_vehicles: bool,
    /// Whether it was stopped before its limit.
    pub interrupted: bool,
}

impl PlanSearch {
    pub(super) fn new(planner: &Planner) -> Self {
        Self { seconds: 0.0, iterations: 0, fewest_vehicles: planner.fewest_vehicles, interrupted: false }
    }

    /// Takes note of a report and of the listener's answer to it, which it passes on.
    pub(super) fn note(&mut self, progress: &PlannerProgress, answer: ControlFlow<()>) -> ControlFlow<()> {
        self.seconds = progress.elapsed.as_secs_f64();
        self.iterations = progress.iterations;
        self.interrupted |= answer.is_break();
        answer
    }
}
