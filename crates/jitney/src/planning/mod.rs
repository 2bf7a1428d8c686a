//! Plans a whole day in advance, on roads or on a table of travel times, with the search of `optimize`.

mod budget;
mod day;
mod instance;
mod planner;
mod search;
mod settings;
mod team;

pub use instance::{Instance, InstanceRequest, InstanceSolution, InstanceStop};
pub use settings::{Planner, PlannerProgress};
