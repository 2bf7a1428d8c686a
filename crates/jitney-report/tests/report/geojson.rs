use jitney_report::Report;
use serde_json::{Value, json};

use crate::street::{self, SCRIPT};

/// The features of the routes and of the requests, in kilometres.
pub(crate) fn both(run: &Report) -> [Vec<Value>; 2] {
    let mut routes = Vec::new();
    let mut requests = Vec::new();
    let project = |position: [f64; 2]| Some(position.map(|metres| metres / 1000.0));
    run.write_routes_geojson(&mut routes, project).unwrap();
    run.write_requests_geojson(&mut requests, project).unwrap();
    [routes, requests].map(|bytes| {
        let collection: Value = serde_json::from_slice(&bytes).unwrap();
        assert_eq!(collection["type"], "FeatureCollection");
        collection["features"].as_array().unwrap().clone()
    })
}

fn pick(features: &[Value], properties: &[&str]) -> Value {
    let picked = |feature: &Value| {
        properties.iter().map(|name| feature["properties"][name].clone()).collect::<Value>()
    };
    features.iter().map(picked).collect()
}

#[test]
fn a_route_is_cut_at_its_stops() {
    let [routes, _] = both(&street::run(true));
    assert_eq!(
        pick(&routes, &["vehicle", "passengers", "departure", "arrival", "kind"]),
        json!([
            ["van", 0, 1000.0, 1100.0, "pickup"],
            ["van", 1, 1130.0, 1230.0, "pickup"],
            ["van", 3, 1260.0, 1360.0, "dropoff"],
        ])
    );
    assert_eq!(routes[1]["geometry"], json!({"type": "LineString", "coordinates": [[1.0, 0.0], [2.0, 0.0]]}));
}

#[test]
fn every_request_is_a_feature() {
    let [_, requests] = both(&street::run(true));
    assert_eq!(
        pick(&requests, &["id", "status", "reason", "origin", "pickup_time", "wait_s", "pooled"]),
        json!([
            ["first", "served", null, "b", 1100.0, 100.0, true],
            [SCRIPT, "served", null, "c", 1230.0, 220.0, true],
            ["lost", "rejected", "unreachable", "a", null, null, null],
            ["off", "rejected", "off-network", null, null, null, null],
        ])
    );
    assert_eq!(requests[2]["geometry"]["coordinates"], json!([[0.0, 0.0], [9.0, 0.0]]));
    assert_eq!(requests[3]["geometry"], Value::Null);
}
