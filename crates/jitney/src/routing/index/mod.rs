//! The part of the index that depends only on which roads there are.

mod cells;
mod chains;
mod cut;
mod hierarchy;
mod junctions;
mod order;

pub(crate) use cells::Cells;
pub(crate) use hierarchy::Hierarchy;
pub(crate) use junctions::{Junctions, Place};

/// No junction, link or road.
pub(crate) const NONE: u32 = u32::MAX;

/// An undirected graph without loops or parallel edges.
struct Graph {
    first: Vec<u32>,
    neighbours: Vec<u32>,
}

impl Graph {
    fn new(size: usize, pairs: impl Iterator<Item = (u32, u32)>) -> Self {
        let mut pairs: Vec<_> = pairs.filter(|(a, b)| a != b).map(|(a, b)| (a.min(b), a.max(b))).collect();
        pairs.sort_unstable();
        pairs.dedup();
        let (first, neighbours) =
            crate::grouping::group(size, pairs.iter().flat_map(|&(a, b)| [(a, b), (b, a)]));
        Self { first, neighbours }
    }

    fn len(&self) -> usize {
        self.first.len() - 1
    }

    fn around(&self, vertex: u32) -> &[u32] {
        &self.neighbours[self.first[vertex as usize] as usize..self.first[vertex as usize + 1] as usize]
    }
}

/// Finds the network's junctions, and numbers them by their place in the hierarchy.
pub(crate) fn build(network: &crate::Network) -> (Junctions, Hierarchy) {
    let unranked = junctions::Unranked::new(network);
    let graph = Graph::new(unranked.junction_count(), unranked.pairs());
    let ((ranks, hierarchy), travel_times) = rayon::join(
        || Hierarchy::contract(&graph, &order::nested_dissection(&graph)),
        || unranked.travel_times(network),
    );
    (unranked.finish(network, &ranks, travel_times), hierarchy)
}
