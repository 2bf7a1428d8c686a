//! Reads what happens on a network: requests, vehicles, incidents, changes to the fleet, and queries.

mod changes;
mod fields;
mod incidents;
mod loaded;
mod loads;
mod matsim;
mod options;
mod place;
mod queries;
mod reader;
mod requests;
mod sampler;
mod selection;
mod sources;
mod stamp;
mod timeline;
mod trips;
mod unique;
mod vehicles;
mod zones;

pub use loaded::LoadedScenario;
pub use options::{InputOptions, Sample};
pub use queries::{LoadedQueries, answers_table, read_queries};
pub use sources::{Fleet, ScenarioSources};
pub use stamp::{DateOrder, TimeUnit};
pub(crate) use vehicles::fleet_table;
pub use vehicles::{LoadedFleet, read_vehicles};
