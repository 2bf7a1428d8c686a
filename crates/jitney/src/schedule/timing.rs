//! The timing rule: drive, wait, dwell, and check the limit. It is stated here once, for any source of legs.
//!
//! On exact legs it gives exact times. No time in it falls as a leg gets longer, so on lower bounds it gives
//! lower bounds.

use crate::routing::Legs;
use crate::{Duration, NodeId, Time};

/// What a vehicle does at an activity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Pickup,
    Dropoff,
    Break,
    /// It ends one shift, and waits for the next.
    ShiftEnd,
}

/// What an activity asks of a vehicle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Task {
    pub(crate) kind: Kind,
    /// `None` for wherever the vehicle is.
    pub(crate) node: Option<NodeId>,
    /// The vehicle arrives no sooner. If it would, it is held back where it is.
    pub(crate) earliest_arrival: Time,
    /// Service starts no sooner. For a shift's end, it is the start of the next shift.
    pub(crate) earliest: Time,
    /// Service starts no later. For a shift's end, the vehicle arrives no later.
    pub(crate) limit: Time,
    /// All of the dwell, and the part of it that belongs to the riders and is never shared.
    pub(crate) dwell: Duration,
    pub(crate) own_dwell: Duration,
    /// Whether stops at one node share their dwell.
    pub(crate) shares_dwell: bool,
    /// Whether its leg and its dwell count as vehicle time.
    pub(crate) is_costed: bool,
}

/// Where and when a vehicle is free for its next activity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Position {
    pub(crate) node: NodeId,
    pub(crate) ready: Time,
    /// The time from which another stop here can share the dwell under way, or `NEVER`.
    pub(crate) shared_from: Time,
}

/// The drive to an activity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Leg {
    pub(crate) set_off: Time,
    pub(crate) arrival: Time,
}

/// The times of an activity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Times {
    pub(crate) set_off: Time,
    pub(crate) arrival: Time,
    pub(crate) start: Time,
    pub(crate) departure: Time,
    /// The driving and dwelling that it costs.
    pub(crate) vehicle_time: Duration,
}

impl Position {
    /// A vehicle that makes no stop at its node.
    pub(crate) fn at(node: NodeId, ready: Time) -> Self {
        Self { node, ready, shared_from: Time::NEVER }
    }

    /// The same position for a vehicle that has stayed there until `now`.
    #[inline]
    pub(crate) fn as_of(&self, now: Time) -> Self {
        if now < self.ready {
            Self { shared_from: self.shared_from.max(now), ..*self }
        } else {
            Self::at(self.node, now)
        }
    }
}

impl Task {
    #[inline]
    pub(crate) fn is_stop(&self) -> bool {
        matches!(self.kind, Kind::Pickup | Kind::Dropoff)
    }

    /// Whether it shares the dwell of the stop before it.
    #[inline]
    pub(crate) fn is_shared_with(&self, from: &Position) -> bool {
        self.shares_dwell && self.node == Some(from.node) && from.shared_from < Time::NEVER
    }

    /// The least by which it keeps a vehicle, whichever stop comes before it.
    #[inline]
    pub(crate) fn least_dwell(&self) -> Duration {
        if self.shares_dwell { self.own_dwell } else { self.dwell }
    }

    /// Drives to it. `None` if there is no way, and perhaps if the arrival misses `limit`.
    #[inline(always)]
    pub(crate) fn drive(&self, from: &Position, legs: &mut impl Legs, limit: Time) -> Option<Leg> {
        let Some(node) = self.node.filter(|&node| node != from.node) else {
            let present = if self.is_shared_with(from) { from.shared_from } else { from.ready };
            let arrival = present.max(self.earliest_arrival);
            return Some(Leg { set_off: arrival, arrival });
        };
        if from.ready < self.earliest_arrival
            && let Some(set_off) = legs.latest_departure(from.node, node, self.earliest_arrival, from.ready)
            && set_off > from.ready
        {
            return Some(Leg { set_off, arrival: self.earliest_arrival });
        }
        let arrival = legs.arrival(from.node, node, from.ready, limit)?;
        Some(Leg { set_off: from.ready, arrival: arrival.max(self.earliest_arrival) })
    }

    /// Waits and dwells at the end of `leg`.
    #[inline(always)]
    pub(crate) fn serve(&self, from: &Position, leg: Leg) -> Times {
        let start = leg.arrival.max(self.earliest);
        let mut departure = start + self.dwell;
        let mut dwell = self.dwell;
        if self.is_shared_with(from) {
            departure = departure.max(from.ready + self.own_dwell);
            dwell = departure - start.max(from.ready);
        }
        let vehicle_time = if self.is_costed { leg.arrival - leg.set_off + dwell } else { Duration::ZERO };
        Times { set_off: leg.set_off, arrival: leg.arrival, start, departure, vehicle_time }
    }

    /// `serve`, for a vehicle that drove up at `arrival`.
    #[inline]
    pub(crate) fn serve_at(&self, arrival: Time) -> Times {
        self.serve(&Position::at(NodeId::NOWHERE, arrival), Leg { set_off: arrival, arrival })
    }

    /// The time to which its limit applies.
    #[inline]
    pub(crate) fn limited_time(&self, times: &Times) -> Time {
        if self.kind == Kind::ShiftEnd { times.arrival } else { times.start }
    }

    /// Where it leaves a vehicle that came from `node`.
    #[inline]
    pub(crate) fn position_after(&self, node: NodeId, times: &Times) -> Position {
        Position {
            node: self.node.unwrap_or(node),
            ready: times.departure,
            shared_from: if self.shares_dwell { times.start } else { Time::NEVER },
        }
    }
}
