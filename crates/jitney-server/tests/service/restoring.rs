use jitney::Rules;
use jitney_io::internal::{Source, read_vehicles};
use serde_json::{Value, json};

use crate::street::{Street, assert_has, city, ride, with};

/// Sends the same random day to two services, and restarts one of them again and again.
#[test]
fn a_restart_changes_no_later_answer() {
    for seed in 0..2 {
        let steady = Street::new();
        let mut restarted = Street::new();
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut time = 0;
        for step in 0..90 {
            time += rng.u32(0..70);
            let (line, body) = random_call(&mut rng, step, time);
            let [a, b] = [&steady, &restarted]
                .map(|street| street.send(&line, &[crate::street::JSON], &body.to_string()));
            assert!(a.status == b.status && a.status < 500, "seed {seed}, {line} {body}\n{a:?}\n{b:?}");
            assert_has(&without_paths(b.body), without_paths(a.body));
            if rng.u8(0..8) == 0 {
                restarted.start(|settings| settings);
            }
        }
        for step in 0..90 {
            let [a, b] = [&steady, &restarted].map(|street| street.get(&format!("/v1/requests/{step}")).body);
            assert_has(&b, a);
        }
    }
}

/// A restored vehicle does not know the node that it last left.
fn without_paths(mut body: Value) -> Value {
    body.as_object_mut().unwrap().remove("path");
    body
}

fn random_call(rng: &mut fastrand::Rng, step: u32, time: u32) -> (String, Value) {
    let vehicle = rng.char('a'..='c');
    let recent = step.saturating_sub(rng.u32(1..8));
    let node = rng.u32(0..9);
    let now = json!({"time": time});
    match rng.u8(0..16) {
        0 | 1 => (
            format!("PUT /v1/vehicles/{vehicle}"),
            with(now, json!({"node": node, "capacity": rng.u8(1..5)})),
        ),
        2 => (format!("DELETE /v1/vehicles/{vehicle}"), now),
        3 => (format!("DELETE /v1/requests/{recent}"), now),
        4 => (format!("POST /v1/requests/{recent}/no-show"), now),
        5 | 6 => {
            let made = rng.bool().then(Vec::<Value>::new);
            (format!("POST /v1/vehicles/{vehicle}/progress"), with(now, json!({"node": node, "made": made})))
        }
        7 => {
            let travel_time = if rng.bool() { json!("closed") } else { json!(rng.u32(10..400)) };
            let start = time + rng.u32(0..2) * 100;
            let end = time + rng.u32(100..600);
            let incident = json!({"from": node, "to": node + 1, "start": start, "end": end, "travel_time_s": travel_time});
            ("POST /v1/incidents".into(), with(now, incident))
        }
        _ => {
            let ahead = (rng.u8(0..4) == 0).then(|| time + rng.u32(0..600));
            let body = ride(&step.to_string(), time, node, rng.u32(0..10));
            ("POST /v1/requests".into(), with(body, json!({"earliest_pickup": ahead})))
        }
    }
}

#[test]
fn other_rules_keep_the_stored_vehicle_and_promise() {
    let mut street = Street::new();
    street.book(ride("r", 0, 8, 9));
    street.put("/v1/vehicles/nearer", json!({"node": "8", "capacity": 4})).expect(201);
    let before = street.get("/v1/requests/r").expect(200);
    let mut rules = Rules::default();
    rules.set("max-wait", "1m").unwrap();
    street.start(|settings| settings.rules(rules));
    assert_eq!(street.get("/v1/requests/r").expect(200), before);
}

#[test]
fn a_fleet_fills_a_new_database_and_leaves_a_used_one() {
    let mut street = Street::unopened();
    for id in ["first", "second"] {
        let columns = jitney_io::internal::TextColumn::from_rows(
            4,
            [[id, "3", "4", "2030-05-03 06:00"].map(String::from)],
        );
        let header = ["id", "node", "capacity", "shift_start"].map(String::from).into();
        let fleet = read_vehicles(Source::memory("fleet", header, columns), &city(60.0), &Default::default());
        street.start(|settings| settings.fleet(Some(fleet.unwrap())).first_day(Some("2030-05-01".into())));
        let vehicle = json!({"id": "first", "node": "3", "shift_start": 2 * 86_400 + 6 * 3600});
        assert_has(&street.get("/v1/vehicles").expect(200), json!({"vehicles": [vehicle]}));
    }
}

#[test]
fn another_network_is_refused_unless_it_is_adopted() {
    let mut street = Street::new();
    street.book(ride("r", 0, 2, 5));
    street.stop();
    let error = street.settings(city(70.0)).start().err().unwrap();
    assert!(error.is_bad_input() && error.to_string().contains("another network"), "{error}");

    street.service = Some(street.settings(city(70.0)).adopt_network(true).start().unwrap());
    assert_has(&street.get("/v1/requests/r").expect(200), json!({"pickup_time": 140, "latest_pickup": 600}));
    street.stop();
    assert!(street.settings(city(60.0)).start().is_err());
}

#[test]
fn a_database_that_is_not_ours_to_use_is_refused_and_left_whole() {
    let mut street = Street::new();
    let refusal = |street: &Street| {
        let error = street.settings(city(60.0)).start().err().unwrap();
        assert!(error.is_bad_input(), "{error}");
        error.to_string()
    };
    assert!(refusal(&street).contains("another jitney is already serving"));
    street.stop();
    rusqlite::Connection::open(street.database())
        .unwrap()
        .execute("UPDATE jitney_schema SET version = 99", [])
        .unwrap();
    assert!(refusal(&street).contains("upgrade jitney"));

    let text = "id,node,capacity\n".repeat(20);
    std::fs::write(street.database(), &text).unwrap();
    assert!(refusal(&street).contains("not an SQLite database"));
    assert_eq!(std::fs::read_to_string(street.database()).unwrap(), text);
}

#[test]
fn a_restart_reads_no_finished_request() {
    let mut street = Street::new();
    street.book(ride("old", 0, 2, 5));
    street
        .post(
            "/v1/vehicles/a/progress",
            json!({"time": 9000, "node": "5", "made": [{"request": "old", "kind": "dropoff"}]}),
        )
        .expect(200);
    street.book(ride("open", 9000, 2, 5));
    street.stop();
    let database = rusqlite::Connection::open(street.database()).unwrap();
    assert_eq!(
        database.execute("UPDATE jitney_requests SET record = 'unreadable' WHERE id = 'old'", []),
        Ok(1)
    );
    street.start(|settings| settings);
    assert_has(&street.get("/v1/requests/open").expect(200), json!({"status": "accepted"}));
}

/// Each file in `tests/stored` was left by a killed service, so its journal is not empty.
#[test]
fn the_database_of_every_version_opens() {
    let stored = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored");
    let mut street = Street::new();
    street.stop();
    let database = rusqlite::Connection::open(street.database()).unwrap();
    let latest: u32 = database.query_row("SELECT version FROM jitney_schema", [], |row| row.get(0)).unwrap();
    for version in 1..=latest {
        let read = |name: &str| std::fs::read_to_string(format!("{stored}/{version}/{name}")).unwrap();
        let mut street = Street::unopened();
        rusqlite::Connection::open(street.database()).unwrap().execute_batch(&read("sqlite.sql")).unwrap();
        let network = jitney_io::City::load(format!("{stored}/network"), &Default::default()).unwrap();
        street.service = Some(street.settings(network).start().unwrap());
        for call in serde_json::from_str::<Vec<Value>>(&read("calls.json")).unwrap() {
            let body = call.get("body").map(Value::to_string).unwrap_or_default();
            let reply = street.send(call["call"].as_str().unwrap(), &[crate::street::JSON], &body);
            assert_has(&reply.expect(200), call["answer"].clone());
        }
    }
}
