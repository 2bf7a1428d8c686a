//! What the dispatcher answers to a request.

use crate::{Duration, Promise, Reason, Request, RequestId, Time, VehicleId};

/// An offer to serve a request. [`Dispatcher::book`](crate::Dispatcher::book) takes it until the clock, the
/// fleet or the traffic changes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Quote {
    /// The request.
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

/// A limit that an insertion would break.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Violation {
    /// Which limit.
    pub limit: Limit,
    /// Whose limit it is, or `None` if it is the vehicle's.
    pub request: Option<RequestId>,
    /// By how much: seconds, or units of load for [`Limit::Capacity`]. Infinite for [`Limit::Unreachable`].
    pub excess: f64,
}

/// A kind of limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The capacity of this kind of [`Load`](crate::Load).
    Capacity(usize),
    /// A latest pickup.
    LatestPickup,
    /// A drop-off's deadline.
    Deadline,
    /// A limit on ride time.
    RideTime,
    /// The end of the shift, with the drive to the depot if there is one.
    ShiftEnd,
    /// No road leads on to the next stop.
    Unreachable,
}

impl Limit {
    /// Its name in files, such as `latest-pickup`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Capacity(_) => "capacity",
            Self::LatestPickup => "latest-pickup",
            Self::Deadline => "deadline",
            Self::RideTime => "ride-time",
            Self::ShiftEnd => "shift-end",
            Self::Unreachable => "unreachable",
        }
    }
}
