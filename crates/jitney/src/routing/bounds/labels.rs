//! Hub labels: for one window, a lower bound between any two nodes in a few vector instructions.
//!
//! A junction's label holds its distance up to each of its ancestors, or down from each, indexed by the
//! ancestor's depth. Two junctions share their topmost ancestors, so the bound is the least sum over a prefix
//! of two labels. Distances are whole ticks, rounded down.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::cell_labels::CellLabels;
use super::metric::Metric;
use super::sweep::sweep;
use crate::NodeId;
use crate::cache::{prefetch, prefetch_from};
use crate::routing::index::Place;
use crate::routing::roads::Roads;
use crate::routing::roads::layout::{EndOffsets, IN, OUT};
use crate::routing::roads::tick::Tick;
use crate::routing::simd::{Block, FAR, LANES, Lanes, with_lanes};
use crate::routing::traffic::IncidentBound;
use crate::routing::window::Window;

/// One end of many bounds: a node with the labels of both ends of its road merged into one.
#[derive(Clone)]
pub(crate) struct NodeLabel {
    place: Place,
    pub(super) junction: u32,
    pub(super) label: Vec<Block>,
    /// The bounds so far, where some junctions have no label.
    pub(super) known: RefCell<FxHashMap<u32, u16>>,
}

impl Default for NodeLabel {
    fn default() -> Self {
        let place = Place { ends: [0; 2], links: [0; 2], steps: [0; 2] };
        Self { place, junction: 0, label: Vec::new(), known: RefCell::default() }
    }
}

#[derive(Clone)]
pub(crate) struct Labels {
    pub(super) tick: Tick,
    pub(super) blocks: [Vec<Block>; 2],
    pub(super) cells: [CellLabels; 2],
    /// The ticks of each arc. They are kept only where some junction has no label.
    pub(super) weights: [Vec<u16>; 2],
    pub(super) offsets: Vec<EndOffsets>,
}

impl Labels {
    /// Labels that hold for no time yet.
    pub(crate) fn empty() -> Self {
        Self {
            tick: Tick::FINEST,
            blocks: Default::default(),
            cells: Default::default(),
            weights: Default::default(),
            offsets: Vec::new(),
        }
    }

    /// Works out the labels for `window`, in the memory of the old ones.
    pub(super) fn refresh(
        &mut self,
        roads: &Roads,
        incidents: &[IncidentBound],
        window: Window,
        metric: &mut Metric,
    ) {
        self.refresh_nodes(roads, incidents, window, metric);
        for (cells, blocks) in self.cells.iter_mut().zip(&self.blocks) {
            with_lanes!(roads.layout.simd, |lanes| cells.refresh(lanes, roads, blocks));
        }
    }

    /// `refresh`, for labels that will bound no cell.
    pub(crate) fn refresh_nodes(
        &mut self,
        roads: &Roads,
        incidents: &[IncidentBound],
        window: Window,
        metric: &mut Metric,
    ) {
        let layout = &roads.layout;
        self.tick = layout.tick;
        metric.customize_live(roads, incidents, window, &mut self.offsets);
        for (direction, blocks) in self.blocks.iter_mut().enumerate() {
            let weights: Vec<u16> =
                metric.arcs.iter().map(|arc| layout.tick.count(arc[direction].into())).collect();
            blocks.resize(layout.first_block[layout.first_block.len() - 1] as usize, Block::FAR);
            with_lanes!(layout.simd, |lanes| sweep(lanes, roads, &weights, blocks));
            if layout.is_partial {
                self.weights[direction] = weights;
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
        if roads.layout.is_partial {
            let mut target = NodeLabel::default();
            self.set_target(roads, to, &mut target);
            return self.node_to(roads, from, &target);
        }
        let exits = start.ends.iter().zip(&self.offsets[from.index()][OUT]).filter(|end| *end.1 != FAR);
        let entries = end.ends.iter().zip(&self.offsets[to.index()][IN]).filter(|end| *end.1 != FAR);
        let mut least = FAR;
        with_lanes!(roads.layout.simd, |lanes| for (&exit, &before) in exits {
            for (&entry, &after) in entries.clone() {
                let shared = roads.hierarchy.shared_ancestors(exit, entry);
                let middle =
                    lanes.least_sum(self.label(roads, OUT, exit), self.label(roads, IN, entry), shared);
                least = least.min(before.saturating_add(middle).saturating_add(after));
            }
        });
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
    #[inline(always)]
    pub(crate) fn junction_to(
        &self,
        lanes: impl Lanes,
        roads: &Roads,
        junction: u32,
        target: &NodeLabel,
    ) -> f64 {
        self.tick.seconds(self.meet(lanes, roads, OUT, junction, target))
    }

    /// A lower bound from the node of `set_source` to a junction.
    #[inline]
    pub(crate) fn junction_from(&self, roads: &Roads, source: &NodeLabel, junction: u32) -> f64 {
        self.tick
            .seconds(with_lanes!(roads.layout.simd, |lanes| self.meet(lanes, roads, IN, junction, source)))
    }

    /// A lower bound from a node to that of `set_target`.
    #[inline]
    pub(crate) fn node_to(&self, roads: &Roads, node: NodeId, target: &NodeLabel) -> f64 {
        self.any_node(roads, OUT, node, target)
    }

    /// A lower bound from the node of `set_source` to another.
    #[inline]
    pub(crate) fn node_from(&self, roads: &Roads, source: &NodeLabel, node: NodeId) -> f64 {
        self.any_node(roads, IN, node, source)
    }

    /// For each cell, a lower bound from all its nodes to that of `set_target`.
    pub(crate) fn cells_to(&self, roads: &Roads, target: &NodeLabel) -> Vec<f32> {
        self.meet_cells(roads, OUT, target)
    }

    /// The same from the node of `set_source`.
    pub(crate) fn cells_from(&self, roads: &Roads, source: &NodeLabel) -> Vec<f32> {
        self.meet_cells(roads, IN, source)
    }

    /// Sets each bound to `node_to` of its node.
    pub(crate) fn nodes_to(&self, roads: &Roads, nodes: &mut [(NodeId, f32)], target: &NodeLabel) {
        self.meet_nodes(roads, OUT, nodes, target);
    }

    /// Sets each bound to `node_from` of its node.
    pub(crate) fn nodes_from(&self, roads: &Roads, source: &NodeLabel, nodes: &mut [(NodeId, f32)]) {
        self.meet_nodes(roads, IN, nodes, source);
    }

    fn meet_nodes(&self, roads: &Roads, direction: usize, nodes: &mut [(NodeId, f32)], merged: &NodeLabel) {
        self.prefetch_nodes(roads, direction, nodes.iter().map(|node| node.0));
        with_lanes!(roads.layout.simd, |lanes| for (node, bound) in nodes {
            *bound = self.meet_node(lanes, roads, direction, *node, merged) as f32;
        });
    }

    /// Starts loading most of what `junction_to` reads.
    #[inline(always)]
    pub(crate) fn prefetch_junction_to(&self, roads: &Roads, junction: u32) {
        prefetch_from::<3, _>(&self.blocks[OUT], roads.layout.first_block[junction as usize] as usize);
    }

    /// Starts loading what `node_to` reads for these nodes. One at a time, each read would wait for memory.
    pub(crate) fn prefetch_nodes_to(&self, roads: &Roads, nodes: impl Iterator<Item = NodeId> + Clone) {
        self.prefetch_nodes(roads, OUT, nodes);
    }

    /// The same for `node_from`.
    pub(crate) fn prefetch_nodes_from(&self, roads: &Roads, nodes: impl Iterator<Item = NodeId> + Clone) {
        self.prefetch_nodes(roads, IN, nodes);
    }

    fn prefetch_nodes(&self, roads: &Roads, direction: usize, nodes: impl Iterator<Item = NodeId> + Clone) {
        for node in nodes.clone() {
            prefetch(roads.junctions.place(node));
            prefetch(&self.offsets[node.index()]);
        }
        for node in nodes {
            for end in roads.junctions.place(node).ends {
                prefetch_from::<3, _>(
                    &self.blocks[direction],
                    roads.layout.first_block[end as usize] as usize,
                );
            }
        }
    }

    fn meet_cells(&self, roads: &Roads, direction: usize, merged: &NodeLabel) -> Vec<f32> {
        let Roads { hierarchy, cells, layout, .. } = roads;
        let shared = cells.shared_ancestors(hierarchy, merged.junction);
        let mut blocks = vec![Block([0; LANES]); cells.len().div_ceil(LANES)];
        blocks
            .iter_mut()
            .zip(shared.chunks(LANES))
            .for_each(|(block, run)| block.0[..run.len()].copy_from_slice(run));
        with_lanes!(layout.simd, |lanes| for (index, block) in blocks.iter_mut().enumerate() {
            *block = self.cells[direction].meet(lanes, index, &merged.label, block);
        });
        let mut bounds = Vec::with_capacity(blocks.len() * LANES + 1);
        blocks.iter().for_each(|block| {
            bounds.extend(block.0.map(|ticks| self.tick.seconds(1) as f32 * f32::from(ticks)))
        });
        bounds.truncate(cells.len());
        bounds[cells.of[merged.junction as usize] as usize] = 0.0;
        bounds
    }

    #[inline]
    fn label(&self, roads: &Roads, direction: usize, row: u32) -> &[Block] {
        &self.blocks[direction][roads.layout.first_block[row as usize] as usize..]
    }

    fn merge(&self, roads: &Roads, direction: usize, node: NodeId, merged: &mut NodeLabel) {
        let Roads { hierarchy, layout, .. } = roads;
        merged.place = *roads.junctions.place(node);
        merged.junction = merged.place.lower_end();
        merged.known.get_mut().clear();
        merged.label.clear();
        merged.label.resize(hierarchy.depth(merged.junction) / LANES + 1, Block::FAR);
        let mut starts = merged.place.ends.into_iter().zip(self.offsets[node.index()][direction]);
        let labelled = layout.is_partial.then(|| self.climb(roads, direction, starts.by_ref()));
        with_lanes!(layout.simd, |lanes| for (junction, offset) in
            starts.chain(labelled.into_iter().flatten())
        {
            match layout.row(junction as usize) {
                row if row.is_empty() => {
                    let depth = hierarchy.depth(junction);
                    merged.label[depth / LANES].0[depth % LANES] = offset;
                }
                row => lanes.relax(&mut merged.label, &self.blocks[direction][row], offset),
            }
        });
    }

    #[inline(always)]
    fn meet(
        &self,
        lanes: impl Lanes,
        roads: &Roads,
        direction: usize,
        junction: u32,
        merged: &NodeLabel,
    ) -> u16 {
        if roads.layout.is_partial {
            return self.meet_partial(roads, direction, junction, merged);
        }
        let shared = roads.hierarchy.shared_ancestors(junction, merged.junction);
        lanes.least_sum(self.label(roads, direction, junction), &merged.label, shared)
    }

    fn any_node(&self, roads: &Roads, direction: usize, node: NodeId, merged: &NodeLabel) -> f64 {
        with_lanes!(roads.layout.simd, |lanes| self.meet_node(lanes, roads, direction, node, merged))
    }

    #[inline(always)]
    fn meet_node(
        &self,
        lanes: impl Lanes,
        roads: &Roads,
        direction: usize,
        node: NodeId,
        merged: &NodeLabel,
    ) -> f64 {
        let place = roads.junctions.place(node);
        let by_first = self.meet(lanes, roads, direction, place.ends[0], merged);
        if place.is_junction() {
            return self.tick.seconds(by_first);
        } else if place.shares_road(&merged.place) {
            return 0.0;
        }
        let by_second = self.meet(lanes, roads, direction, place.ends[1], merged);
        let offsets = self.offsets[node.index()][direction];
        self.tick.seconds(offsets[0].saturating_add(by_first).min(offsets[1].saturating_add(by_second)))
    }
}
