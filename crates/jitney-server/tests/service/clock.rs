use jiff::{SignedDuration, Timestamp};
use jitney::Rules;
use jitney_io::{City, NetworkOptions};
use jitney_server::Clock;
use serde_json::json;

use crate::street::{Street, assert_has, city, ride, with};

#[test]
fn the_manual_clock_never_runs_backwards() {
    let street = Street::new();
    street.wait_until(1000);
    assert_has(&street.book(ride("overtaken", 990, 2, 5)), json!({"time": 1000, "pickup_time": 1120}));
    street.post("/v1/requests", ride("stale", 600, 2, 5)).refused(409, "time");
}

#[test]
fn the_first_dated_time_fixes_the_calendar_for_good() {
    let mut street = Street::new();
    let undated = with(ride("r", 0, 2, 5), json!({"deadline": "2030-05-01T09:00:00+08:00"}));
    street.post("/v1/requests", undated.clone()).refused(422, "deadline");
    let answer = street.book(with(undated, json!({"time": "2030-05-01T08:00:00+08:00"})));
    assert_has(
        &answer,
        json!({"time": 28_800, "deadline": 32_400, "pickup_at": "2030-05-01T08:02:00+08:00"}),
    );

    street.start(|settings| settings);
    let next_day = street.book(with(ride("s", 0, 5, 2), json!({"time": "2030-05-02T00:00:00Z"})));
    assert_has(&next_day, json!({"time": 86_400 + 28_800}));
    street
        .post("/v1/requests", with(ride("t", 0, 5, 2), json!({"time": "2030-04-01T00:00:00Z"})))
        .refused(422, "time");

    street.stop();
    let error = street.settings(city(60.0)).first_day(Some("2031-01-01".into())).start().err().unwrap();
    assert!(error.is_bad_input() && error.to_string().contains("2030-05-01 in +08:00"), "{error}");
}

#[test]
fn under_the_wall_clock_stops_are_made_with_no_call_to_prompt_them() {
    let mut street = Street::unopened();
    let mut rules = Rules::default();
    rules.set("dwell", "0.3").unwrap();
    street.start(|settings| settings.clock(Clock::Wall).rules(rules));
    street.put("/v1/vehicles/a", json!({"node": "0", "capacity": 4})).expect(201);
    let mut events = street.follow(&[]);

    let answer = street.book(json!({"id": "r", "origin": "0", "destination": "0"}));
    let pickup: Timestamp = answer["pickup_at"].as_str().unwrap().parse().unwrap();
    assert!(pickup.duration_since(Timestamp::now()).abs() < SignedDuration::from_mins(61), "{answer}");
    assert_eq!(events.find(|event| event["type"] == "dropoff").unwrap()["request"], "r");

    let tomorrow = (Timestamp::now() + SignedDuration::from_hours(24)).to_string();
    let future = json!({"id": "s", "origin": "0", "destination": "1", "time": tomorrow});
    street.post("/v1/requests", future).refused(422, "time");
}

#[test]
fn no_time_comes_too_soon_or_goes_back_where_the_clocks_change() {
    let mut options = NetworkOptions::default();
    options.time_zone = Some("Europe/Berlin".into());
    let network = City::load(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/network"), &options).unwrap();
    let mut street = Street::unopened();
    street.service = Some(street.settings(network).start().unwrap());
    street.put("/v1/vehicles/a", json!({"node": "n3", "capacity": 4})).expect(201);
    let book = |id: &str, time: &str, earliest: &str| {
        street.book(
            json!({"id": id, "time": time, "origin": "n3", "destination": "n5", "earliest_pickup": earliest}),
        )
    };
    // The ride takes a dwell and two blocks, 150 s. At 03:00 on 27 October the clocks go back to 02:00.
    let evening = "2030-10-26T20:00:00+02:00";
    let across = json!({"pickup_at": "2030-10-27T02:59:00+02:00", "dropoff_at": "2030-10-27T02:01:30+01:00"});
    assert_has(&book("across", evening, "2030-10-27T02:59:00+02:00"), across);
    let second_run =
        json!({"pickup_at": "2030-10-27T02:30:00+01:00", "dropoff_at": "2030-10-27T02:32:30+01:00"});
    assert_has(&book("repeated", evening, "2030-10-27T02:30:00+01:00"), second_run);

    let spring = "2031-03-30T01:59:00+01:00";
    assert_has(
        &book("spring", "2030-10-27T02:50:00+02:00", spring),
        json!({"dropoff_at": "2031-03-30T03:01:30+02:00"}),
    );
    assert_has(
        &book("later", "2030-10-27T02:10:00+01:00", spring),
        json!({"time": 86_400 + 2 * 3600 + 35 * 60}),
    );
    street.assert_request("across", json!({"status": "served"}));
    street.assert_request("repeated", json!({"status": "accepted"}));
}

#[test]
fn weekly_traffic_starts_on_the_first_day_that_the_database_keeps() {
    let mut street = Street::unopened();
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("nodes.csv", "id,x,y\n1,0,0\n2,900,0\n"),
        ("edges.csv", "from,to,length_m,travel_time_s\n1,2,900,100\n2,1,900,100\n"),
        ("traffic.csv", "from,to,time,travel_time_s,days\n1,2,08:00,50,sun\n"),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let city = City::load(folder.path(), &NetworkOptions::default()).unwrap();
    let error = street.settings(city.clone()).start().err().unwrap();
    assert!(error.is_bad_input() && error.to_string().contains("--first-day"), "{error}");

    let saturday = Some("2025-06-07".into());
    street.service = Some(street.settings(city.clone()).first_day(saturday).start().unwrap());
    for van in ["a", "b"] {
        street.put(&format!("/v1/vehicles/{van}"), json!({"node": "1", "capacity": 4})).expect(201);
    }
    assert_has(&street.book(ride("sat", 1000, 1, 2)), json!({"dropoff_time": 1130}));
    street.stop();
    street.service = Some(street.settings(city).start().unwrap());
    assert_has(&street.book(ride("sun", 90_000, 1, 2)), json!({"dropoff_time": 90_080}));
}
