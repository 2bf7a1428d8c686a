//! A simulated day: what goes in, how it is played, and what comes out.

mod history;
mod outcome;
mod playback;
mod recorded;
mod recorder;
mod retrace;
mod run;
mod scenario;

pub use history::History;
pub use outcome::{Outcome, Status, TripOutcome, VehicleOutcome};
pub use recorded::Ending;
pub use retrace::VehicleHistory;
pub use run::{Simulation, Turn};
pub use scenario::{FleetChange, Scenario, Trip};
