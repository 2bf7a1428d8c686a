//! Every way that a road network gets in, and jitney's own folder as the way out.

mod cells;
mod city;
mod crs;
mod day_times;
mod draft;
mod files;
mod fleetpy;
mod folder;
mod format;
mod globe;
mod load;
mod log;
mod matsim;
mod options;
mod osm;
mod outline;
mod polygons;
mod profiles;
pub(crate) mod snap;
mod speeds;
mod streets;
mod surroundings;
mod tpgr;
mod turns;
mod warnings;

pub use city::City;
pub use crs::Crs;
pub use options::NetworkOptions;
pub(crate) use outline::Outline;
pub(crate) use polygons::{Feature, Shape, is_geojson, read_features};
pub(crate) use surroundings::Site;

#[cfg(test)]
mod tests;
