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
mod profiles;
pub(crate) mod snap;
mod speeds;
mod tpgr;
mod turns;
mod warnings;

pub use city::City;
pub use crs::Crs;
pub use options::NetworkOptions;

#[cfg(test)]
mod tests;
