//! The exact earliest-arrival search: A* over the junctions, on the real travel times.

use std::hint::select_unpredictable;

use super::bounds::{CchPotential, Labels, NodeLabel, ShortMetric};
use super::bucket_queue::BucketQueue;
use super::index::NONE;
use super::link_part::LinkPart;
use super::roads::Roads;
use super::simd::{Lanes, with_lanes};
use super::step::Step;
use super::traffic::{StaticTimes, Traffic};
use crate::NodeId;
use crate::cache::prefetch_from;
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
trait Potential {
    fn rest(&mut self, roads: &Roads, junction: u32) -> f64;

    /// Says that `rest` may soon be asked for.
    fn prefetch(&self, _roads: &Roads, _junction: u32) {}
}

impl Potential for (&mut CchPotential, &ShortMetric) {
    #[inline(always)]
    fn rest(&mut self, roads: &Roads, junction: u32) -> f64 {
        self.0.bound(roads, self.1, junction)
    }
}

impl<L: Lanes> Potential for (L, &Labels, &NodeLabel) {
    #[inline(always)]
    fn rest(&mut self, roads: &Roads, junction: u32) -> f64 {
        self.1.junction_to(self.0, roads, junction, self.2)
    }

    #[inline(always)]
    fn prefetch(&self, roads: &Roads, junction: u32) {
        self.1.prefetch_junction_to(roads, junction);
    }
}

#[derive(Clone, Copy)]
struct NodeState {
    arrival: f64,
    by: Step,
}

const UNSEEN: NodeState = NodeState { arrival: f64::INFINITY, by: Step::END };

/// A link, with the piece of its function that was last used. Searches come in runs at about one time.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
struct Link {
    piece: Piece,
    head: u32,
}

/// A junction that a link has led to.
#[derive(Clone, Copy)]
struct Reached {
    head: u32,
    state: NodeState,
    /// A lower bound on the arrival at the target.
    estimate: f64,
}

/// What one search looks for, and the best that it has found.
struct Goal {
    /// No later arrival is of use.
    limit: f64,
    /// The least estimate at the start, from which the queue's keys count.
    first_estimate: f64,
    /// The ends of the query, where they are junctions. Paths may begin and end at stop-only ones.
    ends: [u32; 2],
    best: f64,
}

#[derive(Clone)]
pub(super) struct Search {
    /// One for each junction, and one more that takes the writes which are not wanted.
    states: Vec<NodeState>,
    queue: BucketQueue,
    reached: Vec<Reached>,
    links: Vec<Link>,
    /// The links whose piece holds only for the present static times.
    static_links: Vec<u32>,
    /// For each link, the piece before, since searches go back and forth over a corner. On static times, it is what
    /// `snapshot` last used.
    spare_pieces: Vec<Piece>,
    /// How the target was reached: the last junction, and the part after it.
    end: (u32, Option<LinkPart>),
    pub(super) settled: u64,
}

impl Search {
    pub(super) fn new(roads: &Roads) -> Self {
        Self {
            states: vec![UNSEEN; roads.junctions.len() + 1],
            queue: BucketQueue::new(),
            reached: Vec::new(),
            links: roads.junctions.heads.iter().map(|&head| Link { piece: Piece::EMPTY, head }).collect(),
            static_links: Vec::new(),
            spare_pieces: vec![Piece::EMPTY; roads.junctions.heads.len()],
            end: (NONE, None),
            settled: 0,
        }
    }

    /// Call this when travel times have changed.
    pub(super) fn clear_pieces(&mut self) {
        self.links.iter_mut().for_each(|link| link.piece = Piece::EMPTY);
        self.spare_pieces.fill(Piece::EMPTY);
        self.static_links.clear();
    }

    /// Call this when static times have given way to other static times.
    pub(super) fn clear_static_pieces(&mut self) {
        self.static_links.drain(..).for_each(|link| self.links[link as usize].piece = Piece::EMPTY);
    }

    /// The earliest arrival, if it is by the limit. The labels must hold for every drive that keeps the limit.
    pub(super) fn with_labels(
        &mut self,
        roads: &Roads,
        traffic: &Traffic,
        query: Query,
        labels: &Labels,
        target: &NodeLabel,
    ) -> Option<f64> {
        with_lanes!(roads.layout.simd, |lanes| self.run(roads, traffic, query, (lanes, labels, target)))
    }

    /// The same, with bounds from a metric.
    pub(super) fn with_metric(
        &mut self,
        roads: &Roads,
        traffic: &Traffic,
        query: Query,
        potential: &mut CchPotential,
        metric: &ShortMetric,
    ) -> Option<f64> {
        self.run(roads, traffic, query, (potential, metric))
    }

    /// The bounds need not be consistent, as a junction is expanded again whenever it is reached sooner.
    #[inline(always)]
    fn run(
        &mut self,
        roads: &Roads,
        traffic: &Traffic,
        query: Query,
        mut potential: impl Potential,
    ) -> Option<f64> {
        let junctions = &roads.junctions;
        let (mut goal, starts) = self.begin(roads, traffic, query);
        let mut estimates = [f64::INFINITY; 2];
        for (estimate, &(junction, start)) in estimates.iter_mut().zip(starts.iter().flatten()) {
            *estimate = start.arrival + goal.rest(roads, &mut potential, junction);
        }
        goal.first_estimate = estimates[0].min(estimates[1]);
        for (&estimate, &(junction, start)) in estimates.iter().zip(starts.iter().flatten()) {
            self.relax(junction, start, estimate, &goal);
        }

        let target_ends = junctions.place(query.to).ends;
        let mut reached = std::mem::take(&mut self.reached);
        // A bucket goes through each stage as a whole, so that the reads of one stage overlap.
        while let Some(mut run) = self.queue.take_first(goal.last_bucket()) {
            let mut count = 0;
            while let Some((junction, time)) = self.queue.next(&mut run) {
                let NodeState { arrival, by } = self.states[junction as usize];
                if arrival < time {
                    continue;
                }
                self.settled += 1;
                if (target_ends[0] == junction) | (target_ends[1] == junction) {
                    self.finish_from(roads, traffic, junction, query.to, &mut goal);
                    if junction == goal.ends[1] {
                        continue;
                    }
                }
                let links = junctions.links_from(junction);
                if reached.len() < count + links.len() {
                    reached
                        .resize(2 * (count + links.len()), Reached { head: 0, state: UNSEEN, estimate: 0.0 });
                }
                for link in links {
                    let Link { piece, head } = self.links[link];
                    let arrival = if piece.covers(time) {
                        time + piece.travel_time(time)
                    } else {
                        self.drive(roads, traffic, link, time)
                    };
                    potential.prefetch(roads, head);
                    let state = NodeState { arrival, by: by.then(link as u32, arrival == time) };
                    reached[count] = Reached { head, state, estimate: arrival };
                    count += usize::from(arrival <= self.states[head as usize].arrival);
                }
            }
            for next in &mut reached[..count] {
                prefetch_from::<2, _>(&self.links, junctions.links_from(next.head).start);
                next.estimate += goal.rest(roads, &mut potential, next.head);
            }
            self.queue.reserve(count);
            for next in &reached[..count] {
                self.relax(next.head, next.state, next.estimate, &goal);
            }
        }
        self.reached = reached;
        (goal.best <= goal.limit).then_some(goal.best)
    }

    /// Forgets the last search. Returns the goal of a new one, and the first junctions on its way.
    #[inline(never)]
    fn begin(
        &mut self,
        roads: &Roads,
        traffic: &Traffic,
        query: Query,
    ) -> (Goal, [Option<(u32, NodeState)>; 2]) {
        let Query { from, to, depart, limit } = query;
        for (part, _) in LinkPart::exits(roads, from).chain(LinkPart::entries(roads, to)) {
            part.prefetch(roads, traffic, depart);
        }
        self.queue.clear().for_each(|junction| self.states[junction as usize] = UNSEEN);
        self.queue.reserve(2);
        let places = [from, to].map(|node| roads.junctions.place(node));
        let ends = places.map(|place| if place.is_junction() { place.ends[0] } else { NONE });
        let mut goal = Goal { limit: limit.min(f64::MAX), first_estimate: depart, ends, best: f64::INFINITY };
        if let Some(part) = LinkPart::within_road(roads, from, to) {
            goal.improve(part.drive(roads, traffic, depart));
            self.end = (NONE, Some(part));
        }
        let at_once = (ends[0] != NONE).then_some((ends[0], NodeState { arrival: depart, by: Step::END }));
        let mut exits = LinkPart::exits(roads, from).map(|(part, junction)| {
            let arrival = part.drive(roads, traffic, depart);
            (junction, NodeState { arrival, by: Step::along(part.link, arrival == depart) })
        });
        (goal, [at_once.or_else(|| exits.next()), exits.next()])
    }

    /// Goes on to the target from an end of its road.
    #[inline(never)]
    fn finish_from(&mut self, roads: &Roads, traffic: &Traffic, junction: u32, to: NodeId, goal: &mut Goal) {
        let time = self.states[junction as usize].arrival;
        if junction == goal.ends[1] {
            goal.improve(time);
            self.end = (junction, None);
        }
        for (part, _) in LinkPart::entries(roads, to).filter(|entry| entry.1 == junction) {
            let arrival = part.drive(roads, traffic, time);
            let wins_tie =
                arrival == goal.best && self.end.0 != NONE && (junction, part.link) < self.end_key();
            if arrival < goal.best || wins_tie {
                goal.improve(arrival);
                self.end = (junction, Some(part));
            }
        }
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

    /// Nothing predicts whether a junction is reached sooner, so the same steps are taken either way.
    #[inline(always)]
    fn relax(&mut self, junction: u32, new: NodeState, estimate: f64, goal: &Goal) {
        let old = &mut self.states[junction as usize];
        let mut is_better = new.arrival < old.arrival;
        if new.arrival == old.arrival && new.by < old.by {
            is_better = new.by.idle_links() < std::mem::replace(&mut old.by, new.by).idle_links();
        }
        let is_wanted = is_better & (estimate <= goal.limit);
        let place = select_unpredictable(is_wanted, junction as usize, self.states.len() - 1);
        self.states[place] = new;
        self.queue.push_if(is_wanted, estimate - goal.first_estimate, junction, new.arrival);
    }

    /// The arrival over a link whose remembered piece does not hold `time`.
    #[inline(never)]
    fn drive(&mut self, roads: &Roads, traffic: &Traffic, link: usize, time: f64) -> f64 {
        let whole = LinkPart::whole(link as u32);
        let usual = &roads.junctions.travel_times[link];
        let is_clear = traffic.is_clear(whole.edges(roads));
        let piece = match traffic.static_times {
            None if is_clear => {
                let spare = std::mem::replace(&mut self.spare_pieces[link], self.links[link].piece);
                if spare.covers(time) { spare } else { usual.piece(time) }
            }
            None => return whole.drive(roads, traffic, time),
            Some(times) => {
                let may_change = !is_clear || !usual.is_constant();
                self.static_links.extend(may_change.then_some(link as u32));
                Piece::constant(match times {
                    StaticTimes::At(moment) if is_clear && may_change => self.snapshot(roads, link, moment.0),
                    _ => whole.drive(roads, traffic, 0.0),
                })
            }
        };
        self.links[link].piece = piece;
        time + piece.travel_time(time)
    }

    /// The sum of the usual times of a link's edges at one moment.
    fn snapshot(&mut self, roads: &Roads, link: usize, moment: f64) -> f64 {
        let sum = &mut self.spare_pieces[link];
        if !sum.covers(moment) {
            let pieces = roads
                .junctions
                .edges(link as u32)
                .iter()
                .map(|&edge| roads.network.edge(edge).travel_time.piece(moment));
            *sum = pieces.fold(Piece::constant(0.0), Piece::plus);
        }
        sum.travel_time(moment)
    }
}

impl Goal {
    #[inline(always)]
    fn rest(&self, roads: &Roads, potential: &mut impl Potential, junction: u32) -> f64 {
        let junctions = &roads.junctions;
        if junctions.has_stop_only && junctions.stop_only[junction as usize] && !self.ends.contains(&junction)
        {
            return f64::INFINITY;
        }
        potential.rest(roads, junction)
    }

    fn improve(&mut self, arrival: f64) {
        self.best = arrival;
        self.limit = self.limit.min(arrival);
    }

    #[inline(always)]
    fn last_bucket(&self) -> usize {
        BucketQueue::bucket(self.limit - self.first_estimate)
    }
}
