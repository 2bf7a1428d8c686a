//! Whole studies, from their inputs to their files: assumed demand, a simulated or planned day, the size of a fleet,
//! the paper's experiment, and the demo.
//!
//! No other module uses the report.

mod benchmark;
mod demand;
mod demo;
mod experiment;
mod inputs;
mod plane;
mod planning;
mod prepared;
mod progress;
mod run;
mod share;
mod size;
mod zoning;

pub use benchmark::Benchmark;
pub use demand::{Demand, DemandSource, DrawnDemand};
pub use demo::write_demo;
pub use experiment::{Experiment, Findings, Sweep};
pub use inputs::Inputs;
pub use planning::{USUAL_TIME_LIMIT, parse_time_limit};
pub use prepared::{Prepared, PreparedByDay};
pub use run::{Distribution, GivenSettings, Rates, Results, Run, Summary, live_scenery};
pub use share::parse_share;
pub use size::{SizeFigures, SizedDay, Sizing};
