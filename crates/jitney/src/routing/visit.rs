//! A step of a path.

use crate::{NodeId, Time};

/// A vehicle's stay at one node of its path.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Visit {
    /// The node.
    pub node: NodeId,
    /// When it gets there.
    pub arrival: Time,
    /// When it drives on. [`Time::NEVER`] at the end of the path.
    pub departure: Time,
}

impl Visit {
    pub(crate) fn last(node: NodeId, arrival: Time) -> Self {
        Self { node, arrival, departure: Time::NEVER }
    }
}
