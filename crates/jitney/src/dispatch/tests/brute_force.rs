//! The model written out once more, with Dijkstra's search and nothing else.

use std::collections::HashMap;

use crate::routing::Traffic;
use crate::testing::dijkstra;
use crate::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Step {
    Stop(RequestId, StopKind),
    Rest(Rest),
}

pub(super) struct BruteForce<'a> {
    dispatcher: &'a Dispatcher,
    traffic: &'a Traffic,
    arrivals: HashMap<(NodeId, NodeId, u64), Option<Time>>,
    departures: HashMap<(NodeId, NodeId, u64), Time>,
}

#[derive(Default)]
pub(super) struct Timed {
    pub(super) starts: HashMap<(RequestId, StopKind), Time>,
    /// For each rest: the time to which its limit applies, and the limit.
    pub(super) rests: Vec<(Time, Time)>,
    /// When the vehicle sets off for its first step, if it is held back.
    first_set_off: Option<Time>,
    finish: Time,
    vehicle_time: Duration,
}

/// A vehicle's stops and rests, in driving order.
pub(super) fn steps(state: &VehicleState) -> Vec<Step> {
    let mut steps: Vec<Step> = state.stops.iter().map(|&(id, kind)| Step::Stop(id, kind)).collect();
    state.rests.iter().rev().for_each(|&(position, rest)| steps.insert(position, Step::Rest(rest)));
    if state.rests.is_empty() {
        let end = if state.leaving { Time::NEVER } else { state.vehicle.shift_end };
        steps.push(Step::Rest(Rest::ShiftEnd { end, next_start: Time::NEVER }));
    }
    steps
}

impl<'a> BruteForce<'a> {
    pub(super) fn new(dispatcher: &'a Dispatcher) -> Self {
        let context = dispatcher.engine.planned_times.as_ref().unwrap_or(&dispatcher.engine.context);
        Self {
            dispatcher,
            traffic: &context.bounds.traffic,
            arrivals: HashMap::new(),
            departures: HashMap::new(),
        }
    }

    fn arrival(&mut self, from: NodeId, to: NodeId, depart: Time) -> Option<Time> {
        *self
            .arrivals
            .entry((from, to, depart.0.to_bits()))
            .or_insert_with(|| dijkstra(self.traffic, from, to, depart))
    }

    /// By halving, from a departure that is early enough.
    fn latest_departure(&mut self, from: NodeId, to: NodeId, early: Time, arrival: Time) -> Time {
        *self.departures.entry((from, to, arrival.0.to_bits())).or_insert_with(|| {
            let mut range = early..arrival;
            while (range.end - range.start).0 > 1e-8 {
                let middle = range.start + (range.end - range.start) * 0.5;
                let in_time = dijkstra(self.traffic, from, to, middle).unwrap().0 <= arrival.0 + 1e-9;
                range = if in_time { middle..range.end } else { range.start..middle };
            }
            range.start
        })
    }

    /// `None` if a step is out of reach, the vehicle is overloaded, or it has riders on board at a rest.
    pub(super) fn drive(&mut self, state: &VehicleState, steps: &[Step]) -> Option<Timed> {
        let rules = self.dispatcher.rules();
        let now = self.dispatcher.now();
        let Plan { mut node, ready: mut clock, mut load, .. } =
            self.dispatcher.plan(state.vehicle.id).unwrap();
        let mut dwelling_since = state.shared_from.filter(|_| now < state.ready).map(|time| time.max(now));
        let mut timed = Timed { finish: clock, ..Timed::default() };
        for (index, step) in steps.iter().enumerate() {
            let (id, kind) = match *step {
                Step::Stop(id, kind) => (id, kind),
                Step::Rest(_) if !load.is_empty() => return None,
                Step::Rest(Rest::Break(window)) => {
                    timed.rests.push((clock.max(window.earliest), window.latest));
                    clock = clock.max(window.earliest) + window.duration;
                    dwelling_since = None;
                    continue;
                }
                Step::Rest(Rest::ShiftEnd { end, next_start }) => {
                    let depot = state.vehicle.depot.unwrap_or(node);
                    let arrival = self.arrival(node, depot, clock)?;
                    timed.rests.push((if index == 0 { Time::ZERO } else { arrival }, end));
                    node = depot;
                    clock = arrival.max(next_start);
                    dwelling_since = None;
                    continue;
                }
            };
            let Booking { request, promise, .. } =
                state.bookings.iter().find(|b| b.request.id == id).unwrap();
            let is_pickup = kind == StopKind::Pickup;
            let target = if is_pickup { request.origin } else { request.destination };
            let earliest = if is_pickup { promise.earliest } else { Time::ZERO };
            load = if is_pickup { load.plus(&request.load) } else { load.minus(&request.load) };
            let mut arrival =
                self.arrival(node, target, clock).filter(|_| load.fits_in(&state.vehicle.capacity))?;
            let mut set_off = clock;
            let wanted = earliest - rules.arrive_early;
            if is_pickup && arrival.0 < wanted.0 - 1e-7 {
                set_off =
                    if node == target { wanted } else { self.latest_departure(node, target, clock, wanted) };
                arrival = wanted;
                timed.first_set_off = timed.first_set_off.or((index == 0).then_some(set_off));
            } else if is_pickup && index == 0 && arrival.0 < wanted.0 + 1e-7 && state.ready < now {
                // It has been held back until this very moment.
                timed.first_set_off = Some(now);
            }
            let own = rules.dwell_per_rider * f64::from(request.load.get(0)) + request.boarding_time;
            let shared = dwelling_since.filter(|_| node == target);
            let start = shared.unwrap_or(arrival).max(earliest);
            let departure = (start + rules.dwell).max(clock) + own;
            timed.vehicle_time += (arrival - set_off) + (departure - start.max(clock));
            timed.starts.insert((id, kind), start);
            timed.finish = departure;
            node = target;
            clock = departure;
            dwelling_since = rules.shared_dwell.then_some(start);
        }
        Some(timed)
    }

    /// The least cost for one vehicle, with every limit moved by `margin` seconds. With `moves_break`, one break
    /// first goes to another place between the rests around it.
    fn cost(&mut self, id: VehicleId, new: Booking, margin: f64, moves_break: bool) -> Option<f64> {
        let mut state = self.dispatcher.state(id).filter(|state| !state.leaving)?;
        state.bookings.push(new);
        let planned = steps(&state);
        let old = self.drive(&state, &planned).unwrap();
        let has_set_off = old.first_set_off.unwrap_or(state.set_off).0 < self.dispatcher.now().0 - 1e-7;
        let is_fixed = self.dispatcher.rules().divert == Divert::Never
            && matches!(planned[0], Step::Stop(..))
            && has_set_off;
        let first = usize::from(is_fixed);
        let mut orders = if moves_break { break_moves(&planned, first) } else { vec![planned] };
        orders.retain(|order| {
            self.drive(&state, order).is_some_and(|timed| keeps_limits(&state, &timed, &old, margin))
        });
        let mut costs = Vec::new();
        for order in orders {
            for i in first..order.len() {
                for j in i..order.len() {
                    let mut steps = order.clone();
                    steps.insert(j, Step::Stop(new.request.id, StopKind::Dropoff));
                    steps.insert(i, Step::Stop(new.request.id, StopKind::Pickup));
                    let timed =
                        self.drive(&state, &steps).filter(|timed| keeps_limits(&state, timed, &old, margin));
                    costs.extend(timed.map(|timed| objective(self.dispatcher.rules(), &new, &timed, &old)));
                }
            }
        }
        costs.into_iter().reduce(f64::min)
    }

    /// The least cost over the fleet.
    pub(super) fn best(&mut self, new: Booking, margin: f64, moves_break: bool) -> Option<f64> {
        self.dispatcher.vehicles().filter_map(|id| self.cost(id, new, margin, moves_break)).reduce(f64::min)
    }
}

fn break_moves(planned: &[Step], first: usize) -> Vec<Vec<Step>> {
    let mut orders = Vec::new();
    for from in (0..planned.len()).filter(|&from| matches!(planned[from], Step::Rest(Rest::Break(_)))) {
        for to in (first..planned.len()).filter(|&to| to != from) {
            let passes_only_stops =
                (from.min(to)..=from.max(to)).all(|at| at == from || matches!(planned[at], Step::Stop(..)));
            let mut order = planned.to_vec();
            let moved = order.remove(from);
            order.insert(to, moved);
            orders.extend(passes_only_stops.then_some(order));
        }
    }
    orders
}

/// A limit that is already missed may be missed by no more.
fn keeps_limits(state: &VehicleState, timed: &Timed, old: &Timed, margin: f64) -> bool {
    let keeps =
        |value: f64, limit: f64, before: Option<f64>| value <= limit.max(before.unwrap_or(0.0)) + margin;
    let keeps_promise = |Booking { request, promise, picked_up, .. }: &Booking| {
        let times = |timed: &Timed| {
            let start = |kind| timed.starts.get(&(request.id, kind)).map(|time| time.0);
            start(StopKind::Pickup).or(picked_up.map(Time::seconds)).zip(start(StopKind::Dropoff))
        };
        let before = times(old);
        times(timed).is_none_or(|(pickup, dropoff)| {
            keeps(pickup, promise.latest_pickup.0, before.map(|b| b.0))
                && keeps(dropoff, promise.deadline.0, before.map(|b| b.1))
                && keeps(dropoff - pickup, promise.max_ride_time.0, before.map(|b| b.1 - b.0))
        })
    };
    state.bookings.iter().all(keeps_promise)
        && timed.rests.iter().zip(&old.rests).all(|(own, old)| keeps(own.0.0, own.1.0, Some(old.0.0)))
}

fn objective(rules: &Rules, new: &Booking, timed: &Timed, old: &Timed) -> f64 {
    let [pickup, dropoff] =
        [StopKind::Pickup, StopKind::Dropoff].map(|kind| timed.starts[&(new.request.id, kind)]);
    let others = old.starts.iter().filter(|(key, _)| key.1 == StopKind::Dropoff);
    let delay: f64 = others.map(|(key, &start)| (timed.starts[key] - start).0).sum();
    let riders = rules.wait_weight * (pickup - new.promise.earliest).0
        + rules.ride_weight * (dropoff - pickup).0
        + rules.delay_weight * delay;
    let added = (timed.finish - old.finish).0;
    let vehicle_time = (timed.vehicle_time - old.vehicle_time).0;
    match rules.objective {
        Objective::VehicleTime => vehicle_time,
        Objective::AddedTime => added,
        Objective::FinishTime => timed.finish.0,
        Objective::Weighted => rules.vehicle_weight * vehicle_time + riders,
        Objective::WeightedAddedTime => rules.vehicle_weight * added + riders,
    }
}
