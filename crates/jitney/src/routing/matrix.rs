//! Travel times that never change, between a few places, as a table.

use super::travel_times::{Legs, TravelTimes};
use crate::{Duration, NodeId, Time};

/// The places are numbered as nodes are.
#[derive(Clone, Copy)]
pub(crate) struct Matrix<'a> {
    /// Row by row.
    times: &'a [Duration],
    size: usize,
}

impl<'a> Matrix<'a> {
    pub(crate) fn new(times: &'a [Duration], size: usize) -> Self {
        debug_assert_eq!(times.len(), size * size);
        Self { times, size }
    }

    #[inline(always)]
    pub(crate) fn between(&self, from: NodeId, to: NodeId) -> Duration {
        self.times[from.index() * self.size + to.index()]
    }
}

impl Legs for Matrix<'_> {
    #[inline(always)]
    fn arrival(&mut self, from: NodeId, to: NodeId, depart: Time, _limit: Time) -> Option<Time> {
        Some(depart + self.between(from, to))
    }

    fn latest_departure(&mut self, from: NodeId, to: NodeId, arrival: Time, floor: Time) -> Option<Time> {
        Some(arrival - self.between(from, to)).filter(|&departure| departure >= floor)
    }
}

impl TravelTimes for Matrix<'_> {
    #[inline(always)]
    fn least(&self, from: NodeId, to: NodeId, _start: Time, _end: Time) -> Duration {
        self.between(from, to)
    }

    /// A table that is rounded, or made by hand, often does not.
    fn obeys_triangle_inequality(&self) -> bool {
        false
    }
}
