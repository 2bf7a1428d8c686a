//! The ways that the vehicle may drive.

use super::driving::{Direction, Driving};

/// A road, with at least two nodes.
pub(super) struct Way {
    pub(super) nodes: Vec<i64>,
    pub(super) driving: Driving,
}

/// From one node of a way to the next.
pub(super) struct Step<'a> {
    pub(super) nodes: [i64; 2],
    /// 0 along the way's nodes, and 1 against them.
    pub(super) side: usize,
    pub(super) direction: &'a Direction,
}

impl Way {
    pub(super) fn ends(&self) -> [i64; 2] {
        [self.nodes[0], self.nodes[self.nodes.len() - 1]]
    }

    /// Each step that the vehicle may take.
    pub(super) fn steps(&self) -> impl Iterator<Item = Step<'_>> {
        let both = self.nodes.windows(2).flat_map(|pair| [([pair[0], pair[1]], 0), ([pair[1], pair[0]], 1)]);
        both.filter_map(|(nodes, side)| {
            Some(Step { nodes, side, direction: self.driving.directions[side].as_ref()? })
        })
    }

    pub(super) fn segments(&self) -> impl Iterator<Item = [i64; 2]> {
        self.steps().map(|step| step.nodes)
    }
}
