//! What a schedule needs to know about driving, from whatever source.

use crate::{Duration, NodeId, Time};

/// A source of driving times. Leaving later never means arriving sooner.
pub(crate) trait Legs {
    /// The earliest arrival. It may be `None` if that misses `limit`.
    fn arrival(&mut self, from: NodeId, to: NodeId, depart: Time, limit: Time) -> Option<Time>;

    /// The latest departure that reaches `to` by `arrival`, unless that is before `floor`.
    fn latest_departure(&mut self, from: NodeId, to: NodeId, arrival: Time, floor: Time) -> Option<Time>;
}

/// Exact legs, with lower bounds on them.
pub(crate) trait TravelTimes: Legs {
    /// A time that every drive from one node to another takes, if it lies between `start` and `end`.
    fn least(&self, from: NodeId, to: NodeId, start: Time, end: Time) -> Duration;

    /// Whether no way through a third node is faster than the direct one.
    fn obeys_triangle_inequality(&self) -> bool;
}
