//! Shorthand for the tests.

use jitney::*;

pub(crate) fn at(seconds: f64) -> Time {
    Time::from_seconds(seconds)
}

pub(crate) fn span(seconds: f64) -> Duration {
    Duration::from_seconds(seconds)
}

pub(crate) fn node(index: u32) -> NodeId {
    NodeId::from_index(index)
}

pub(crate) fn fixed(seconds: f64) -> TravelTime {
    TravelTime::constant(span(seconds)).unwrap()
}

pub(crate) fn daily(points: &[(f64, f64)]) -> TravelTime {
    TravelTime::daily(points.iter().map(|&(time, seconds)| (at(time), span(seconds)))).unwrap()
}

/// Nodes `0..count`, and directed edges of 1 km.
pub(crate) fn roads(count: u32, edges: impl IntoIterator<Item = (u32, u32, TravelTime)>) -> Router {
    let mut builder = NetworkBuilder::default();
    for index in 0..count {
        builder.add_node(&index.to_string(), None).unwrap();
    }
    for (from, to, travel_time) in edges {
        builder.add_edge(node(from), node(to), 1000.0, travel_time).unwrap();
    }
    Router::new(&builder.build())
}

/// A two-way street of nodes 0 to 9, 100 s apart, and an island, node 10.
pub(crate) fn street() -> Router {
    roads(11, (0..9).flat_map(|k| [(k, k + 1, fixed(100.0)), (k + 1, k, fixed(100.0))]))
}

/// The default rules with no dwell, and then these.
pub(crate) fn rules(settings: &[(&str, &str)]) -> Rules {
    let mut rules = Rules::default();
    for (name, value) in [("dwell", "0")].iter().chain(settings) {
        rules.set(name, value).unwrap();
    }
    rules
}

pub(crate) fn van(id: u64, start: u32) -> Vehicle {
    Vehicle::new(VehicleId(id), node(start), 4)
}

pub(crate) fn ride(id: u64, from: u32, to: u32) -> Request {
    Request::new(RequestId(id), node(from), node(to))
}

pub(crate) fn dispatcher(router: &Router, settings: &[(&str, &str)], vehicles: &[Vehicle]) -> Dispatcher {
    let mut dispatcher = Dispatcher::new(router, rules(settings)).unwrap();
    vehicles.iter().for_each(|&vehicle| dispatcher.add_vehicle(vehicle).unwrap());
    dispatcher
}

pub(crate) fn scenario(vehicles: &[Vehicle], trips: &[(f64, Request)]) -> Scenario {
    let mut scenario = Scenario::default();
    scenario.vehicles = vehicles.to_vec();
    scenario.trips = trips.iter().map(|&(time, request)| Trip::new(at(time), request)).collect();
    scenario
}

pub(crate) fn simulate(router: &Router, settings: &[(&str, &str)], scenario: Scenario) -> Outcome {
    let ids: Vec<_> = scenario.vehicles.iter().map(|vehicle| vehicle.id).collect();
    let mut simulation = Simulation::new(router, rules(settings), scenario).unwrap();
    simulation.record_tracks(&ids);
    simulation.finish()
}

/// The vehicle, the pickup and the drop-off of a quote.
pub(crate) fn offer(quote: Result<Quote, Rejection>) -> (u64, f64, f64) {
    let quote = quote.unwrap();
    (quote.vehicle.0, round(quote.pickup_time), round(quote.dropoff_time))
}

/// The same of a served trip.
pub(crate) fn served(outcome: &Outcome, trip: usize) -> (u64, f64, f64) {
    let Status::Served { vehicle, pickup_time, dropoff_time, .. } = outcome.trips[trip].status else {
        panic!("trip {trip} is {:?}", outcome.trips[trip].status);
    };
    (vehicle.0, round(pickup_time), round(dropoff_time))
}

/// A vehicle's track as nodes and arrivals.
pub(crate) fn track(outcome: &Outcome, vehicle: usize) -> Vec<(usize, f64)> {
    outcome.vehicles[vehicle].track.iter().map(|visit| (visit.node.index(), round(visit.arrival))).collect()
}

pub(crate) fn round(time: Time) -> f64 {
    (time.seconds() * 1e6).round() / 1e6
}
