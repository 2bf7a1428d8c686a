use jitney::Rules;
use serde_json::json;

use crate::street::{Street, assert_has, ride, with};

#[test]
fn plans_improve_between_calls_and_each_move_is_stored_and_told() {
    let mut street = Street::new();
    let mut rules = Rules::default();
    rules.set("improve", "on").unwrap();
    street.start(|settings| settings.rules(rules));
    let ahead = |id, earliest| with(ride(id, 0, 8, 9), json!({"earliest_pickup": earliest}));
    street.book(ahead("pinned", 20_000));
    street.patch("pinned", json!({"pinned": true, "origin": "1", "destination": "0"})).expect(200);
    assert_has(&street.book(ahead("r", 9000)), json!({"vehicle": "a"}));
    street.add_vehicle("b", 8);
    let mut events = street.follow(&[]);
    // A ride booked ahead is looked at again 15 minutes before its time, and no call follows to prompt that.
    street.wait_until(8200);
    let moved = events.find(|event| event["type"] == "reassigned").unwrap();
    assert_has(&moved, json!({"request": "r", "vehicle": "b"}));
    street.start(|settings| settings);
    street.assert_request("r", json!({"vehicle": "b", "pickup_time": 9000, "told_pickup": 9000}));
    street.assert_request("pinned", json!({"vehicle": "a"}));
}
