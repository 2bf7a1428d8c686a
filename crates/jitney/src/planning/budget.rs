//! How much of a planner's time or iterations is spent.

use std::time::{Duration, Instant};

use super::settings::Planner;

const USUAL_TIME: Duration = Duration::from_secs(60);

#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub(super) started: Instant,
    time: Option<Duration>,
    iterations: Option<u64>,
    pub(super) threads: usize,
}

impl Budget {
    /// One that starts now.
    pub(super) fn of(planner: &Planner) -> Self {
        let time = planner.time_limit.or(planner.iterations.is_none().then_some(USUAL_TIME));
        let threads = if time.is_some() { planner.threads.max(1) } else { 1 };
        let iterations = planner.iterations.map(|count| count.div_ceil(threads as u64));
        Self { started: Instant::now(), time, iterations, threads }
    }

    /// The share that is spent, for a thread that has made this many iterations. It is 1 or more at the end.
    pub(super) fn spent(&self, iterations: u64) -> f64 {
        let share = |used: f64, all: f64| if used < all { used / all } else { 1.0 };
        let by_time = self.time.map(|time| share(self.started.elapsed().as_secs_f64(), time.as_secs_f64()));
        let by_count = self.iterations.map(|count| share(iterations as f64, count as f64));
        by_time.unwrap_or(0.0).max(by_count.unwrap_or(0.0))
    }
}
