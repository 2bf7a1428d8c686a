//! The exact latest-departure search: A* from the destination, against the direction of the roads and of time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::index::{NONE, Place};
use super::link_part::LinkPart;
use super::roads::Roads;
use super::step::Step;
use super::traffic::Traffic;
use crate::NodeId;

#[derive(Clone, Copy, Debug)]
pub(super) struct BackwardQuery {
    pub(super) from: NodeId,
    pub(super) to: NodeId,
    pub(super) arrival: f64,
    /// Earlier departures are of no use.
    pub(super) floor: f64,
}

#[derive(Clone, Copy)]
struct NodeState {
    departure: f64,
    /// A lower bound on the way from the origin.
    potential: f32,
    /// The search that wrote this, so that none has to clear the states.
    round: u32,
    /// How it is left on the way to the destination.
    onward: Step,
    open: bool,
}

const UNSEEN: NodeState =
    NodeState { departure: f64::NEG_INFINITY, potential: 0.0, round: 0, onward: Step::END, open: false };

#[derive(Clone, Default)]
pub(super) struct BackwardSearch {
    states: Vec<NodeState>,
    round: u32,
    /// A bound on the whole drive, in single precision, above the junction's number.
    queue: BinaryHeap<Reverse<u64>>,
    /// How the best path begins: the part before its first junction, and that junction.
    first_part: Option<LinkPart>,
    first_junction: u32,
    pub(super) settled: u64,
}

impl BackwardSearch {
    /// The latest departure, if it is not before the floor. `potential` bounds the way from the origin to a
    /// junction, for every drive between the floor and the arrival.
    pub(super) fn run(
        &mut self,
        roads: &Roads,
        traffic: &Traffic,
        query: BackwardQuery,
        potential: impl Fn(u32) -> f64,
    ) -> Option<f64> {
        self.begin(roads);
        let junctions = &roads.junctions;
        let origin = junctions.place(query.from);
        let target = junctions.place(query.to);
        let potential = |junction: u32| {
            let is_end = |place: &Place| place.is_junction() && place.ends[0] == junction;
            let barred = junctions.has_stop_only && junctions.stop_only[junction as usize];
            if barred && !is_end(origin) && !is_end(target) { f64::INFINITY } else { potential(junction) }
        };
        let drive = |part: LinkPart, arrival| traffic.drive_backward(part.edges(roads), arrival, query.floor);

        let mut best = f64::NEG_INFINITY;
        if let Some(part) = LinkPart::within_road(roads, query.from, query.to) {
            best = drive(part, query.arrival);
            self.begins_with(Some(part), NONE);
        }
        if target.is_junction() {
            self.relax(target.ends[0], query.arrival, UNSEEN.onward, &query, potential);
        }
        for (part, junction) in LinkPart::entries(roads, query.to) {
            let departure = drive(part, query.arrival);
            self.relax(
                junction,
                departure,
                Step::along(part.link, departure >= query.arrival),
                &query,
                potential,
            );
        }
        while let Some(Reverse(key)) = self.queue.pop() {
            if query.arrival - f64::from(f32::from_bits((key >> 32) as u32)) < best {
                break;
            }
            let junction = key as u32;
            let state = &mut self.states[junction as usize];
            if !std::mem::take(&mut state.open) {
                continue;
            }
            let NodeState { departure: time, onward, .. } = *state;
            self.settled += 1;
            if origin.is_junction() && origin.ends[0] == junction {
                best = time;
                self.begins_with(None, junction);
                continue;
            }
            for (part, _) in LinkPart::exits(roads, query.from).filter(|exit| exit.1 == junction) {
                let departure = drive(part, time);
                let first = (self.first_junction, self.first_part.map_or(NONE, |part| part.link));
                if departure > best || (departure == best && first.0 != NONE && (junction, part.link) < first)
                {
                    best = departure;
                    self.begins_with(Some(part), junction);
                }
            }
            for &link in junctions.links_into(junction) {
                let tail = junctions.tails[link as usize];
                let known = &self.states[tail as usize];
                if known.round == self.round && known.departure > time {
                    continue;
                }
                let departure = if traffic.is_usual(junctions.edges(link)) {
                    junctions.travel_times[link as usize].latest_entry(time)
                } else {
                    drive(LinkPart::whole(link), time)
                };
                self.relax(
                    tail,
                    departure.min(time),
                    onward.then(link, departure >= time),
                    &query,
                    potential,
                );
            }
        }
        (best >= query.floor).then_some(best)
    }

    /// Appends the path of the last successful `run`, from its start to its end.
    pub(super) fn trace(&self, roads: &Roads, to: NodeId, path: &mut Vec<LinkPart>) {
        path.extend(self.first_part);
        let mut junction = self.first_junction;
        while let Some(&NodeState { onward, .. }) = self.states.get(junction as usize) {
            if onward.is_outer() {
                path.extend(
                    LinkPart::entries(roads, to).map(|entry| entry.0).find(|part| part.link == onward.link()),
                );
                break;
            }
            path.push(LinkPart::whole(onward.link()));
            junction = roads.junctions.heads[onward.link() as usize];
        }
    }

    fn begins_with(&mut self, part: Option<LinkPart>, junction: u32) {
        self.first_part = part;
        self.first_junction = junction;
    }

    fn begin(&mut self, roads: &Roads) {
        if self.round == u32::MAX || self.states.is_empty() {
            self.states = vec![UNSEEN; roads.junctions.len()];
            self.round = 0;
        }
        self.round += 1;
        self.queue.clear();
    }

    #[inline(always)]
    fn relax(
        &mut self,
        junction: u32,
        departure: f64,
        onward: Step,
        query: &BackwardQuery,
        potential: impl Fn(u32) -> f64,
    ) {
        let state = &mut self.states[junction as usize];
        if state.round != self.round {
            *state = NodeState { potential: potential(junction) as f32, round: self.round, ..UNSEEN };
        }
        let estimate = departure - f64::from(state.potential);
        let is_better =
            departure > state.departure || (departure == state.departure && onward < state.onward);
        if is_better && estimate >= query.floor {
            *state = NodeState { departure, onward, open: true, ..*state };
            // Scaled down so that rounding to single precision cannot lift it above the true drive.
            let key = ((query.arrival - estimate).max(0.0) * (1.0 - 2e-7)) as f32;
            self.queue.push(Reverse(u64::from(key.to_bits()) << 32 | u64::from(junction)));
        }
    }
}
