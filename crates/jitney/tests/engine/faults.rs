//! Faults that users of other dispatchers report.

use jitney::*;

use crate::street::*;

#[test]
fn origin_equal_to_destination_is_a_ride_with_two_stops() {
    let outcome = simulate(&street(), &[("dwell", "30")], scenario(&[van(0, 0)], &[(0.0, ride(0, 2, 2))]));
    assert_eq!(served(&outcome, 0), (0, 200.0, 230.0));
    assert_eq!(outcome.vehicles[0].stops.len(), 2);
}

#[test]
fn a_request_on_an_island_fails_alone() {
    let trips = [(0.0, ride(0, 1, 10)), (0.0, ride(1, 10, 10)), (0.0, ride(2, 1, 2))];
    let outcome = simulate(&street(), &[], scenario(&[van(0, 0)], &trips));
    assert_eq!(outcome.trips[0].status, Status::Rejected(Reason::Unreachable));
    assert_eq!(outcome.trips[1].status, Status::Rejected(Reason::NoVehicle));
    assert_eq!(served(&outcome, 2), (0, 100.0, 200.0));
}

#[test]
fn edges_of_zero_duration_stay_in_the_path() {
    let router = roads(4, [(0, 1, fixed(0.0)), (1, 0, fixed(0.0)), (1, 2, fixed(50.0)), (2, 3, fixed(0.0))]);
    let outcome = simulate(&router, &[], scenario(&[van(0, 0)], &[(10.0, ride(0, 1, 3))]));
    assert_eq!(track(&outcome, 0), [(0, 0.0), (1, 10.0), (2, 60.0), (3, 60.0)]);
    assert_eq!(outcome.vehicles[0].odometer.total_m, 3000.0);
    assert_eq!(outcome.vehicles[0].odometer.empty_m, 1000.0);
}

#[test]
fn times_run_on_past_midnight() {
    // The second edge is entered at 00:01:00, where it takes 200 + 60 s.
    let router = roads(3, [(0, 1, fixed(120.0)), (1, 2, daily(&[(86_300.0, 100.0), (100.0, 300.0)]))]);
    for midnight in [86_400.0, 864_000.0] {
        let outcome = simulate(&router, &[], scenario(&[van(0, 0)], &[(midnight - 60.0, ride(0, 0, 2))]));
        assert_eq!(served(&outcome, 0), (0, midnight - 60.0, midnight + 320.0));
    }
}

#[test]
fn each_edge_is_timed_when_it_is_entered() {
    // At the request, the way through node 1 takes 200 s. By the time the vehicle is there it takes 1100 s.
    let jam = daily(&[(0.0, 100.0), (100.0, 1000.0)]);
    let router = roads(3, [(0, 1, fixed(100.0)), (1, 2, jam), (0, 2, fixed(500.0))]);
    let outcome = simulate(&router, &[], scenario(&[van(0, 0)], &[(0.0, ride(0, 0, 2))]));
    assert_eq!(track(&outcome, 0), [(0, 0.0), (2, 500.0)]);
}

#[test]
fn a_delay_that_a_later_wait_absorbs_is_accepted() {
    let mut dispatcher = dispatcher(&street(), &[("objective", "added-time")], &[van(0, 2)]);
    let mut ahead = ride(0, 4, 5);
    ahead.earliest_pickup = Some(at(600.0));
    ahead.latest_pickup = Some(at(600.0));
    ahead.deadline = Some(at(700.0));
    dispatcher.dispatch(&ahead).unwrap();
    // Out to node 0 and back reaches node 4 at 600, just as the wait there would have ended.
    let quote = dispatcher.dispatch(&ride(1, 1, 0)).unwrap();
    assert_eq!((round(quote.dropoff_time), quote.cost), (200.0, 0.0));
    assert_eq!(dispatcher.ride(RequestId(0)).unwrap().pickup_time, at(600.0));
}

#[test]
fn a_vehicle_diverted_twice_on_one_edge_keeps_consistent_times() {
    // Both later requests come while it drives from node 5 to node 6, which it reaches at 100.
    let trips = [(0.0, ride(0, 5, 8)), (10.0, ride(1, 5, 8)), (20.0, ride(2, 4, 8))];
    let outcome = simulate(&street(), &[], scenario(&[van(0, 5)], &trips));
    let nodes = [5, 6, 5, 4, 5, 6, 7, 8];
    assert_eq!(
        track(&outcome, 0),
        nodes.into_iter().zip((0..).map(|k| 100.0 * f64::from(k))).collect::<Vec<_>>()
    );
    assert_eq!(served(&outcome, 2), (0, 300.0, 700.0));
}

#[test]
fn two_runs_of_one_input_are_the_same() {
    let run = || crate::budget::city_day(&[]);
    let first = run();
    let second = run();
    assert_eq!((first.vehicles, first.work), (second.vehicles, second.work));
}
