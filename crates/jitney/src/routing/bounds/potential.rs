//! Lower bounds to one target, worked out from a bare metric as a search asks for them. These are
//! Strasser and Zeitz's CCH potentials.
//!
//! This is slower than hub labels, but a metric is small enough to keep one for every window of the day.

use super::metric::ShortMetric;
use super::short::lesser;
use crate::NodeId;
use crate::cache::prefetch;
use crate::routing::roads::{Roads, shrunk};
use crate::routing::traffic::Traffic;
use crate::routing::window::Window;

#[derive(Clone, Default)]
pub(crate) struct CchPotential {
    /// NaN where it is not known yet.
    bounds: Vec<f32>,
    known: Vec<u32>,
    /// From each of the target's ancestors down to it, by depth.
    down: Vec<f32>,
    stack: Vec<u32>,
}

impl CchPotential {
    /// Starts over with a new target.
    pub(crate) fn set_target(
        &mut self,
        roads: &Roads,
        traffic: &Traffic,
        metric: &ShortMetric,
        window: Window,
        node: NodeId,
    ) {
        let hierarchy = &roads.hierarchy;
        self.bounds.resize(hierarchy.len(), f32::NAN);
        self.known.drain(..).for_each(|junction| self.bounds[junction as usize] = f32::NAN);
        let place = roads.junctions.place(node);
        self.down.clear();
        self.down.resize(hierarchy.depth(place.lower_end()) + 1, f32::INFINITY);
        if place.is_junction() {
            self.down[hierarchy.depth(place.ends[0])] = 0.0;
        }
        for (side, link, step) in place.passes() {
            let edges = roads.junctions.edges(link)[..step].iter();
            let time = edges.map(|&edge| traffic.least(edge, window)).sum();
            let down = &mut self.down[hierarchy.depth(place.ends[side])];
            *down = lesser(*down, shrunk(time));
        }
        self.stack
            .extend(std::iter::successors(Some(place.lower_end()), |&junction| hierarchy.parent(junction)));
        self.stack.iter().for_each(|&junction| Self::prefetch(roads, metric, junction));
        for (&junction, depth) in self.stack.iter().zip((0..self.down.len()).rev()) {
            let arcs = hierarchy.arcs(junction);
            let rest = self.down[depth];
            for (weights, &above) in metric.0[arcs.clone()].iter().zip(&hierarchy.head_depths[arcs]) {
                let down = &mut self.down[usize::from(above)];
                *down = lesser(*down, weights[1].seconds() + rest);
            }
        }
        for depth in 0..self.down.len() {
            self.settle_top(roads, metric, self.down[depth]);
        }
    }

    /// A lower bound from a junction to the target. Infinite if there is no way.
    #[inline]
    pub(crate) fn bound(&mut self, roads: &Roads, metric: &ShortMetric, junction: u32) -> f64 {
        let mut next = Some(junction);
        while let Some(unknown) = next.filter(|&junction| self.bounds[junction as usize].is_nan()) {
            self.stack.push(unknown);
            next = roads.hierarchy.parent(unknown);
        }
        while !self.stack.is_empty() {
            self.settle_top(roads, metric, f32::INFINITY);
        }
        f64::from(self.bounds[junction as usize])
    }

    /// Starts loading what a junction's own bound reads.
    #[inline]
    fn prefetch(roads: &Roads, metric: &ShortMetric, junction: u32) {
        let arcs = roads.hierarchy.arcs(junction);
        prefetch(&metric.0[arcs]);
    }

    /// Takes the top junction off the stack, whose ancestors are all known, and finds its bound.
    #[inline]
    fn settle_top(&mut self, roads: &Roads, metric: &ShortMetric, down: f32) {
        let Some(junction) = self.stack.pop() else { return };
        let arcs = roads.hierarchy.arcs(junction);
        let upward = metric.0[arcs.clone()].iter().zip(&roads.hierarchy.heads[arcs]);
        let bound = upward.fold(down, |best, (weights, &head)| {
            lesser(best, weights[0].seconds() + self.bounds[head as usize])
        });
        self.bounds[junction as usize] = bound;
        self.known.push(junction);
    }
}
