//! What callers learn about vehicles: their plans, and what happens to them.

use crate::{Break, Duration, Load, NodeId, RequestId, Stop, Time, Vehicle, VehicleId, Visit, Walks};

/// What a vehicle is doing and has yet to do.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// The vehicle, as it was added or last changed.
    pub vehicle: Vehicle,
    /// Where it stands, or the next node that it reaches.
    pub node: NodeId,
    /// When it can set off from there.
    pub ready: Time,
    /// What it has on board.
    pub load: Load,
    /// The stops ahead, in driving order.
    pub stops: Vec<Stop>,
    /// The breaks ahead, in the present shift and in those that have been planned so far.
    pub breaks: Vec<Break>,
    /// The nodes ahead, starting with the one last left if it is between two.
    pub path: Vec<Visit>,
    /// Whether it is out of service, and only finishing with the riders on board.
    pub leaving: bool,
}

/// How far a vehicle has driven, in metres.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Odometer {
    /// All of it.
    pub total_m: f64,
    /// The part with no rider on board.
    pub empty_m: f64,
    /// The part of the empty distance that led to no stop: rebalancing, and the drive to the depot.
    pub repositioning_m: f64,
    /// Each metre, once for every passenger on board.
    pub passenger_m: f64,
    /// How long all of it took.
    pub driving: Duration,
}

/// Something that happened to a vehicle. Each vehicle's events come in order.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Event {
    /// When.
    pub time: Time,
    /// To which vehicle.
    pub vehicle: VehicleId,
    /// What.
    pub kind: EventKind,
}

/// What happened in an [`Event`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum EventKind {
    /// It joined the fleet, or its plan changed.
    Replanned,
    /// It made a stop.
    Stopped(Stop),
    /// Its report showed that it has not made a stop that the clock had passed. The stop is ahead again.
    StopUndone(Stop),
    /// It took over a waiting request from another vehicle.
    Reassigned(RequestId),
    /// A promise can no longer be kept, and is missed by this much. Zero means that it is kept again.
    Late(RequestId, Duration),
    /// It is leaving, and no other vehicle has a place for this waiting request. The booking is closed.
    Stranded(RequestId),
    /// The request was cancelled.
    Cancelled(RequestId),
    /// The riders were not at their pickup. The booking is closed.
    NoShow(RequestId),
    /// It has left the fleet, having driven this far.
    Left(Odometer),
    /// Its driver began a break.
    BreakStarted(Break),
    /// One of its shifts ended, and another will follow.
    ShiftEnded,
    /// A waiting request has other stops, since its promise could not be kept at those that it was told.
    #[doc(hidden)]
    StopsChanged(RequestId, Walks),
}
