//! A network with everything that is prepared for it once.

pub(super) mod layout;
mod link_edges;
mod slice;
pub(super) mod tick;
mod weights;

use super::index::{self, Cells, Hierarchy, Junctions};
use super::simd::FAR;
use crate::{Duration, Network, NodeId};
use layout::Layout;
use link_edges::LinkEdges;
use slice::slice_for;
use weights::Weights;
pub(super) use weights::shrunk;

/// The part of the labels' range that a usual drive takes. In a city it comes to 12 minutes.
const USUAL_SHARE: f64 = 0.176;

pub(crate) struct Roads {
    pub(crate) network: Network,
    pub(crate) junctions: Junctions,
    pub(crate) hierarchy: Hierarchy,
    pub(crate) cells: Cells,
    pub(super) weights: Weights,
    pub(super) edges: LinkEdges,
    pub(super) layout: Layout,
    /// See `slice_for`.
    pub(super) slice: f64,
}

impl Roads {
    /// Labels leave out some junctions if they would take more than `label_bytes`.
    pub(super) fn new(network: &Network, label_bytes: usize) -> Self {
        let ((junctions, hierarchy), slice) = rayon::join(|| index::build(network), || slice_for(network));
        let (weights, edges) =
            rayon::join(|| Weights::new(&junctions, &hierarchy), || LinkEdges::new(network, &junctions));
        let cells = Cells::new(&junctions, &hierarchy);
        let layout = Layout::new(&junctions, &hierarchy, &cells, &edges, label_bytes);
        Self { network: network.clone(), junctions, hierarchy, cells, weights, edges, layout, slice }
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
        self.cells.of[self.junctions.place(node).lower_end() as usize] as usize
    }
}
