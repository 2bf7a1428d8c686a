//! The calls of a policy, and the simulation that lends it the dispatcher.

use jitney::*;

use crate::street::*;

fn recording(vehicles: &[Vehicle]) -> Dispatcher {
    let mut dispatcher = Dispatcher::recording(&street(), rules(&[])).unwrap();
    vehicles.iter().for_each(|&vehicle| dispatcher.add_vehicle(vehicle).unwrap());
    dispatcher
}

#[test]
fn a_repositioning_drive_is_empty_distance_and_can_be_diverted() {
    let mut dispatcher = recording(&[van(0, 0)]);
    assert_eq!(dispatcher.reposition(VehicleId(0), node(10)), Ok(false));
    assert_eq!(dispatcher.reposition(VehicleId(1), node(9)), Err(Error::UnknownVehicle(VehicleId(1))));
    assert_eq!(dispatcher.reposition(VehicleId(0), node(9)), Ok(true));
    dispatcher.advance(at(250.0)).unwrap();
    let status = dispatcher.fleet().next().unwrap();
    assert_eq!((status.node, status.ready, status.heading), (node(3), at(300.0), Some(node(9))));

    // It turns round at node 3.
    assert_eq!(offer(dispatcher.dispatch(&ride(0, 2, 0))), (0, 400.0, 600.0));
    assert_eq!(dispatcher.reposition(VehicleId(0), node(9)), Ok(false));
    let odometer = dispatcher.result().unwrap().1.vehicles[0].odometer;
    assert_eq!([odometer.total_m, odometer.empty_m, odometer.repositioning_m], [6000.0, 4000.0, 3000.0]);
}

#[test]
fn a_booking_moves_only_where_its_promise_holds() {
    let mut dispatcher = dispatcher(&street(), &[("max-wait", "300")], &[van(0, 0), van(1, 4), van(2, 9)]);
    assert_eq!(offer(dispatcher.dispatch(&ride(0, 1, 2))), (0, 100.0, 200.0));
    assert_eq!(dispatcher.reassign(RequestId(0), VehicleId(2)), Ok(false));
    assert_eq!(dispatcher.ride(RequestId(0)).unwrap().vehicle, VehicleId(0));
    assert_eq!(dispatcher.reassign(RequestId(0), VehicleId(1)), Ok(true));
    assert_eq!(dispatcher.ride(RequestId(0)).unwrap().pickup_time, at(300.0));
    dispatcher.advance(at(350.0)).unwrap();
    assert_eq!(dispatcher.reassign(RequestId(0), VehicleId(0)), Ok(false));
}

#[test]
fn improving_on_request_undoes_a_bad_choice_unless_it_is_pinned() {
    let mut dispatcher = dispatcher(&street(), &[], &[van(0, 0), van(1, 6)]);
    let far = dispatcher.quotes_among(&ride(0, 1, 2), &[VehicleId(1)], 1).unwrap();
    dispatcher.book(&far[0]).unwrap();
    for (pinned, vehicle) in [(true, 1), (false, 0)] {
        dispatcher.pin(RequestId(0), pinned).unwrap();
        (0..20).for_each(|_| dispatcher.improve_around(&[RequestId(0)]).unwrap());
        assert_eq!(dispatcher.ride(RequestId(0)).unwrap().vehicle, VehicleId(vehicle));
    }
}

#[test]
fn a_result_leaves_the_dispatcher_as_it_is_and_counts_each_ride_once() {
    assert!(dispatcher(&street(), &[], &[]).result().is_none());
    let mut dispatcher = recording(&[van(0, 0)]);
    dispatcher.reject(&ride(7, 1, 2)).unwrap();
    dispatcher.dispatch(&ride(7, 1, 2)).unwrap();
    dispatcher.advance(at(200.0)).unwrap();
    dispatcher.dispatch(&ride(7, 3, 4)).unwrap();
    let (scenario, outcome) = dispatcher.result().unwrap();
    assert_eq!(Vec::from_iter(scenario.trips.iter().map(|trip| trip.request.id.0)), [7, 7]);
    assert_eq!([served(&outcome, 0), served(&outcome, 1)], [(0, 100.0, 200.0), (0, 300.0, 400.0)]);
    assert_eq!(dispatcher.now(), at(200.0));
}

#[test]
fn a_request_that_is_left_undecided_keeps_its_limits_until_they_pass() {
    let day = scenario(&[van(0, 0)], &[(10.0, ride(0, 1, 2)), (10.0, ride(1, 3, 4))]);
    let mut simulation = Simulation::new(&street(), rules(&[("max-wait", "300")]), day).unwrap();
    simulation.set_interval(span(100.0)).unwrap();
    let mut seen = Vec::new();
    while let Some(turn) = simulation.next_turn() {
        let dispatcher = simulation.dispatcher();
        if turn == Turn::Interval {
            seen.push((round(dispatcher.now()), dispatcher.undecided().len()));
            // By now, the van would be 90 s too late at node 3.
            assert!(dispatcher.quote(&ride(1, 3, 4)).is_err() || dispatcher.undecided().is_empty());
            _ = dispatcher.dispatch(&ride(0, 1, 2));
        }
    }
    assert_eq!(seen, [(100.0, 2), (200.0, 1), (300.0, 1), (400.0, 0)]);
    let outcome = simulation.finish();
    assert_eq!(served(&outcome, 0), (0, 200.0, 300.0));
    assert_eq!(outcome.trips[1].status, Status::Rejected(Reason::NoVehicle));
}

#[test]
fn a_policy_cannot_do_what_its_simulation_does_but_a_clone_can() {
    let day = scenario(&[van(0, 0)], &[(0.0, ride(0, 1, 2))]);
    let mut simulation = Simulation::new(&street(), rules(&[]), day).unwrap();
    assert_eq!(simulation.next_turn(), Some(Turn::Request(ride(0, 1, 2))));
    let dispatcher = simulation.dispatcher();
    let invented = dispatcher.quote(&ride(1, 1, 2)).unwrap();
    assert_eq!(dispatcher.book(&invented), Err(Error::NotUndecided(RequestId(1))));
    assert_eq!(dispatcher.reject(&ride(0, 1, 3)), Err(Error::NotUndecided(RequestId(0))));
    assert_eq!(dispatcher.advance(at(1.0)), Err(Error::Simulated("advance")));
    assert_eq!(dispatcher.cancel(RequestId(0)), Err(Error::Simulated("cancel")));

    let mut copy = dispatcher.clone();
    copy.book(&invented).unwrap();
    copy.advance(at(1.0)).unwrap();
    assert_eq!(copy.result().unwrap().0.trips.len(), 2);
}
