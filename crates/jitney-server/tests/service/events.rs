use std::io::{BufRead, BufReader};

use serde_json::{Value, json};

use crate::street::{Street, assert_has, ride, with};

#[test]
fn a_stream_starts_at_the_present_and_resumes_across_a_restart() {
    let mut street = Street::new();
    let mut live = street.follow(&[]);
    street.book(ride("r", 0, 2, 5));
    let accepted = live.next().unwrap();
    assert_has(&accepted, json!({"type": "accepted", "request": "r", "vehicle": "a", "origin": "2"}));
    street.book(with(ride("s", 130, 2, 5), json!({"passengers": 9})));

    street.start(|settings| settings);
    assert_eq!(live.last().unwrap()["type"], "rejected", "the old stream ends when its service stops");
    street.wait_until(400);
    let seen = accepted["id"].as_u64().unwrap();
    let resumed: Value = street.follow(&[&format!("Last-Event-ID: {seen}")]).take(3).collect();
    let expected = json!([
        {"id": seen + 1, "type": "pickup", "time": 120, "node": "2"},
        {"id": seen + 2, "type": "rejected", "request": "s", "reason": "too-many-passengers"},
        {"id": seen + 3, "type": "dropoff", "time": 330},
    ]);
    assert_has(&resumed, expected);
}

#[test]
fn an_unknown_last_event_gets_a_reset() {
    let street = Street::new();
    let last = street.get("/v1/status").expect(200)["last_event"].clone();
    assert_eq!(street.follow(&["Last-Event-ID: 999"]).next().unwrap(), json!({"id": last, "type": "reset"}));
    street.send("GET /v1/events", &["Last-Event-ID: soon"], "").refused(422, "Last-Event-ID");
}

#[test]
fn a_stream_says_where_it_starts_before_its_first_event() {
    let street = Street::new();
    let lines = BufReader::new(street.open("GET /v1/events", &[], "")).lines().map(Result::unwrap);
    let opening: Vec<String> = lines.skip_while(|line| !line.is_empty()).skip(1).take(2).collect();
    assert_eq!(opening, ["id: 1", ""]);
}
