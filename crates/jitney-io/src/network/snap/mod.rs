//! Moves points to the nearest node at which a vehicle can stop.

mod connected;
mod misses;
mod snapper;

pub(crate) use connected::largest_part;
pub(crate) use misses::Misses;
pub use snapper::{Point, Snapper};
