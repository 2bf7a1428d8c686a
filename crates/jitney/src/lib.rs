//! Exact ride-pooling dispatch on roads whose travel times change through the day.
#![allow(dead_code, unused_imports)]

mod error;
mod grouping;
mod ids;
mod model;
mod network;
mod rules;
mod time_function;
mod units;
mod work;
mod dispatch {
    pub(crate) mod answers;
}
mod fleet {
    pub(crate) mod records;
}
mod routing {
    pub(crate) mod visit;
}
mod simulation {
    pub(crate) mod outcome;
    pub(crate) mod scenario;
}

pub use dispatch::answers::{Limit, Quote, Rejection, Verdict, Violation};
pub use error::{Error, Result};
pub use fleet::records::{Booking, Event, EventKind, Odometer, Plan, Ride, Stop, StopKind, VehicleState};
pub use ids::{EdgeId, NodeId, RequestId, VehicleId};
pub use model::{Incident, Load, Promise, Reason, Request, Vehicle};
pub use network::{Coordinates, Edge, Network, NetworkBuilder};
pub use routing::visit::Visit;
pub use rules::{Algorithm, Divert, Objective, PlanWith, Rule, RuleKind, Rules};
pub use simulation::outcome::{Outcome, Status, TripOutcome, VehicleOutcome};
pub use simulation::scenario::{FleetChange, Scenario, Trip};
pub use time_function::TravelTime;
pub use units::{Duration, Time};
pub use work::Work;
