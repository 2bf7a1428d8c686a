//! A day that is planned in advance keeps every limit when it is played.

use std::ops::ControlFlow;

use super::properties::seeds;
use super::world::World;
use crate::*;

fn assert_vehicle_keeps_limits(world: &World, scenario: &Scenario, day: &VehicleOutcome, seed: u64) {
    let vehicle = scenario.vehicles.iter().find(|vehicle| vehicle.id == day.id).unwrap();
    let shifts: Vec<Shift> = scenario.shifts.iter().filter(|own| own.0 == day.id).map(|own| own.1).collect();
    let mut load = Load::default();
    for stop in &day.stops {
        let request = scenario.trips.iter().find(|trip| trip.request.id == stop.request).unwrap().request;
        load =
            if stop.kind == StopKind::Pickup { load.plus(&request.load) } else { load.minus(&request.load) };
        assert!(load.fits_in(&vehicle.capacity), "seed {seed}");
        let own = (vehicle.shift_start, vehicle.shift_end);
        let (start, end) = Shift::periods(&shifts, stop.start - Duration(1e-3)).next().unwrap_or(own);
        assert!(
            start <= stop.start && stop.departure.0 <= end.0 + 1e-4,
            "seed {seed}: {stop:?} is in no shift"
        );
    }
    for pair in day.stops.windows(2).filter(|pair| pair[0].node != pair[1].node) {
        let soonest = world.router.arrival(pair[0].node, pair[1].node, pair[0].departure).unwrap();
        let passes_depot = vehicle.depot.is_some() && !shifts.is_empty();
        assert!(passes_depot || soonest.unwrap().0 <= pair[1].arrival.0 + 1e-4, "seed {seed}: {pair:?}");
    }
}

#[test]
fn a_plan_keeps_every_limit_and_repeats() {
    let mut served = 0;
    let mut put_off = 0;
    for seed in seeds(80) {
        let mut world = World::new(seed, seed % 4 > 0);
        let mut scenario =
            Scenario { vehicles: (0..3).map(|_| world.vehicle()).collect(), ..Scenario::default() };
        let first = scenario.vehicles[0].id;
        scenario.shifts = world.shifts().into_iter().map(|shift| (first, shift)).collect();
        scenario.trips = (0..20).map(|_| Trip::new(world.tick(), world.request())).collect();
        let planner =
            Planner { iterations: Some(60), seed, fewest_vehicles: seed % 3 == 0, ..Planner::default() };
        let [outcome, again] = [(); 2].map(|()| {
            let simulation = Simulation::new(&world.router, world.rules.clone(), scenario.clone()).unwrap();
            planner.plan(simulation, |_| ControlFlow::Continue(()))
        });
        assert_eq!(outcome.vehicles, again.vehicles, "seed {seed}");
        for trip in &outcome.trips {
            if let (Status::Served { pickup_time, lateness, .. }, Some(promise)) = (trip.status, trip.promise)
            {
                served += 1;
                assert!(
                    lateness == Duration::ZERO && promise.earliest <= pickup_time,
                    "seed {seed}: {trip:?}"
                );
                assert!((promise.told_pickup.unwrap() - pickup_time).0.abs() < 1e-4, "seed {seed}: {trip:?}");
            }
        }
        for day in &outcome.vehicles {
            assert_vehicle_keeps_limits(&world, &scenario, day, seed);
            let earliest = |id| {
                let index = scenario.trips.iter().position(|trip| trip.request.id == id).unwrap();
                outcome.trips[index].promise.unwrap().earliest
            };
            put_off +=
                day.stops.iter().filter(|stop| stop.start > stop.arrival.max(earliest(stop.request))).count();
        }
    }
    assert!(served > 400 && put_off > 5, "the days are too easy: {served} served, {put_off} put off");
}
