//! What can go wrong in a call to the engine.

use crate::{RequestId, Time, VehicleId};

/// The result of a call to the engine.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A call that the engine refused. It changed nothing.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value is unreadable or out of range.
    #[error("{field} is {value}, but must be {expected}")]
    #[non_exhaustive]
    InvalidValue {
        /// The field, column or rule.
        field: &'static str,
        /// The value as it was given.
        value: String,
        /// What would be accepted.
        expected: String,
    },
    /// No rule has this name.
    #[error("there is no rule called {0:?}")]
    UnknownRule(String),
    /// Two nodes share a name.
    #[error("the node id {0:?} is used twice")]
    RepeatedNode(String),
    /// A node id comes from another network.
    #[error("a node is not part of this network")]
    UnknownNode,
    /// No edge joins the two named nodes in this direction.
    #[error("no edge leads from node {0:?} to node {1:?}")]
    UnknownEdge(String, String),
    /// The fleet already has this vehicle.
    #[error("vehicle {0} is already in the fleet")]
    RepeatedVehicle(VehicleId),
    /// The fleet has no such vehicle.
    #[error("vehicle {0} is not in the fleet")]
    UnknownVehicle(VehicleId),
    /// The request is already booked.
    #[error("request {0} is already booked")]
    RepeatedRequest(RequestId),
    /// The request was never booked, or is finished.
    #[error("request {0} has no open booking")]
    UnknownRequest(RequestId),
    /// The rider cannot cancel any more.
    #[error("request {0} is already on board, so it cannot be cancelled")]
    OnBoard(RequestId),
    /// A change would leave a vehicle with more riders than it holds.
    #[error("vehicle {0} would carry more than its capacity")]
    Overloaded(VehicleId),
    /// A vehicle cannot reach one of its stops from the place given.
    #[error("no road leads from that place to the stops of vehicle {0}")]
    CutOff(VehicleId),
    /// A vehicle cannot reach its depot from the named node.
    #[error("no road leads from node {0:?} to the vehicle's depot, node {1:?}")]
    NoWayToDepot(String, String),
    /// The clock, the fleet or the traffic changed after the quote was made.
    #[error("the quote is stale, because the clock, the fleet or the traffic has changed; ask for a new one")]
    StaleQuote,
    /// The clock never runs backwards.
    #[error("the clock stands at {now} s and cannot go back to {asked} s")]
    #[non_exhaustive]
    ClockRunsBackwards {
        /// The present.
        now: Time,
        /// The earlier time that was given.
        asked: Time,
    },
    /// A change to a vehicle's shifts would break a promise to a rider.
    #[error("vehicle {0} could not keep its promises in those shifts; move or cancel its bookings first")]
    ShiftsBreakPromise(VehicleId),
    /// A policy made the named call, which changes what its simulation is in charge of.
    #[error(
        "a policy cannot call {0}, because the simulation runs the clock, the fleet, the traffic and the riders; \
         call it on a copy of the dispatcher"
    )]
    Simulated(&'static str),
    /// A policy booked or rejected a request that its simulation has no answer open for.
    #[error(
        "request {0} is not among the undecided ones; a policy can only decide those, unchanged and once, \
         so try others on a copy of the dispatcher"
    )]
    NotUndecided(RequestId),
}

impl Error {
    pub(crate) fn invalid(field: &'static str, value: impl ToString, expected: impl Into<String>) -> Self {
        Self::InvalidValue { field, value: value.to_string(), expected: expected.into() }
    }
}
