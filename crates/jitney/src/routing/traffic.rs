//! Travel times as they are now: the usual ones, with incidents laid over them.

use std::collections::BTreeMap;

use super::edge_lists::EdgeLists;
use super::span::Span;
use super::window::Window;
use crate::time_function::{Curve, Knot};
use crate::{EdgeId, Incident, Network, Time};

/// A sped-up edge returns to its usual time over this many seconds, so that its function stays continuous.
const RAMP: f64 = 0.001;

/// Travel times that never change, on which a static dispatcher plans.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum StaticTimes {
    FreeFlow,
    At(Time),
}

/// Driving one edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Passage {
    /// Later than the vehicle was ready if it waits for a closed edge.
    pub(crate) entry: f64,
    pub(crate) arrival: f64,
}

/// The least time for which the incidents on an edge let it be passed within a window.
#[derive(Clone, Copy)]
pub(crate) struct IncidentBound {
    pub(super) edge: EdgeId,
    least: f64,
    /// Whether the usual travel time holds nowhere in the window.
    fills_window: bool,
}

impl IncidentBound {
    fn new(edge: EdgeId, layers: &[Layer], Window { from, to, any_day }: Window) -> Self {
        let mut bound = Self { edge, least: f64::INFINITY, fills_window: false };
        for layer in layers.iter().filter(|layer| any_day || (layer.start <= to && from < layer.end)) {
            let until = if any_day { layer.end } else { layer.end.min(to) };
            let own = layer.travel_time.unwrap_or(f64::INFINITY).min(layer.after.arrival - until);
            let fills_window = !any_day && layer.start <= from && to < layer.end;
            bound.least = if fills_window { own } else { bound.least.min(own) };
            bound.fills_window |= fills_window;
        }
        bound
    }

    /// The edge's least time in the window, where that is `usual` with no incident.
    #[inline]
    pub(super) fn over(&self, usual: f64) -> f64 {
        if self.fills_window { self.least } else { self.least.min(usual) }
    }
}

/// One incident on one edge.
#[derive(Clone, Debug)]
struct Layer {
    start: f64,
    end: f64,
    travel_time: Option<f64>,
    /// The arrival of the last vehicle to enter before the start, which none may overtake.
    floor: f64,
    /// The passage of a vehicle that is ready at the end, which may overtake none.
    after: Passage,
}

impl Layer {
    fn span(&self) -> Span {
        Span { start: self.start, end: self.end, travel_time: self.travel_time }
    }

    fn pass(&self, ready: f64) -> Passage {
        let Some(travel_time) = self.travel_time else { return self.after };
        let ramp = (self.after.arrival - self.end - travel_time).max(0.0)
            * (1.0 - (self.end - ready) / RAMP).max(0.0);
        Passage {
            entry: ready,
            arrival: (ready + travel_time + ramp).min(self.after.arrival).max(self.floor),
        }
    }

    /// `pass` for each time from `from` to `to`, which lie within the incident.
    fn curve(&self, from: f64, to: f64) -> Curve {
        let Some(travel_time) = self.travel_time else { return Curve::level(from, to, self.after.arrival) };
        let knot = |x: f64, y: f64| Knot { x, y };
        let ramp_start = self.end - RAMP;
        let free = Curve::through([
            knot(from.min(ramp_start), from.min(ramp_start) + travel_time),
            knot(ramp_start, ramp_start + travel_time),
            knot(self.end, self.after.arrival.max(self.end + travel_time)),
        ]);
        free.cut(from, to)
            .min(&Curve::level(from, to, self.after.arrival))
            .max(&Curve::level(from, to, self.floor))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Traffic {
    network: Network,
    /// The last layer that covers a time holds.
    layers: EdgeLists<Layer>,
    pub(super) static_times: Option<StaticTimes>,
    /// The latest start of an incident that is known ahead.
    pub(super) last_start: f64,
    /// No incident ends before this.
    first_end: f64,
}

impl Traffic {
    pub(crate) fn new(network: &Network) -> Self {
        Self {
            network: network.clone(),
            layers: EdgeLists::new(),
            static_times: None,
            last_start: 0.0,
            first_end: 0.0,
        }
    }

    pub(crate) fn network(&self) -> &Network {
        &self.network
    }

    pub(crate) fn has_incidents(&self) -> bool {
        !self.layers.is_empty()
    }

    /// A bound for each edge that has an incident.
    pub(super) fn incident_bounds(&self, window: Window) -> Vec<IncidentBound> {
        self.layers.iter().map(|(edge, layers)| IncidentBound::new(edge, layers, window)).collect()
    }

    /// Whether no incident lies on one of `edges`.
    #[inline]
    pub(super) fn is_clear(&self, edges: &[EdgeId]) -> bool {
        !self.has_incidents() || edges.iter().all(|&edge| self.layers_on(edge).is_empty())
    }

    /// Whether every one of `edges` takes its usual time.
    pub(super) fn is_usual(&self, edges: &[EdgeId]) -> bool {
        self.static_times.is_none() && self.is_clear(edges)
    }

    #[inline]
    pub(crate) fn pass(&self, edge: EdgeId, ready: f64) -> Passage {
        let travel_time = match self.static_times {
            None => return self.pass_under(self.layers_on(edge), edge, ready),
            Some(StaticTimes::FreeFlow) => self.network.edge(edge).travel_time.free_flow().0,
            Some(StaticTimes::At(time)) => {
                self.pass_under(self.layers_on(edge), edge, time.0).arrival - time.0
            }
        };
        Passage { entry: ready, arrival: ready + travel_time }
    }

    /// Starts loading what `pass` reads at about that time.
    #[inline]
    pub(crate) fn prefetch(&self, edge: EdgeId, ready: f64) {
        self.network.edge(edge).travel_time.prefetch(ready);
    }

    /// The entry time of `pass`, which needs no travel time.
    #[inline]
    pub(crate) fn entry(&self, edge: EdgeId, ready: f64) -> f64 {
        if self.layers_on(edge).is_empty() { ready } else { self.pass(edge, ready).entry }
    }

    /// The latest time to be ready for `edges` that arrives by `arrival`. If that is
    /// before `floor`, it is some time before `floor`.
    pub(super) fn drive_backward(&self, edges: &[EdgeId], arrival: f64, floor: f64) -> f64 {
        edges.iter().rev().fold(arrival, |time, &edge| {
            if time < floor {
                time
            } else if self.static_times.is_some() {
                time - self.pass(edge, 0.0).arrival
            } else if self.layers_on(edge).is_empty() {
                self.network.edge(edge).travel_time.latest_entry(time)
            } else {
                self.curve(edge, floor, time).latest(time).unwrap_or(f64::NEG_INFINITY)
            }
        })
    }

    /// `pass` for each time from `from` to `to`. The step where an incident starts becomes a ramp before it.
    pub(super) fn curve(&self, edge: EdgeId, from: f64, to: f64) -> Curve {
        let mut knots = Vec::new();
        let mut start = from;
        let layers = self.layers_on(edge);
        while start <= to && start.is_finite() {
            let later = layers.iter().map(|layer| layer.start).filter(|&next| next > start);
            let next = later.fold(f64::INFINITY, f64::min);
            let part = match layers.iter().rfind(|layer| layer.start <= start && start < layer.end) {
                Some(layer) => layer.curve(std::mem::replace(&mut start, layer.end), layer.end.min(to)),
                None => {
                    let end = if next <= to { start.max(next - RAMP) } else { to };
                    self.network.edge(edge).travel_time.curve(std::mem::replace(&mut start, next), end)
                }
            };
            knots.extend_from_slice(part.knots());
        }
        Curve::through(knots)
    }

    /// No vehicle that is ready within the window passes the edge faster.
    #[inline]
    pub(super) fn least(&self, edge: EdgeId, window: Window) -> f64 {
        let usual = self.network.edge(edge).travel_time.least(window.from, window.to);
        IncidentBound::new(edge, self.layers_on(edge), window).over(usual)
    }

    /// Whether `add` may make some passage faster than it is.
    pub(super) fn may_speed_up(&self, edge: EdgeId, incident: &Incident) -> bool {
        let slowest = || self.network.edge(edge).travel_time.most(incident.start.0, incident.end.0);
        let overlaps = || self.layers_on(edge).iter().any(|layer| incident.start.0 < layer.end);
        incident.travel_time.is_some_and(|time| overlaps() || time.0 < slowest())
    }

    /// Lays an incident over an edge.
    pub(super) fn add(&mut self, edge: EdgeId, incident: &Incident) {
        let start = incident.start.0;
        let end = incident.end.0;
        let travel_time = incident.travel_time.map(|time| time.0);
        let old = self.layers_on(edge);
        let after = self.pass_under(old, edge, end);
        let earlier = &old[..old.partition_point(|layer| layer.start < start)];
        let last_through = match earlier.iter().rfind(|layer| start < layer.end) {
            Some(closure) if closure.travel_time.is_none() => closure.floor,
            _ => self.pass_under(earlier, edge, start).arrival,
        };
        let floor = last_through.min(after.arrival);
        self.first_end = self.first_end.min(end);
        self.layers.push(edge, Layer { start, end, travel_time, floor, after });
    }

    /// Replaces all incidents by others, of which the last that covers a time holds. Returns the edges that change
    /// from `now` on, and whether some passage may be faster than it was.
    pub(super) fn replace(&mut self, incidents: &[Incident], now: f64) -> (Vec<EdgeId>, bool) {
        let mut by_edge: BTreeMap<EdgeId, Vec<Span>> =
            self.layers.iter().map(|(edge, _)| (edge, Vec::new())).collect();
        for incident in incidents {
            for edge in self.network.edges_between(incident.from, incident.to) {
                Span::of(incident).lay_over(by_edge.entry(edge).or_default());
            }
        }
        self.last_start = by_edge.values().flatten().map(|span| span.start).fold(0.0, f64::max);
        self.first_end = 0.0;
        let mut changed = Vec::new();
        let mut faster = false;
        for (edge, spans) in by_edge {
            let old: Vec<Span> =
                self.layers_on(edge).iter().filter_map(|layer| layer.span().from(now)).collect();
            let new: Vec<Span> = spans.iter().filter_map(|span| span.from(now)).collect();
            if old == new {
                continue;
            }
            let usual = &self.network.edge(edge).travel_time;
            let speeds_up =
                |span: &Span| span.travel_time.is_some_and(|time| time < usual.most(span.start, span.end));
            faster |= old.iter().any(|span| !new.contains(span)) || new.iter().any(speeds_up);
            changed.push(edge);
            self.layers.replace(edge, self.layers_of(edge, &spans));
        }
        (changed, faster)
    }

    /// The layers for spans that are in order and do not overlap. Each span's floor follows from those before it, and
    /// its `after` from those after it.
    fn layers_of(&self, edge: EdgeId, spans: &[Span]) -> Vec<Layer> {
        let mut layers: Vec<Layer> = Vec::new();
        for &Span { start, end, travel_time } in spans {
            let floor = match layers.last().filter(|before| before.end == start) {
                Some(before) => {
                    before.travel_time.map_or(before.floor, |time| before.floor.max(start + time))
                }
                None => self.pass_under(&[], edge, start).arrival,
            };
            layers.push(Layer {
                start,
                end,
                travel_time,
                floor,
                after: Passage { entry: end, arrival: end },
            });
        }
        for index in (0..layers.len()).rev() {
            let after = self.pass_under(&layers[index + 1..], edge, layers[index].end);
            layers[index].after = after;
            layers[index].floor = layers[index].floor.min(after.arrival);
        }
        layers
    }

    /// Drops the incidents that ended before `time`.
    pub(super) fn drop_incidents(&mut self, time: f64) {
        if time <= self.first_end {
            return;
        }
        self.first_end = f64::INFINITY;
        self.layers.retain(|layer| {
            let stays = layer.end >= time;
            self.first_end = self.first_end.min(if stays { layer.end } else { f64::INFINITY });
            stays
        });
    }

    #[inline]
    fn layers_on(&self, edge: EdgeId) -> &[Layer] {
        self.layers.get(edge)
    }

    #[inline]
    fn pass_under(&self, layers: &[Layer], edge: EdgeId, ready: f64) -> Passage {
        match layers.iter().rfind(|layer| layer.start <= ready && ready < layer.end) {
            Some(layer) => layer.pass(ready),
            None => Passage {
                entry: ready,
                arrival: ready + self.network.edge(edge).travel_time.at(Time(ready)).0,
            },
        }
    }
}
