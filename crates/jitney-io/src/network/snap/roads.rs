//! The roads and nodes of a network in a spatial index.

use std::collections::BTreeMap;

use jitney::{Coordinates, NodeId};
use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};

use crate::City;
use crate::network::globe::on_globe;

/// Distances in the index that differ by less count as equal.
const TIE: f64 = 1e-6;

/// A place in the index. Degrees are put on the globe, and other coordinates on a plane.
pub(super) type Spot = [f64; 3];

/// The straight line between two neighbouring nodes, or a node on its own.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    /// The nodes, and never copies of them.
    pub(super) ends: [NodeId; 2],
    /// For each end that an edge leads to, the node or the copy that it reaches there.
    pub(super) heads: [Option<NodeId>; 2],
}

#[derive(Clone, Debug)]
pub(super) struct Index(RTree<GeomWithData<Line<Spot>, Stretch>>);

/// The stretches that are nearest to a spot.
pub(super) struct Nearest {
    /// Each with the spots of its ends.
    pub(super) tied: Vec<(Stretch, [Spot; 2])>,
    /// The nearest spot on the first.
    pub(super) foot: Spot,
}

pub(super) fn distance(from: Spot, to: Spot) -> f64 {
    (0..3).map(|axis| (from[axis] - to[axis]).powi(2)).sum::<f64>().sqrt()
}

impl Index {
    /// The nodes that `is_wanted` takes, each on its own.
    pub(super) fn of_nodes(city: &City, is_wanted: impl Fn(NodeId) -> bool) -> Self {
        let nodes = city.network().nodes().filter(|&node| is_wanted(node));
        Self::new(city, nodes.map(alone))
    }

    /// The roads on which riders may board between nodes that `is_wanted` takes, and such nodes that have no road
    /// to another.
    pub(super) fn of_roads(city: &City, is_wanted: impl Fn(NodeId) -> bool) -> Self {
        let network = city.network();
        let mut stretches = BTreeMap::new();
        let mut has_road = vec![false; network.nodes().len()];
        for (edge, road) in network.edges().iter().zip(city.roads.iter()) {
            let [from, to] = [edge.from, edge.to].map(|node| city.marks.original(node));
            let is_inside = |node, original| {
                (is_wanted(node) || is_wanted(original)) && network.position(original).is_some()
            };
            if from == to || !is_inside(edge.from, from) || !is_inside(edge.to, to) {
                continue;
            }
            has_road[from.index()] = true;
            has_road[to.index()] = true;
            if road.allows_stops() {
                let ends = [from.min(to), from.max(to)];
                let stretch = stretches.entry(ends).or_insert(Stretch { ends, heads: [None; 2] });
                stretch.heads[usize::from(to > from)].get_or_insert(edge.to);
            }
        }
        let lone =
            network.nodes().filter(|&node| !has_road[node.index()] && is_wanted(node) && city.can_snap(node));
        Self::new(city, stretches.into_values().chain(lone.map(alone)))
    }

    fn new(city: &City, stretches: impl Iterator<Item = Stretch>) -> Self {
        let network = city.network();
        let spot = |node| {
            let [east, north] = network.position(node)?;
            Some(if network.coordinates() == Coordinates::LonLat {
                on_globe([east, north])
            } else {
                [east, north, 0.0]
            })
        };
        let line = |stretch: Stretch| {
            Some(GeomWithData::new(Line::new(spot(stretch.ends[0])?, spot(stretch.ends[1])?), stretch))
        };
        Self(RTree::bulk_load(stretches.filter_map(line).collect()))
    }

    pub(super) fn ends(&self) -> impl Iterator<Item = NodeId> {
        self.0.iter().flat_map(|line| line.data.ends)
    }

    pub(super) fn nearest(&self, target: Spot) -> Option<Nearest> {
        let mut found = self.0.nearest_neighbor_iter_with_distance_2(target).peekable();
        let &(first, least) = found.peek()?;
        let tied = found.take_while(|(_, squared)| squared.sqrt() <= least.sqrt() + TIE);
        Some(Nearest {
            tied: tied.map(|(line, _)| (line.data, [line.geom().from, line.geom().to])).collect(),
            foot: first.geom().nearest_point(&target),
        })
    }
}

fn alone(node: NodeId) -> Stretch {
    Stretch { ends: [node; 2], heads: [Some(node); 2] }
}

impl Nearest {
    /// Of the nodes that `pick` names at the ends of the stretches, the nearest. Of two that are as near, it is the
    /// one that was added first.
    pub(super) fn node(
        &self,
        target: Spot,
        pick: impl Fn(&Stretch, usize) -> Option<NodeId>,
    ) -> Option<NodeId> {
        let ends = self.tied.iter().flat_map(|(stretch, spots)| {
            [0, 1].map(|end| Some((distance(target, spots[end]), pick(stretch, end)?)))
        });
        ends.flatten().min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1))).map(|(_, node)| node)
    }
}
