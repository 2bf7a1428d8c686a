//! A network's index, and the time that it took.

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use jiff::civil::Date;
use jitney::{Network, Router};

use crate::Result;
use crate::network::start_of_week;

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

/// A city's index for each day of the week on which a run may start, built on first use. Where all days have the same
/// traffic, one serves for all.
#[derive(Debug)]
pub struct PreparedByDay {
    network: Network,
    days: [OnceLock<Prepared>; 7],
}

impl PreparedByDay {
    /// `network` is a city's own, whose week starts on Monday.
    pub fn new(network: &Network) -> Self {
        Self { network: network.clone(), days: Default::default() }
    }

    /// The index for times that count from midnight of `first_day`.
    pub fn starting_on(&self, first_day: Option<Date>) -> Result<&Prepared> {
        Ok(self.on_day(start_of_week(&self.network, first_day)?))
    }

    /// The index for times that count from a Monday.
    pub fn starting_on_monday(&self) -> &Prepared {
        self.on_day(0)
    }

    fn on_day(&self, day: u8) -> &Prepared {
        self.days[usize::from(day)].get_or_init(|| Prepared::new(&self.network.starting_on_day(day)))
    }
}
