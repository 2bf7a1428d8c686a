//! The junctions and roads of a map, before any rule has split them.

use jitney::TravelTime;

use super::city::Road;

/// A node's name and position.
pub(super) type Junction = (String, [f64; 2]);

/// A road in one direction between two junctions, which are given by their places in a list.
#[derive(Clone)]
pub(super) struct Segment {
    pub(super) ends: [usize; 2],
    pub(super) length_m: f64,
    pub(super) seconds: f64,
    pub(super) road: Road,
    /// Whether it is open to destination traffic only.
    pub(super) is_local: bool,
    /// The wait before a vehicle may enter it, if it is closed at some hours.
    pub(super) wait: Option<TravelTime>,
}

impl Segment {
    /// One that is always open to all.
    pub(super) fn new(ends: [usize; 2], length_m: f64, seconds: f64, road: Road) -> Self {
        Self { ends, length_m, seconds, road, is_local: false, wait: None }
    }
}
