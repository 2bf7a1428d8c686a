use jitney::Rules;
use serde_json::json;

use crate::street::{Street, assert_has, ride, with};

const HOUR: u32 = 3600;

/// The first day is a Friday, and "a" works from 08:00 to 16:00 on weekdays, with half an hour's break from noon.
fn weekdays() -> Street {
    let mut street = Street::new();
    street.start(|settings| settings.first_day(Some("2030-05-03".into())));
    let shift = json!({"start": "8:00", "end": "16:00", "days": "mon-fri", "break_earliest": "12:00",
        "break_latest": "13:00", "break_duration": "30m"});
    street.put("/v1/vehicles/a/shifts", json!([shift])).expect(200);
    street
}

#[test]
fn shifts_come_back_in_a_form_that_can_be_sent_again() {
    let mut street = weekdays();
    street.start(|settings| settings);
    let shown = street.get("/v1/vehicles/a/shifts").expect(200);
    let shift =
        json!({"start": "08:00", "end": "16:00", "days": "mon tue wed thu fri", "break_duration": 1800});
    assert_has(&shown, json!({"shifts": [shift]}));
    assert_eq!(street.put("/v1/vehicles/a/shifts", shown.clone()).expect(200), shown);
    let night = json!([{"start": "22:00", "end": "06:00"}, {"start": 100, "end": 200}]);
    assert_has(&street.put("/v1/vehicles/a/shifts", night.clone()).expect(200), json!({"shifts": night}));

    for (field, shift) in [
        ("[0].days", json!({"start": "8:00", "end": "9:00", "days": "someday"})),
        ("[0].days", json!({"start": 0, "end": 9, "days": "mon"})),
        ("[0].end", json!({"start": "8:00", "end": 40_000})),
        ("[0].end", json!({"start": 9, "end": 0})),
        ("[0].start", json!({"start": "8:60", "end": "9:00"})),
        ("[0].break_duration", json!({"start": "8:00", "end": "9:00", "break_latest": "8:30"})),
    ] {
        street.put("/v1/vehicles/a/shifts", json!([shift])).refused(422, field);
    }
}

#[test]
fn rides_go_only_into_shifts_and_hold_them() {
    let street = weekdays();
    let on_day = |id, day: u32| with(ride(id, 0, 2, 5), json!({"earliest_pickup": (24 * day + 9) * HOUR}));
    assert_has(&street.book(on_day("saturday", 1)), json!({"reason": "no-vehicle"}));
    assert_has(&street.book(on_day("monday", 3)), json!({"told_pickup": 81 * HOUR}));
    let before = street.get("/v1/vehicles/a").expect(200);
    street.put("/v1/vehicles/a/shifts", json!([{"start": "10:00", "end": "16:00"}])).refused(409, "shifts");
    assert_eq!(street.get("/v1/vehicles/a").expect(200), before);
}

#[test]
fn a_vehicle_says_what_it_is_doing_through_restarts() {
    let mut street = weekdays();
    street.book(with(ride("r", 0, 2, 5), json!({"earliest_pickup": 9 * HOUR})));
    // It leaves two blocks, and two minutes to spare, before the pickup.
    for (time, activity, until) in [
        (0, "off-duty", json!(8 * HOUR)),
        (8 * HOUR + 1, "waiting", json!(9 * HOUR - 240)),
        (9 * HOUR - 200, "driving", json!(null)),
        (9 * HOUR - 60, "waiting", json!(9 * HOUR)),
        (9 * HOUR + 10, "at-stop", json!(null)),
        (10 * HOUR, "idle", json!(null)),
        (12 * HOUR + 1, "on-break", json!(12 * HOUR + 1800)),
        (17 * HOUR, "off-duty", json!(80 * HOUR)),
    ] {
        street.wait_until(time);
        let before = street.get("/v1/vehicles/a").expect(200);
        assert_has(&before, json!({"activity": activity, "until": until}));
        street.start(|settings| settings);
        assert_has(
            &street.get("/v1/vehicles/a").expect(200),
            json!({"activity": activity, "until": until, "breaks": before["breaks"]}),
        );
    }
    let breaks: Vec<_> =
        street.events_after(0).into_iter().filter(|event| event["type"] == "break-started").collect();
    assert_has(&breaks.into(), json!([{"vehicle": "a", "start": 12 * HOUR, "end": 12 * HOUR + 1800}]));
}

#[test]
fn a_ride_booked_by_its_end_keeps_its_promise_through_a_restart() {
    let mut street = Street::new();
    let mut rules = Rules::default();
    rules.set("pickup-window", "5m").unwrap();
    street.start(|settings| settings.rules(rules));
    // The direct ride takes 180 s, so it may start 1.5 * 180 + 600 s before its end. Each stop takes 30 + 90 s.
    let answer = street.book(with(ride("r", 0, 2, 5), json!({"arrive_by": 9000, "boarding_time": 90})));
    let promise = json!({"told_pickup": 8130, "latest_pickup": 8430, "dropoff_time": 8430, "deadline": 9000});
    assert_has(&answer, promise.clone());
    street.start(|settings| settings);
    street.assert_request("r", with(promise, json!({"arrive_by": 9000})));
    street
        .post("/v1/requests", with(ride("s", 0, 2, 5), json!({"boarding_time": -1})))
        .refused(422, "boarding_time");
}
