//! A network's index, and the time that it took.

use std::time::{Duration, Instant};

use jitney::{Network, Router};

/// A network that is ready for any number of runs. Clones share their data.
#[derive(Clone, Debug)]
pub struct Prepared {
    router: Router,
    elapsed: Duration,
}

impl Prepared {
    /// Builds the whole index, on the current thread pool.
    pub fn new(network: &Network) -> Self {
        Self::timed(|| Router::new(network))
    }

    /// Builds what every run needs. A run that needs more builds it in its own time.
    pub fn for_one_run(network: &Network) -> Self {
        Self::timed(|| Router::on_demand(network))
    }

    fn timed(build: impl FnOnce() -> Router) -> Self {
        let start = Instant::now();
        Self { router: build(), elapsed: start.elapsed() }
    }

    /// The index.
    pub fn router(&self) -> &Router {
        &self.router
    }

    /// How long it took to build.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }
}
