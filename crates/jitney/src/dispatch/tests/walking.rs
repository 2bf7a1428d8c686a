//! Stops and areas, against a brute force over all pairs of stops.

use std::sync::Arc;

use super::brute_force::BruteForce;
use super::properties::seeds;
use super::world::World;
use crate::dispatch::admission::{Admitted, admit};
use crate::dispatch::stop_pairs::{Choice, StopPairs};
use crate::*;

const TOLERANCE: f64 = 1e-4;

/// Makes a random half of the nodes stops, and returns them. Every edge is a footway.
pub(super) fn add_stops(world: &mut World) -> Vec<NodeId> {
    let network = world.router.network().clone();
    let nodes: Vec<NodeId> = network.nodes().filter(|_| world.rng.bool()).collect();
    let footways =
        network.edges().iter().map(|edge| Footway { ends: [edge.from, edge.to], length_m: edge.length_m });
    world.rules.coverage.stops = Some(Arc::new(Stops::new(nodes.iter().map(|&node| (node, None)), footways)));
    world.rules.max_walk = [100.0, 200.0, 250.0][world.rng.usize(0..3)];
    world.rules.walk_speed = [1.2, 4.0, 20.0][world.rng.usize(0..3)];
    world.rules.walk_weight = [0.0, 0.3, 1.0][world.rng.usize(0..3)];
    world.rules.shared_dwell |= world.rng.bool();
    nodes
}

/// The stops in reach of a door with the walk to each, by relaxing every edge until nothing changes.
fn in_reach(world: &World, stops: &[NodeId], door: NodeId) -> Vec<(NodeId, Duration)> {
    let network = world.router.network();
    let mut metres = vec![f64::INFINITY; network.nodes().len()];
    metres[door.index()] = 0.0;
    let mut before = Vec::new();
    while before != metres {
        before.clone_from(&metres);
        for edge in network.edges() {
            for [from, to] in [[edge.from, edge.to], [edge.to, edge.from]] {
                metres[to.index()] = metres[to.index()].min(metres[from.index()] + edge.length_m);
            }
        }
    }
    let near = stops.iter().filter(|stop| metres[stop.index()] <= world.rules.max_walk);
    near.map(|&stop| (stop, Duration(metres[stop.index()] / world.rules.walk_speed))).collect()
}

/// The promise that the request would have from door to door.
fn door_promise(world: &World, request: &Request) -> Option<Promise> {
    let rules = Rules { coverage: Coverage::default(), ..world.rules.clone() };
    let mut without_vehicles = Dispatcher::new(&world.router, rules).unwrap();
    without_vehicles.advance(world.now).unwrap();
    without_vehicles.quote(request).unwrap_err().promise
}

/// A booking for each pair of stops, with the cost of its walks.
fn pairs(world: &World, stops: &[NodeId], request: &Request, promise: Promise) -> Vec<(Booking, f64)> {
    let mut pairs = Vec::new();
    let dropoffs = in_reach(world, stops, request.destination);
    for (origin, to) in in_reach(world, stops, request.origin) {
        for &(destination, from) in dropoffs.iter().filter(|dropoff| dropoff.0 != origin) {
            let promise =
                Promise { earliest: promise.earliest + to, deadline: promise.deadline - from, ..promise };
            let booking = Booking::new(Request { origin, destination, ..*request }, promise);
            pairs.push((booking, (to + from).0 * world.rules.walk_weight));
        }
    }
    pairs
}

#[test]
fn a_decision_is_the_best_over_all_pairs_of_stops() {
    let mut passed_the_nearest = 0;
    for seed in seeds(120).filter(|seed| seed % 16 != 5 || seed % 64 == 5) {
        let mut world = World::new(seed, seed % 2 == 0);
        let stops = add_stops(&mut world);
        let mut dispatcher = world.dispatcher();
        for _ in 0..10 {
            dispatcher.advance(world.tick()).unwrap();
            let request = world.request();
            let Some(promise) = door_promise(&world, &request) else { continue };
            let pairs = pairs(&world, &stops, &request, promise);
            let answer = dispatcher.quote(&request);
            let mut brute = BruteForce::new(&dispatcher);
            let mut best = |margin, moves_break| {
                let costs = pairs
                    .iter()
                    .filter_map(|&(pair, walks)| Some(brute.best(pair, margin, moves_break)? + walks));
                costs.fold(f64::INFINITY, f64::min)
            };
            let moves_break = answer.as_ref().map_or(true, |quote| quote.placement.break_move.is_some());
            assert!(
                !moves_break || best(1e-8, false).is_infinite(),
                "seed {seed}: {answer:?} misses a place"
            );
            let [loose, strict] = [1e-5, 1e-8].map(|margin| best(margin, moves_break));
            let cost = answer.as_ref().map_or(f64::INFINITY, |quote| quote.cost);
            assert!(
                loose - TOLERANCE <= cost && cost <= strict + TOLERANCE,
                "seed {seed}: {answer:?}, but brute force gives {strict}"
            );

            let choice = |quote: &Quote| (quote.vehicle, quote.promise.walks, quote.placement);
            let unpruned = dispatcher.trial(&request, Algorithm::Cubic, false).answer;
            assert_eq!(unpruned.as_ref().map(choice), answer.as_ref().map(choice), "seed {seed}");
            if let Ok(quote) = dispatcher.dispatch(&request) {
                let walks = quote.promise.walking().0 * world.rules.walk_weight;
                passed_the_nearest += u32::from(pairs.iter().any(|pair| pair.1 < walks - TOLERANCE));
            }
        }
    }
    assert!(passed_the_nearest > 10, "only {passed_the_nearest} riders walked past their nearest stops");
}

#[test]
fn the_best_few_vehicles_are_those_of_a_search_of_each_pair() {
    for seed in seeds(100) {
        let mut world = World::new(seed, seed % 3 > 0);
        add_stops(&mut world);
        if seed % 5 == 0 {
            world.rules.plan_with = if world.rng.bool() { PlanWith::FreeFlow } else { PlanWith::Snapshot };
        }
        let mut dispatcher = world.dispatcher();
        for _ in 0..15 {
            dispatcher.advance(world.tick()).unwrap();
            let request = world.request();
            let engine = &mut dispatcher.engine;
            let Ok(Admitted { booking, .. }) = admit(engine, &request) else { continue };
            let Ok(Some(pairs)) = StopPairs::of(&engine.rules, &booking) else { continue };
            let count = world.rng.usize(1..4);
            let places = |choices: Vec<Choice>| -> Vec<_> {
                choices
                    .iter()
                    .map(|choice| (choice.booking.promise.walks, choice.insertion.placement))
                    .collect()
            };
            let among = (world.rng.u8(0..4) == 0).then_some(&[0][..]);
            let plain = pairs.search_each(engine, among, count);
            assert_eq!(places(pairs.search(engine, among, count)), places(plain), "seed {seed}");
            _ = dispatcher.dispatch(&request);
        }
    }
}

#[test]
fn of_two_pickups_that_cost_the_same_the_nearer_wins() {
    // Riders who walk on along the vehicle's way only spend their wait on foot, and get off at the same time.
    for metres in 100..130 {
        let mut builder = NetworkBuilder::default();
        let nodes = ["van", "door", "corner", "end"].map(|name| builder.add_node(name, None).unwrap());
        for pair in nodes.windows(2) {
            builder
                .add_edge(pair[0], pair[1], 1000.0, TravelTime::constant(Duration(200.7)).unwrap())
                .unwrap();
        }
        let footway = Footway { ends: [nodes[1], nodes[2]], length_m: f64::from(metres) };
        let mut rules = Rules { objective: Objective::Weighted, ..Rules::default() };
        rules.coverage.stops = Some(Arc::new(Stops::new(nodes.map(|node| (node, None)), [footway])));
        let mut dispatcher = Dispatcher::new(&Router::on_demand(&builder.build()), rules).unwrap();
        dispatcher.add_vehicle(Vehicle::new(VehicleId(0), nodes[0], 4)).unwrap();
        let quote = dispatcher.quote(&Request::new(RequestId(0), nodes[1], nodes[3])).unwrap();
        assert_eq!(quote.request.origin, nodes[1], "{metres} m");
    }
}

#[test]
fn making_room_chooses_among_the_stops() {
    let mut passed_the_nearest = 0;
    for seed in seeds(150) {
        let mut world = World::new(seed, false);
        add_stops(&mut world);
        world.rules.improve = true;
        world.rules.freeze = Duration::ZERO;
        let mut dispatcher = world.dispatcher();
        for _ in 0..30 {
            dispatcher.advance(world.tick()).unwrap();
            let request = world.request();
            let nearest = dispatcher.quote(&request).err().and_then(|rejection| rejection.promise);
            if let (Some(nearest), Ok(quote)) = (nearest, dispatcher.dispatch(&request)) {
                assert_eq!(
                    dispatcher.ride(request.id).unwrap().booking.promise,
                    quote.promise,
                    "seed {seed}"
                );
                passed_the_nearest += u32::from(quote.promise.walking() > nearest.walking());
            }
        }
    }
    assert!(passed_the_nearest > 2, "only {passed_the_nearest} riders walked past their nearest stops");
}

#[test]
fn improving_keeps_riders_at_their_stops_and_vehicles_in_their_areas() {
    let mut checked = 0;
    for seed in seeds(60) {
        let mut world = World::new(seed, false);
        let stops = add_stops(&mut world);
        let network = world.router.network().clone();
        let inner: Vec<NodeId> = network.nodes().filter(|_| world.rng.u32(0..4) > 0).collect();
        let areas = [ServiceArea::new(None, inner.iter().copied()), ServiceArea::new(None, network.nodes())];
        world.rules.coverage.areas = areas.into();
        world.rules.improve = true;
        let mut dispatcher = world.dispatcher();
        let bound = [world.vehicle(), world.vehicle()].map(|vehicle| Vehicle { area: Some(0), ..vehicle });
        bound.into_iter().for_each(|vehicle| dispatcher.add_vehicle(vehicle).unwrap());
        let mut booked = Vec::new();
        for _ in 0..20 {
            dispatcher.advance(world.tick()).unwrap();
            let request = world.request();
            booked.extend(dispatcher.dispatch(&request).map(|quote| (request, quote.request)));
            while dispatcher.improve() {}
            for (asked, told) in &booked {
                let Some(ride) = dispatcher.ride(asked.id) else { continue };
                assert_eq!(ride.booking.request, *told, "seed {seed}");
                assert!(stops.contains(&told.origin) && stops.contains(&told.destination), "seed {seed}");
                if bound.iter().any(|vehicle| vehicle.id == ride.vehicle) {
                    assert!(
                        inner.contains(&asked.origin) && inner.contains(&asked.destination),
                        "seed {seed}"
                    );
                    checked += 1;
                }
            }
        }
    }
    assert!(checked > 50, "vehicles with an area had only {checked} rides");
}
