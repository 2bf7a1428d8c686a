//! Exact travel times on the roads, for one user. It picks the bounds for each query, knows the live traffic,
//! and caches its answers.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::backward_search::{BackwardQuery, BackwardSearch};
use super::bounds::{CchPotential, DayBounds, NodeLabel, WindowLabels, Windows};
use super::link_part::LinkPart;
use super::lower_bounds::LowerBounds;
use super::profile::ProfileSearch;
use super::roads::Roads;
use super::roads::tick::Tick;
use super::search::{Query, Search};
use super::traffic::{StaticTimes, Traffic};
use super::travel_times::{Legs, TravelTimes};
use super::window::Window;
use crate::time_function::Curve;
use crate::{Duration, EdgeId, Incident, Network, NodeId, Time, Work};

/// A search starts with the shortest window that would hold a drive this much longer than its bound.
const HEADROOM: f64 = 1.15;
/// What tight labels save a query, in the uses that `Windows` counts.
const USES_OF_A_QUERY: u32 = 2;
/// How many incidents ahead their edges are loaded.
const LOOK_AHEAD: usize = 8;
/// Answers on free-flow times outlast the clock, until they are this many.
const MOST_FREE_FLOW_ANSWERS: usize = 10_000;
/// See `trim_cache`.
const MOST_CACHED: usize = 100_000;

/// A query, as the cache knows it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct CacheKey {
    from: NodeId,
    to: NodeId,
    /// The bits of the departure, or of the arrival for a backward query.
    time: u64,
    backward: bool,
}

/// An answer to a query, kept so that its path can be read and it is not asked twice.
#[derive(Clone, Debug)]
struct CachedPath {
    /// The arrival, or the departure for a backward query.
    time: Time,
    /// Its range in `QueryContext::parts`, the last part first.
    path: Range<usize>,
}

#[derive(Clone)]
pub(crate) struct QueryContext {
    pub(crate) bounds: LowerBounds,
    search: Search,
    backward_search: BackwardSearch,
    potential: CchPotential,
    end_label: NodeLabel,
    parts: Vec<LinkPart>,
    cache: FxHashMap<CacheKey, CachedPath>,
    pub(crate) work: Work,
}

impl QueryContext {
    pub(super) fn new(roads: &Arc<Roads>, day: &Arc<DayBounds>, label_bytes: usize) -> Self {
        let bounds = LowerBounds {
            roads: roads.clone(),
            traffic: Traffic::new(&roads.network),
            usual_day: day.clone(),
            day: day.clone(),
            lowered: OnceCell::new(),
            beats_lowered: false,
            windows: Windows::new(roads, label_bytes),
            borrowed: None,
            now: Time::ZERO,
        };
        Self {
            bounds,
            search: Search::new(roads),
            backward_search: BackwardSearch::default(),
            potential: CchPotential::default(),
            end_label: NodeLabel::default(),
            parts: Vec::new(),
            cache: FxHashMap::default(),
            work: Work::default(),
        }
    }

    pub(crate) fn network(&self) -> &Network {
        &self.bounds.roads.network
    }

    /// All the work so far.
    pub(crate) fn work(&self) -> Work {
        Work { settled_nodes: self.search.settled + self.backward_search.settled, ..self.work }
    }

    pub(crate) fn set_clock(&mut self, now: Time) {
        self.bounds.now = now;
        let still_holds = self.bounds.traffic.static_times == Some(StaticTimes::FreeFlow);
        if !still_holds || self.cache.len() > MOST_FREE_FLOW_ANSWERS {
            self.clear_cache();
        }
    }

    /// Builds the labels that have been asked for often enough. Call it between searches, since it changes the bounds.
    #[inline]
    pub(crate) fn refresh_bounds(&mut self) {
        let LowerBounds { roads, traffic, windows, now, .. } = &mut self.bounds;
        windows.refresh(roads, traffic, now.0);
    }

    pub(crate) fn is_static(&self) -> bool {
        self.bounds.traffic.static_times.is_some()
    }

    /// Whether arrivals have no step ahead, as where a closure starts. Only then is a `profile` exact.
    pub(crate) fn is_continuous(&self) -> bool {
        self.bounds.traffic.last_start <= self.bounds.now.0
    }

    /// Makes travel times stand still.
    pub(crate) fn use_static_times(&mut self, times: StaticTimes) {
        match self.bounds.traffic.static_times.replace(times) {
            Some(old) if old == times => return,
            Some(_) => self.search.clear_static_pieces(),
            None => self.search.clear_pieces(),
        }
        self.clear_cache();
    }

    /// Runs a search on the travel times of this moment in `real`, which has the same incidents. That lends its labels,
    /// so that the two do not build the same ones.
    pub(crate) fn on_snapshot<T>(&mut self, real: &mut Self, search: impl FnOnce(&mut Self) -> T) -> T {
        let now = real.bounds.now;
        self.use_static_times(StaticTimes::At(now));
        real.refresh_bounds();
        self.bounds.borrowed = real.bounds.windows.share(now.0);
        let queries_before = self.work.exact_queries;
        let found = search(self);
        self.bounds.borrowed = None;
        real.bounds.want(now, now, USES_OF_A_QUERY * (1 + self.work.exact_queries - queries_before) as u32);
        found
    }

    /// Each edge of each of these incidents.
    pub(crate) fn edges_of<'a>(&self, incidents: &'a [Incident]) -> Vec<(EdgeId, &'a Incident)> {
        let edges = |incident: &'a Incident| {
            self.network().edges_between(incident.from, incident.to).map(move |edge| (edge, incident))
        };
        incidents.iter().flat_map(edges).collect()
    }

    /// Applies incidents that have started, from `edges_of`. Returns whether some edge may have become faster.
    pub(crate) fn add_incidents(&mut self, incidents: &[(EdgeId, &Incident)]) -> bool {
        let traffic = &mut self.bounds.traffic;
        let mut faster = false;
        for (index, &(edge, incident)) in incidents.iter().enumerate() {
            incidents
                .get(index + LOOK_AHEAD)
                .into_iter()
                .for_each(|next| traffic.prefetch(next.0, next.1.end.0));
            faster = faster || traffic.may_speed_up(edge, incident);
            traffic.add(edge, incident);
        }
        self.follow_traffic(faster, incidents);
        faster
    }

    /// Replaces all incidents by others, which may start later. Returns the edges that changed, and whether one may
    /// have become faster.
    pub(crate) fn replace_incidents(&mut self, incidents: &[Incident]) -> (Vec<EdgeId>, bool) {
        let (edges, faster) = self.bounds.traffic.replace(incidents, self.bounds.now.0);
        self.follow_traffic(faster, &self.edges_of(incidents));
        (edges, faster)
    }

    fn follow_traffic(&mut self, faster: bool, incidents: &[(EdgeId, &Incident)]) {
        let LowerBounds { roads, traffic, day, windows, beats_lowered, .. } = &mut self.bounds;
        let is_far_faster = |&(edge, incident): &(EdgeId, &Incident)| {
            let floor = roads.network.edge(edge).travel_time.free_flow() * Tick::LOWERED;
            incident.travel_time.is_some_and(|time| time < floor)
        };
        if faster {
            *beats_lowered = *beats_lowered || incidents.iter().any(is_far_faster);
            *day = Arc::new(DayBounds::disturbed(traffic));
            windows.disturb(incidents.iter().map(|(_, incident)| incident.end.0).fold(0.0, f64::max));
        }
        self.search.clear_pieces();
        self.clear_cache();
    }

    /// Drops the incidents that ended before `time`. No later query may leave before it.
    pub(crate) fn drop_incidents(&mut self, time: Time) {
        self.bounds.traffic.drop_incidents(time.0);
        if self.bounds.is_sped_up() && !self.bounds.traffic.has_incidents() {
            self.bounds.beats_lowered = false;
            self.bounds.day = self.bounds.usual_day.clone();
        }
    }

    /// Drops the answers so far, with their paths.
    pub(crate) fn clear_cache(&mut self) {
        self.parts.clear();
        self.cache.clear();
    }

    /// Drops them only if they are many. Call it between the steps of a search that has no clock.
    pub(crate) fn trim_cache(&mut self) {
        if self.cache.len() > MOST_CACHED {
            self.clear_cache();
        }
    }

    /// The earliest arrival, if it keeps `limit`, by a search of its own.
    pub(crate) fn uncached_arrival(
        &mut self,
        from: NodeId,
        to: NodeId,
        depart: Time,
        limit: Time,
    ) -> Option<Time> {
        if from == to {
            return depart.keeps(limit).then_some(depart);
        }
        self.work.exact_queries += 1;
        let arrival = self
            .run(Query { from, to, depart: depart.0, limit: (limit + Duration::ROUNDING).0 }, None)
            .map(Time)?;
        self.bounds.want(depart, depart + (arrival - depart) * HEADROOM, USES_OF_A_QUERY);
        Some(arrival)
    }

    /// The earliest arrival, by a search that tries these labels first. Their window must hold the departure.
    pub(super) fn guided_arrival(
        &mut self,
        from: NodeId,
        to: NodeId,
        depart: Time,
        labels: Option<WindowLabels>,
    ) -> Option<Time> {
        if from == to {
            return Some(depart);
        }
        self.run(Query { from, to, depart: depart.0, limit: f64::INFINITY }, labels).map(Time)
    }

    /// The edges of the fastest path that leaves at `depart`, the last first.
    pub(crate) fn path_leaving(&mut self, from: NodeId, to: NodeId, depart: Time) -> Option<Vec<EdgeId>> {
        let found = self.cached_arrival(from, to, depart, Time::NEVER)?;
        Some(self.edges(&found))
    }

    /// The edges of the path of `latest_departure`, the last first.
    pub(crate) fn path_arriving(
        &mut self,
        from: NodeId,
        to: NodeId,
        arrival: Time,
        floor: Time,
    ) -> Option<Vec<EdgeId>> {
        let found = self.cached_departure(from, to, arrival, floor)?;
        Some(self.edges(&found))
    }

    /// The path does not depend on `limit`.
    fn cached_arrival(&mut self, from: NodeId, to: NodeId, depart: Time, limit: Time) -> Option<CachedPath> {
        let key = CacheKey { from, to, time: depart.0.to_bits(), backward: false };
        if let Some(found) = self.cache.get(&key) {
            return found.time.keeps(limit).then(|| found.clone());
        }
        let time = self.uncached_arrival(from, to, depart, limit)?;
        let first = self.parts.len();
        if from != to {
            self.search.trace_back(&self.bounds.roads, from, &mut self.parts);
        }
        Some(self.remember(key, time, first))
    }

    fn cached_departure(
        &mut self,
        from: NodeId,
        to: NodeId,
        arrival: Time,
        floor: Time,
    ) -> Option<CachedPath> {
        let key = CacheKey { from, to, time: arrival.0.to_bits(), backward: true };
        if let Some(found) = self.cache.get(&key) {
            return (found.time >= floor).then(|| found.clone());
        }
        let first = self.parts.len();
        if from == to {
            return (arrival >= floor).then_some(CachedPath { time: arrival, path: first..first });
        }
        let time = self.run_backward(BackwardQuery { from, to, arrival: arrival.0, floor: floor.0 })?;
        self.bounds.want(arrival - (arrival - Time(time)) * 1.5, arrival, USES_OF_A_QUERY);
        self.backward_search.trace(&self.bounds.roads, to, &mut self.parts);
        self.parts[first..].reverse();
        Some(self.remember(key, Time(time), first))
    }

    fn remember(&mut self, key: CacheKey, time: Time, first_part: usize) -> CachedPath {
        let found = CachedPath { time, path: first_part..self.parts.len() };
        self.cache.insert(key, found.clone());
        found
    }

    fn edges(&self, found: &CachedPath) -> Vec<EdgeId> {
        let parts = self.parts[found.path.clone()].iter().map(|part| part.edges(&self.bounds.roads));
        let mut edges = Vec::with_capacity(parts.clone().map(<[EdgeId]>::len).sum());
        parts.for_each(|part| edges.extend(part.iter().rev()));
        edges
    }

    /// The earliest arrival for each departure from `first` to `last`.
    pub(crate) fn profile(&mut self, from: NodeId, to: NodeId, first: Time, last: Time) -> Option<Curve> {
        let LowerBounds { roads, traffic, day, .. } = &self.bounds;
        self.work.leg_functions += 1;
        for (index, window) in DayBounds::windows(roads, first.0).filter(|(_, window)| last.0 < window.to) {
            let metric = day.metric(roads, index, window);
            self.potential.set_target(roads, traffic, metric, window, to);
            let mut search =
                ProfileSearch::new(roads, traffic, |junction| self.potential.bound(roads, metric, junction));
            let curve = search.run(from, to, first.0, last.0);
            if curve.as_ref().is_none_or(|curve| curve.last().y <= window.to) {
                return curve;
            }
        }
        None
    }

    /// Tries ever longer windows. A search that ends within its window is exact, and one that cannot says
    /// only that the arrival is later.
    fn run(&mut self, query: Query, first: Option<WindowLabels>) -> Option<f64> {
        let bounds @ LowerBounds { roads, traffic, day, .. } = &self.bounds;
        let within = |window: Window| Query { limit: query.limit.min(window.to), ..query };
        if traffic.static_times.is_some() || !roads.weights.has_traffic() {
            let labels = bounds.labels(Time::ZERO, Time::NEVER);
            labels.set_target(roads, query.to, &mut self.end_label);
            return self.search.with_labels(roads, traffic, query, &labels, &self.end_label);
        }
        for labels in first.into_iter().chain(bounds.windows.covering(query.depart, query.depart)) {
            labels.set_target(roads, query.to, &mut self.end_label);
            let bound = labels.node_to(roads, query.from, &self.end_label);
            if labels.is_saturated(bound) {
                break;
            } else if query.depart + HEADROOM * bound <= labels.window.to {
                let arrival =
                    self.search.with_labels(roads, traffic, within(labels.window), &labels, &self.end_label);
                if arrival.is_some() || query.limit <= labels.window.to {
                    return arrival;
                }
            }
        }
        if bounds.is_sped_up() {
            let labels = bounds.whole_day().labels;
            labels.set_target(roads, query.to, &mut self.end_label);
            return self.search.with_labels(roads, traffic, query, labels, &self.end_label);
        }
        let start = roads.junctions.place(query.from);
        for (index, window) in DayBounds::windows(roads, query.depart) {
            let metric = day.metric(roads, index, window);
            self.potential.set_target(roads, traffic, metric, window, query.to);
            let mut rest = |junction| self.potential.bound(roads, metric, junction);
            let bound = rest(start.ends[0]).min(rest(start.ends[1]));
            if query.depart + HEADROOM * bound <= window.to {
                let arrival =
                    self.search.with_metric(roads, traffic, within(window), &mut self.potential, metric);
                if arrival.is_some() || query.limit <= window.to {
                    return arrival;
                }
            }
        }
        None
    }

    /// As `run`, with windows that reach ever further back.
    fn run_backward(&mut self, query: BackwardQuery) -> Option<f64> {
        let bounds @ LowerBounds { roads, traffic, .. } = &self.bounds;
        let mut span = 0.25 * roads.usual_drive().0;
        loop {
            let labels = bounds.labels(Time(query.floor.max(query.arrival - span)), Time(query.arrival));
            let valid_from = bounds.valid_from(labels).0;
            let is_last = valid_from <= query.floor;
            labels.set_source(roads, query.from, &mut self.end_label);
            let bound = labels.node_from(roads, &self.end_label, query.to);
            if is_last && query.arrival - bound < query.floor {
                return None;
            } else if is_last || query.arrival - HEADROOM * bound >= valid_from {
                self.work.exact_queries += 1;
                let within = BackwardQuery { floor: query.floor.max(valid_from), ..query };
                let potential = |junction| labels.junction_from(roads, &self.end_label, junction);
                let departure = self.backward_search.run(roads, traffic, within, potential);
                if departure.is_some() || is_last {
                    return departure;
                }
            }
            span = 1.5 * (query.arrival - valid_from).max(bound).max(span);
        }
    }
}

impl Legs for QueryContext {
    #[inline]
    fn arrival(&mut self, from: NodeId, to: NodeId, depart: Time, limit: Time) -> Option<Time> {
        if self.is_static() {
            // A drive takes as long whenever it starts, so one answer serves all departures.
            let found = self.cached_arrival(
                from,
                to,
                Time::ZERO,
                Time::ZERO + (limit - depart) + Duration::ROUNDING,
            )?;
            return Some(depart + (found.time - Time::ZERO));
        }
        self.cached_arrival(from, to, depart, limit).map(|found| found.time)
    }

    fn latest_departure(&mut self, from: NodeId, to: NodeId, arrival: Time, floor: Time) -> Option<Time> {
        self.cached_departure(from, to, arrival, floor).map(|found| found.time)
    }
}

impl TravelTimes for QueryContext {
    fn least(&self, from: NodeId, to: NodeId, start: Time, end: Time) -> Duration {
        self.bounds.least(from, to, start, end)
    }

    fn obeys_triangle_inequality(&self) -> bool {
        self.bounds.roads.obeys_triangle_inequality()
    }
}

/// A context that searches anew for each arrival, as the paper's operators do.
pub(crate) struct Uncached<'a>(pub(crate) &'a mut QueryContext);

impl Legs for Uncached<'_> {
    fn arrival(&mut self, from: NodeId, to: NodeId, depart: Time, limit: Time) -> Option<Time> {
        self.0.uncached_arrival(from, to, depart, limit)
    }

    fn latest_departure(&mut self, from: NodeId, to: NodeId, arrival: Time, floor: Time) -> Option<Time> {
        self.0.latest_departure(from, to, arrival, floor)
    }
}
