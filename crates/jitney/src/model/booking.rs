//! An accepted request, and its two stops.

use super::request::{Promise, Request};
use crate::{Duration, NodeId, RequestId, Time, VehicleId};

/// Which end of a ride a stop is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StopKind {
    /// The riders board.
    Pickup,
    /// The riders alight.
    Dropoff,
}

impl StopKind {
    /// `pickup` or `dropoff`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Pickup => "pickup",
            Self::Dropoff => "dropoff",
        }
    }
}

/// A stop, planned or made.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stop {
    /// Whom it serves.
    pub request: RequestId,
    /// Whether they board or alight.
    pub kind: StopKind,
    /// Where.
    pub node: NodeId,
    /// When the vehicle gets there.
    pub arrival: Time,
    /// When service starts. Limits apply to this time.
    pub start: Time,
    /// When the vehicle can leave.
    pub departure: Time,
}

/// An open booking.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Booking {
    /// The request.
    pub request: Request,
    /// Its limits.
    pub promise: Promise,
    /// When its pickup started, once the riders are on board.
    pub picked_up: Option<Time>,
    /// Whether the riders keep their vehicle when plans are reworked.
    pub pinned: bool,
    pub(crate) dropoff_terms: Option<DropoffTerms>,
}

/// For a drop-off with a time window and a service time of its own, as a benchmark instance has them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct DropoffTerms {
    pub(crate) earliest: Time,
    pub(crate) dwell: Duration,
}

impl Booking {
    /// A booking whose riders are still waiting.
    pub fn new(request: Request, promise: Promise) -> Self {
        Self { request, promise, picked_up: None, pinned: false, dropoff_terms: None }
    }
}

/// Where a booking stands now.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ride {
    /// The booking.
    pub booking: Booking,
    /// The vehicle that has it.
    pub vehicle: VehicleId,
    /// When the pickup starts, or started.
    pub pickup_time: Time,
    /// When the drop-off starts.
    pub dropoff_time: Time,
    /// By how much these times miss the promise, or zero.
    pub lateness: Duration,
}

impl Booking {
    /// Where the riders set out from, and where they want to go.
    pub(crate) fn doors(&self) -> [NodeId; 2] {
        self.promise.walks.map_or([self.request.origin, self.request.destination], |walks| walks.doors)
    }

    /// The latest start of one of its stops. Once the riders are on board, the limit on their ride time is one
    /// more deadline.
    pub(crate) fn limit(&self, kind: StopKind) -> Time {
        match (kind, self.picked_up) {
            (StopKind::Pickup, _) => self.promise.latest_pickup,
            (StopKind::Dropoff, None) => self.promise.deadline,
            (StopKind::Dropoff, Some(time)) => self.promise.deadline.min(time + self.promise.max_ride_time),
        }
    }
}
