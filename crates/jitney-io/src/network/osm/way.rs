//! The ways that cars may drive.

use super::tags::Driving;

/// A road for cars, with at least two nodes.
pub(super) struct Way {
    pub(super) nodes: Vec<i64>,
    pub(super) driving: Driving,
}

impl Way {
    pub(super) fn ends(&self) -> [i64; 2] {
        [self.nodes[0], self.nodes[self.nodes.len() - 1]]
    }

    /// Each step from a node to the next that a car may take, with its speed.
    pub(super) fn steps(&self) -> impl Iterator<Item = ([i64; 2], f64)> {
        let both = self.nodes.windows(2).flat_map(|pair| [[pair[0], pair[1]], [pair[1], pair[0]]]);
        both.zip(self.driving.kmh.into_iter().cycle()).filter_map(|(pair, kmh)| Some((pair, kmh?)))
    }

    pub(super) fn segments(&self) -> impl Iterator<Item = [i64; 2]> {
        self.steps().map(|(pair, _)| pair)
    }
}
