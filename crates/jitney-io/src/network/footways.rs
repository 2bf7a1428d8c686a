//! Where riders can walk, and where they can meet a vehicle.

use jitney::{Footway, NodeId};

use super::City;

impl City {
    /// Every road but the motorways. On foot, the copies of a node are one place.
    pub(crate) fn footways(&self) -> impl Iterator<Item = Footway> {
        let roads =
            self.network.edges().iter().zip(self.roads.iter()).filter(|(_, road)| !road.is_motorway());
        let roads = roads.map(|(edge, _)| Footway { ends: [edge.from, edge.to], length_m: edge.length_m });
        let joints = self
            .network
            .nodes()
            .map(|node| Footway { ends: [node, self.marks.original(node)], length_m: 0.0 });
        roads.chain(joints).filter(|way| way.ends[0] != way.ends[1])
    }

    /// The nodes at which riders may board.
    pub(crate) fn meeting_points(&self) -> impl Iterator<Item = NodeId> {
        self.network.nodes().filter(|&node| self.can_snap(node))
    }
}
