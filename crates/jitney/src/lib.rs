//! Exact ride-pooling dispatch on roads whose travel times change through the day.
//!
//! Times are seconds from midnight of the first day, and lengths are metres. Build a [`Network`], prepare a
//! [`Router`] for it, and give a [`Dispatcher`] vehicles and requests. A [`Simulation`] plays a whole day.
//!
//! ```
#![doc = include_str!("../examples/book_a_ride.rs")]
//! ```
//!
//! What these pages show is stable. Hidden items serve jitney's other crates, and may change in any release.

mod cache;
mod chunked;
mod coverage;
mod dispatch;
mod error;
mod fleet;
mod grouping;
mod ids;
mod insertion;
mod model;
mod network;
mod optimize;
mod planning;
mod routing;
mod rules;
mod schedule;
mod simulation;
mod solution;
#[cfg(test)]
mod testing;
mod time_function;
mod units;
mod validation;
mod work;

pub use dispatch::{Dispatcher, Improvement, Quote, QuoteMatrix, Rejection, Verdict};
pub use error::{Error, Result};
pub use fleet::{Event, EventKind, Odometer, PassedStop, Plan, Rest, VehicleState, VehicleStatus};
pub use ids::{EdgeId, NodeId, RequestId, VehicleId};
pub use insertion::{Limit, Violation};
pub use model::{
    Booking, Break, BreakWindow, Incident, Load, Promise, Reason, Request, Ride, Shift, Stop, StopKind,
    Vehicle,
};
pub use network::{Coordinates, Edge, Network, NetworkBuilder};
pub use planning::{Instance, InstanceRequest, InstanceSolution, InstanceStop, Planner, PlannerProgress};
pub use routing::{Router, Visit};
pub use rules::{Algorithm, Divert, Objective, PlanWith, Rules};
pub use simulation::{
    FleetChange, Outcome, Scenario, Simulation, Status, Trip, TripOutcome, Turn, VehicleOutcome,
};
pub use time_function::TravelTime;
pub use units::{Duration, Time};
pub use work::Work;
// These serve jitney's other crates.
#[doc(hidden)]
pub use {
    coverage::{Coverage, Footway, ServiceArea, Stops},
    dispatch::{Change, MadeStop, Report, Trial, Whereabouts},
    model::Walks,
    rules::{Rule, RuleKind},
    simulation::{Ending, History, VehicleHistory},
};
