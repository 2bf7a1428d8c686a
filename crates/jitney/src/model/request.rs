//! A request for a ride, what it is promised, and why it may be rejected.

use std::fmt;

use crate::{Duration, Load, NodeId, RequestId, Time};

/// Rounding can add up to this much on a route that keeps its limits.
const PUNCTUAL: Duration = Duration(1e-4);

/// A request for a ride. Start from [`Request::new`] and set the fields that you need.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Request {
    /// Its number.
    pub id: RequestId,
    /// Where the riders board.
    pub origin: NodeId,
    /// Where they alight. It may be the origin.
    pub destination: NodeId,
    /// What they take up. One seat by default.
    pub load: Load,
    /// For a ride booked ahead: no pickup before this.
    pub earliest_pickup: Option<Time>,
    /// Replaces the limit from [`Rules::max_wait`](crate::Rules::max_wait).
    pub latest_pickup: Option<Time>,
    /// Replaces the limit on the drop-off from the rules.
    pub deadline: Option<Time>,
    /// Replaces [`Rules::max_ride_time`](crate::Rules::max_ride_time).
    pub max_ride_time: Option<Duration>,
    /// For a ride that is booked by its end: the drop-off starts by then, and not long before. Unless they are
    /// given, the earliest pickup follows from it and there is no latest pickup.
    pub arrive_by: Option<Time>,
    /// Time added to each of its two stops, as for a wheelchair.
    pub boarding_time: Duration,
}

impl Request {
    /// One rider who wants to go as soon as possible.
    pub fn new(id: RequestId, origin: NodeId, destination: NodeId) -> Self {
        let load = Load::seats(1);
        Self {
            id,
            origin,
            destination,
            load,
            earliest_pickup: None,
            latest_pickup: None,
            deadline: None,
            max_ride_time: None,
            arrive_by: None,
            boarding_time: Duration::ZERO,
        }
    }
}

/// The limits that a request is held to. They are fixed when it is decided, and all are inclusive.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Promise {
    /// The later of the time of asking and the earliest pickup.
    pub earliest: Time,
    /// The pickup starts by then.
    pub latest_pickup: Time,
    /// The drop-off starts by then.
    pub deadline: Time,
    /// The most time from the start of the pickup to the start of the drop-off.
    pub max_ride_time: Duration,
    /// The fastest travel time from origin to destination in the usual traffic, leaving at `earliest` or
    /// arriving at [`Request::arrive_by`].
    pub direct: Duration,
    /// The pickup time in the first answer, once there is one.
    pub told_pickup: Option<Time>,
    /// In a service with stops. `earliest` and `deadline` then hold at the stops, and leave time for the walks.
    #[doc(hidden)]
    pub walks: Option<Walks>,
}

/// How riders get to their pickup, and on from their drop-off.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Walks {
    /// The origin and the destination that were asked for.
    pub doors: [NodeId; 2],
    /// The nodes of the pickup and of the drop-off.
    pub stops: [NodeId; 2],
    /// From the origin to the pickup.
    pub to_pickup: Duration,
    /// From the drop-off to the destination.
    pub from_dropoff: Duration,
}

impl Promise {
    /// A promise with no limits, to be filled in from storage.
    pub fn new(earliest: Time, direct: Duration) -> Self {
        Self {
            earliest,
            latest_pickup: Time::NEVER,
            deadline: Time::NEVER,
            max_ride_time: Duration::UNLIMITED,
            direct,
            told_pickup: None,
            walks: None,
        }
    }

    /// The same limits as they hold at the doors.
    #[doc(hidden)]
    pub fn door_to_door(&self) -> Self {
        let Some(walks) = self.walks else { return *self };
        let earliest = self.earliest - walks.to_pickup;
        Self { earliest, deadline: self.deadline + walks.from_dropoff, walks: None, ..*self }
    }

    /// The same limits as they hold at the stops of other walks.
    pub(crate) fn with_walks(&self, walks: Walks) -> Self {
        let at_doors = self.door_to_door();
        Self {
            earliest: at_doors.earliest + walks.to_pickup,
            deadline: at_doors.deadline - walks.from_dropoff,
            walks: Some(walks),
            ..at_doors
        }
    }

    /// The part of a request that a vehicle drives.
    #[doc(hidden)]
    pub fn ride_for(&self, request: &Request) -> Request {
        let Some(Walks { stops: [origin, destination], .. }) = self.walks else { return *request };
        Request { origin, destination, ..*request }
    }

    /// Both walks together.
    pub(crate) fn walking(&self) -> Duration {
        self.walks.map_or(Duration::ZERO, |walks| walks.to_pickup + walks.from_dropoff)
    }

    /// The promise once the riders have been told a pickup time, which then moves by at most `window`.
    pub(crate) fn told(&self, pickup: Time, window: Duration) -> Self {
        Self { told_pickup: Some(pickup), latest_pickup: self.latest_pickup.min(pickup + window), ..*self }
    }

    /// The most by which a ride at these times misses a limit, or zero.
    pub fn lateness(&self, pickup: Time, dropoff: Time) -> Duration {
        let excess = (pickup - self.latest_pickup)
            .max(dropoff - self.deadline)
            .max(dropoff - pickup - self.max_ride_time);
        if excess > PUNCTUAL { excess } else { Duration::ZERO }
    }
}

/// Why a request was rejected. Where several apply, it is the first of these, except that the last three
/// come right after `Unreachable`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// One of its ends is not on the network.
    OffNetwork,
    /// It makes no sense: it has no load, a time is out of range, or its latest pickup is before its earliest.
    Invalid,
    /// No road leads from its origin to its destination.
    Unreachable,
    /// No vehicle in the fleet is large enough.
    TooManyPassengers,
    /// Even a direct ride would be too slow.
    ImpossibleDeadline,
    /// No vehicle can serve it and keep its other promises.
    NoVehicle,
    /// No area of the service holds both of its ends.
    OutsideArea,
    /// One of its ends has no stop within a walk.
    NoStop,
    /// Only one stop is within a walk, the same at both ends.
    Walkable,
}

impl Reason {
    /// Its name in files, such as `no-vehicle`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::OffNetwork => "off-network",
            Self::Invalid => "invalid",
            Self::Unreachable => "unreachable",
            Self::TooManyPassengers => "too-many-passengers",
            Self::ImpossibleDeadline => "impossible-deadline",
            Self::NoVehicle => "no-vehicle",
            Self::OutsideArea => "outside-area",
            Self::NoStop => "no-stop",
            Self::Walkable => "walkable",
        }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.as_str())
    }
}
