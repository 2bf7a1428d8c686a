use jitney::{Rules, ServiceArea};
use jitney_io::internal::{CoverageSources, InputOptions, Source, TextColumn};
use serde_json::json;

use crate::street::{JSON, Street, assert_has, city, ride};

/// Stops at nodes 1, 4 and 8, to which a walk of one block takes 100 s. The area "west" ends at node 5.
fn rules() -> Rules {
    let city = city(60.0);
    let stops = [["mill", "1"], ["quay", "4"], ["park", "8"]].map(|row| row.map(String::from));
    let stops = Source::memory("stops", vec!["id".into(), "node".into()], TextColumn::from_rows(2, stops));
    let sources = CoverageSources { stops: Some(stops), area: None };
    let mut rules = Rules::default();
    rules.coverage = sources.read(&city, &InputOptions::default()).unwrap().coverage;
    let area = |id: &str, nodes| ServiceArea::new(Some(id.into()), city.network().nodes().take(nodes));
    rules.coverage.areas = [area("all", 9), area("west", 6)].into();
    rules.max_walk = 1200.0;
    rules.walk_speed = 11.13;
    rules
}

fn street() -> Street {
    let mut street = Street::new();
    street.start(|settings| settings.rules(rules()));
    street
}

#[test]
fn riders_keep_their_stops_through_a_restart_and_get_new_ones_with_a_new_destination() {
    let mut street = street();
    let told = json!({
        "origin": "1", "pickup_stop": "mill", "dropoff_stop": "quay", "walk_to_s": 100, "walk_from_s": 100,
        "walk_start": "0", "walk_end": "5", "pickup_time": 100, "dropoff_time": 310,
    });
    assert_has(&street.post("/v1/requests", ride("r", 0, 0, 5)).body, told.clone());
    street.start(|settings| settings.rules(rules()));
    assert_has(&street.get("/v1/requests/r").expect(200), told.clone());

    let stops = json!([{"stop": "mill"}, {"stop": "quay"}]);
    assert_has(&street.get("/v1/vehicles/a/manifest").expect(200), json!({"stops": stops}));

    let change = |street: &Street, body: &str| street.send("PATCH /v1/requests/r", &[JSON], body).expect(200);
    assert_has(&change(&street, r#"{"passengers": 2}"#), told);
    let moved = json!({"origin": "1", "destination": "8", "dropoff_stop": "park", "dropoff_time": 550});
    assert_has(&change(&street, r#"{"destination": "7"}"#), moved.clone());
    street.start(|settings| settings.rules(rules()));
    assert_has(&street.get("/v1/requests/r").expect(200), moved);
    assert_has(&street.post("/v1/requests", ride("s", 0, 0, 6)).body, json!({"reason": "no-stop"}));
}

#[test]
fn stops_that_a_closure_changes_are_stored() {
    let mut rules = rules();
    rules.coverage.areas = [].into();
    rules.max_walk = 2300.0;
    rules.walk_weight = 5.0;
    let mut street = Street::new();
    street.start(|settings| settings.rules(rules.clone()));
    let first = street.post("/v1/requests", ride("r", 0, 8, 2)).body;
    assert_has(&first, json!({"pickup_stop": "park", "dropoff_stop": "mill"}));

    let closure = json!({"time": 10, "from": "3", "to": "2", "end": 9000, "travel_time_s": "closed"});
    street.post("/v1/incidents", closure).expect(201);
    let changed = street.get("/v1/requests/r").expect(200);
    assert_has(
        &changed,
        json!({"destination": "4", "dropoff_stop": "quay", "walk_from_s": 200, "walk_end": "2"}),
    );
    let sooner = first["deadline"].as_f64().unwrap() - changed["deadline"].as_f64().unwrap();
    assert!((sooner - 100.0).abs() < 1e-3, "{sooner}");
    street.start(|settings| settings.rules(rules.clone()));
    assert_eq!(street.get("/v1/requests/r").expect(200), changed);
    assert_has(&street.post("/v1/requests", ride("r", 0, 8, 2)).body, json!({"dropoff_stop": "mill"}));
}

#[test]
fn a_vehicle_keeps_its_area_through_a_restart() {
    let mut street = street();
    street.put("/v1/vehicles/a", json!({"capacity": 4, "area": "north"})).refused(422, "area");
    street.put("/v1/vehicles/a", json!({"capacity": 4, "area": "west"})).expect(200);
    street.start(|settings| settings.rules(rules()));
    assert_has(&street.get("/v1/vehicles/a").expect(200), json!({"area": "west"}));
    assert_has(&street.post("/v1/requests", ride("r", 0, 1, 9)).body, json!({"reason": "outside-area"}));
    assert_has(&street.post("/v1/requests", ride("s", 0, 1, 8)).body, json!({"reason": "no-vehicle"}));
    assert_has(&street.post("/v1/requests", ride("t", 0, 1, 4)).body, json!({"vehicle": "a"}));
}
