//! What the dispatcher answers to a request.

use crate::insertion::Placement;
use crate::{Duration, Promise, Reason, Request, Time, VehicleId, Violation};

/// An offer to serve a request. [`Dispatcher::book`](crate::Dispatcher::book) takes it until the clock, the
/// fleet or the traffic changes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Quote {
    /// The request. In a service with stops, its ends are the two stops.
    pub request: Request,
    /// The limits that it would be held to.
    pub promise: Promise,
    /// The vehicle that would serve it.
    pub vehicle: VehicleId,
    /// When the pickup would start.
    pub pickup_time: Time,
    /// When the drop-off would start.
    pub dropoff_time: Time,
    /// The objective's value, in seconds.
    pub cost: f64,
    /// How many of the vehicle's present stops would come before the pickup.
    pub pickup_position: usize,
    /// How many of the vehicle's present stops would come before the drop-off.
    pub dropoff_position: usize,
    /// Those places among all of the vehicle's activities.
    pub(crate) placement: Placement,
    /// Ties the quote, as it was made, to the state of the dispatcher that made it.
    pub(crate) seal: u64,
}

/// The answer to a request that cannot be served.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("the request was rejected: {reason}")]
#[non_exhaustive]
pub struct Rejection {
    /// Why.
    pub reason: Reason,
    /// The limits that it would have been held to, if it got that far.
    pub promise: Option<Promise>,
}

/// How one vehicle fares with a request.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// The vehicle.
    pub vehicle: VehicleId,
    /// How soon it could be at the origin if it dropped everything.
    pub approach: Duration,
    /// Its best insertion, or what rules out the one that comes closest.
    pub result: Result<Quote, Violation>,
}
