//! Puts traffic on a network.
//!
//! The more specific source wins, whatever the order of the files: speeds by node pair, then the network's
//! own traffic, then factors by road class, then the assumed rush hours.

mod apply;
mod by_day;
mod factors;
mod file;
mod hourly;
mod osrm;
mod stretch;

pub(super) use apply::apply;
pub(super) use file::{Layout, SpeedFile};
