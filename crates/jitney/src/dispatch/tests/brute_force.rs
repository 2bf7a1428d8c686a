//! The model written out once more, with Dijkstra's search and nothing else.

use std::collections::HashMap;

use crate::routing::Traffic;
use crate::testing::dijkstra;
use crate::*;

type Key = (RequestId, StopKind);

pub(super) struct BruteForce<'a> {
    dispatcher: &'a Dispatcher,
    traffic: &'a Traffic,
    known: HashMap<(NodeId, NodeId, u64), Option<Time>>,
}

/// When each stop starts, when the route finishes, and when the vehicle is back at its depot.
pub(super) struct Timed {
    pub(super) starts: HashMap<Key, Time>,
    finish: Time,
    end: Time,
}

impl<'a> BruteForce<'a> {
    pub(super) fn new(dispatcher: &'a Dispatcher) -> Self {
        let navigator = dispatcher.planner.as_ref().unwrap_or(&dispatcher.navigator);
        Self { dispatcher, traffic: &navigator.outlook.traffic, known: HashMap::new() }
    }

    fn arrival(&mut self, from: NodeId, to: NodeId, depart: Time) -> Option<Time> {
        *self
            .known
            .entry((from, to, depart.0.to_bits()))
            .or_insert_with(|| dijkstra(self.traffic, from, to, depart))
    }

    /// `None` if a stop is out of reach or the vehicle is overloaded.
    pub(super) fn drive(&mut self, state: &VehicleState, stops: &[Key]) -> Option<Timed> {
        let (rules, plan) = (self.dispatcher.rules(), self.dispatcher.plan(state.vehicle.id).unwrap());
        let (mut node, mut clock, mut load, mut starts) = (plan.node, plan.ready, plan.load, HashMap::new());
        for &(id, kind) in stops {
            let Booking { request, promise, .. } =
                state.bookings.iter().find(|b| b.request.id == id).unwrap();
            let (target, earliest) = match kind {
                StopKind::Pickup => (request.origin, promise.earliest),
                StopKind::Dropoff => (request.destination, Time::ZERO),
            };
            load =
                if kind == StopKind::Pickup { load.plus(&request.load) } else { load.minus(&request.load) };
            let start = self
                .arrival(node, target, clock)
                .filter(|_| load.fits_in(&state.vehicle.capacity))?
                .max(earliest);
            starts.insert((id, kind), start);
            (node, clock) =
                (target, start + rules.dwell + rules.dwell_per_rider * f64::from(request.load.get(0)));
        }
        let end = if stops.is_empty() {
            Time::ZERO
        } else {
            self.arrival(node, state.vehicle.depot.unwrap_or(node), clock)?
        };
        Some(Timed { starts, finish: clock, end })
    }

    /// The least cost for one vehicle, with every limit moved by `margin` seconds.
    pub(super) fn cost(&mut self, id: VehicleId, new: Booking, margin: f64) -> Option<f64> {
        let (rules, mut state) =
            (self.dispatcher.rules(), self.dispatcher.state(id).filter(|state| !state.leaving)?);
        state.bookings.push(new);
        let old = self.drive(&state, &state.stops).unwrap();
        let bound =
            rules.divert == Divert::Never && !state.stops.is_empty() && state.set_off < self.dispatcher.now();
        let mut costs = Vec::new();
        for i in usize::from(bound)..=state.stops.len() {
            for j in i..=state.stops.len() {
                let mut stops = state.stops.clone();
                stops.insert(j, (new.request.id, StopKind::Dropoff));
                stops.insert(i, (new.request.id, StopKind::Pickup));
                let Some(timed) = self.drive(&state, &stops) else { continue };
                // A limit that is already missed may be missed by no more.
                let keeps = |value: f64, limit: f64, before: Option<f64>| {
                    value <= limit.max(before.unwrap_or(0.0)) + margin
                };
                let mut feasible = keeps(timed.end.0, state.vehicle.shift_end.0, Some(old.end.0));
                let mut delay = 0.0;
                for Booking { request, promise, picked_up } in &state.bookings {
                    let times = |timed: &Timed| {
                        let start = |kind| timed.starts.get(&(request.id, kind)).map(|time| time.0);
                        start(StopKind::Pickup).or(picked_up.map(Time::seconds)).zip(start(StopKind::Dropoff))
                    };
                    let (Some((pickup, dropoff)), before) = (times(&timed), times(&old)) else { continue };
                    feasible &= keeps(pickup, promise.latest_pickup.0, before.map(|b| b.0))
                        && keeps(dropoff, promise.deadline.0, before.map(|b| b.1))
                        && keeps(dropoff - pickup, promise.max_ride_time.0, before.map(|b| b.1 - b.0));
                    delay += before.map_or(0.0, |before| dropoff - before.1);
                }
                let [pickup, dropoff] = [i, j + 1].map(|index| timed.starts[&stops[index]]);
                let added = (timed.finish - old.finish).0;
                costs.extend(feasible.then(|| match rules.objective {
                    Objective::AddedTime => added,
                    Objective::FinishTime => timed.finish.0,
                    Objective::Weighted => {
                        rules.vehicle_weight * added
                            + rules.wait_weight * (pickup - new.promise.earliest).0
                            + rules.ride_weight * (dropoff - pickup).0
                            + rules.delay_weight * delay
                    }
                }));
            }
        }
        costs.into_iter().reduce(f64::min)
    }

    /// The least cost over the fleet.
    pub(super) fn best(&mut self, new: Booking, margin: f64) -> Option<f64> {
        self.dispatcher.vehicles().filter_map(|id| self.cost(id, new, margin)).reduce(f64::min)
    }
}
