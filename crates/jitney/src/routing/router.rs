//! The public face of routing.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;

use super::bounds::DayBounds;
use super::roads::{Roads, layout};
use super::{Legs, QueryContext, Visit, batch};
use crate::units::DAY;
use crate::{Duration, Error, Network, NodeId, Result, Time};

/// The longest window of departures for one profile, in days.
const LONGEST_PROFILE: f64 = 7.0;
/// A batch of queries is cut into so many shares for each thread, of at least so many queries.
const SHARES_OF_A_THREAD: usize = 4;
const SMALLEST_SHARE: usize = 32;
/// The most memory for the labels of windows, in a context that searches for insertions.
const LABEL_BYTES: usize = 400 << 20;

/// A network with its index. It answers exact earliest-arrival queries on the usual traffic, and any
/// number of [`Dispatcher`](crate::Dispatcher)s can share it. Clones share their data.
#[derive(Clone)]
pub struct Router {
    roads: Arc<Roads>,
    day: Arc<DayBounds>,
    /// Working memory that no query is using.
    idle: Arc<Mutex<Vec<QueryContext>>>,
}

impl Router {
    /// Prepares the index, on the current `rayon` thread pool. It is the same at any thread count.
    pub fn new(network: &Network) -> Self {
        let router = Self::with_label_limit(network, layout::MOST_BYTES);
        // The first query then finds its working memory ready.
        rayon::join(|| router.day.prepare(&router.roads), || router.with_context(|_| ()));
        router
    }

    /// As [`Self::new`], but the bounds for each window of the day wait for their first use. They are half of the
    /// work, and a dispatcher seldom needs them. All results are the same.
    #[doc(hidden)]
    pub fn on_demand(network: &Network) -> Self {
        let router = Self::with_label_limit(network, layout::MOST_BYTES);
        router.day.labels(&router.roads);
        router
    }

    /// It has no bounds yet. See `Roads::new` for the limit.
    pub(crate) fn with_label_limit(network: &Network, label_bytes: usize) -> Self {
        Self {
            roads: Arc::new(Roads::new(network, label_bytes)),
            day: Arc::new(DayBounds::usual(network)),
            idle: Arc::default(),
        }
    }

    /// The network.
    pub fn network(&self) -> &Network {
        &self.roads.network
    }

    /// The earliest arrival at `to` for a vehicle that leaves `from` at `depart`, or `None` if there is no way.
    pub fn arrival(&self, from: NodeId, to: NodeId, depart: Time) -> Result<Option<Time>> {
        self.check(from, to, depart)?;
        Ok(self.with_context(|context| context.uncached_arrival(from, to, depart, Time::NEVER)))
    }

    /// The latest departure from `from` that reaches `to` by `arrival`, or `None` if there is none from time zero on.
    pub fn latest_departure(&self, from: NodeId, to: NodeId, arrival: Time) -> Result<Option<Time>> {
        self.check(from, to, arrival)?;
        Ok(self.with_context(|context| {
            context.clear_cache();
            context.latest_departure(from, to, arrival, Time::ZERO)
        }))
    }

    /// [`Self::arrival`] for each `(from, to, depart)`, on the current `rayon` thread pool.
    pub fn arrivals(&self, queries: &[(NodeId, NodeId, Time)]) -> Result<Vec<Option<Time>>> {
        queries.iter().try_for_each(|&(from, to, depart)| self.check(from, to, depart))?;
        // Queries at about one time use the same bounds and travel times, which then stay in the cache.
        let mut order: Vec<usize> = (0..queries.len()).collect();
        order.sort_unstable_by_key(|&index| queries[index].2.0.abs().to_bits());
        let mut answers: Vec<_> = order.iter().map(|&index| (queries[index], None)).collect();
        let share =
            queries.len().div_ceil(SHARES_OF_A_THREAD * rayon::current_num_threads()).max(SMALLEST_SHARE);
        answers
            .par_chunks_mut(share)
            .for_each(|own| self.with_context(|context| batch::answer(context, own)));
        let mut arrivals = vec![None; queries.len()];
        order.into_iter().zip(answers).for_each(|(index, answer)| arrivals[index] = answer.1);
        Ok(arrivals)
    }

    /// A fastest path, from `from` itself to `to`, or `None` if there is no way.
    pub fn path(&self, from: NodeId, to: NodeId, depart: Time) -> Result<Option<Vec<Visit>>> {
        self.check(from, to, depart)?;
        Ok(self.with_context(|context| {
            context.clear_cache();
            let edges = context.path_leaving(from, to, depart)?;
            let mut path = vec![Visit::last(from, depart)];
            Visit::extend(&mut path, &context.bounds.traffic, depart, edges.into_iter().rev());
            Some(path)
        }))
    }

    /// The fastest travel time for each departure from `first` to `last`, at most a week apart, as the corners
    /// of a piecewise-linear function. `None` if there is no way.
    pub fn profile(
        &self,
        from: NodeId,
        to: NodeId,
        first: Time,
        last: Time,
    ) -> Result<Option<Vec<(Time, Duration)>>> {
        self.check(from, to, first)?;
        if !(0.0..=LONGEST_PROFILE * DAY).contains(&(last - first).0) {
            return Err(Error::invalid("the last departure", last, "within a week after the first"));
        }
        // Hour by hour, the bounds are tighter and the curves shorter than for the whole window at once.
        let mut corners = Vec::new();
        let mut start = first;
        loop {
            let end = last.min(start + Duration(3600.0));
            let Some(curve) = self.with_context(|context| context.profile(from, to, start, end)) else {
                return Ok(None);
            };
            corners.extend_from_slice(curve.knots());
            if end == last {
                let whole = crate::time_function::Curve::through(corners);
                return Ok(Some(
                    whole.knots().iter().map(|knot| (Time(knot.x), Duration(knot.y - knot.x))).collect(),
                ));
            }
            start = end;
        }
    }

    /// A context for a dispatcher or a planner.
    pub(crate) fn context(&self) -> QueryContext {
        QueryContext::new(&self.roads, &self.day, LABEL_BYTES)
    }

    /// A context that builds no labels for windows.
    pub(crate) fn plain_context(&self) -> QueryContext {
        QueryContext::new(&self.roads, &self.day, 0)
    }

    fn check(&self, from: NodeId, to: NodeId, depart: Time) -> Result<()> {
        self.network().check(from)?;
        self.network().check(to)?;
        depart.check("depart")
    }

    pub(crate) fn with_context<T>(&self, task: impl FnOnce(&mut QueryContext) -> T) -> T {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let mut context = spare.unwrap_or_else(|| self.plain_context());
        let result = task(&mut context);
        idle().push(context);
        result
    }
}

impl fmt::Debug for Router {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Router").field(self.network()).finish()
    }
}
