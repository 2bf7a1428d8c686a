//! On a large network the lowest junctions have no label. Their bounds come from those of their upper neighbours.

use std::collections::BTreeMap;

use super::labels::{Labels, NodeLabel};
use crate::routing::roads::Roads;
use crate::routing::simd::{FAR, LANES, Lanes, with_lanes};

impl Labels {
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

    /// `meet`, where the junction may have no label.
    #[inline(never)]
    pub(super) fn meet_partial(
        &self,
        roads: &Roads,
        direction: usize,
        junction: u32,
        merged: &NodeLabel,
    ) -> u16 {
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
}
