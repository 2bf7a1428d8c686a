//! A network with everything that is prepared for it once.

pub(super) mod layout;
mod slice;
pub(super) mod tick;
mod weights;

use super::index::{self, Hierarchy, Junctions};
use super::simd::FAR;
use crate::{Duration, Network, NodeId};
use layout::Layout;
use slice::slice_for;
use weights::Weights;
pub(super) use weights::shrunk;

/// The part of the labels' range that a usual drive takes. In a city it comes to 12 minutes.
const USUAL_SHARE: f64 = 0.176;

pub(crate) struct Roads {
    pub(crate) network: Network,
    pub(crate) junctions: Junctions,
    pub(crate) hierarchy: Hierarchy,
    pub(super) weights: Weights,
    pub(super) layout: Layout,
    /// See `slice_for`.
    pub(super) slice: f64,
}

impl Roads {
    pub(super) fn new(network: &Network) -> Self {
        let ((junctions, hierarchy), slice) = rayon::join(|| index::build(network), || slice_for(network));
        let (weights, layout) = rayon::join(
            || Weights::new(&junctions, &hierarchy),
            || Layout::new(network, &junctions, &hierarchy),
        );
        Self { network: network.clone(), junctions, hierarchy, weights, layout, slice }
    }

    /// Whether no way through a third node is faster than the direct one. A stop-only node can open one.
    pub(crate) fn obeys_triangle_inequality(&self) -> bool {
        !self.junctions.has_stop_only
    }

    /// Most drives take less than this. It only picks the window that is tried first.
    #[inline]
    pub(crate) fn usual_drive(&self) -> Duration {
        Duration(self.layout.tick.seconds(FAR) * USUAL_SHARE)
    }

    /// The cell under which a node is filed.
    #[inline]
    pub(crate) fn cell(&self, node: NodeId) -> usize {
        self.hierarchy.cell_of[self.junctions.place(node).lower_end() as usize] as usize
    }
}
