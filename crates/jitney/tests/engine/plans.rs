//! Improving and planning, on cases that can be worked out by hand.

use std::ops::ControlFlow;

use jitney::*;

use crate::street::*;

fn planner(iterations: u64) -> Planner {
    let mut planner = Planner::default();
    planner.iterations = Some(iterations);
    planner
}

fn plan(settings: &[(&str, &str)], scenario: Scenario) -> Outcome {
    let simulation = Simulation::new(&street(), rules(settings), scenario).unwrap();
    planner(100).plan(simulation, |_| ControlFlow::Continue(()))
}

/// Only van 0 can fetch ride 1 in time, but it has taken ride 0, which van 1 could reach too.
fn blocked() -> Scenario {
    let mut first = ride(0, 4, 5);
    first.latest_pickup = Some(at(500.0));
    let mut second = ride(1, 0, 0);
    second.latest_pickup = Some(at(300.0));
    scenario(&[van(0, 2), van(1, 8)], &[(0.0, first), (0.0, second)])
}

#[test]
fn a_rider_moves_to_make_room_unless_frozen() {
    let rejected = Status::Rejected(Reason::NoVehicle);
    assert_eq!(simulate(&street(), &[], blocked()).trips[1].status, rejected);
    let outcome = simulate(&street(), &[("improve", "on")], blocked());
    assert_eq!([served(&outcome, 0), served(&outcome, 1)], [(1, 400.0, 500.0), (0, 200.0, 200.0)]);
    assert_eq!((outcome.improvement.moved, outcome.improvement.rescued), (1, 1));
    // Ride 0 was to be fetched after 200 s.
    assert_eq!(
        simulate(&street(), &[("improve", "on"), ("freeze", "200")], blocked()).trips[1].status,
        rejected
    );
    let window = [("improve", "on"), ("pickup-window", "199")];
    assert_eq!(simulate(&street(), &window, blocked()).trips[1].status, rejected);
}

#[test]
fn a_rider_behind_a_closure_moves_to_the_least_late_vehicle() {
    // Van 0 is to come after 300 s. Van 1 would be 50 s late, and van 2 150 s.
    let mut day = scenario(&[van(0, 0), van(2, 8), van(1, 7)], &[(0.0, ride(0, 3, 4))]);
    day.incidents.push(Incident::closure(node(1), node(2), at(50.0), at(20_000.0)));
    assert_eq!(served(&simulate(&street(), &[("max-wait", "400")], day.clone()), 0), (1, 450.0, 550.0));
    let stays = simulate(&street(), &[("max-wait", "400"), ("least-lateness", "off")], day);
    assert_eq!(served(&stays, 0), (0, 20_200.0, 20_300.0));
}

#[test]
fn a_plan_puts_a_pickup_off_rather_than_leave_its_rider_in_a_parked_van() {
    // Ride 1 starts at node 2 at 2000 exactly. Ride 0 is cheapest on the way, so it boards at node 1 at 1900.
    let mut first = ride(0, 1, 3);
    first.latest_pickup = Some(at(1950.0));
    first.deadline = Some(at(5000.0));
    let mut second = ride(1, 2, 3);
    second.latest_pickup = Some(at(2000.0));
    let day = scenario(&[van(0, 0)], &[(1000.0, first), (2000.0, second)]);
    for settings in [&[][..], &[("max-ride-time", "200")]] {
        let outcome = plan(settings, day.clone());
        assert_eq!([served(&outcome, 0), served(&outcome, 1)], [(0, 1900.0, 2100.0), (0, 2000.0, 2100.0)]);
    }
}

#[test]
fn a_plan_counts_the_drive_back_to_the_depot() {
    // Van 0 drives 0 + 500 + 500 s, and van 1 drives 400 + 500 + 300 s less the 400 s that it had to drive anyway.
    let mut vans = [van(0, 0), van(1, 4)];
    vans[0].depot = Some(node(0));
    vans[1].depot = Some(node(8));
    assert_eq!(served(&plan(&[], scenario(&vans, &[(1000.0, ride(0, 0, 5))])), 0).0, 1);
}

/// Stops on a line, 10 apart, with the depot at its start.
fn line(windows: &[(f64, f64)], requests: &[(usize, usize)]) -> Instance {
    let stops = windows.iter().map(|&(from, to)| InstanceStop::new(at(from), at(to), span(1.0))).collect();
    let size = windows.len();
    let times = (0..size * size).map(|k| span(10.0 * (k / size).abs_diff(k % size) as f64)).collect();
    Instance::new(
        stops,
        times,
        requests.iter().map(|&(from, to)| InstanceRequest::new(from, to, 1)).collect(),
    )
}

#[test]
fn an_instance_keeps_its_limits_on_load_and_on_the_length_of_a_route() {
    let solve = |instance: &Instance| {
        let mut found = planner(200).solve(instance, |_| ControlFlow::Continue(())).unwrap();
        found.routes.sort();
        (found.routes, found.unserved, found.cost)
    };
    let mut instance =
        line(&[(0.0, 1000.0), (0.0, 50.0), (0.0, 900.0), (0.0, 100.0), (500.0, 900.0)], &[(1, 3), (2, 4)]);
    assert_eq!(solve(&instance), (vec![vec![1, 2, 3, 4]], vec![], 80.0));
    instance.capacity = 1;
    assert_eq!(solve(&instance), (vec![vec![1, 3, 2, 4]], vec![], 100.0));
    // The second request alone must set off late.
    instance.max_route_duration = span(90.0);
    assert_eq!(solve(&instance), (vec![vec![1, 3], vec![2, 4]], vec![], 140.0));
    instance.max_route_duration = span(70.0);
    assert_eq!(solve(&instance), (vec![vec![1, 3]], vec![1], 60.0));
    instance.requests[1].dropoff = 3;
    assert!(planner(1).solve(&instance, |_| ControlFlow::Continue(())).is_err());
}

#[test]
fn a_ride_that_is_booked_by_its_end_is_not_planned_before_its_time() {
    // Its allowance of 1.5 × 100 + 600 s alone would let it start at 1250.
    let mut request = ride(0, 1, 2);
    request.arrive_by = Some(at(2000.0));
    assert_eq!(served(&plan(&[], scenario(&[van(0, 0)], &[(1500.0, request)])), 0), (0, 1500.0, 1600.0));
    assert_eq!(served(&plan(&[], scenario(&[van(0, 0)], &[(0.0, request)])), 0), (0, 1250.0, 1350.0));
}

#[test]
fn threads_that_share_out_the_vehicles_lose_no_rider() {
    // Each ride fills a van for the same stretch of time, so all 40 vans are needed.
    let vans: Vec<Vehicle> = (0..40).map(|id| van(id, id as u32 % 10)).collect();
    let full = |id| {
        let mut request = ride(id, id as u32 % 10, 9 - id as u32 % 10);
        request.load = Load::seats(4);
        request.latest_pickup = Some(at(1000.0));
        (1000.0, request)
    };
    let day = scenario(&vans, &(0..40).map(full).collect::<Vec<_>>());
    let mut planner = planner(400);
    planner.threads = 2;
    planner.time_limit = Some(std::time::Duration::from_secs(3600));
    let outcome =
        planner.plan(Simulation::new(&street(), rules(&[]), day).unwrap(), |_| ControlFlow::Continue(()));
    assert!((0..40).all(|trip| served(&outcome, trip).1 == 1000.0));
    assert!(outcome.vehicles.iter().all(|own| own.stops.len() == 2 && own.odometer.empty_m == 0.0));
}
