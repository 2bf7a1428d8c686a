//! The roads: nodes, and directed edges with their travel times.

mod builder;
mod names;

use std::fmt;
use std::sync::Arc;

pub use builder::NetworkBuilder;

use crate::units::DAYS_IN_A_WEEK;
use crate::{EdgeId, Error, NodeId, Result, TravelTime};

/// What the two numbers of a node's position mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coordinates {
    /// East and north, in metres.
    #[default]
    Metres,
    /// Longitude and latitude, in degrees.
    LonLat,
}

/// A directed road between two nodes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Edge {
    /// Where it starts.
    pub from: NodeId,
    /// Where it ends.
    pub to: NodeId,
    /// Its length in metres.
    pub length_m: f64,
    /// How long it takes through the day.
    pub travel_time: TravelTime,
}

#[derive(Clone, Debug)]
struct Node {
    position: Option<[f64; 2]>,
    stop_only: bool,
}

#[derive(Clone, Debug, Default)]
struct Parts {
    coordinates: Coordinates,
    nodes: Vec<Node>,
    names: names::Names,
    edges: Vec<Edge>,
}

struct Shared {
    parts: Parts,
    /// `leaving[first_leaving[n]..first_leaving[n + 1]]` are the edges that leave node `n`.
    first_leaving: Vec<u32>,
    leaving: Vec<EdgeId>,
    /// The days after which all its traffic repeats.
    days: u8,
}

/// A road network, made by a [`NetworkBuilder`]. Clones share their data.
///
/// Parallel edges, loops, zero travel times and unconnected parts are all valid. Methods that take a
/// [`NodeId`] or an [`EdgeId`] panic if it lies beyond this network, as indexing a slice does.
#[derive(Clone)]
pub struct Network(Arc<Shared>);

impl Network {
    /// Every node, in the order of adding.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> + Clone + use<> {
        (0..self.0.parts.nodes.len() as u32).map(NodeId)
    }

    /// Every edge, in the order of adding, which is that of [`EdgeId::index`].
    pub fn edges(&self) -> &[Edge] {
        &self.0.parts.edges
    }

    /// One edge.
    pub fn edge(&self, edge: EdgeId) -> &Edge {
        &self.edges()[edge.index()]
    }

    /// The edges that leave `node`.
    pub fn edges_from(&self, node: NodeId) -> &[EdgeId] {
        let first = &self.0.first_leaving;
        &self.0.leaving[first[node.index()] as usize..first[node.index() + 1] as usize]
    }

    /// The edges that lead from one node straight to another.
    pub fn edges_between(&self, from: NodeId, to: NodeId) -> impl Iterator<Item = EdgeId> {
        self.edges_from(from).iter().copied().filter(move |&edge| self.edge(edge).to == to)
    }

    /// The node with this name.
    pub fn node(&self, name: &str) -> Option<NodeId> {
        self.0.parts.names.find(name)
    }

    /// A node's name.
    pub fn name(&self, node: NodeId) -> &str {
        self.0.parts.names.get(node)
    }

    /// Where a node lies, if that is known: see [`Self::coordinates`].
    pub fn position(&self, node: NodeId) -> Option<[f64; 2]> {
        self.0.parts.nodes[node.index()].position
    }

    /// What positions mean.
    pub fn coordinates(&self) -> Coordinates {
        self.0.parts.coordinates
    }

    /// Whether paths may start and end at the node but not pass through it.
    pub fn is_stop_only(&self, node: NodeId) -> bool {
        self.0.parts.nodes[node.index()].stop_only
    }

    /// Whether its traffic differs between the days of the week.
    pub fn is_weekly(&self) -> bool {
        self.days() == DAYS_IN_A_WEEK
    }

    /// The same roads on a clock whose time zero is this many days later. If the traffic counts from a Monday and
    /// a run from a Friday, that is 4. Nodes and edges keep their ids.
    #[must_use]
    pub fn starting_on_day(&self, day: u8) -> Self {
        if day.is_multiple_of(self.days()) {
            return self.clone();
        }
        let mut parts = self.0.parts.clone();
        for edge in &mut parts.edges {
            edge.travel_time = edge.travel_time.starting_on_day(day);
        }
        NetworkBuilder(parts).build()
    }

    /// The days after which all its traffic repeats.
    #[inline]
    pub(crate) fn days(&self) -> u8 {
        self.0.days
    }

    pub(crate) fn check(&self, node: NodeId) -> Result<()> {
        self.0.parts.check(node)
    }
}

impl Parts {
    fn check(&self, node: NodeId) -> Result<()> {
        if node.index() < self.nodes.len() { Ok(()) } else { Err(Error::UnknownNode) }
    }
}

impl fmt::Debug for Network {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Network({} nodes, {} edges)", self.nodes().len(), self.edges().len())
    }
}
