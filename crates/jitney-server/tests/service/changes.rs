use serde_json::json;

use crate::street::{Street, assert_has, ride, with};

#[test]
fn new_places_or_times_get_a_new_promise_and_a_retry_the_first_answer() {
    let mut street = Street::new();
    let first = street.book(ride("r", 0, 2, 5));
    let change = json!({"origin_lon": 0.03, "origin_lat": 0, "earliest_pickup": 1000, "note": "Gate 2"});
    let changed = street.patch("r", change.clone()).expect(200);
    let promise = json!({"origin": "3", "told_pickup": 1000, "latest_pickup": 1600, "dropoff_time": 1150});
    assert_has(&changed, with(promise, json!({"note": "Gate 2"})));
    street.start(|settings| settings);
    assert_eq!(street.patch("r", change).expect(200), changed);
    assert_eq!(street.told("r", 0), ["accepted", "changed"]);
    assert_eq!(street.post("/v1/requests", ride("r", 0, 2, 5)).expect(200), first);

    let more = street.patch("r", json!({"time": 100, "passengers": 3, "note": null})).expect(200);
    assert_has(&more, json!({"passengers": 3, "note": null, "latest_pickup": 1600}));
    let at_once = street.patch("r", json!({"earliest_pickup": null})).expect(200);
    assert_has(&at_once, json!({"origin": "3", "pickup_time": 280, "latest_pickup": 700}));
}

#[test]
fn a_change_that_cannot_be_made_leaves_everything_as_it_was() {
    let street = Street::new();
    street.book(with(ride("r", 0, 2, 5), json!({"latest_pickup": 200})));
    street.add_vehicle("far", 9);
    let everything = || ["/v1/requests/r", "/v1/vehicles"].map(|path| street.get(path).expect(200));
    let before = everything();
    for (status, change) in [
        (409, json!({"passengers": 5})),
        (409, json!({"destination": "island"})),
        (409, json!({"destination": "nowhere"})),
        (409, json!({"earliest_pickup": 900})),
        (409, json!({"vehicle": "far", "pinned": true})),
        (422, json!({"vehicle": "none"})),
        (422, json!({"destination": null})),
        (422, json!({"id": "s"})),
    ] {
        street.patch("r", with(change, json!({"note": "half done"}))).expect(status);
        assert_eq!(everything(), before);
    }
    street.patch("r", json!({"time": 130, "destination": "6"})).refused(409, "id");
    assert_has(&street.patch("r", json!({"note": "on board"})).expect(200), json!({"note": "on board"}));
    street.patch("r", json!({"time": 900, "note": "over"})).refused(409, "id");
}

#[test]
fn a_pinned_booking_keeps_its_vehicle_through_changes_and_restarts() {
    let mut street = Street::new();
    street.book(ride("r", 0, 2, 5));
    street.add_vehicle("b", 7);
    let moved = street.patch("r", json!({"vehicle": "b", "pinned": true})).expect(200);
    assert_has(&moved, json!({"vehicle": "b", "pickup_time": 300, "told_pickup": 120, "latest_pickup": 600}));
    street.start(|settings| settings);
    assert_has(
        &street.patch("r", json!({"origin": "1"})).expect(200),
        json!({"vehicle": "b", "pinned": true}),
    );
    street.patch("r", json!({"pinned": false})).expect(200);
    assert_has(&street.patch("r", json!({"origin": "0"})).expect(200), json!({"vehicle": "a"}));
}
