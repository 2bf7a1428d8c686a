use jitney::{Outcome, Router, VehicleOutcome};
use jitney_io::City;
use jitney_server::RecordedDay;
use serde_json::json;

use crate::stored::stored_city;
use crate::street::{Street, city, dropoff, pickup, ride};

/// Stops the service, and returns what its first vehicle did on day 0, with the nodes that it passed.
fn exported(street: &mut Street, city: &City) -> (VehicleOutcome, String) {
    street.stop();
    let day = RecordedDay::read(city, street.database().to_str().unwrap(), "0").unwrap();
    let router = Router::new(city.network());
    let outcome =
        Outcome::recorded(&router, &day.rules, &day.inputs.day.scenario, &day.endings, &day.histories);
    let vehicle = outcome.unwrap().vehicles.swap_remove(0);
    let nodes = vehicle.track.iter().map(|visit| city.network().name(visit.node)).collect();
    (vehicle, nodes)
}

#[test]
fn a_day_has_its_breaks_its_drives_to_the_depot_and_its_waits_at_closures() {
    let mut street = Street::new();
    street.put("/v1/vehicles/a", json!({"capacity": 4, "depot": "0"})).expect(200);
    let shift =
        json!({"start": 0, "end": 9000, "break_earliest": 3000, "break_latest": 3000, "break_duration": 600});
    street.put("/v1/vehicles/a/shifts", json!([shift])).expect(200);
    street
        .post("/v1/incidents", json!({"from": "3", "to": "4", "end": 400, "travel_time_s": "closed"}))
        .expect(201);
    street.book(ride("r", 0, 2, 5));
    for time in [70, 130, 420, 3100, 8900, 20_000] {
        street.wait_until(time);
        street.start(|settings| settings);
    }
    let (vehicle, nodes) = exported(&mut street, &city(60.0));
    assert_eq!(nodes, "01234543210");
    assert_eq!(
        [vehicle.track[3].arrival, vehicle.track[3].departure].map(|time| time.seconds()),
        [210.0, 400.0]
    );
    assert_eq!([vehicle.odometer.total_m, vehicle.odometer.empty_m], [11_130.0, 7791.0]);
    assert_eq!(vehicle.odometer.repositioning_m, 5565.0);
    let [taken] = vehicle.breaks[..] else { panic!("{:?}", vehicle.breaks) };
    assert_eq!([taken.start.seconds(), taken.end.seconds()], [3000.0, 3600.0]);
    assert_eq!(taken.node, vehicle.track[5].node);
}

#[test]
fn a_track_follows_what_the_driver_reported_and_not_the_plan() {
    let mut street = Street::confirming();
    street.book(ride("r", 0, 3, 5));
    // The driver sets off late, takes a wrong turn at node 2, and is then out of reach.
    for (time, node) in [(70, 0), (140, 0), (260, 2), (320, 1)] {
        street.report("a", json!({"time": time, "node": node})).expect(200);
        street.start(|settings| settings.confirm_stops(true));
    }
    street.report("a", json!({"time": 900, "made": [pickup("r", 450), dropoff("r", 610)]})).expect(200);
    let (vehicle, nodes) = exported(&mut street, &city(60.0));
    assert_eq!(nodes, "01212345");
    assert_eq!(vehicle.track[0].departure.seconds(), 140.0);
}

#[test]
fn a_vehicle_that_broke_down_keeps_its_track() {
    let mut street = Street::new();
    street.book(ride("served", 0, 1, 2));
    street.book(ride("cut-short", 200, 3, 9));
    street.post("/v1/vehicles/a/breakdown", json!({"time": 400})).expect(200);
    let (vehicle, nodes) = exported(&mut street, &city(60.0));
    assert_eq!(nodes, "012345");
    assert_eq!(vehicle.stops.len(), 2);
}

#[test]
fn a_stored_day_has_its_tracks_and_one_of_the_first_release_has_the_fastest_ways() {
    for (version, driven, breaks) in [(1, "n0n1", 0), (3, "n0n1n2n3n4n3n2", 1)] {
        let mut street = Street::stored(version);
        street.start_stored();
        let (vehicle, nodes) = exported(&mut street, &stored_city());
        assert!(nodes.starts_with(driven), "{nodes}");
        assert_eq!(vehicle.breaks.len(), breaks);
    }
}
