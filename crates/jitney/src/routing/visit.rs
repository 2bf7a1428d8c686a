//! A step of a path.

use super::Traffic;
use crate::{EdgeId, NodeId, Time};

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
    #[doc(hidden)]
    pub fn new(node: NodeId, arrival: Time, departure: Time) -> Self {
        Self { node, arrival, departure }
    }

    pub(crate) fn last(node: NodeId, arrival: Time) -> Self {
        Self { node, arrival, departure: Time::NEVER }
    }

    /// Continues `path` over `edges`, setting off at `ready`.
    pub(crate) fn extend(
        path: &mut Vec<Self>,
        traffic: &Traffic,
        mut ready: Time,
        edges: impl Iterator<Item = EdgeId>,
    ) {
        for edge in edges {
            let passage = traffic.pass(edge, ready.0);
            path.last_mut().into_iter().for_each(|here| here.departure = Time(passage.entry));
            ready = Time(passage.arrival);
            path.push(Self::last(traffic.network().edge(edge).to, ready));
        }
    }
}
