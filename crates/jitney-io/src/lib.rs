//! Reads the files that jitney runs on, and writes its results.

mod demo;
mod error;
pub mod experiment;
mod network;
mod output;
pub mod results;
mod scenario;
mod snap;
mod table;
mod time;
mod unpack;

pub use demo::Demo;
pub use error::{Error, Result};
pub use network::{City, Crs, NetworkOptions};
pub use output::OutputFolder;
pub use scenario::{
    Fleet, InputOptions, LoadedFleet, LoadedQueries, LoadedScenario, Sample, ScenarioSources, read_queries,
    read_vehicles,
};
pub use snap::{Point, Snapper};
pub use table::{DecimalMark, Source, TableOptions, Tally};
pub use time::{Clock, DateOrder, TimeUnit};
