//! A simulated day, from its inputs to its results in memory and in files.

mod distribution;
mod explanation;
mod files;
mod outcome;
mod results;
mod settings;
mod summary;
mod tables;

pub use distribution::Distribution;
pub use results::Results;
pub use settings::Run;
pub use summary::Summary;
