//! Customizes the hierarchy for the least travel times of a window.

use super::half_hours::HalfHours;
use super::short::{Short, lesser};
use crate::routing::index::{Hierarchy, NONE};
use crate::routing::roads::layout::{EndOffsets, measure_offsets};
use crate::routing::roads::{Roads, shrunk};
use crate::routing::traffic::IncidentBound;
use crate::routing::window::Window;

#[derive(Clone, Default)]
pub(crate) struct Metric {
    /// For each arc, the least time to drive up it and to drive down it.
    pub(super) arcs: Vec<[f32; 2]>,
    edge_times: Vec<f64>,
}

/// A metric in the form in which it is kept.
pub(crate) struct ShortMetric(pub(super) Vec<[Short; 2]>);

impl Metric {
    pub(super) fn shorten(&self) -> ShortMetric {
        ShortMetric(self.arcs.iter().map(|arc| arc.map(Short::below)).collect())
    }

    /// Customizes the metric for the usual traffic in a window of any day.
    pub(super) fn customize_usual(&mut self, roads: &Roads, half_hours: &HalfHours, window: Window) {
        let mut link_times = roads.weights.constant.clone();
        for (&link, least) in roads.weights.varying.iter().zip(half_hours.least(window)) {
            link_times[link as usize] = least;
        }
        self.customize(roads, &link_times);
    }

    /// Customizes the metric for `window`, edge by edge, and measures the `offsets` of the nodes within links.
    pub(super) fn customize_live(
        &mut self,
        roads: &Roads,
        incidents: &[IncidentBound],
        window: Window,
        offsets: &mut Vec<EndOffsets>,
    ) {
        let Roads { junctions, weights, edges, layout, .. } = roads;
        edges.least_times(window.from, window.to, &mut self.edge_times);
        for bound in incidents {
            let time = &mut self.edge_times[junctions.position_of_edge[bound.edge.index()] as usize];
            *time = bound.over(*time);
        }
        offsets.clone_from(&layout.offsets);
        let mut link_times = weights.constant.clone();
        let measure = |link: u32| {
            link_times[link as usize] =
                shrunk(measure_offsets(edges, junctions, link, &self.edge_times, layout.tick, offsets));
        };
        if incidents.is_empty() {
            weights.varying.iter().copied().for_each(measure);
        } else {
            (0..junctions.heads.len() as u32).for_each(measure);
        }
        self.customize(roads, &link_times);
    }

    fn customize(&mut self, Roads { hierarchy, weights, .. }: &Roads, link_times: &[f32]) {
        self.arcs.clear();
        self.arcs.resize(hierarchy.heads.len(), [f32::INFINITY; 2]);
        let slots = self.arcs.as_flattened_mut();
        for (&slot, &time) in weights.slots.iter().zip(link_times).filter(|(slot, _)| **slot != NONE) {
            slots[slot as usize] = lesser(slots[slot as usize], time);
        }
        self.add_shortcuts(hierarchy);
    }

    /// From the bottom up, lowers each arc to the best way round through a lower junction.
    fn add_shortcuts(&mut self, hierarchy: &Hierarchy) {
        let mut by_depth = Vec::new();
        for junction in 0..hierarchy.len() as u32 {
            let own = hierarchy.arcs(junction);
            by_depth.resize(by_depth.len().max(hierarchy.depth(junction)), [0.0; 2]);
            own.clone().for_each(|arc| by_depth[usize::from(hierarchy.head_depths[arc])] = self.arcs[arc]);
            for arcs in hierarchy.arcs_from_below(junction) {
                let [to_here, from_here] = self.arcs[arcs.start];
                let others = arcs.start + 1..arcs.end;
                for (&[up, down], &depth) in
                    self.arcs[others.clone()].iter().zip(&hierarchy.head_depths[others])
                {
                    let best = &mut by_depth[usize::from(depth)];
                    *best = [lesser(best[0], from_here + up), lesser(best[1], down + to_here)];
                }
            }
            own.for_each(|arc| self.arcs[arc] = by_depth[usize::from(hierarchy.head_depths[arc])]);
        }
    }
}
