//! A simulated day, from its inputs to its results in memory and in files.

mod advice;
mod breakdown;
mod costs;
mod distribution;
mod duty;
mod explanation;
mod files;
mod outcome;
mod results;
mod run_sheets;
mod scenery;
mod settings;
mod summary;
mod tables;

pub use costs::Rates;
pub use distribution::Distribution;
pub use results::Results;
pub use scenery::live_scenery;
pub use settings::{GivenSettings, Run};
pub use summary::Summary;
