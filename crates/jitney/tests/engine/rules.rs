//! Each rule of the model.

use jitney::*;

use crate::street::*;

fn reason(dispatcher: &mut Dispatcher, request: Request, change: impl FnOnce(&mut Request)) -> Reason {
    let mut request = request;
    change(&mut request);
    dispatcher.quote(&request).unwrap_err().reason
}

#[test]
fn each_rejection_names_its_reason() {
    let d = &mut dispatcher(&street(), &[("dwell", "30")], &[van(0, 0)]);
    assert_eq!(reason(d, ride(0, 1, 99), |_| ()), Reason::OffNetwork);
    assert_eq!(reason(d, ride(0, 1, 2), |r| r.load = Load::seats(0)), Reason::Invalid);
    assert_eq!(reason(d, ride(0, 1, 2), |r| r.deadline = Some(at(f64::NAN))), Reason::Invalid);
    assert_eq!(reason(d, ride(0, 1, 10), |_| ()), Reason::Unreachable);
    assert_eq!(reason(d, ride(0, 1, 2), |r| r.load = Load::seats(5)), Reason::TooManyPassengers);
    assert_eq!(reason(d, ride(0, 1, 2), |r| r.load = Load::seats(1).with(1, 1)), Reason::TooManyPassengers);
    // The dwell and the drive take 130 s.
    assert_eq!(reason(d, ride(0, 0, 1), |r| r.deadline = Some(at(129.0))), Reason::ImpossibleDeadline);
    assert_eq!(reason(d, ride(0, 7, 8), |_| ()), Reason::NoVehicle);
}

#[test]
fn limits_are_inclusive() {
    let mut vehicle = van(0, 0);
    vehicle.shift_end = at(700.0);
    let mut dispatcher = dispatcher(&street(), &[("max-trip-time", "700")], &[vehicle]);
    assert_eq!(offer(dispatcher.quote(&ride(0, 6, 7))), (0, 600.0, 700.0));
}

#[test]
fn ties_go_to_the_lowest_vehicle_id() {
    let mut dispatcher = dispatcher(&street(), &[], &[van(7, 3), van(2, 5), van(4, 3)]);
    assert_eq!(offer(dispatcher.quote(&ride(0, 4, 9))).0, 2);
}

#[test]
fn the_objectives_choose_differently() {
    // Vehicle 0 passes by anyway, and finishes at 900. Vehicle 1 adds 300 s, and finishes at 300.
    for (objective, winner) in [("added-time", 0), ("finish-time", 1)] {
        let mut dispatcher = dispatcher(&street(), &[("objective", objective)], &[van(0, 0), van(1, 6)]);
        dispatcher.dispatch(&ride(0, 0, 9)).unwrap();
        assert_eq!(offer(dispatcher.quote(&ride(1, 4, 5))).0, winner);
    }
}

#[test]
fn the_weighted_objective_prices_each_part() {
    let weights =
        [("objective", "weighted"), ("wait-weight", "2"), ("ride-weight", "0.5"), ("delay-weight", "0.25")];
    let mut dispatcher = dispatcher(&street(), &weights, &[van(0, 1)]);
    dispatcher.dispatch(&ride(0, 1, 5)).unwrap();
    // Back to node 0 first: 200 s added, 100 s of wait, 200 s of ride, and 200 s of delay.
    assert_eq!(dispatcher.quote(&ride(1, 0, 2)).unwrap().cost, 200.0 + 200.0 + 100.0 + 50.0);
    assert!(dispatcher.work().pair_searches > 0);
}

#[test]
fn a_vehicle_that_never_diverts_keeps_the_stop_it_set_off_for() {
    for (divert, pickup) in [("next-node", 100.0), ("never", 500.0)] {
        let trips = [(0.0, ride(0, 0, 3)), (50.0, ride(1, 1, 2))];
        assert_eq!(
            served(&simulate(&street(), &[("divert", divert)], scenario(&[van(0, 0)], &trips)), 1).1,
            pickup
        );
    }
}

#[test]
fn dwell_grows_with_the_riders_and_no_vehicle_moves_before_its_shift() {
    let mut vehicle = van(0, 0);
    let mut family = ride(0, 1, 2);
    vehicle.shift_start = at(50.0);
    family.load = Load::seats(3);
    let mut dispatcher = dispatcher(&street(), &[("dwell", "10"), ("dwell-per-rider", "5")], &[vehicle]);
    assert_eq!(offer(dispatcher.quote(&family)), (0, 150.0, 275.0));
}

#[test]
fn ride_time_counts_from_the_actual_pickup() {
    // The detour to node 0 would make the first ride 600 s long.
    for (limit, pickup) in [("600", 100.0), ("599", 900.0)] {
        let settings = [("max-ride-time", limit), ("max-wait", "none"), ("max-trip-time", "none")];
        let mut dispatcher = dispatcher(&street(), &settings, &[van(0, 1)]);
        dispatcher.dispatch(&ride(0, 1, 5)).unwrap();
        assert_eq!(offer(dispatcher.quote(&ride(1, 0, 2))).1, pickup);
    }
}

#[test]
fn a_vehicle_is_back_at_its_depot_by_the_end_of_its_shift() {
    let mut vehicle = van(0, 0);
    vehicle.depot = Some(node(0));
    vehicle.shift_end = at(1000.0);
    let outcome =
        simulate(&street(), &[], scenario(&[vehicle], &[(0.0, ride(0, 1, 6)), (0.0, ride(1, 1, 3))]));
    assert_eq!(outcome.trips[0].status, Status::Rejected(Reason::NoVehicle));
    assert_eq!(track(&outcome, 0)[3..], [(3, 300.0), (2, 800.0), (1, 900.0), (0, 1000.0)]);
    assert_eq!(outcome.vehicles[0].odometer.repositioning_m, 3000.0);
}

#[test]
fn rebalancing_brings_a_vehicle_to_where_a_request_was_rejected() {
    let day = || scenario(&[van(0, 0)], &[(0.0, ride(0, 9, 8)), (450.0, ride(1, 9, 8))]);
    assert_eq!(simulate(&street(), &[], day()).trips[1].status, Status::Rejected(Reason::NoVehicle));
    let outcome = simulate(&street(), &[("rebalance", "on")], day());
    assert_eq!(served(&outcome, 1), (0, 900.0, 1000.0));
    assert_eq!(outcome.vehicles[0].odometer.empty_m, 9000.0);
}

#[test]
fn rebalancing_sees_a_far_vehicle_on_the_same_road() {
    let outcome =
        simulate(&street(), &[("rebalance", "on")], scenario(&[van(0, 1)], &[(0.0, ride(0, 8, 7))]));
    assert_eq!(track(&outcome, 0).last(), Some(&(8, 700.0)));
}

#[test]
fn rebalancing_goes_by_the_real_drive_whatever_was_quoted_before() {
    // Van 0 is 200 s from node 2 until its road closes, and van 1 is 400 s away.
    let router = roads(4, [(0, 2, fixed(200.0)), (1, 2, fixed(400.0)), (2, 3, fixed(100.0))]);
    for quoted in [false, true] {
        let mut dispatcher =
            dispatcher(&router, &[("rebalance", "on"), ("max-wait", "60")], &[van(0, 0), van(1, 1)]);
        if quoted {
            let mut ahead = ride(0, 2, 3);
            ahead.earliest_pickup = Some(at(1300.0));
            dispatcher.quote(&ahead).unwrap();
        }
        dispatcher.add_incidents(&[Incident::closure(node(0), node(2), at(10.0), at(10_000.0))]).unwrap();
        dispatcher.advance(at(1300.0)).unwrap();
        assert_eq!(dispatcher.dispatch(&ride(1, 2, 3)).unwrap_err().reason, Reason::NoVehicle);
        let headings = [0, 1].map(|id| dispatcher.state(VehicleId(id)).unwrap().heading);
        assert_eq!(headings, [None, Some(node(2))]);
    }
}

#[test]
fn a_static_plan_is_driven_in_the_real_traffic_and_runs_late() {
    let router = roads(3, [(0, 1, fixed(100.0)), (1, 2, daily(&[(0.0, 100.0), (100.0, 400.0)]))]);
    let day = || scenario(&[van(0, 0)], &[(0.0, ride(0, 1, 2))]);
    assert_eq!(
        simulate(&router, &[("max-trip-time", "300")], day()).trips[0].status,
        Status::Rejected(Reason::NoVehicle)
    );
    for belief in ["free-flow", "snapshot"] {
        let outcome = simulate(&router, &[("max-trip-time", "300"), ("plan-with", belief)], day());
        assert!(
            matches!(outcome.trips[0].status, Status::Served { lateness, .. } if lateness == span(200.0))
        );
    }
}

#[test]
fn an_explanation_says_what_rules_out_each_vehicle() {
    let mut small = van(1, 7);
    let mut tired = van(2, 6);
    small.capacity = Load::seats(1);
    tired.shift_end = at(250.0);
    let mut dispatcher = dispatcher(&street(), &[], &[van(0, 0), small, tired, van(3, 5)]);
    let mut pair = ride(0, 8, 9);
    pair.load = Load::seats(2);
    let verdicts = dispatcher.explain(&pair, 9).unwrap();
    let said = verdicts
        .into_iter()
        .map(|v| (v.vehicle.0, v.result.map(|quote| quote.cost).map_err(|no| (no.limit, no.excess))));
    let expected = [
        (1, Err((Limit::Capacity(0), 1.0))),
        (2, Err((Limit::ShiftEnd, 50.0))),
        (3, Ok(400.0)),
        (0, Err((Limit::LatestPickup, 200.0))),
    ];
    assert_eq!(said.collect::<Vec<_>>(), expected);
}

#[test]
fn a_quote_is_good_only_until_something_changes() {
    let router = street();
    let [mut dispatcher, mut other] = [(); 2].map(|()| dispatcher(&router, &[], &[van(0, 0), van(1, 1)]));
    let quotes = dispatcher.quotes(&ride(0, 2, 3), 2).unwrap();
    let mut edited = quotes[0].clone();
    edited.dropoff_position = 9;
    assert_eq!(
        [other.book(&quotes[0]), dispatcher.book(&edited)],
        [Err(Error::StaleQuote), Err(Error::StaleQuote)]
    );
    dispatcher.book(&quotes[1]).unwrap();
    assert_eq!(dispatcher.book(&quotes[0]), Err(Error::StaleQuote));
    assert_eq!(dispatcher.ride(RequestId(0)).unwrap().vehicle, VehicleId(0));

    let quote = dispatcher.quote(&ride(1, 2, 3)).unwrap();
    dispatcher.advance(at(1.0)).unwrap();
    assert_eq!(dispatcher.book(&quote), Err(Error::StaleQuote));
    assert!(matches!(dispatcher.advance(at(0.5)), Err(Error::ClockRunsBackwards { .. })));
}
