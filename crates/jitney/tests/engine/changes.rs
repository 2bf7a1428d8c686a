//! Changes under way.

use jitney::*;

use crate::street::*;

fn news(dispatcher: &mut Dispatcher) -> Vec<(u64, EventKind)> {
    let events = dispatcher.take_events().into_iter().map(|event| (event.vehicle.0, event.kind));
    events.filter(|(_, kind)| !matches!(kind, EventKind::Replanned | EventKind::Stopped(_))).collect()
}

fn with_incident(incident: Incident) -> Outcome {
    let mut day = scenario(&[van(0, 0)], &[(0.0, ride(0, 0, 3))]);
    day.incidents.push(incident);
    simulate(&street(), &[], day)
}

#[test]
fn a_vehicle_waits_at_a_closed_edge_but_drives_on_if_already_on_it() {
    let waited = with_incident(Incident::closure(node(1), node(2), at(50.0), at(400.0)));
    assert_eq!(track(&waited, 0), [(0, 0.0), (1, 100.0), (2, 500.0), (3, 600.0)]);
    assert_eq!(waited.vehicles[0].track[1].departure, at(400.0));
    assert_eq!(served(&with_incident(Incident::closure(node(1), node(2), at(150.0), at(400.0))), 0).2, 300.0);
}

#[test]
fn entering_later_never_arrives_sooner_during_an_incident() {
    let dropoff = |start, end, seconds| {
        served(&with_incident(Incident::new(node(1), node(2), at(start), at(end), span(seconds))), 0).2
    };
    assert_eq!(dropoff(1.0, 900.0, 250.0), 450.0);
    // It is through when one that enters at the end would be, at 150 + 100.
    assert_eq!(dropoff(1.0, 150.0, 250.0), 350.0);
    assert_eq!(dropoff(1.0, 900.0, 10.0), 210.0);
    // It does not overtake one that entered at the start, and is through at 90 + 100.
    assert_eq!(dropoff(90.0, 900.0, 10.0), 290.0);
}

#[test]
fn an_incident_is_not_known_before_it_starts() {
    let mut dispatcher = dispatcher(&street(), &[], &[van(0, 0)]);
    dispatcher.add_incidents(&[Incident::closure(node(1), node(2), at(50.0), at(2000.0))]).unwrap();
    assert_eq!(offer(dispatcher.dispatch(&ride(0, 0, 2))), (0, 0.0, 200.0));
    dispatcher.advance(at(50.0)).unwrap();
    // The deadline was 1.5 × 200 + 600.
    assert_eq!(news(&mut dispatcher), [(0, EventKind::Late(RequestId(0), span(1200.0)))]);
}

#[test]
fn a_waiting_rider_moves_to_a_vehicle_that_can_keep_the_promise() {
    let mut dispatcher = dispatcher(&street(), &[], &[van(0, 2), van(1, 8)]);
    assert_eq!(offer(dispatcher.dispatch(&ride(0, 4, 5))).0, 0);
    dispatcher.add_incidents(&[Incident::closure(node(3), node(4), at(0.0), at(5000.0))]).unwrap();
    assert_eq!(news(&mut dispatcher), [(1, EventKind::Reassigned(RequestId(0)))]);
    assert_eq!(dispatcher.ride(RequestId(0)).unwrap().pickup_time, at(400.0));
}

#[test]
fn a_late_route_takes_only_what_makes_no_late_stop_later() {
    let mut dispatcher = dispatcher(&street(), &[("max-trip-time", "500")], &[van(0, 1)]);
    dispatcher.dispatch(&ride(0, 1, 5)).unwrap();
    dispatcher.add_incidents(&[Incident::new(node(4), node(5), at(0.0), at(9000.0), span(900.0))]).unwrap();
    assert_eq!(offer(dispatcher.quote(&ride(1, 2, 3))), (0, 100.0, 200.0));
    assert_eq!(dispatcher.quote(&ride(1, 0, 1)).unwrap_err().reason, Reason::NoVehicle);
}

#[test]
fn cancelling_frees_the_route_unless_the_rider_is_on_board() {
    let mut day = scenario(&[van(0, 3)], &[(0.0, ride(0, 3, 6)), (0.0, ride(1, 1, 6))]);
    day.trips.iter_mut().for_each(|trip| trip.cancel_time = Some(at(50.0)));
    let outcome = simulate(&street(), &[], day);
    assert_eq!(outcome.warnings, [(at(50.0), Error::OnBoard(RequestId(0)))]);
    assert_eq!(outcome.trips[1].status, Status::Cancelled);
    // It turns at node 2.
    assert_eq!(served(&outcome, 0), (0, 0.0, 500.0));
}

#[test]
fn a_no_show_is_found_at_the_pickup() {
    let mut day = scenario(&[van(0, 0)], &[(0.0, ride(0, 2, 9)), (2000.0, ride(1, 2, 1))]);
    day.trips[0].no_show = true;
    day.trips[0].request.earliest_pickup = Some(at(1000.0));
    let outcome = simulate(&street(), &[("dwell", "30")], day);
    assert_eq!(outcome.trips[0].status, Status::NoShow);
    assert_eq!((served(&outcome, 1), outcome.vehicles[0].stops.len()), ((0, 2000.0, 2130.0), 2));
}

#[test]
fn a_leaving_vehicle_hands_on_its_waiting_riders_and_delivers_the_rest() {
    let mut day = scenario(&[van(0, 2)], &[(0.0, ride(0, 2, 5)), (0.0, ride(1, 4, 5)), (0.0, ride(2, 1, 5))]);
    day.changes =
        vec![(at(10.0), FleetChange::Join(van(1, 9))), (at(10.0), FleetChange::Leave(VehicleId(0)))];
    let outcome = simulate(&street(), &[], day);
    assert_eq!([served(&outcome, 0), served(&outcome, 1)], [(0, 0.0, 500.0), (1, 510.0, 610.0)]);
    assert_eq!(outcome.trips[2].status, Status::Stranded);
    assert_eq!((outcome.vehicles[0].odometer.total_m, track(&outcome, 0).len()), (5000.0, 6));
}

#[test]
fn a_report_corrects_the_position_and_the_stops_made() {
    let mut dispatcher = dispatcher(&street(), &[], &[van(0, 0)]);
    dispatcher.dispatch(&ride(0, 2, 5)).unwrap();
    dispatcher.advance(at(250.0)).unwrap();
    let times = |dispatcher: &Dispatcher| {
        dispatcher.ride(RequestId(0)).map(|ride| (round(ride.pickup_time), round(ride.dropoff_time)))
    };

    // The clock has passed the pickup, but the vehicle has not.
    dispatcher.report_progress(VehicleId(0), node(1), Some(&[])).unwrap();
    assert_eq!(times(&dispatcher), Some((350.0, 650.0)));
    dispatcher.report_progress(VehicleId(0), node(3), Some(&[(RequestId(0), StopKind::Pickup)])).unwrap();
    assert_eq!(times(&dispatcher), Some((250.0, 450.0)));
    assert_eq!(dispatcher.report_progress(VehicleId(0), node(10), None), Err(Error::CutOff(VehicleId(0))));
    assert_eq!(times(&dispatcher), Some((250.0, 450.0)));
}

#[test]
fn a_speed_up_during_a_closure_overtakes_no_one_who_got_in_before() {
    let router = roads(2, [(0, 1, fixed(1000.0))]);
    let mut dispatcher = dispatcher(&router, &[], &[van(0, 0)]);
    let closed = Incident::closure(node(0), node(1), at(10.0), at(20.0));
    dispatcher
        .add_incidents(&[closed, Incident::new(node(0), node(1), at(15.0), at(100.0), span(10.0))])
        .unwrap();
    dispatcher.advance(at(25.0)).unwrap();
    assert_eq!(offer(dispatcher.quote(&ride(0, 0, 1))).2, 1010.0);
}

#[test]
fn an_incident_on_the_way_to_the_depot_counts_and_takes_few_queries() {
    let mut homebound = van(0, 2);
    homebound.depot = Some(node(0));
    homebound.shift_end = at(90_000.0);
    let mut dispatcher = dispatcher(&street(), &[], &[homebound, van(1, 6)]);
    assert_eq!(offer(dispatcher.dispatch(&ride(0, 3, 4))).0, 0);
    dispatcher.add_incidents(&[Incident::closure(node(1), node(0), at(0.0), at(95_000.0))]).unwrap();
    assert_eq!(news(&mut dispatcher), [(1, EventKind::Reassigned(RequestId(0)))]);

    // Behind this closure, every departure up to 94,900 arrives at 95,100.
    homebound.shift_end = at(95_103.0);
    dispatcher.update_vehicle(homebound).unwrap();
    assert!(dispatcher.plan(VehicleId(0)).unwrap().path[0].departure > at(94_901.0));
    assert!(dispatcher.work().exact_queries < 100);

    homebound.depot = Some(node(10));
    assert_eq!(dispatcher.update_vehicle(homebound), Err(Error::NoWayToDepot("2".into(), "10".into())));
}

#[test]
fn a_vehicle_that_joins_again_on_its_way_out_stays() {
    let mut day = scenario(&[van(0, 0)], &[(0.0, ride(0, 0, 5)), (2000.0, ride(1, 5, 6))]);
    day.changes =
        vec![(at(100.0), FleetChange::Leave(VehicleId(0))), (at(200.0), FleetChange::Join(van(0, 0)))];
    assert_eq!(served(&simulate(&street(), &[], day), 1), (0, 2000.0, 2100.0));
}

#[test]
fn changes_leave_the_stops_in_hand_as_they_were() {
    let mut day = scenario(&[van(0, 0)], &[(0.0, ride(0, 1, 2))]);
    day.trips[0].request.earliest_pickup = Some(at(1000.0));
    day.incidents.push(Incident::new(node(7), node(8), at(500.0), at(600.0), span(1.0)));
    day.changes.push((at(1010.0), FleetChange::Position(VehicleId(0), node(2))));
    let stops =
        simulate(&street(), &[("dwell", "30"), ("arrive-early", "none")], day).vehicles.remove(0).stops;
    assert_eq!([stops[0].arrival, stops[0].departure, stops[1].arrival], [at(100.0), at(1030.0), at(1030.0)]);
}
