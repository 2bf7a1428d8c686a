//! Tells the junctions from the nodes that only give a road its shape.

use rayon::prelude::*;

use crate::cache::prefetch;
use crate::grouping::group;
use crate::{EdgeId, Network, NodeId};

/// A search walks edge by edge from a node to the end of its link, so links are kept short.
const LONGEST_LINK: usize = 48;
/// Junctions whose roads are followed together.
pub(super) const BATCH: usize = 64;

/// An edge's head, and the edge that continues it if that is no junction. Following a road waits for memory
/// at every step, so a step is small enough for the whole table to stay in the cache.
#[derive(Clone, Copy)]
struct Step {
    to: NodeId,
    onward: EdgeId,
}

pub(super) struct Chains {
    pub(super) is_junction: Vec<bool>,
    steps: Vec<Step>,
}

impl Chains {
    pub(super) fn new(network: &Network) -> Self {
        let ends: Vec<_> = network.edges().par_iter().map(|edge| (edge.from, edge.to)).collect();
        let (first, tails) = group(network.nodes().len(), ends.iter().map(|&(from, to)| (to.0, from)));
        let head = |edge: EdgeId| ends[edge.index()].1;
        // One road, one-way or two-way, runs through the node, and nothing else touches it.
        let on_one_road = |node: NodeId| {
            let arriving = &tails[first[node.index()] as usize..first[node.index() + 1] as usize];
            match (arriving, network.edges_from(node)) {
                (&[from], &[out]) => from != head(out),
                (&[a, b], &[c, d]) => {
                    let returns = [a, b] == [head(c), head(d)] || [a, b] == [head(d), head(c)];
                    returns && a != b && a != node && b != node
                }
                _ => false,
            }
        };
        let step = |&(from, to): &(NodeId, NodeId)| match *network.edges_from(to) {
            [back, onward] if head(back) == from => Step { to, onward },
            [onward, ..] => Step { to, onward },
            // A dead end is a junction, so nothing goes on from it.
            [] => Step { to, onward: EdgeId(u32::MAX) },
        };
        let nodes = (0..network.nodes().len() as u32).into_par_iter().map(NodeId);
        let mut made = Self {
            is_junction: nodes.map(|node| network.is_stop_only(node) || !on_one_road(node)).collect(),
            steps: ends.par_iter().map(step).collect(),
        };
        made.cut_long_roads(network);
        made
    }

    /// The edges from `first` up to the next junction, each with its head.
    pub(super) fn link(&self, first: EdgeId) -> impl Iterator<Item = (EdgeId, NodeId)> {
        let onward = |edge: &EdgeId| {
            let step = self.steps[edge.index()];
            (!self.is_junction[step.to.index()]).then_some(step.onward)
        };
        std::iter::successors(Some(first), onward).map(|edge| (edge, self.steps[edge.index()].to))
    }

    /// Starts loading the roads that leave these nodes. They are followed in step, so that the waits overlap.
    pub(super) fn prefetch_roads(&self, network: &Network, nodes: &[NodeId]) {
        let mut edges: Vec<EdgeId> =
            nodes.iter().flat_map(|&node| network.edges_from(node)).copied().collect();
        for _ in 0..LONGEST_LINK {
            edges.iter().for_each(|edge| prefetch(&self.steps[edge.index()]));
            edges.retain_mut(|edge| {
                let Step { to, onward } = self.steps[edge.index()];
                *edge = onward;
                !self.is_junction[to.index()]
            });
        }
    }

    /// Also gives each ring a junction.
    fn cut_long_roads(&mut self, network: &Network) {
        let mut seen = self.is_junction.clone();
        let junctions: Vec<NodeId> = network.nodes().filter(|node| seen[node.index()]).collect();
        for (index, node) in junctions.iter().copied().chain(network.nodes()).enumerate() {
            if index >= junctions.len() && seen[node.index()] {
                continue;
            }
            if index % BATCH == 0 && index < junctions.len() {
                self.prefetch_roads(network, &junctions[index..junctions.len().min(index + BATCH)]);
            }
            seen[node.index()] = true;
            self.is_junction[node.index()] = true;
            for &(mut edge) in network.edges_from(node) {
                for length in 1.. {
                    let Step { to, onward } = self.steps[edge.index()];
                    if std::mem::replace(&mut seen[to.index()], true) {
                        break;
                    }
                    self.is_junction[to.index()] = length % LONGEST_LINK == 0;
                    edge = onward;
                }
            }
        }
    }
}
