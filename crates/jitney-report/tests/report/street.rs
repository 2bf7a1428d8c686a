//! A day that is small enough to work out by hand.

use jitney::{
    Duration, NetworkBuilder, NodeId, Request, RequestId, Router, Rules, Scenario, Simulation, Time,
    TravelTime, Trip, Vehicle, VehicleId,
};
use jitney_report::{Report, SimulatedDay, vehicles_to_track};
use serde_json::Value;

pub(crate) const SCRIPT: &str = "</script><script>alert(1)</script><!--";

/// A two-way street a-b-c-d, with 1 km and 100 s between neighbours, and an island z. The van stands at a.
///
/// `first` asks at 1000 s to go from b to d, and two riders with a script for an id ask at 1010 s to go from
/// c to d. With 30 s for each stop, the van is at b at 1100, at c at 1230 and at d at 1360, where the second
/// drop-off starts at 1390. `lost` asks at 1020 s to go from a to the island, and `off` has no origin.
pub(crate) fn run(with_positions: bool) -> Report {
    let mut builder = NetworkBuilder::default();
    let places = [("a", 0.0), ("b", 1000.0), ("c", 2000.0), ("d", 3000.0), ("z", 9000.0)];
    let [a, b, c, d, z] =
        places.map(|(name, x)| builder.add_node(name, with_positions.then_some([x, 0.0])).unwrap());
    for (from, to) in [(a, b), (b, a), (b, c), (c, b), (c, d), (d, c)] {
        builder
            .add_edge(from, to, 1000.0, TravelTime::constant(Duration::from_seconds(100.0)).unwrap())
            .unwrap();
    }
    let network = builder.build();

    let mut scenario = Scenario::default();
    scenario.vehicles.push(Vehicle::new(VehicleId(0), a, 4));
    let ends = [(b, d, 1), (c, d, 2), (a, z, 1), (NodeId::from_index(u32::MAX), a, 1)];
    for ((origin, destination, seats), number) in ends.into_iter().zip(0u8..) {
        let mut request = Request::new(RequestId(number.into()), origin, destination);
        request.load = jitney::Load::seats(seats);
        scenario.trips.push(Trip::new(Time::from_seconds(1000.0 + 10.0 * f64::from(number)), request));
    }
    let mut simulation = Simulation::new(&Router::new(&network), Rules::default(), scenario.clone()).unwrap();
    simulation.record_tracks(&vehicles_to_track(&scenario));
    let day = SimulatedDay {
        title: SCRIPT,
        network: &network,
        credit: None,
        crs: None,
        scenario: &scenario,
        request_ids: &["first", SCRIPT, "lost", "off"].map(String::from),
        vehicle_ids: &["van".into()],
        outcome: &simulation.finish(),
        shifts: &Default::default(),
        scenery: &Default::default(),
        breakdown: &Default::default(),
        summary_json: r#"{"served":2,"inputs":["/home/me/trips.csv"],"warnings":["/home/me/trips.csv has gaps"]}"#,
    };
    assert!(Report::from_outcome(SimulatedDay { request_ids: &[], ..day }).is_err());
    assert!(Report::from_outcome(SimulatedDay { summary_json: "[]", ..day }).is_err());
    Report::from_outcome(day).unwrap()
}

/// The JSON that a page's modules start from.
pub(crate) fn facts(html: &str) -> Value {
    let (_, rest) = html.split_once(r#"id="facts">"#).unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}
