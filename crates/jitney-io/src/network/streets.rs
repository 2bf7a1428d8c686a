//! What is known of a city's streets besides their travel times.

use std::collections::{HashSet, VecDeque};

use jitney::{EdgeId, NodeId};

use super::City;
use super::surroundings::Surroundings;
use crate::Result;

/// How many nodes around an unnamed one are searched for a named street.
const NEARBY_NODES: usize = 60;

impl City {
    /// They are empty unless the network came from OpenStreetMap.
    pub(crate) fn surroundings(&self) -> Result<&Surroundings> {
        self.surroundings.get()
    }

    /// OpenStreetMap's `highway`, or the column `road_class`.
    pub(crate) fn road_class(&self, edge: EdgeId) -> Option<&str> {
        self.roads[edge.index()].class.as_deref()
    }

    pub(crate) fn street_name(&self, edge: EdgeId) -> Option<&str> {
        let way = self.roads[edge.index()].source_id.as_deref()?;
        self.surroundings().ok()?.streets.get(way).map(String::as_str)
    }

    /// The name of a street at a node, or else of the next one along the roads, as for a car park.
    #[doc(hidden)]
    pub fn street(&self, node: NodeId) -> Option<&str> {
        self.surroundings().ok().filter(|known| !known.streets.is_empty())?;
        let mut seen = HashSet::from([node]);
        let mut open = VecDeque::from([node]);
        while let Some(node) = open.pop_front().filter(|_| seen.len() <= NEARBY_NODES) {
            let edges = self.network.edges_from(node);
            if let Some(name) = edges.iter().find_map(|&edge| self.street_name(edge)) {
                return Some(name);
            }
            open.extend(
                edges.iter().map(|&edge| self.network.edge(edge).to).filter(|&next| seen.insert(next)),
            );
        }
        None
    }
}
