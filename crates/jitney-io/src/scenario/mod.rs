//! Reads what happens on a network: requests, vehicles, shifts, incidents, changes to the fleet, and queries.

mod changes;
mod fields;
mod fleet;
mod incidents;
mod loaded;
mod loads;
mod matsim;
mod options;
mod period;
mod place;
mod queries;
mod reader;
mod request_columns;
mod request_ends;
mod requests;
mod rota;
mod sampler;
mod selection;
mod shift;
mod shifts;
mod sources;
mod time_column;
mod timeline;
mod trips;
mod unique;
mod vehicles;
mod zones;

pub use fleet::{LoadedFleet, read_fleet, read_vehicles};
pub use loaded::LoadedScenario;
pub use options::{InputOptions, Sample};
pub use queries::{LoadedQueries, answers_table, read_queries};
pub use sources::{Fleet, ScenarioSources};
pub(crate) use vehicles::fleet_table;
