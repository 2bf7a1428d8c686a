use std::collections::HashMap;

use super::brute_force::{BruteForce, steps};
use super::world::World;
use crate::testing::random_incident;
use crate::*;

const TOLERANCE: f64 = 1e-4;

/// Set `JITNEY_SEEDS` to try many more, and `JITNEY_FIRST_SEED` to skip some.
pub(super) fn seeds(usual: u64) -> std::ops::Range<u64> {
    let number = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().unwrap());
    number("JITNEY_FIRST_SEED").unwrap_or(0)..number("JITNEY_SEEDS").unwrap_or(usual)
}

/// Holds an answer to brute force. A limit that is met to the last digit may fall either way.
fn assert_optimal(dispatcher: &Dispatcher, request: &Request, answer: &Result<Quote, Rejection>, seed: u64) {
    let Some(mut promise) =
        answer.as_ref().map_or_else(|rejection| rejection.promise, |quote| Some(quote.promise))
    else {
        return;
    };
    // The window around the told time does not bind the decision that gives it.
    let usual_latest = if request.arrive_by.is_some() {
        Time::NEVER
    } else {
        promise.earliest + dispatcher.rules().max_wait
    };
    promise.latest_pickup = request.latest_pickup.unwrap_or(usual_latest);
    let booking = Booking::new(*request, promise);
    let mut brute = BruteForce::new(dispatcher);
    let moves_break = answer.as_ref().map_or(true, |quote| quote.placement.break_move.is_some());
    assert!(
        !moves_break || brute.best(booking, 1e-8, false).is_none(),
        "seed {seed}: {answer:?} misses a place"
    );
    let [loose, strict] =
        [1e-5, 1e-8].map(|margin| brute.best(booking, margin, moves_break).unwrap_or(f64::INFINITY));
    let cost = answer.as_ref().map_or(f64::INFINITY, |quote| quote.cost);
    assert!(
        loose - TOLERANCE <= cost && cost <= strict + TOLERANCE,
        "seed {seed}: {answer:?}, but brute force gives {strict}\n{}",
        describe(dispatcher)
    );
}

fn describe(dispatcher: &Dispatcher) -> String {
    let vehicle = |id| {
        let Plan { node, ready, stops, breaks, .. } = dispatcher.plan(id).unwrap();
        format!(
            "{id} at {node:?} from {ready}: {stops:?} {breaks:?} {:?}\n",
            dispatcher.state(id).unwrap().rests
        )
    };
    format!(
        "{:?} at {}\n{}",
        dispatcher.rules(),
        dispatcher.now(),
        dispatcher.vehicles().map(vehicle).collect::<String>()
    )
}

fn choice(answer: &Result<Quote, Rejection>) -> Result<(VehicleId, usize, usize), Reason> {
    answer
        .as_ref()
        .map(|quote| (quote.vehicle, quote.pickup_position, quote.dropoff_position))
        .map_err(|rejection| rejection.reason)
}

fn assert_operators_agree(dispatcher: &mut Dispatcher, request: &Request, seed: u64) {
    let reference = dispatcher.trial(request, Algorithm::Cubic, false).answer;
    assert_optimal(dispatcher, request, &reference, seed);
    for algorithm in [Algorithm::Cubic, Algorithm::Quadratic, Algorithm::Linear] {
        for prune in [false, true] {
            let answer = dispatcher.trial(request, algorithm, prune).answer;
            assert_eq!(
                choice(&answer),
                choice(&reference),
                "seed {seed}: {algorithm}, prune {prune}\n{answer:?}\n{reference:?}"
            );
            if let (Ok(own), Ok(reference)) = (answer, &reference) {
                assert!((own.cost - reference.cost).abs() < TOLERANCE, "seed {seed}: {algorithm}");
            }
        }
    }
}

fn assert_days_agree(rich: bool, plan_with: PlanWith, days: u64) {
    let mut served = 0;
    let mut pooled = 0;
    for seed in seeds(days) {
        let mut world = World::new(seed, rich);
        world.rules.plan_with = plan_with;
        let mut dispatcher = world.dispatcher();
        for _ in 0..16 {
            dispatcher.advance(world.tick()).unwrap();
            let request = world.request();
            assert_operators_agree(&mut dispatcher, &request, seed);
            if let Ok(quote) = dispatcher.dispatch(&request) {
                served += 1;
                pooled += u32::from(quote.pickup_position < quote.dropoff_position);
            }
        }
    }
    assert!(
        served > days && u64::from(pooled) > days / 4,
        "the days are too easy: {served} served, {pooled} pooled"
    );
}

#[test]
fn all_operators_decide_as_brute_force_does() {
    assert_days_agree(false, PlanWith::Traffic, 250);
}

#[test]
fn so_they_do_with_shifts_breaks_ride_limits_weights_depots_and_stop_only_nodes() {
    assert_days_agree(true, PlanWith::Traffic, 250);
}

#[test]
fn a_static_dispatcher_is_exact_in_its_own_belief() {
    for rich in [false, true] {
        assert_days_agree(rich, PlanWith::FreeFlow, 50);
        assert_days_agree(rich, PlanWith::Snapshot, 50);
    }
}

#[test]
fn very_long_routes_are_decided_alike() {
    let mut world = World::new(5, false);
    world.rules = Rules { max_trip_time: Some(Duration::UNLIMITED), ..Rules::paper() };
    let mut dispatcher = Dispatcher::new(&world.router, world.rules.clone()).unwrap();
    dispatcher.add_vehicle(Vehicle::new(VehicleId(0), world.node(), 3)).unwrap();
    for id in 0..50 {
        let request = Request::new(RequestId(id), world.node(), world.node());
        let reference = dispatcher.trial(&request, Algorithm::Quadratic, false).answer;
        assert_eq!(choice(&dispatcher.dispatch(&request)), choice(&reference));
    }
    assert!(dispatcher.plan(VehicleId(0)).unwrap().stops.len() > 70);
}

#[test]
fn top_quotes_and_explanations_give_each_vehicle_its_best() {
    for seed in seeds(100) {
        let mut world = World::new(seed, seed % 2 == 0);
        let mut dispatcher = world.dispatcher();
        for _ in 0..10 {
            dispatcher.advance(world.tick()).unwrap();
            let request = world.request();
            let quotes = dispatcher.quotes(&request, 10).unwrap_or_default();
            let verdicts = dispatcher.explain(&request, 10).unwrap_or_default();
            assert!(
                quotes.is_sorted_by(|a, b| a.cost <= b.cost + TOLERANCE)
                    && verdicts.is_sorted_by_key(|v| v.approach)
            );
            for verdict in verdicts {
                let moves_break = verdict.result.as_ref().is_ok_and(|own| own.placement.break_move.is_some());
                let quote = quotes.iter().find(|quote| quote.vehicle == verdict.vehicle);
                if moves_break && quote.is_none() {
                    continue;
                }
                let place = |quote: &Quote| (quote.pickup_position, quote.dropoff_position);
                assert_eq!(verdict.result.as_ref().ok().map(place), quote.map(place), "seed {seed}");
                assert!(verdict.result.err().is_none_or(|violation| violation.excess > 0.0));
            }
            if let Some(quote) = world.rng.choice(&quotes) {
                dispatcher.book(quote).unwrap();
                assert!(
                    dispatcher.ride(request.id).is_none_or(|ride| ride.lateness == Duration::ZERO),
                    "seed {seed}"
                );
            }
        }
    }
}

/// What the events have said about each request.
#[derive(Default)]
pub(super) struct Books {
    /// Open requests, with their vehicle once they are on board.
    pub(super) open: HashMap<RequestId, Option<VehicleId>>,
    pub(super) late: HashMap<RequestId, Duration>,
    moved: u32,
}

impl Books {
    pub(super) fn read(&mut self, dispatcher: &mut Dispatcher, seed: u64) {
        for Event { vehicle, kind, .. } in dispatcher.take_events() {
            let (id, before, after) = match kind {
                EventKind::Stopped(stop) | EventKind::StopUndone(stop) => {
                    let waiting = Some(None);
                    let riding = Some(Some(vehicle));
                    let (from, to) =
                        if stop.kind == StopKind::Pickup { (waiting, riding) } else { (riding, None) };
                    if kind == EventKind::Stopped(stop) {
                        (stop.request, from, to)
                    } else {
                        (stop.request, to, from)
                    }
                }
                EventKind::Cancelled(id) | EventKind::Stranded(id) => (id, Some(None), None),
                EventKind::NoShow(id) => (id, Some(self.open[&id]), None),
                EventKind::Reassigned(id) => {
                    self.moved += 1;
                    (id, Some(None), Some(None))
                }
                EventKind::Late(id, by) => {
                    self.late.insert(id, by);
                    continue;
                }
                _ => continue,
            };
            assert_eq!(self.open.remove(&id), before, "seed {seed}: {kind:?}");
            self.open.extend(after.map(|after| (id, after)));
        }
    }

    /// No rider is lost, no vehicle overloaded, every time is Dijkstra's, and all lateness has been reported.
    pub(super) fn check(&self, dispatcher: &Dispatcher, seed: u64) {
        let mut dropoffs = 0;
        for id in dispatcher.vehicles() {
            let state = dispatcher.state(id).unwrap();
            let timed = BruteForce::new(dispatcher)
                .drive(&state, &steps(&state))
                .expect("drivable and not overloaded");
            for stop in dispatcher.plan(id).unwrap().stops {
                assert!(
                    (timed.starts[&(stop.request, stop.kind)] - stop.start).0.abs() < TOLERANCE,
                    "seed {seed}: {stop:?}"
                );
                dropoffs += usize::from(stop.kind == StopKind::Dropoff);
            }
        }
        assert_eq!(dropoffs, self.open.len(), "seed {seed}");
        for (id, on_board) in &self.open {
            let ride = dispatcher.ride(*id).unwrap();
            assert_eq!(ride.booking.picked_up.map(|_| ride.vehicle), *on_board, "seed {seed}");
            assert!(
                ride.lateness.0 <= self.late.get(id).map_or(0.0, |by| by.0) + TOLERANCE,
                "seed {seed}: {ride:?}"
            );
        }
    }
}

/// One random change under way. Refusals are part of the game, and must leave all as it was.
pub(super) fn disturb(world: &mut World, dispatcher: &mut Dispatcher) {
    let vehicle = world.rng.choice(dispatcher.vehicles().collect::<Vec<_>>()).unwrap_or(VehicleId(0));
    let state =
        dispatcher.state(vehicle).unwrap_or(VehicleState::new(world.vehicle(), world.node(), world.now));
    let request = world.rng.choice(&state.stops).map_or(RequestId(0), |stop| stop.0);
    let _ = match world.rng.u32(0..11) {
        0 => dispatcher.cancel(request),
        1 => dispatcher.no_show(request),
        2 => dispatcher.add_vehicle(world.vehicle()),
        3 => dispatcher.remove_vehicle(vehicle),
        4 => dispatcher.update_vehicle(Vehicle { id: vehicle, ..world.vehicle() }),
        5 => dispatcher.report_progress(vehicle, world.node(), None),
        7 => dispatcher.set_shifts(vehicle, &world.shifts()),
        6 => {
            let all = state
                .unconfirmed
                .iter()
                .map(|stop| (stop.request, stop.kind))
                .chain(state.stops.iter().copied());
            dispatcher.report_progress(
                vehicle,
                world.node(),
                Some(&all.take(world.rng.usize(0..5)).collect::<Vec<_>>()),
            )
        }
        _ => {
            let start = world.now + Duration(f64::from(20 * world.rng.u32(0..2)));
            let incidents =
                (0..3).filter_map(|_| random_incident(&mut world.rng, world.router.network(), start));
            dispatcher.add_incidents(&incidents.collect::<Vec<_>>())
        }
    };
}

#[test]
fn nothing_is_lost_and_decisions_stay_exact_when_the_day_goes_wrong() {
    let mut moved = 0;
    let mut late = 0;
    for seed in seeds(250) {
        let mut world = World::new(seed, seed % 2 == 0);
        let mut dispatcher = world.dispatcher();
        let mut books = Books::default();
        for _ in 0..20 {
            dispatcher.advance(world.tick()).unwrap();
            books.read(&mut dispatcher, seed);
            disturb(&mut world, &mut dispatcher);
            books.read(&mut dispatcher, seed);
            books.check(&dispatcher, seed);

            let request = world.request();
            let late_before = books.late.clone();
            assert_operators_agree(&mut dispatcher, &request, seed);
            books.open.extend(dispatcher.dispatch(&request).ok().map(|_| (request.id, None)));
            books.read(&mut dispatcher, seed);
            books.check(&dispatcher, seed);
            assert_eq!(books.late, late_before, "seed {seed}: a booking broke a promise");
        }
        dispatcher.advance(world.now + Duration(30.0 * 86_400.0)).unwrap();
        books.read(&mut dispatcher, seed);
        assert!(books.open.is_empty(), "seed {seed}");
        moved += books.moved;
        late += books.late.len();
    }
    assert!(moved > 20 && late > 20, "the days are too easy: {moved} moved, {late} late");
}

#[test]
fn a_restored_dispatcher_has_the_same_plans() {
    for seed in seeds(150) {
        let mut world = World::new(seed, seed % 2 == 0);
        let mut dispatcher = world.dispatcher();
        let mut stored = HashMap::new();
        let mut incidents = Vec::new();
        for round in 0..15 {
            dispatcher.advance(world.tick()).unwrap();
            if let (0, Some(incident)) =
                (round % 4, random_incident(&mut world.rng, world.router.network(), world.now))
            {
                dispatcher.add_incidents(&[incident]).unwrap();
                incidents.push(incident);
            }
            let _ = dispatcher.dispatch(&world.request());
            for event in dispatcher.take_events() {
                stored.insert(event.vehicle, dispatcher.state(event.vehicle).unwrap());
            }
            let states = stored.values().cloned().collect();
            let restored =
                Dispatcher::restore(&world.router, world.rules.clone(), world.now, &incidents, states)
                    .unwrap();
            for id in dispatcher.vehicles() {
                let own = dispatcher.plan(id).unwrap();
                let copy = restored.plan(id).unwrap();
                assert_eq!((own.load, own.stops.len()), (copy.load, copy.stops.len()), "seed {seed}");
                for (a, b) in own.stops.iter().zip(&copy.stops) {
                    assert!(
                        a.request == b.request && (a.start - b.start).0.abs() < TOLERANCE,
                        "seed {seed}: {a:?} {b:?}"
                    );
                }
            }
        }
    }
}
