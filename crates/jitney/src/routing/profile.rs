//! The exact profile search: the earliest arrival for each departure in a window.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::link_part::LinkPart;
use super::roads::Roads;
use super::traffic::Traffic;
use crate::time_function::Curve;
use crate::{EdgeId, NodeId};

/// A curve must beat another by this many seconds to count, or rounding could keep a search going.
const GAIN: f64 = 1e-9;

/// Like A*, but each junction holds a whole curve, and is visited again whenever part of that improves.
pub(super) struct ProfileSearch<'a, Rest> {
    roads: &'a Roads,
    traffic: &'a Traffic,
    /// A lower bound from a junction to the target.
    rest: Rest,
    /// Each junction's curve, and whether it has changed since it was last passed on.
    curves: FxHashMap<u32, (Curve, bool)>,
    queue: BinaryHeap<Reverse<(u64, u32)>>,
    best: Option<Curve>,
}

impl<'a, Rest: FnMut(u32) -> f64> ProfileSearch<'a, Rest> {
    pub(super) fn new(roads: &'a Roads, traffic: &'a Traffic, rest: Rest) -> Self {
        Self { roads, traffic, rest, curves: FxHashMap::default(), queue: BinaryHeap::new(), best: None }
    }

    /// The arrival at `to` for departures from `first` to `last`, or `None` if there is no way.
    pub(super) fn run(&mut self, from: NodeId, to: NodeId, first: f64, last: f64) -> Option<Curve> {
        let roads = self.roads;
        let junctions = &self.roads.junctions;
        let departures = Curve::shift(first, last, 0.0);
        if from == to {
            return Some(departures);
        }
        let start = junctions.place(from);
        let target = junctions.place(to);
        if let Some(part) = LinkPart::within_road(roads, from, to) {
            self.finish(self.along(&departures, part.edges(roads)));
        }
        for (part, junction) in LinkPart::exits(roads, from) {
            self.reach(junction, self.along(&departures, part.edges(roads)));
        }
        if start.is_junction() {
            self.reach(start.ends[0], departures);
        }
        while let Some(Reverse((_, junction))) = self.queue.pop() {
            let Some((curve, open @ true)) = self.curves.get_mut(&junction) else { continue };
            *open = false;
            let curve = curve.clone();
            if target.is_junction() && target.ends[0] == junction {
                self.finish(curve);
                continue;
            }
            let barred =
                junctions.stop_only[junction as usize] && !(start.is_junction() && start.ends[0] == junction);
            if barred || !self.may_help(junction, &curve) {
                continue;
            }
            for (part, _) in LinkPart::entries(roads, to).filter(|entry| entry.1 == junction) {
                self.finish(self.along(&curve, part.edges(roads)));
            }
            for link in junctions.links_from(junction) {
                let edges = junctions.edges(link as u32);
                let onward = if self.traffic.is_usual(edges) {
                    curve.then(&junctions.travel_times[link].curve(curve.first().y, curve.last().y))
                } else {
                    self.along(&curve, edges)
                };
                self.reach(junctions.heads[link], onward);
            }
        }
        self.best.take()
    }

    fn along(&self, curve: &Curve, edges: &[EdgeId]) -> Curve {
        let next =
            |curve: Curve, &edge| curve.then(&self.traffic.curve(edge, curve.first().y, curve.last().y));
        edges.iter().fold(curve.clone(), next)
    }

    /// False if, even at the lower bound, no departure gets to the target sooner by way of the junction.
    fn may_help(&mut self, junction: u32, curve: &Curve) -> bool {
        let rest = (self.rest)(junction);
        rest.is_finite() && self.best.as_ref().is_none_or(|best| curve.beats(best, rest + GAIN))
    }

    fn reach(&mut self, junction: u32, curve: Curve) {
        let merged = match self.curves.get(&junction) {
            Some((old, _)) if !curve.beats(old, GAIN) => return,
            Some((old, _)) => old.min(&curve),
            None => curve,
        };
        let estimate = merged.travel_range().0.max(0.0) + (self.rest)(junction);
        self.queue.push(Reverse((estimate.to_bits(), junction)));
        self.curves.insert(junction, (merged, true));
    }

    fn finish(&mut self, curve: Curve) {
        self.best = Some(self.best.as_ref().map_or(curve.clone(), |best| best.min(&curve)));
    }
}
