//! Live traffic.

use crate::validation::check_range;
use crate::{Duration, Error, Network, NodeId, Result, Time, TravelTime};

/// A change to every edge from one node to another, for vehicles that enter from `start` until `end`.
///
/// Entering later still never means arriving sooner. A slowed vehicle leaves no later than one that enters
/// at `end`, and a sped-up one no sooner than one that entered at `start`. At a closed edge, vehicles go
/// round or wait for `end`. Where incidents overlap, the one that starts last holds.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Incident {
    /// Where the edges start.
    pub from: NodeId,
    /// Where they end.
    pub to: NodeId,
    /// When it begins, and becomes known.
    pub start: Time,
    /// When it is over.
    pub end: Time,
    /// How long the edges take meanwhile, or `None` if they are closed.
    pub travel_time: Option<Duration>,
}

impl Incident {
    /// The edges take `travel_time`, which may be more or less than usual.
    pub fn new(from: NodeId, to: NodeId, start: Time, end: Time, travel_time: Duration) -> Self {
        Self { from, to, start, end, travel_time: Some(travel_time) }
    }

    /// The edges are closed.
    pub fn closure(from: NodeId, to: NodeId, start: Time, end: Time) -> Self {
        Self { from, to, start, end, travel_time: None }
    }

    /// Checks what a [`Dispatcher`](crate::Dispatcher) on this network would check.
    pub fn check(&self, network: &Network) -> Result<()> {
        network.check(self.from)?;
        network.check(self.to)?;
        if network.edges_between(self.from, self.to).next().is_none() {
            return Err(Error::UnknownEdge(network.name(self.from).into(), network.name(self.to).into()));
        }
        self.start.check("start")?;
        self.end.check("end")?;
        if self.end < self.start {
            return Err(Error::invalid(
                "end",
                self.end,
                format!("at or after start, which is {}", self.start),
            ));
        }
        self.travel_time.map_or(Ok(()), |time| check_range("travel_time_s", time.0, TravelTime::MAX.0))
    }
}
