//! Hub labels: for one window, a lower bound between any two nodes in a few vector instructions.
//!
//! A junction's label holds its distance up to each of its ancestors, or down from each, indexed by the
//! ancestor's depth. Two junctions share their topmost ancestors, so the bound is the least sum over a prefix
//! of two labels. Distances are whole ticks, rounded down.
//!
//! On a large network the lowest junctions have no label. Their bounds come from those of their upper neighbours.

use std::cell::RefCell;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Window;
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

/// One end of many bounds: a node with the labels of both ends of its road merged into one.
#[derive(Clone)]
pub(crate) struct NodeLabel {
    place: Place,
    junction: u32,
    label: Vec<Block>,
    /// The bounds so far, where some junctions have no label.
    known: RefCell<FxHashMap<u32, u16>>,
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
    /// The ticks of each arc. They are kept only where some junction has no label.
    weights: [Vec<u16>; 2],
    pub(super) offsets: Vec<EndOffsets>,
}

impl Labels {
    /// Labels that hold for no time yet.
    pub(crate) fn empty() -> Self {
        Self {
            tick: Tick::FINEST,
            blocks: Default::default(),
            weights: Default::default(),
            offsets: Vec::new(),
        }
    }

    /// Works out the labels for `window`, in the memory of the old ones.
    pub(crate) fn refresh(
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
        let mut ticks = cells.shared_ancestors(hierarchy, merged.junction);
        with_lanes!(layout.simd, |lanes| for (own, &first) in
            ticks.iter_mut().zip(&layout.first_block[hierarchy.len()..])
        {
            *own = lanes.least_sum_of_run(
                &self.blocks[direction][first as usize..],
                &merged.label,
                usize::from(*own),
            );
        });
        ticks[cells.of[merged.junction as usize] as usize] = 0;
        ticks.into_iter().map(|ticks| self.tick.seconds(ticks) as f32).collect()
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

    /// The junctions that ways upward from `starts` pass until they meet a label, each with its ticks.
    pub(super) fn climb(
        &self,
        roads: &Roads,
        direction: usize,
        starts: impl Iterator<Item = (u32, u16)>,
    ) -> Vec<(u32, u16)> {
        let mut open = BTreeMap::new();
        let reach = |open: &mut BTreeMap<u32, u16>, (junction, ticks): (u32, u16)| {
            let least = open.entry(junction).or_insert(FAR);
            *least = ticks.min(*least);
        };
        starts.for_each(|start| reach(&mut open, start));
        let mut passed = Vec::new();
        while let Some((junction, ticks)) = open.pop_first() {
            passed.push((junction, ticks));
            for arc in
                roads.hierarchy.arcs(junction).filter(|_| roads.layout.row(junction as usize).is_empty())
            {
                reach(
                    &mut open,
                    (roads.hierarchy.heads[arc], ticks.saturating_add(self.weights[direction][arc])),
                );
            }
        }
        passed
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

    /// `meet`, where the junction may have no label.
    #[inline(never)]
    fn meet_partial(&self, roads: &Roads, direction: usize, junction: u32, merged: &NodeLabel) -> u16 {
        if let Some(&known) = merged.known.borrow().get(&junction) {
            return known;
        }
        let Roads { hierarchy, layout, .. } = roads;
        let shared = hierarchy.shared_ancestors(junction, merged.junction);
        let label = &self.blocks[direction][layout.row(junction as usize)];
        let least = if label.is_empty() {
            let depth = hierarchy.depth(junction);
            let as_hub = if depth < shared { merged.label[depth / LANES].0[depth % LANES] } else { FAR };
            let by_arc = |arc: usize| {
                let rest = self.meet_partial(roads, direction, hierarchy.heads[arc], merged);
                self.weights[direction][arc].saturating_add(rest)
            };
            hierarchy.arcs(junction).map(by_arc).fold(as_hub, u16::min)
        } else {
            with_lanes!(layout.simd, |lanes| lanes.least_sum(label, &merged.label, shared))
        };
        merged.known.borrow_mut().insert(junction, least);
        least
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
