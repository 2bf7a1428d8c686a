//! A user's policy on the crate `jitney`.
//!
//! A two-way street passes nodes 0 to 4, which are 1,000 m and 60 s apart. Van 0 stands at node 0 and van 1 at node 4,
//! and stops take no time. The policy answers once a minute.
//!
//! - At 10, Ann asks for 1 to 2. At 60, van 0 could fetch her at 120 and van 1 at 240. The policy books van 1, and
//!   then moves her to van 0, which delivers her at 180.
//! - Van 1 is sent to node 3, which is 1,000 m of repositioning.

use jitney::{
    Duration, NetworkBuilder, Request, RequestId, Router, Rules, Scenario, Simulation, Status, Time,
    TravelTime, Trip, Turn, Vehicle, VehicleId,
};

#[test]
fn a_policy_answers_once_a_minute() -> Result<(), Box<dyn std::error::Error>> {
    let minute = Duration::from_minutes(1.0);
    let mut builder = NetworkBuilder::default();
    let nodes = (0..5).map(|n| builder.add_node(&n.to_string(), None)).collect::<Result<Vec<_>, _>>()?;
    for ends in nodes.windows(2) {
        builder.add_edge(ends[0], ends[1], 1000.0, TravelTime::constant(minute)?)?;
        builder.add_edge(ends[1], ends[0], 1000.0, TravelTime::constant(minute)?)?;
    }
    let mut rules = Rules::default();
    rules.dwell = Duration::ZERO;
    let vans = [VehicleId(0), VehicleId(1)];
    let ann = Request::new(RequestId(7), nodes[1], nodes[2]);
    let mut day = Scenario::default();
    day.vehicles = vec![Vehicle::new(vans[0], nodes[0], 4), Vehicle::new(vans[1], nodes[4], 4)];
    day.trips = vec![Trip::new(Time::from_seconds(10.0), ann)];

    let mut simulation = Simulation::new(&Router::new(&builder.build()), rules, day)?;
    simulation.set_interval(minute)?;
    assert_eq!(simulation.next_turn(), Some(Turn::Request(ann)));
    assert_eq!(simulation.next_turn(), Some(Turn::Interval));
    let dispatcher = simulation.dispatcher();
    let offers = dispatcher.quote_matrix(&dispatcher.undecided(), &vans, 2);
    assert_eq!(offers.pickup_time, [120.0, 240.0].map(Time::from_seconds));

    let mut copy = dispatcher.clone();
    copy.reject(&ann)?;
    let (_, tried) = copy.result().ok_or("no records")?;
    assert!(matches!(tried.trips[0].status, Status::Rejected(_)));

    let far = dispatcher.quotes_among(&ann, &vans[1..], 1)?;
    dispatcher.book(&far[0])?;
    assert!(dispatcher.reassign(ann.id, vans[0])?);
    dispatcher.pin(ann.id, true)?;
    dispatcher.improve_around(&Vec::from_iter(dispatcher.waiting()))?;
    assert_eq!(Vec::from_iter(dispatcher.fleet().map(|van| van.idle)), [false, true]);
    assert!(dispatcher.reposition(vans[1], nodes[3])?);

    let outcome = simulation.finish();
    let Status::Served { vehicle, dropoff_time, .. } = outcome.trips[0].status else { panic!("not served") };
    assert_eq!((vehicle, dropoff_time.seconds()), (vans[0], 180.0));
    assert_eq!(outcome.vehicles[1].odometer.repositioning_m, 1000.0);
    Ok(())
}
