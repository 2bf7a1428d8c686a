//! Everything that happens to a service in a simulated day.

use crate::{Incident, NodeId, Request, Shift, Time, Vehicle, VehicleId};

/// The inputs of a [`Simulation`](crate::Simulation). The lists may be in any order; equal times keep it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Scenario {
    /// The fleet at the start.
    pub vehicles: Vec<Vehicle>,
    /// The demand.
    pub trips: Vec<Trip>,
    /// Live traffic. Each incident becomes known at its start.
    pub incidents: Vec<Incident>,
    /// What happens to the fleet, and when.
    pub changes: Vec<(Time, FleetChange)>,
    /// Shifts that replace their vehicles' own.
    pub shifts: Vec<(VehicleId, Shift)>,
}

/// A request, with what its riders do. The dispatcher learns of each thing only when it happens.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trip {
    /// When they ask.
    pub time: Time,
    /// What they ask for.
    pub request: Request,
    /// When they cancel.
    pub cancel_time: Option<Time>,
    /// Whether they fail to appear at the pickup.
    pub no_show: bool,
}

impl Trip {
    /// Riders who ask at `time` and then take their ride.
    pub fn new(time: Time, request: Request) -> Self {
        Self { time, request, cancel_time: None, no_show: false }
    }
}

/// A change to the fleet under way.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum FleetChange {
    /// A vehicle joins. One that is still on its way out goes back into service where it is.
    Join(Vehicle),
    /// A vehicle hands on its waiting riders, drops off those on board, and leaves.
    Leave(VehicleId),
    /// A vehicle turns out to be at this node.
    Position(VehicleId, NodeId),
}
