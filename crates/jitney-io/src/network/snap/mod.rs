//! Moves points to a node of the nearest road at which a vehicle can stop.

mod misses;
mod roads;
mod snapper;

pub(crate) use misses::{ANOTHER_CITY, Misses};
pub use snapper::{Point, Snapper};
