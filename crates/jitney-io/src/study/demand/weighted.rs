//! A weighted draw.

use fastrand::Rng;

/// Draws an index, in proportion to its weight. There must be at least one.
pub(in crate::study) struct WeightedIndex(Vec<f64>);

impl WeightedIndex {
    pub(in crate::study) fn new(weights: impl Iterator<Item = f64>) -> Self {
        let running_totals = weights.scan(0.0, |total, weight| {
            *total += weight;
            Some(*total)
        });
        Self(running_totals.collect())
    }

    pub(in crate::study) fn draw(&self, rng: &mut Rng) -> usize {
        let drawn = rng.f64() * self.0[self.0.len() - 1];
        self.0.partition_point(|&total| total < drawn)
    }
}
