//! Customizes the hierarchy for the least travel times of a window.

use super::Window;
use super::half_hours::HalfHours;
use super::short::{Short, lesser};
use crate::routing::index::{Hierarchy, NONE};
use crate::routing::roads::{Roads, shrunk};
use crate::routing::traffic::Traffic;

/// How many links ahead profiles are loaded.
const LOOK_AHEAD: usize = 12;

/// For each arc, the least time to drive up it and to drive down it.
#[derive(Clone, Default)]
pub(crate) struct Metric(pub(super) Vec<[f32; 2]>);

/// A metric in the form in which it is kept.
pub(crate) struct ShortMetric(pub(super) Vec<[Short; 2]>);

impl Metric {
    pub(super) fn shorten(&self) -> ShortMetric {
        ShortMetric(self.0.iter().map(|arc| arc.map(Short::below)).collect())
    }

    /// Customizes the metric for the usual traffic in a window of any day.
    pub(super) fn customize_usual(&mut self, roads: &Roads, half_hours: &HalfHours, window: Window) {
        let mut link_times = roads.weights.constant.clone();
        for (&link, least) in roads.weights.varying.iter().zip(half_hours.least(window)) {
            link_times[link as usize] = least;
        }
        self.customize(roads, &link_times);
    }

    /// Customizes the metric for `window`, edge by edge. `changed` is told the least time of each edge of each link
    /// that may differ between windows.
    pub(super) fn customize_live(
        &mut self,
        roads: &Roads,
        traffic: &Traffic,
        window: Window,
        mut changed: impl FnMut(u32, &[f64]),
    ) {
        let Roads { junctions, weights, .. } = roads;
        let mut link_times = weights.constant.clone();
        let mut edge_times = Vec::new();
        let disturbed = traffic.disturbed().map(|edge| junctions.link_of_edge[edge.index()]);
        for (index, link) in weights.varying.iter().copied().chain(disturbed).enumerate() {
            // Each profile lies elsewhere in memory.
            let coming =
                weights.varying.get(index + LOOK_AHEAD).map_or(&[][..], |&link| junctions.edges(link));
            coming.iter().for_each(|&edge| traffic.prefetch(edge, window.from));
            let least = |&edge| traffic.least(edge, window.from, window.to, window.any_day);
            edge_times.clear();
            edge_times.extend(junctions.edges(link).iter().map(least));
            link_times[link as usize] = shrunk(edge_times.iter().sum());
            changed(link, &edge_times);
        }
        self.customize(roads, &link_times);
    }

    fn customize(&mut self, Roads { hierarchy, weights, .. }: &Roads, link_times: &[f32]) {
        self.0.clear();
        self.0.resize(hierarchy.heads.len(), [f32::INFINITY; 2]);
        let slots = self.0.as_flattened_mut();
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
            own.clone().for_each(|arc| by_depth[usize::from(hierarchy.head_depths[arc])] = self.0[arc]);
            for arcs in hierarchy.arcs_from_below(junction) {
                let [to_here, from_here] = self.0[arcs.start];
                let others = arcs.start + 1..arcs.end;
                for (&[up, down], &depth) in self.0[others.clone()].iter().zip(&hierarchy.head_depths[others])
                {
                    let best = &mut by_depth[usize::from(depth)];
                    *best = [lesser(best[0], from_here + up), lesser(best[1], down + to_here)];
                }
            }
            own.for_each(|arc| self.0[arc] = by_depth[usize::from(hierarchy.head_depths[arc])]);
        }
    }
}
