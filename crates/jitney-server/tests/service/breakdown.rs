use serde_json::json;

use crate::street::{Street, assert_has, ride, with};

#[test]
fn riders_on_board_are_fetched_from_where_the_vehicle_stands() {
    let mut street = Street::new();
    let body = with(ride("r", 0, 0, 9), json!({"deadline": 700}));
    let first = street.book(body.clone());
    street.book(with(ride("waiting", 0, 4, 5), json!({"latest_pickup": 300})));
    street.add_vehicle("b", 7);
    let removal = street.post("/v1/vehicles/a/breakdown", json!({"time": 240, "node": "3"})).expect(200);
    assert_has(&removal, json!({"status": "left", "reassigned": ["r"], "stranded": ["waiting"]}));
    street.get("/v1/vehicles/a").expect(404);
    // Four blocks to the breakdown, a dwell, and six blocks more.
    let fetched =
        json!({"origin": "0", "left_at": "3", "vehicle": "b", "pickup_time": 480, "dropoff_time": 870});
    for _ in 0..2 {
        street.assert_request("r", with(fetched.clone(), json!({"status": "accepted", "late_s": 170})));
        street.start(|settings| settings);
    }
    street.wait_until(900);
    street.assert_request("r", with(fetched, json!({"status": "served"})));
    assert_eq!(street.told("r", 0), ["accepted", "pickup", "reassigned", "late", "pickup", "dropoff"]);
    assert_eq!(street.post("/v1/requests", body).expect(200), first);
}

#[test]
fn stranded_riders_can_be_booked_again_from_where_they_are() {
    let mut street = Street::new();
    street.book(ride("r", 0, 0, 9));
    let removal = street.send("POST /v1/vehicles/a/breakdown?time=140", &[], "").expect(200);
    assert_has(&removal, json!({"stranded": ["r"]}));
    street.patch("r", json!({})).expect(409);
    street.start(|settings| settings);
    street.assert_request("r", json!({"status": "stranded", "left_at": "2"}));
    street.add_vehicle("spare", 5);
    let again = json!({"status": "accepted", "vehicle": "spare", "left_at": "2", "pickup_time": 320});
    assert_has(&street.patch("r", json!({})).expect(200), again.clone());
    street.start(|settings| settings);
    street.assert_request("r", again);
    assert_has(&street.get("/v1/status").expect(200), json!({"open_bookings": 1}));
}
