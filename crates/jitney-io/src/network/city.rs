//! A road network with all that its files said about it.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use jiff::tz::TimeZone;
use jitney::{Coordinates, Edge, EdgeId, Network, NodeId};
use sha2::{Digest, Sha256};

use super::Crs;
use super::log::Log;
use super::surroundings::LazySurroundings;

/// A [`Network`], with what ties it to the world: its place on the globe, its clock and its source's ids.
#[derive(Clone, Debug)]
pub struct City {
    pub(super) network: Network,
    pub(super) about: About,
    pub(super) marks: Marks,
    /// One for each edge.
    pub(super) roads: Arc<Vec<Road>>,
    pub(super) log: Log,
    pub(super) link_ends: OnceLock<HashMap<Arc<str>, NodeId>>,
    pub(super) surroundings: Arc<LazySurroundings>,
}

/// What holds for a whole network.
#[derive(Clone, Debug, Default)]
pub(super) struct About {
    pub(super) crs: Option<Crs>,
    pub(super) time_zone: Option<TimeZone>,
    pub(super) credit: Option<String>,
    /// Whether its traffic includes the built-in rush hours.
    pub(super) assumed_traffic: bool,
    /// Whether points snap to the nearest node, and not to the nearest road.
    pub(super) snap_to_nodes: bool,
}

/// What holds for a few nodes.
#[derive(Clone, Debug, Default)]
pub(super) struct Marks {
    originals: HashMap<NodeId, NodeId>,
    copies: HashMap<NodeId, Vec<NodeId>>,
    pub(super) not_snapped: HashSet<NodeId>,
}

/// What the source said about an edge.
#[derive(Clone, Debug, Default)]
pub(super) struct Road {
    pub(super) class: Option<Arc<str>>,
    /// The OpenStreetMap way, the MATSim link or the SUMO edge.
    pub(super) source_id: Option<Arc<str>>,
    /// Whether riders may not board on it, whatever its class, as in a tunnel.
    pub(super) bans_stops: bool,
}

impl Road {
    pub(super) fn allows_stops(&self) -> bool {
        !self.bans_stops && !self.is_motorway()
    }

    pub(super) fn is_motorway(&self) -> bool {
        let class = self.class.as_deref().unwrap_or_default().trim_start_matches("highway.");
        matches!(class, "motorway" | "motorway_link")
    }
}

impl Marks {
    pub(super) fn add_copy(&mut self, copy: NodeId, original: NodeId) {
        self.originals.insert(copy, original);
        self.copies.entry(original).or_default().push(copy);
        self.not_snapped.insert(copy);
    }

    pub(super) fn copies(&self) -> usize {
        self.originals.len()
    }

    /// The node that this is a copy of, or itself.
    pub(super) fn original(&self, node: NodeId) -> NodeId {
        self.originals.get(&node).copied().unwrap_or(node)
    }

    /// Whether an edge only leads from one version of a node to another.
    pub(super) fn joins_versions(&self, edge: &Edge) -> bool {
        edge.from != edge.to && self.original(edge.from) == self.original(edge.to)
    }

    /// A node, and then its copies.
    pub(super) fn versions(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        [node].into_iter().chain(self.copies.get(&node).into_iter().flatten().copied())
    }
}

impl City {
    /// The nodes and edges. If their traffic differs by day of the week, time zero is on a Monday, and
    /// [`Network::starting_on_day`] moves it to another day.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The system of `x` and `y` positions, if it is known.
    #[doc(hidden)]
    pub fn crs(&self) -> Option<&Crs> {
        self.about.crs.as_ref()
    }

    /// The zone whose clock the traffic follows, if it is known.
    #[doc(hidden)]
    pub fn time_zone(&self) -> Option<&TimeZone> {
        self.about.time_zone.as_ref()
    }

    /// The credit that the source's licence asks for wherever its data is shown.
    pub fn credit(&self) -> Option<&str> {
        self.about.credit.as_deref()
    }

    /// A node's longitude and latitude, if it has a position that can be put on the globe.
    pub fn lon_lat(&self, node: NodeId) -> Option<[f64; 2]> {
        let position = self.network.position(node)?;
        match self.network.coordinates() {
            Coordinates::LonLat => Some(position),
            _ => self.crs()?.to_lon_lat(position),
        }
    }

    /// A longitude and latitude in the network's own coordinates, if those are known.
    pub(crate) fn project(&self, lon_lat: [f64; 2]) -> Option<[f64; 2]> {
        match self.network.coordinates() {
            Coordinates::LonLat => Some(lon_lat),
            _ => self.crs()?.project(lon_lat),
        }
    }

    /// Whether a point may be snapped to this node. A junction with a turn restriction, a barrier and a node
    /// that lies only on motorways or in tunnels are no places for a stop.
    pub(crate) fn can_snap(&self, node: NodeId) -> bool {
        !self.marks.not_snapped.contains(&node)
    }

    /// The node at the end of a MATSim link, which is where MATSim puts whatever is on that link. Where turn
    /// restrictions split that node, it is the version that the link leads to.
    pub(crate) fn link_end(&self, link: &str) -> Option<NodeId> {
        let ends = self.link_ends.get_or_init(|| {
            let mut ends = HashMap::new();
            for (road, edge) in self.roads.iter().zip(self.network.edges()) {
                // Of a link's versions, the first is bound by no turn that was made before it.
                if let Some(link) = &road.source_id {
                    ends.entry(link.clone()).or_insert_with(|| self.past_parallel_copy(edge.to));
                }
            }
            ends
        });
        ends.get(link).copied()
    }

    /// The node that a copy leads on to, if the copy only keeps parallel edges apart. Else the node itself.
    pub(super) fn past_parallel_copy(&self, node: NodeId) -> NodeId {
        let &[exit] = self.network.edges_from(node) else { return node };
        let next = self.network.edge(exit).to;
        let is_joint = self.roads[exit.index()].source_id.is_none();
        let is_free = self.network.edge(exit).travel_time.free_flow() == jitney::Duration::ZERO;
        if is_joint && is_free && self.marks.original(next) == self.marks.original(node) {
            next
        } else {
            node
        }
    }

    /// Every pair of nodes that stands for the road from one node straight to another, copies included. An
    /// incident on that road must be given for each. It is empty if there is no such road.
    #[doc(hidden)]
    pub fn node_pairs(&self, from: NodeId, to: NodeId) -> Vec<(NodeId, NodeId)> {
        let edges = self.edges_between(from, to).map(|edge| self.network.edge(edge));
        let mut pairs: Vec<_> = edges.map(|edge| (edge.from, edge.to)).collect();
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    }

    /// The edges that leave any version of a node, short of those that only join a copy to its original.
    pub(super) fn edges_from(&self, node: NodeId) -> impl Iterator<Item = EdgeId> {
        let edges = self.marks.versions(node).flat_map(|node| self.network.edges_from(node)).copied();
        edges.filter(|&edge| !self.marks.joins_versions(self.network.edge(edge)))
    }

    /// The edges from any version of one node to any version of another.
    pub(super) fn edges_between(&self, from: NodeId, to: NodeId) -> impl Iterator<Item = EdgeId> {
        self.edges_from(from).filter(move |&edge| {
            let head = self.network.edge(edge).to;
            head == to || self.marks.original(head) == to
        })
    }

    /// What may make results wrong, and should always be shown.
    pub fn warnings(&self) -> &[String] {
        &self.log.warnings
    }

    /// What was kept, dropped and matched.
    pub fn notes(&self) -> &[String] {
        &self.log.notes
    }

    /// Every file that was read.
    #[doc(hidden)]
    pub fn files(&self) -> &[PathBuf] {
        &self.log.files
    }

    /// 64 hexadecimal digits that change with any node id, edge, length or travel time, or their order.
    ///
    /// They do not depend on positions, on how the files were saved, or on the release of jitney.
    #[doc(hidden)]
    pub fn fingerprint(&self) -> String {
        let network = &self.network;
        let mut hash = Sha256::new();
        let count = |count: usize| (count as u64).to_le_bytes();
        hash.update(count(network.nodes().len()));
        for node in network.nodes() {
            hash.update(count(network.name(node).len()));
            hash.update(network.name(node));
            hash.update([u8::from(network.is_stop_only(node))]);
        }
        for edge in network.edges() {
            let points = edge.travel_time.points();
            hash.update([edge.from.index(), edge.to.index(), points.len()].map(count).as_flattened());
            hash.update(edge.length_m.to_le_bytes());
            if edge.travel_time.is_weekly() {
                hash.update("weekly");
            }
            for (time, travel_time) in points {
                hash.update([time.seconds(), travel_time.seconds()].map(f64::to_le_bytes).as_flattened());
            }
        }
        hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
    }
}

/// A network that was built in code, of which nothing else is known.
impl From<Network> for City {
    fn from(network: Network) -> Self {
        Self {
            roads: vec![Road::default(); network.edges().len()].into(),
            network,
            about: About::default(),
            marks: Marks::default(),
            log: Log::default(),
            link_ends: OnceLock::new(),
            surroundings: Arc::default(),
        }
    }
}
