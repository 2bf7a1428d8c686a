//! Whole studies, from their inputs to their files: assumed demand, a simulated day, the paper's experiment, and
//! the demo.
//!
//! No other module uses the report.

mod demand;
mod demo;
mod experiment;
mod inputs;
mod plane;
mod prepared;
mod progress;
mod run;
mod share;
mod zoning;

pub use demand::{Demand, DemandSource, DrawnDemand};
pub use demo::write_demo;
pub use experiment::{Experiment, Findings, Sweep};
pub use inputs::Inputs;
pub use prepared::Prepared;
pub use run::{Distribution, GivenSettings, Rates, Results, Run, Summary};
pub use share::parse_share;
