//! Policies of one's own, on random days.

use super::properties::seeds;
use super::walking::add_stops;
use super::world::World;
use crate::testing::random_incident;
use crate::*;

/// A world in which a third of the seeds have stops, and a quarter improve their plans.
fn world(seed: u64) -> World {
    let mut world = World::new(seed, seed.is_multiple_of(2));
    world.rules.improve = seed % 4 == 1;
    if seed.is_multiple_of(3) {
        add_stops(&mut world);
    }
    world
}

/// Vehicles, shifts and requests. Nothing in it can make a rider late.
fn calm_day(world: &mut World) -> Scenario {
    let mut day = Scenario::default();
    for _ in 0..world.rng.u32(2..5) {
        let vehicle = Vehicle { depot: None, ..world.vehicle() };
        day.vehicles.push(vehicle);
        day.shifts.extend(world.shifts().into_iter().take(1).map(|shift| (vehicle.id, shift)));
    }
    for _ in 0..16 {
        let time = world.tick();
        day.trips.push(Trip::new(time, world.request()));
    }
    day
}

fn eventful_day(world: &mut World) -> Scenario {
    let mut day = calm_day(world);
    for trip in &mut day.trips {
        let soon = trip.time + Duration(f64::from(50 * world.rng.u32(0..4)));
        match world.rng.u32(0..12) {
            0 => trip.cancel_time = Some(soon),
            1 => trip.no_show = true,
            2 => trip.request.origin = NodeId::NOWHERE,
            3 => day.changes.push((soon, FleetChange::Join(world.vehicle()))),
            4 => day.changes.push((soon, FleetChange::Leave(day.vehicles[0].id))),
            5 => day.incidents.extend(random_incident(&mut world.rng, world.router.network(), soon)),
            _ => {}
        }
    }
    day
}

fn start(world: &World, day: &Scenario) -> Simulation {
    let mut simulation = Simulation::new(&world.router, world.rules.clone(), day.clone()).unwrap();
    simulation.record_tracks(&Vec::from_iter(day.vehicles.iter().map(|vehicle| vehicle.id)));
    simulation
}

fn endings(outcome: &Outcome) -> Vec<(Status, Option<Promise>)> {
    outcome.trips.iter().map(|trip| (trip.status, trip.promise)).collect()
}

fn served(outcome: &Outcome) -> usize {
    outcome.trips.iter().filter(|trip| matches!(trip.status, Status::Served { .. })).count()
}

#[test]
fn a_policy_that_only_dispatches_changes_nothing_and_neither_do_its_clones() {
    let mut rides = 0;
    for seed in seeds(120) {
        let mut world = world(seed);
        let day = eventful_day(&mut world);
        let mut simulation = start(&world, &day);
        while let Some(Turn::Request(request)) = simulation.next_turn() {
            let mut copy = simulation.dispatcher().clone();
            _ = copy.dispatch(&world.request());
            copy.advance(copy.now() + Duration(300.0)).unwrap();
            _ = simulation.dispatcher().dispatch(&request);
        }
        let own = simulation.finish();
        let built_in = start(&world, &day).finish();
        assert_eq!(endings(&own), endings(&built_in), "seed {seed}");
        assert_eq!(own.vehicles, built_in.vehicles, "seed {seed}");
        rides += served(&own);
    }
    assert!(rides > 120, "the days are too hard: {rides} served");
}

#[test]
fn a_dispatcher_has_the_result_of_the_simulation_that_makes_the_same_calls() {
    for seed in seeds(120) {
        let mut world = world(seed);
        let day = calm_day(&mut world);
        let mut dispatcher = Dispatcher::recording(&world.router, world.rules.clone()).unwrap();
        day.vehicles.iter().for_each(|&vehicle| dispatcher.add_vehicle(vehicle).unwrap());
        day.shifts.iter().for_each(|&(id, shift)| dispatcher.set_shifts(id, &[shift]).unwrap());
        for trip in &day.trips {
            while let Some(due) = dispatcher.next_improvement().filter(|&due| due < trip.time) {
                dispatcher.advance(due).unwrap();
                while dispatcher.improve() {}
            }
            dispatcher.advance(trip.time).unwrap();
            _ = dispatcher.dispatch(&trip.request);
            while dispatcher.improve() {}
            dispatcher.take_events();
        }
        let (scenario, own) = dispatcher.result().unwrap();
        let simulated = start(&world, &day).finish();
        assert_eq!(scenario.trips, day.trips, "seed {seed}");
        assert_eq!(endings(&own), endings(&simulated), "seed {seed}");
        assert_eq!(own.vehicles, simulated.vehicles, "seed {seed}");
    }
}

#[test]
fn quotes_among_some_vehicles_are_their_verdicts_and_fill_the_matrix() {
    let mut offers = 0;
    for seed in seeds(100) {
        let mut world = World::new(seed, seed.is_multiple_of(2));
        let mut dispatcher = world.dispatcher();
        for _ in 0..8 {
            dispatcher.advance(world.tick()).unwrap();
            let request = world.request();
            let vehicles: Vec<_> = dispatcher.vehicles().collect();
            for verdict in dispatcher.explain(&request, 10).unwrap_or_default() {
                let alone = dispatcher.quotes_among(&request, &[verdict.vehicle], 3).unwrap_or_default();
                let place = |quote: &Quote| (quote.vehicle, quote.pickup_position, quote.dropoff_position);
                let expected = Vec::from_iter(verdict.result.iter().map(place));
                assert_eq!(Vec::from_iter(alone.iter().map(place)), expected, "seed {seed}");
                offers += alone.len();
            }
            let quotes = dispatcher.quotes(&request, 10).unwrap_or_default();
            let cost =
                |&id| quotes.iter().find(|quote| quote.vehicle == id).map_or(f64::INFINITY, |own| own.cost);
            let matrix = dispatcher.quote_matrix(&[request], &vehicles, 10);
            assert_eq!(matrix.cost, Vec::from_iter(vehicles.iter().map(cost)), "seed {seed}");
            _ = dispatcher.dispatch(&request);
        }
    }
    assert!(offers > 100, "the days are too hard: {offers} offers");
}

/// How often the random policy's calls took effect.
#[derive(Debug, Default)]
struct Effects {
    booked_late: u32,
    repositioned: u32,
    reassigned: u32,
    improved: u64,
}

fn act_at_random(world: &mut World, dispatcher: &mut Dispatcher, day: &Scenario, effects: &mut Effects) {
    let vehicle = day.vehicles[world.rng.usize(..day.vehicles.len())].id;
    let booking = world.rng.choice(Vec::from_iter(dispatcher.waiting()));
    let request = world.rng.choice(dispatcher.undecided());
    match (world.rng.u32(0..10), booking, request) {
        (0, ..) => effects.repositioned += u32::from(dispatcher.reposition(vehicle, world.node()).unwrap()),
        (1 | 2, Some(id), _) => effects.reassigned += u32::from(dispatcher.reassign(id, vehicle).unwrap()),
        (3, Some(id), _) => dispatcher.improve_around(&[id]).unwrap(),
        (4, Some(id), _) => dispatcher.pin(id, world.rng.bool()).unwrap(),
        (5, _, Some(request)) if world.rng.u32(0..4) == 0 => _ = dispatcher.reject(&request).unwrap(),
        (6, _, Some(request)) => _ = dispatcher.dispatch(&request),
        (7.., _, Some(request)) => {
            let Some(quote) = dispatcher.quotes(&request, 3).ok().and_then(|mut all| all.pop()) else {
                return;
            };
            let walk = quote.promise.walks.map_or(Duration::ZERO, |walks| walks.to_pickup);
            assert!((dispatcher.now() + walk).keeps(quote.pickup_time), "{quote:?}");
            dispatcher.book(&quote).unwrap();
            let is_older = |trip: &Trip| trip.request == request && trip.time < dispatcher.now();
            effects.booked_late += u32::from(day.trips.iter().any(is_older));
        }
        _ => {}
    }
}

#[test]
fn no_policy_breaks_a_promise_or_loosens_a_limit() {
    let mut effects = Effects::default();
    for seed in seeds(200) {
        let mut world = world(seed);
        let day = calm_day(&mut world);
        let mut simulation = start(&world, &day);
        simulation.set_interval(Duration(120.0)).unwrap();
        while simulation.next_turn().is_some() {
            (0..3).for_each(|_| act_at_random(&mut world, simulation.dispatcher(), &day, &mut effects));
        }
        let outcome = simulation.finish();
        effects.improved += if world.rules.improve { 0 } else { outcome.improvement.moved };
        let built_in = start(&world, &day).finish();
        for (own, usual) in outcome.trips.iter().zip(&built_in.trips) {
            match own.status {
                Status::Served { lateness, .. } => assert_eq!(lateness, Duration::ZERO, "seed {seed}"),
                Status::Rejected(_) => continue,
                other => panic!("seed {seed}: {other:?}"),
            }
            let [own, usual] = [own, usual].map(|trip| trip.promise.unwrap().door_to_door().deadline);
            assert!(own.keeps(usual), "seed {seed}: the deadline {usual} became {own}");
        }
    }
    let Effects { booked_late, repositioned, reassigned, improved } = effects;
    assert!(booked_late > 20 && repositioned > 20 && reassigned > 20 && improved > 0, "{effects:?}");
}
