//! Improving plans breaks no promise, and moves no rider who must stay.

use super::properties::{Books, disturb, seeds};
use super::world::World;
use crate::*;

fn rides(dispatcher: &Dispatcher, books: &Books) -> Vec<Ride> {
    books.open.keys().filter_map(|&id| dispatcher.ride(id)).collect()
}

fn assert_promises_hold(dispatcher: &Dispatcher, before: &[Ride], now: Time, seed: u64) {
    for old in before {
        // A ride may end at the very moment of the change.
        let Some(new) = dispatcher.ride(old.booking.request.id) else { continue };
        assert_eq!(new.booking.promise, old.booking.promise, "seed {seed}");
        assert!(new.lateness.0 <= old.lateness.0 + 1e-4, "seed {seed}: {old:?} became {new:?}");
        let must_stay = old.booking.pinned || old.pickup_time <= now + dispatcher.rules().freeze;
        assert!(!must_stay || new.vehicle == old.vehicle, "seed {seed}: {old:?} became {new:?}");
    }
    for schedule in dispatcher.engine.solution.schedules() {
        assert!(!schedule.is_overloaded(), "seed {seed}");
    }
}

#[test]
fn every_promise_holds_through_reworks_and_rescues() {
    let mut moved = 0;
    let mut rescued = 0;
    for seed in seeds(200) {
        let mut world = World::new(seed, seed % 2 == 0);
        world.rules.improve = true;
        world.rules.freeze = Duration(f64::from(60 * world.rng.u32(0..3)));
        let mut dispatcher = world.dispatcher();
        let mut books = Books::default();
        for _ in 0..30 {
            let now = world.tick();
            dispatcher.advance(now).unwrap();
            books.read(&mut dispatcher, seed);
            if seed % 3 == 0 {
                disturb(&mut world, &mut dispatcher);
                books.read(&mut dispatcher, seed);
            }
            let before = rides(&dispatcher, &books);
            let request = world.request();
            if let Ok(quote) = dispatcher.dispatch(&request) {
                books.open.insert(request.id, None);
                assert_eq!(
                    quote.promise.lateness(quote.pickup_time, quote.dropoff_time),
                    Duration::ZERO,
                    "seed {seed}"
                );
                _ = dispatcher.pin(request.id, world.rng.u32(0..6) == 0);
            }
            books.read(&mut dispatcher, seed);
            assert_promises_hold(&dispatcher, &before, now, seed);
            let mut is_due = true;
            while is_due {
                let before = rides(&dispatcher, &books);
                let schedules = dispatcher.engine.solution.schedules().to_vec();
                is_due = dispatcher.improve();
                books.read(&mut dispatcher, seed);
                assert_promises_hold(&dispatcher, &before, now, seed);
                for (new, old) in dispatcher.engine.solution.schedules().iter().zip(&schedules) {
                    assert!(new.is_no_later_than(old), "seed {seed}: {old:?} became {new:?}");
                }
            }
            books.check(&dispatcher, seed);
        }
        moved += dispatcher.improvement().moved;
        rescued += dispatcher.improvement().rescued;
    }
    assert!(moved > 50 && rescued > 5, "the days are too easy: {moved} moved, {rescued} rescued");
}

#[test]
fn a_run_that_is_cut_short_makes_the_same_stops_until_then() {
    for seed in seeds(40) {
        let mut world = World::new(seed, true);
        world.rules.improve = true;
        let mut scenario =
            Scenario { vehicles: (0..4).map(|_| world.vehicle()).collect(), ..Scenario::default() };
        scenario.trips = (0..40).map(|_| Trip::new(world.tick(), world.request())).collect();
        let cut = scenario.trips[25].time;
        let short = Scenario { trips: scenario.trips[..25].to_vec(), ..scenario.clone() };
        let [whole, short] = [scenario, short].map(|scenario| {
            let outcome = Simulation::new(&world.router, world.rules.clone(), scenario).unwrap().finish();
            outcome
                .vehicles
                .into_iter()
                .flat_map(|own| own.stops)
                .filter(|stop| stop.start < cut)
                .collect::<Vec<_>>()
        });
        assert_eq!(whole, short, "seed {seed}");
    }
}
