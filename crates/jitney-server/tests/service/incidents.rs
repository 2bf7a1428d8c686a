use serde_json::{Value, json};

use crate::street::{Street, assert_has, ride, with};

fn closure(start: u32, end: u32) -> Value {
    json!({"from": "3", "to": "4", "start": start, "end": end, "travel_time_s": "closed"})
}

fn ahead(id: &str, earliest: u32) -> Value {
    with(ride(id, 0, 2, 5), json!({"earliest_pickup": earliest}))
}

#[test]
fn a_closure_entered_in_advance_counts_at_once_until_it_is_called_off() {
    let mut street = Street::new();
    street.book(ahead("before", 90_000));
    assert_has(&street.post("/v1/incidents", closure(86_400, 91_000)).expect(201), json!({"ids": ["0"]}));
    for _ in 0..2 {
        // It waits at node 3 for the end, and was promised by 90,000 + 1.5 * 180 + 600.
        street.assert_request("before", json!({"dropoff_time": 91_120, "late_s": 250}));
        assert_has(&street.get("/v1/incidents").expect(200), json!({"incidents": [closure(86_400, 91_000)]}));
        street.start(|settings| settings);
    }
    assert_has(&street.book(ahead("during", 87_000)), json!({"reason": "impossible-deadline"}));
    assert_has(&street.book(ahead("today", 80_000)), json!({"dropoff_time": 80_210}));

    street.delete("/v1/incidents/0").expect(200);
    street.assert_request("before", json!({"dropoff_time": 90_210, "late_s": 0}));
    assert_eq!(street.told("before", 0), ["accepted", "late", "late"]);
    street.start(|settings| settings);
    assert_has(&street.get("/v1/incidents").expect(200), json!({"incidents": []}));
    street.delete("/v1/incidents/0").refused(404, "id");
}

#[test]
fn a_vehicle_that_is_held_back_sets_off_before_its_road_closes() {
    let street = Street::new();
    street.post("/v1/incidents", closure(5000, 20_000)).expect(201);
    let booked = street.book(with(ride("r", 0, 5, 6), json!({"earliest_pickup": 9000})));
    assert_has(&booked, json!({"pickup_time": 9000}));
    street.wait_until(5200);
    assert_has(&street.get("/v1/vehicles/a").expect(200), json!({"node": "5"}));
    street.wait_until(9100);
    street.assert_request("r", json!({"status": "served", "pickup_time": 9000}));
}

#[test]
fn of_incidents_that_overlap_the_one_reported_last_holds() {
    let street = Street::new();
    street.post("/v1/incidents", closure(5000, 9000)).expect(201);
    street.post("/v1/incidents", with(closure(0, 7000), json!({"travel_time_s": 60}))).expect(201);
    assert_has(&street.book(ahead("open", 6000)), json!({"dropoff_time": 6210}));
    assert_has(&street.book(ahead("closed", 8700)), json!({"dropoff_time": 9120}));
}

#[test]
fn an_incident_can_be_made_to_count_only_from_its_start() {
    let mut street = Street::new();
    street.start(|settings| settings.incidents_ahead(false));
    street.post("/v1/incidents", closure(5000, 9000)).expect(201);
    street.post("/v1/incidents", with(closure(0, 7000), json!({"travel_time_s": 60}))).expect(201);
    assert_has(&street.book(ahead("r", 6000)), json!({"dropoff_time": 6210}));
    street.start(|settings| settings.incidents_ahead(false));
    street.assert_request("r", json!({"dropoff_time": 6210}));
    // Of the two, the closure starts last.
    street.wait_until(10_000);
    street.assert_request("r", json!({"status": "served", "dropoff_time": 9120}));
    assert_eq!(street.told("r", 0), ["accepted", "late", "pickup", "dropoff"]);
}
