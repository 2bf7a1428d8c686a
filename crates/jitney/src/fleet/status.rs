//! A vehicle in brief, for a policy that looks at the whole fleet.

use super::deadhead::is_idle;
use super::motion::Motion;
use super::records::Odometer;
use crate::schedule::Schedule;
use crate::{Load, NodeId, Shift, Time, VehicleId};

/// Where a vehicle is, and how busy.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct VehicleStatus {
    /// The vehicle.
    pub id: VehicleId,
    /// Where it stands, or the next node that it reaches.
    pub node: NodeId,
    /// When it can set off from there.
    pub ready: Time,
    /// What it has on board.
    pub load: Load,
    /// What it holds.
    pub capacity: Load,
    /// How many stops it has ahead.
    pub stops: usize,
    /// Whether it is on shift and empty, and need not set off for a stop within 30 minutes.
    pub idle: bool,
    /// The node to which it is being repositioned.
    pub heading: Option<NodeId>,
    /// The node of its last stop. With no stop, it is `node`.
    pub free_node: NodeId,
    /// When it leaves its last stop. With no stop, it is `ready`.
    pub free_time: Time,
    /// Whether it is out of service, and only finishing with the riders on board.
    pub leaving: bool,
    /// How far it has driven, up to `node`.
    pub odometer: Odometer,
}

impl Motion {
    pub(crate) fn status(&self, schedule: &Schedule, now: Time) -> VehicleStatus {
        let ready = schedule.start.ready.max(now);
        let last = schedule.stops().next_back();
        VehicleStatus {
            id: self.vehicle.id,
            node: schedule.start.node,
            ready,
            load: schedule.on_board,
            capacity: schedule.capacity,
            stops: schedule.stops().count(),
            idle: is_idle(schedule, now) && self.is_on_shift(now),
            heading: self.heading(),
            free_node: last.map_or(schedule.start.node, |stop| stop.node),
            free_time: last.map_or(ready, |stop| stop.times.departure),
            leaving: !schedule.in_service,
            odometer: self.odometer,
        }
    }

    fn is_on_shift(&self, now: Time) -> bool {
        if self.shifts.is_empty() {
            return self.vehicle.shift_start <= now && now < self.vehicle.shift_end;
        }
        Shift::periods(&self.shifts, now).next().is_some_and(|(start, _)| start <= now)
    }
}
