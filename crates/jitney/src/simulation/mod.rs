//! A simulated day: what goes in, how it is played, and what comes out.

mod outcome;
mod recorded;
mod recorder;
mod run;
mod scenario;

pub use outcome::{Outcome, Status, TripOutcome, VehicleOutcome};
pub use recorded::Ending;
pub use run::Simulation;
pub use scenario::{FleetChange, Scenario, Trip};
