//! Hub labels: for one window, a lower bound between any two nodes in a few vector instructions.
//!
//! A junction's label holds its distance up to each of its ancestors, or down from each, indexed by the
//! ancestor's depth. Two junctions share their topmost ancestors, so the bound is the least sum over a prefix
//! of two labels. Distances are whole ticks, rounded down.

use super::Window;
use super::metric::Metric;
use crate::NodeId;
use crate::cache::prefetch;
use crate::routing::index::Place;
use crate::routing::roads::Roads;
use crate::routing::roads::layout::{EndOffsets, IN, OUT, measure_offsets};
use crate::routing::roads::tick::Tick;
use crate::routing::simd::{Block, FAR, LANES, Simd};
use crate::routing::traffic::Traffic;

/// One end of many bounds: a node with the labels of both ends of its road merged into one.
#[derive(Clone)]
pub(crate) struct NodeLabel {
    place: Place,
    junction: u32,
    label: Vec<Block>,
}

impl Default for NodeLabel {
    fn default() -> Self {
        Self { place: Place { ends: [0; 2], links: [0; 2], steps: [0; 2] }, junction: 0, label: Vec::new() }
    }
}

#[derive(Clone)]
pub(crate) struct Labels {
    simd: Simd,
    tick: Tick,
    blocks: [Vec<Block>; 2],
    offsets: Vec<EndOffsets>,
}

impl Labels {
    /// Labels that hold for no time yet.
    pub(super) fn empty() -> Self {
        Self { tick: Tick::FINEST, simd: Simd::best(), blocks: Default::default(), offsets: Vec::new() }
    }

    /// Works out the labels for `window`, in the memory of the old ones.
    pub(super) fn refresh(&mut self, roads: &Roads, traffic: &Traffic, window: Window, metric: &mut Metric) {
        let Roads { network, junctions, hierarchy, layout, .. } = roads;
        self.tick = layout.tick;
        self.offsets.clone_from(&layout.offsets);
        let offsets = &mut self.offsets;
        metric.customize_live(roads, traffic, window, |link, times| {
            measure_offsets(offsets, layout.tick, network, junctions, link, times)
        });
        for (direction, blocks) in self.blocks.iter_mut().enumerate() {
            blocks.resize(layout.first_block[layout.first_block.len() - 1] as usize, Block::FAR);
            for junction in (0..hierarchy.len()).rev() {
                let own = layout.row(junction);
                let (row, above) = blocks[own.start..].split_at_mut(own.len());
                row.fill(Block::FAR);
                for arc in hierarchy.arcs(junction as u32) {
                    let head = layout.row(hierarchy.heads[arc] as usize);
                    let weight = metric.0[arc][direction];
                    let label = &above[head.start - own.end..head.end - own.end];
                    self.simd.relax(row, label, layout.tick.count(f64::from(weight)));
                }
                let depth = hierarchy.depth(junction as u32);
                row[depth / LANES].0[depth % LANES] = 0;
            }
            // Every way into or out of a subtree passes one of its top's upper neighbours.
            for (index, cell) in hierarchy.cells.iter().enumerate() {
                let own = layout.row(hierarchy.len() + index);
                let (labels, row) = blocks[..own.end].split_at_mut(own.start);
                row.fill(Block::FAR);
                for &head in &hierarchy.heads[hierarchy.arcs(cell.top)] {
                    self.simd.relax(row, &labels[layout.row(head as usize)], 0);
                }
            }
        }
    }

    /// A copy that also holds where edges take only the share `Tick::LOWERED` of the times that it was built for.
    pub(crate) fn lowered(&self) -> Self {
        Self { tick: self.tick.lowered(), ..self.clone() }
    }

    /// Whether a bound is as long as labels can tell, so that the true one may be far longer.
    pub(crate) fn is_saturated(&self, bound: f64) -> bool {
        bound >= self.tick.seconds(FAR)
    }

    /// A lower bound from one node to another, in seconds.
    pub(crate) fn between(&self, roads: &Roads, from: NodeId, to: NodeId) -> f64 {
        let start = roads.junctions.place(from);
        let end = roads.junctions.place(to);
        if start.shares_road(end) {
            return 0.0;
        }
        let mut least = FAR;
        for (&exit, &before) in
            start.ends.iter().zip(&self.offsets[from.index()][OUT]).filter(|end| *end.1 != FAR)
        {
            for (&entry, &after) in
                end.ends.iter().zip(&self.offsets[to.index()][IN]).filter(|end| *end.1 != FAR)
            {
                let shared = roads.hierarchy.shared_ancestors(exit, entry);
                let middle =
                    self.simd.least_sum(self.label(roads, OUT, exit), self.label(roads, IN, entry), shared);
                least = least.min(before.saturating_add(middle).saturating_add(after));
            }
        }
        self.tick.seconds(least)
    }

    /// Prepares `merged` for bounds to `node`.
    pub(crate) fn set_target(&self, roads: &Roads, node: NodeId, merged: &mut NodeLabel) {
        self.merge(roads, IN, node, merged);
    }

    /// Prepares `merged` for bounds from `node`.
    pub(crate) fn set_source(&self, roads: &Roads, node: NodeId, merged: &mut NodeLabel) {
        self.merge(roads, OUT, node, merged);
    }

    /// A lower bound from a junction to the node of `set_target`.
    #[inline]
    pub(crate) fn junction_to(&self, roads: &Roads, junction: u32, target: &NodeLabel) -> f64 {
        self.tick.seconds(self.meet(roads, OUT, junction, target))
    }

    /// A lower bound from the node of `set_source` to a junction.
    #[inline]
    pub(crate) fn junction_from(&self, roads: &Roads, source: &NodeLabel, junction: u32) -> f64 {
        self.tick.seconds(self.meet(roads, IN, junction, source))
    }

    /// A lower bound from a node to that of `set_target`.
    #[inline]
    pub(crate) fn node_to(&self, roads: &Roads, node: NodeId, target: &NodeLabel) -> f64 {
        self.meet_node(roads, OUT, node, target)
    }

    /// A lower bound from the node of `set_source` to another.
    #[inline]
    pub(crate) fn node_from(&self, roads: &Roads, source: &NodeLabel, node: NodeId) -> f64 {
        self.meet_node(roads, IN, node, source)
    }

    /// A lower bound to the node of `set_target` from every node whose road has an end in the cell's subtree.
    #[inline]
    pub(crate) fn cell_to(&self, roads: &Roads, cell: usize, target: &NodeLabel) -> f64 {
        self.meet_cell(roads, OUT, cell, target)
    }

    /// The same from the node of `set_source`.
    #[inline]
    pub(crate) fn cell_from(&self, roads: &Roads, source: &NodeLabel, cell: usize) -> f64 {
        self.meet_cell(roads, IN, cell, source)
    }

    /// Starts loading what `junction_to` reads.
    #[inline]
    pub(crate) fn prefetch_junction_to(&self, roads: &Roads, junction: u32) {
        prefetch(&self.blocks[OUT][roads.layout.row(junction as usize)]);
    }

    /// Starts loading what `node_to` reads for these nodes. One at a time, each read would wait for memory.
    pub(crate) fn prefetch_nodes_to(
        &self,
        roads: &Roads,
        nodes: impl Iterator<Item = NodeId> + Clone,
        target: &NodeLabel,
    ) {
        self.prefetch_nodes(roads, OUT, nodes, target);
    }

    /// The same for `node_from`.
    pub(crate) fn prefetch_nodes_from(
        &self,
        roads: &Roads,
        source: &NodeLabel,
        nodes: impl Iterator<Item = NodeId> + Clone,
    ) {
        self.prefetch_nodes(roads, IN, nodes, source);
    }

    fn prefetch_nodes(
        &self,
        roads: &Roads,
        direction: usize,
        nodes: impl Iterator<Item = NodeId> + Clone,
        merged: &NodeLabel,
    ) {
        for node in nodes.clone() {
            prefetch(roads.junctions.place(node));
            prefetch(&self.offsets[node.index()]);
        }
        for end in nodes.flat_map(|node| roads.junctions.place(node).ends) {
            let last = roads.hierarchy.shared_ancestors(end, merged.junction).saturating_sub(1) / LANES;
            let label = self.label(roads, direction, end);
            [0, last / 2, last].into_iter().for_each(|block| prefetch(&label[block]));
        }
    }

    #[inline]
    fn meet_cell(&self, roads: &Roads, direction: usize, index: usize, merged: &NodeLabel) -> f64 {
        let cell = &roads.hierarchy.cells[index];
        if (cell.first_junction..=cell.top).contains(&merged.junction) {
            return 0.0;
        }
        let shared = roads.hierarchy.shared_ancestors(cell.top, merged.junction);
        let label = self.label(roads, direction, (roads.hierarchy.len() + index) as u32);
        self.tick.seconds(self.simd.least_sum(label, &merged.label, shared))
    }

    #[inline]
    fn label(&self, roads: &Roads, direction: usize, row: u32) -> &[Block] {
        &self.blocks[direction][roads.layout.first_block[row as usize] as usize..]
    }

    fn merge(&self, roads: &Roads, direction: usize, node: NodeId, merged: &mut NodeLabel) {
        merged.place = *roads.junctions.place(node);
        merged.junction = merged.place.lower_end();
        merged.label.clear();
        merged.label.resize(roads.layout.row(merged.junction as usize).len(), Block::FAR);
        for (&end, &offset) in merged.place.ends.iter().zip(&self.offsets[node.index()][direction]) {
            self.simd.relax(
                &mut merged.label,
                &self.blocks[direction][roads.layout.row(end as usize)],
                offset,
            );
        }
    }

    #[inline]
    fn meet(&self, roads: &Roads, direction: usize, junction: u32, merged: &NodeLabel) -> u16 {
        let shared = roads.hierarchy.shared_ancestors(junction, merged.junction);
        self.simd.least_sum(self.label(roads, direction, junction), &merged.label, shared)
    }

    #[inline]
    fn meet_node(&self, roads: &Roads, direction: usize, node: NodeId, merged: &NodeLabel) -> f64 {
        let place = roads.junctions.place(node);
        if place.is_junction() {
            return self.tick.seconds(self.meet(roads, direction, place.ends[0], merged));
        } else if place.shares_road(&merged.place) {
            return 0.0;
        }
        let offsets = self.offsets[node.index()][direction];
        let by_end =
            |end: usize| offsets[end].saturating_add(self.meet(roads, direction, place.ends[end], merged));
        self.tick.seconds(by_end(0).min(by_end(1)))
    }
}
