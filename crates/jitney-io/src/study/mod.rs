//! Whole studies, from their inputs to their files: a simulated day, the paper's experiment, and the demo.
//!
//! No other module uses the report.

mod demo;
mod experiment;
mod inputs;
mod prepared;
mod progress;
mod run;

pub use demo::write_demo;
pub use experiment::{Experiment, Findings, Sweep};
pub use inputs::Inputs;
pub use prepared::Prepared;
pub use run::{Distribution, GivenSettings, Rates, Results, Run, Summary};
