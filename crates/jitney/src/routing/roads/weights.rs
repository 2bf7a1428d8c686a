//! The links' weights, from which each window's metric is customized.

use crate::routing::index::{Hierarchy, Junctions, NONE};

/// Bounds are summed in single precision. This covers the rounding of some thousand additions.
const SHRINK: f64 = 1.0 - 1e-4;

/// A lower bound in single precision.
pub(crate) fn shrunk(seconds: f64) -> f32 {
    (seconds * SHRINK) as f32
}

/// What all windows have in common.
pub(crate) struct Weights {
    /// Twice each link's arc, plus one if the link runs down it. `NONE` for a loop.
    pub(crate) slots: Vec<u32>,
    /// The links whose travel time changes through the day.
    pub(crate) varying: Vec<u32>,
    /// The travel time of each other link.
    pub(crate) constant: Vec<f32>,
}

impl Weights {
    pub(crate) fn new(junctions: &Junctions, hierarchy: &Hierarchy) -> Self {
        let slot = |(&tail, &head): (&u32, &u32)| {
            if tail == head { NONE } else { 2 * hierarchy.arc(tail, head) as u32 + u32::from(tail > head) }
        };
        let varies = |&link: &u32| !junctions.travel_times[link as usize].is_constant();
        Self {
            slots: junctions.tails.iter().zip(&junctions.heads).map(slot).collect(),
            varying: (0..junctions.heads.len() as u32).filter(varies).collect(),
            constant: junctions
                .travel_times
                .iter()
                .map(|time| shrunk(time.at(crate::Time::ZERO).0))
                .collect(),
        }
    }

    pub(crate) fn has_traffic(&self) -> bool {
        !self.varying.is_empty()
    }
}
