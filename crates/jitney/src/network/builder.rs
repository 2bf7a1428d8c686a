//! Builds a network, checking each node and edge as it comes.

use std::sync::Arc;

use super::{Coordinates, Edge, Network, Node, Parts, Shared};
use crate::grouping::group;
use crate::validation::check_range;
use crate::{EdgeId, Error, NodeId, Result, TravelTime};

/// The most nodes, and the most edges, in one network.
const MOST: usize = 1 << 30;
/// The longest edge and the largest coordinate, in metres.
const FARTHEST: f64 = 1e9;

/// Collects the nodes and edges of a [`Network`].
#[derive(Clone, Debug, Default)]
pub struct NetworkBuilder(pub(super) Parts);

impl NetworkBuilder {
    /// An empty network whose positions are in these coordinates.
    pub fn new(coordinates: Coordinates) -> Self {
        Self(Parts { coordinates, ..Parts::default() })
    }

    /// Adds a node under a name that no other has. Routing does not need its position.
    pub fn add_node(&mut self, name: &str, position: Option<[f64; 2]>) -> Result<NodeId> {
        let axes = match self.0.coordinates {
            Coordinates::Metres => [("x", FARTHEST), ("y", FARTHEST)],
            Coordinates::LonLat => [("lon", 180.0), ("lat", 90.0)],
        };
        for (value, (field, most)) in position.into_iter().flatten().zip(axes) {
            if !(-most..=most).contains(&value) {
                return Err(Error::invalid(field, format!("{value:?}"), format!("from -{most} to {most}")));
            }
        }
        let id = NodeId(next_id("the number of nodes", self.0.nodes.len())?);
        if self.node(name).is_some() {
            return Err(Error::RepeatedNode(name.into()));
        }
        self.0.names.push(name);
        self.0.nodes.push(Node { position, stop_only: false });
        Ok(id)
    }

    /// The node that was added under this name.
    pub fn node(&self, name: &str) -> Option<NodeId> {
        self.0.names.find(name)
    }

    /// Lets paths start and end at `node`, but not pass through it.
    pub fn set_stop_only(&mut self, node: NodeId) -> Result<()> {
        self.0.check(node)?;
        self.0.nodes[node.index()].stop_only = true;
        Ok(())
    }

    /// Adds a directed edge.
    pub fn add_edge(
        &mut self,
        from: NodeId,
        to: NodeId,
        length_m: f64,
        travel_time: TravelTime,
    ) -> Result<EdgeId> {
        self.0.check(from)?;
        self.0.check(to)?;
        check_range("length_m", length_m, FARTHEST)?;
        let id = EdgeId(next_id("the number of edges", self.0.edges.len())?);
        self.0.edges.push(Edge { from, to, length_m, travel_time });
        Ok(id)
    }

    /// The edges so far, in the order of adding.
    pub fn edges(&self) -> &[Edge] {
        &self.0.edges
    }

    /// Replaces an edge's travel time.
    ///
    /// # Panics
    /// If this builder has no such edge.
    pub fn set_travel_time(&mut self, edge: EdgeId, travel_time: TravelTime) {
        self.0.edges[edge.index()].travel_time = travel_time;
    }

    /// The finished network.
    pub fn build(mut self) -> Network {
        self.0.nodes.shrink_to_fit();
        self.0.edges.shrink_to_fit();
        let by_tail = self.0.edges.iter().zip(0..).map(|(edge, id)| (edge.from.0, EdgeId(id)));
        let (first_leaving, leaving) = group(self.0.nodes.len(), by_tail);
        let days = self.0.edges.iter().map(|edge| edge.travel_time.days()).fold(1, u8::max);
        Network(Arc::new(Shared { parts: self.0, first_leaving, leaving, days }))
    }
}

fn next_id(field: &'static str, count: usize) -> Result<u32> {
    if count < MOST {
        Ok(count as u32)
    } else {
        Err(Error::invalid(field, count + 1, format!("at most {MOST}")))
    }
}
