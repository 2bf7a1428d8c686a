//! The worked example and the smallest case for each correction to the paper, as `docs/algorithm.md` has them.

use jitney::*;

use crate::street::*;

const NONE: f64 = f64::INFINITY;

/// The street, with a jam from node 2 to node 3: it takes 100 s until time 200, and half the time of entry after.
fn jammed(extra: Option<(u32, u32, TravelTime)>) -> Router {
    let forward =
        |k| if k == 2 { daily(&[(0.0, 100.0), (200.0, 100.0), (2000.0, 1000.0)]) } else { fixed(100.0) };
    roads(10, (0..9).flat_map(|k| [(k, k + 1, forward(k)), (k + 1, k, fixed(100.0))]).chain(extra))
}

/// A vehicle that drops off `on_board`, each a node and a deadline, and then serves a party that fills it.
fn route(start: u32, seats: u32, on_board: &[(u32, f64)], party: Option<(u32, u32)>) -> VehicleState {
    let mut state =
        VehicleState::new(Vehicle::new(VehicleId(0), node(start), seats), node(start), Time::ZERO);
    let booking = |request| Booking::new(request, Promise::new(Time::ZERO, Duration::ZERO));
    for (&(to, deadline), id) in on_board.iter().zip(1..) {
        let mut rider = booking(ride(id, start, to));
        rider.picked_up = Some(Time::ZERO);
        rider.promise.deadline = at(deadline);
        state.bookings.push(rider);
        state.stops.push((RequestId(id), StopKind::Dropoff));
    }
    if let Some((from, to)) = party {
        let mut party = ride(99, from, to);
        party.load = Load::seats(seats);
        state.bookings.push(booking(party));
        state.stops.extend([(party.id, StopKind::Pickup), (party.id, StopKind::Dropoff)]);
    }
    state
}

/// Every operator puts the request into gaps `i` and `j`, and the route then ends at `finish`.
#[track_caller]
fn assert_best(router: &Router, route: VehicleState, request: Request, (i, j, finish): (usize, usize, f64)) {
    let rules = rules(&[("objective", "finish-time"), ("max-wait", "none"), ("max-trip-time", "none")]);
    let mut dispatcher = Dispatcher::restore(router, rules, Time::ZERO, &[], vec![route]).unwrap();
    for algorithm in [Algorithm::Cubic, Algorithm::Quadratic, Algorithm::Linear] {
        for prune in [false, true] {
            let quote = dispatcher.trial(&request, algorithm, prune).answer.unwrap();
            assert_eq!(
                (quote.pickup_position, quote.dropoff_position, round(at(quote.cost))),
                (i, j, finish),
                "{algorithm}"
            );
        }
    }
}

#[test]
fn the_worked_example() {
    assert_best(&jammed(None), route(1, 4, &[(2, 500.0), (3, 540.0)], None), ride(0, 0, 2), (0, 0, 450.0));
    assert_best(&jammed(None), route(1, 4, &[(2, 500.0), (3, 440.0)], None), ride(0, 0, 2), (2, 2, 700.0));
}

#[test]
fn latest_heeds_the_limit_of_the_stop_itself() {
    assert_best(&street(), route(1, 4, &[(2, 250.0), (3, 1000.0)], None), ride(0, 0, 2), (1, 1, 600.0));
}

#[test]
fn riders_need_no_room_after_the_stop_that_follows_their_drop_off() {
    assert_best(&street(), route(0, 2, &[(2, NONE)], Some((4, 5))), ride(0, 1, 3), (0, 1, 500.0));
}

#[test]
fn a_gap_that_is_too_late_for_the_pickup_can_take_the_drop_off() {
    let mut request = ride(0, 1, 3);
    request.deadline = Some(at(300.0));
    assert_best(&street(), route(0, 4, &[(2, NONE)], None), request, (0, 1, 300.0));
}

#[test]
fn a_full_vehicle_ends_the_carried_pickup() {
    assert_best(&street(), route(0, 2, &[], Some((2, 3))), ride(0, 1, 4), (0, 0, 700.0));
}

#[test]
fn both_stops_in_one_gap_are_a_case_of_their_own() {
    assert_best(&street(), route(0, 4, &[(1, NONE)], None), ride(0, 3, 2), (1, 1, 400.0));
}

#[test]
fn compound_functions_compose_arrival_times() {
    let mut request = ride(0, 1, 0);
    request.deadline = Some(at(200.0));
    assert_best(&jammed(None), route(0, 4, &[(1, NONE), (2, NONE), (3, NONE)], None), request, (0, 0, 600.0));
}

#[test]
fn the_linear_operator_takes_a_few_queries_for_each_stop_wherever_the_best_gap_is() {
    let shuttle: Vec<_> = (0..40).map(|k| (k % 2, NONE)).chain([(9, NONE)]).collect();
    let mut dispatcher = Dispatcher::restore(
        &street(),
        rules(&[("max-wait", "none"), ("max-trip-time", "6000")]),
        Time::ZERO,
        &[],
        vec![{
            let mut state = route(0, 50, &shuttle, None);
            state.bookings.iter_mut().for_each(|booking| booking.promise.deadline = at(6500.0));
            state
        }],
    )
    .unwrap();
    let trial = dispatcher.trial(&ride(0, 5, 6), Algorithm::Linear, false);
    // The first stop is made at once, so this is the gap on the way to node 9.
    assert_eq!(trial.answer.unwrap().pickup_position, 39);
    assert!(trial.work.exact_queries <= 6 * 42, "{:?}", trial.work);
}

#[test]
fn a_leg_takes_the_fastest_way_for_each_departure() {
    let with_bypass = jammed(Some((2, 3, fixed(130.0))));
    assert_best(&with_bypass, route(1, 4, &[(2, 500.0), (3, 440.0)], None), ride(0, 0, 2), (0, 0, 430.0));
}
