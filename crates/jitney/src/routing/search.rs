//! The exact earliest-arrival search: A* over the junctions, on the real travel times.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::bounds::{CchPotential, Labels, NodeLabel, ShortMetric};
use super::index::{NONE, Place};
use super::link_part::LinkPart;
use super::roads::Roads;
use super::step::Step;
use super::traffic::Traffic;
use crate::NodeId;
use crate::cache::prefetch;
use crate::time_function::Piece;

#[derive(Clone, Copy, Debug)]
pub(super) struct Query {
    pub(super) from: NodeId,
    pub(super) to: NodeId,
    pub(super) depart: f64,
    /// Later arrivals are of no use.
    pub(super) limit: f64,
}

/// Lower bounds from each junction to a search's target.
pub(super) trait Potential {
    fn rest(&mut self, roads: &Roads, junction: u32) -> f64;

    /// Says that `rest` may soon be asked for.
    fn prefetch(&self, _roads: &Roads, _junction: u32) {}
}

impl Potential for (&mut CchPotential, &ShortMetric) {
    #[inline]
    fn rest(&mut self, roads: &Roads, junction: u32) -> f64 {
        self.0.bound(roads, self.1, junction)
    }
}

impl Potential for (&Labels, &NodeLabel) {
    #[inline]
    fn rest(&mut self, roads: &Roads, junction: u32) -> f64 {
        self.0.junction_to(roads, junction, self.1)
    }

    #[inline]
    fn prefetch(&self, roads: &Roads, junction: u32) {
        self.0.prefetch_junction_to(roads, junction);
    }
}

#[derive(Clone, Copy)]
struct NodeState {
    arrival: f64,
    /// A lower bound on the rest of the way.
    rest: f32,
    /// The search that wrote this, so that none has to clear the states.
    round: u32,
    by: Step,
    open: bool,
}

const UNSEEN: NodeState =
    NodeState { arrival: f64::INFINITY, rest: 0.0, round: 0, by: Step::END, open: false };

#[derive(Clone)]
pub(super) struct Search {
    states: Vec<NodeState>,
    round: u32,
    /// The estimate's bits above the junction's number, so that ties fall the same way every time.
    queue: BinaryHeap<Reverse<u64>>,
    /// The piece of each link's function that was last used. Searches come in runs at about one time.
    pieces: Vec<Piece>,
    /// How the target was reached: the last junction, and the part after it.
    end: (u32, Option<LinkPart>),
    pub(super) settled: u64,
}

impl Search {
    pub(super) fn new(roads: &Roads) -> Self {
        let states = vec![UNSEEN; roads.junctions.len()];
        let pieces = vec![Piece::EMPTY; roads.junctions.heads.len()];
        Self { states, round: 0, queue: BinaryHeap::new(), pieces, end: (NONE, None), settled: 0 }
    }

    /// Call this when travel times have changed.
    pub(super) fn clear_pieces(&mut self) {
        self.pieces.fill(Piece::EMPTY);
    }

    /// The earliest arrival, if it is by the limit. The potential's bounds must hold
    /// for every drive that keeps the limit. They need not be consistent, as junctions are reopened.
    pub(super) fn run(
        &mut self,
        roads: &Roads,
        traffic: &Traffic,
        query: Query,
        mut potential: impl Potential,
    ) -> Option<f64> {
        self.begin();
        let junctions = &roads.junctions;
        let start = junctions.place(query.from);
        let target = junctions.place(query.to);
        let rest = |potential: &mut _, junction: u32| {
            let barred = junctions.has_stop_only && junctions.stop_only[junction as usize];
            let is_end = |place: &Place| place.is_junction() && place.ends[0] == junction;
            if barred && !is_end(start) && !is_end(target) {
                f64::INFINITY
            } else {
                Potential::rest(potential, roads, junction)
            }
        };
        for (part, _) in LinkPart::exits(roads, query.from).chain(LinkPart::entries(roads, query.to)) {
            part.edges(roads).iter().for_each(|&edge| traffic.prefetch(edge, query.depart));
        }
        let mut best = f64::INFINITY;
        if let Some(part) = LinkPart::within_road(roads, query.from, query.to) {
            best = traffic.drive(part.edges(roads), query.depart);
            self.end = (NONE, Some(part));
        }
        if start.is_junction() {
            self.relax(start.ends[0], query.depart, Step::END, &query, || {
                rest(&mut potential, start.ends[0])
            });
        }
        for (part, junction) in LinkPart::exits(roads, query.from) {
            let arrival = traffic.drive(part.edges(roads), query.depart);
            self.relax(junction, arrival, Step::along(part.link, arrival == query.depart), &query, || {
                rest(&mut potential, junction)
            });
        }
        while let Some(Reverse(key)) = self.queue.pop() {
            if query.depart + f64::from(f32::from_bits((key >> 32) as u32)) > best {
                break;
            }
            let junction = key as u32;
            let state = &mut self.states[junction as usize];
            if !std::mem::take(&mut state.open) {
                continue;
            }
            let NodeState { arrival: time, by, .. } = *state;
            self.settled += 1;
            if target.ends.contains(&junction) {
                if target.is_junction() {
                    best = time;
                    self.end = (junction, None);
                    continue;
                }
                for (part, _) in LinkPart::entries(roads, query.to).filter(|entry| entry.1 == junction) {
                    let arrival = traffic.drive(part.edges(roads), time);
                    if arrival < best
                        || (arrival == best && self.end.0 != NONE && (junction, part.link) < self.end_key())
                    {
                        best = arrival;
                        self.end = (junction, Some(part));
                    }
                }
            }
            // These reads miss the cache. Asked for together, they overlap.
            for link in junctions.links_from(junction) {
                potential.prefetch(roads, junctions.heads[link]);
                prefetch(&self.states[junctions.heads[link] as usize]);
                prefetch(&self.pieces[link]);
                prefetch(&junctions.travel_times[link]);
            }
            for link in junctions.links_from(junction) {
                let head = junctions.heads[link];
                let piece = &self.pieces[link];
                // A third of the links lead back, and no travel time could make them useful.
                let known = &self.states[head as usize];
                if known.round == self.round && known.arrival < time {
                    continue;
                }
                let arrival = if piece.covers(time) {
                    time + piece.travel_time(time)
                } else {
                    self.drive(roads, traffic, link, time)
                };
                self.relax(head, arrival, by.then(link as u32, arrival == time), &query, || {
                    rest(&mut potential, head)
                });
            }
        }
        (best <= query.limit && best.is_finite()).then_some(best)
    }

    /// Appends the path of the last successful `run`, from its end back to its start.
    pub(super) fn trace_back(&self, roads: &Roads, from: NodeId, path: &mut Vec<LinkPart>) {
        let (mut junction, last) = self.end;
        path.extend(last);
        while let Some(state) = self.states.get(junction as usize) {
            if state.by.is_outer() {
                path.extend(
                    LinkPart::exits(roads, from).map(|exit| exit.0).find(|exit| exit.link == state.by.link()),
                );
                break;
            }
            path.push(LinkPart::whole(state.by.link()));
            junction = roads.junctions.tails[state.by.link() as usize];
        }
    }

    fn end_key(&self) -> (u32, u32) {
        (self.end.0, self.end.1.map_or(NONE, |part| part.link))
    }

    fn begin(&mut self) {
        if self.round == u32::MAX {
            self.states.fill(UNSEEN);
            self.round = 0;
        }
        self.round += 1;
        self.queue.clear();
    }

    #[inline(always)]
    fn relax(&mut self, junction: u32, arrival: f64, by: Step, query: &Query, rest: impl FnOnce() -> f64) {
        let state = &mut self.states[junction as usize];
        if state.round != self.round {
            *state = NodeState { rest: rest() as f32, round: self.round, ..UNSEEN };
        }
        let estimate = arrival + f64::from(state.rest);
        let is_better = arrival < state.arrival || (arrival == state.arrival && by < state.by);
        if is_better && estimate <= query.limit && estimate < f64::INFINITY {
            state.arrival = arrival;
            state.by = by;
            state.open = true;
            // Scaled down so that rounding to single precision cannot lift it above the true arrival.
            let key = ((estimate - query.depart) * (1.0 - 2e-7)) as f32;
            self.queue.push(Reverse(u64::from(key.to_bits()) << 32 | u64::from(junction)));
        }
    }

    /// The arrival over a link whose remembered piece does not hold `time`.
    #[inline(never)]
    fn drive(&mut self, roads: &Roads, traffic: &Traffic, link: usize, time: f64) -> f64 {
        let edges = roads.junctions.edges(link as u32);
        self.pieces[link] = if traffic.is_usual(edges) {
            roads.junctions.travel_times[link].piece(time)
        } else if traffic.static_times.is_some() {
            Piece::constant(traffic.drive(edges, 0.0))
        } else {
            return traffic.drive(edges, time);
        };
        time + self.pieces[link].travel_time(time)
    }
}
