//! Every way that a road network gets in, and jitney's own folder as the way out.

mod cells;
mod city;
mod connected;
mod crs;
mod day_times;
mod draft;
mod files;
mod fleetpy;
mod folder;
mod footways;
mod format;
mod globe;
mod graphml;
mod load;
mod log;
mod matsim;
mod options;
mod osm;
mod outline;
mod polygons;
mod profiles;
mod reading;
mod segment;
pub(crate) mod snap;
mod speeds;
mod streets;
mod sumo;
mod surroundings;
mod tpgr;
mod turns;
mod versions;
mod warnings;
mod week;

pub use city::City;
pub(crate) use connected::largest_part;
pub use crs::Crs;
pub use options::NetworkOptions;
pub(crate) use outline::Outline;
pub(crate) use polygons::{Feature, Shape, is_geojson, read_features};
pub(crate) use surroundings::Site;
pub(crate) use week::start_of_week;

#[cfg(test)]
mod tests;
