//! A city under construction, which every reader fills.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use jitney::{Coordinates, Duration, Edge, EdgeId, NetworkBuilder, NodeId, TravelTime};

use super::city::{About, Marks, Road};
use super::log::Log;
use super::segment::{Junction, Segment};
use super::turns::Turns;
use super::{City, Crs};
use crate::Result;

/// The longest edge and the largest coordinate that the engine takes, in metres.
pub(super) const FARTHEST: f64 = 1e9;

pub(super) struct Draft {
    pub(super) builder: NetworkBuilder,
    pub(super) coordinates: Coordinates,
    pub(super) about: About,
    pub(super) marks: Marks,
    roads: Vec<Road>,
    labels: HashSet<Arc<str>>,
}

impl Draft {
    pub(super) fn new(coordinates: Coordinates, about: About) -> Self {
        let builder = NetworkBuilder::new(coordinates);
        Self {
            builder,
            coordinates,
            about,
            marks: Marks::default(),
            roads: Vec::new(),
            labels: HashSet::new(),
        }
    }

    /// For a source that gives `x` and `y`, which are degrees if the CRS says so.
    pub(super) fn with_x_and_y(about: About) -> Self {
        let degrees = about.crs.as_ref().is_some_and(Crs::is_geographic);
        Self::new(if degrees { Coordinates::LonLat } else { Coordinates::Metres }, about)
    }

    /// A road whose labels share their text with earlier ones. An empty label is none.
    pub(super) fn road(&mut self, class: &str, source_id: &str) -> Road {
        let [class, source_id] = [class, source_id].map(|text| {
            if !text.is_empty() && !self.labels.contains(text) {
                self.labels.insert(text.into());
            }
            self.labels.get(text).cloned()
        });
        Road { class, source_id, bans_stops: false }
    }

    pub(super) fn add_edge(
        &mut self,
        [from, to]: [NodeId; 2],
        length_m: f64,
        travel_time: TravelTime,
        road: Road,
    ) -> Result<EdgeId> {
        let edge = self.builder.add_edge(from, to, length_m, travel_time)?;
        self.roads.push(road);
        Ok(edge)
    }

    /// Adds a copy of the node that has this name and position. Its name is the first free one of `name~1`,
    /// `name~2` and so on.
    pub(super) fn add_copy(&mut self, of: NodeId, name: &str, position: Option<[f64; 2]>) -> Result<NodeId> {
        let mut number = self.marks.versions(of).count();
        while self.builder.node(&format!("{name}~{number}")).is_some() {
            number += 1;
        }
        let copy = self.builder.add_node(&format!("{name}~{number}"), position)?;
        self.marks.add_copy(copy, of);
        Ok(copy)
    }

    /// Adds a whole graph, with copies of the nodes at which `turns` limit where a vehicle may go. Such a node's own
    /// name goes to one of its versions, which suits sources whose places are links.
    pub(super) fn add_graph(
        &mut self,
        junctions: &[Junction],
        segments: &[Segment],
        turns: Turns,
    ) -> Result<()> {
        let expanded =
            turns.expand(&segments.iter().map(|segment| segment.ends.into()).collect::<Vec<_>>())?;
        let mut nodes = Vec::with_capacity(expanded.nodes.len());
        for versions in expanded.nodes.chunk_by(|a, b| a == b) {
            let (name, position) = &junctions[versions[0]];
            let original = self.builder.add_node(name, Some(*position))?;
            nodes.extend(versions.iter().map(|_| original));
        }
        // Copies come last, so that they cannot take a name of the source's.
        for index in 1..nodes.len() {
            if expanded.nodes[index] == expanded.nodes[index - 1] {
                let (name, position) = &junctions[expanded.nodes[index]];
                self.marks.not_snapped.insert(nodes[index]);
                nodes[index] = self.add_copy(nodes[index], name, Some(*position))?;
            }
        }
        for (from, to, index) in expanded.edges {
            let Segment { length_m, seconds, road, .. } = &segments[index];
            self.add_edge([nodes[from], nodes[to]], *length_m, constant(*seconds)?, road.clone())?;
        }
        Ok(())
    }

    pub(super) fn finish(self, log: Log) -> City {
        City {
            about: self.about,
            marks: self.marks,
            roads: self.roads.into(),
            log,
            ..self.builder.build().into()
        }
    }
}

pub(super) fn constant(seconds: f64) -> Result<TravelTime> {
    Ok(TravelTime::constant(Duration::from_seconds(seconds))?)
}

impl City {
    /// The same city, in a shape that a folder can hold: see [`Self::with_travel_times`].
    pub(super) fn with_parallel_edges_apart(self) -> Result<Self> {
        self.with_travel_times(|_, edge| Ok(Some(edge.travel_time.clone())))
    }

    /// The same city with a new travel time for each edge, and without the edges that get none.
    ///
    /// A folder's traffic holds for every edge between two nodes. So where parallel edges come to differ,
    /// the later ones end at a copy of their head instead, which leads on to it in no time.
    pub(super) fn with_travel_times(
        self,
        mut travel_time: impl FnMut(EdgeId, &Edge) -> Result<Option<TravelTime>>,
    ) -> Result<Self> {
        let Self { network, about, marks, roads, log, .. } = self;
        let mut draft = Draft { marks, ..Draft::new(network.coordinates(), about) };
        for node in network.nodes() {
            draft.builder.add_node(network.name(node), network.position(node))?;
            if network.is_stop_only(node) {
                draft.builder.set_stop_only(node)?;
            }
        }
        let mut first_between = HashMap::with_capacity(roads.len());
        for ((edge, road), index) in network.edges().iter().zip(roads.iter().cloned()).zip(0..) {
            let Some(time) = travel_time(EdgeId::from_index(index), edge)? else { continue };
            let first = first_between.entry((edge.from, edge.to)).or_insert_with(|| time.clone());
            let mut to = edge.to;
            if !(first.is_constant() && time.is_constant()) && first.points() != time.points() {
                let original = draft.marks.original(to);
                to = draft.add_copy(original, network.name(original), network.position(original))?;
                draft.add_edge([to, edge.to], 0.0, constant(0.0)?, Road::default())?;
            }
            draft.add_edge([edge.from, to], edge.length_m, time, road)?;
        }
        Ok(draft.finish(log))
    }
}
