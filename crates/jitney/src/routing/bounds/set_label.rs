//! Hub labels for a set of nodes: the least bound between a node and any member, at the price of one bound.
//!
//! Each junction of the set gets a label in which the distance to an ancestor is the least over all members below
//! that ancestor. A node shares the most ancestors with one of the two junctions next to it in postorder, and that
//! junction's label then answers for the whole set.

use super::labels::Labels;
use crate::NodeId;
use crate::routing::roads::Roads;
use crate::routing::roads::layout::{IN, OUT};
use crate::routing::simd::{Block, FAR, LANES, Lanes, with_lanes};

/// It is read with the labels that it was made of.
pub(crate) struct SetLabel {
    /// The direction of the labels that it meets.
    other_direction: usize,
    /// The first link of each road that has a member between its ends, in order.
    links: Vec<u32>,
    /// The ends of the members' roads, in order. From an end with no label, the ways up to labels count too.
    junctions: Vec<u32>,
    /// The label of junction `k` is `blocks[first_block[k]..first_block[k + 1]]`.
    first_block: Vec<usize>,
    blocks: Vec<Block>,
}

impl SetLabel {
    /// For bounds from a node to the nearest of `nodes`.
    pub(crate) fn to(labels: &Labels, roads: &Roads, nodes: &[NodeId]) -> Self {
        Self::new(labels, roads, nodes, IN)
    }

    /// For bounds from the nearest of `nodes` to a node.
    pub(crate) fn from(labels: &Labels, roads: &Roads, nodes: &[NodeId]) -> Self {
        Self::new(labels, roads, nodes, OUT)
    }

    fn new(labels: &Labels, roads: &Roads, nodes: &[NodeId], direction: usize) -> Self {
        let mut links = Vec::with_capacity(nodes.len());
        let mut ends = Vec::with_capacity(2 * nodes.len());
        for &node in nodes {
            let place = roads.junctions.place(node);
            links.extend((!place.is_junction()).then_some(place.links[0]));
            ends.extend(place.ends.into_iter().zip(labels.offsets[node.index()][direction]));
        }
        links.sort_unstable();
        ends.sort_unstable();
        ends.dedup_by_key(|end| end.0);
        if roads.layout.is_partial {
            ends = labels.climb(roads, direction, ends.into_iter());
        }

        let mut first_block = Vec::with_capacity(ends.len() + 1);
        first_block.push(0);
        for (index, &(junction, _)) in ends.iter().enumerate() {
            first_block.push(first_block[index] + roads.hierarchy.depth(junction) / LANES + 1);
        }
        let mut set = Self {
            other_direction: IN + OUT - direction,
            links,
            junctions: ends.iter().map(|end| end.0).collect(),
            blocks: vec![Block::FAR; first_block[ends.len()]],
            first_block,
        };
        with_lanes!(roads.layout.simd, |lanes| {
            for (&(junction, offset), &first) in ends.iter().zip(&set.first_block) {
                let own = &mut set.blocks[first..];
                let depth = roads.hierarchy.depth(junction);
                own[depth / LANES].0[depth % LANES] = offset;
                lanes.relax(own, &labels.blocks[direction][roads.layout.row(junction as usize)], offset);
            }
            for index in (1..ends.len()).chain((1..ends.len()).rev()) {
                set.level(lanes, roads, index);
            }
        });
        set
    }

    /// Gives a junction and the one before it the lesser of their distances to each ancestor that they share.
    #[inline(always)]
    fn level(&mut self, lanes: impl Lanes, roads: &Roads, index: usize) {
        let shared = roads.hierarchy.shared_ancestors(self.junctions[index - 1], self.junctions[index]);
        let (earlier, own) = self.blocks.split_at_mut(self.first_block[index]);
        let blocks = earlier[self.first_block[index - 1]..].iter_mut().zip(own);
        for ((before, own), first_lane) in blocks.zip((0..shared).step_by(LANES)) {
            let [a, b] = [lanes.load(before), lanes.load(own)];
            let count = LANES.min(shared - first_lane);
            *before = lanes.store(lanes.min_of_first(a, b, count));
            *own = lanes.store(lanes.min_of_first(b, a, count));
        }
    }

    /// A lower bound between a node and the set, in seconds.
    pub(crate) fn node(&self, labels: &Labels, roads: &Roads, node: NodeId) -> f64 {
        let place = roads.junctions.place(node);
        if self.links.binary_search(&place.links[0]).is_ok() {
            return 0.0;
        }
        let offsets = labels.offsets[node.index()][self.other_direction];
        let mut ends = place.ends.into_iter().zip(offsets).filter(|end| end.1 != FAR);
        let climbed =
            roads.layout.is_partial.then(|| labels.climb(roads, self.other_direction, ends.by_ref()));
        let mut least = FAR;
        with_lanes!(
            roads.layout.simd,
            |lanes| for (end, offset) in ends.chain(climbed.into_iter().flatten()) {
                least = least.min(offset.saturating_add(self.meet(lanes, labels, roads, end)));
            }
        );
        labels.tick.seconds(least)
    }

    /// For each cell, a lower bound between all its nodes and the set.
    pub(crate) fn cells(&self, labels: &Labels, roads: &Roads) -> Vec<f32> {
        let mut bounds = Vec::with_capacity(roads.cells.len() + 1);
        let nearest: Vec<_> = roads.cells.tops.iter().map(|&top| self.nearest(roads, top)).collect();
        for (block, cells) in nearest.chunks(LANES).enumerate() {
            for run in cells.chunk_by(|a, b| a.1 == b.1) {
                let own = bounds.len() % LANES..bounds.len() % LANES + run.len();
                let mut shared = Block([0; LANES]);
                shared.0[own.clone()].iter_mut().zip(run).for_each(|(lane, cell)| *lane = cell.0 as u16);
                let label = &self.blocks[self.first_block[run[0].1]..];
                let cells = &labels.cells[self.other_direction];
                let ticks = with_lanes!(roads.layout.simd, |lanes| cells.meet(lanes, block, label, &shared));
                bounds.extend(ticks.0[own].iter().map(|&ticks| labels.tick.seconds(ticks) as f32));
            }
        }
        for &junction in &self.junctions {
            bounds[roads.cells.of[junction as usize] as usize] = 0.0;
        }
        bounds
    }

    /// The most ancestors that a junction shares with one of the set's, and the index of that one.
    #[inline]
    fn nearest(&self, roads: &Roads, junction: u32) -> (usize, usize) {
        let next = self.junctions.partition_point(|&own| own < junction);
        let beside = next.saturating_sub(1)..self.junctions.len().min(next + 1);
        let shared_with =
            |index: usize| (roads.hierarchy.shared_ancestors(junction, self.junctions[index]), index);
        beside.map(shared_with).max().unwrap_or_default()
    }

    /// Meets a junction's label. With no label, the junction is its own only hub.
    #[inline(always)]
    fn meet(&self, lanes: impl Lanes, labels: &Labels, roads: &Roads, junction: u32) -> u16 {
        let (shared, index) = self.nearest(roads, junction);
        if shared == 0 {
            return FAR;
        }
        let own = &self.blocks[self.first_block[index]..];
        let other = &labels.blocks[self.other_direction][roads.layout.row(junction as usize)];
        if other.is_empty() {
            let depth = roads.hierarchy.depth(junction);
            return if depth < shared { own[depth / LANES].0[depth % LANES] } else { FAR };
        }
        lanes.least_sum(other, own, shared)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Size, any_node, random_network};
    use crate::{Router, Time};

    #[test]
    fn a_set_gives_the_least_bound_of_its_members() {
        for seed in 0..40 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let network =
                random_network(&mut rng, if seed % 4 == 0 { Size::Town } else { Size::Hamlet }, false);
            let label_bytes = if seed % 8 < 4 { usize::MAX } else { 0 };
            let context = Router::with_label_limit(&network, label_bytes).context();
            let roads = &context.bounds.roads;
            let labels = context.bounds.labels(Time::ZERO, Time::NEVER).labels;
            let members: Vec<NodeId> = (0..rng.u8(1..12)).map(|_| any_node(&mut rng, &network)).collect();
            let to = SetLabel::to(labels, roads, &members);
            let from = SetLabel::from(labels, roads, &members);
            for node in network.nodes() {
                let least = |bound: &dyn Fn(NodeId) -> f64| {
                    members.iter().map(|&member| bound(member)).fold(f64::INFINITY, f64::min)
                };
                let plain_to = least(&|member| labels.between(roads, node, member));
                let plain_from = least(&|member| labels.between(roads, member, node));
                for (set, plain) in [(&to, plain_to), (&from, plain_from)] {
                    assert_eq!(set.node(labels, roads, node), plain, "seed {seed}");
                    assert!(f64::from(set.cells(labels, roads)[roads.cell(node)]) <= plain, "seed {seed}");
                }
            }
        }
    }
}
